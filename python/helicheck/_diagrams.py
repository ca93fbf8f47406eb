"""The tree diagrams of a process."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, overload

from . import _core
from ._display import Displayed, Table, without_mathematics

MOST_DRAWN_IN_NOTEBOOK = 100


@dataclass(frozen=True)
class Propagator:
    particle: str
    channel: Literal["s", "t"]
    legs: list[int]
    """Those that give it its momentum, counted from 1."""

    def __str__(self) -> str:
        return f"{self.particle}({','.join(map(str, self.legs))})"


@dataclass(frozen=True)
class Vertex:
    name: str
    particles: list[str]
    """All incoming."""

    def __str__(self) -> str:
        return f"{self.name} ({' '.join(self.particles)})"


@dataclass(frozen=True)
class Diagram:
    number: int
    """From 1, as in `helicheck diagrams`."""
    orders: dict[str, int]
    propagators: list[Propagator]
    vertices: list[Vertex]


class Diagrams(Displayed, Sequence[Diagram]):
    """A sequence of diagrams, which a notebook draws."""

    __module__ = "helicheck"

    def __init__(self, process: _core.Process) -> None:
        """Use Process.diagrams()."""
        self._process = process
        self._list = process.diagrams()

    def __len__(self) -> int:
        return len(self._list)

    @overload
    def __getitem__(self, index: int) -> Diagram:
        ...

    @overload
    def __getitem__(self, index: slice) -> list[Diagram]:
        ...

    def __getitem__(self, index: int | slice) -> Diagram | list[Diagram]:
        return self._list[index]

    def svg(self) -> str:
        """One page of drawings."""
        return self._process.svg()

    def tikz(self) -> str:
        """A LaTeX document with a tikzpicture for each diagram."""
        return self._process.tikz()

    def _headline(self) -> str:
        return f"{self._process.text()}: {len(self)} diagram{'' if len(self) == 1 else 's'}"

    def _body(self) -> Sequence[str | Table]:
        rows = [
            [
                str(diagram.number),
                " ".join(f"{name}={power}" for name, power in diagram.orders.items()),
                " ".join(map(str, diagram.propagators)) or "none",
                ", ".join(map(str, diagram.vertices)),
            ]
            for diagram in self._list
        ]
        return [Table(["diagram", "orders", "propagators", "vertices"], rows)]

    def _repr_html_(self) -> str:
        if len(self) > MOST_DRAWN_IN_NOTEBOOK:
            return super()._repr_html_()
        fitted = self.svg().replace("<svg ", '<svg style="max-width: 100%; height: auto" ', 1)
        return without_mathematics(fitted)
