"""`fit` on a firm's telematics and on measured rounds, and the model that it writes."""

import random
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest
from harness import TOWN, result_of, rows_of, run, write


def test_the_slow_driver_is_named_and_that_route_carries_the_risk(public):
    exports = public / "faults/exports"
    assert (
        'slowest of 3 drivers is "Driver C"'
        in run("fit", exports / "telematics.csv", "-o", "m.toml").stdout
    )
    write("blind.toml", re.sub(r"(?m)^factor = .*", "factor = 1", Path("m.toml").read_text()))
    reading = [exports, exports / "routes.csv", "--depot", "53.777,-1.52", "--speed", 30]
    known, blind = (
        result_of("evaluate", *reading, "--model", model) for model in ("m.toml", "blind.toml")
    )
    drivers = {vehicle["type"]: vehicle["driver"] for vehicle in known["problem"]["fleet"]}
    route = known["plans"][0]["routes"][2]
    assert drivers[route["vehicle_type"]] == "Driver C"
    assert route["risk_share"] > blind["plans"][0]["routes"][2]["risk_share"] + 0.1
    assert route["on_time"]["exact"] < blind["plans"][0]["routes"][2]["on_time"]["exact"] - 0.05


def test_london_rounds_that_the_fit_has_not_seen_keep_their_limit(public):
    """Held out and predicted here, with NumPy, from the model file alone."""
    path = public / "public/stop-times/london-routes.csv"
    routes = {}
    for row in rows_of(path):
        routes.setdefault((row["route"], row["driver"]), []).append(float(row["seconds"]))
    draws = np.random.default_rng(1)
    kept = []
    for fold in range(5):
        held_out = list(routes)[fold::5]
        rows = [
            f"{t},{key[1]},{key[0]}\n" for key in routes if key not in held_out for t in routes[key]
        ]
        run("fit", write("part.csv", "seconds,driver,route\n" + "".join(rows)), "-o", "m.toml")
        model = tomllib.loads(Path("m.toml").read_text())
        assert model["default"]["family"] == "gamma"
        mean, cv = model["default"]["mean"], model["default"]["cv"]
        for key in held_out:
            if not 20 <= len(routes[key]) <= 40:
                continue
            doubt = model["uncertainty"]
            stranger = {
                "factor": 1,
                "route_cv": model["route_cv"],
                "uncertainty": doubt["route_cv"],
            }
            driver = model.get("drivers", {}).get(key[1], stranger)
            variance = sum(
                np.log1p(x**2)
                for x in (driver["route_cv"], driver["uncertainty"], doubt["mean_cv"])
            )
            totals = draws.gamma(len(routes[key]) / cv**2, driver["factor"] * mean * cv**2, 20_000)
            totals *= draws.lognormal(-variance / 2, variance**0.5, 20_000)
            kept.append(sum(routes[key]) <= np.quantile(totals, 0.95))
    assert len(kept) == 83
    assert 0.92 <= np.mean(kept) <= 0.98

    fit = result_of("fit", path)
    observed = np.mean(np.concatenate(list(routes.values())))
    assert tomllib.loads(fit["model_file"])["default"]["mean"] == pytest.approx(observed, rel=0.02)
    band = next(band for band in fit["back_test"]["bands"] if band["least_stops"] == 20)
    assert 0.92 <= band["within"][2]["probability"] <= 0.98


def test_a_model_is_tested_against_a_new_log():
    def log(name, seed, mean):
        draws = random.Random(seed)
        rows = [f"{draws.gammavariate(4, mean / 4):.2f},r{i // 20}\n" for i in range(2000)]
        return write(name, "minutes,route\n" + "".join(rows))

    run("fit", log("spring.csv", 1, 7.3), "-o", "model.toml")
    assert (
        "agrees with the model"
        in run("fit", log("same.csv", 2, 7.3), "--test", "model.toml").stdout
    )
    drifted = ["fit", log("winter.csv", 3, 7.3 * 1.15), "--test", "model.toml"]
    assert "does NOT fit this log" in run(*drifted, exits=(3,)).stdout
    assert result_of(*drifted, exits=(3,))["back_test"]["mean_ratio"]["mean"] == pytest.approx(
        1.15, abs=0.04
    )


@pytest.mark.parametrize(
    "flags",
    [
        [],
        ["--spread-only"],
        ["--family", "empirical"],
        ["--by", "stop"],
        ["--by", "none", "--plain"],
    ],
)
def test_every_kind_of_model_can_be_used(flags):
    fit = result_of("fit", TOWN / "log.csv", *flags, "-o", "model.toml")
    done = run("check", TOWN, "--model", "model.toml")
    assert done.stderr == ""
    total = result_of("check", TOWN, "--model", "model.toml")["total_service"]
    assert total / 60 == pytest.approx(
        488 if flags == ["--spread-only"] else fit["groups"][0]["mean"], rel=0.005
    )


def test_times_are_shown_in_minutes_and_the_unread_columns_are_named():
    log = write("log.csv", "seconds,Notes\n" + "".join(f"{400 + 7 * i},x\n" for i in range(41)))
    printed = run("fit", log, "-o", "model.toml").stdout
    assert "mean 9.00 min" in printed
    assert 'These columns play no part: "Notes".' in printed
    assert tomllib.loads(Path("model.toml").read_text())["time_unit"] == "s"


def test_a_name_typed_another_way_is_the_same_name():
    names = ["Corner shop", "CORNER SHOP", "Corner\u00a0shop", "\uff23orner shop"]
    log = write(
        "log.csv", "minutes,group\n" + "".join(f"{3 + i % 7},{names[i % 4]}\n" for i in range(40))
    )
    assert [(g["name"], g["count"]) for g in result_of("fit", log)["groups"][1:]] == [
        (names[0], 40)
    ]
