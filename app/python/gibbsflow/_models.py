"""Units, growth laws and agglomeration kernels that are written in Python."""

from __future__ import annotations

import inspect
import json
import math
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar, overload

import numpy as np

from . import _engine
from ._errors import InputError
from ._plain import plain
from ._stream import Stream, flows_of

_Law = TypeVar("_Law", bound=Callable[..., float])
_Unit = TypeVar("_Unit", bound=Callable[..., "Stream | Sequence[Stream]"])

_BALANCE = 1e-9  # of the feed's mass, as the engine promises for a whole flowsheet
_BELOW_ZERO = 1e-6  # the solver's differences take a flow of zero a little under it

_defined: list[str] = []


class Conditions(NamedTuple):
    """The slurry, as a growth law sees it. Concentrations are in g/L at 25 °C."""

    temperature: float  #: °C
    alumina: float  #: A
    caustic: float  #: C
    soda: float  #: S
    toc: float
    saturation: float  #: A*
    supersaturation: float  #: max(A − A*, 0) / C
    solids_volume_fraction: float
    number_concentration: float  #: particles per m³ of slurry
    surface_concentration: float  #: m² per m³ of slurry

    @property
    def kelvin(self) -> float:
        """The temperature in K."""
        return self.temperature + 273.15


class _Parameter(NamedTuple):
    default: float | None = None
    unit: str = ""
    low: float | None = None
    high: float | None = None
    help: str = ""


def parameter(default: float | None = None, unit: str = "", *, low: float | None = None, high: float | None = None,
              help: str = "") -> Any:
    """Stands for the default of a model's argument, to give it a unit of measure, a range or a line of help.

    `unit` is a default unit, such as "um", "K", "t/h" or "fraction"; a project may then use any other of its kind.
    Without a default, the project must give a value.
    """
    return _Parameter(default, unit, low, high, help)


def definitions() -> int:
    """How many there have been, so that what was checked before the latest can be told."""
    return len(_defined)


def is_used_in(content: Any) -> bool:
    """Whether this plain data names one of these models."""
    text = json.dumps(content, ensure_ascii=False)
    return any(f'"{name}"' in text for name in _defined)


def _declare(function: Callable[..., Any], leading: int, taken: Sequence[str]) -> tuple[dict[str, Any], list[str]]:
    """What the engine needs to know of a function whose first arguments are the engine's, and its parameters' keys."""
    name = getattr(function, "__name__", repr(function))
    if not name.isidentifier():
        raise InputError(f"{name}: a model is a function with a name, by which projects choose it")
    arguments = list(inspect.signature(function).parameters.values())
    if len(arguments) < leading or any(each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD) for each in arguments):
        raise InputError(f"{name}: this model takes {leading} argument(s) from the engine, and then named parameters")
    parameters = []
    for each in arguments[leading:]:
        given = each.default
        declared = given if isinstance(given, _Parameter) else _Parameter(None if given is each.empty else given)
        entry = plain({"key": each.name, **declared._asdict()}, f"{name}.{each.name}")
        if each.name in taken or not (entry["default"] is None or isinstance(entry["default"], float)):
            raise InputError(f"{name}.{each.name}: a parameter is a number, and is not called {' or '.join(taken)}")
        parameters.append({**entry, "help": declared.help or each.name.replace("_", " ")})
    _defined.append(name)
    summary = (inspect.getdoc(function) or "Written in Python").splitlines()[0]
    return {"name": name, "help": summary, "parameters": parameters}, [each["key"] for each in parameters]


def growth_law(function: _Law) -> _Law:
    """Makes `function(conditions, **parameters)` a growth law, which a vessel chooses by the function's name.

    It gives the radial growth rate in µm/h, and should be smooth. It is asked only while the liquor is supersaturated.
    Each further argument becomes a parameter, with a tag. A later function of the same name replaces it.
    """
    declared, keys = _declare(function, 1, ("model", "on", "factor"))

    def call(conditions: list[float], values: list[float]) -> float:
        at = Conditions(*conditions)
        if not math.isfinite(sum(conditions)):
            return math.nan  # a wild step of the solver, which it will take back
        if at.supersaturation <= 0:
            return 0.0
        rate = float(function(at, **dict(zip(keys, values))))
        if not 0 <= rate < math.inf:
            raise InputError(f"{function.__name__}: a growth rate is finite and not negative, but is {rate} in {at}")
        return rate

    _engine.define_growth_law(declared, call)
    return function


def kernel(function: _Law) -> _Law:
    """Makes `function(larger, smaller, **parameters)` an agglomeration kernel, of two sizes in µm. See `growth_law`."""
    declared, keys = _declare(function, 2, ("model",))
    _engine.define_kernel(declared, lambda a, b, values: float(function(a, b, **dict(zip(keys, values)))))
    return function


def _check_outlets(name: str, feed: Stream, outlets: Sequence[Stream], count: int) -> None:
    if len(outlets) != count or not all(isinstance(outlet, Stream) for outlet in outlets):
        raise InputError(f"{name}: this unit must return {count} stream(s), one to each outlet")
    entering = flows_of(feed)
    leaving = np.array([flows_of(outlet) for outlet in outlets])
    mass = np.abs(entering).sum()
    if not math.isfinite(mass):
        return  # a wild step of the solver, which it will take back
    temperatures = sum(outlet.temperature for outlet in outlets)
    if not math.isfinite(leaving.sum() + temperatures) or leaving.min() < min(entering.min(), 0) - _BELOW_ZERO * mass:
        raise InputError(f"{name}: this unit gave a flow below zero, or a value that is no number")
    if abs(leaving.sum() - entering.sum()) > _BALANCE * mass:
        raise InputError(f"{name}: a unit keeps the mass, but {entering.sum():.10g} t/h enter this one "
                         f"and {leaving.sum():.10g} t/h leave")


@overload
def unit(function: _Unit, /) -> _Unit: ...
@overload
def unit(*, outlets: Sequence[str] = ..., makes_particles: bool = ...) -> Callable[[_Unit], _Unit]: ...


def unit(function: Any = None, /, *, outlets: Sequence[str] = ("outlet",), makes_particles: bool = False) -> Any:
    """Makes `function(feed, **parameters)` a type of unit, with the function's name. See `growth_law`.

    It gets all that enters as one `Stream`, and returns a stream, or one to each of `outlets`. It must keep the mass,
    and cope with an empty feed. Say `makes_particles` if it breaks them, so that a loop can live on its seed.
    """
    names = [outlets] if isinstance(outlets, str) else list(outlets)
    if not names or len(set(names)) < len(names) or not all(re.fullmatch(r"[^.]+", name) for name in names):
        raise InputError(f"{outlets}: a unit has one outlet or more, each with a name of its own without a dot")

    def define(model: _Unit) -> _Unit:
        declared, keys = _declare(model, 1, ("type", "preset", "note"))

        def call(slurry: _engine.Slurry, values: list[float]) -> list[_engine.Slurry]:
            feed = Stream(slurry)
            made = model(feed, **dict(zip(keys, values)))
            streams = list(made) if isinstance(made, Sequence) else [made]
            _check_outlets(model.__name__, feed, streams, len(names))
            return [stream._slurry for stream in streams]

        _engine.define_unit({**declared, "outlets": names, "makes_particles": makes_particles}, call)
        return model

    return define if function is None else define(function)
