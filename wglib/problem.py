"""The media, the guide, and the problem that they pose at one frequency."""

import cmath
import csv
import math
import re
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import constants

from .errors import InputError
from .modes import TE10, Mode, exists, parse_mode
from .support.resources import DATA
from .support.values import finite_number, hertz, positive_number

LIGHT_SPEED: float = constants.c
VACUUM_IMPEDANCE: float = constants.mu_0 * LIGHT_SPEED
MAX_WAVELENGTHS = 20
MAX_ASPECT = 100
_SLACK = 1 + 1e-9  # a size typed at a limit is inside it, however it rounds


@dataclass(frozen=True)
class Medium:
    """A homogeneous medium, by its relative permittivity ``eps`` and permeability ``mu``.

    Time goes as exp(+jωt), so loss is a negative imaginary part: ``Medium(eps=4 - 1j)``.
    """

    eps: complex = 1.0
    mu: complex = 1.0

    def __post_init__(self) -> None:
        for name in ("eps", "mu"):
            value = finite_number(name, getattr(self, name))
            if value.real <= 0:
                raise InputError(
                    f"{name} = {getattr(self, name)} needs a positive real part: the edge "
                    "condition holds for ordinary materials, not for plasmas or metamaterials."
                )
            if value.imag > 0:
                raise InputError(
                    f"{name} = {value:g} has a positive imaginary part, which is gain in the sign "
                    f"convention exp(+jωt). Loss is negative: write {value.conjugate():g}."
                )
            object.__setattr__(self, name, value if value.imag else value.real)

    def __str__(self) -> str:
        named = [f"{symbol} = {x:g}" for symbol, x in (("ε", self.eps), ("μ", self.mu)) if x != 1]
        return ", ".join(named) or "air"

    @property
    def lossless(self) -> bool:
        """Whether both constants are real."""
        return self.eps.imag == 0 and self.mu.imag == 0


AIR = Medium()


@dataclass(frozen=True)
class Guide:
    """A rectangular guide: inner ``width`` (2a, along x) and ``height`` (2b) in metres.

    The ``filling`` is lossless. A guide from :meth:`standard` also has a ``name`` and a
    ``band``, (low, high) in Hz; for any other they are ``None``.
    """

    width: float
    height: float
    filling: Medium = AIR
    name: str | None = field(default=None, init=False, compare=False)
    band: tuple[float, float] | None = field(default=None, init=False, compare=False)

    def __post_init__(self) -> None:
        for name in ("width", "height"):
            object.__setattr__(self, name, positive_number(name, getattr(self, name), "metres"))
        require_medium("filling", self.filling)
        if not self.filling.lossless:
            raise InputError(
                f"The filling, {self.filling}, is lossy, and a lossy guide has no power waves. "
                "Give the filling real constants; only the half-space outside may have loss."
            )

    def __str__(self) -> str:
        size = f"{self.width * 1e3:g} × {self.height * 1e3:g} mm"
        filled = "" if self.filling == AIR else f" filled with {self.filling}"
        return f"{self.name} ({size})" if self.name else size + filled

    @classmethod
    def standard(cls, name: str) -> "Guide":
        """Return an air-filled standard guide, WR-2300 to WR-1: "WR-90", "wr90" or "WR 90"."""
        sizes = standard_sizes()
        match = re.fullmatch(r"WR[-–_ ]*(\d+\.?\d*)", str(name).strip().upper())
        key = f"WR-{float(match[1]):g}" if match else str(name).upper()
        if key not in sizes:
            number = re.search(r"[1-9]\d*\.?\d*", key)
            wanted = float(number[0]) if number else 90
            near = sorted(sizes, key=lambda known: abs(math.log(float(known[3:]) / wanted)))[:3]
            raise InputError(
                f"There is no standard guide {name!r}: the names go from WR-1 to WR-2300. Did you "
                f"mean {', '.join(near)}? For another size use Guide(width, height), in metres."
            )
        row = sizes[key]
        guide = cls(float(row["width_mm"] + "e-3"), float(row["height_mm"] + "e-3"))
        band = float(row["low_ghz"] + "e9"), float(row["high_ghz"] + "e9")
        object.__setattr__(guide, "name", row["name"])
        object.__setattr__(guide, "band", band)
        return guide

    def cutoff(self, mode: str = "TE10") -> float:
        """Return the cutoff frequency of a mode, in Hz."""
        return cutoff(self, parse_mode(mode))

    def impedance(self, mode: str, frequency: ArrayLike) -> Any:
        """Return a mode's wave impedance in ohms, at a frequency in Hz or at a list of them.

        It is real above cutoff and imaginary below.
        """
        if np.ndim(frequency):
            return np.array([self.impedance(mode, each) for each in np.asarray(frequency)])
        frequency = positive_number("frequency", frequency, "Hz")
        if frequency == self.cutoff(mode):
            raise InputError(
                f"{mode} has no wave impedance at its cutoff, {hertz(frequency)}. "
                "Choose a frequency above or below it."
            )
        ohms = VACUUM_IMPEDANCE * wave_impedance(self, parse_mode(mode), frequency)
        return ohms if ohms.imag else ohms.real


@cache
def standard_sizes() -> dict[str, dict[str, str]]:
    """Return the rows of the table of standard guides, under their names and aliases."""
    with (DATA / "guide_sizes.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return {
        f"WR-{float(name[3:]):g}": row
        for row in rows
        for name in (row["name"], *row["aliases"].split())
    }


def _index(guide: Guide) -> float:
    return math.sqrt(guide.filling.eps.real * guide.filling.mu.real)


