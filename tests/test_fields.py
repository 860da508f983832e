"""The aperture field, E and H in both regions, and the far field."""

import numpy as np
import pytest
from cases import WR90, posed, power, rows, value
from scipy import constants, special

import wglib as wg

GUIDE = wg.Guide(WR90.width, WR90.height, wg.Medium(1.3, 1.1))
MIX = {"TE10": 1, "TE01": 1j, "TM11": 0.5, "TE20": -0.3, "TE21": 0.2j}
A, B, OMEGA = GUIDE.width / 2, GUIDE.height / 2, 2 * np.pi * 18e9
X, Y = np.array([0.3, -0.8, 0.9]) * A, np.array([0.2, 0.7, -0.9]) * B


@pytest.fixture(scope="module", params=[wg.Medium(2, 1.2), wg.Medium(4 - 2j, 1 - 0.3j)], ids=str)
def mixed(request):
    return wg.solve(GUIDE, 18e9, outside=request.param, incident=MIX, tol=1e-8)


@pytest.mark.parametrize("row", rows("far_field"))
def test_reference_far_field(row):
    guide, frequency, outside = posed(row)
    s = wg.solve(guide, frequency, outside=outside)
    angles = np.radians([float(row["theta_deg"]), float(row["phi_deg"])])
    expected = value(row, "e_theta"), value(row, "e_phi")
    assert s.far_field(*angles) == pytest.approx(expected, abs=1e-5)
    decibels = 10 * np.log10(s.directivity(*angles))
    assert decibels == pytest.approx(float(row["directivity_dbi"]), abs=1e-5)


@pytest.mark.parametrize("z", [5e-3, 1e-5, -1e-5, -5e-3, -0.2])
def test_maxwells_equations(mixed, z):
    medium, step = mixed.outside if z > 0 else GUIDE.filling, 1e-7
    points = np.array([0.9 * A, 0.6 * B, z]) + step * np.vstack([np.eye(3), -np.eye(3), [0, 0, 0]])
    fields = mixed.field(*points.T)
    slopes = (fields[..., :3] - fields[..., 3:6]) / (2 * step)
    curl_E, curl_H = slopes[:, [2, 0, 1], [1, 2, 0]] - slopes[:, [1, 2, 0], [2, 0, 1]]
    E, H = fields[..., 6]
    assert curl_E == pytest.approx(-1j * OMEGA * constants.mu_0 * medium.mu * H, rel=1e-6)
    assert curl_H == pytest.approx(1j * OMEGA * constants.epsilon_0 * medium.eps * E, rel=1e-6)


def test_the_two_regions_meet_in_the_aperture(mixed):
    (E1, H1), (E2, H2) = mixed.field(X, Y, 0), mixed.field(X, Y, -1e-15)
    assert E1[:2] == pytest.approx(mixed.aperture_field(X, Y), abs=1e-7 * np.abs(E1).max())
    assert E2[:2] == pytest.approx(E1[:2], abs=1e-7 * np.abs(E1).max())
    assert H2[:2] == pytest.approx(H1[:2], abs=1e-3 * np.abs(H1).max())


def test_the_metal_shorts_the_field(mixed):
    scale = np.abs(mixed.aperture_field(0, 0)).max()
    assert np.abs(mixed.field([1.01 * A, 0], [0, -3 * B], 0)[0, :2]).max() < 1e-6 * scale
    assert np.abs(mixed.field(A, Y, -1e-3)[0, 1:]).max() < 1e-8 * scale
    assert not mixed.field(2 * A, 0, -1e-3).any()
    assert not mixed.aperture_field([A, 2 * A, 0], [0, 0, B]).any()


@pytest.mark.parametrize("frequency", [18e9, GUIDE.cutoff("TM12"), GUIDE.cutoff("TE50")])
def test_the_flux_down_the_guide_is_the_net_power(frequency):
    s = wg.solve(GUIDE, frequency, incident=MIX)
    nodes, weights = special.roots_legendre(24)
    E, H = s.field(A * nodes[:, None], B * nodes, -4e-3)
    flux = A * B / 2 * weights @ (E[0] * H[1].conj() - E[1] * H[0].conj()).real @ weights
    assert flux == pytest.approx(power(MIX.values()) - power(s.reflected.values()), abs=1e-8)


def test_the_near_field_tends_to_the_far_field_in_every_quadrant():
    s = wg.solve(GUIDE, 18e9, outside=wg.Medium(2, 1.2), incident=MIX)
    theta, phi = np.array([[0], [0.6], [np.pi / 2]]), np.array([0.4, 2.0, 3.9, -0.7])
    theta, phi = np.broadcast_arrays(theta, phi)
    r, k = 3e3, OMEGA / constants.c * np.sqrt(2.4)
    radial = np.array([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)])
    azimuthal = np.array([-np.sin(phi), np.cos(phi), 0 * phi])
    E = s.field(*(r * radial))[0] * r * np.exp(1j * k * r)
    near = [(E * unit).sum(axis=0) for unit in (np.cross(azimuthal, radial, axis=0), azimuthal)]
    assert np.array(near) == pytest.approx(s.far_field(theta, phi), abs=1e-3)


def test_the_field_grows_at_the_edge_with_meixners_exponent():
    s = wg.solve(WR90, 10e9, outside=wg.Medium(3))
    near, nearer = np.abs(s.aperture_field(0, B * (1 - np.array([1e-8, 1e-9])))[1])
    assert np.log10(near / nearer) == pytest.approx(np.arccos(-1 / 4) / np.pi - 1, abs=1e-3)


@pytest.mark.parametrize("shape", [(), (0,), (2, 3)])
def test_points_broadcast(shape):
    s, at = wg.solve(WR90, 10e9), np.full(shape, 1e-3)
    assert s.aperture_field(at, 0).shape == s.far_field(0, at).shape == (2, *shape)
    assert s.field(0, at, -at).shape == (2, 3, *shape)
    assert np.shape(s.directivity(at, 0)) == shape
