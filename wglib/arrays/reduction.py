"""The few fields on which a large array is solved.

A guide in an array holds its own field and its responses to its neighbours, and little else.
The singular vectors of those make a small real basis. Testing with it is still Galerkin's
method, so S stays symmetric and the power stays balanced.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import linalg

from ..support.values import Complexes, Reals
from .coupling import couple, gaps
from .parts import Element, Links


class Frame(NamedTuple):
    """Coordinates for the fields of one kind of guide, in which length measures energy."""

    axes: list[Reals]  # for each class, (coordinates, unknowns)
    response: list[Complexes]  # for each class, the coordinates that a drive causes
    signs: Reals  # +1 where a coordinate is capacitive, −1 where it is inductive

    def unknowns(self, fields: np.ndarray) -> np.ndarray:
        return _by_class(fields, self.axes)

    def respond(self, drives: np.ndarray) -> Complexes:
        return _by_class(drives, self.response)


def reduced_bases(
    elements: Sequence[Element],
    groups: Sequence[Links],
    threshold: float,
    most: int,
    advance: Callable[[int], object],
) -> list[Reals]:
    """Return at most ``most`` fields for each kind of guide, shape (fields, unknowns).

    Fields weaker than ``threshold`` are left out, which costs S at most about its square.
    ``advance`` counts 1 for each offset.
    """
    digits = -math.log10(threshold)
    frames = [_frame(element) for element in elements]
    alone = [f.respond(e.outgoing[:1]) for f, e in zip(frames, elements, strict=True)]
    newest: list[np.ndarray] = [field / np.linalg.norm(field) for field in alone]
    found = [_span(100 * field, 0) for field in newest]
    # Waves that have crossed once from any guide, then again and again between near ones.
    for crossing in range(math.ceil(0.3 + 1.2 * digits)):
        sent = [frame.unknowns(fields) for frame, fields in zip(frames, newest, strict=True)]
        newest = [np.zeros((1, element.aperture.size)) for element in elements]
        for target, source, offsets, _ in groups:
            apertures = elements[target].aperture, elements[source].aperture
            own, other = (aperture.half_sides for aperture in apertures)
            gap = gaps(own, other, offsets)
            heard = gap < (1.01 * max(*own, *other) if crossing else np.inf)
            advance(0 if crossing else len(offsets))
            if not heard.any():
                continue
            probes = _thinned(offsets[heard], gap[heard], threshold)
            for _, tested in couple(*apertures, probes, sent[source], digits):
                advance(0)
                caused = frames[target].respond(tested.reshape(-1, apertures[0].size))
                newest[target] = np.vstack([newest[target], caused.real, caused.imag])
                if len(newest[target]) > 600:
                    newest[target] = _span(newest[target], threshold / 100)
        newest = [_span(fields, threshold / 2) for fields in newest]
        found = [_span(np.vstack(both), threshold / 4) for both in zip(found, newest, strict=True)]
    return [
        frame.unknowns(_stable(_span(fields, threshold)[: 3 * most // 4], frame.signs)[:most])
        for frame, fields in zip(frames, found, strict=True)
    ]


def _thinned(offsets: Reals, gap: Reals, threshold: float) -> Reals:
    """Keep one of any offsets that are too alike to cause different fields."""
    cell = 2 ** np.floor(np.log2(3 * threshold * gap * np.maximum(gap, 1)))[:, None]
    keys = np.hstack([np.round(offsets / cell) + 0, cell])
    return offsets[np.unique(keys, axis=0, return_index=True)[1]]


def _frame(element: Element) -> Frame:
    axes, response, signs = [], [], []
    for block in element.blocks:
        susceptance, vectors = np.linalg.eigh(block.imag)
        energy = np.abs(susceptance) + np.abs(np.sum(vectors * (block.real @ vectors), axis=0))
        axes.append((vectors / np.sqrt(energy + 1e-9)).T)
        response.append(linalg.lu_solve(linalg.lu_factor(block), vectors * np.sqrt(energy + 1e-9)))
        signs.append(np.where(susceptance < 0, -1.0, 1.0))
    return Frame(axes, response, np.concatenate(signs))


def _by_class(rows: np.ndarray, blocks: Sequence[np.ndarray]) -> np.ndarray:
    """Multiply by a block-diagonal matrix."""
    parts = np.split(rows, np.cumsum([len(block) for block in blocks])[:-1], axis=1)
    return np.hstack([part @ block for part, block in zip(parts, blocks, strict=True)])


def _span(fields: np.ndarray, threshold: float) -> Reals:
    """The singular vectors of the real and imaginary parts, each times its singular value."""
    parts = np.vstack([fields.real, fields.imag]) if np.iscomplexobj(fields) else fields
    _, weights, directions = np.linalg.svd(parts, full_matrices=False)
    return np.asarray((weights[:, None] * directions)[: max(1, np.sum(weights > threshold))])


def _stable(fields: Reals, signs: Reals) -> Reals:
    """Normalise orthogonal fields, and keep them from making a resonance of their own.

    One whose electric and magnetic energies cancel would resonate, so it gets a partner with the
    magnetic part reversed. The two parts can then move separately, as in the full basis.
    """
    fields = fields / np.linalg.norm(fields, axis=1, keepdims=True)
    balance, mixes = np.linalg.eigh(fields * signs @ fields.T)
    order = np.argsort(np.abs(balance))
    return np.vstack([fields, mixes.T[order[np.abs(balance[order]) < 0.4]] @ fields * signs])
