import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from hindsea.analytics.motions.sea_states import SeaStates
from hindsea.analytics.responses import responses
from hindsea.flows.project import open_voyage
from hindsea.models.hulls.forms import box_hull
from hindsea.models.seakeeping.strips.raos import strip_motions
from hindsea.models.settings import Settings
from hindsea.models.ship.cargo import Cargo
from hindsea.models.ship.condition import Condition

SETTINGS = Settings()
PAPERS_PERIODS_S = [8.2, 9.6, 11.0, 12.5]
POINTS = {
    "top": {"x_from_ap_m": 120, "z_above_base_m": 107.9},
    "port": {"x_from_ap_m": 80, "y_to_port_m": 30, "z_above_base_m": 15},
}
REPORT = {"heading_deg": 20, "speed_kn": 0, "sea_height_m": 3, "sea_period_s": 11, "sea_from_deg": 110}


@pytest.fixture(scope="module")
def stand_in(repository):
    return open_voyage(repository / "examples/cape/voyages/cape-1987.toml")[0]


@pytest.fixture(scope="module")
def barge(stand_in):
    condition = Condition(draft_m=7.9, gm_m=8, roll_gyradius_m=23.6, roll_damping=0.05)
    motions = strip_motions(box_hull(160, 40, 12), condition, SETTINGS.motions)
    return replace(stand_in, motions=motions, voyage=stand_in.voyage.model_copy(update={"cargo": Cargo(points=POINTS)}))


def respond(transport, hs_m=(11.2,), periods_s=PAPERS_PERIODS_S, kind="design", reports=None, approved=None, **more):
    count = len(hs_m)
    seas = np.array(hs_m, float), np.tile(np.array(periods_s, float), (count, 1)), np.full(count, 10800.0)
    sea_states = SeaStates(kind, *seas, np.full(count, np.nan), np.full(count, np.nan), reports, **more)
    found = responses(transport, sea_states, SETTINGS, {key: np.array(one) for key, one in (approved or {}).items()})
    return {f"{one.quantity} {one.item}".strip(): one for one in found}


def as_logged(transport, *changes):
    reports = pd.DataFrame([REPORT | change for change in changes], dtype=float)
    return respond(transport, [3] * len(reports), kind="as_logged", reports=reports)


def warned(response, words):
    [rows] = [rows for sentence, rows in response.warnings.items() if words in sentence]
    return None if rows is None else rows.tolist()


def test_the_papers_design_sea_gives_the_reference_roll_and_pitch_and_what_governs(stand_in):
    found = respond(stand_in, as_paper=True)
    roll, pitch = found["roll"], found["pitch"]
    assert (roll.values[0], pitch.values[0]) == pytest.approx((18.105, 8.023), rel=0.002)
    assert found["roll_mean"].values[0] == pytest.approx(1.25 * 5.0513, rel=0.002)
    assert [roll.details[key][0] for key in ("heading_deg", "period_s", "speed_kn")] == [90, 12.5, 0]
    assert [pitch.details[key][0] for key in ("heading_deg", "period_s", "speed_kn")] == [180, 11, 0]
    assert roll.details["with_more_damping_deg"][0] == pytest.approx(12.1, rel=0.01)
    assert roll.details["with_less_damping_deg"][0] > 25
    assert "heave" not in found


def test_resonance_and_a_missing_speed_are_warned_of(stand_in):
    assert warned(respond(stand_in)["roll"], "near resonance") == [True]
    assert not respond(stand_in, periods_s=[9])["roll"].warnings
    assert warned(respond(stand_in, [3, 9])["roll"], "for 0 kn only") == [True, False]


def test_an_approved_roll_carries_its_mean_and_the_accelerations_with_it(barge):
    computed = respond(barge, [9, 9])
    doubled = respond(barge, [9, 9], approved={("roll", ""): [2 * computed["roll"].values[0], np.nan]})
    ratios = {name: doubled[name].values / computed[name].values for name in computed}
    assert ratios["roll_mean"] == pytest.approx([2, 1])
    assert ratios["acceleration_y top"] == pytest.approx([2, 1], rel=0.15)
    assert ratios["acceleration_x top"] == pytest.approx([1, 1])
    assert ratios["pitch_mean"] == pytest.approx([1, 1])


