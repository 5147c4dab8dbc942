"""The HTML report, in headless Chromium."""

import json
import re
from pathlib import Path

import pytest
from harness import (
    CURRENT,
    DATA,
    QUICK,
    ROOT,
    ROUNDS,
    TOWN,
    problem_named,
    result_of,
    ruled_town,
    run,
    write,
)
from playwright.sync_api import expect

MARKUP = "</script><img src=x onerror=alert(1)>"


def shown(chance):
    return f"{100 * chance.get('exact', chance['probability']):.1f}%"


@pytest.mark.parametrize("width", [1200, 360])
def test_choosing_a_plan_and_a_route(open_page, width):
    result = result_of("solve", TOWN, *QUICK, "-o", "page.html")
    page = open_page("page.html", width)
    expect(page.locator("#on-time")).to_have_text(shown(result["plans"][0]["on_time"]))

    plan = result["mean_time_plan"]
    page.locator("#plans tbody tr").last.click()
    expect(page.locator("#cost")).to_have_text(f"{plan['cost']['mean']:,.0f}")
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
    expect(open_page("later.html").locator("#cost")).to_have_text(f"{plan['cost']['mean']:,.0f}")


def sentences_of(plan):
    return {each["topic"]: each["text"] for each in plan["conclusion"]["sentences"]}


def expect_conclusion(page, plan):
    for topic, text in sentences_of(plan).items():
        place = "#routes" if topic == "limit_needed" else "#answer .lead"
        expect(page.locator(place)).to_contain_text(text)


def expect_terminal_and_page_to_agree(open_page, *arguments):
    """Returns the first plan and the terminal's text."""
    done = run(*arguments, "-o", "page.html", "-o", "result.json", exits=(0, 3))
    terminal = " ".join(done.stdout.split())
    plan = json.loads(Path("result.json").read_text())["plans"][0]
    expect_conclusion(open_page("page.html"), plan)
    assert plan["conclusion"]["standing"] in terminal
    for topic, text in sentences_of(plan).items():
        assert text in terminal or topic == "riskiest_route"  # which is a table there
    return plan, terminal


def near_miss():
    """A few observed values under a factor make steps, and with windows those leave an error."""
    model = write("few.toml", '[default]\nfamily = "empirical"\nvalues = [2, 5, 14]\n')
    stops = "".join(f"c{i},7,{15 + 9 * i}\n" for i in range(1, 13))
    write("steps/stops.csv", f"id,service,close\ndepot,0,\n{stops}")
    write("steps/durations.csv", f"{','.join('0' * 13)}\n" * 13)
    write("steps/fleet.csv", "type,count\nvan,1\n")
    plan = write("steps.csv", "vehicle,stop\n" + "".join(f"van,c{i}\n" for i in range(1, 13)))
    arguments = ["evaluate", "steps", plan, "--model", model, "--route-cv", 0.15]
    chance = result_of(*arguments)["plans"][0]["on_time"]
    return [*arguments, "--reliability", chance["exact"] - chance["exact_error"] / 2]


@pytest.mark.parametrize(
    ("target", "verdict", "words"),
    [
        ([], "no_target", None),
        (["--reliability", 0.1], "met", "The target of 10% is met."),
        (["--reliability", 0.9], "missed", "The target of 90% is NOT met."),
        (["--route-reliability", 0.9], "missed", "The target of 90% for each route is NOT met."),
    ],
)
def test_terminal_and_page_give_one_verdict(open_page, target, verdict, words):
    plan, _ = expect_terminal_and_page_to_agree(
        open_page, "evaluate", TOWN, CURRENT, "--replications", 5000, *target
    )
    sentences = sentences_of(plan)
    assert (plan["conclusion"]["verdict"], sentences.get("verdict")) == (verdict, words)
    assert {"figures", "bad_days", "headroom", "riskiest_route"} <= sentences.keys()
    falls_short = verdict != "met"  # without a target, of the usual 95%
    assert ("limit_needed" in sentences) == falls_short
    assert ("it needs a limit of" in sentences["riskiest_route"]) == falls_short


def test_a_near_miss_is_not_called_a_miss(open_page):
    plan, terminal = expect_terminal_and_page_to_agree(open_page, *near_miss())
    assert (plan["conclusion"]["verdict"], plan["meets_target"]) == ("undecided", False)
    for text in (terminal, open_page("page.html").text_content("main")):
        assert "Too near the target of 95.7" in text
        assert "is undecided: the chance is nearer" in text
        assert "misses the target" not in text


