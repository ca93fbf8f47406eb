"""A theory, and what can be asked of it as a whole."""

import os
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, overload

from . import _core
from ._errors import Error, warn_caller
from ._interrupts import heed_signals_in_set_up, interruptible
from ._process import Process, cores
from ._reports import ModelReport, Report
from ._results import Particle, Widths

Path = str | os.PathLike[str]
Gauge = Literal["unitary", "feynman"]
WidthScheme = Literal["s-channel", "all-lines", "complex-mass"]


class Model:
    """A model with its parameters, which never change.

    `name` is "sm", "rs", "add", or the path of a UFO or of a Lagrangian. `settings` are as for
    --set, and a float stands for the decimal that it prints as. `card` is a param_card.dat.
    """

    __module__ = "helicheck"

    def __init__(
        self,
        name: Path,
        settings: Mapping[str, str | float | Fraction | Decimal] | None = None,
        card: Path | None = None,
        gauge: Gauge = "unitary",
        width_scheme: WidthScheme = "s-channel",
    ) -> None:
        self._name = os.fspath(name)
        exact = {parameter: str(value) for parameter, value in (settings or {}).items()}
        card = None if card is None else os.fspath(card)
        if card == "":
            raise Error("the name of the card is empty")
        self._arguments = (self._name, exact, card, gauge, width_scheme)
        heed_signals_in_set_up()
        self._model = _core.Model(
            os.fsencode(name),
            list(exact.items()),
            os.fsencode(card or ""),
            gauge,
            width_scheme,
        )
        warn_caller(self.warnings)

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, self._arguments

    def __repr__(self) -> str:
        name, *values = self._arguments
        defaults = dict[str, object](
            settings={}, card=None, gauge="unitary", width_scheme="s-channel"
        )
        given = [f"{k}={v!r}" for (k, default), v in zip(defaults.items(), values) if v != default]
        return f"Model({', '.join([repr(name), *given])})"

    @property
    def name(self) -> str:
        return self._name

    @property
    def warnings(self) -> list[str]:
        return self._model.warnings()

    @property
    def particles(self) -> dict[str, Particle]:
        """By name, with the antiparticles."""
        return {particle.name: particle for particle in self._model.particles()}

    @property
    def inputs(self) -> list[str]:
        """The names of the parameters that can be set."""
        return self._model.inputs()

    @property
    def derived(self) -> list[str]:
        """The names of the other parameters."""
        return self._model.derived()

    def parameter(self, name: str) -> float | complex:
        """The value of an input or a derived parameter; a float if it is real."""
        value = self._model.value(name)
        return value if value.imag else value.real

    def process(self, text: str) -> Process:
        """One process, such as "e+ e- > a grav"."""
        return Process(self, _core.Process(self._model, text))

    def processes(self, text: str) -> list[Process]:
        """The subprocesses of a text with multiparticles, such as "p p > t t~"."""
        return [Process(self, one) for one in self._model.processes(text)]

    @overload
    def width(self, particle: str, *, three_body: bool = False) -> Widths[float]:
        ...

    @overload
    def width(self, particle: str, *, three_body: bool = False, digits: int) -> Widths[Decimal]:
        ...

    def width(
        self, particle: str, *, three_body: bool = False, digits: int | None = None
    ) -> Widths[Any]:
        """As `helicheck width`. With `digits` the numbers are decimals."""
        widths = interruptible(lambda: self._model.widths(particle, three_body, digits))
        warn_caller(widths.warnings)
        return widths

    def check(
        self,
        *,
        strict: bool = False,
        time_limit: float | None = None,
        full: bool = False,
        digits: int = 50,
        seed: int = 1,
        jobs: int | None = None,
    ) -> ModelReport:
        """As `helicheck check`, on all cores unless `jobs` is given."""
        return interruptible(
            lambda: self._model.examine(strict, time_limit, full, digits, seed, cores(jobs))
        )

    def check_reference(self, path: Path) -> Report:
        """As `helicheck check --reference`."""
        return interruptible(lambda: self._model.check_reference(os.fsencode(path)))
