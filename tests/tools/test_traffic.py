"""Tables of traffic, from the file to the figures. The expected times are worked out by hand."""

import pytest
from harness import refusal, result_of, rows_of, run, write

# Leaving at 6:52, 8 of the 21 minutes are covered by 7:00, and the other 13 take 18.2. After 9
# minutes' service, 2.8 minutes cover 2 of the way home, and the other 15 take 13.5.
RUSH = "from,factor\n0:00,1\n7:00,1.4\n7:30,0.9\n"
IN_THE_RUSH = 8 + 18.2 + 9 + 2.8 + 13.5


@pytest.fixture
def errand():
    write("errand/stops.csv", "id,service (min)\ndepot,0\na,9\n")
    write("errand/fleet.csv", "type,count,shift_start,shift_end\nvan,1,6:52,12:00\n")
    write("errand/durations.csv", "from (min),depot,a\ndepot,0,21\na,17,0\n")
    return ["evaluate", "errand", write("plan.csv", "vehicle,stop\n1,a\n"), "--cv", 0]


def duration_of(*command):
    return result_of(*command)["plans"][0]["duration"]["mean"]


@pytest.mark.parametrize(
    "table",
    [
        RUSH,
        "from,factor\n7:30,0.9\n0:00,1\n7:00,1.4\n",
        "from,to,factor\n7:00,7:29,+40%\n7:30,9:00,90%\n",
        "from;factor\r\n0:00;1\r\n7:00;1,4\r\n7:30;0,9\r\n",
        "hour,factor\n0,1\n7,1.4\n7.5,0.9\n",
        "from,factor\n0,1\n420,1.4\n450,0.9\n",
    ],
    ids=["plain", "in disorder", "with gaps", "decimal commas", "hours", "numbers"],
)
def test_a_vehicle_changes_pace_in_mid_leg(errand, table):
    flag = ("--traffic", write("rush.csv", table))
    assert duration_of(*errand, *flag) == pytest.approx(IN_THE_RUSH)


def test_the_flag_replaces_the_problems_own_table(errand):
    write("errand/traffic.csv", RUSH)
    assert duration_of(*errand) == pytest.approx(IN_THE_RUSH)
    calm = write("calm.csv", "from,factor\n0:00,1.1\n")
    assert duration_of(*errand, "--traffic", calm) == pytest.approx(38 * 1.1 + 9)


def test_a_table_by_the_clock_starts_again_at_midnight(errand):
    write("errand/fleet.csv", "type,count,shift_start,shift_end\nvan,1,23:53,5:00\n")
    write("errand/traffic.csv", "from,factor\n0:00,0.5\n18:00,1.4\n")
    assert duration_of(*errand) == pytest.approx(7 + (21 - 5) * 0.5 + 9 + 17 * 0.5)


def test_matrices_for_periods_and_a_long_matrix_agree(errand):
    # 8/21 of the way by 7:00, and the rest at the pace of 33 minutes.
    expected = 8 + 13 / 21 * 33 + 9 + 19
    write("slow.csv", "from,depot,a\ndepot,0,33\na,19,0\n")
    periods = write("periods.csv", "from,durations\n0:00,\n7:00,slow.csv\n")
    assert duration_of(*errand, "--traffic", periods) == pytest.approx(expected)
    write(
        "errand/durations.csv",
        "from,to,hour,duration (min)\ndepot,a,6,21\na,depot,6,17\ndepot,a,7,33\na,depot,7,19\n",
    )
    assert duration_of(*errand) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("from,factor\n0:00,1\n7:00,0\n", ["bad.csv:3", "factor is 0"]),
        ("from,factor\n0:00,1\n7:00,-1.2\n", ["bad.csv:3", "-1.2"]),
        ("from,factor\n7:00,1\n7:00,1.2\n", ["bad.csv:3", "given before"]),
        ("from,to,factor\n7:00,9:00,1.3\n8:00,10:00,1.2\n", ["bad.csv:3", "has ended"]),
        ("from,factor\n0:00,1\n,1.2\n", ["bad.csv:3", "start"]),
        ("from,durations\n0:00,lost.csv\n", ["bad.csv:2", "lost.csv"]),
    ],
)
def test_a_bad_table_is_refused_by_line_and_value(errand, table, words):
    message = refusal(*errand, "--traffic", write("bad.csv", table))
    assert all(word in message for word in words), message


def test_a_trip_that_is_impossible_in_one_period_is_refused_by_name(errand):
    write("closed.csv", "from,depot,a\ndepot,0,inf\na,19,0\n")
    periods = write("periods.csv", "from,durations\n0:00,\n7:00,closed.csv\n")
    message = refusal(*errand, "--traffic", periods)
    assert '"depot"' in message
    assert '"a"' in message
    assert "7:00" in message


def test_solve_leaves_after_the_rush_without_any_window(errand):
    write("errand/traffic.csv", RUSH)
    plan = result_of("solve", "errand", "--cv", 0, "--iterations", 200)["plans"][0]
    assert plan["duration"]["mean"] == pytest.approx(38 * 0.9 + 9)


def test_generated_rush_hours_slow_the_plan_down():
    run("generate", "-o", "made", "--customers", 12, "--rush-hours")
    assert max(float(row["factor"]) for row in rows_of("made/traffic.csv")) > 1.2
    flags = ["--iterations", 500, "--departure", "earliest"]
    routes = result_of("solve", "made", *flags)["plans"][0]["routes"]
    assert sum(route["traffic_delay"] for route in routes) > 0
