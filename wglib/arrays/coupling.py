"""The mutual admittance of two apertures in one flange.

In real space, with G = exp(−jkR)/(2πR), it is (j/ωμ₁) ∬∬ [k² E·E′ − curl E curl E′] G. Apart
from each other the apertures see a smooth G, and a grid of point sources stands in for each.
Across a thin wall the grids would grow too fine, and Gaussians take the sharp part of G.

Lengths are in units of 1/k₀, and admittances in units of that of free space.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate, product

import numpy as np
from scipy import special

from ..engine.aperture import CURL, Component, components
from ..engine.basis import Functions, chebyshev_nodes
from ..engine.kernels import matmul, smooth_green
from ..engine.schemes import Space
from ..engine.smoothing import smoothed, widths
from ..problem import Problem
from ..support.values import Complexes, Reals

Grid = tuple[int, int]

_FINEST = 1500  # point sources on an aperture, beyond which the Gaussians are quicker
_BATCH = 1_000_000  # values of G at a time


@dataclass(frozen=True, eq=False)
class Aperture:
    """One kind of guide in the array, with the functions of all four classes."""

    problem: Problem
    spaces: tuple[Space, ...]

    @property
    def half_sides(self) -> Reals:
        return np.array([self.problem.kappa0, self.problem.kappa0 / self.problem.p])

    @cached_property
    def classes(self) -> list[slice]:
        """The unknowns of each space."""
        ends = list(accumulate(space.size for space in self.spaces))
        return [slice(end - space.size, end) for space, end in zip(self.spaces, ends, strict=True)]

    @property
    def size(self) -> int:
        return int(self.classes[-1].stop)

    @cached_property
    def components(self) -> list[Component]:
        """Those of all classes, scaled so that the admittance is Σ ± their products × G."""
        a, b = self.half_sides
        index = self.problem.kappa1 / self.problem.kappa0
        return [
            part._replace(
                rows=slice(own.start + part.rows.start, own.start + part.rows.stop),
                factor=part.factor
                * math.sqrt(a * b)
                * (1 / a if part.source == CURL else abs(index)),
            )
            for space, own in zip(self.spaces, self.classes, strict=True)
            for part in components(space, self.problem.p)
        ]


def gaps(first: Reals, second: Reals, offsets: Reals) -> Reals:
    """Return the distance between rectangles of the given half-sides, or 0 if they meet."""
    return np.asarray(np.linalg.norm(np.maximum(np.abs(offsets) - first - second, 0), axis=-1))


def couple(
    target: Aperture, source: Aperture, offsets: Reals, fields: np.ndarray, digits: float
) -> Iterator[tuple[np.ndarray, Complexes]]:
    """Yield the mutual admittance matrix times ``fields``, for a batch of ``offsets`` at a time.

    An offset is the target's centre less the source's, and ``fields`` has the shape (cases,
    source's unknowns). A batch is (indices of offsets, array [offset, case, target's unknown]).
    """
    k = source.problem.kappa1 / source.problem.kappa0
    weights = 1j / source.problem.mu1 * np.array([(k / abs(k)) ** 2] * 2 + [-1])
    sides = target.half_sides, source.half_sides
    counts = np.hstack([_counts(*pair, offsets, abs(k), digits) for pair in (sides, sides[::-1])])
    E = min(2 / abs(k), 0.3 * max(*sides[0], *sides[1]))
    coarse = [int(math.sqrt(2.3 * digits) * side / E) + 8 for side in (*sides[0], *sides[1])]
    work = counts.astype(float).prod(axis=1)
    thin = work > max(_FINEST**2, 2 * math.prod(coarse))
    plans = np.column_stack([thin, np.where(thin[:, None], coarse, counts)])
    for plan in np.unique(plans, axis=0):
        split, *grids = plan.tolist()
        seen, radiating = (
            _points(target, (grids[0], grids[1])),
            _points(source, (grids[2], grids[3])),
        )
        strengths = _strengths(source, (grids[2], grids[3]), fields).reshape(-1, len(radiating))
        members = np.flatnonzero((plans == plan).all(axis=1))
        size = max(1, _BATCH // (len(seen) * max(len(radiating), len(strengths))))
        for batch in np.array_split(members, math.ceil(len(members) / size)):
            at = (offsets[batch] @ [1, 1j])[:, None] + seen
            potentials = np.empty((len(strengths), at.size), complex)
            step = max(1, _BATCH // len(radiating))
            for i in range(0, at.size, step):
                r = np.abs(at.ravel()[i : i + step] - radiating[:, None])
                green = (
                    smooth_green(k, E, np.maximum(r, 1e-6 * E))[0]
                    if split
                    else np.exp(-1j * k * r) / (2 * np.pi * r)
                )
                potentials[:, i : i + step] = matmul(strengths, green)
            potentials = potentials.reshape(3, len(fields), len(batch), grids[0], grids[1])
            tested = _tested(target, potentials.swapaxes(1, 2), weights)
            if split:
                tested += [
                    _sharp_part(target, source, offset, fields, weights, E)
                    for offset in offsets[batch]
                ]
            yield batch, tested


def _counts(own: Reals, other: Reals, offsets: Reals, k: float, digits: float) -> np.ndarray:
    """How many Chebyshev nodes along x and y interpolate G over an aperture, shape (offsets, 2)."""
    clearance = np.maximum(np.abs(offsets) - other, 0)
    singularity = (clearance + 1j * np.maximum(clearance - own, 0)[:, ::-1]) / own
    rate = np.maximum(np.abs(np.arccosh(singularity).real), 1e-5)
    # In the H-plane the two terms cancel to 1/kR of their size, and must not lose their digits.
    wanted = digits + np.log10(1 + k * np.hypot(*offsets.T))[:, None] / 2
    waves = k * own + 1.5 * wanted ** (2 / 3) * (k * own) ** (1 / 3)
    needed = np.hypot(waves, 2.3 * digits / rate) + 1
    step = 2 ** np.maximum(1, np.floor(np.log2(needed)) - 2)  # so that few grids occur
    return np.asarray(np.ceil(needed / step) * step, int)


def _points(aperture: Aperture, grid: Grid) -> Complexes:
    """The nodes of a grid, as x + jy."""
    a, b = aperture.half_sides
    return np.ravel(a * chebyshev_nodes(grid[0])[:, None] + 1j * b * chebyshev_nodes(grid[1]))


def _strengths(aperture: Aperture, grid: Grid, fields: np.ndarray) -> np.ndarray:
    """The point sources of the fields, shape (3, cases, *grid)."""
    total = np.zeros((3, len(fields), *grid), fields.dtype)
    for kind, x, y, rows, factor in aperture.components:
        coefficients = np.pi**2 * factor * fields[:, rows].reshape(-1, len(x), len(y))
        total[kind] += x.sources(grid[0]) @ coefficients @ y.sources(grid[1]).T
    return total


def _tested(aperture: Aperture, potentials: Complexes, weights: Complexes) -> Complexes:
    """The transpose of :func:`_strengths`, with a weight on each of the three sources."""
    *cases, along_x, along_y = potentials.shape[1:]
    total = np.zeros((aperture.size, math.prod(cases)), complex)
    by_node = np.ascontiguousarray(
        potentials.reshape(3, -1, along_x, along_y).transpose(0, 2, 3, 1)
    )
    for kind, x, y, rows, factor in aperture.components:
        partial = matmul(x.sources(along_x).T, by_node[kind].reshape(along_x, -1))
        moments = matmul(y.sources(along_y).T, partial.reshape(len(x), along_y, -1))
        total[rows] += np.pi**2 * factor * weights[kind] * moments.reshape(len(x) * len(y), -1)
    return np.asarray(total.T.reshape(*cases, -1))


def _sharp_part(
    target: Aperture,
    source: Aperture,
    offset: Reals,
    fields: np.ndarray,
    weights: Complexes,
    E: float,
) -> Complexes:
    """What the Gaussians add for one offset, shape (cases, target's unknowns)."""
    k = source.problem.kappa1 / source.problem.kappa0
    # The rounding lets the offsets of a lattice share their tables.
    nearest = 2 ** math.floor(math.log2(gaps(target.half_sides, source.half_sides, offset)))
    t, strength = widths(E, nearest)
    strength = strength * np.exp(((k if k.imag else k.real) * t) ** 2)
    along_x, along_y = (
        _correlations(target, source, axis, round(offset[axis], 13), E, nearest) for axis in (0, 1)
    )
    total = np.zeros((len(fields), target.size), complex)
    for test, basis in product(target.components, source.components):
        if test.source == basis.source:
            x, y = along_x[test.x, basis.x], along_y[test.y, basis.y]
            partial = (
                fields[:, basis.rows].reshape(-1, len(basis.y)) @ y.reshape(-1, len(basis.y)).T
            )
            weighted = (strength[:, None, None] * x).transpose(1, 2, 0).reshape(len(test.x), -1)
            moments = weighted @ partial.reshape(len(fields), -1, len(test.y))
            total[:, test.rows] += (
                test.factor * basis.factor * weights[test.source] * moments.reshape(len(fields), -1)
            )
    return total


@lru_cache(maxsize=24)
def _correlations(
    target: Aperture, source: Aperture, axis: int, offset: float, E: float, nearest: float
) -> dict[tuple[Functions, Functions], Reals]:
    """∬ test(ξ) g(x − x′) basis(ξ′) dξ dξ′ for all functions of one axis, each [t, test, basis]."""
    tests, bases = (
        list(dict.fromkeys((part.x, part.y)[axis] for part in aperture.components))
        for aperture in (target, source)
    )
    own, other, t = target.half_sides[axis], source.half_sides[axis], widths(E, nearest)[0]
    # Tanh-sinh panels end at the rims of both apertures, where the integrand is singular.
    rims = (np.array([-other, other]) - offset) / own
    edges = np.array([-1, *rims[np.abs(rims) < 1 - 1e-12], 1])
    degree = max(*tests[0].degrees, *bases[0].degrees)
    step = min(0.1, 0.7 / (degree + 2))
    u = step * np.arange(-int(3 / step), int(3 / step) + 1)
    gone, left = special.expit(np.pi * np.sinh(u)), special.expit(-np.pi * np.sinh(u))
    start, end, length = edges[:-1, None], edges[1:, None], np.diff(edges)[:, None]
    xi = (start + length * gone).ravel()
    gap = ((1 + start + length * gone) * (1 - end + length * left)).ravel()
    share = (length * step * np.pi * np.cosh(u) * gone * left).reshape(-1, 1) / other
    blurred = smoothed([(basis, 0) for basis in bases], (offset + own * xi) / other, t / other)
    weighted = {test: (share * test.values(xi, gap)).T for test in tests}
    return {
        (test, basis): weighted[test] @ values.swapaxes(0, 1)
        for test in tests
        for basis, (values, _) in zip(bases, blurred, strict=True)
    }
