"""What checks find."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ._display import Displayed, Table, labelled

GREEN, RED, AMBER = "#2e8b3d", "#d43d3d", "#b8860b"


@dataclass(frozen=True)
class Check:
    name: str
    status: Literal["pass", "fail", "skip"]
    digits: float | None
    """Of agreement, where numbers were compared."""
    detail: str
    """Both values of a failure, the reason for a skip, or a remark."""


def _table_of(checks: Sequence[Check], heading: str, folded: bool) -> Table:
    rows = [[c.name, "" if c.digits is None else f"{c.digits:.1f}", c.detail] for c in checks]
    return Table([heading, "digits", ""], rows, f"{len(rows)} {heading}" if folded else "")


@dataclass(frozen=True, repr=False)
class Report(Displayed):
    """It is true if it has passed."""

    passed: bool
    """Nothing failed or was left open, and something was checked."""
    checks: list[Check]
    suspects: list[str]
    """What would mend the failures, likeliest first."""

    @property
    def failures(self) -> list[Check]:
        return self._with_status("fail")

    @property
    def skips(self) -> list[Check]:
        return self._with_status("skip")

    def __bool__(self) -> bool:
        return self.passed

    def _with_status(self, status: str) -> list[Check]:
        return [check for check in self.checks if check.status == status]

    def _counts(self) -> str:
        passes = len(self._with_status("pass"))
        return f"{passes} passed, {len(self.failures)} failed, {len(self.skips)} skipped"

    def _headline(self) -> str:
        return self._counts() + ("" if self.passed or self.failures else ": not verified")

    def _colour(self) -> str:
        return GREEN if self.passed else RED if self.failures else AMBER

    def _body(self) -> Sequence[str | Table]:
        return [
            *labelled("suspect", self.suspects),
            _table_of(self.failures, "failed", folded=False),
            _table_of(self.skips, "skipped", folded=self.passed or bool(self.failures)),
            _table_of(self._with_status("pass"), "passed", folded=True),
        ]


@dataclass(frozen=True)
class Growth:
    """An amplitude that grows faster than unitarity allows."""

    process: str
    power: int
    """Of the energy, beyond what is allowed."""
    scale: float
    """Roughly where it reaches the unitarity bound, in GeV."""
    cause: str


@dataclass(frozen=True)
class Coverage:
    """Counts of vertices."""

    vertices: int
    evaluated: int
    constrained: int


@dataclass(frozen=True, repr=False)
class ModelReport(Report):
    verdict: Literal["sound", "faulty", "incomplete"]
    reason: str
    unitary: bool
    growth: list[Growth]
    coverage: Coverage
    notes: list[str]
    """What the verdict does not cover, and which inputs the check changed."""

    def _headline(self) -> str:
        return f"{self.verdict}: {self.reason}"

    def _body(self) -> Sequence[str | Table]:
        counts = self.coverage
        growth = [[g.process, f"E^{g.power}", f"{g.scale:.2g}", g.cause] for g in self.growth]
        return [
            f"{self._counts()}. Of {counts.vertices} vertices, {counts.evaluated} were evaluated"
            f" and {counts.constrained} constrained.",
            Table(["not unitary", "growth", "near/GeV", "cause"], growth),
            *labelled("note", self.notes),
            *super()._body(),
        ]
