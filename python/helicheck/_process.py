"""A decay or a scattering in a model."""

import os
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, SupportsFloat, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._diagrams import Diagram, Diagrams
from ._errors import Error, warn_caller
from ._interrupts import Result, interruptible
from ._reports import Report
from ._results import Amplitudes, Derivation, Integral

if TYPE_CHECKING:
    from ._model import Model

Method = Literal["currents", "traces", "blocks", "ginac"]
Integrator = Literal["auto", "quadrature", "monte-carlo"]
ExactMomenta = Sequence[Sequence[str | float | Fraction | Decimal]]

# With more, one point can take so long that Ctrl-C must be able to break into it.
MOST_QUICK_DIGITS = 200


def cores(jobs: int | None) -> int:
    return len(os.sched_getaffinity(0)) if jobs is None else jobs


def _listed(texts: str | Sequence[str]) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)


def _exact_text(number: object) -> str:
    """A float is taken with all its binary digits."""
    if isinstance(number, (float, np.floating)) and np.isfinite(number):
        return "{}/{}".format(*number.as_integer_ratio())
    return str(number)


def _exact_point(point: NDArray[Any]) -> list[list[str]]:
    return [list(map(_exact_text, leg)) for leg in point]


def _at_each(points: NDArray[Any], compute: Callable[[NDArray[Any]], Result]) -> list[Result]:
    results = []
    for number, point in enumerate(points, 1):
        try:
            results.append(compute(point))
        except Error as error:
            raise type(error)(f"point {number}: {str(error).removeprefix('momenta: ')}") from None
    return results


def _exactly_at_each(
    points: NDArray[Any], compute: Callable[[list[list[str]], int], Result], digits: int
) -> list[Result]:
    def at_all() -> list[Result]:
        return _at_each(points, lambda p: compute(_exact_point(p), digits))

    return interruptible(at_all) if digits > MOST_QUICK_DIGITS else at_all()


def _decimals(texts: Sequence[Any]) -> NDArray[np.object_]:
    return np.array([Decimal(text) for text in np.ravel(texts)], dtype=object)


