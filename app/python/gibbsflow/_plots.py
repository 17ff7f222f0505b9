"""Charts with Matplotlib, which is imported only when one is drawn."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd
from numpy.typing import ArrayLike

from ._display import heading

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def as_text(name: str) -> str:
    """Matplotlib would read what stands between two dollar signs as mathematics."""
    return name.replace("$", r"\$")


def axes_or_new(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


def draw_sizes(curves: Mapping[str, tuple[ArrayLike, ArrayLike]], ax: Axes | None, **style: Any) -> Axes:
    """Passing curves by name. The legend keeps what the axes already show."""
    from matplotlib.ticker import FormatStrFormatter

    ax = axes_or_new(ax)
    for name, (sizes, passing) in curves.items():
        # A legend leaves out a label that starts with an underscore.
        ax.plot(sizes, passing, label=as_text(" " + name if name.startswith("_") else name), **style)
    ax.set(xscale="log", xlabel="Size (µm)", ylabel="Passing (% of the mass)", ylim=(0, 100))
    ax.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    ax.grid(True, which="both", alpha=0.25)
    if curves:
        ax.legend()
    return ax


def draw_profile(names: Sequence[str], values: Sequence[float], title: str, ax: Axes | None) -> Axes:
    ax = axes_or_new(ax)
    ax.plot(range(len(names)), values, marker="o")
    ax.set_xticks(range(len(names)), [as_text(name) for name in names])
    ax.set_ylabel(as_text(title))
    ax.grid(True, alpha=0.25)
    return ax


def plot_course(course: pd.DataFrame) -> list[Axes]:
    """Draws what `Project.simulate` gave, with one panel to each unit of measure. Returns the panels."""
    from matplotlib import pyplot

    panels: dict[str, list[str]] = {}
    for tag in course.select_dtypes("number").columns:
        panels.setdefault(course.attrs.get("units", {}).get(tag, ""), []).append(tag)
    axes = list(pyplot.subplots(len(panels), sharex=True, squeeze=False, layout="constrained")[1][:, 0])
    for ax, (unit, tags) in zip(axes, panels.items()):
        lines = [ax.plot(course.index.to_numpy(), course[tag].to_numpy())[0] for tag in tags]
        ax.set_ylabel(as_text(heading(tags[0], unit) if len(tags) == 1 else unit))
        ax.grid(True, alpha=0.25)
        if len(tags) > 1:
            ax.legend(lines, [" " + as_text(tag) for tag in tags])
    axes[-1].set_xlabel("Time (h)")
    return axes
