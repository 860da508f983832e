"""solve and scattering_matrix: reference values, invariants and awkward input."""

import dataclasses
import pickle

import numpy as np
import pytest
from cases import (
    WAVELENGTH,
    WR90,
    guides,
    lossless_media,
    lossy_media,
    posed,
    power,
    rows,
    seeded,
    value,
)
from hypothesis import given
from hypothesis import strategies as st

import wglib as wg
from wglib.checks.mode_matching import extrapolated_mode_matching
from wglib.engine import convergence


@pytest.mark.parametrize("tol", [1e-3, 1e-6, 1e-8])
@pytest.mark.parametrize("row", rows("reflection"), ids=lambda row: row["case"])
def test_reference_reflection_with_an_honest_error(row, tol):
    guide, frequency, outside = posed(row)
    s = wg.solve(guide, frequency, outside=outside, incident=row["mode"], tol=tol)
    assert abs(s.reflection - value(row, "reflection")) <= s.error + float(row["uncertainty"])
    assert s.error <= tol


@pytest.mark.parametrize("row", rows("paper_scheme"), ids=lambda row: row["order"])
def test_the_papers_scheme(row):
    guide, frequency, outside = posed(row)
    s = wg.solve(guide, frequency, outside=outside, scheme="paper", order=int(row["order"]))
    assert abs(s.reflection - value(row, "reflection")) < 1e-8
    assert s.unknowns == 2 * int(row["order"]) ** 2


@pytest.mark.parametrize("scheme", ["paper", "galerkin"])
@pytest.mark.parametrize("choice", [{"order": 1}, {"order": 2}, {"order": 7}, {"tol": 1e-3}, {}])
def test_the_error_is_honest_in_either_scheme(scheme, choice):
    s = wg.solve(WR90, 10e9, scheme=scheme, **choice)
    assert abs(s.reflection - value(rows("reflection")[1], "reflection")) <= s.error + 1e-10
    assert "order" in choice or s.error <= choice.get("tol", 1e-6)


@pytest.mark.parametrize("row", rows("finite_elements"))
def test_finite_elements(row):
    guide, frequency, outside = posed(row)
    s = wg.solve(guide, frequency, outside=outside)
    assert abs(s.reflection - value(row, "reflection")) < 1e-5


@pytest.mark.parametrize("row", rows("mode_conversion"))
def test_mode_conversion(row):
    guide, frequency, _ = posed(row)
    s = wg.solve(guide, frequency, incident=row["incident"], tol=1e-8)
    m = wg.scattering_matrix(guide, frequency, tol=1e-8)
    element = m.s[m.modes.index(row["reflected"]), m.modes.index(row["incident"])]
    assert [s.reflected[row["reflected"]], element] == pytest.approx(
        [value(row, "s")] * 2, abs=1e-7
    )


def test_modes_go_by_cutoff_with_te_first():
    modes = ("TE10", "TE20", "TE01", "TE11", "TM11", "TE30", "TE21", "TM21")
    assert wg.scattering_matrix(WR90, 21e9).modes == modes
    assert tuple(wg.solve(WR90, 21e9).reflected) == modes


@seeded
@given(guides(), lossless_media, st.integers(0, 2**32))
def test_power_is_conserved_for_any_mix(guide, outside, seed):
    m = wg.scattering_matrix(guide, 10e9, outside=outside)
    sent = np.random.default_rng(seed).normal(size=(len(m.modes), 2)) @ [1, 1j]
    s = wg.solve(guide, 10e9, outside=outside, incident=dict(zip(m.modes, sent, strict=True)))
    assert s.radiated_power + power(s.reflected.values()) == pytest.approx(power(sent), abs=1e-8)
    bound = s.error + m.error * np.abs(sent).sum()
    assert list(s.reflected.values()) == pytest.approx(m.s @ sent, abs=bound)


@seeded
@given(guides(), lossy_media)
def test_s_is_symmetric_and_passive(guide, outside):
    s = wg.scattering_matrix(guide, 10e9, outside=outside).s
    assert s == pytest.approx(s.T, abs=1e-9)
    assert np.linalg.norm(s, 2) < 1


@seeded
@given(guides(), lossy_media)
def test_turning_the_guide_maps_te10_onto_te01(guide, outside):
    turned = wg.Guide(guide.height, guide.width, guide.filling)
    first = wg.solve(guide, 10e9, outside=outside)
    second = wg.solve(turned, 10e9, outside=outside, incident="TE01")
    assert abs(first.reflection - second.reflection) <= first.error + second.error


