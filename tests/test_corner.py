"""The corner's exponent, on shapes for which it is known."""

import pytest

from wglib.checks.corner import APERTURE, HALF_SPACE, corner_exponent


@pytest.mark.parametrize(
    ("octants", "expected"),
    [
        pytest.param([(1, 1, 1)], 2, id="inside a box"),
        pytest.param(HALF_SPACE, 1, id="plane"),
        pytest.param([*APERTURE, (1, -1, -1)], 2 / 3, id="right-angled wedge"),
    ],
)
def test_known_exponents(octants, expected):
    assert corner_exponent(octants) == pytest.approx(expected, abs=1e-3)
