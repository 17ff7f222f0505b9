"""Waiting for the engine, which works on a thread of its own: progress, Ctrl+C and the end of the interpreter."""

from __future__ import annotations

import atexit
import os
import sys
import threading
import time
from collections.abc import Callable
from typing import Union

from . import _engine

Progress = Union[bool, Callable[[float, float], object], None]

_POLL_SECONDS = 0.05
_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.25

_running: set[_engine.Job] = set()
_exiting = threading.Event()


class _StatusLine:
    """One line on standard error, which appears once the work has taken a second."""

    def __init__(self, noun: str) -> None:
        self._noun = noun
        self._began = time.monotonic()
        self._due = self._began + _QUIET_SECONDS
        self._width = 0

    def __call__(self, done: float, total: float) -> None:
        now = time.monotonic()
        if now < self._due:
            return
        self._due = now + _REDRAW_SECONDS
        seconds = now - self._began
        if done > 0 and total > 0:
            self._draw(f"{done:.6g} of {total:.6g} {self._noun}, about {seconds * (total / done - 1):.0f} s to go")
        else:
            self._draw(f"{done:.6g} {self._noun} after {seconds:.0f} s")

    def wipe(self) -> None:
        if self._width > 0:
            self._draw("")

    def _draw(self, text: str) -> None:
        print("\r" + text.ljust(self._width), end="" if text else "\r", file=sys.stderr, flush=True)
        self._width = len(text)


def in_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


def _someone_watches() -> bool:
    return in_main_thread() and sys.stderr is not None and ("ipykernel" in sys.modules or sys.stderr.isatty())


def _end(job: _engine.Job) -> None:
    job.stop()
    while not job.wait(_POLL_SECONDS):
        pass
    _running.discard(job)


def _leave_if_exiting() -> None:
    if _exiting.is_set() and not in_main_thread():
        raise SystemExit  # which ends a daemon thread quietly


def run(start: Callable[[], _engine.Job], progress: Progress = False, noun: str = "") -> _engine.Outcome:
    """Starts a job and waits for its end. Whatever interrupts the wait stops the job first."""
    _leave_if_exiting()
    line = _StatusLine(noun)
    job = start()
    try:
        _running.add(job)
        while not job.wait(_POLL_SECONDS):
            _leave_if_exiting()
            if callable(progress):
                progress(*job.progress())
            elif progress or (progress is None and _someone_watches()):
                line(*job.progress())
    finally:
        _end(job)
        line.wipe()
    _leave_if_exiting()
    if callable(progress):
        progress(*job.progress())
    return job.outcome()


@atexit.register
def _end_all() -> None:
    _exiting.set()
    for job in list(_running):
        _end(job)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_running.clear)  # their threads stay with the parent