def test_a_broken_constraint_comes_before_the_target(open_page):
    partial = write("plan.csv", "vehicle,stop\nvan,c1\n")
    plan, terminal = expect_terminal_and_page_to_agree(
        open_page, "evaluate", TOWN, partial, "--reliability", 0.5
    )
    assert plan["conclusion"]["verdict"] == "breaks_constraint"
    assert plan["conclusion"]["standing"] == "59 violations"
    assert "But it breaks a constraint." in terminal


def test_every_plan_has_its_own_conclusion(open_page):
    budget = ["--iterations", 100_000, "--replications", 5000]  # enough to price reliability
    expect_terminal_and_page_to_agree(open_page, "solve", TOWN, *budget, "--top", 2)
    result = json.loads(Path("result.json").read_text())
    first, second, naive = plans = [*result["plans"], result["mean_time_plan"]]
    page = open_page("page.html")
    for index, name in enumerate(["Plan 1", "Plan 2", "The mean-times plan"]):
        row = page.locator("#plans tbody tr").nth([0, 1, -1][index])
        row.click()
        expect(page.locator("#answer .lead")).to_contain_text(f"{name} has every route on time")
        expect(row.locator("td").last).to_have_text(plans[index]["conclusion"]["standing"])
        expect_conclusion(page, plans[index])
    for plan in (first, second):
        extra = plan["cost"]["mean"] - naive["cost"]["mean"]
        assert f"thus costs {extra:.2f}," in sentences_of(plan)["price_of_reliability"]
    assert "price_of_reliability" not in sentences_of(naive)
    assert naive["conclusion"]["standing"] == "misses the target"


@pytest.mark.parametrize("name", ["result-v1.json", "result-v1.h5"])
def test_a_result_of_an_earlier_release_gets_its_verdict(open_page, name):
    document = result_of("report", ROOT / "tests/stored" / name, "-o", "page.html")
    assert "conclusion" not in document["plans"][0]
    expect(open_page("page.html").locator("#answer .lead")).to_have_text(
        "✓ This plan meets the target."
    )


def test_without_a_conclusion_the_page_claims_no_more_than_is_stored(open_page):
    partial = write("plan.csv", "vehicle,stop\nvan,c1\n")
    for arguments, words in (
        (near_miss(), "✕ This plan is not shown to meet the target."),
        (["evaluate", TOWN, partial], "✕ This plan breaks a constraint."),
        (["evaluate", TOWN, CURRENT], ""),
    ):
        result = result_of(*arguments, exits=(0, 3))
        del result["plans"][0]["conclusion"]
        run("report", write("stored.json", json.dumps(result)))
        expect(open_page("stored.html").locator("#answer .lead")).to_have_text(words)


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
    everything, _, group, _ = result_of("fit", TOWN / "log.csv", "-o", "page.html")["groups"]
    page = open_page("page.html", width)
    page.locator('[data-group="2"]').click()
    expect(page.locator("#fit h2")).to_contain_text(group["name"])
    expect(page.locator("#fit tbody tr").nth(1)).to_contain_text(
        f"{group['fits'][0]['log_likelihood']:,.1f}"
    )
    expect(page.locator("#fit svg[role=group]")).to_have_count(2)
    expect(page.locator("#back-test circle")).to_have_count(5)
    expect(page.locator("h1")).to_contain_text(f"{everything['mean'] / 60:.4g}\u00a0min")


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


def test_breaks_and_reloads_are_on_the_timeline(open_page):
    write(
        "trips/stops.csv",
        "id,x,y,demand,service,service_cv\ndepot,0,0,0,0,\na,7,1,6,9,0.4\nb,-5,3,6,11,0.4\n",
    )
    write(
        "trips/fleet.csv",
        "type,count,capacity,max_duration,break,break_open,break_close\nvan,1,7,90,13,30,50\n",
    )
    write("plan.csv", "vehicle,stop\nvan,a\nvan,depot\nvan,break\nvan,b\n")
    run("evaluate", "trips", "plan.csv", "-o", "page.html")
    page = open_page("page.html")
    expect(page.locator("#route g > title")).to_have_text(["a", "reload at depot", "break", "b"])
    assert page.locator("#map .stem").get_attribute("d").count("M") == 4


