"""Sphinx's settings for the manual, whose pages are plain Markdown in docs. See tools/docs.sh."""

import inspect
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

import routesim

ROOT = Path(__file__).parents[2]

project = "routesim"
release = routesim.__version__
extensions = ["myst_parser", "breathe", "sphinx.ext.autodoc"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
smartquotes = False  # it would turn the two hyphens of a flag into a dash
highlight_language = "text"
breathe_projects = {"routesim": str(ROOT / "build/doxygen/xml")}
breathe_default_project = "routesim"
cpp_maximum_signature_line_length = python_maximum_signature_line_length = 90
autodoc_member_order = "bysource"
default_role = "literal"
toc_object_entries_show_parents = "hide"
html_theme = "furo"
html_title = f"routesim {release}"
html_math_renderer = "mathml"
html_show_copyright = html_copy_source = False
html_static_path = ["site.css", *map(str, Path("/usr/share/fonts").rglob("DejaVuMathTeXGyre.ttf"))]
html_css_files = ["site.css"]


def contents_of(index: str) -> str:
    """The side bar, from the headings and links of the first page."""
    trees = []
    for section in index.split("\n## ")[1:]:
        pages = re.findall(r"^- \[(.+?)\]\((\S+)\.md\)", section, re.MULTILINE)
        entries = "".join(f"{title} <{page}>\n" for title, page in pages)
        trees.append(
            f"\n```{{toctree}}\n:hidden:\n:caption: {section.splitlines()[0]}\n\n{entries}```\n"
        )
    return "".join(trees)


def adapt_page(_: Sphinx, name: str, source: list[str]) -> None:
    """Links into the repository become plain text, and CSV is shown as it is."""
    text = re.sub(r"\[([^\]]+)\]\(\.\./[^)]*\)", r"\1", source[0]).replace("```csv", "```text")
    source[0] = text + contents_of(text) if name == "index" else text


def write_mathml(writer: HTML5Translator, node: nodes.Element) -> None:
    """Browsers draw MathML themselves, so the site fetches no script."""
    display = "block" if isinstance(node, nodes.math_block) else "inline"
    writer.body.append(convert(node.astext(), display=display))
    raise nodes.SkipNode


def warn_of_undocumented_names(*_: Any) -> None:
    """Doxygen does the same for C++."""
    names = {name: getattr(routesim, name) for name in routesim.__all__}
    for name, value in list(names.items()):
        if inspect.isclass(value):
            members = inspect.getmembers_static(value)
            names |= {
                f"{name}.{inner}": member
                for inner, member in members
                if inspect.isfunction(member) or isinstance(member, property)
                if not inner.startswith("_")
            }
    for name, value in names.items():
        if not value.__doc__:
            logging.getLogger(__name__).warning("routesim.%s has no docstring", name)


def setup(app: Sphinx) -> None:
    """Called by Sphinx."""
    app.add_html_math_renderer("mathml", (write_mathml, None), (write_mathml, None))
    app.connect("source-read", adapt_page)
    app.connect("env-check-consistency", warn_of_undocumented_names)
