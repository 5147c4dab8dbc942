"""Run by the `manual` build target, as `python -m generate CORE [FOLDER]` in tools/python."""

import argparse
import importlib.util
import subprocess
import sys
from pathlib import Path

from generate import flags, records, stub
from generate.source import ROOT, SourceError

PACKAGE = ROOT / "tools/python/routesim"
COMMAND = "cmake --build --preset release --target manual"


def tidied(name: str, text: str) -> str:
    """With its imports sorted and the unused ones dropped, and formatted as the linter wants."""
    for action in (["check", "--fix-only", "--unsafe-fixes"], ["format"]):
        ruff = [sys.executable, "-m", "ruff", *action, "--quiet", "--no-cache"]
        text = subprocess.check_output(
            [*ruff, "--stdin-filename", PACKAGE / name], input=text, encoding="utf-8", cwd=ROOT
        )
    return text


def generate(core_file: Path, folder: Path) -> None:
    """Write the files that differ from what is in the folder."""
    core = stub.load(core_file)
    tables = records.read_tables(ROOT / "docs/json.md")
    keywords = flags.module(core.keyword_groups(), ROOT / "docs/keys.md")
    for name, source, text in (
        ("records.py", "the tables of docs/json.md", records.parts_module(tables)),
        ("_keys.py", "the tables of docs/json.md", records.documents_module(tables)),
        ("_flags.py", "the flags in tools/cli", keywords),
        ("_core.pyi", "the binding in tools/python/core", stub.text_of(core)),
    ):
        header = f"# Generated from {source}; do not edit. To renew it:\n#   {COMMAND}\n"
        path, whole = folder / name, header + tidied(name, text)
        if not path.exists() or path.read_text("utf-8") != whole:
            path.write_text(whole, "utf-8")
            print(f"Wrote {path}")


def main() -> None:
    """Exit with a message if a tool is missing or a source cannot be read."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("core", type=Path, help="the built extension module")
    parser.add_argument("folder", type=Path, nargs="?", default=PACKAGE, help="where to write")
    arguments = parser.parse_args()
    if not all(map(importlib.util.find_spec, ("pybind11_stubgen", "ruff"))):
        needed = Path(__file__).with_name("requirements.txt")
        sys.exit(f"a tool is missing; run {sys.executable} -m pip install -r {needed}")
    try:
        generate(arguments.core, arguments.folder)
    except SourceError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
