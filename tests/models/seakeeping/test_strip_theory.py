import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from hindsea.models import InputError
from hindsea.models.hulls.forms import box_hull, generated_hull
from hindsea.models.seakeeping.channels import Accelerations, Mode
from hindsea.models.seakeeping.rao_set import HEAVE, PITCH, ROLL
from hindsea.models.seakeeping.statistics import worst_amplitudes
from hindsea.models.seakeeping.strips.equations import VERTICAL
from hindsea.models.seakeeping.strips.ikeda import bilge_keel_damping
from hindsea.models.ship.condition import BilgeKeels

G = 9.80665
BOX = box_hull(160, 40, 12)
PAPERS_HULL = generated_hull(lpp_m=160, beam_m=40, depth_m=12, draft_m=7.9, displacement_t=29250)
PAPERS_CONDITION = {"displacement_t": 29250, "draft_m": 7.9, "gm_m": 8, "roll_gyradius_m": 23.6}


def vertical(rows):
    return rows[rows["dof"].isin(["heave", "pitch"])]


def beam_roll_deg(raos, hs_m, periods_s):
    seas = {"hs_m": np.array(hs_m), "mean_periods_s": np.array(periods_s)[:, None]}
    hours = np.full(len(hs_m), 10800.0)
    found = worst_amplitudes(raos, Mode(ROLL), duration_s=hours, headings_deg=[90], settings=raos.settings, **seas)
    return np.degrees(found.extreme[:, 0])


def test_the_barge_at_rest_and_in_beam_seas_is_within_8_percent_of_pdstrip(cases, barge, reference):
    rows = cases.beside(barge, reference / "pdstrip_barge_a_heave_pitch.csv")
    assert rows.query("speed_kn == 0 or heading_deg == 90")["miss"].max() < 0.08


def test_under_way_the_gap_to_pdstrip_is_the_frequency_at_which_it_takes_diffraction(cases, barge, reference):
    """PDSTRIP scatters a wave at its own frequency; Salvesen, Tuck and Faltinsen at the one at which it is met.

    That moves this barge by up to 19% of the peak. With PDSTRIP's choice every speed and heading agrees.
    """
    theirs = reference / "pdstrip_barge_a_heave_pitch.csv"
    assert cases.beside(cases.barge(diffraction_at="wave"), theirs)["miss"].max() < 0.08
    assert 0.08 < cases.beside(barge, theirs)["error"].max() < 0.2


def test_s175_is_within_8_percent_of_veres_at_every_speed(cases, shared, reference):
    rows = cases.beside(cases.s175(shared / "samples/hulls/s175_offsets.csv"), reference / "s175_veres_heave_pitch.csv")
    assert rows["speed_kn"].nunique() == 5
    assert rows["error"].max() < 0.08
    assert rows.query("heading_deg > 90")["miss"].max() < 0.08


def test_the_wigley_hull_is_within_10_percent_of_capytaine(cases, reference):
    assert vertical(cases.beside(cases.wigley(), reference / "wigley_b_rao.csv"))["error"].max() < 0.1


def test_the_barge_rolls_at_capytaines_period_within_3_percent(barge):
    assert barge.resonance.period_s == pytest.approx(18.41, rel=0.03)


def test_the_barges_lateral_motions_have_capytaines_phases(cases, barge, reference):
    rows = cases.beside(barge, reference / "barge_a_rao.csv")
    assert rows[rows["dof"].isin(["sway", "roll", "yaw"])]["miss"].max() < 0.1


def test_the_barges_three_hour_roll_is_within_10_percent_of_capytaines(cases, reference):
    rows = pd.read_csv(reference / "response_reference.csv").query("dof == 'roll' and spreading == 'none'")
    at_rest = cases.barge(beam_speeds_kn=(0, 0, 0))
    np.testing.assert_allclose(beam_roll_deg(at_rest, rows["hs_m"], rows["t1_s"]), rows["mpm_3h_deg"], rtol=0.1)


