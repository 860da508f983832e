"""The matrix equation of an array, at one level of accuracy."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import linalg

from .array_basis import reduced_bases
from .array_parts import Element, Links
from .coupling import Aperture, couple
from .values import Complexes, Reals

# The most unknowns at each level. They differ, so that the error estimate sees what a cap costs.
_MOST = (8_000, 10_000, 11_500, 13_000)  # the last matrix takes 2.7 GB
LEVELS = len(_MOST)
_SMALL = 1200  # so few unknowns are quicker solved than reduced


class Solved(NamedTuple):
    """An array's S-matrix, and the fields behind it."""

    s: Complexes
    neglected: float  # what a reduced basis may cost S, even if the next level has the same
    lost: Complexes  # higher modes carry away the power wᴴ·lost·w, for weights w
    apertures: list[Aperture]
    bases: list[Reals]  # for each kind, (fields, unknowns)
    amplitudes: list[Complexes]  # for each kind, (its guides, fields, port fed)


def solve_level(
    elements: Sequence[Element],
    kinds: np.ndarray,
    groups: Sequence[Links],
    tol: float,
    level: int,
    advance: Callable[[int], object],
) -> Solved:
    """Solve the array. ``advance`` counts 1 for each offset and for each guide."""
    threshold, digits = 0.4 * math.sqrt(tol) / 3**level, level + max(3, -math.log10(tol))
    if sum(elements[kind].aperture.size for kind in kinds) <= _SMALL or not groups:
        bases, neglected = [np.eye(element.aperture.size) for element in elements], 0.0
    else:
        bases = reduced_bases(elements, groups, threshold, _MOST[level] // len(kinds))
        neglected = 4 * threshold**2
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
    return Solved(s, neglected, lost, [element.aperture for element in elements], bases, amplitudes)
