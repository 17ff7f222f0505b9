"""Between what people have in Python and the plain data that the engine takes and gives."""

from __future__ import annotations

import datetime
import decimal
import math
import numbers
import os
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Union

import numpy as np
import pandas as pd

from ._errors import InputError

Path = Union[str, "os.PathLike[str]"]
Quantity = Union[float, str]
Tags = Union[str, Iterable[str]]

_DEEPEST = 60  # a project may be nested 64 deep
_NO_TEXT = re.compile("[\ud800-\udfff]")


def plain(value: Any, where: str, depth: int = 0) -> Any:
    """The value as JSON could hold it. `where` is for messages."""
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, str):
        if _NO_TEXT.search(value):
            raise InputError(f"{where}: {value!r} is not valid Unicode")
        return value
    if isinstance(value, np.bool_):
        return bool(value)
    if isinstance(value, (datetime.timedelta, np.timedelta64)):
        return f"{pd.Timedelta(value).total_seconds() / 3600!r} h"
    if isinstance(value, (numbers.Real, decimal.Decimal)):
        if (isinstance(value, int) and value.bit_length() >= sys.float_info.max_exp) or not math.isfinite(value):
            raise InputError(f"{where}: {value} is not allowed: a number must be finite")
        return float(value)
    if isinstance(value, os.PathLike):
        return plain(os.path.abspath(value), where)
    if depth == _DEEPEST:
        raise InputError(f"{where}: groups and lists may be nested {_DEEPEST} deep at most")
    if isinstance(value, Mapping):
        return {plain(str(key), where): plain(item, where, depth + 1) for key, item in value.items()}
    if isinstance(value, (np.ndarray, pd.Series, pd.Index)):
        return plain(value.tolist(), where, depth + 1)
    if hasattr(value, "to_parameter"):
        return plain(value.to_parameter(), where, depth + 1)
    if isinstance(value, (list, tuple, range)):
        return [plain(item, where, depth + 1) for item in value]
    raise InputError(f"{where}: a {type(value).__name__} is no number, quantity, formula, list or group")


def file_name(path: Path | None) -> bytes:
    """Absolute, so that a later change of the working folder does not matter."""
    if path is None:
        return b""
    if not isinstance(path, (str, os.PathLike)):
        raise InputError(f"a {type(path).__name__} is no file's name")
    name = os.fsencode(os.path.join(os.getcwd(), os.path.expanduser(path)))
    if b"\0" in name:
        raise InputError(f"{path!r}: a file's name may not hold a NUL character")
    return name


def as_tag(tag: object) -> str:
    if not isinstance(tag, str):
        raise InputError(f'{tag!r}: a tag is one text, such as "product.d50"')
    return str(plain(tag, "a tag"))


def listed(tags: Tags) -> list[str]:
    return [as_tag(tag) for tag in (tags if isinstance(tags, Iterable) and not isinstance(tags, str) else [tags])]


def frame(rows: Iterable[Sequence[Any]], columns: Sequence[str]) -> pd.DataFrame:
    """With NaN where a value does not exist."""
    return pd.DataFrame([[math.nan if cell is None else cell for cell in row] for row in rows], columns=list(columns))


def table_frame(table: Mapping[str, Any]) -> pd.DataFrame:
    """One of the engine's tables, indexed by its first column."""
    return frame(table["rows"], table["headings"]).set_index(table["headings"][0])
