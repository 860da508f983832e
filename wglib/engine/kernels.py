"""The double integrals (9) and double series (10), for any basis and test functions.

Every kernel is (two functions of α) × (two functions of β)/ζ, once the powers of α and β
have gone into the functions. Ewald's split at a length E,

    1/ζ = erfc(Eζ)/ζ + (2/√π) ∫₀^E exp(t²κ²) exp(−t²α²) exp(−t²p²β²) dt,

leaves a second term that separates into one-dimensional integrals or sums. The first term is
a short sum in the guide. In the half-space it is the transform of an entire function of
distance, which a Chebyshev series holds for any complex κ. Lengths are in units of a.
"""

import math
from collections.abc import Callable, Collection, Hashable
from functools import cache, lru_cache
from typing import NamedTuple, TypeVar

import numpy as np
from scipy import fft, special

from ..support.values import Complexes, Reals
from .basis import Functions, chebyshev_nodes
from .quadrature import lattice, rule, samples, top_degree

Pair = tuple[Functions, Functions]  # test functions, basis functions
T = TypeVar("T")

_REACH = 6.5  # erfc(Eζ) is below rounding error beyond α = _REACH/E
_TIMES = 96


class Axis(NamedTuple):
    """E in units of this axis's half-side, and its lattice's parity (None: an integral)."""

    split: float
    parity: int | None

    @property
    def terms(self) -> int:
        """How many Chebyshev terms or lattice points the first term of the split needs."""
        reach = _REACH / self.split
        return 4 * int(reach / 4) + 14 if self.parity is None else 2 * int(reach / 2 / np.pi) + 3


class Region(NamedTuple):
    """1/ζ of one region: weights of the Gaussians in t, and the first term as a matrix."""

    x: Axis
    y: Axis
    gaussian: Complexes
    near: Complexes


def half_space(kappa: complex, p: float) -> Region:
    """Return the region whose :func:`kernel` is ∫₀^∞ ∫₀^∞ … /ζ dα dβ, as in (9)."""
    E = ewald_length(kappa, p)
    x, y = Axis(E, None), Axis(E * p, None)
    along_x, along_y = (2 * chebyshev_nodes(2 * axis.terms)[: axis.terms] for axis in (x, y))
    r = np.hypot(along_x[:, None], along_y / p)
    series = fft.dctn(smooth_green(kappa, E, r)[0]) / r.size
    series[0] /= 2
    series[:, 0] /= 2
    return Region(x, y, _gaussian_weights(kappa, E), np.pi**2 / p * series)


def smooth_green(kappa: complex, E: float, r: Reals) -> tuple[Complexes, Complexes]:
    """Return exp(−jκr)/(2πr) less the part that the Gaussians carry, and its slope over r."""
    u, v = r / (2 * E), 1j * kappa * E
    bell, wave = np.exp(-(u**2)) * np.exp(-(v**2)), np.exp(-1j * kappa * r)
    plus = special.erfcx(u + v)
    minus = special.erfcx(u - v) if kappa.imag else plus.conj()
    green = (wave - bell * (plus + minus) / 2) / (2 * np.pi * r)
    rate = bell / (np.sqrt(np.pi) * E) - 1j * kappa * (wave + bell * (plus - minus) / 2)
    return green, (rate / (2 * np.pi) - green) / r**2