def test_the_rule_of_thumb_stands_beside_each_design_acceleration(barge):
    found, rate = respond(barge), (math.tau / 10) ** 2
    by_rule = [found[f"acceleration_{axis} top"].details["rule_of_thumb_ms2"][0] for axis in "xyz"]
    assert by_rule == pytest.approx([rate * 21.82 + 2.1225, rate * 34.91 + 3.354, rate * 0.2182 * 40], rel=1e-3)
    assert found["acceleration_z port"].details["heading_deg"][0] in (90, 270)
    assert found["heave"].values[0] > found["heave_mean"].values[0] > 0


def test_raos_without_sway_and_heave_give_no_accelerations_and_say_why(stand_in, barge):
    found = respond(replace(barge, motions=stand_in.motions))["acceleration_y top"]
    assert np.isnan(found.values).all()
    assert warned(found, "lack surge, sway, heave, yaw") is None
    assert found.details["rule_of_thumb_ms2"][0] > 17


def test_as_logged_takes_the_logged_heading_and_spreads_the_sea(stand_in):
    found = as_logged(stand_in, {"sea_height_m": 11.2}, {"sea_height_m": 11.2, "sea_from_deg": 20})
    assert found["roll"].values[0] == pytest.approx(10.775, rel=0.005)  # waveresponse, cos^2 on the beam
    assert found["pitch"].values[1] == pytest.approx(8.0027, rel=0.005)


def test_seas_from_starboard_travel_to_port(barge):
    """The design's worst side for a point to port must be the worse side as logged, too."""
    from_starboard, from_port = as_logged(barge, {}, {"sea_from_deg": 290})["acceleration_z port"].values
    worst_deg = respond(barge, [9], [11])["acceleration_z port"].details["heading_deg"][0]
    assert abs(from_starboard / from_port - 1) > 0.05
    assert (from_starboard > from_port) == (worst_deg == 90)


def test_a_sea_meets_the_ship_faster_from_ahead_than_from_astern(barge):
    ahead, astern = ({"speed_kn": 12, "sea_from_deg": bearing} for bearing in (20, 200))
    values = as_logged(barge, ahead, astern)["acceleration_z top"].values
    assert values[0] > 2 * values[1]


def test_wave_systems_add_their_energy_and_a_total_stands_alone(barge):
    swells = {
        f"{name}_{key}": REPORT[f"sea_{key}"]
        for name in ("swell", "swell2")
        for key in ("height_m", "period_s", "from_deg")
    }
    total = {"sea_height_m": None, "total_height_m": 3, "total_period_s": 11, "total_from_deg": 110}
    values = as_logged(barge, {}, swells, total)["roll_mean"].values
    assert values / values[0] == pytest.approx([1, math.sqrt(3), 1])


@pytest.mark.parametrize("gap", [*REPORT, "swell"])
def test_a_gap_in_the_log_gives_no_answer(barge, gap):
    values = as_logged(barge, {}, {"swell_height_m": 2} if gap == "swell" else {gap: None})["roll"].values
    assert np.isnan(values).tolist() == [False, True]


def test_a_wind_sea_without_a_direction_comes_from_the_winds_and_a_calm_needs_none(barge):
    calm = {"sea_height_m": 0, "sea_period_s": None, "sea_from_deg": None}
    logged, from_wind, still = as_logged(barge, {}, {"sea_from_deg": None, "wind_from_deg": 110}, calm)["roll"].values
    assert (from_wind, still) == (logged, 0)


def test_keeping_pace_with_a_following_sea_is_warned_of(barge):
    found = as_logged(barge, {}, {"speed_kn": 12, "sea_period_s": 4, "sea_from_deg": 200})
    assert warned(found["pitch"], "keeps pace") == [False, True]


@pytest.mark.parametrize("kind", ["design", "calculated", "as_logged"])
def test_no_situations_give_no_values(barge, kind):
    found = respond(barge, [], kind=kind, reports=pd.DataFrame([REPORT])[:0])
    assert {len(response.values) for response in found.values()} == {0}