@pytest.mark.parametrize("heading_deg", [30, 135, 300])
@pytest.mark.parametrize("trim_m", [0, 1])
def test_in_long_waves_all_six_modes_follow_the_water(cases, heading_deg, trim_m):
    """Yaw does so only if the ship's mass is spread along her as her buoyancy is."""
    inertia = {"roll_gyradius_m": 3.5, "yaw_gyradius_m": 100 / math.sqrt(20)}
    raos = cases.strip_raos(cases.wigley_hull(), {"draft_m": 6, "trim_m": trim_m, "gm_m": 1, **inertia})
    k, cos, sin = 0.1**2 / G, math.cos(math.radians(heading_deg)), math.sin(math.radians(heading_deg))
    water = [-1j * cos, -1j * sin, 1, -1j * k * sin, 1j * k * cos, -k * sin * cos]
    assert raos.omega_rad_s[0] == 0.1
    np.testing.assert_allclose(raos.at(0).motions[heading_deg // 15, 0], water, rtol=0.03)


def test_a_ship_that_rides_a_long_wave_feels_nothing_along_its_deck(barge):
    felt = Accelerations((30, 10, 20))(barge.at(0))[135 // 15, 0]
    assert np.abs(felt[:2]).max() < 0.15 * 0.1**2
    assert felt[2] == pytest.approx(-(0.1**2), rel=0.05)


def test_the_speed_terms_are_those_that_salvesen_tuck_and_faltinsen_print(barge):
    """Their equations 8 to 15, for a prism whose transom lies half a length aft of the centre."""
    omega, speed, length, aft = 0.7, 6.0, 160, -80
    equations = barge.equations
    still = equations.impedance(np.array([omega]), 0, VERTICAL)[0] - equations.stiffness[np.ix_(VERTICAL, VERTICAL)]
    a, b = -still[0, 0].real / omega**2 / length, still[0, 0].imag / omega / length
    u, w2, second = speed, omega**2, length**3 / 12
    added = [
        [a * length - u / w2 * b, -u / w2 * b * length + u / w2 * aft * b - u**2 / w2 * a],
        [u / w2 * b * length + u / w2 * aft * b, a * second + u**2 / w2 * a * (length + aft) - u / w2 * aft**2 * b],
    ]
    damping = [
        [b * length + u * a, u * a * length - u * aft * a - u**2 / w2 * b],
        [-u * a * length - u * aft * a, b * second + u**2 / w2 * b * (length + aft) + u * aft**2 * a],
    ]
    printed = -w2 * np.array(added) + 1j * omega * np.array(damping) + equations.stiffness[np.ix_(VERTICAL, VERTICAL)]
    np.testing.assert_allclose(equations.impedance(np.array([omega]), speed, VERTICAL)[0], printed, rtol=1e-6)


def test_without_a_transom_the_barge_does_not_gain_heave_damping_with_speed(barge):
    equations, omega = replace(barge.equations, transom=False), np.array([0.7])
    assert equations.impedance(omega, 6, VERTICAL)[0, 0, 0] == pytest.approx(
        equations.impedance(omega, 0, VERTICAL)[0, 0, 0]
    )


def test_the_papers_ship_rolls_at_its_period_and_slower_than_when_dry(cases):
    period_s = cases.strip_raos(PAPERS_HULL, PAPERS_CONDITION).resonance.period_s
    assert period_s == pytest.approx(18.3, rel=0.1)
    assert period_s > math.tau * 23.6 / math.sqrt(G * 8) == pytest.approx(16.7, abs=0.05)


def test_a_stated_roll_period_is_honoured_and_the_mismatch_reported(cases):
    raos = cases.strip_raos(BOX, cases.BARGE | {"roll_period_s": 22, "roll_damping": 0.02})
    gain = np.abs(raos.at(0).motions[6, :, ROLL]) / raos.omega_rad_s**2
    assert math.tau / raos.omega_rad_s[gain.argmax()] == pytest.approx(22, rel=0.01)
    assert "roll_period_s is 22, but GM and a gyradius of 23.6 m give 18.5 s" in raos.remarks()[0]
    assert not cases.strip_raos(BOX, cases.BARGE | {"roll_period_s": 18.4}).remarks()


def test_damping_as_a_moment_equals_the_same_fraction_of_critical(cases, barge):
    critical_knms = 2 * 51824 * G * 8 / (math.tau / barge.resonance.period_s)
    stated = cases.BARGE | {"roll_damping": None, "roll_damping_linear_knms": 0.05 * critical_knms}
    assert cases.strip_raos(BOX, stated).resonance.damping == pytest.approx(barge.resonance.damping, rel=1e-4)


def test_adding_damping_afterwards_equals_solving_with_it(cases, barge):
    heavy = cases.strip_raos(BOX, cases.BARGE | {"roll_damping": 0.12})
    np.testing.assert_allclose(barge.at(9).damped(0.07).motions, heavy.at(9).motions, rtol=1e-3, atol=1e-6)


def test_quadratic_damping_makes_roll_grow_slower_than_the_waves(cases):
    raos = cases.strip_raos(BOX, cases.BARGE | {"roll_damping": 0.01, "roll_damping_quadratic_knms2": 1e7})
    low, high = beam_roll_deg(raos, [8.5, 17], [13, 13])
    assert math.sqrt(2) < high / low < 1.8
    assert "linearised at 10 degrees" in raos.table([0]).attrs["warnings"][0]


def test_bilge_keels_on_a_box_give_ikedas_moment_worked_by_hand(barge):
    half_beam, draft, height, roll, omega = 20, 7.9, 0.1, math.radians(5), 0.4
    radius = math.hypot(half_beam, draft)
    sweep = math.pi * 1.3 * radius * roll / height
    drag, wake = 22.5 / sweep + 2.4, height * (0.3 * sweep + 1.95)
    ahead = 1.2 * (half_beam**2 + draft**2) / 3
    behind = (drag - 1.2) * (0.75 * wake * (half_beam + draft) - 7 / 12 * wake**2)
    moment = 50 * 1025 / 2 * (1.3 * radius) ** 2 * (2 * drag * height * radius + ahead + behind)
    linear, quadratic = bilge_keel_damping(BilgeKeels(length_m=50, height_m=height), barge.ship.loaded, omega, 0)
    per_rate = 8 / (3 * math.pi) * omega * roll
    assert linear + quadratic * per_rate == pytest.approx(moment * per_rate, rel=0.01)


def test_bilge_keels_replace_the_assumed_damping_and_warn_outside_ikedas_range(cases):
    raos = cases.strip_raos(BOX, cases.BARGE | {"roll_damping": None, "bilge_keels": {"length_m": 50, "height_m": 0.5}})
    assert raos.resonance.uncertain_damping < 0.02
    assert raos.resonance.quadratic_s > 0
    assert "5.1 times its draft" in " ".join(raos.ship.warnings)


def test_overtaking_the_waves_gives_finite_motions_and_a_warning(barge):
    table = barge.table([20])
    assert float(abs(table["rao"].isel(dof=HEAVE)).max()) < 2
    assert float(abs(table["rao"].isel(dof=PITCH)).max()) < 0.05
    assert "keeps pace" in table.attrs["warnings"][0]
    assert table["unit"].to_numpy().tolist() == ["m/m"] * 3 + ["rad/m"] * 3


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"roll_gyradius_m": 0.35}, "roll_gyradius_m is 0.35"),
        ({"pitch_gyradius_m": 0.25}, "pitch_gyradius_m is 0.25"),
        ({"roll_period_s": 2.5}, "roll_period_s is 2.5"),
        ({"bilge_keels": {"length_m": 200, "height_m": 0.5}}, "from -20 to 180 m"),
    ],
)
def test_impossible_inertia_or_keels_are_named(cases, change, named):
    with pytest.raises(InputError, match=named):
        cases.strip_raos(BOX, cases.BARGE | change)


def test_what_is_assumed_is_said(cases):
    said = " ".join(cases.strip_raos(PAPERS_HULL, {"draft_m": 7.9, "kg_m": 12}).ship.warnings)
    for words in ("generated", "4.0 beams long", "gyradius is assumed to be 16.0 m"):
        assert words in said
    assert "only 0.10%" in cases.strip_raos(BOX, cases.BARGE | {"roll_damping": 0}).remarks()[0]
