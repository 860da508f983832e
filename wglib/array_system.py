"""The matrix equation of an array, at one level of accuracy.

A guide in an array holds its own field and its responses to its neighbours, and little else.
A large array is therefore solved on the few real fields that span those (their singular
vectors). That is still Galerkin's method: S stays symmetric, and power stays balanced.
"""

import math
from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import linalg

from .basis import wedge_exponents
from .convergence import Orders
from .coupling import Aperture, couple, gaps
from .modes import TE10
from .problem import Problem, cutoff
from .schemes import admittance_matrix, galerkin_space, impedances, overlaps, ports
from .values import Complexes, Reals

# The most unknowns at each level. They differ, so that the error estimate sees what a cap costs.
_MOST = (8_500, 11_000, 13_000)  # the last matrix takes 2.7 GB
LEVELS = len(_MOST)
_SMALL = 1200  # so few unknowns are quicker solved than reduced


class Element(NamedTuple):
    """A kind of guide, with its modes matched and no neighbours."""

    aperture: Aperture
    blocks: list[Complexes]  # its admittance matrix, class by class
    outgoing: Complexes  # the power wave of each mode per unknown: TE10, then those that propagate

    def respond(self, drives: Complexes) -> Complexes:
        """Return the fields that the drives cause; both have the shape (cases, unknowns)."""
        classes = zip(self.blocks, self.aperture.classes, strict=True)
        return np.hstack([np.linalg.solve(block, drives[:, own].T).T for block, own in classes])


class Links(NamedTuple):
    """The pairs of guides of two kinds. Pairs with equal offsets share a block."""

    target: int
    source: int
    offsets: Reals  # the distinct ones
    pairs: np.ndarray  # rows of (target guide, source guide, index of the offset)


class Solved(NamedTuple):
    """An array's S-matrix, and the fields behind it."""

    s: Complexes
    lost: Complexes  # higher modes carry away the power wᴴ·lost·w, for weights w
    apertures: list[Aperture]
    bases: list[Reals]  # for each kind, (fields, unknowns)
    amplitudes: list[Complexes]  # for each kind, (its guides, fields, port fed)


def element(problem: Problem, orders: Orders) -> Element:
    """Assemble one guide's own matrix, with the single guide's engine."""
    wedge = wedge_exponents(*problem.media)
    spaces = tuple(galerkin_space(wedge, (u, v), orders) for u in (0, 1) for v in (0, 1))
    blocks, waves, modes = [], [], []
    for space in spaces:
        own = ports(problem, space.symmetry)
        z = impedances(problem, own)
        # At its cutoff a TM mode is a short circuit, and this is near enough to one.
        wave = overlaps(space, own, problem.p) / np.sqrt(np.where(np.abs(z) < 1e-8, 1e-8, z))
        blocks.append(admittance_matrix(problem, space, space, own) + wave @ wave.T)
        waves.append(wave.T)
        modes += own
    higher = [
        i for i, m in enumerate(modes) if m != TE10 and cutoff(problem.guide, m) < problem.frequency
    ]
    return Element(
        Aperture(problem, spaces), blocks, linalg.block_diag(*waves)[[modes.index(TE10), *higher]]
    )


def links(kinds: np.ndarray, centres: Reals) -> list[Links]:
    """Group all ordered pairs of guides. ``kinds`` holds the index of each one's kind."""
    groups = []
    members = [np.flatnonzero(kinds == kind) for kind in range(kinds.max() + 1)]
    for (target, seen), (source, radiating) in product(enumerate(members), repeat=2):
        i, j = np.repeat(seen, len(radiating)), np.tile(radiating, len(seen))
        i, j = i[i != j], j[i != j]
        if len(i):
            offsets = centres[i] - centres[j]
            _, first, which = np.unique(
                offsets.round(9) + 0, axis=0, return_index=True, return_inverse=True
            )
            groups.append(Links(target, source, offsets[first], np.column_stack([i, j, which])))
    return groups


