"""Problems on one road, whose places are named by their minutes from the depot."""

import csv
from pathlib import Path

from harness import result_of

FIXED = ["--cv", 0, "--iterations", 4000]


def table(path, rows):
    Path(path).parent.mkdir(exist_ok=True)
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, list({key: 0 for row in rows for key in row}))
        writer.writeheader()
        writer.writerows(rows)
    return path


def road(stops, fleet, folder="road"):
    """`stops` has each customer's place, or its place and its further columns."""
    stops = {name: at if isinstance(at, tuple) else (at, {}) for name, at in stops.items()}
    places = {"depot": 0, **{name: at for name, (at, _) in stops.items()}}
    rows = [{"id": name, "service (min)": 0, **more} for name, (_, more) in stops.items()]
    table(f"{folder}/stops.csv", [{"id": "depot", "service (min)": 0}, *rows])
    table(f"{folder}/fleet.csv", fleet)
    lengths = [
        {"from (min)": name, **{other: abs(at - there) for other, there in places.items()}}
        for name, at in places.items()
    ]
    table(f"{folder}/durations.csv", lengths)
    return folder


def plan(routes, path="plan.csv", **columns):
    """`routes` has each vehicle's stops, and `columns` a cell for some stops or vehicles."""
    rows = [
        {"vehicle": vehicle, "stop": stop}
        | {key: cells.get(stop, cells.get(vehicle, "")) for key, cells in columns.items()}
        for vehicle, stops in routes.items()
        for stop in stops
    ]
    return table(path, rows)


def solved(problem, *flags, exits=(0,)):
    return result_of("solve", problem, *FIXED, *flags, exits=exits)


def routes_in(result):
    return {route["vehicle_type"]: route["stops"] for route in result["plans"][0]["routes"]}


def cost_in(result):
    return result["plans"][0]["cost"]["mean"]


def said(result, topic):
    sentences = result["plans"][0]["conclusion"]["sentences"]
    return " ".join(sentence["text"] for sentence in sentences if sentence["topic"] == topic)
