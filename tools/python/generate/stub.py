"""The stub of the extension module, by pybind11-stubgen."""

import importlib
import sys
import tempfile
from pathlib import Path
from types import ModuleType


def load(core_file: Path) -> ModuleType:
    """Import it without the package, whose generated files may be stale or in conflict."""
    package = sys.modules["routesim"] = ModuleType("routesim")
    package.__path__ = [str(core_file.parent)]
    return importlib.import_module("routesim._core")


def text_of(core: ModuleType) -> str:
    """Exits if a signature names a C++ type that was not bound before it."""
    import pybind11_stubgen

    core.InputError.__module__ = core.__name__  # or the stub would import it from the package
    with tempfile.TemporaryDirectory() as folder:
        pybind11_stubgen.main([core.__name__, "--exit-code", "--output-dir", folder])
        text = Path(folder, "routesim/_core.pyi").read_text("utf-8")
    return text.replace("os.PathLike |", "os.PathLike[str] |")  # strict mypy wants the argument