def solve_level(
    elements: Sequence[Element],
    kinds: np.ndarray,
    groups: Sequence[Links],
    tol: float,
    level: int,
    advance: Callable[[int], object],
) -> Solved:
    """Solve the array. ``advance`` counts 1 for each offset and for each guide."""
    threshold, digits = 0.3 * math.sqrt(tol) / 3**level, level - math.log10(tol)
    most = _MOST[level]
    if sum(elements[kind].aperture.size for kind in kinds) <= _SMALL or not groups:
        bases = [np.eye(element.aperture.size) for element in elements]
    else:
        bases = _reduce(elements, groups, threshold, digits)
        bases = [basis[: most // len(kinds)] for basis in bases]
    ends = np.cumsum([len(bases[kind]) for kind in kinds])
    rows = [slice(end - len(bases[kind]), end) for kind, end in zip(kinds, ends, strict=True)]
    matrix = np.empty((ends[-1], ends[-1]), complex)
    drives = np.zeros((ends[-1], len(kinds)), complex)
    for kind, ((aperture, blocks, outgoing), basis) in enumerate(zip(elements, bases, strict=True)):
        own = sum(
            basis[:, at] @ block @ basis[:, at].T
            for block, at in zip(blocks, aperture.classes, strict=True)
        )
        for i in np.flatnonzero(kinds == kind).tolist():
            matrix[rows[i], rows[i]], drives[rows[i], i] = own, 2 * basis @ outgoing[0]
    for target, source, offsets, pairs in groups:
        # Reciprocity gives the blocks of the opposite offsets.
        x, y = offsets.round(9).T
        half = np.flatnonzero(
            (target < source) | ((target == source) & ((x > 0) | ((x == 0) & (y > 0))))
        )
        advance(len(offsets) - len(half))
        apertures = elements[target].aperture, elements[source].aperture
        for batch, tested in couple(*apertures, offsets[half], bases[source], digits):
            shared = dict(zip(half[batch], tested @ bases[target].T, strict=True))
            for i, j, which in pairs[np.isin(pairs[:, 2], half[batch])].tolist():
                matrix[rows[j], rows[i]], matrix[rows[i], rows[j]] = shared[which], shared[which].T
            advance(len(batch))
    factors = linalg.lu_factor(matrix.T, overwrite_a=True, check_finite=False)
    unknowns = linalg.lu_solve(factors, drives, check_finite=False)
    s, lost = -np.eye(len(kinds), dtype=complex), np.zeros((len(kinds), len(kinds)), complex)
    for i, kind in enumerate(kinds):
        waves = elements[kind].outgoing @ bases[kind].T @ unknowns[rows[i]]
        s[i] += waves[0]
        lost += waves[1:].conj().T @ waves[1:]
    advance(len(kinds))
    amplitudes = [
        np.array([unknowns[rows[i]] for i in np.flatnonzero(kinds == kind)])
        for kind in range(len(elements))
    ]
    return Solved(s, lost, [element.aperture for element in elements], bases, amplitudes)


def _reduce(
    elements: Sequence[Element], groups: Sequence[Links], threshold: float, digits: float
) -> list[Reals]:
    """Return orthonormal real fields for each kind, by falling weight, down to ``threshold``."""
    alone = [element.respond(element.outgoing[:1]) for element in elements]
    newest: list[np.ndarray] = [field / np.linalg.norm(field) for field in alone]
    found = [_span(100 * field, 0) for field in newest]
    # Waves that have crossed once from any guide, then again and again between near ones.
    for crossing in range(math.ceil(-1.2 * math.log10(threshold))):
        drives = [[np.zeros((1, element.aperture.size), complex)] for element in elements]
        for target, source, offsets, _ in groups:
            apertures = elements[target].aperture, elements[source].aperture
            sides = [aperture.half_sides for aperture in apertures]
            near = (crossing == 0) | (gaps(sides[0], sides[1], offsets) < 1.01 * np.max(sides))
            for _, tested in couple(*apertures, offsets[near], newest[source], digits):
                drives[target].append(tested.reshape(-1, apertures[0].size))
                if sum(map(len, drives[target])) > 3 * apertures[0].size:  # only their span counts
                    drives[target] = [linalg.qr(np.vstack(drives[target]), mode="economic")[1]]
        responses = (e.respond(np.vstack(d)) for e, d in zip(elements, drives, strict=True))
        newest = [_span(fields, threshold / 2) for fields in responses]
        found = [_span(np.vstack(both), threshold / 4) for both in zip(found, newest, strict=True)]
    kept = (_span(fields, threshold) for fields in found)
    return [fields / np.linalg.norm(fields, axis=1, keepdims=True) for fields in kept]


def _span(fields: np.ndarray, threshold: float) -> Reals:
    """The singular vectors of the real and imaginary parts, each times its singular value."""
    parts = np.vstack([fields.real, fields.imag]) if np.iscomplexobj(fields) else fields
    _, weights, directions = np.linalg.svd(parts, full_matrices=False)
    return np.asarray((weights[:, None] * directions)[: max(1, np.sum(weights > threshold))])
