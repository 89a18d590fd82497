"""The MIT heavy-lift study's figures, each to the rounding that it prints."""

import math

import pytest

from hindsea.models import InputError

SI_PER_UNIT = {
    "LT": (9.96401641818352, "kN"),
    "ft": (0.3048, "m"),
    "in": (25.4, "mm"),
    "ft2": (0.09290304, "m2"),
    "psi": (6.894757293168361, "kPa"),
    "ksi": (6.894757293168361, "MPa"),
}


@pytest.fixture
def lift(example):
    return example("destroyer-lift")


def test_the_example_reproduces_the_study(hindsea, repository):
    rows = hindsea("assess", repository / "examples/destroyer-lift.toml", "--format", "json").json()["results"]
    found = {(row["name"], row["item"]): row for row in rows}
    for name, item, printed, unit in [
        ("keel_load_dynamic", "", "12542", "LT"),
        ("keel_load_max", "", "47.67", "LT/ft"),
        ("keel_load_min", "", "31.17", "LT/ft"),
        ("keel_block_stress", "", "247", "psi"),
        ("keel_block_stress_other", "near the skeg", "494", "psi"),
        ("keel_block_stress_other", "on steel plates", "38", "psi"),
        ("deck_pressure", "", "22.3", "t/m2"),
        ("side_blocks_docking", "", "5.8", ""),
        ("side_blocks_roll", "", "21.4", ""),
        ("side_blocks_static_roll", "", "8.8", ""),
        ("spur_shores", "", "16.5", ""),
        ("shore_area_required", "", "13.65", "in2"),
        ("shore_gyradius", "", "64.65", "mm"),
        ("shore_length_max", "", "2.586", "m"),
        ("righting_lever", "", "21.25", "ft"),
        ("righting_moment", "", "147840", "ft-LT"),
        ("static_roll_max", "", "47.5", "deg"),
        ("block_height_max", "", "0.65", "m"),
        ("depth_below_deck", "propellers", "0.95", "m"),
        ("draft_at_landing", "", "6.61", "m"),
        ("deballasting_gm_min", "", "0.907", "m"),
        ("deadweight_estimate", "deck area", "50647", "t"),
        # The study misprints these four as 1.38, 0.49, 3.8 and 21.25: they are what its own formulas give.
        ("load_factor_vertical_from_motions", "", "1.337", "g"),
        ("load_factor_transverse_from_motions", "", "0.483", "g"),
        ("side_blocks_wind", "", "2.82", ""),
        ("righting_lever_by_formula", "", "22.41", "ft"),
    ]:
        row = found[name, item]
        assert (f"{row['value']:.{len(printed.partition('.')[2])}f}", row["unit"]) == (printed, unit), name
    assert 6.13 <= found["draft_at_instability", ""]["value"] <= 6.14
    assert found["wind_moment", ""]["value"] * 2240 == pytest.approx(34_068_993, abs=1)
    assert found["overturning_moment", ""]["value"] == pytest.approx(70_477, rel=1e-4)
    # The study fits its lines to dimensions that it prints rounded to the metre.
    assert found["deadweight_estimate", "length"]["value"] == pytest.approx(75_311, rel=0.005)
    assert found["deadweight_estimate", "beam"]["value"] == pytest.approx(50_651, rel=0.005)
    exceeded = {name for (name, _), row in found.items() if row["verdict"] == "exceeded"}
    assert exceeded == {"keel_block_stress_other", "deck_pressure", "deballasting_gm_min", "ballasting_time"}


def test_the_overturning_moment_at_the_acceleration_that_the_study_names(lift, results):
    """It prints 70,477 ft-LT for 0.44 g, which is the moment at 0.487 g."""
    lift["overturning"]["transverse_g"] = 0.44
    assert results(lift)["overturning_moment"].value == pytest.approx(63_674, abs=1)


def in_si(given):
    if isinstance(given, dict):
        return {key: in_si(value) for key, value in given.items()}
    if isinstance(given, list):
        return [in_si(value) for value in given]
    number, _, unit = str(given).partition(" ")
    return f"{float(number) * SI_PER_UNIT[unit][0]} {SI_PER_UNIT[unit][1]}" if unit in SI_PER_UNIT else given


def test_the_same_case_typed_in_si_gives_the_same_results(lift, results):
    metric = in_si(lift)
    metric["cargo"] = {"weight_t": 9113 * 1.0160469088, "vcg_m": 7.9248}
    assert metric["keel_blocks"]["contact_width_m"].endswith(" mm")
    ours, theirs = results(metric), results(lift)
    assert ours.keys() == theirs.keys()
    for key, result in theirs.items():
        assert (ours[key].value, ours[key].limit) == pytest.approx((result.value, result.limit))
        assert (ours[key].unit, ours[key].verdict) == (result.unit, result.verdict)


