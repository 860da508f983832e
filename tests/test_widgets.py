"""The widgets, driven from Python. test_explorer_browser.py drives one from a browser."""

import base64
import io
import re
import warnings

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest
from ipywidgets import IntSlider
from scipy import special

import wglib as wg
from wglib import widgets

WR90 = wg.Guide.standard("WR-90")


def move(panel, **values):
    for name, value in values.items():
        panel.controls[name].value = value


def picture(panel):
    return panel._repr_mimebundle_().get("image/png")


def gamma(panel):
    return complex(re.match(r"Γ = (\S+j)", panel.readout.value)[1])


def curve(panel, axes, line=0):
    return panel.figure.axes[axes].lines[line].get_xydata().T


@pytest.fixture(scope="module")
def pair():
    return wg.solve_array(WR90, [(0, 0), (0, 15e-3)], 10e9, tol=1e-5)


@pytest.mark.parametrize(
    ("name", "control", "value"),
    [
        ("antenna", "frequency", 11),
        ("antenna", "loss", 0.5),
        ("antenna", "height", 2),
        ("weber_schafheitlin", "degree", 7),
        ("edge_exponents", "mu", 10),
        ("convergence", "scheme", "galerkin"),
        ("beam_steering", "theta", -50),
    ],
)
def test_a_control_changes_the_picture_and_leaves_nothing_behind(name, control, value, request):
    settings, figures = dict(mpl.rcParams), plt.get_fignums()
    arguments = [request.getfixturevalue("pair")] if name == "beam_steering" else []
    panel = getattr(widgets, name)(*arguments)
    assert "application/vnd.jupyter.widget-view+json" in panel._repr_mimebundle_()
    first, start = picture(panel), panel.controls[control].value
    assert plt.imread(io.BytesIO(base64.b64decode(first))).shape[1] == 840
    move(panel, **{control: value})
    assert picture(panel) not in (first, None)
    move(panel, **{control: start})
    assert picture(panel) == first
    assert (dict(mpl.rcParams), plt.get_fignums()) == (settings, figures)


@pytest.mark.parametrize(
    ("values", "expected"),  # from data/reference/reflection.csv
    [
        ({"frequency": 8.2}, 0.079249 - 0.225696j),
        ({"eps_outside": 4, "loss": 0.25}, -0.424557 - 0.032566j),
        ({"mu_outside": 2}, 0.093744 - 0.172609j),
        ({"eps_filling": 2.25, "frequency": 7}, 0.508209 - 0.136650j),
        ({"mode": "TM11", "frequency": 18}, 0.424922 - 0.391625j),
        ({"width": 20, "height": 1}, 0.783677 - 0.256388j),
    ],
)
def test_each_control_of_the_antenna_reaches_the_solver(values, expected):
    panel = widgets.antenna()
    move(panel, **values)
    assert gamma(panel) == pytest.approx(expected, abs=2e-5)
    assert complex(*curve(panel, 3)[:, 0]) == pytest.approx(expected, abs=2e-5)


def test_the_antenna_starts_from_its_arguments_even_beyond_the_usual_ranges():
    guide, outside = wg.Guide(0.02, 0.011, wg.Medium(1.5, 1.2)), wg.Medium(0.5 - 2j, 2 - 0.5j)
    panel = widgets.antenna(guide, 24e9, outside=outside, incident="TE40")
    expected = wg.solve(guide, 24e9, outside=outside, incident="TE40").reflection
    assert gamma(panel) == pytest.approx(expected, abs=2e-5)


@pytest.mark.parametrize("name", ["WR-2300", "WR-28", "WR-1"])
def test_a_standard_guide_sets_size_and_frequency_with_one_redraw(name):
    panel, guide, texts = widgets.antenna(), wg.Guide.standard(name), []
    panel.readout.observe(lambda change: texts.append(change.new), "value")
    move(panel, guide=name)
    assert len(texts) == 2  # that it is working, and the answer
    dial = panel.controls["frequency"]
    assert dial.min < guide.cutoff() / 1e9 < guide.cutoff("TE30") / 1e9 < dial.max
    assert gamma(panel) == pytest.approx(wg.solve(guide, np.mean(guide.band)).reflection, abs=2e-5)
    assert panel.controls["guide"].value == name
    move(panel, height=400 * guide.width)
    assert panel.controls["guide"].value == "Any size"


