"""``solve`` and ``scattering_matrix``, and what they return."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .engine import aperture
from .engine.convergence import (
    ROUNDING,
    TOO_LARGE,
    require_scheme,
    require_tolerance,
    solve_class,
    warn_if_missed,
)
from .engine.near_field import PortWaves, near_field
from .errors import InputError
from .modes import Mode, parse_mode
from .problem import (
    AIR,
    Guide,
    Medium,
    Problem,
    lowest_mode,
    modes_below,
    pose,
    require_propagating,
)
from .support.progress import progress
from .support.values import (
    Complexes,
    Reals,
    Result,
    admittance,
    coordinates,
    finite_number,
    hertz,
    rounded,
    summary,
)


@dataclass(frozen=True, eq=False, repr=False)
class Solution(Result):
    """The fields of one excitation. :func:`solve` returns it.

    ``error`` estimates the largest absolute error of a reflected amplitude. The fields come from
    the same truncation, and converge more slowly. ``orders`` holds the highest orders along x
    and y, and ``unknowns`` the number of unknowns over all symmetry classes.
    """

    guide: Guide
    frequency: float
    outside: Medium
    error: float
    scheme: str
    orders: tuple[int, int]
    unknowns: int
    _terms: tuple[aperture.Term, ...]
    _waves: PortWaves

    @property
    def incident(self) -> dict[str, complex]:
        """The amplitudes sent in, by mode. Amplitude 1 carries 1 W."""
        return {str(mode): a for mode, (a, _) in self._waves.items() if a}

    @property
    def reflected(self) -> dict[str, complex]:
        """The amplitude of every mode that propagates back down the guide, by cutoff."""
        modes = modes_below(self.guide, self.frequency)
        return {str(mode): self._waves.get(mode, (0j, 0j))[1] for mode in modes}

    @property
    def reflection(self) -> complex:
        """Γ of the one incident mode: the ratio of its transverse E fields at z = 0."""
        ratios = [back / sent for sent, back in self._waves.values() if sent]
        if len(ratios) > 1:
            raise InputError(
                f"A mix of {' and '.join(self.incident)} has no single reflection coefficient. "
                "Use .reflected, which holds the amplitude of each mode."
            )
        return ratios[0]

    @property
    def admittance(self) -> complex:
        """(1 − Γ)/(1 + Γ): the aperture's admittance over that of the incident mode."""
        return complex(admittance(self.reflection))

    def aperture_field(self, x: ArrayLike, y: ArrayLike) -> Complexes:
        """Return (E_x, E_y) in V/m at z = 0, for x and y in metres; the shape is (2, …).

        The field grows without bound towards the rim. On the rim and the flange it is 0.
        """
        return aperture.aperture_field(self._problem, self._terms, *coordinates(x=x, y=y))

    def field(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Complexes:
        """Return (E, H) in V/m and A/m at points in metres; the shape is (2, 3, …).

        In the guide, z < 0, it includes the incident wave, and in the metal it is 0. It holds
        right up to the aperture: points within 1e-9 of the shorter side from z = 0 are taken at
        about that distance, and z = 0 itself belongs to the half-space.
        """
        return near_field(self._problem, self._terms, self._waves, *coordinates(x=x, y=y, z=z))

    def far_field(self, theta: ArrayLike, phi: ArrayLike) -> Complexes:
        """Return (E_θ, E_φ) × r exp(jkr) in volts; the shape is (2, …).

        ``theta`` is measured from the z axis, up to ±π/2, and ``phi`` from the x axis, in radians.
        """
        angles = aperture.directions(theta, phi)
        return aperture.far_field(self._problem, self._terms, *angles)

    def directivity(self, theta: ArrayLike, phi: ArrayLike) -> Reals:
        """Return the directivity as a ratio (not in dB), for the angles of :meth:`far_field`."""
        per_steradian = aperture.intensity(self.outside, self.far_field(theta, phi))
        return 4 * np.pi * per_steradian / self.radiated_power

    @cached_property
    def radiated_power(self) -> float:
        """The power in the far field, in watts."""
        return aperture.radiated_power(self._problem, self._terms)

    @property
    def _problem(self) -> Problem:
        return Problem(self.guide, self.frequency, self.outside.eps, self.outside.mu)

    def __repr__(self) -> str:
        def amplitudes(waves: Mapping[str, complex]) -> str:
            shown = [f"{mode} {rounded(a, self.error)}" for mode, a in waves.items() if a]
            return ", ".join(shown[:3]) + (f" and {len(shown) - 3} more" if shown[3:] else "")

        return summary(
            f"Solution for {self.guide} at {hertz(self.frequency)}",
            self.error,
            outside=self.outside,
            incident=", ".join(
                f"{mode} {a if a.imag else a.real:g}" for mode, a in self.incident.items()
            ),
            reflected=amplitudes(self.reflected),
        )


@dataclass(frozen=True, eq=False, repr=False)
class ScatteringMatrix(Result):
    """``s[out, in]`` between the propagating ``modes``, which go by cutoff, TE first.

    ``error`` estimates the largest absolute error of an element.
    """

    guide: Guide
    frequency: float
    outside: Medium
    modes: tuple[str, ...]
    s: Complexes
    error: float

    def __repr__(self) -> str:
        more = f" and {len(self.modes) - 8} more" if self.modes[8:] else ""
        return summary(
            f"Scattering matrix of {self.guide} at {hertz(self.frequency)}",
            self.error,
            outside=self.outside,
            modes=", ".join(self.modes[:8]) + more,
        )


def solve(
    guide: Guide,
    frequency: float,
    *,
    outside: Medium = AIR,
    incident: str | Mapping[str, complex] = "TE10",
    tol: float = 1e-6,
    scheme: str = "galerkin",
    order: int | None = None,
) -> Solution:
    """Solve a flanged guide at ``frequency`` (Hz), before a half-space of the medium ``outside``.

    ``incident`` is one mode, sent in at 1 W, or a mix such as ``{"TE10": 1, "TE01": 1j}``.
    ``tol``, from 1e-8 to 1e-2, is the absolute error allowed in the reflected amplitudes. Where
    it is out of reach there is an :class:`AccuracyWarning`.

    ``scheme="paper"`` solves equations (7) to (10) as they stand; the default converges much
    faster. ``order`` fixes the truncation, m, n, s, t = 0 … order − 1, in place of ``tol``.
    """
    problem = pose(guide, frequency, outside)
    sent = _incident_waves(problem, incident)
    tol = require_tolerance(tol)
    require_scheme(scheme, order)
    # Solving for at most 1 W keeps Γ within tol, however weak the excitation.
    strength = math.hypot(*map(abs, sent.values()))
    target = max(tol / max(strength, 1), 2 * ROUNDING)
    responses = [
        solve_class(
            problem,
            {
                mode: np.array([a / strength])
                for mode, a in sent.items()
                if mode.symmetry == symmetry
            },
            target,
            scheme,
            order,
        )
        for symmetry in sorted({mode.symmetry for mode in sent})
    ]
    error = strength * max(response.error for response in responses)
    if order is None:
        cause = (
            TOO_LARGE
            if error > target * strength
            else "tol is absolute, so scale the incident amplitudes down"
        )
        warn_if_missed(error, tol, cause)
    along_x, along_y = np.max([response.orders for response in responses], axis=0).tolist()
    terms = (
        aperture.aperture_terms(problem, r.space, strength * r.unknowns[:, 0]) for r in responses
    )
    waves = {
        mode: (sent.get(mode, 0j), strength * complex(back))
        for response in responses
        for mode, back in zip(response.ports, response.reflected[:, 0], strict=True)
    }
    unknowns = sum(response.space.size for response in responses)
    return Solution(
        guide,
        problem.frequency,
        outside,
        error,
        scheme,
        (along_x, along_y),
        unknowns,
        tuple(term for part in terms for term in part),
        waves,
    )


def scattering_matrix(
    guide: Guide,
    frequency: float,
    *,
    outside: Medium = AIR,
    tol: float = 1e-6,
    scheme: str = "galerkin",
    order: int | None = None,
) -> ScatteringMatrix:
    """Return the reflections between all modes that propagate; see :func:`solve`."""
    problem = pose(guide, frequency, outside)
    require_propagating(guide, lowest_mode(guide), problem.frequency)
    tol = require_tolerance(tol)
    require_scheme(scheme, order)
    modes = modes_below(guide, problem.frequency)
    s, error = np.zeros((len(modes), len(modes)), complex), 0.0
    with progress("scattering matrix", len(modes), "mode") as advance:
        for symmetry in {mode.symmetry for mode in modes}:
            own = [i for i, mode in enumerate(modes) if mode.symmetry == symmetry]
            waves = dict(zip((modes[i] for i in own), np.eye(len(own), dtype=complex), strict=True))
            response = solve_class(problem, waves, tol, scheme, order)
            s[np.ix_(own, own)] = response.reflected[[response.ports.index(m) for m in waves]]
            error = max(error, response.error)
            advance(len(own))
    if order is None:
        warn_if_missed(error, tol, TOO_LARGE)
    return ScatteringMatrix(guide, problem.frequency, outside, tuple(map(str, modes)), s, error)


def _incident_waves(problem: Problem, incident: str | Mapping[str, complex]) -> dict[Mode, complex]:
    if not isinstance(incident, str | Mapping):
        raise InputError(
            f"incident must be a mode such as 'TE10', or a mix such as {{'TE10': 1, 'TE01': 1j}}, "
            f"not {incident!r:.80}."
        )
    waves: dict[Mode, complex] = {}
    for name, amplitude in ({incident: 1} if isinstance(incident, str) else incident).items():
        mode = parse_mode(name)
        if mode in waves:
            raise InputError(f"incident names {mode} twice. Give it one amplitude.")
        waves[mode] = finite_number(f"The amplitude of {mode}", amplitude)
        require_propagating(problem.guide, mode, problem.frequency)
        if waves[mode] and not 1e-100 < abs(waves[mode]) < 1e100:
            raise InputError(
                f"The amplitude of {mode}, {amplitude}, is out of range. Amplitude 1 is 1 W."
            )
    if not any(waves.values()):
        raise InputError(
            f"incident = {incident} sends nothing in. Give a mode an amplitude other than 0."
        )
    return {mode: amplitude for mode, amplitude in waves.items() if amplitude}
