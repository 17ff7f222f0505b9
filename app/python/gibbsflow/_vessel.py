"""The simulated flow in a stirred vessel."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _display, _engine, _jobs, _plots
from ._errors import InputError, NotReached, settle
from ._jobs import Progress
from ._plain import Path, Quantity, file_name, frame, plain

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FIELD_UNITS = {"velocity": "m/s", "dissipation": "m²/s³", "beta0": "m³/s", "count": "1/m³"}


class VesselResult:
    """A finished run. `result["power_number"]` reads a figure, and `result["power_number.error"]` its standard error.

    `figures` has them all, and `sizes` the agglomeration in each size of vessel that rode on the flow.
    """

    def __init__(self, vessel: _engine.Vessel, run: Mapping[str, Any], shape: bytes) -> None:
        self._vessel = vessel
        self._command: str = run["command"]
        self._shape = shape
        columns = ["tag", "value", "error", "unit", "meaning"]
        self.figures: pd.DataFrame = frame(run["figures"], columns).set_index("tag")
        columns = ["volume", "speed", "beta0_mean", "beta0_mean.error", "beta0_observed", "beta0_observed.error"]
        self.sizes: pd.DataFrame = frame(run["sizes"], columns).set_index("volume")

    def __getitem__(self, tag: str) -> float:
        figure = tag.removesuffix(".error")
        if figure not in self.figures.index:
            raise InputError(f"{tag}: a vessel has no such result, but only {', '.join(self.figures.index)}")
        return float(self.figures.at[figure, "value" if figure == tag else "error"])

    __iter__ = None

    def field(self, name: str) -> NDArray[np.float32]:
        """A field in SI units, indexed [z, y, x] from the floor up, and NaN outside the liquid.

        The names are "velocity" (with a last index for x, y and z), "dissipation", "beta0" and "count" at the end of
        the run, and each with "mean_" before it for its mean over time.
        """
        values = self._field(name)[0]
        return values[..., 0] if values.shape[-1] == 1 else values

    @property
    def cell_size(self) -> float:
        """The side of a field's cell, in m."""
        return self._field("count")[1]

    def save_fields(self, path: Path) -> None:
        """Writes every field as a .vti file, for ParaView."""
        self._vessel.write_fields(file_name(path), self._shape)

    def save_flow(self, path: Path) -> None:
        """Writes what a tank's `agitation.flow` reads."""
        self._vessel.save_flow(file_name(path), self._shape, self._command)

    def plot(self, name: str = "mean_velocity", ax: Axes | None = None) -> Axes:
        """Draws a field, or a velocity's magnitude, in an upright plane through the shaft."""
        values, cell = self._field(name)
        plane = np.linalg.norm(values[:, values.shape[1] // 2].astype(float), axis=-1)
        height, width = np.multiply(plane.shape, cell)
        ax = _plots.axes_or_new(ax)
        image = ax.imshow(plane, origin="lower", extent=(-width / 2, width / 2, 0, height))
        ax.figure.colorbar(image, ax=ax, label=_display.heading(name, _FIELD_UNITS[name.removeprefix("mean_")]))
        ax.set(xlabel="From the shaft (m)", ylabel="Height (m)")
        return ax

    def _field(self, name: str) -> tuple[NDArray[np.float32], float]:
        values, shape, cell = self._vessel.field(name)
        return np.frombuffer(values, np.float32).reshape(shape), cell

    def __repr__(self) -> str:
        return str(self.figures.to_string(na_rep=""))

    def _repr_html_(self) -> str:
        return _display.page("Stirred vessel", {"Figures": self.figures, "Sizes": self.sizes})


def run_vessel(vessel: Path | None = None, *, speed: Quantity, checkpoint: Path | None = None,
               progress: Progress = None, **options: Any) -> VesselResult:
    """Simulates a stirred vessel, of the standard shape or that of a vessel file. It takes minutes or more.

    `options` are those of `gibbsflow vessel`, with underscores: `impeller`, `volume`, `kinematic_viscosity`, `cells`,
    `spin_up`, `revolutions`, `threads`, `also` and so on. With a `checkpoint`, a run that is stopped can go on.
    """
    shape = file_name(vessel)
    given = {key: plain(value, key) for key, value in {"speed": speed, **options}.items()}
    if shape:
        given["vessel"] = plain(os.fsdecode(shape), "vessel")
    outcome = _jobs.run(lambda: _engine.run_vessel(given, file_name(checkpoint)), progress, "revolutions")
    run = outcome.value()
    settle(run, NotReached)
    return VesselResult(outcome.vessel(), run, shape)