@pytest.mark.parametrize(
    ("control", "value", "reason"),
    [
        ("frequency", 5, "cutoff .* is 6.557"),
        ("mode", "TM11", "TM11 does not propagate"),
        ("width", 0, "above 0 mm"),
        ("height", -3, "above 0 mm"),
        ("height", 0.1, "aspect ratio"),
        ("width", 1000, "wavelengths across"),
    ],
)
def test_a_setting_that_cannot_be_solved_shows_why_and_the_next_works(control, value, reason):
    panel = widgets.antenna()
    first, start = picture(panel), panel.controls[control].value
    move(panel, **{control: value})
    assert re.search(reason, panel.readout.value)
    assert picture(panel) is None
    assert re.search(reason, panel._repr_mimebundle_()["text/html"])
    move(panel, **{control: start})
    assert gamma(panel) == pytest.approx(0.058566 - 0.231379j, abs=2e-5)
    assert picture(panel) == first


def test_a_missed_tolerance_shows_in_place():
    def draw(left, right, n):
        if n:
            warnings.warn("error > tol", wg.AccuracyWarning, stacklevel=1)
        return "fine"

    with warnings.catch_warnings(action="ignore"):
        panel = widgets.Panel(draw, {"n": IntSlider(1)})
    assert "error &gt; tol" in panel.readout.value


def test_a_lossy_half_space_says_why_it_has_no_pattern():
    lossy = wg.Medium(4 - 1j)
    panel = widgets.antenna(outside=lossy)
    assert not panel.figure.axes[2].lines
    assert "lossy" in panel.figure.axes[2].texts[0].get_text()
    assert picture(panel)
    array = wg.solve_array(WR90, [(0, 0), (0, 15e-3)], 10e9, outside=lossy, tol=1e-2)
    assert "lossy" in widgets.beam_steering(array).readout.value


@pytest.mark.parametrize(
    ("degree", "exponent", "verb", "closed_form"),  # textbook integrals of J
    [
        (0, 0, "grows", lambda x: 1 / np.sqrt(1 - x**2)),
        (1, 0, "grows", lambda x: x / np.sqrt(1 - x**2)),
        (0, 0.5, "jumps", lambda x: np.sqrt(np.pi / 2) + 0 * x),
        (0, 1, "falls", lambda x: np.sqrt(1 - x**2)),
    ],
)
def test_the_jump(degree, exponent, verb, closed_form):
    panel = widgets.weber_schafheitlin()
    move(panel, degree=degree, exponent=exponent)
    (t, spectrum), (x, integral) = curve(panel, 0)[:, 1:], curve(panel, 1)
    np.testing.assert_allclose(spectrum, special.jv(degree + exponent, t) / t**exponent)
    np.testing.assert_allclose(integral[abs(x) < 1], closed_form(x[abs(x) < 1]))
    assert integral[abs(x) >= 1].tolist() == [0] * 4
    assert verb in panel.readout.value


def test_the_edge_exponents_are_the_papers_and_then_roots_of_the_wedge():
    panel = widgets.edge_exponents()
    assert panel.readout.value == "σ = 1.1667, τ = 0.1667, σ′ = -0.1667, τ′ = 0.8333"
    move(panel, eps=4, mu=10)
    (eps, nu_e), (mu, nu_m) = (curve(panel, 0, line)[:, 0] for line in (1, 3))
    # Meixner's condition for 180° of medium 1 beside 90° of medium 2.
    assert -np.tan(np.pi * nu_e) / np.tan(np.pi * nu_e / 2) == pytest.approx(eps) == 4
    assert -np.tan(np.pi * nu_m / 2) / np.tan(np.pi * nu_m) == pytest.approx(mu) == 10
    assert np.polyfit(*np.log(curve(panel, 1)), 1)[0] == pytest.approx(nu_e - 1)


def test_convergence_shows_the_true_error_of_the_papers_scheme():
    panel = widgets.convergence()
    move(panel, order=4)
    fourth, exact = 0.0585865896 - 0.2313633074j, 0.0585663474 - 0.2313793493j
    assert gamma(panel) == pytest.approx(fourth, abs=1e-6)
    assert curve(panel, 0, 2)[:, 0] == pytest.approx([32, abs(fourth - exact)], rel=1e-3)


def test_a_steered_pair_reflects_as_its_reference_matrix_says(pair):
    panel = widgets.beam_steering(pair)
    move(panel, theta=40)
    own, mutual = 0.0337938 - 0.2160663j, 0.1061875 + 0.1293076j
    lag = 2 * np.pi * 15 / 29.9792458 * np.sin(np.radians(40))
    expected = abs(own + mutual * np.exp([-1j * lag, 1j * lag]))
    np.testing.assert_allclose(curve(panel, 1)[1], expected, atol=3e-5)
    theta, level = curve(panel, 0)
    assert 25 < theta[level.argmax()] < 55
