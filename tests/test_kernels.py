"""The fast kernels against the slow ones, above all at the corners of the limits."""

import mpmath
import numpy as np
import pytest
from cases import WAVELENGTH

import wglib as wg
from wglib import paper
from wglib.checks.slow_kernels import NAMES, slow_kernel

CORNERS = {  # width and height in wavelengths of free space, the filling, the half-space
    "ordinary": (0.76, 0.34, wg.Medium(1.5, 1.2), wg.Medium(4 - 1j, 2)),
    "slot": (0.6, 0.006, wg.Medium(), wg.Medium()),
    "tall slot on water": (0.006, 0.6, wg.Medium(), wg.Medium(62 - 32j)),
    "long slot": (19.9, 0.2, wg.Medium(), wg.Medium()),
    "large": (19.9, 19.9, wg.Medium(), wg.Medium()),
    "conductor": (0.6, 0.3, wg.Medium(), wg.Medium(1 - 2200j)),
    "dense filling": (0.007, 0.003, wg.Medium(1e4), wg.Medium()),
    "magnetic": (0.6, 0.3, wg.Medium(), wg.Medium(0.01, 100 - 50j)),
}


@pytest.mark.parametrize("corner", CORNERS)
def test_all_eight_kernels(corner):
    width, height, filling, outside = CORNERS[corner]
    problem = paper.pose(wg.Guide(width * WAVELENGTH, height * WAVELENGTH, filling), 10e9, outside)
    for index, name in enumerate(NAMES):
        u, v = divmod((index + len(corner)) % 4, 2)
        kappa = problem.kappa1 if name[0] in "KG" else problem.kappa2
        slow = slow_kernel(
            name, u, v, 2, kappa=kappa, p=problem.p, exponents=paper.exponents(problem)
        )
        fast = getattr(paper, name[0])(problem, name[2], u, v, 2)
        assert fast == pytest.approx(slow, abs=1e-9 * np.abs(slow).max()), name


@pytest.mark.parametrize("exponent", [-1 / 6, 0, 1 / 6, 7 / 6])
@pytest.mark.parametrize("degree", [0, 1, 6])
def test_lambda_has_its_parity_and_its_limit_at_zero(degree, exponent):
    for x in (1e-12, 0.3, 40.0):
        exact = float(mpmath.besselj(degree + exponent, x) / mpmath.mpf(x) ** exponent)
        both = paper.Lambda(degree, exponent, [x, -x])
        assert both == pytest.approx([exact, (-1) ** degree * exact], rel=1e-12, abs=0)
