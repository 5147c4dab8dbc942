import os
import shutil
from pathlib import Path

import pytest
from harness import DATA
from playwright.sync_api import sync_playwright

REPEATED_LABELS = """[...document.querySelectorAll("svg > text:not(.strong)")].filter((text, i, all) =>
  all.slice(0, i).some((other) => other.parentNode === text.parentNode && other.textContent === text.textContent
    && ["x", "y"].some((side) => other.getAttribute(side) === text.getAttribute(side)))).map((text) => text.textContent)"""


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


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def open_page(browser):
    """Opens pages, and afterwards checks that none logged, failed, asked or fetched anything."""
    trouble = []
    context = browser.new_context(offline=True)

    def opened(name, width=1200):
        address = Path(name).resolve().as_uri()
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 900})
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda what: trouble.append(what))
        page.on("request", lambda request: request.url == address or trouble.append(request))
        page.goto(address)
        page.wait_for_selector("svg[role=group]")
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert "NaN" not in page.inner_html("main")
        assert "undefined" not in page.inner_html("main")
        assert page.evaluate(REPEATED_LABELS) == []
        return page

    yield opened
    context.close()
    assert trouble == []
