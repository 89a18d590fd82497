"""The same sections in a voyage's file: at the design condition, and for each report."""

import math
from datetime import datetime

import numpy as np
import pandas as pd
import pytest

from hindsea.analytics.motions.sea_states import SeaStates
from hindsea.analytics.responses import responses
from hindsea.flows import assess, design
from hindsea.flows.project import open_voyage
from hindsea.models import InputError
from hindsea.models.voyage.quantities import TRANSPORT_QUANTITIES

PLAN = {
    "vessel": "SHIP1",
    "departure": "2020-03-01T00:00:00Z",
    "speed_kn": 11.8,
    "waypoints": [[35.0, round(-69.5 + 5.76 * step, 2)] for step in range(11)],
}
CARRIER = {"name": "SHIP1", "lpp_m": 160, "beam_m": 40, "depth_m": 12, "hull": "box"}


@pytest.fixture
def rig(example):
    """The example's rig, with its motions and wind left to be predicted."""
    return {key: value for key, value in example("jack-up").items() if key not in ("vessel", "motions", "wind")}


@pytest.fixture
def voyage(yard, write):
    def save(sections, vessel=CARRIER):
        write(vessel, yard.write("vessels/ship.toml", ""))
        return write(PLAN | sections, yard.write("voyages/east.toml", ""))

    return save


def at_sea(path, kind, hs_m, wind_kn, **logged):
    transport, reader = open_voyage(path)
    hs_m, wind_kn = np.array(hs_m, float), np.array(wind_kn, float)
    periods_s, hours_s = np.full((len(hs_m), 1), 10.0), np.full(len(hs_m), 10800.0)
    sea_states = SeaStates(kind, hs_m, periods_s, hours_s, wind_kn, 1.21 * wind_kn, pd.DataFrame(logged))
    found = responses(transport, sea_states, reader.settings)
    return {(each.quantity, each.item) if each.item else each.quantity: each.values for each in found}


def test_a_storm_in_the_log_loads_the_seafastenings_on_that_day(rig, voyage, yard):
    rig["seafastening"] |= {
        "overhang": True,
        "types": rig["seafastening"]["types"] | {"end": {"stiffness_t_mm": 25, "capacity_t": 300}},
    }
    voyage(rig)
    storm = {
        "sea_height_m": {19: 4, 20: 6, 21: 8, 22: 6, 23: 4},
        "wind_speed_kn": {19: 30, 20: 40, 21: 50, 22: 40, 23: 30},
    }
    yard.log(**storm, heading_deg=90, speed_kn=5, wind_from_deg=90, sea_period_s=9)
    yard.run()
    rows = yard.rows(
        "SELECT quantity, item, engineering, judged_value, limit_value, ratio, verdict FROM voyage_comparisons"
    )
    found = {(quantity, item or ""): rest for quantity, item, *rest in rows}
    _, load_t, capacity_t, ratio, verdict = found["seafastening_load", "F1"]
    assert (capacity_t, ratio, verdict) == (pytest.approx(300), pytest.approx(load_t / 300), "exceeded")
    assert found["seafastening_utilisation", ""][1] == pytest.approx(100 * ratio)
    assert found["gm", ""] == [8, 8, 0.15, pytest.approx(0.15 / 8), "within"]
    assert found["stability_area_ratio", ""][-1] == found["wind_heel", ""][-1] == "within"
    worst = yard.one("SELECT arg_max(time_utc, value) FROM exceedances WHERE quantity = 'seafastening_utilisation'")
    assert worst == datetime(2020, 3, 6, 6)


