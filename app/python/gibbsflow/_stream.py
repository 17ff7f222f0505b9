"""A slurry with its size distribution."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from . import _engine
from ._errors import InputError

Array = NDArray[np.float64]

# The engine's flows are the liquor's components, the bound soda, and the cells.
_SODA = len(_engine.components)
_CELLS = slice(_SODA + 1, None)


class Stream:
    """What flows between two units. It never changes: its methods give new streams, and its arrays are copies.

    `stream["d50"]` reads any tag of a stream. `a - b` is what is left of `a`, at its temperature.
    """

    def __init__(self, slurry: _engine.Slurry) -> None:
        self._slurry = slurry

    def __getitem__(self, key: str) -> float:
        return self._slurry.read(key)

    __iter__ = None

    def __repr__(self) -> str:
        return (f"<Stream: {self['liquor']:.5g} t/h of liquor, {self['solids']:.5g} t/h of solids, "
                f"{self.temperature:.4g} °C, d50 {self['d50']:.4g} µm>")

    @property
    def temperature(self) -> float:
        """°C."""
        return self._slurry.temperature()

    @property
    def liquor(self) -> dict[str, float]:
        """The t/h of each component, by its formula."""
        return dict(zip(_engine.components, flows_of(self).tolist()))

    @property
    def sizes(self) -> Array:
        """The size of the particles in each cell of the grid, in µm."""
        return np.frombuffer(self._slurry.sizes())

    @property
    def edges(self) -> Array:
        """The cells' edges in µm, which are one more than the cells."""
        return np.frombuffer(self._slurry.edges())

    @property
    def cells(self) -> Array:
        """The t/h of gibbsite in each cell."""
        return flows_of(self)[_CELLS]

    @property
    def passing(self) -> Array:
        """The per cent of the mass that is finer than each of `edges`; NaN without solids."""
        finer = np.concatenate([[0.0], np.cumsum(self.cells)])
        return np.asarray(100 * finer / finer[-1] if finer[-1] > 0 else np.full_like(finer, np.nan))

    def to_frame(self) -> pd.DataFrame:
        """A row to each cell, indexed by its size: its edges, its t/h, and the per cent passing its upper edge."""
        columns = {"lower": self.edges[:-1], "upper": self.edges[1:], "solids": self.cells, "passing": self.passing[1:]}
        return pd.DataFrame(columns, index=pd.Index(self.sizes, name="size"))

    def share(self, liquor: float, solids: ArrayLike | None = None) -> Stream:
        """This share of the liquor, and of the solids the same, or another, or one to each cell."""
        flows = flows_of(self)
        before = flows[_CELLS].sum()
        flows[:_SODA] *= liquor
        flows[_CELLS] *= liquor if solids is None else np.asarray(solids, dtype=float)
        flows[_SODA] *= flows[_CELLS].sum() / before if before > 0 else liquor
        return self._with(self.temperature, flows)

    def replace(self, *, temperature: float | None = None, cells: ArrayLike | None = None,
                liquor: Mapping[str, float] | None = None) -> Stream:
        """The stream with another temperature, other cells, or other flows of some of the liquor's components."""
        flows = flows_of(self)
        if cells is not None:
            flows[_CELLS] = cells
        for formula, flow in (liquor or {}).items():
            if formula not in _engine.components:
                raise InputError(f"a liquor has no {formula}, but only {', '.join(_engine.components)}")
            flows[_engine.components.index(formula)] = flow
        return self._with(self.temperature if temperature is None else temperature, flows)

    def __sub__(self, other: Stream) -> Stream:
        return self._with(self.temperature, flows_of(self) - flows_of(other))

    def _with(self, temperature: float, flows: Array) -> Stream:
        return Stream(self._slurry.changed(temperature, flows.tobytes()))


def flows_of(stream: Stream) -> Array:
    return np.frombuffer(stream._slurry.flows())