@seeded
@given(guides(), lossy_media)
def test_scaling_changes_nothing(guide, outside):
    larger = wg.Guide(10 * guide.width, 10 * guide.height, guide.filling)
    assert wg.solve(larger, 1e9, outside=outside).reflection == pytest.approx(
        wg.solve(guide, 10e9, outside=outside).reflection, abs=1e-9
    )


@pytest.mark.parametrize("mode", ["TE30", "TM12", "TE20", "TE01"])
def test_exactly_at_the_cutoff_of_another_mode(mode):
    at = WR90.cutoff(mode)
    below, exact, above = (
        wg.solve(WR90, f, tol=1e-8) for f in (at * (1 - 1e-15), at, at * (1 + 1e-15))
    )
    assert [below.reflection, above.reflection] == pytest.approx([exact.reflection] * 2, abs=3e-8)
    assert mode not in exact.reflected and mode in above.reflected
    assert exact.radiated_power + power(exact.reflected.values()) == pytest.approx(1, abs=1e-8)


def test_a_hair_above_cutoff_a_te_mode_meets_a_short_and_a_tm_mode_an_open():
    for mode, limit in (("TE10", -1), ("TM11", 1)):
        s = wg.solve(WR90, WR90.cutoff(mode) * (1 + 1e-14), incident=mode)
        assert 0 < abs(s.reflection - limit) < 1e-5


@pytest.mark.parametrize(
    ("guide", "outside", "agreement"),
    [
        (wg.Guide(0.02, 0.03), wg.Medium(), 1e-6),
        (wg.Guide(0.02, 0.0004), wg.Medium(), 1e-4),
        (WR90, wg.Medium(55 - 38j), 1e-4),
        (WR90, wg.Medium(3 - 1j, 2 - 1j), 1e-5),
    ],
    ids=["tall", "slot", "brine", "absorber"],
)
def test_awkward_cases_meet_mode_matching(guide, outside, agreement):
    slow = extrapolated_mode_matching(guide, 10e9, outside=outside)
    assert wg.solve(guide, 10e9, outside=outside).reflection == pytest.approx(slow, abs=agreement)


def test_a_large_aperture_has_the_directivity_of_its_mode():
    s = wg.solve(wg.Guide(10 * WAVELENGTH, 5 * WAVELENGTH), 10e9)
    assert s.error <= 1e-6
    assert s.directivity(0, 0) == pytest.approx(32 / np.pi * 50, rel=0.01)
    assert s.radiated_power + power(s.reflected.values()) == pytest.approx(1, abs=1e-8)


@pytest.mark.parametrize("amplitude", [1e-12, 3j, 50])
def test_the_amplitude_scales_the_waves_and_not_the_reflection(amplitude):
    unit, scaled = (
        wg.solve(WR90, 10e9, tol=1e-8),
        wg.solve(WR90, 10e9, incident={"TE1,0": amplitude}),
    )
    assert scaled.reflection == pytest.approx(unit.reflection, abs=1e-6)
    assert (
        abs(scaled.reflected["TE10"] - amplitude * unit.reflection)
        <= scaled.error + abs(amplitude) * unit.error
    )
    assert scaled.error <= 1e-6


def test_a_tolerance_out_of_reach_warns(monkeypatch):
    monkeypatch.setattr(convergence, "MAX_ORDER", 8)
    monkeypatch.setattr(convergence, "_MAX_FUNCTIONS", 256)
    with pytest.warns(wg.AccuracyWarning, match="above tol") as caught:
        s = wg.solve(WR90, 10e9, scheme="paper", tol=1e-8)
    assert caught[0].filename == __file__
    assert 1e-8 < abs(s.reflection - value(rows("reflection")[1], "reflection")) <= s.error


def test_results_are_immutable_and_can_be_pickled():
    s = wg.solve(WR90, 16e9, incident={"TE10": 1, "TE01": 1j})
    copy = pickle.loads(pickle.dumps(s))
    s.reflected["TE10"] = 0
    assert copy.reflected == s.reflected and repr(copy) == repr(s)
    assert np.array_equal(copy.field(0, 0, 0.01), s.field(0, 0, 0.01))
    with pytest.raises(dataclasses.FrozenInstanceError):
        s.error = 0
    m = pickle.loads(pickle.dumps(wg.scattering_matrix(WR90, 16e9)))
    with pytest.raises(ValueError, match="read-only"):
        m.s[0, 0] = 0
