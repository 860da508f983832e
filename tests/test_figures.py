"""The figures notebook plots the right numbers. nbval does not see pictures."""

import csv
import os
import runpy
from pathlib import Path

import cases
import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy import integrate
from scipy.interpolate import CubicSpline

import wglib as wg
from wglib.support.resources import NOTEBOOKS

PICTURE = Path(__file__).parents[1] / "docs/picture.png"
PANELS = {  # each figure, in order, and those of its panels that hold curves
    "geometry": [],
    "reflection_frequency": ["_a", "_b", "_c", "_d"],
    "reflection_permittivity": ["_a", "_b", "_c", "_d"],
    "aperture_field": [],
    "edge_slope": [""],
    "wave": [],
    "patterns": ["_a", "_b", "_c", "_d"],
    "directivity": [""],
    "mode_conversion": ["_a", "_b"],
    "convergence": [""],
}


GAMMA = {row["case"]: cases.value(row, "reflection") for row in cases.rows("reflection")}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Run the notebook's script, and return its folder of files and its figures by name."""
    folder, shown = tmp_path_factory.mktemp("figures"), []
    with pytest.MonkeyPatch.context() as patch, mpl.rc_context():
        plt.switch_backend("agg")
        patch.chdir(folder)
        patch.setattr(plt, "show", lambda: (shown.append(plt.gcf()), plt.close()))
        runpy.run_path(os.fspath(NOTEBOOKS / "13_figures.py"))
    return folder / "figures", dict(zip([*PANELS, "picture"], shown, strict=True))


@pytest.fixture
def curves(run):
    def read(name):
        with (run[0] / f"{name}.csv").open(encoding="utf-8") as file:
            _, *rows = csv.reader(file)
        labels = dict.fromkeys(row[0] for row in rows)
        return {c: np.array([row[1:] for row in rows if row[0] == c], float).T for c in labels}

    return read


def test_every_figure_is_written_in_every_form(run):
    pictures = {f"{name}.{kind}" for name in PANELS for kind in ("pdf", "svg", "png")}
    tables = {f"{name}{panel}.csv" for name in PANELS for panel in PANELS[name]}
    assert {path.name for path in run[0].iterdir()} == pictures | tables | {"picture.png"}
    assert not [path for path in run[0].glob("*.pdf") if b"/Type3" in path.read_bytes()]


def test_the_tables_hold_what_is_plotted(run, curves):
    for name, panels in PANELS.items():
        for panel, ax in zip(panels, run[1][name].axes, strict=False):
            table = curves(name + panel)
            assert ax.get_xlabel()
            assert ax.get_ylabel()
            assert list(table) == [line.get_label() for line in ax.lines]
            for line in ax.lines:
                np.testing.assert_allclose(table[line.get_label()], line.get_xydata().T, 1e-9)


@pytest.mark.parametrize(
    ("figure", "curve", "at", "case"),
    [
        ("frequency", "a/b = 2.25", 8.2, "WR-90 band bottom"),
        ("frequency", "a/b = 2.25", 10, "WR-90"),
        ("frequency", "a/b = 2.25", 12.4, "WR-90 band top"),
        # These two references are 20 mm wide, so the frequency scales.
        ("frequency", "a/b = 1", 200 / 22.86, "square"),
        ("frequency", "a/b = 20", 200 / 22.86, "narrow slot"),
        ("permittivity", "tan δ = 0", 1, "WR-90"),
        ("permittivity", "tan δ = 0", 2.25, "dielectric outside"),
        ("permittivity", "tan δ = 0.25", 4, "lossy outside"),
    ],
)
def test_reflection_and_admittance(figure, curve, at, case, curves):
    dB, phase, G, B = (CubicSpline(*curves(f"reflection_{figure}_{p}")[curve])(at) for p in "abcd")
    expected = GAMMA[case]
    assert 10 ** (dB / 20) * np.exp(1j * np.radians(phase)) == pytest.approx(expected, abs=1e-4)
    admittance = G + 1j * B
    assert admittance == pytest.approx((1 - expected) / (1 + expected), abs=1e-4)


