"""Plan and check delivery routes whose service times are random.

For example::

    problem = routesim.Problem(stops=stops, fleet=fleet, durations=durations)
    result = routesim.solve(problem, reliability=0.95)
    result.plans[0].cost.mean, result.plans[0].on_time.probability

Keywords are named as the program's flags, and results are shaped as its JSON.
"""

from routesim import records
from routesim._commands import check, evaluate, fit, read_result, solve, study
from routesim._core import InputError, version
from routesim._days import Outcomes
from routesim._documents import Check, Fit, Study
from routesim._evaluator import Evaluator, Score, Scores
from routesim._problem import Problem, read
from routesim._result import Result
from routesim._running import InputWarning

__version__: str = version()

__all__ = [
    "Check",
    "Evaluator",
    "Fit",
    "InputError",
    "InputWarning",
    "Outcomes",
    "Problem",
    "Result",
    "Score",
    "Scores",
    "Study",
    "check",
    "evaluate",
    "fit",
    "read",
    "read_result",
    "records",
    "solve",
    "study",
]