def test_the_map_is_numbered_scaled_and_zooms(open_page):
    result = result_of("evaluate", TOWN, CURRENT, "--replications", 2000, "-o", "page.html")
    page = open_page("page.html")
    expect(page.locator("#map .badge")).to_have_count(4)
    assert (
        len(
            {
                page.evaluate("e => getComputedStyle(e).color", e)
                for e in page.query_selector_all("#map .choice")
            }
        )
        == 4
    )
    page.locator('#routes tr[data-route="0"]').click()
    places = {stop["id"]: stop for stop in result["problem"]["stops"]}
    stops = [places[name] for name in result["plans"][0]["routes"][0]["stops"]]

    def pixels_per_unit():
        marks = page.locator("#map .chosen .number").all()
        found = {
            int(m.text_content()): float(m.locator("circle").get_attribute("cx")) for m in marks
        }
        west, east = min(found, key=found.get), max(found, key=found.get)
        scale = (found[east] - found[west]) / (stops[east - 1]["x"] - stops[west - 1]["x"])
        length = float(page.locator("#map .scale text").text_content().split()[0].replace(",", ""))
        bar = page.evaluate("document.querySelector('#map .scale path').getBBox().width")
        assert bar == pytest.approx(length * scale, abs=0.2)
        return scale

    whole = pixels_per_unit()
    page.get_by_role("button", name="Zoom in").click()
    assert pixels_per_unit() == pytest.approx(2 * whole)


def test_a_colour_means_the_same_risk_under_any_target(open_page):
    for target in (0.01, 0.999):
        result = result_of(
            "evaluate",
            TOWN,
            CURRENT,
            "--mean-scale",
            0.8,
            "--reliability",
            target,
            "-o",
            "page.html",
            exits=(0, 3),
        )
        page = open_page("page.html")
        for i, route in enumerate(result["plans"][0]["routes"]):
            step = sum(1 - route["on_time"]["exact"] >= limit for limit in (0.001, 0.01, 0.05, 0.2))
            expect(page.locator(f'#map [data-route="{i}"] .badge.risk-{step}')).to_have_count(1)


def test_each_route_is_printed_on_a_sheet_of_its_own(open_page):
    routes = result_of("solve", ruled_town(), *QUICK, "-o", "page.html")["plans"][0]["routes"]
    page = open_page("page.html")
    expect(page.locator("#route")).to_contain_text("break, 20 min")
    assert not re.search(r"\d:\d\d", page.inner_text("#durations"))
    expect(page.locator(".sheet")).to_have_count(0)
    page.emulate_media(media="print")
    expect(page.locator(".sheet")).to_have_count(len(routes))
    for sheet, route in zip(page.locator(".sheet").all(), routes, strict=True):
        expect(sheet).to_have_css("break-before", "page")
        assert re.findall(r"(\d+) High Street", sheet.inner_text()) == [
            s[1:] for s in route["stops"]
        ]


def test_ignored_windows_earn_no_tick(open_page):
    run("solve", ROUNDS, *QUICK, "--ignore", "time-windows", "-o", "page.html")
    answer = open_page("page.html").inner_text("#answer")
    assert "✓" not in answer
    assert "if the windows are ignored" in answer
    assert "The windows of 50 customers are ignored" in answer


def test_a_studys_headline_is_its_largest_effect(open_page):
    sweep = "[sweep]\nday_cv = [0, 0.001]\nmean_scale = [1, 0.6, 1.3, 0.9]\n"
    write("study.toml", f"problem = '{TOWN}'\nplans = ['{CURRENT}']\n{sweep}")
    run("study", "study.toml", "-o", "page.html")
    expect(open_page("page.html").locator("h1")).to_contain_text(
        "mean service times goes from 0.6 to 1.3"
    )


@pytest.mark.parametrize("width", [1200, 360])
def test_slow_hours_are_shaded(open_page, width):
    write("rush.csv", "from,to,factor\n0:30,1:00,1.2\n1:00,2:00,1.5\n2:00,2:30,0.8\n")
    run("evaluate", TOWN, CURRENT, "--traffic", "rush.csv", *QUICK[2:], "-o", "page.html")
    page = open_page("page.html", width)
    mild, worst = (shade.bounding_box() for shade in page.locator("#route .scroll .slow").all())
    assert worst["x"] == pytest.approx(mild["x"] + mild["width"], abs=0.1)
    assert worst["width"] == pytest.approx(2 * mild["width"], abs=0.1)
    expect(page.locator("#route .legend")).to_contain_text("Slow hours")