def test_assess_gives_a_voyages_design_values_in_the_units_that_are_declared(rig, voyage, example):
    lift, kg = example("destroyer-lift"), example("allowable-kg")["allowable_kg"]
    blocks = {key: lift[key] for key in ("keel_blocks", "side_blocks", "spur_shores", "overturning")}
    blocks["side_blocks"]["docking_roll_deg"] = 5
    kg |= {"curves": [{"name": "wind", "points": [[40000, 15], [60000, 14]]}], "logged_roll_period_s": 18.3}
    rig["seafastening"]["tie_downs"] = [{"name": "T", "at_m": [60, 19], "stiffness_t_mm": 80, "capacity_t": 400}]
    fatigue = [{"name": "chord", "stress_mpa_per_ms2": {"y": 25}, "curve": "D", "allowed": 0.1}]
    path = voyage(rig | blocks | {"allowable_kg": kg | {"free_roll": True}, "fatigue": fatigue})
    assessed = {(r.name, r.item.removeprefix("condition")): r for r in assess(path).checks}
    designed = [
        row
        for row in design(path).value_rows
        if row["quantity"] in {quantity.name for quantity in TRANSPORT_QUANTITIES}
    ]
    assert {row["quantity"] for row in designed} == {quantity.name for quantity in TRANSPORT_QUANTITIES}
    for row in designed:
        result = assessed[row["quantity"], row["item"] or ""]
        assert row["value"] is not None or result.unbounded, row
        assert row["verdict"] == result.verdict
        assert (result.value, result.limit, result.unit) == (pytest.approx(row["value"]), row["limit"], row["unit"])


def test_predicted_inertia_is_the_mass_times_the_acceleration_of_its_centre(rig, voyage):
    found = at_sea(voyage(rig), "calculated", [3, 6, math.nan, 6], [0, 0, 20, math.nan])
    assert found["cargo_force_transverse"][:2] == pytest.approx(8200 * found["acceleration_y", "cog"][:2] / 9.80665)
    assert np.isnan(found["seafastening_utilisation"]).tolist() == [False, False, True, True]
    assert np.isnan(found["wind_heel"]).tolist() == [False, False, False, True]


def test_design_values_that_are_stated_do_not_stand_for_a_calm_day(rig, voyage, example):
    rig |= {key: example("jack-up")[key] for key in ("motions", "wind")}
    rig["seafastening"] |= {"transverse_force_t": 5000, "friction": 0.15}
    assert at_sea(voyage(rig), "calculated", [0.5], [5])["seafastening_utilisation"] == [0]


def test_the_seafastenings_and_legs_follow_approved_values(rig, voyage):
    def values(approved):
        found = design(voyage(rig | {"design": {"hs_m": 8, "wind_1min_kn": 0.001, **approved}})).design
        sides = sum(found["seafastening_load_t"][f"P{number}"] for number in "1234")
        return found["acceleration_y_ms2"]["cog"], found["leg_moment_transverse_t_m"]["bow"], sides

    acceleration, moment, _ = values({})
    assert values({"acceleration_y_ms2": {"cog": 2 * acceleration}})[1] == pytest.approx(2 * moment)
    assert values({"cargo_force_transverse_t": 4230})[2] == pytest.approx(4230)


def test_logged_motions_give_the_studys_load_factors(voyage, example):
    """With no model of the ship's motions. The sea state's heave stands in for the one that was not logged."""
    lift = example("destroyer-lift")
    path = voyage({key: lift[key] for key in ("cargo", "load_factors", "keel_blocks")}, {"name": "SHIP1", "lpp_m": 233})
    logged = {"roll_max_deg": [20, 0, None], "roll_period_s": [10.33, 0, 9], "pitch_max_deg": [3, 0, 1]}
    found = at_sea(path, "calculated", [9, 0, 2], [40, 0, 9], **logged)
    assert found["load_factor_vertical"] == pytest.approx([1.337, 1.2, math.nan], abs=5e-4, nan_ok=True)
    assert found["load_factor_transverse"][:2] == pytest.approx([0.483, 0], abs=5e-4)


