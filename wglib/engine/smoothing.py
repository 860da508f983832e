"""The singular part of the Green function in real space, as a sum of Gaussians.

By Ewald's split at E, that part of exp(−jκr)/(2πr) is

    (2/√π) ∫₀^E exp(κ²t²) exp(−d²/4t²) g(x) g(y) dt,    g(x) = exp(−x²/4t²)/(2√π t),

and each g acts on the aperture functions of one axis alone.
"""

import math

import numpy as np
from scipy import special

from ..support.values import Reals
from .basis import Functions

REACH = 11.0  # exp(−d²/4t²) is negligible beyond d = REACH × t


def widths(E: float, nearest: float) -> tuple[Reals, Reals]:
    """Return nodes t and weights for (2/√π) ∫₀^E … dt, at distances from ``nearest`` up."""
    span = max(math.log(E * REACH / nearest), 1)
    nodes, weights = special.roots_legendre(int(7 * span) + 12)
    t = E * np.exp(span * (nodes - 1) / 2)
    return t, span / np.sqrt(np.pi) * weights * t


def gaussians(E: float, d: Reals) -> tuple[Reals, Reals]:
    """Return widths t, and weights that hold exp(−d²/4t²) or its slope, shape (2, points, t)."""
    t, weights = widths(E, d.min())
    profile = weights * np.exp(-((d[:, None] / (2 * t)) ** 2))
    return t, np.array([profile, -profile * d[:, None] / (2 * t**2)])


def smoothed(sets: list[tuple[Functions, int]], points: Reals, t: Reals) -> list[Reals]:
    """Convolve functions, and their images of the given sign, with Gaussians of width t.

    Returns the values and slopes for each set, shape (2, points, t, functions).
    """
    # On each side of the point, nodes are even in the logarithm of the distance to either end.
    step = min(0.22, 3 / max(max(functions.degrees) for functions, _ in sets))
    depth = max(-math.log(t.min()), 0) + 1
    u = np.arange(-depth - 4.2, 8.2, step)
    outer, inner = np.exp(u - 4), np.exp(-u - depth)
    gone, left = special.expit(u + outer - inner), special.expit(inner - outer - u)
    share = step * (1 + outer + inner) * gone * left
    side, width = np.array([[1], [-1]]), 2 * t[:, None]
    results = [np.empty((2, len(points), len(t), len(functions))) for functions, _ in sets]

    def gaussian(offset: Reals) -> Reals:
        scaled = np.clip(offset.ravel() / width, -9, 9)
        bell = np.exp(-(scaled**2)) * (np.abs(scaled) < 9) / (np.sqrt(np.pi) * width)
        return np.array([bell, -2 * scaled / width * bell])

    for i, point in enumerate(points):
        centre = min(max(point, -1), 1)
        length = 1 - side * centre
        moved = side * length * gone
        gap = (length * left * (1 + side * centre + length * gone)).ravel()
        kernels = {0: gaussian(point - centre - moved)}
        if any(sign for _, sign in sets):
            images = sum(gaussian(point + centre - wall + moved) for wall in (2, -2))
            kernels |= {sign: kernels[0] + sign * images for sign in (1, -1)}
        for result, (functions, sign) in zip(results, sets, strict=True):
            samples = functions.values((centre + moved).ravel(), gap) * (length * share).reshape(
                -1, 1
            )
            result[:, i] = kernels[sign] @ samples
    return results
