"""A steady state."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from . import _display, _engine, _jobs, _plots
from ._errors import InputError, Message, messages_of, tell
from ._plain import Path, Tags, as_tag, file_name, frame, listed
from ._stream import Stream

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SHOWN_OF_STREAMS = ("solids", "liquor", "temperature", "a_c", "solids_concentration", "d50", "passing_45")
_SHOWN_OF_TANKS = ("temperature", "residence_time", "growth_rate", "precipitated", "a_c", "d50")
_DRAWN_SHARE = 0.05  # per cent at either end of a distribution that a plot leaves out


def tags_frame(flowsheet: _engine.Flowsheet, pattern: str) -> pd.DataFrame:
    columns = ["tag", "unit", "kind", "meaning"]
    tags = [tag for tag in flowsheet.tags() if pattern in tag["tag"]]
    return frame(([tag[key] for key in columns] for tag in tags), columns).set_index("tag")


class Result:
    """A solved flowsheet. Later edits of the project do not change it.

    `result["product.d50"]` reads any tag: a float in its default unit, NaN where the value does not exist, and text
    for a choice. `messages` has the notices as well as the warnings.
    """

    def __init__(self, solution: _engine.Solution, messages: Sequence[Message]) -> None:
        self._solution = solution
        self._stability_checked = False
        self.messages = list(messages)

    def __getitem__(self, tag: str) -> Any:
        if as_tag(tag).startswith("solver.stability."):
            self.check_stability()
        value, notes = self._solution.read(tag)
        tell(notes, notices=True)
        return math.nan if value is None else value

    def __contains__(self, tag: object) -> bool:
        try:
            return bool(self._solution.flowsheet().tag(as_tag(tag)))
        except InputError:
            return False

    __iter__ = None

    def unit_of(self, tag: str) -> str:
        """The unit of measure in which a tag reads."""
        return str(self._solution.flowsheet().tag(tag)["unit"])

    def tags(self, pattern: str = "") -> pd.DataFrame:
        """The tags that contain `pattern`, with their units and meanings."""
        return tags_frame(self._solution.flowsheet(), pattern)

    def streams(self, tags: Tags | None = None) -> pd.DataFrame:
        """A row to each stream, and a column to each of these tags, such as "d50"; by default, to all the usual."""
        outline = self._solution.flowsheet().outline()
        keys = outline["stream_keys"] if tags is None else listed(tags)
        return self._table("stream", [name for name, _, _ in outline["streams"]], keys, asked=tags is not None)

    def tanks(self, tags: Tags | None = None) -> pd.DataFrame:
        """The same for the precipitators and pipes; by default, with their results and those of their contents."""
        names = self._tank_names()
        if tags is not None:
            return self._table("tank", names, listed(tags), asked=True)
        known = set(names)
        results = (tag["tag"] for tag in self._solution.flowsheet().tags() if tag["kind"] in ("result", "contents"))
        keys = [key for name, _, key in (tag.partition(".") for tag in results) if name in known]
        return self._table("tank", names, list(dict.fromkeys(["volume", "temperature", *keys])), asked=False)

    def stream(self, name: str) -> Stream:
        """One stream, with its size distribution as arrays."""
        return Stream(self._solution.stream(as_tag(name)))

    def check_stability(self) -> None:
        """Warns if the plant would not stay at this steady state. Reading `solver.stability.rate` does so too."""
        if not self._stability_checked:
            outcome = _jobs.run(self._solution.check_stability)
            said = {(each.severity, each.tag) for each in self.messages}
            messages = [each for each in outcome.value() if (each[0], each[1]) not in said]
            self._solution, self._stability_checked = outcome.solutions()[0], True
            self.messages += tell(messages)

    def other_states(self) -> list[Result]:
        """Other steady states of the same flowsheet, as far as a search from very different seeds finds them."""
        outcome = _jobs.run(self._solution.other_states)
        return [Result(other, messages_of(messages)) for messages, other in zip(outcome.value(), outcome.solutions())]

    def grid_error(self, tags: Tags) -> pd.Series:
        """An estimate of how far each tag is from its value on infinitely fine bins, in its own unit."""
        wanted = listed(tags)
        found = _jobs.run(lambda: self._solution.grid_error(wanted)).value()
        tell(found["messages"])
        return pd.Series(found["errors"], index=wanted, dtype=float)

    def save_report(self, path: Path) -> None:
        """Writes a workbook with charts, or CSV, as the name ends in .xlsx or .csv."""
        _jobs.run(lambda: self._solution.report(file_name(path)))

    def plot(self, streams: Tags | None = None, ax: Axes | None = None) -> Axes:
        """Draws the size distributions of these streams; by default, of those with solids that leave."""
        if streams is None:
            leaving = [name for name, _, to in self._solution.flowsheet().outline()["streams"] if not to]
            streams = [name for name in leaving if self[f"{name}.solids"] > 0]
        curves = {}
        for name in listed(streams):
            stream = self.stream(name)
            drawn = abs(stream.passing - 50) < 50 - _DRAWN_SHARE
            curves[name] = (stream.edges[drawn], stream.passing[drawn])
        return _plots.draw_sizes(curves, ax)

    def plot_profile(self, tag: str = "d50", tanks: Tags | None = None, ax: Axes | None = None) -> Axes:
        """Draws one tag along a row of tanks; by default, along all in the project's order."""
        names = self._tank_names() if tanks is None else listed(tanks)
        if not names:
            raise InputError("there is no tank to draw a profile along")
        title = _display.heading(tag, self.unit_of(f"{names[0]}.{tag}"))
        return _plots.draw_profile(names, [self[f"{name}.{tag}"] for name in names], title, ax)

    def __repr__(self) -> str:
        return self._solution.summary()

    def _repr_html_(self) -> str:
        tables = {"Streams": self.streams(_SHOWN_OF_STREAMS), "Tanks": self.tanks(_SHOWN_OF_TANKS)}
        for table in tables.values():
            table.columns = [_display.heading(key, table.attrs["units"].get(key, "")) for key in table.columns]
        title = self._solution.flowsheet().project().root().get("title") or "Steady state"
        lines = [each.whole for each in self.messages if each.severity == "warning"]
        stability = self._solution.stability()
        return _display.page(title, tables, [f"Stability: {stability}", *lines] if stability else lines)

    def _tank_names(self) -> list[str]:
        return [name for name, _, is_vessel in self._solution.flowsheet().outline()["units"] if is_vessel]

    def _table(self, index: str, names: Sequence[str], keys: Sequence[str], asked: bool) -> pd.DataFrame:
        """Tags that were not `asked` for by name leave a gap where one is lacking, and give no warnings."""
        units: dict[str, str] = {}

        def cell(name: str, key: str) -> Any:
            tag = f"{name}.{key}"
            if not asked and tag not in self:
                return None
            if key not in units:
                units[key] = self.unit_of(tag)
            return self[tag] if asked else self._solution.read(tag)[0]

        table = frame([[cell(name, key) for key in keys] for name in names], keys)
        table.index = pd.Index(names, name=index)
        table.attrs["units"] = units
        return table
