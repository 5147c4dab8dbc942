"""The HTML report, in headless Chromium."""

import shutil
from pathlib import Path

import pytest
from harness import CURRENT, DATA, QUICK, TOWN, problem_named, result_of, run, write
from playwright.sync_api import expect, sync_playwright

MARKUP = "</script><img src=x onerror=alert(1)>"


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
        return page

    yield opened
    context.close()
    assert trouble == []


def shown(chance):
    return f"{100 * chance.get('exact', chance['probability']):.2f}%"


@pytest.mark.parametrize("width", [1200, 360])
def test_choosing_a_plan_and_a_route(open_page, width):
    result = result_of("solve", TOWN, *QUICK, "-o", "page.html")
    page = open_page("page.html", width)
    expect(page.locator("#on-time")).to_have_text(shown(result["plans"][0]["on_time"]))

    plan = result["mean_time_plan"]
    page.locator("#plans tbody tr").last.click()
    expect(page.locator("#cost")).to_have_text(f"{plan['cost']['mean']:,.2f}")
    expect(page.locator("#on-time")).to_have_text(shown(plan["on_time"]))
    page.locator('#routes tr[data-route="1"]').click()
    expect(page.locator('.chosen[data-route="1"]')).to_have_count(3)  # map, durations and table
    expect(page.locator("#route g > title")).to_have_text(plan["routes"][1]["stops"])

    page.locator('#durations [data-route="0"]').press("Enter")
    expect(page.locator("#route h2")).to_contain_text("Route 1:")
    page.get_by_role("button", name="Stops", exact=True).click()
    expect(page.locator("#routes td:nth-child(3)")).to_have_text(
        [str(n) for n in sorted(len(r["stops"]) for r in plan["routes"])]
    )

    page.locator('#plans svg [data-plan="0"] .backdrop').click()
    expect(page.locator("#on-time")).to_have_text(shown(result["plans"][0]["on_time"]))


@pytest.mark.parametrize(
    "options", [[], ["--method", "exact"], ["--cv", 0]], ids=["simulated", "exact", "fixed"]
)
def test_a_report_from_the_stored_file_is_the_same(open_page, options):
    plan = result_of("evaluate", TOWN, CURRENT, *options, "-o", "run.html", "-o", "stored.h5")[
        "plans"
    ][0]
    run("report", "stored.h5", "-o", "later.html")
    assert Path("later.html").read_text() == Path("run.html").read_text()
    expect(open_page("later.html").locator("#cost")).to_have_text(f"{plan['cost']['mean']:,.2f}")


@pytest.mark.parametrize("width", [1200, 360])
def test_a_study(open_page, width):
    result = result_of("study", DATA / "shifts.toml", "-o", "page.html")
    page = open_page("page.html", width)
    expect(page.locator("#heat .cell")).to_have_count(24)
    expect(page.locator("#sweeps svg[role=group]")).to_have_count(6)
    page.locator("#sweeps select").nth(2).select_option("0.15")
    expect(page.locator("#heat .cell").first).to_have_text(
        f"{100 * result['figures']['on_time'][1]:.1f}%"
    )
    expect(page.locator("#scenarios tbody tr").nth(5)).to_contain_text(
        f"{result['figures']['cost'][5]:,.2f}"
    )


def test_a_swept_target_is_drawn(open_page):
    sweep = "[sweep]\ncv = [0.2, 0.4]\nreliability = [0.8, 0.9]\n"
    write("study.toml", f"problem = '{TOWN}'\nplans = ['{CURRENT}']\n{sweep}")
    run("study", "study.toml", "-o", "page.html")
    expect(open_page("page.html").locator("#sweeps .target")).to_have_count(2)


@pytest.mark.parametrize("width", [1200, 360])
def test_a_fit(open_page, width):
    group = result_of("fit", TOWN / "log.csv", "--by", "group", "-o", "page.html")["groups"][2]
    page = open_page("page.html", width)
    page.locator('[data-group="2"]').click()
    expect(page.locator("#fit h2")).to_contain_text(group["name"])
    expect(page.locator("#fit tbody tr").nth(1)).to_contain_text(
        f"{group['fits'][0]['log_likelihood']:,.1f}"
    )
    expect(page.locator("#fit svg[role=group]")).to_have_count(2)


def test_names_appear_as_text(open_page):
    problem = problem_named([MARKUP, "<!-- data -->", "__proto__"], MARKUP)
    run("solve", problem, *QUICK, "-o", "solve.html")
    write(
        "study.toml",
        f"problem = 'named'\niterations = 500\n[sweep]\nvehicles.'{MARKUP}' = [1, 2]\n",
    )
    run("study", "study.toml", "-o", "study.html", "-o", "study.h5")
    write("log.csv", "seconds,group\n" + "".join(f"{10 + i * i},{MARKUP}\n" for i in range(40)))
    run("fit", "log.csv", "--by", "group", "-o", "fit.html")
    for name, part in (("solve.html", "#routes"), ("study.html", "h1"), ("fit.html", "#groups")):
        page = open_page(name)
        expect(page.locator(part)).to_contain_text(MARKUP)
        assert page.locator("img").count() == 0


def test_windows_and_a_large_problem(open_page, public):
    windows = min((public / "public/windows").glob("*.txt"))
    run("evaluate", windows, windows.with_suffix(".sol"), "--cv", 0.3, "-o", "windows.html")
    expect(open_page("windows.html").locator("#route")).to_contain_text("customer's window")
    run("solve", public / "cases/road696", *QUICK, "-o", "large.html", exits=(0, 3))
    assert Path("large.html").stat().st_size < 2_000_000
