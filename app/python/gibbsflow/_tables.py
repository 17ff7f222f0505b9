"""DataFrames as rows for the engine, which reads them by the rules that it has for any table."""

from __future__ import annotations

import csv
import datetime
import io
import itertools
import math
import os
import re
from collections.abc import Container, Iterable, Mapping
from typing import Any, Union

import pandas as pd

from ._errors import InputError
from ._plain import Path, file_name, plain

Table = Union[pd.DataFrame, Path]
Rows = list[list[Any]]

_MOST_CELLS = 1_000_000  # of any table
_NO_HEADING = re.compile(r"Unnamed: \d+(_level_\d+)?")  # what pandas calls a column without one
_TIME_HEADING = re.compile(r"(time|timestamp|date|datetime|hours?|days?)\b[^.]*", re.IGNORECASE)


def items_of(values: Any) -> list[Any]:
    """One value counts as a list of one."""
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]


def names_of(labels: Any) -> list[str]:
    """As `surveys_of` names rows by these labels of its index."""
    return [_label(label) for label in items_of(labels)]


def grid_of(axes: Mapping[str, Iterable[Any]]) -> Rows:
    """Headings, and a row to every combination, in which the last tag changes fastest."""
    values = [plain(items_of(axis), tag) for tag, axis in axes.items()]
    if not values or not all(values) or any(None in axis for axis in values):
        raise InputError('a sweep takes tags, each with its values, as in {"T1.temperature": [74, 76, 78]}')
    cases = math.prod(map(len, values))
    if (cases + 1) * len(values) > _MOST_CELLS:
        raise InputError(f"this sweep has {cases} cases of {len(values)} tag(s), and a table may have {_MOST_CELLS} "
                         "cells: sweep it in parts, or use `gibbsflow sweep`")
    return [list(axes), *map(list, itertools.product(*values))]


def cases_of(table: Table, tags: Container[str]) -> Rows | str:
    return _rows(_with_tags_of_index(table, tags)[0]) if isinstance(table, pd.DataFrame) else _file(table)


def surveys_of(table: Table, tags: Container[str]) -> Rows | str:
    """The index names the rows, unless it only counts them and the first column has their names."""
    if not isinstance(table, pd.DataFrame):
        return _file(table)
    whole, index = _with_tags_of_index(table, tags)
    if index is None or (_only_counts(index) and _starts_with_names(whole, tags)):
        return _rows(whole)
    return _beside(_rows(whole), "survey", names_of(index), first=True)


def course_of(table: Table, tags: Container[str]) -> Rows | str:
    """The times are in the index or in a column. Where both could hold them, the engine takes the column."""
    if not isinstance(table, pd.DataFrame):
        return _file(table)
    whole, index = _with_tags_of_index(table, tags)
    has_times = any(_TIME_HEADING.fullmatch(str(heading).strip()) for heading in whole.columns)
    if index is None or (_only_counts(index) and (has_times or isinstance(index, pd.RangeIndex))):
        return _rows(whole)
    dated = isinstance(index, (pd.DatetimeIndex, pd.TimedeltaIndex, pd.PeriodIndex))
    heading = "time" if dated or index.name is None else str(index.name)
    return _beside(_rows(whole), heading, [_cell(time, heading) for time in index], first=False)


def courses_of(courses: Any, tags: Container[str]) -> list[Any]:
    if isinstance(courses, Mapping):
        return [{"name": _label(name), "data": course_of(table, tags)} for name, table in courses.items()]
    return [course_of(table, tags) for table in ([courses] if isinstance(courses, pd.DataFrame) else items_of(courses))]


def text_of(table: pd.DataFrame) -> str:
    """As CSV, with its index unless that only counts the rows."""
    counts = isinstance(table.index, pd.RangeIndex) and table.index.name is None
    text = io.StringIO()
    csv.writer(text).writerows(_rows(table if counts else table.reset_index()))
    return text.getvalue()


def _file(table: Any) -> str:
    if not isinstance(table, (str, os.PathLike)):
        raise InputError(f"a {type(table).__name__} is no table: give a DataFrame, or a file's name")
    return os.fsdecode(file_name(table))


def _only_counts(index: pd.Index) -> bool:
    return index.name is None and bool(pd.api.types.is_integer_dtype(index))


def _starts_with_names(table: pd.DataFrame, tags: Container[str]) -> bool:
    if table.empty or "." in (first := str(table.columns[0])) or first in tags:
        return False
    return bool(_NO_HEADING.fullmatch(first)) or not pd.api.types.is_numeric_dtype(table.iloc[:, 0])


def _with_tags_of_index(table: pd.DataFrame, tags: Container[str]) -> tuple[pd.DataFrame, pd.Index | None]:
    """Levels of the index that are named as tags become columns. Also gives the other levels, if there are any."""
    names = list(table.index.names)
    moved = [name for name in names if isinstance(name, str) and ("." in name or name in tags)]
    others = None if len(moved) == len(names) else table.index.droplevel(moved)
    added = [name for name in moved if name not in table.columns]
    return (table.reset_index(added) if added else table), others


def _label(label: Any) -> str:
    return " ".join(map(_label, label)) if isinstance(label, tuple) else str(_cell(label, "a name", as_text=True) or "")


def _cell(value: Any, heading: str, as_text: bool = False) -> Any:
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return None
    if isinstance(value, pd.Period):
        value = value.start_time
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if as_text or isinstance(value, (datetime.date, datetime.time)) or (isinstance(value, float) and math.isinf(value)):
        return str(value)
    return plain(value, heading)


def _rows(table: pd.DataFrame) -> Rows:
    """With a row of headings to each level of the columns, such as tags over their units."""
    levels = (table.columns.get_level_values(level) for level in range(table.columns.nlevels))
    headings = [["" if _NO_HEADING.fullmatch(str(each)) else _label(each) for each in level] for level in levels]
    return [*headings, *(list(map(_cell, row, headings[0])) for row in table.itertuples(index=False, name=None))]


def _beside(rows: Rows, heading: str, cells: list[Any], first: bool) -> Rows:
    column = [heading, *[None] * (len(rows) - len(cells) - 1), *cells]
    return [[cell, *row] if first else [*row, cell] for cell, row in zip(column, rows)]
