"""The program's commands as functions."""

import json
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Unpack

from numpy.typing import ArrayLike

from routesim import _core
from routesim import _keywords as kw
from routesim._days import DaysLike
from routesim._documents import Check, Fit, Study
from routesim._flags import Fitting, Method, PathLike, Roads, Search
from routesim._keywords import among, as_flags, require_known
from routesim._model import Model
from routesim._plans import PlanLike, kept_reader, plan_reader
from routesim._problem import Problem, ProblemLike, reader_of
from routesim._result import Computed, Result
from routesim._running import run, warn
from routesim._services import ServiceLike
from routesim._study_text import study_text
from routesim._tables import TableLike, is_path, table_of


def check(
    problem: ProblemLike,
    plan: PlanLike | None = None,
    *,
    model: Fit | PathLike | None = None,
    service: ServiceLike | None = None,
    days: DaysLike | None = None,
    **keywords: Unpack[kw.CheckKeywords],
) -> Check:
    """Say what was understood of a problem, and of a plan. The arguments are as for `evaluate`."""
    require_known(keywords, kw.CheckKeywords, "model", "service", "days")
    read_problem = reader_of(problem, keywords, [plan])
    read_plan = None if plan is None else plan_reader(plan, "plan")
    spread = Model.of(model, service, days, keywords)

    def work(session: _core.Session) -> Check:
        read = read_problem(session)
        source = spread.applied_to(session, read)
        return Check(*_core.check(read, source, read_plan(session, read) if read_plan else None))

    return run(work, **among(keywords, kw.Progress))


def evaluate(
    problem: ProblemLike,
    *plans: PlanLike,
    progress: TableLike | None = None,
    model: Fit | PathLike | None = None,
    service: ServiceLike | None = None,
    days: DaysLike | None = None,
    **keywords: Unpack[kw.EvaluateKeywords],
) -> Result:
    """Find how often plans run late, where, and at what cost. All see the same days.

    `problem` is a Problem, a path or a pyvrp.ProblemData. A plan is a path, a table with a row for
    each visit, a list of routes that each list their stops' ids, a Result or one of its plans, or a
    pyvrp.Solution. `model` is a Fit or a model file. `service` is a frozen scipy.stats distribution
    or an array of observed times, in the problem's unit, or a dict of those by stop or group.
    `days` are your own: a path, a table or an array with a row for each day, or a result's outcomes.
    `progress` is the log of a day so far, as a table or a path; the result's `progress` then says
    who will be late from `now` on, or how the day went.
    """
    require_known(keywords, kw.EvaluateKeywords, "progress", "model", "service", "days")
    read_problem = reader_of(problem, keywords, plans)
    is_under_way = progress is not None or any(
        keywords.get(name) is not None for name in ("now", "out_of_service")
    )
    if is_under_way and len(plans) != 1:
        raise _core.InputError("`progress` and `now` follow one plan; give only that")
    readers = [
        kept_reader(plan, f"plan {number}", keeps=is_under_way)
        for number, plan in enumerate(plans, 1)
    ]
    log = None if progress is None else table_of("progress", progress)
    spread = Model.of(model, service, days, keywords)
    flags = as_flags(keywords, Method)

    def work(session: _core.Session) -> Result:
        read = read_problem(session)
        source = spread.applied_to(session, read)
        given = [read_plan(session, read) for read_plan in readers]
        if is_under_way:
            figures = _core.forecast(session, read, source, given[0], log, flags)
        else:
            figures = _core.evaluate(session, read, source, [one.plan() for one in given], flags)
        return Result(Computed(figures, read, spread))

    return run(work, interrupt="keeps_best", **among(keywords, kw.Progress))


def solve(
    problem: ProblemLike,
    *,
    initial: PlanLike | None = None,
    keep: PlanLike | None = None,
    progress: TableLike | None = None,
    model: Fit | PathLike | None = None,
    service: ServiceLike | None = None,
    days: DaysLike | None = None,
    **keywords: Unpack[kw.SolveKeywords],
) -> Result:
    """Find the cheapest plan that is on time as often as needed, by default on 95% of days.

    If there is none, `plans[0].meets_target` is false and `obstacles` says why. Ctrl-C ends the
    search with the best so far. `initial` is a plan to start from. `keep` is a plan to change as
    little as possible, and the result's `changes` say how. With `progress` it plans the rest of a
    day that is under way. See `evaluate` for the rest.
    """
    require_known(
        keywords, kw.SolveKeywords, "initial", "keep", "progress", "model", "service", "days"
    )
    read_problem = reader_of(problem, keywords)
    read_plan = None if initial is None else plan_reader(initial, "initial")
    read_kept = None if keep is None else kept_reader(keep, "keep")
    log = None if progress is None else table_of("progress", progress)
    spread = Model.of(model, service, days, keywords)
    flags = as_flags(keywords, Search)

    def work(session: _core.Session) -> Result:
        read = read_problem(session)
        source = spread.applied_to(session, read)
        start = read_plan(session, read) if read_plan else None
        kept = read_kept(session, read) if read_kept else None
        solved = _core.solve(session, read, source, start, kept, log, flags)
        return Result(Computed(solved, read, spread))

    return run(work, interrupt="keeps_best", **among(keywords, kw.Progress))