def test_results_can_be_had_in_si(lift, results):
    found = results(lift, units="si")
    assert (found["keel_block_stress"].value, found["keel_block_stress"].unit) == (
        pytest.approx(1.704, abs=1e-3),
        "MPa",
    )


def test_stated_motions_give_the_factors_that_the_sea_state_does(lift, results):
    lift["load_factors"] = {"offset_m": lift["load_factors"]["offset_m"]}
    lift["motions"] = {"roll_deg": 20, "pitch_deg": 3, "pitch_period_s": 8, "heave_g": 0.2}
    found = results(lift)
    assert found["keel_load_dynamic"].value == pytest.approx(9113 * 1.337, rel=1e-4)
    assert found["side_blocks_static_roll"].value == pytest.approx(9113 * 2240 * math.sin(math.radians(20)) / 864 / 800)


@pytest.mark.parametrize(
    ("sea_state", "lpp_m", "reason"), [(5, 233, "no motions"), (4, 233, "only roll"), (7, 160, "over 213")]
)
def test_a_table_row_that_the_study_does_not_give_is_unknown(lift, results, sea_state, lpp_m, reason):
    lift["vessel"]["lpp_m"] = lpp_m
    lift["load_factors"] = {"sea_state": sea_state, "offset_m": [16, 6, 6]}
    found = results(lift)
    assert found["keel_block_stress"].verdict == "unknown"
    assert "motions.heave_g" in found["keel_block_stress"].missing
    assert reason in found["load_factor_vertical"].note


def test_blocks_cannot_pull_so_a_far_centre_of_gravity_loads_a_triangle(lift, results):
    lift["keel_blocks"] |= {"length_m": "300 ft", "eccentricity_m": "-100 ft"}
    found = results(lift)
    assert (found["keel_load_max"].value, found["keel_load_min"].value) == (pytest.approx(2 * 9113 * 1.3763 / 150), 0)
    lift["keel_blocks"]["eccentricity_m"] = "150 ft"
    with pytest.raises(InputError, match=r"case.toml, keel_blocks: .* would tip"):
        results(lift)


def test_without_shores_the_side_blocks_are_too_few(lift, results):
    del lift["spur_shores"]
    blocks = results(lift)["side_blocks"]
    assert (blocks.value, blocks.verdict) == (pytest.approx(5.8 + 2.82 + 21.4, abs=0.05), "exceeded")


@pytest.mark.parametrize(("braced", "verdict"), [(False, "exceeded"), (True, "within")])
def test_a_braced_shore_may_be_twice_as_long(lift, results, braced, verdict):
    lift["spur_shores"] |= {"length_m": "16.9 ft", "braced": braced}
    assert results(lift)["shore_length"].verdict == verdict


@pytest.mark.parametrize("side", [1, -1])
def test_the_least_cant_leaves_no_clearance_at_the_side(lift, results, side):
    lift["deck_layout"] |= {"offset_m": 5.745 * side, "cant_deg": 10 * side}
    lift["deck_layout"]["projections"][0]["at_m"] = [70, 1.5]
    found = results(lift)
    assert found["side_clearance", "sonar dome"].verdict == "exceeded"
    lift["deck_layout"]["cant_deg"] = side * found["cant_angle_min", "sonar dome"].value
    assert results(lift)["side_clearance", "sonar dome"].value == pytest.approx(0, abs=1e-9)


def test_a_dome_that_does_not_overhang_cannot_float_over_the_deck(lift, results):
    lift["deck_layout"]["projections"][0]["overhangs"] = False
    clearance = results(lift)["clearance_afloat", "sonar dome"]
    assert (clearance.value, clearance.verdict) == (pytest.approx(9 - 9.83 - 0.5738), "exceeded")


def test_a_ship_that_loses_her_stability_before_she_lands_is_exceeded(lift, results):
    lift["cargo"]["vcg_m"] = 8.9
    assert results(lift)["draft_at_instability"].verdict == "exceeded"


def test_a_draft_beyond_the_table_is_not_extrapolated(lift, results):
    lift["cargo"]["vcg_m"] = 6
    assert results(lift)["draft_at_instability"].missing == ("docking.hydrostatics at drafts under 5.79 m",)


def test_a_carrier_unlike_the_comparable_ships_has_no_estimate(lift, results):
    lift["deadweight"]["loa_m"] = 400
    assert results(lift)["deadweight_estimate", "length"].verdict == "unknown"
