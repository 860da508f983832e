"""The brute-force derivatives and integrals, against closed forms."""

import numpy as np
import pytest
from scipy.special import beta

from wglib.checks.calculus import curl, derivative, rim_rule

POINTS = np.random.default_rng(0).uniform(-1, 1, (3, 5))


@pytest.mark.parametrize("axis", range(3))
def test_derivative_of_a_plane_wave(axis):
    k = np.array([1.0, -2.0, 3.0])

    def wave(*point):
        return np.exp(1j * k @ point)

    slope = derivative(wave, axis, 1e-3)(*POINTS)
    np.testing.assert_allclose(slope, 1j * k[axis] * wave(*POINTS), rtol=1e-10)


def test_curl_of_a_polynomial_field():
    x, y, z = POINTS
    rotation = curl(lambda x, y, z: np.array([y**2 * z, z**2 * x, x**2 * y]), 0.1)(x, y, z)
    expected = [x**2 - 2 * z * x, y**2 - 2 * x * y, z**2 - 2 * y * z]
    np.testing.assert_allclose(rotation, expected, atol=1e-13)


@pytest.mark.parametrize("nu", [0.5, 2 / 3, 0.9])
def test_rim_rule_integrates_an_edge_singularity(nu):
    x, weights = rim_rule(60)
    assert weights @ (1 - x**2) ** (nu - 1) == pytest.approx(beta(0.5, nu), abs=10 ** (1 - 15 * nu))
