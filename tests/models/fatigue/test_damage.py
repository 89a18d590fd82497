"""S-N curves, Miner's sum and rainflow, against figures of other programs."""

import numpy as np
import pytest

from hindsea.models.fatigue.damage import CURVES, rainflow_cycles
from hindsea.models.voyage.voyage import Voyage

KNEES_MPA = {
    "B1": 106.97,
    "B2": 93.59,
    "C": 73.10,
    "C1": 65.50,
    "C2": 58.48,
    "D": 52.63,
    "E": 46.78,
    "F": 41.52,
    "F1": 36.84,
    "F3": 32.75,
    "G": 29.24,
    "W1": 26.32,
    "W2": 23.39,
    "W3": 21.05,
}
DETAIL = {"name": "chord", "stress_mpa_per_ms2": {"y": 25}, "curve": "D"}
PLAN = {"vessel": "Tern", "departure": "2024-03-01T00:00:00Z", "cargo": {"cog_m": [90, 0, 33]}}


def test_both_slopes_of_each_curve_meet_at_the_tabled_knee():
    assert {name: curve.knee_mpa for name, curve in CURVES.items()} == pytest.approx(KNEES_MPA, rel=1e-3)
    for name, knee_mpa in KNEES_MPA.items():
        for side in (0.999, 1.001):
            damage = CURVES[name].damage_of_cycles(np.array([side * knee_mpa]), np.array([1e7]))
            assert damage == pytest.approx(1, rel=0.01)


def test_three_hours_of_narrow_band_stress_do_the_damage_that_qats_gives():
    damage = CURVES["D"].narrow_band_damage(
        deviation_mpa=np.array([0, 10, 20, 40.0]), crossing_period_s=np.array(10.0), duration_s=np.array(10_800.0)
    )
    assert damage == pytest.approx([0, 1.4105e-5, 1.7145e-4, 1.4228e-3], rel=2e-4)


def test_a_thick_plate_counts_each_range_higher_and_a_thin_one_gains_nothing():
    ranges_mpa, cycles = np.array([20, 48, 90.0]), np.ones(3)
    thick = CURVES["F"].for_thickness(50).damage_of_cycles(ranges_mpa, cycles)
    assert thick == pytest.approx(CURVES["F"].damage_of_cycles(ranges_mpa * 2**0.25, cycles))
    assert CURVES["F"].for_thickness(12) == CURVES["F"]


@pytest.mark.parametrize(
    ("series", "counted"),
    [
        ([-2, 1, -3, 5, -1, 3, -4, 4, -2], {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}),  # ASTM E1049's example
        ([-2, 0, 1, 1, -3, 2, 5, -1, 3, -4, 4, -2], {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}),
        ([0, 1, 2, 5], {5: 0.5}),
        ([3, 3, 3], {}),
    ],
)
def test_rainflow_counts_what_does_not_close_as_half_a_cycle(series, counted):
    assert dict(zip(*rainflow_cycles(np.array(series, float)), strict=True)) == counted


def test_narrow_band_damage_lies_just_above_the_count_of_a_simulated_two_peaked_stress():
    """300 MPa2 over 0.05-0.07 Hz and 100 over 0.14-0.18 Hz, for 73 h, on the first slope alone: 1.60e-4 in 3 h."""
    hertz = np.fft.rfftfreq(count := 2**20, step_s := 0.25)
    density = 15_000 * (abs(hertz - 0.06) < 0.01) + 2_500 * (abs(hertz - 0.16) < 0.02)
    phases = np.exp(2j * np.pi * np.random.default_rng(1).random(len(hertz)))
    ranges_mpa, cycles = rainflow_cycles(np.fft.irfft(np.sqrt(2 * density * hertz[1]) * phases) * count / 2)
    assert cycles @ ranges_mpa**3 / 10**12.164 * 10_800 / (count * step_s) == pytest.approx(1.60e-4, rel=0.03)
    period_s = np.sqrt(density.sum() / (density @ hertz**2))
    spectral = CURVES["D"].narrow_band_damage(
        deviation_mpa=np.array(20.0), crossing_period_s=period_s, duration_s=np.array(count * step_s)
    )
    assert 1 < spectral / CURVES["D"].damage_of_cycles(ranges_mpa, cycles) < 1.15


@pytest.mark.parametrize(
    ("detail", "more", "message"),
    [
        ({"curve": "H"}, {}, 'no S-N curve "H". Choose one of B1'),
        ({"allowed": 10}, {}, "For 10% write 0.1"),
        ({"allowed": 0}, {}, "greater than 0"),
        ({"stress_mpa_per_ms2": {"y": 0}}, {}, "no axis gives any stress"),
        ({"stress_mpa_per_ms2": {"y": 25e6}}, {}, "less than or equal to 1000"),
        ({"thickness_mm": 0.04}, {}, "metres"),
        ({"point": "top"}, {}, 'there is no point "top"'),
        ({}, {"cargo": {}}, "Give cargo.cog_m"),
        ({}, {"fatigue": [DETAIL, DETAIL]}, '2 entries are named "chord"'),
        ({}, {"design": {"fatigue_damage": 0.05}}, r'as in \{ "chord" = 0.05 \}'),
    ],
)
def test_a_detail_that_cannot_be_is_refused(detail, more, message):
    with pytest.raises(ValueError, match=message):
        Voyage.model_validate(PLAN | {"fatigue": [DETAIL | detail]} | more)
