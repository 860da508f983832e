"""The singularity of H where metal edges meet, which limits how fast any scheme converges.

Close to a corner H is the gradient of r^ν Y(direction), with no flux into the metal. So ν(ν + 1)
is an eigenvalue of the Laplacian on the open part of the unit sphere: here, by finite elements.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import eigsh

Octant = tuple[int, int, int]  # the signs of x, y and z

HALF_SPACE: tuple[Octant, ...] = ((1, 1, 1), (1, -1, 1), (-1, 1, 1), (-1, -1, 1))
APERTURE: tuple[Octant, ...] = (*HALF_SPACE, (1, 1, -1))
_DIVISIONS = 48  # of each octant's side


def corner_exponent(octants: Sequence[Octant] = APERTURE) -> float:
    """Return the lowest ν above 0, to about 1e-3, where one medium fills the joined ``octants``."""
    n = _DIVISIONS
    up = [[(i, j), (i + 1, j), (i, j + 1)] for i in range(n) for j in range(n - i)]
    down = [[(i + 1, j), (i + 1, j + 1), (i, j + 1)] for i in range(n) for j in range(n - i - 1)]
    face = np.array([[(i, j, n - i - j) for i, j in triangle] for triangle in up + down])
    corners = np.concatenate([face * octant for octant in octants]).reshape(-1, 3)
    points, index = np.unique(corners, axis=0, return_inverse=True)
    triangles = index.reshape(-1, 3)
    vertices = (points / np.linalg.norm(points, axis=1, keepdims=True))[triangles]
    sides = np.roll(vertices, 1, axis=1) - np.roll(vertices, -1, axis=1)
    area = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1)[:, None, None] / 2
    where = np.repeat(triangles, 3, axis=1).ravel(), np.tile(triangles, 3).ravel()
    stiffness, mass = (
        sparse.csc_array((local.ravel(), where))
        for local in (sides @ sides.transpose(0, 2, 1) / (4 * area), area * (1 + np.eye(3)) / 12)
    )
    lowest_two = eigsh(stiffness, 2, mass, sigma=-0.1, return_eigenvectors=False)
    return float(np.sqrt(lowest_two.max() + 0.25) - 0.5)
