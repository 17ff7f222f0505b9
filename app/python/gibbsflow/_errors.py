"""The engine's messages, as exceptions and warnings."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable, Sequence
from types import FrameType
from typing import Any, NamedTuple, TypeVar

_E = TypeVar("_E", bound="Error")


class Message(NamedTuple):
    """What the engine has to say. `severity` is "notice", "warning" or "error"; `line` is 0 where there is none."""

    severity: str
    tag: str
    text: str
    file: str
    line: int
    whole: str

    def __str__(self) -> str:
        return self.whole


def _without_severity(message: Message) -> str:
    """Python names the kind of an exception or a warning itself."""
    return message.whole.replace(f"{message.severity}: ", "", 1)


def messages_of(plain: Iterable[Sequence[Any]]) -> list[Message]:
    return [Message(severity, tag, text, file, int(line), whole) for severity, tag, text, file, line, whole in plain]


class Error(Exception):
    """Any error of gibbsflow's own. `messages` has each fault, with its tag and place."""

    __module__ = "gibbsflow"
    messages: Sequence[Message] = ()

    @classmethod
    def of(cls: type[_E], plain: Iterable[Sequence[Any]]) -> _E:
        """The error that stands for these messages of the engine."""
        messages = messages_of(plain)
        error = cls("\n".join(_without_severity(message) for message in messages if message.severity == "error"))
        error.messages = messages
        return error


class InputError(Error, ValueError):
    """A project, a value or a file breaks a rule."""

    __module__ = "gibbsflow"


class NotReached(Error, RuntimeError):
    """A target is out of reach, or a run could not go on. `partial` has what there is, if anything."""

    __module__ = "gibbsflow"
    partial: Any = None


class NoSteadyState(NotReached):
    """No steady state was found, and the message says why."""

    __module__ = "gibbsflow"


class UnitFailure(Error):
    """For a unit or law of your own to raise where it has no answer. The solver may then try another start."""

    __module__ = "gibbsflow"


class GibbsflowWarning(UserWarning):
    """The results stand, but something about them deserves a look."""

    __module__ = "gibbsflow"


def warn(text: str) -> None:
    """Warns in the name of the first caller outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, GibbsflowWarning, stacklevel=level)


def tell(plain: Iterable[Sequence[Any]], notices: bool = False) -> list[Message]:
    messages = messages_of(plain)
    for message in messages:
        if message.severity == "warning" or (notices and message.severity == "notice"):
            warn(_without_severity(message))
    return messages


def settle(verdict: dict[str, Any], failure: type[NotReached]) -> list[Message]:
    """Raises unless the work was done, and warns of what it noticed."""
    if verdict["ending"] == "done":
        return tell(verdict["messages"])
    if verdict["ending"] == "bad":
        raise InputError.of(verdict["messages"])
    raise failure.of(verdict["messages"])
