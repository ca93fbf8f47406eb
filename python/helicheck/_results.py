"""What computations give."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Generic, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._display import Displayed, Table, labelled

Real = TypeVar("Real", float, Decimal)


@dataclass(frozen=True)
class Particle:
    name: str
    antiparticle: str
    pdg: int
    spin: float
    colour: int
    charge: float
    mass: float
    width: float


@dataclass(frozen=True)
class Channel(Generic[Real]):
    products: str
    width: Real
    branching: Real
    formula: str | None


@dataclass(frozen=True, repr=False)
class Widths(Displayed, Generic[Real]):
    """The partial widths of a particle in GeV."""

    particle: str
    total: Real
    channels: list[Channel[Real]]
    """The widest first."""
    digits: int
    """How many are correct. Three-body channels allow only 7."""
    warnings: list[str]

    def _headline(self) -> str:
        return f"{self.particle}: total width {self._shown(self.total)} GeV"

    def _shown(self, number: Real) -> str:
        return f"{number:.7g}" if isinstance(number, float) else f"{number:g}"

    def _body(self) -> Sequence[str | Table]:
        rows = [[c.products, self._shown(c.width), self._shown(c.branching)] for c in self.channels]
        table = Table(["channel", "width/GeV", "branching"], rows)
        return [table, *labelled("warning", self.warnings)]


@dataclass(frozen=True)
class Comparison:
    """It is true if the formulas are identical."""

    identical: bool
    quantity: Literal["me2", "width"]
    summary: str
    """"identical", "derived/given = 2" or "derived - given = ..."."""

    def __bool__(self) -> bool:
        return self.identical


@dataclass(frozen=True, repr=False)
class Derivation:
    """The formulas of a process. It is false if they differ from the one given."""

    me2: str
    width: str | None
    """Of a two-body decay."""
    subexpressions: list[str]
    """Lines "x1 = ...", in the order of their use, if `me2` is too large to multiply out."""
    definitions: list[str]
    """A line for each other name that is not an input parameter."""
    notes: list[str]
    comparison: Comparison | None
    code: dict[str, str]
    """A whole file in each format: text, latex, mathematica, form, cpp and python."""

    def __bool__(self) -> bool:
        return self.comparison is None or self.comparison.identical

    def __repr__(self) -> str:
        return self.code["text"].rstrip()

    def _repr_markdown_(self) -> str:
        lines = self.code["latex"].splitlines()
        displays = "\n".join(line for line in lines if line and not line.startswith("%"))
        displays = displays.replace("\\[ ", "$$ ").replace(" \\]", " $$")
        # As an indented block, the remarks stay text.
        remarks = "\n".join("    " + line[1:].strip() for line in lines if line.startswith("%"))
        return f"{displays}\n\n{remarks}\n"


@dataclass(frozen=True, eq=False)
class Histogram:
    """The values are integrals over the bins, as numpy.histogram gives them."""

    observable: str
    edges: NDArray[np.float64]
    values: NDArray[np.float64]
    errors: NDArray[np.float64]
    underflow: float
    overflow: float


@dataclass(frozen=True, repr=False, eq=False)
class Integral(Displayed):
    """A cross section or a partial width."""

    value: float
    error: float
    """One standard deviation by Monte Carlo; a bound by quadrature."""
    unit: Literal["pb", "GeV"]
    integrator: Literal["quadrature", "monte-carlo"]
    histograms: list[Histogram]
    notes: list[str]
    warnings: list[str]

    def __float__(self) -> float:
        return self.value

    def _headline(self) -> str:
        return f"{self.value:.8g} +- {self.error:.2g} {self.unit} ({self.integrator})"

    def _body(self) -> Sequence[str | Table]:
        tables = [
            Table(
                [f"{h.observable} from", "to", f"{self.unit} in the bin", "error"],
                [
                    [f"{low:g}", f"{high:g}", f"{value:.6g}", f"{error:.2g}"]
                    for low, high, value, error in zip(h.edges, h.edges[1:], h.values, h.errors)
                ],
            )
            for h in self.histograms
        ]
        return [*labelled("note", self.notes), *labelled("warning", self.warnings), *tables]


@dataclass(frozen=True, eq=False)
class Amplitudes:
    """Complex amplitudes, in the phase convention of `helicheck eval --amplitudes`."""

    values: NDArray[np.complex128]
    """Of the shape (..., states, flows)."""
    helicities: NDArray[np.float64]
    """Of the shape (states, legs)."""
    flows: list[str]
    colour_matrix: NDArray[np.float64]
    """Of the shape (flows, flows): the colour sum of the conjugate of one flow with another."""
    average: float
    """What turns the sum over helicities and colours into |M|^2."""
    diagrams: list[int]
    """Their numbers in `helicheck diagrams`. It is empty unless they were asked for."""
    by_diagram: NDArray[np.complex128]
    """Of the shape (..., diagrams, states, flows)."""
    decimals: NDArray[np.object_] | None
    """With digits: (..., 1 + diagrams, states, flows, 2), the real and the imaginary part of the
    whole amplitude, and then of each diagram."""