def test_raos_of_roll_and_pitch_alone_need_a_stated_heave(cape):
    path = cape / "voyages/cape-1987.toml"
    plan = path.read_text() + "[cargo]\nweight_t = 1000\ncog_m = [80, 0, 7.9]\n"
    path.write_text(plan)
    assert {r.name: r.missing for r in assess(path).checks}["cargo_force_vertical"] == ("motions.heave_g",)
    path.write_text(plan + '[motions]\nheave_g = 0.2\n[[windage]]\nname = "rig"\nside_area_m2 = 9\nz_m = 20\n')
    found = at_sea(path, "calculated", [6], [0])
    assert found["cargo_force_transverse"] == pytest.approx(1200 * np.sin(np.radians(found["roll"])))


def test_as_logged_only_the_wind_across_the_ship_heels_her(rig, voyage):
    path = voyage({key: rig[key] for key in ("condition", "windage")})
    logged = {"heading_deg": [350, 350, 350, None], "wind_from_deg": [80, 170, 20, 20]}
    beam, astern, bow, unknown = np.tan(np.radians(at_sea(path, "as_logged", [2] * 4, [40] * 4, **logged)["wind_heel"]))
    assert (astern / beam, bow / beam, unknown / beam) == pytest.approx((0, 0.25, 1))


def test_a_lengthening_roll_period_raises_the_kg(voyage):
    condition = {"displacement_t": 7000, "kg_m": 20, "gm_m": 2, "roll_period_s": 10}
    curves = {"curves": [{"name": "wind", "points": [[6000, 21], [8000, 21]]}]}
    path = voyage({"condition": condition, "allowable_kg": curves}, {"name": "SHIP1"})
    waves = {"total_height_m": 1, "total_period_s": 5, "total_from_deg": 90, "heading_deg": 0, "speed_kn": 0}
    periods_s = [10] * 8 + [20] * 8 + [0]
    found = at_sea(path, "calculated", [1] * 17, [9] * 17, roll_period_s=periods_s, roll_deg=8, **waves)
    assert found["kg_from_roll_period"][8:] == pytest.approx([21.5] * 8 + [math.nan], nan_ok=True)
    found = at_sea(path, "calculated", [1] * 8, [9] * 8, roll_period_s=periods_s[:8], roll_deg=8, **waves)
    assert found["kg_from_roll_period"] == pytest.approx([20] * 8)


def test_a_missing_input_and_a_guessed_hull_are_warned_of(rig, voyage):
    del rig["windage"]
    rig["condition"]["displacement_t"] = 39000
    warnings = "\n".join(assess(voyage(rig, {key: CARRIER[key] for key in CARRIER if key != "hull"})).warnings)
    assert "seafastening_utilisation" in warnings
    assert "Give windage." in warnings
    assert "cannot stand in for stability.righting_arms" in warnings


def test_a_design_value_beyond_its_limit_is_warned_of_before_departure(rig, voyage):
    rig["stability"]["load_line_draft_m"] = 7
    warnings = design(voyage({key: rig[key] for key in ("condition", "stability")})).warnings
    assert [text for text in warnings if "limit" in text] == ["Draft: beyond its limit at the design condition."]


def test_stoppers_in_the_wrong_axes_refuse_the_voyage_as_it_is_read(rig, voyage):
    rig["cargo"]["cog_m"] = [10, 0, 31]
    with pytest.raises(InputError, match=r"voyages/east.toml, seafastening: .* one side"):
        open_voyage(voyage(rig))


def test_each_design_load_names_the_sea_of_the_acceleration_that_drives_it(rig, voyage):
    values = design(voyage(rig)).value_rows
    seas = {row["quantity"]: row["details"] for row in values if row["item"] == "cog"}
    loads = [row for row in values if row["quantity"].startswith(("cargo_force", "seafastening", "cribbing"))]
    for load in loads:
        driver = seas[load["details"]["governed_by"]]
        assert all(load["details"][key] == driver[key] for key in ("heading_deg", "period_s", "speed_kn"))
    drivers = {(row["quantity"], row["details"]["governed_by"]) for row in loads}
    assert {("cargo_force_vertical", "acceleration_z"), ("cargo_force_transverse", "acceleration_y")} <= drivers
    assert {("seafastening_load", "acceleration_x"), ("seafastening_load", "acceleration_y")} <= drivers