def waveguide(
    kappa: float, p: float, parities: tuple[int, int], without: Collection[tuple[int, int]] = ()
) -> Region:
    """Return the region whose :func:`kernel` is π² ΣΣ …/γ, as in (10).

    The sums run over α = mπ/2 and β = nπ/2 with m and n of the given ``parities``, with half
    weight at 0. The terms (m, n) in ``without`` are left out.
    """
    E = ewald_length(kappa, p)
    x, y = Axis(E, parities[0]), Axis(E * p, parities[1])
    alpha, beta = lattice(parities[0], x.terms)[:, None], lattice(parities[1], y.terms)
    gamma = np.sqrt(alpha**2 + (p * beta) ** 2 - kappa**2 + 0j)
    gamma[gamma == 0] = 1e-30
    share = special.erfc(E * gamma)
    for m, n in without:
        share[m // 2, n // 2] = -special.erf(E * gamma[m // 2, n // 2])
    weights = np.pi**2 * np.where(alpha == 0, 0.5, 1) * np.where(beta == 0, 0.5, 1)
    return Region(x, y, _gaussian_weights(kappa, E), weights * share / gamma)


def kernel(region: Region, x: Pair, y: Pair) -> Complexes:
    """Return a region's integral or series, indexed [s, t, m, n] like (9) and (10).

    s and m count the test and basis functions of ``x``; t and n count those of ``y``.
    """
    along_x, along_y = _table(*x, region.x), _table(*y, region.y)
    weighted = np.concatenate(
        [region.gaussian[:, None] * along_y[:_TIMES], region.near @ along_y[_TIMES:]]
    )
    total = matmul(along_x.T, weighted)
    return total.reshape(*map(len, x), *map(len, y)).transpose(0, 2, 1, 3)


def matmul(left: np.ndarray, right: np.ndarray) -> Complexes:
    """Multiply by a complex matrix, with half the work where ``left`` is real."""
    if np.iscomplexobj(left):
        return np.asarray(left @ right)
    return np.asarray((left @ right.view(float)).view(complex))


def ewald_length(kappa: complex, p: float) -> float:
    """Choose E ≤ 2/|κ| among a few values, so that one table serves many frequencies."""
    longest = 0.6 * max(1, 1 / p)
    return float(longest / 2 ** (max(0, math.ceil(2 * math.log2(longest * abs(kappa) / 2))) / 2))


@cache
def _times() -> tuple[Reals, Reals]:
    """Gauss nodes and weights for t/E, crowded towards the logarithmic singularity at 0."""
    nodes, weights = special.roots_legendre(_TIMES)
    s = (nodes + 1) / 2
    return s**7, 3.5 * s**6 * weights


def _gaussian_weights(kappa: complex, E: float) -> Complexes:
    t, weights = _times()
    return np.asarray(2 / np.sqrt(np.pi) * E * weights * np.exp((E * kappa * t) ** 2), complex)


def _remembered(function: Callable[..., T]) -> Callable[..., T]:
    """Cache a function of (test, basis, …) for small sets only, so that it stays under 120 MB."""
    cached = lru_cache(maxsize=128)(function)

    def either(test: Functions, basis: Functions, *rest: Hashable) -> T:
        return (cached if len(test) * len(basis) <= 256 else function)(test, basis, *rest)

    return either


@_remembered
def _table(test: Functions, basis: Functions, axis: Axis) -> Reals:
    """Return all that a kernel needs of one axis, shape (times + terms, test × basis)."""
    products, near = _samples(test, basis, axis.parity, axis.terms)
    return np.concatenate([_gaussians(axis, top_degree(test, basis)) @ products, near])


@_remembered
def _samples(
    test: Functions, basis: Functions, parity: int | None, terms: int
) -> tuple[Reals, Reals]:
    """Return the products for the two terms of the split, which serve any size and frequency."""
    top = top_degree(test, basis)
    products = _products(samples(test, top, parity), samples(basis, top, parity))
    if parity is None:
        return products, _chebyshev_moments(test, basis, terms)
    return products, _products(*(f.spectrum(lattice(parity, terms)) for f in (test, basis)))


@lru_cache(maxsize=16)
def _gaussians(axis: Axis, top: int) -> Reals:
    """Return exp(−t²α²) times the weights of the rule, shape (times, nodes)."""
    alpha, weights = rule(top, axis.parity)
    exponent = np.outer((axis.split * _times()[0]) ** 2, -(alpha**2))
    return np.asarray(np.exp(np.maximum(exponent, -100, out=exponent), out=exponent) * weights)


def _products(test: np.ndarray, basis: np.ndarray) -> Reals:
    """Return Re(test × conjugate of basis) at each node, for every pair of functions."""
    if np.iscomplexobj(test):
        left, right = (np.stack([f.real, f.imag], axis=1) for f in (test, basis))
        return np.asarray(left.swapaxes(1, 2) @ right).reshape(len(test), -1)
    return np.asarray(test[:, :, None] * basis[:, None, :]).reshape(len(test), -1)


def _chebyshev_moments(test: Functions, basis: Functions, terms: int) -> Reals:
    """Return ∬ test(ξ) T_2k((ξ − ξ′)/2) basis(ξ′)/π² for k below ``terms``."""
    half = terms // 2 + 4
    nodes = chebyshev_nodes(2 * half)
    left, right = 2 * test.sources(2 * half)[:half].T, basis.sources(2 * half)
    T2 = (nodes[:half, None] - nodes) ** 2 / 2 - 1
    previous, current, moments = T2, np.ones_like(T2), []
    for _ in range(terms):
        moments.append((left @ current @ right).ravel())
        previous, current = current, 2 * T2 * current - previous
    return np.array(moments)
