"""The part of a project that reads and edits it."""

from __future__ import annotations

import os
import pathlib
from collections.abc import Mapping
from typing import Any

import pandas as pd

from . import _display, _engine, _jobs, _models
from ._errors import InputError, Message, messages_of
from ._plain import Path, Quantity, as_tag, file_name, frame, plain
from ._result import tags_frame


class Editable:
    """What the user wrote, whether or not it makes a flowsheet yet."""

    def __init__(self, project: _engine.Project) -> None:
        self._project = project
        self._checked: tuple[int, _engine.Flowsheet] | None = None  # with the count of Python models then defined
        self._edited: dict[str, bool] = {}  # by tag: whether a solve has looked at its effect

    def __getitem__(self, tag: str) -> Any:
        """A parameter in its default unit, or its formula. A name or a group gives a copy of what is written there."""
        written = self._project.find(as_tag(tag))
        if isinstance(written, dict) and tag not in self._section("variables"):
            return written
        try:
            found = self._flowsheet().tag(tag)
        except InputError:
            if written is None:
                raise
            return written
        if not found["settable"]:
            raise InputError(f"{tag}: this is a result: read it from what solve() gives")
        return next((value for value in (found["value"], written, found["written"]) if value is not None), None)

    def __setitem__(self, tag: str, value: Any) -> None:
        """Takes a number, a quantity, a formula, or a list or group of them. `solve` and `check` judge the value."""
        self._edit().set(as_tag(tag), plain(value, tag))
        self._edited.setdefault(tag, False)

    def __delitem__(self, tag: str) -> None:
        """Takes a parameter back to its preset's value or its default. Of a name alone, this is `remove`."""
        if self._project.find(as_tag(tag)) is None:
            raise InputError(f"{tag}: nothing is written here")
        if "." not in tag:
            self._cut_loose(tag)
        self._edit().erase(tag)
        self._edited.pop(tag, None)

    def __contains__(self, tag: object) -> bool:
        try:
            return self._project.find(as_tag(tag)) is not None or bool(self._flowsheet().tag(as_tag(tag)))
        except InputError:
            return False

    __iter__ = None

    def update(self, values: Mapping[str, Any] | pd.Series) -> None:
        """Sets several tags, or none if one is refused."""
        before = self._project.copy()
        try:
            for tag, value in values.items():
                self[tag] = value
        except InputError:
            self._project, self._checked = before, None
            raise

    @property
    def title(self) -> str:
        """What reports are headed with."""
        return str(self._project.root().get("title", ""))

    @title.setter
    def title(self, text: str) -> None:
        self._edit().set_top("title", plain(text, "title"))

    @property
    def path(self) -> pathlib.Path | None:
        """Where it was loaded from or last saved. The files that it names are relative to this one's folder."""
        return pathlib.Path(os.fsdecode(self._project.path())) if self._project.path() else None

    def add_unit(self, name: str, type: str, /, **parameters: Any) -> None:
        """Adds equipment, with its parameters as in a project file: `add_unit("T1", "precipitator", volume=2500)`."""
        self._add("units", name, {"type": type, **parameters})

    def connect(self, source: str, target: str | None = None, name: str | None = None) -> str:
        """Adds a stream from "unit" or "unit.outlet", which without a target leaves the flowsheet. Gives its name."""
        number = 1
        while name is None:
            name = f"S{number}" if self._project.find(f"S{number}") is None else None
            number += 1
        self._add("streams", name, {"from": source} if target is None else {"from": source, "to": target})
        return name

    def add_preset(self, name: str, /, **parameters: Any) -> None:
        """Adds a group of parameters that units take with `preset=name`."""
        self._add("presets", name, parameters)

    def add_variable(self, name: str, value: Quantity) -> None:
        """Adds a number or a formula that formulas can read."""
        self._add("variables", name, value)

    def add_controller(self, name: str, *, adjust: str, range: tuple[Quantity, Quantity], target: str,
                       value: Quantity, **more: Any) -> None:
        """Has every solve move the tag `adjust` within `range` until the tag `target` has this value."""
        self._add("controllers", name, {"adjust": adjust, "range": range, "target": target, "value": value, **more})

    def add_scenario(self, name: str, values: Mapping[str, Any]) -> None:
        """Keeps a set of values under a name, replacing any scenario that has it."""
        self._edit().set_top("scenarios", {**self._section("scenarios"), as_tag(name): plain(values, name)})

    def remove(self, name: str) -> None:
        """Removes what has this name. A unit takes its outlets' streams along, and those into it then leave."""
        del self[name]

    def rename(self, old: str, new: str) -> None:
        """Renames something everywhere: in streams, formulas, controllers, studies and the drawing."""
        self._edit().rename(as_tag(old), as_tag(new))

    def check(self) -> list[Message]:
        """Every error, warning and notice, without solving."""
        self._checked = None  # a file that it names may have changed
        return messages_of(self._flowsheet().outline()["messages"])

    def tags(self, pattern: str = "") -> pd.DataFrame:
        """The tags that contain `pattern`, with their units and meanings."""
        return tags_frame(self._flowsheet(), pattern)

    def units(self) -> pd.DataFrame:
        """A row to each unit, with its type."""
        rows = (row[:2] for row in self._flowsheet().outline()["units"])
        return frame(rows, ["unit", "type"]).set_index("unit")

    def streams(self) -> pd.DataFrame:
        """A row to each stream, with the units at its ends."""
        return frame(self._flowsheet().outline()["streams"], ["stream", "from", "to"]).set_index("stream")

    def to_dict(self) -> dict[str, Any]:
        """A copy of what the project's file would hold."""
        return self._project.root()

    def save(self, path: Path | None = None) -> None:
        """Writes the project, by default where it came from. Its comments, order and units of measure are kept."""
        if path is None and self.path is None:
            raise InputError("this project has no file yet: give save() a name")
        self._edit().save(file_name(self.path if path is None else path))

    def __repr__(self) -> str:
        return f"<Project {self.title!r}: {len(self._section('units'))} units, {len(self._section('streams'))} streams>"

    def _repr_html_(self) -> str:
        faults = [message.whole for message in self.check() if message.severity != "notice"]
        units = self.units()
        units["parameters"] = [_in_words(self._project.find(name)) for name in units.index]
        with pd.option_context("display.max_colwidth", None):
            return _display.page(self.title or "Untitled project", {"Units": units, "Streams": self.streams()}, faults)

    def _flowsheet(self) -> _engine.Flowsheet:
        checked = self._checked
        if checked is None or checked[0] != _models.definitions():
            checked = self._checked = _models.definitions(), _jobs.run(self._project.check).flowsheet()
        return checked[1]

    def _section(self, key: str) -> dict[str, Any]:
        section = self._project.root().get(key)
        return section if isinstance(section, dict) else {}

    def _fresh_edits(self) -> list[str]:
        return [tag for tag, seen in list(self._edited.items()) if not seen]

    def _mark_seen(self, tags: list[str]) -> None:
        self._edited.update(dict.fromkeys(tags, True))

    def _edit(self) -> _engine.Project:
        self._checked = None
        return self._project

    def _add(self, section: str, name: str, entry: Any) -> None:
        self._edit().add(section, as_tag(name), plain(entry, name))

    def _cut_loose(self, unit: str) -> None:
        for name in self._section("streams"):
            source, target = (str(self._project.find(f"{name}.{end}") or "").split(".")[0] for end in ("from", "to"))
            if source == unit:
                self._edit().erase(name)
            elif target == unit:
                self._edit().erase(f"{name}.to")


def _in_words(written: Any) -> str:
    if isinstance(written, dict):
        parts = ((key, _in_words(value), isinstance(value, dict)) for key, value in written.items() if key != "type")
        return ", ".join(f"{key} ({text})" if group else f"{key} {text}" for key, text, group in parts)
    if isinstance(written, list):
        return f"[{len(written)} items]"
    return f"{written:g}" if isinstance(written, float) else str(written)