class Process:
    """One process of a model. Momenta are arrays of the shape (..., legs, 4).

    Each leg has E, px, py, pz in GeV, in the order written, and with positive energy.
    """

    __module__ = "helicheck"

    def __init__(self, model: "Model", process: _core.Process, chosen: Sequence[int] = ()) -> None:
        """Use Model.process() or Model.processes()."""
        self._model = model
        self._process = process
        self._chosen = list(chosen)
        self._routes: dict[str, _core.Amplitude] = {}
        self._amplitudes: dict[bool, _core.HelicityAmplitudes] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        if self._chosen:
            return self._model.process(str(self)).with_diagrams, (self._chosen,)
        return self._model.process, (str(self),)

    def __str__(self) -> str:
        return self._process.text()

    def __repr__(self) -> str:
        whole = f"{self._model!r}.process({str(self)!r})"
        return f"{whole}.with_diagrams({self._chosen})" if self._chosen else whole

    @property
    def model(self) -> "Model":
        return self._model

    @property
    def legs(self) -> list[str]:
        """The names of the incoming particles, then of the outgoing ones."""
        return self._process.legs()

    @property
    def incoming(self) -> int:
        return self._process.incoming()

    @property
    def notes(self) -> list[str]:
        """Conventions of |M|^2 that one may not expect, such as the average over a neutrino."""
        return self._process.notes()

    def diagrams(self) -> Diagrams:
        """As `helicheck diagrams`."""
        return Diagrams(self._process)

    def with_diagrams(self, diagrams: Iterable[int | Diagram]) -> "Process":
        """The process with only these diagrams, or those of these numbers."""
        numbers = sorted({d.number if isinstance(d, Diagram) else d for d in diagrams})
        return Process(self._model, self._process.with_diagrams(numbers), numbers)

    def random_points(
        self, count: int, sqrts: float | None = None, *, seed: int = 1
    ) -> NDArray[np.float64]:
        """The points of `helicheck eval --points`. A decay needs no `sqrts`."""
        if count < 0:
            raise Error("the count of points is negative")
        return self._process.random_points(count, self._energy(sqrts), seed)

    @overload
    def me2(self, momenta: ArrayLike) -> NDArray[np.float64]:
        ...

    @overload
    def me2(
        self, momenta: ArrayLike | ExactMomenta, digits: int, method: Method = "currents"
    ) -> Any:
        ...

    def me2(self, momenta: Any, digits: int | None = None, method: Method = "currents") -> Any:
        """|M|^2, summed and averaged, at each point: a number for one, or else an array.

        It is computed in double, many points at once. With `digits`, each value is a Decimal with
        so many correct digits, at the nearest point that is exactly on shell and conserved. The
        components may then also be text, decimals or fractions, which are read exactly.
        """
        if digits is None:
            if method != "currents":
                raise Error("another method than currents needs digits")
            points, shape = self._points(momenta, float)
            values, move, sqrts = self._fast.me2(points)
            warn_caller(self._process.warnings(move, sqrts))
            return values.reshape(shape)[()]
        points, shape = self._points(momenta, object)
        if method not in self._routes:
            self._routes[method] = _core.Amplitude(self._process, method)
        texts = _exactly_at_each(points, self._routes[method].exact_me2, digits)
        warn_caller(self._warnings_at(points))
        return _decimals(texts).reshape(shape)[()]

    def amplitudes(
        self,
        momenta: ArrayLike | ExactMomenta,
        digits: int | None = None,
        *,
        by_diagram: bool = False,
    ) -> Amplitudes:
        """The complex amplitudes by helicity and colour flow, as `helicheck eval --amplitudes`.

        `momenta` and `digits` are as for me2().
        """
        points, shape = self._points(momenta, float if digits is None else object)
        if by_diagram not in self._amplitudes:
            self._amplitudes[by_diagram] = _core.HelicityAmplitudes(self._process, by_diagram)
        basis = self._amplitudes[by_diagram]
        helicities, flows, diagrams = np.array(basis.helicities()), basis.flows(), basis.diagrams()
        shape += (1 + len(diagrams), len(helicities), len(flows))
        decimals = None
        if digits is None:
            rows = _at_each(points, lambda point: np.array(basis.values(point.tolist())))
            parts = np.array(rows, dtype=complex).reshape(shape)
        else:
            decimals = _decimals(_exactly_at_each(points, basis.exact_values, digits))
            decimals = decimals.reshape(*shape, 2)
            parts = decimals.astype(float).view(complex)[..., 0]
        warn_caller(self._warnings_at(points))
        return Amplitudes(
            values=parts[..., 0, :, :],
            helicities=helicities,
            flows=flows,
            colour_matrix=np.array(basis.colour_matrix()),
            average=basis.average(),
            diagrams=diagrams,
            by_diagram=parts[..., 1:, :, :],
            decimals=decimals,
        )

    def derive(self, against: str | None = None, *, widths: bool = False) -> Derivation:
        """As `helicheck derive`: the exact formula, and how it compares with `against`."""
        return interruptible(lambda: self._process.derive(against, widths))

    def xsec(
        self,
        sqrts: float | None = None,
        *,
        cuts: str | Sequence[str] = (),
        histograms: str | Sequence[str] = (),
        polarisation: Sequence[float | None] | None = None,
        rtol: float = 0.002,
        integrator: Integrator = "auto",
        seed: int = 1,
        jobs: int | None = None,
    ) -> Integral:
        """As `helicheck xsec`: the cross section in pb, or the partial width in GeV.

        A cut is as in "pt(3) > 20", and a histogram as in "cos(3):20:-1:1". `polarisation` has a
        degree from -1 to 1 for each incoming particle, or None for its default.
        """
        integral = interruptible(
            lambda: self._process.xsec(
                self._energy(sqrts),
                _listed(cuts),
                _listed(histograms),
                [] if polarisation is None else list(polarisation),
                rtol,
                integrator,
                seed,
                cores(jobs),
            )
        )
        warn_caller(integral.warnings)
        return integral

    def check(
        self,
        sqrts: float | None = None,
        *,
        full: bool = False,
        digits: int = 50,
        seed: int = 1,
        jobs: int | None = None,
    ) -> Report:
        """As `helicheck check PROCESS`, on all cores unless `jobs` is given."""
        return interruptible(lambda: self._process.examine(sqrts, full, digits, seed, cores(jobs)))

    def compare(
        self,
        function: Callable[[NDArray[np.float64]], SupportsFloat | complex],
        sqrts: float | None = None,
        *,
        rtol: float = 1e-10,
        points: int = 100,
    ) -> Report:
        """Does `function` give the true |M|^2 at random points, each of the shape (legs, 4)?

        If it is off by a constant factor, the suspects name the conventions that would explain it.
        """

        def real_value(point: NDArray[np.float64]) -> float:
            value = complex(function(point))
            if abs(value.imag) > rtol * abs(value.real):
                raise Error(f"the function gives {value}, but |M|^2 is real")
            return value.real

        return self._process.compare(real_value, self._energy(sqrts), rtol, points)

    @cached_property
    def _fast(self) -> _core.FastAmplitude:
        return _core.FastAmplitude(self._process)

    def _warnings_at(self, points: NDArray[Any]) -> list[str]:
        surveys = [self._process.survey(_exact_point(point)) for point in points]
        moves, energies = zip((0.0, 0.0), *surveys)
        return self._process.warnings(max(moves), max(energies))

    def _energy(self, sqrts: float | None) -> float:
        if sqrts is None and self.incoming == 2:
            raise Error("a scattering needs the energy sqrts")
        return 0.0 if sqrts is None else sqrts

    def _points(self, momenta: Any, dtype: type) -> tuple[NDArray[Any], tuple[int, ...]]:
        """The momenta as (points, legs, 4), and the shape that the points had."""
        try:
            array = np.asarray(momenta, dtype=object if dtype is object else None)
            if np.iscomplexobj(array):
                raise Error("they are complex")
            array = array.astype(dtype, copy=False)
        except (TypeError, ValueError) as error:
            raise Error(f"the momenta are not an array of real numbers: {error}") from None
        legs = len(self.legs)
        if array.shape[-2:] != (legs, 4):
            raise Error(f"the momenta have the shape {array.shape}, and need (..., {legs}, 4)")
        return array.reshape(-1, legs, 4), array.shape[:-2]
