"""Runs a call into the library on a thread, while this one shows progress and hears Ctrl-C."""

import os
import sys
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Literal, TypeVar

from routesim import _core

T = TypeVar("T")
ProgressHandler = Callable[[str, float], object]

_POLL_SECONDS = 0.1
_SILENT_SECONDS = 0.5


class InputWarning(UserWarning):
    """Something looks wrong, but does not stop the work."""


def warn(message: str) -> None:
    """Warn at the line that called into the package."""
    level, frame = 2, sys._getframe(1)
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, InputWarning, stacklevel=level)


class _Bar:
    """One line on standard error, in a terminal or a notebook, once a call has taken a while."""

    def __init__(self, quiet: bool) -> None:
        is_watched = "ipykernel" in sys.modules or (sys.stderr and sys.stderr.isatty())
        self._start = time.monotonic() + _SILENT_SECONDS if is_watched and not quiet else None
        self._width = 0

    def show(self, stage: str, done: float) -> None:
        if self._start is not None and time.monotonic() > self._start:
            self._write(f"{stage} [{'#' * int(30 * done):.<30}] {done:.0%}")

    def wipe(self) -> None:
        if self._width:
            self._write("")
            self._write("")

    def _write(self, line: str) -> None:
        print(f"\r{line:<{self._width}}", end="", file=sys.stderr, flush=True)
        self._width = len(line)


def run(
    work: Callable[[_core.Session], T],
    *,
    interrupt: Literal["keeps_best", "waits", "abandons"] = "abandons",
    quiet: bool = False,
    on_progress: ProgressHandler | None = None,
) -> T:
    """Return what `work` does, passing on its warnings.

    Ctrl-C asks it to stop. With "keeps_best" its result is still returned; otherwise
    KeyboardInterrupt is raised, once it has stopped or at once. A second Ctrl-C never waits.
    """
    session = _core.Session()
    outcome: Future[T] = Future()
    bar = _Bar(quiet)

    def work_and_keep() -> None:
        try:
            outcome.set_result(work(session))
        except BaseException as error:  # noqa: BLE001 - the caller's thread raises it
            outcome.set_exception(error)

    def watch(show: ProgressHandler | None) -> None:
        while not wait([outcome], _POLL_SECONDS).done:
            stage, done = session.progress()
            if stage and show:
                show(stage, done)

    threading.Thread(target=work_and_keep, name="routesim").start()
    notes = []
    try:
        watch(on_progress or bar.show)
    except KeyboardInterrupt:
        session.cancel()
        if interrupt != "abandons":
            # A handler that stopped the run by raising would do so again, and lose its result.
            watch(None if on_progress else bar.show)
        if interrupt != "keeps_best":
            raise
        notes.append("interrupted; the result is the best so far")
    finally:
        session.cancel()
        bar.wipe()
        for message in session.take_warnings() + notes:
            warn(message)
    if isinstance(error := outcome.exception(), _core.InputError):
        raise error.with_traceback(None)  # the thread's frames would only bury the message
    return outcome.result()