def cutoff(guide: Guide, mode: Mode) -> float:
    """Return the frequency in Hz at which h of (1c) vanishes."""
    return LIGHT_SPEED / 2 / _index(guide) * math.hypot(mode.m / guide.width, mode.n / guide.height)


def wave_impedance(guide: Guide, mode: Mode, frequency: float) -> complex:
    """Return the wave impedance of a mode, in units of that of free space."""
    at = cutoff(guide, mode)
    # The factored form keeps its digits a hair from cutoff; at cutoff, take the limit from below.
    cosine = -1j * cmath.sqrt((at - frequency) / frequency * (at + frequency) / frequency or 1e-60)
    if at < frequency:
        cosine = abs(cosine)
    intrinsic = guide.filling.mu.real / _index(guide)
    return intrinsic / cosine if mode.kind == "TE" else intrinsic * cosine


def lowest_mode(guide: Guide) -> Mode:
    """Return the mode with the lowest cutoff."""
    return TE10 if guide.width >= guide.height else Mode("TE", 0, 1)


def modes_below(guide: Guide, frequency: float) -> list[Mode]:
    """Return the modes that propagate at ``frequency``, by cutoff, TE first."""
    per_metre = 2 * frequency * _index(guide) / LIGHT_SPEED
    candidates = (
        Mode(kind, m, n)
        for m in range(int(per_metre * guide.width) + 2)
        for n in range(int(per_metre * guide.height) + 2)
        for kind in ("TE", "TM")
    )
    modes = [mode for mode in candidates if exists(mode) and cutoff(guide, mode) < frequency]
    # Rounding must not decide the order of degenerate modes.
    return sorted(modes, key=lambda m: (round(cutoff(guide, m) / frequency, 11), m.kind, m.n))


@dataclass(frozen=True)
class Problem:
    """A guide and a half-space at one frequency, in the paper's dimensionless symbols.

    :func:`pose` makes one and checks it. ``eps1`` and ``mu1`` are those of the half-space.
    """

    guide: Guide
    frequency: float
    eps1: complex
    mu1: complex

    @property
    def media(self) -> tuple[complex, complex, complex, complex]:
        """The relative ε₁, μ₁, ε₂ and μ₂."""
        return self.eps1, self.mu1, self.guide.filling.eps, self.guide.filling.mu

    @property
    def p(self) -> float:
        """a/b, of (1c)."""
        return self.guide.width / self.guide.height

    @property
    def kappa0(self) -> float:
        """The wavenumber of free space times a."""
        return float(math.pi * self.frequency * self.guide.width / LIGHT_SPEED)

    @property
    def kappa1(self) -> complex:
        """k₁a, of (4c)."""
        return self.kappa0 * cmath.sqrt(self.eps1) * cmath.sqrt(self.mu1)

    @property
    def kappa2(self) -> float:
        """k₂a, of (1c)."""
        return self.kappa0 * _index(self.guide)

    @property
    def wavelengths(self) -> float:
        """The longer side in wavelengths of the denser medium, as the size limit counts it."""
        kappa = max(self.kappa2, self.kappa1.real, abs(self.kappa1) / 1.5)
        return kappa / math.pi * max(1, 1 / self.p)


def require_medium(name: str, medium: object) -> None:
    """Refuse anything but a :class:`Medium`."""
    if not isinstance(medium, Medium):
        raise InputError(f"{name} must be a Medium, such as Medium(eps=2.25), not {medium!r:.80}.")


def require_guide(guide: object) -> None:
    """Refuse anything but a :class:`Guide`."""
    if not isinstance(guide, Guide):
        raise InputError(
            f"guide must be a Guide, such as Guide.standard('WR-90'), not {guide!r:.80}."
        )


def pose(guide: Guide, frequency: float, outside: Medium = AIR) -> Problem:
    """Check a guide, a frequency in Hz and a half-space against the solver's limits."""
    require_guide(guide)
    require_medium("outside", outside)
    if isinstance(frequency, list | tuple | np.ndarray) and np.size(frequency) > 1:
        raise InputError("frequency must be one number here. For a list of them, use sweep.")
    frequency = positive_number("frequency", frequency, "Hz")
    problem = Problem(guide, frequency, outside.eps, outside.mu)
    aspect = max(guide.width / guide.height, guide.height / guide.width)
    if aspect > MAX_ASPECT * _SLACK:
        raise InputError(
            f"The guide, {guide.width:g} m × {guide.height:g} m, has an aspect ratio of "
            f"{aspect:.4g}:1, past the limit of {MAX_ASPECT}:1. Are both sides in metres?"
        )
    if not problem.wavelengths <= MAX_WAVELENGTHS * _SLACK:
        raise InputError(
            f"The aperture, {guide.width:g} m × {guide.height:g} m, is {problem.wavelengths:.4g} "
            f"wavelengths across in the denser medium at {hertz(frequency)}, past the limit of "
            f"{MAX_WAVELENGTHS}. Sizes are in metres (22.86 mm is 22.86e-3); if they are right, "
            "lower the frequency or the permittivity."
        )
    return problem


def require_propagating(
    guide: Guide, mode: Mode, frequency: float, may_change_mode: bool = True
) -> None:
    """Refuse an incident mode that is at or below its cutoff."""
    at = cutoff(guide, mode)
    if frequency > at:
        return
    way_out = "Raise the frequency."
    if frequency < at / 500:
        way_out = "Frequencies are in Hz (10 GHz is 10e9) and sizes in metres."
    elif may_change_mode and (others := modes_below(guide, frequency)):
        way_out = f"Raise the frequency, or send in a mode that propagates, such as {others[0]}."
    raise InputError(
        f"{mode} does not propagate at {hertz(frequency)}: its cutoff in the guide {guide} is "
        f"{hertz(at)}. {way_out}"
    )
