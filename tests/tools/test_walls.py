"""The build step that keeps each part of the project out of the others' private headers."""

import subprocess
from pathlib import Path

import pytest
from harness import ROOT

HEADERS = ["internal/lib/low/a.hpp", "internal/lib/high/b.hpp", "src/low/c.hpp"]


@pytest.mark.parametrize(
    ("file", "header", "complaint"),
    [
        ("src/high/x.cpp", "lib/low/a.hpp", None),
        ("src/high/x.cpp", "low/c.hpp", None),
        ("src/high/x.cpp", "../../../other/src/y.hpp", "by its path within"),
        ("src/high/x.cpp", "/other/y.hpp", "by its path within"),
        ("src/low/x.cpp", "lib/high/b.hpp", "only those before it"),
        ("src/unlisted/x.cpp", "lib/low/a.hpp", "only those before it"),
        ("internal/lib/high/x.hpp", "low/c.hpp", "is in src/"),
        ("include/x.hpp", "lib/low/a.hpp", "is in internal/"),
    ],
)
def test_only_includes_along_the_arrows_pass(file, header, complaint):
    for name in [*HEADERS, file]:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(f'#include "{header}"\n' if name == file else "")
    settings = [f"-DBASE={Path.cwd()}", "-DOWNER=lib", "-DROOTS=include;internal;src"]
    done = subprocess.run(
        ["cmake", *settings, "-DFOLDERS=low;high", "-P", ROOT / "cmake/CheckIncludes.cmake"],
        check=False,
        capture_output=True,
        text=True,
    )
    assert (done.returncode == 0) == (complaint is None)
    assert (complaint or "") in " ".join(done.stderr.split())