def fit(
    log: TableLike | ArrayLike,
    *,
    problem: ProblemLike | None = None,
    test: Fit | PathLike | None = None,
    **keywords: Unpack[kw.FitKeywords],
) -> Fit:
    """Fit service times, drivers and days to a log, and test the fit.

    `log` is a table or a path, or just an array of times. With `problem`, driving is held against
    its travel times too. `test` is an earlier model, to be tested against this log.
    """
    require_known(keywords, kw.FitKeywords, "problem", "test")
    source = table_of("log", {"service": log} if _is_list_of_times(log) else log)
    unit = [("time_unit", keywords["time_unit"] or "")] if keywords.get("time_unit") else []
    roads = {k: v for k, v in among(keywords, Roads).items() if k != "time_unit"}
    if roads and problem is None:
        raise _core.InputError(f"`{next(iter(roads))}` says how to read `problem`; give that too")
    reading = roads if isinstance(problem, Problem) else {**roads, **dict(unit)}
    read_problem = None if problem is None else reader_of(problem, reading)
    with tempfile.TemporaryDirectory() as folder:
        if isinstance(test, Fit):
            test.write(Path(folder, "model.toml"))
            test = Path(folder, "model.toml")
        flags = as_flags(keywords, Fitting) + unit + ([("test", str(test))] if test else [])

        def work(session: _core.Session) -> Fit:
            read = read_problem(session) if read_problem else None
            return Fit(*_core.fit(session, source, read, flags))

        return run(work, **among(keywords, kw.Progress))


def study(
    source: Problem | PathLike,
    *,
    sweep: Mapping[str, Iterable[float | str]] | None = None,
    plans: Mapping[str, PlanLike] | Sequence[PlanLike] = (),
    model: Fit | PathLike | None = None,
    service: ServiceLike | None = None,
    days: DaysLike | None = None,
    output: PathLike | Sequence[PathLike] = (),
    resume: bool = False,
    **keywords: Unpack[kw.StudyKeywords],
) -> Study:
    """Evaluate and plan over a grid of assumptions.

    `source` is a study file; with `output`, finished scenarios outlast Ctrl-C, and `resume` goes on
    from them. Or it is a Problem, and the keywords are the file's keys: `sweep` gives the values of
    each swept one, and `plans` the fixed plans, optionally by name.
    """
    require_known(
        keywords, kw.StudyKeywords, "sweep", "plans", "model", "service", "days", "output"
    )
    progress = among(keywords, kw.Progress)
    keys = {k: v for k, v in among(keywords, kw.StudyKeywords).items() if k not in progress}
    flags = [("threads", str(keys.pop("threads")))] if "threads" in keys else []
    if isinstance(source, Problem):
        if output or resume:
            raise _core.InputError("`output` and `resume` need a study file; call write() instead")
        named = plans if isinstance(plans, Mapping) else _named(plans)
        readers = [plan_reader(plan, name) for name, plan in named.items()]
        text = study_text(
            {"problem": source._native.name(), "plans": [*named], **keys}, sweep or {}
        )
        native, spread = source._native, Model.of(model, service, days, {})

        def work(session: _core.Session) -> _core.Study:
            fixed = [read_plan(session, native) for read_plan in readers]
            applied = spread.applied_to(session, native)
            return _core.study_problem(session, text, native, applied, fixed, flags)
    else:
        is_given = service is not None or days is not None
        if keys or sweep or plans or model or is_given or not is_path(source):
            raise _core.InputError("give a study file alone, or else a Problem and the file's keys")
        files: Any = [output] if is_path(output) else output
        flags += [("resume", str(resume))]

        def work(session: _core.Session) -> _core.Study:
            return _core.study_file(session, Path(source), [Path(file) for file in files], flags)

    result = Study(run(work, interrupt="waits", **progress))
    if result.errors:
        warn(f"{len(result.errors)} of the scenarios failed; `errors` says why")
    return result


def read_result(path: PathLike) -> Result | Study | Fit:
    """Open the .json or .h5 file of an earlier solve, evaluate, study or fit."""
    text = run(lambda session: _core.read_result(session, Path(path)))
    kind = json.loads(text)["format"]
    if kind == "routesim-result":
        return Result(text)
    return Study(text) if kind == "routesim-study" else Fit(text)


def _named(plans: Sequence[PlanLike]) -> dict[str, PlanLike]:
    if not isinstance(plans, list | tuple):
        raise _core.InputError("`plans` must be a list of plans, or a dict of them by name")
    return {f"plan {number}": plan for number, plan in enumerate(plans, 1)}


def _is_list_of_times(log: Any) -> bool:
    if isinstance(log, list | tuple):
        return not any(isinstance(row, Mapping) for row in log)
    return getattr(log, "ndim", 0) == 1 and not getattr(log.dtype, "names", None)
