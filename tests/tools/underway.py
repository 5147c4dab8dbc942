"""A day under way on one road: its log, and what the commands make of it."""

from harness import result_of
from road import cost_in, plan, road, solved, table

VAN = {"vehicle": "V1", "shift": "8:00-20:00"}
TEN = {"service (min)": 10}


def log(*rows, path="log.csv"):
    keys = ("vehicle", "stop", "arrival", "departure", "status")
    return table(path, [dict(zip(keys, (*row, "", ""), strict=False)) for row in rows])


def forecast(problem, *flags, exits=(0,), plan_file="plan.csv"):
    return result_of("evaluate", problem, plan_file, "--progress", "log.csv", *flags, exits=exits)


def replanned(problem, *flags, exits=(0,)):
    return solved(problem, "--keep", "plan.csv", "--progress", "log.csv", *flags, exits=exits)


def visit_to(stop, result):
    routes = result["plans"][0]["routes"]
    return next(visit for route in routes for visit in route["visits"] if visit["stop"] == stop)


def home_of(result, route=0):
    figures = result["plans"][0]["routes"][route]
    return figures["departure"] + figures["duration"]["mean"]


def to_come(result):
    return cost_in(result) - result["progress"]["cost_so_far"]


def minutes(clock):
    hours, _, past = clock.partition(":")
    return 60 * int(hours) + int(past)


def readings(result):
    return " ".join(result["progress"]["readings"])


def breakdown():
    goods = {
        "demand": 2,
        "Name": "Mill <b>Cafe</b>",
        "Phone": "0113 496 0001",
        "window": "8:00-12:00",
    }
    fleet = [
        VAN | {"capacity": 9, "driver": "Asha"},
        VAN | {"vehicle": "V2", "capacity": 9, "driver": "Ben"},
    ]
    problem = road({"A": 30, "B": (41, goods), "C": 20, "D": (25, goods)}, fleet)
    plan({"V1": "AB", "V2": "CD"}, departure={"V1": "8:00", "V2": "8:00"})
    log(("Asha", "A", "8:30", "9:00"), ("Ben", "C", "8:20", "9:00"))
    return problem
