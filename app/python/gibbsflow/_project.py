"""Projects, and all that can be asked of one."""

from __future__ import annotations

import datetime
import pathlib
import time
import uuid
from collections.abc import Iterable, Mapping
from typing import Any, Union

import pandas as pd

from . import _engine, _jobs, _models, _studies, _tables
from ._editing import Editable
from ._errors import InputError, NoSteadyState, settle, tell, warn
from ._jobs import Progress
from ._plain import Path, Quantity, Tags, file_name, frame, listed, plain
from ._result import Result
from ._studies import Bounds, Findings
from ._tables import Table

Time = Union[float, str, datetime.timedelta]
Courses = Union[Table, Iterable[Table], Mapping[str, Table]]

_EXAMPLES = pathlib.Path(__file__).with_name("flowsheets")
_MOST_JOBS = 1024
_QUICK_SECONDS = 0.025  # a solve for which a thread of its own is too dear, and of no use


class Project(Editable):
    """A flowsheet with its parameters. `Project()` is an empty one; see also `load` and `example`.

    `project[tag]` reads and sets any parameter. Every long call lets other threads run, and Ctrl+C stops it. These
    arguments are shared:

    progress  by default a line that shows in a terminal or a notebook after a second; True or False to force that;
              or a function of (done, total), where the total is 0 if it is not known
    jobs      threads for a study; by default one to each core
    store     a run store that keeps every case, and from which the same study resumes
    report    a .xlsx or .csv file to write the study to
    """

    def __init__(self, title: str = "") -> None:
        super().__init__(_engine.Project())
        self._latest: _engine.Solution | None = None
        self._solves_quickly = True
        if title:
            self.title = title

    @staticmethod
    def from_dict(content: Mapping[str, Any]) -> Project:
        """The project whose file would hold this."""
        project = _engine.Project()
        for key, value in plain(dict(content), "the project").items():
            project.set_top(key, value)
        _engine.Project.parse(project.text(), b"")  # refuses a later format
        return wrap(project)

    def copy(self) -> Project:
        """An independent project, which starts warm if this one would. Give each thread its own."""
        return wrap(self._project.copy(), self._latest)

    __copy__ = copy

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._project.text(), self._project.path())

    def scenario(self, name: str) -> Project:
        """A copy with the values of one of the project's scenarios. It has no file, so it cannot replace this one."""
        return wrap(self._project.in_scenario(name).untitled(), self._latest)

    def solve(self, *, warm: bool = True, stability: bool | None = None, progress: Progress = None) -> Result:
        """Finds the steady state, starting from this project's last one unless `warm` is false.

        With `stability` it warns if the plant would not stay there. That costs about a cold solve, so by default only
        a project's first solve does so. Raises InputError or NoSteadyState.
        """
        edits, latest = self._fresh_edits(), self._latest
        judge = latest is None if stability is None else bool(stability)
        outcome = None
        if latest and warm and not judge and not progress and self._solves_quickly and _jobs.in_main_thread():
            outcome = self._project.solve_briefly(latest, edits)
        if outcome is None:
            began = time.monotonic()
            outcome = _jobs.run(lambda: self._project.solve(latest if warm else None, edits, judge), progress, "passes")
            self._solves_quickly = latest is None or time.monotonic() - began < _QUICK_SECONDS
        messages = settle(outcome.value(), NoSteadyState)
        self._mark_seen(edits)
        self._latest = outcome.solutions()[0]
        return Result(self._latest, messages)

    def compare(self, get: Tags, scenarios: Tags | None = None) -> pd.DataFrame:
        """The tags in the project as it stands, which is the row "base", and in these scenarios or all."""
        tags = listed(get)
        names = ["base", *(self._section("scenarios") if scenarios is None else listed(scenarios))]
        ways = {name: self.scenario(name) for name in names}
        for tag in tags:
            if not any(tag in way for way in ways.values()):
                self._flowsheet().tag(tag)  # raises, with a suggestion
        rows = []
        for name, way in ways.items():
            try:
                result = way.solve(warm=False, stability=True)
                rows.append([name, *(result[tag] if tag in result else None for tag in tags)])
            except NoSteadyState as error:
                warn(f"{name}: there is no result: {error}")
                rows.append([name, *(None for _ in tags)])
        return frame(rows, ["scenario", *tags]).set_index("scenario")

    def sweep(self, cases: Mapping[str, Iterable[Any]] | Table, get: Tags, *, jobs: int | None = None,
              store: Path | None = None, report: Path | None = None, progress: Progress = None) -> pd.DataFrame:
        """Solves every combination of the values of some tags, or each row of a DataFrame or a file.

        Gives a row to each case: the tags that were set, those to `get`, and the `status`. A case that fails has NaN
        for its results and the reason as its status. A DataFrame of cases lends its index.
        """
        if isinstance(cases, Mapping):
            for tag in listed(cases):
                if not self._flowsheet().tag(tag)["settable"]:
                    raise InputError(f"{tag}: this is a result, and only a parameter or a variable can be set")
        data = _tables.grid_of(cases) if isinstance(cases, Mapping) else _tables.cases_of(cases, self)
        written = {"type": "sweep", "data": data, "get": _studies.tag_items(get)}
        table = self._study("", written, jobs, store, report, progress).cases
        same_rows = isinstance(cases, pd.DataFrame) and len(cases) == len(table)
        table.index = getattr(cases, "index") if same_rows else pd.RangeIndex(len(table))
        return table

    def tune(self, adjust: Bounds, targets: Mapping[str, Quantity], *, jobs: int | None = None,
             store: Path | None = None, report: Path | None = None, progress: Progress = None) -> Findings:
        """Moves each tag of `adjust` within its (low, high) until the results meet their targets.

        The project itself stays as it is: `project.update(findings.values)` takes them. Raises NotReached.
        """
        written = {"type": "tune", "adjust": _studies.bound_items(adjust), "targets": _studies.value_items(targets)}
        return self._study("", written, jobs, store, report, progress)

    def fit(self, adjust: Bounds, data: Table | None = None, sd: Mapping[str, Quantity] | None = None, *,
            courses: Courses | None = None, start: str | None = None, hold_back: Any = None, jobs: int | None = None,
            store: Path | None = None, report: Path | None = None, progress: Progress = None) -> Findings:
        """Fits the tags of `adjust` to steady surveys, or to `courses` in time, with tags as the columns. See `tune`.

        Columns of parameters are set, and those of results are matched. In `data` each row is a survey, which the
        index names. A course is indexed by time; give one, a list, or a mapping by name, and see `simulate` for
        `start`. `sd` gives standard deviations, such as 1.5 or "3 %". `hold_back` keeps some surveys or courses out of
        the fit, and tells how well they are predicted: a list of their names, or a share such as "25 %".
        """
        if (data is None) == (courses is None):
            raise InputError("give the fit either `data`, with steady surveys, or `courses` in time")
        written = {"type": "fit", "adjust": _studies.bound_items(adjust),
                   "data": None if data is None else _tables.surveys_of(data, self),
                   "courses": None if courses is None else _tables.courses_of(courses, self),
                   "sd": None if sd is None else _studies.value_items(sd), "from": start,
                   "hold_back": None if hold_back is None else _tables.names_of(hold_back)}
        return self._study("", written, jobs, store, report, progress)

    def optimise(self, adjust: Bounds, *, maximise: str | None = None, minimise: str | None = None,
                 subject_to: Tags = (), jobs: int | None = None, store: Path | None = None, report: Path | None = None,
                 progress: Progress = None) -> Findings:
        """Finds the best value of one result, under limits such as "product.passing_45 <= 5". See `tune`."""
        aims = {"maximise": maximise, "minimise": minimise}
        goals: dict[str, Any] = {key: {"tag": tag} for key, tag in aims.items() if tag}
        written = {"type": "optimise", "adjust": _studies.bound_items(adjust), **goals,
                   "subject_to": [_studies.limit_item(limit) for limit in listed(subject_to)]}
        return self._study("", written, jobs, store, report, progress)

    def sensitivity(self, of: str, parameters: Tags = (), step: Quantity = 0.05, *, jobs: int | None = None,
                    store: Path | None = None, report: Path | None = None, progress: Progress = None) -> pd.DataFrame:
        """Ranks these parameters, or all that the project gives, by how far a step up or down moves one result."""
        written = {"type": "sensitivity", "of": {"tag": of}, "parameters": _studies.tag_items(parameters), "step": step}
        return self._study("", written, jobs, store, report, progress).tables["Sensitivity"]

    def study(self, name: str, *, jobs: int | None = None, store: Path | None = None, report: Path | None = None,
              progress: Progress = None) -> Findings:
        """Runs a study that is saved in the project."""
        return self._study(name, None, jobs, store, report, progress)

    def simulate(self, times: Iterable[Time] | None = None, at: Mapping[Any, Mapping[str, Any]] | Table | None = None,
                 get: Tags = (), *, duration: Time | None = None, every: Time | None = None, start: str | None = None,
                 tolerance: float | None = None, store: Path | None = None, report: Path | None = None,
                 progress: Progress = None) -> pd.DataFrame:
        """Runs the plant in time, and gives the tags to `get`, indexed by hours. `plot_course` draws them.

        The rows are at `times`, or else one `every` so often over a `duration`. A time is in hours, a quantity or a
        timedelta. `at` has the changes: {time: {tag: value}}, or a schedule as a DataFrame indexed by time or a file.
        `start` is "steady" or "initial"; by default the latter, if any vessel has that group. Raises NotReached, with
        the rows so far as `partial`, or NoSteadyState if there is none to start from.
        """
        if (times is None) == (duration is None) or (times is not None and every is not None):
            raise InputError("say which rows to give: either `times`, or a `duration` and perhaps `every`")
        written = {"type": "simulate", "times": None if times is None else _tables.items_of(times), "for": duration,
                   "every": every, "from": start, "tolerance": tolerance, "get": _studies.tag_items(get)}
        if isinstance(at, Mapping):
            written["at"] = _studies.step_items(at)
        elif at is not None:
            written["schedule"] = _tables.course_of(at, self)
        return _studies.course_frame(self._study("", written, None, store, report, progress).cases)

    def _study(self, name: str, written: dict[str, Any] | None, jobs: int | None, store: Path | None,
               report: Path | None, progress: Progress) -> Findings:
        """Keys of `written` that are None are left out."""
        if jobs is not None and jobs not in range(1, _MOST_JOBS + 1):
            raise InputError(f"jobs: {jobs!r} is not a whole number from 1 to {_MOST_JOBS}")
        asked = written and {key: plain(value, key) for key, value in written.items() if value is not None}
        # A store cannot tell when a function has been rewritten, so a run that may use one is never resumed.
        mark = uuid.uuid4().hex if store is not None and _models.is_used_in([self.to_dict(), asked]) else ""
        edits, files = self._fresh_edits(), (file_name(store), file_name(report))
        noun = "rows" if asked and asked["type"] == "simulate" else "cases"
        outcome = _jobs.run(lambda: self._project.study(name, asked, edits, int(jobs or 0), *files, mark),
                            progress, noun)
        study = outcome.value()
        self._mark_seen(edits)
        findings = Findings(study, wrap(outcome.project(), self._latest).copy)
        tell(study["of_edits"])
        tell(study["of_data"], notices=True)
        if findings.status != "done" and study["type"] != "sweep":
            raise _studies.failure_of(study, findings)
        _studies.warn_of(study)
        return findings


def wrap(project: _engine.Project, latest: _engine.Solution | None = None) -> Project:
    wrapped = Project()
    wrapped._project, wrapped._latest = project, latest
    return wrapped


def _restore(text: str, path: bytes) -> Project:
    return wrap(_engine.Project.parse(text, path))


def load(path: Path) -> Project:
    """Reads a project file. Raises InputError if it is none; `check` and `solve` find any other fault."""
    return wrap(_engine.Project.load(file_name(path)))


def examples() -> list[str]:
    """The names of the projects that come with gibbsflow."""
    return sorted(file.stem for file in _EXAMPLES.glob("*.json"))


def example(name: str = "bayer_circuit") -> Project:
    """A copy of one of `examples()`, which has no file until it is saved."""
    stem = name.removesuffix(".json")
    if stem not in examples():
        raise InputError(f'there is no example "{name}", but only {", ".join(examples())}')
    return wrap(_engine.Project.load(file_name(_EXAMPLES / f"{stem}.json")).untitled())
