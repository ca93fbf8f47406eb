"""Checks Feynman rules and the tree amplitudes built from them.

Processes, parameters and |M|^2 are as on the command line, in GeV::

    model = helicheck.Model("rs", settings={"m_grav": "300"})
    process = model.process("e+ e- > a grav")
    process.me2(process.random_points(1000, sqrts=1000))
    model.check().verdict
"""

from ._core import version as _version
from ._diagrams import Diagram, Diagrams, Propagator, Vertex
from ._errors import (
    Error,
    HelicheckWarning,
    NoDiagramError,
    PoleError,
    UnsupportedError,
)
from ._model import Model
from ._process import Process
from ._reports import Check, Coverage, Growth, ModelReport, Report
from ._results import (
    Amplitudes,
    Channel,
    Comparison,
    Derivation,
    Histogram,
    Integral,
    Particle,
    Widths,
)

__version__ = _version()

__all__ = [
    "Amplitudes",
    "Channel",
    "Check",
    "Comparison",
    "Coverage",
    "Derivation",
    "Diagram",
    "Diagrams",
    "Error",
    "Growth",
    "HelicheckWarning",
    "Histogram",
    "Integral",
    "Model",
    "ModelReport",
    "NoDiagramError",
    "Particle",
    "PoleError",
    "Process",
    "Propagator",
    "Report",
    "UnsupportedError",
    "Vertex",
    "Widths",
]
