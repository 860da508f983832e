"""Derivatives and integrals by brute force, for functions of (x, y, z) that accept arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Field = Callable[..., Array]


def derivative(f: Field, axis: int, step: float) -> Field:
    """Return ∂f/∂x, ∂f/∂y or ∂f/∂z (``axis`` 0, 1 or 2), with an error of order ``step``⁴."""

    def slope(*point: Array) -> Array:
        def at(steps: int) -> Array:
            return f(*(c + steps * step * (i == axis) for i, c in enumerate(point)))

        return np.asarray((8 * (at(1) - at(-1)) - (at(2) - at(-2))) / (12 * step))

    return slope


def curl(f: Field, step: float) -> Field:
    """Return ∇ × f, for a field with its three components on the first axis."""

    def rotation(*point: Array) -> Array:
        dx, dy, dz = (derivative(f, axis, step)(*point) for axis in range(3))
        return np.array([dy[2] - dz[1], dz[0] - dx[2], dx[1] - dy[0]])

    return rotation


def rim_rule(count: int) -> tuple[Array, Array]:
    """Return tanh-sinh nodes and weights on (−1, 1), which crowd towards singular ends.

    The nodes stop 1e-15 from the ends, so (1 − x²)^(ν − 1) is integrated to about 10^(−15ν).
    """
    s, spacing = np.linspace(-3.1, 3.1, count, retstep=True)
    angle = np.pi / 2 * np.sinh(s)
    return np.tanh(angle), spacing * np.pi / 2 * np.cosh(s) / np.cosh(angle) ** 2
