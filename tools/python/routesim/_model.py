"""What is random about a day, kept as plain values so that a result can be pickled."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from routesim import _core
from routesim._days import Days
from routesim._documents import Fit
from routesim._flags import Spread
from routesim._keywords import as_flags
from routesim._services import Service, services_of
from routesim._tables import is_path


@dataclass(frozen=True)
class Model:
    """A model file's name and bytes, the service times that override it, the flags and any days."""

    file: tuple[str, bytes] | None
    services: list[Service]
    flags: list[tuple[str, str]]
    days: Days | None = None

    @classmethod
    def of(cls, model: Any, service: object, days: object, keywords: Mapping[str, object]) -> Self:
        """From a call's arguments."""
        file = None
        if isinstance(model, Fit):
            file = f"the fit of {model.source}", model.model_file.encode()
        elif is_path(model):
            file = str(model), _core.read_bytes(Path(model))
        elif model is not None:
            raise _core.InputError(
                f"`model` is a {type(model).__name__}; it must be a Fit or a model file's path. "
                "Give distributions and observed times as `service`"
            )
        own_days = None if days is None else Days.of(days)
        return cls(file, services_of(service), as_flags(keywords, Spread), own_days)

    def applied_to(self, session: _core.Session, problem: _core.Problem) -> _core.ModelSource:
        """In that problem's unit, and for its stops."""
        days = self.days.applied_to(session, problem) if self.days else None
        return _core.ModelSource(session, problem, self.flags, self.file, self.services, days)