def test_the_aperture_map_holds_about_the_field_of_one_watt(run):
    co, cross = (ax.images[0].get_array() for ax in run[1]["aperture_field"].axes)
    # The TE10 part is 1 + Γ times the incident wave. The cells miss a little at the edges.
    incident = np.sqrt(4 * 498.97 / (22.86e-3 * 10.16e-3)) / 1e3
    half_wave = np.sin(np.pi * (np.arange(co.shape[1]) + 0.5) / co.shape[1])
    assert 2 * (co * half_wave).mean() == pytest.approx(abs(1 + GAMMA["WR-90"]) * incident, 0.03)
    middle, centre = (size // 2 for size in cross.shape)
    assert max(cross[middle].max(), cross[:, centre].max()) < 1e-12 < cross[0, 0]


def test_the_slopes_at_the_edge(curves):
    table = list(curves("edge_slope").values())
    for solved, predicted, cosine in zip(table[::2], table[1::2], (-0.1, -0.5, -0.9), strict=True):
        slope = np.arccos(cosine) / np.pi - 1
        assert np.polyfit(*np.log(predicted), 1)[0] == pytest.approx(slope)
        assert np.polyfit(*np.log(solved[:, :3]), 1)[0] == pytest.approx(slope, abs=0.01)


def test_the_exact_patterns(curves):
    table = curves("patterns_a") | curves("patterns_b")
    for row in cases.rows("far_field"):
        theta, phi, level = (float(row[k]) for k in ("theta_deg", "phi_deg", "directivity_dbi"))
        E_theta, E_phi = cases.value(row, "e_theta"), cases.value(row, "e_phi")
        twice = 2 * (abs(E_theta) ** 2 + abs(E_phi) ** 2)
        shares = {
            0: {"H-plane": 1},
            90: {"E-plane": 1},
            45: {
                "Co-polar": abs(E_theta + E_phi) ** 2 / twice,
                "Cross-polar": abs(E_theta - E_phi) ** 2 / twice,
            },
        }
        for name, share in shares[phi].items():
            expected = level + 10 * np.log10(share)
            assert np.interp(theta, *table[name]) == pytest.approx(expected, abs=1e-4)


def test_the_te10_approximation_is_the_textbooks(curves):
    k = 2 * np.pi / 29.9792458

    def power(theta, phi):
        X, Y = k * np.sin(theta) * 11.43 * np.cos(phi), k * np.sin(theta) * 5.08 * np.sin(phi)
        spectrum = np.cos(X) / (X**2 - np.pi**2 / 4) * np.sinc(Y / np.pi)
        return spectrum**2 * (1 - (np.sin(theta) * np.cos(phi)) ** 2)

    total, _ = integrate.dblquad(lambda t, p: power(t, p) * np.sin(t), 0, 2 * np.pi, 0, np.pi / 2)
    table, errors = curves("patterns_a"), curves("patterns_c")
    for name, phi in (("E-plane", np.pi / 2), ("H-plane", 0)):
        degrees, shown = table[f"{name}, TE10 only"][:, 1:-1]
        expected = 10 * np.log10(4 * np.pi * power(np.radians(degrees), phi) / total)
        np.testing.assert_allclose(shown, expected, atol=1e-5)
        np.testing.assert_allclose(errors[name][1], expected - table[name][1, 1:-1], atol=1e-5)
    broadside = np.interp(10, *curves("directivity")["TE10 only"])
    assert broadside == pytest.approx(10 * np.log10(4 * np.pi * power(0, 0) / total), abs=1e-5)


def test_the_directivity_meets_fdtd(curves):
    for row in cases.rows("directivity_fdtd"):
        shown = np.interp(float(row["frequency_ghz"]), *curves("directivity")["Exact"])
        assert shown == pytest.approx(float(row["broadside_dbi"]), abs=0.005)


def test_mode_conversion(curves):
    table = curves("mode_conversion_a") | curves("mode_conversion_b")
    for row in cases.rows("mode_conversion"):
        f, dB = table[f"{row['incident']} to {row['reflected']}"]
        assert f[0] == pytest.approx(
            wg.Guide.standard("WR-90").cutoff(row["reflected"]) / 1e9, 1e-5
        )
        near = abs(f - float(row["frequency_ghz"])) < 0.8
        shown = CubicSpline(f[near], dB[near])(float(row["frequency_ghz"]))
        assert shown == pytest.approx(20 * np.log10(abs(cases.value(row, "s"))), abs=1e-3)


def test_convergence(curves):
    table = curves("convergence")
    errors = dict(table["The paper's scheme"].T)
    for row in cases.rows("paper_scheme"):
        if row["eps_outside"] == "1":
            expected = abs(cases.value(row, "reflection") - GAMMA["WR-90"])
            assert errors[2 * int(row["order"]) ** 2] == pytest.approx(expected, abs=1e-8)
    assert table["Galerkin"][1, 0] < errors[18] < table["Mode matching"][1].min()


def test_the_picture_of_the_readme_is_small_and_current(run):
    assert PICTURE.stat().st_size < 200_000
    stored, fresh = plt.imread(PICTURE), plt.imread(run[0] / "picture.png")
    assert np.abs(stored - fresh).mean() < 0.01, "Copy reports/figures/picture.png to docs/"
