# Generated from the tables of docs/json.md; do not edit. To renew it:
#   cmake --build --preset release --target manual
"""The keys at the top of each kind of document."""

from __future__ import annotations

from typing import Any

from routesim._record import Record
from routesim.records import (
    Axis,
    BackTest,
    Balance,
    Changes,
    CheckedPlan,
    Column,
    DayState,
    FittedMean,
    Group,
    Model,
    Plan,
    Problem,
    Run,
    ScenarioError,
    Sentence,
    Shared,
    Target,
    Travel,
    Uncertainty,
)


class Document(Record):
    """What every JSON file begins with."""

    format: str
    """`routesim-result`, `routesim-fit`, `routesim-check` or `routesim-study`."""
    format_version: int
    """1; keys may be added without a new one."""
    version: str
    """Of the program that wrote it."""
    build: str
    """Of the program that wrote it."""


class Report(Document):
    """A `Document` that has a page: a result, a fit or a study."""

    settings: dict[str, Any]
    """How it was made, such as `command` and `command_line`."""


class Result(Report):
    """A `Report` from `solve` or `evaluate`."""

    seed: int
    """The same seed gives the same days."""
    replications: int
    """The days simulated or replayed; 0 for exact figures."""
    target: Target
    """What the plans were held to."""
    run: Run
    """All that varies between equal runs."""
    plans: list[Plan]
    """By rank."""
    fewer_vehicles_plan: Plan | None
    """From `solve --algorithm auto`: that choice, unless it is ranked."""
    changes: Changes | None
    """With `--keep`: how the plan differs from the kept one."""
    balance: Balance | None
    """With `--balance` or `--min-vehicles`."""
    progress: DayState | None
    """With `--progress` or `--now`: where the day stands."""
    mean_time_plan: Plan | None
    """From `solve --algorithm auto`, when times vary and everyone can be served: the best plan
    found with mean times.
    """
    obstacles: list[str]
    """Why the first plan falls short."""
    notes: list[str]
    """Anything else that there is to say."""
    assumptions: list[Sentence]
    """What the files did not say; see assumptions."""
    sheet_columns: list[str] | None
    """The headings that the drivers' sheets show."""
    problem: Problem
    """As it was understood."""
    model: Model
    """What was random."""


class Fit(Report):
    """A `Report` from `fit`."""

    source: str
    """The log, and its column of durations."""
    column: str
    """The log, and its column of durations."""
    time_unit: str | None
    """The unit of the figures."""
    shown_unit: str | None
    """The unit of the times in `sentences`."""
    warnings: list[str]
    """What looked wrong in the log, and what was done."""
    flaws: list[str] | None
    """Those that were found, named as for `--trust`."""
    traffic_file: str | None
    """The table of traffic as CSV, where driving was fitted."""
    sentences: list[Sentence]
    """The findings in words."""
    columns: list[Column]
    """What each column of the log was taken for."""
    model_file: str
    """The model file's text."""
    tail_levels: list[float]
    """The probabilities of every `tail_quantiles`."""
    groups: list[Group]
    """All rows first, then each group; none for a log of legs."""
    shared: Shared
    """What stops share."""
    group_means: list[FittedMean]
    """What the model says of each."""
    customers: list[FittedMean]
    """What the model says of each."""
    uncertainty: Uncertainty
    """The error of the fit."""
    travel: Travel | None
    """Where driving was fitted."""
    back_test: BackTest | None
    """How well the model predicts."""


class Check(Document):
    """A `Document` from `check`."""

    total_demand: list[float]
    """For each kind of load."""
    total_capacity: list[float | None]
    """For each kind of load; None is unlimited."""
    total_service: float
    """The sum of the mean service times."""
    mean_travel: float
    """The mean time of a trip."""
    asymmetry: float
    """The sum of the differences between there and back, over the sum of their means."""
    impossible_trips: int
    """How many trips have no road."""
    obstacles: list[str]
    """Why no plan can serve everyone."""
    assumptions: list[Sentence]
    """What the files did not say; see assumptions."""
    columns: list[Column]
    """For spreadsheets: what each column was taken for."""
    why_not_plannable: None
    """`solve` plans for every problem that can be read."""
    model: Model
    """What is random."""
    plan: CheckedPlan | None
    """If one is given."""
    problem: Problem
    """As it was understood."""


class Study(Report):
    """A `Report` from `study`."""

    name: str
    """The study's name, and the text of its file."""
    study: str
    """The study's name, and the text of its file."""
    seed: int | None
    """None if it is swept."""
    replications: int
    """The days simulated in each scenario."""
    replan: bool
    """Whether each scenario was solved too."""
    target: Target
    """What the plans were held to."""
    axes: list[Axis]
    """The swept keys; the last varies fastest."""
    plans: list[str]
    """The names of each scenario's rows."""
    errors: list[ScenarioError]
    """The scenarios that failed."""
    assumptions: list[Sentence]
    """What the files did not say; see assumptions."""
    figures: dict[str, list[float | None]]
    """Each figure as a flat list, in the order of the CSV's rows."""
