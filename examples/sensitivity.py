"""Sobol indices by SALib: whose variance explains the duration of a route?

usage: sensitivity.py PROBLEM PLAN
"""

import sys

import numpy as np
from SALib.analyze import sobol as analysis
from SALib.sample import sobol as design

import routesim


def main(problem: str, plan: str) -> None:
    """Print the total index of each stop on the plan's first route."""
    usual = routesim.evaluate(problem, plan, method="exact")
    route = usual.plans[0].routes[0].stops
    stops = {stop.id: stop for stop in usual.problem.stops}

    # A lognormal for each stop, with its own mean and CV.
    sigma = np.sqrt(np.log1p([(stops[name].service_cv or 0.01) ** 2 for name in route]))
    mu = np.log([stops[name].service or 1 for name in route]) - sigma**2 / 2
    factors = {
        "num_vars": len(route),
        "names": route,
        "bounds": np.column_stack([mu, sigma]).tolist(),
        "dists": ["lognorm"] * len(route),
    }
    samples = design.sample(factors, 4096, calc_second_order=False, seed=1)

    # Each of SALib's samples is one day.
    days = {name: samples[:, column] for column, name in enumerate(route)}
    result = routesim.evaluate(problem, plan, days=days)
    durations = result.outcomes().route_duration[:, 0]

    indices = analysis.analyze(factors, durations, calc_second_order=False, seed=1)
    for index, name in sorted(zip(indices["ST"], route, strict=True), reverse=True):
        print(f"{name} {index:.3f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
