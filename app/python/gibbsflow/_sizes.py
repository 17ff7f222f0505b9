"""Size analyses, from instruments' exports and sieve sheets."""

from __future__ import annotations

import copy
import math
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from . import _display, _engine, _jobs, _plots
from ._errors import InputError, messages_of, tell
from ._plain import as_tag, file_name
from ._stream import Array
from ._tables import Table, text_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class SizeAnalysis:
    """One measured sample, by mass: the per cent `passing` each of `sizes`, in µm.

    `analysis["d50"]` and `analysis["passing_45"]` interpolate in log size, as laboratories do, and are NaN within the
    pan and the oversize. `understood` says where in its file the sample was found, and as what.
    """

    def __init__(self, sample: Mapping[str, Any]) -> None:
        points: Array = np.array(sample["points"], dtype=float)
        self.name: str = sample["name"]
        self.sizes: Array = points[:, 0]
        self.passing: Array = 100.0 * points[:, 1]
        self.understood: list[str] = sample["understood"]
        self.messages = messages_of(sample["messages"])
        self._parameter: dict[str, Any] = sample["parameter"]
        self._curve = _engine.Curve(sample["points"])

    def __getitem__(self, tag: str) -> float:
        asked = re.fullmatch(r"(d|passing_)(\d+(?:\.\d+)?)", as_tag(tag))
        if asked is None or not 0 < float(asked[2]) < (100 if asked[1] == "d" else math.inf):
            raise InputError(f"{tag}: a size analysis has dNN, for NN between 0 and 100, and passing_NN")
        if asked[1] == "d":
            size = self._curve.percentile(float(asked[2]) / 100)
            return math.nan if size is None else size
        share = self._curve.passing(float(asked[2]))
        return math.nan if share is None else 100 * share

    __iter__ = None

    def to_parameter(self) -> dict[str, Any]:
        """The `psd` group with this curve. `project["seed.solids.psd"] = analysis` takes it by itself."""
        return copy.deepcopy(self._parameter)

    def to_frame(self) -> pd.DataFrame:
        """The per cent passing, indexed by size."""
        return pd.DataFrame({"passing": self.passing}, index=pd.Index(self.sizes, name="size"))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws the points. Give it the axes of `Result.plot` to set them against the model."""
        return _plots.draw_sizes({self.name: (self.sizes, self.passing)}, ax, marker="o", markersize=3)

    def __repr__(self) -> str:
        return f"<SizeAnalysis {self.name!r}: {len(self.sizes)} points, d50 {self['d50']:.4g} µm>"

    def _repr_html_(self) -> str:
        table = self.to_frame().rename_axis("size (µm)").rename(columns={"passing": "passing (%)"})
        return _display.page(self.name, {"Points": table}, self.understood)


def _read(table: Table, unit: str, values: str, edge: str, sample: str | int, sheet: str | int, basis: str) -> Any:
    file, text = (b"", text_of(table)) if isinstance(table, pd.DataFrame) else (file_name(table), "")
    return _jobs.run(lambda: _engine.read_sizes(file, text, unit, values, edge, str(sample), str(sheet), basis)).value()


def read_size_analysis(table: Table, sample: str | int = "", *, sheet: str | int = "", unit: str = "", values: str = "",
                       edge: str = "", basis: str = "") -> SizeAnalysis:
    """Reads one sample of a file or a DataFrame, by its name or its number from 1, and warns of what it assumed.

    The other arguments correct what was found, as the options of `gibbsflow psd` do.
    """
    analysis = _read(table, unit, values, edge, sample, sheet, basis)
    chosen = analysis["samples"][int(analysis["chosen"])]
    tell(chosen["messages"], notices=True)
    return SizeAnalysis(chosen)


def read_size_analyses(table: Table, *, sheet: str | int = "", unit: str = "", values: str = "",
                       edge: str = "", basis: str = "") -> dict[str, SizeAnalysis]:
    """Reads every sample of a file, by name. See `read_size_analysis`."""
    analysis = _read(table, unit, values, edge, 1, sheet, basis)
    samples = [sample for sample in analysis["samples"] if not sample["doubtful"]]
    tell(dict.fromkeys(tuple(message) for sample in samples for message in sample["messages"]), notices=True)
    return {sample["name"]: SizeAnalysis(sample) for sample in samples}
