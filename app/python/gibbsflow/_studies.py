"""Studies as the engine takes them, and what they give."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd

from . import _display
from ._errors import InputError, NoSteadyState, NotReached, warn
from ._plain import Quantity, Tags, as_tag, frame, listed, plain, table_frame

if TYPE_CHECKING:
    from ._project import Project
    from ._result import Result

Bounds = Mapping[str, tuple[Quantity, Quantity]]

_NUMBER = re.compile(r"(?<![\w.])[-+]?\d[\d.]*(e[-+]?\d+)?")
_LIMIT = re.compile(r"(?P<tag>.+?)\s*(?P<sign><=|>=|≤|≥|<|>)\s*(?P<value>[^<>=]+)")


def tag_items(tags: Tags) -> list[dict[str, str]]:
    return [{"tag": tag} for tag in listed(tags)]


def bound_items(bounds: Bounds) -> list[dict[str, Any]]:
    if not isinstance(bounds, Mapping):
        raise InputError('adjust: give each tag its bounds, as in {"T1.temperature": (70, 82)}')
    for tag, pair in bounds.items():
        if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise InputError(f"{tag}: {pair!r} is not a pair of a low and a high bound")
    return [{"tag": tag, "low": plain(low, tag), "high": plain(high, tag)}
            for tag, (low, high) in bounds.items()]


def value_items(values: Mapping[str, Quantity]) -> list[dict[str, Any]]:
    if not isinstance(values, (Mapping, pd.Series)):
        raise InputError(f'{values!r}: give tags with their values, as in {{"product.d50": 90}}')
    return [{"tag": tag, "value": plain(value, tag)} for tag, value in values.items()]


def limit_item(text: str) -> dict[str, Any]:
    limit = _LIMIT.fullmatch(text.strip())
    if limit is None:
        raise InputError(f'"{text}" is not TAG <= VALUE or TAG >= VALUE')
    return {"tag": limit["tag"], "at_most" if limit["sign"][0] in "<≤" else "at_least": limit["value"]}


def step_items(steps: Mapping[Any, Mapping[str, Any]]) -> list[dict[str, Any]]:
    for values in steps.values():
        if not isinstance(values, (Mapping, pd.Series)):
            raise InputError('at: each time takes tags and their values, as in {0: {"T1.temperature": 76}}')
    return [{"time": time, "tag": as_tag(tag), "value": plain(value, tag)}
            for time, values in steps.items() for tag, value in values.items()]


def cases_frame(study: Mapping[str, Any]) -> pd.DataFrame:
    """A row to each case, indexed by its number from 1: the inputs, the outputs and the status."""
    columns = study["inputs"] + study["outputs"]
    cases = frame((row[1:-1] for row in study["cases"]), [tag for tag, _ in columns] + ["status"])
    cases.index = pd.Index([int(row[0]) for row in study["cases"]], name="case", dtype=int)
    if study["type"] != "simulate":  # where a variable may be called "time"
        cases = cases.loc[:, ~cases.columns.duplicated()]
    cases.attrs["units"] = dict(columns)
    return cases


def course_frame(cases: pd.DataFrame) -> pd.DataFrame:
    """The cases of a run in time, whose first column is the time."""
    course = cases.iloc[:, 1:-1].copy()
    course.index = pd.Index(cases.iloc[:, 0], name="time", dtype=float)
    course.attrs = cases.attrs
    return course


def warn_of(study: Mapping[str, Any]) -> None:
    """A sweep's cases count too, each kind of warning once. The cases of a search are only its way to the answer."""
    for text in study["findings"]["warnings"]:
        warn(text)
    if study["type"] != "sweep":
        return
    kinds: dict[str, list[tuple[float, str]]] = {}
    for number, *_, status, warnings in study["cases"]:
        for text in warnings.splitlines() if status == "solved" else [f"there is no result: {status}"]:
            kinds.setdefault(_NUMBER.sub("", text), []).append((number, text))
    for (number, text), *others in kinds.values():
        warn(f"in case {number:.0f}{f' and {len(others)} more' if others else ''}: {text}")


class Findings:
    """What a study found. `findings[tag]` is an adjusted value, or else any tag of the project solved with them.

    `values` has the adjusted tags, `verdict` says in words how it went, `tables` has the study's tables by name, such
    as "Parameters" with a fit's confidence intervals, and `cases` has every case that was solved.
    """

    def __init__(self, study: Mapping[str, Any], project: Callable[[], Project]) -> None:
        found = study["findings"]
        self.status: str = found["status"]
        self.verdict: str = found["verdict"]
        self.values: dict[str, float] = found["settings"]
        self.tables: dict[str, pd.DataFrame] = {table["name"]: table_frame(table) for table in found["tables"]}
        self.cases = cases_frame(study)
        self._make_project = project
        self._result: Result | None = None

    @property
    def project(self) -> Project:
        """A new copy of the project, with the adjusted values."""
        return self._make_project()

    def __getitem__(self, tag: str) -> Any:
        if tag in self.values:
            return self.values[tag]
        if self._result is None:
            self._result = self.project.solve()
        return self._result[tag]

    __iter__ = None

    def __repr__(self) -> str:
        return "\n\n".join([self.verdict, *(table.to_string(na_rep="") for table in self.tables.values())])

    def _repr_html_(self) -> str:
        return _display.page(self.verdict, self.tables or {"Cases": self.cases})


def failure_of(study: Mapping[str, Any], findings: Findings) -> NotReached:
    """Its warnings are part of the reason."""
    reason = "\n".join([findings.verdict, *study["findings"]["warnings"]])
    in_time = study["type"] == "simulate"
    no_start = in_time and findings.cases.empty and "steady state" in reason
    error = (NoSteadyState if no_start else NotReached)(reason)
    error.partial = course_frame(findings.cases) if in_time else findings
    return error
