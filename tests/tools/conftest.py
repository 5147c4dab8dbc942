import os
import shutil
from pathlib import Path

import pytest
from harness import DATA


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def town(tmp_path):
    """A copy of the example town that a test may change."""
    return Path(shutil.copytree(DATA / "town", tmp_path / "town"))


@pytest.fixture
def public():
    folder = os.environ.get("ROUTESIM_PUBLIC_DATA")
    if not folder:
        pytest.skip("ROUTESIM_PUBLIC_DATA does not name the published instances")
    return Path(folder)
