"""Flowsheets whose streams carry particle size distributions.

>>> import gibbsflow as gf
>>> plant = gf.example("bayer_circuit")
>>> plant["T1.volume"] = "2.8 ML"
>>> 50 < plant.solve()["product.d50"] < 150
True
"""

from . import _engine
from ._errors import Error, GibbsflowWarning, InputError, Message, NoSteadyState, NotReached, UnitFailure
from ._models import Conditions, growth_law, kernel, parameter, unit
from ._plots import plot_course
from ._project import Project, example, examples, load
from ._result import Result
from ._sizes import SizeAnalysis, read_size_analyses, read_size_analysis
from ._store import RunStore
from ._stream import Stream
from ._studies import Findings
from ._vessel import VesselResult, run_vessel

__version__ = _engine.version

__all__ = [
    "Conditions", "Error", "Findings", "GibbsflowWarning", "InputError", "Message", "NoSteadyState", "NotReached",
    "Project", "Result", "RunStore", "SizeAnalysis", "Stream", "UnitFailure", "VesselResult", "example", "examples",
    "growth_law", "kernel", "load", "parameter", "plot_course", "read_size_analyses", "read_size_analysis",
    "run_vessel", "unit",
]
