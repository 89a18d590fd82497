"""A box barge, 100 x 20 x 10 m, against closed forms."""

import math

import pytest

from hindsea.flows import assess
from hindsea.models import InputError

STIFFNESS_T_M2 = 206e9 * 10 / 9806.65
BONJEAN = "x_m,draft_m,area_m2\n0,0,0\n0,10,200\n100,0,0\n100,10,200\n"


def barge(**girder):
    return {
        "vessel": {"name": "Box", "lpp_m": 100, "beam_m": 20, "depth_m": 10, "hull": "box"},
        "girder": {"lightship": [{"weight_t": 6000, "span_m": [0, 100]}], "inertia_m4": 10, **girder},
    }


def with_cargo(**girder):
    return barge(blocks_m=[[25, 75]], **girder) | {"cargo": {"weight_t": 4000, "cog_m": [50, 0, 15]}}


@pytest.fixture
def metric(results):
    return lambda sections: results(sections, units="metric")


def test_a_cargo_on_the_middle_half_sags_a_box_by_wl_over_16(metric):
    found = metric(with_cargo())
    assert found["girder_draft", "departure"].value == pytest.approx(10000 / 1.025 / 2000)
    assert found["bending_moment_midship", "departure"].value == pytest.approx(-4000 * 100 / 16)
    assert abs(found["shear_force_max", "departure"].value) == pytest.approx(4000 / 4)
    # The simply supported beam under the cargo, less that under the buoyancy.
    sag_m = 4000 * (8 * 100**3 - 4 * 100 * 50**2 + 50**3 - 5 * 100**3) / (384 * STIFFNESS_T_M2)
    assert found["deflection_midship", "departure"].value == pytest.approx(-1000 * sag_m, rel=1e-4)


def test_an_item_off_the_middle_trims_a_box_by_its_moment_over_the_waterplanes(metric):
    found = metric(barge(items=[{"name": "crane", "weight_t": 500, "lcg_from_ap_m": 20}]))
    assert found["girder_trim", "departure"].value == pytest.approx(500 * 30 / (1.025 * 20 * 100**3 / 12) * 100)


def test_a_low_wave_bends_a_box_as_the_sine_formula_says_wherever_its_crest_is(metric):
    waves = {
        "crest": {"at": "crest"},
        "trough": {"at": "trough"},
        "crest at the stern": {"at": "crest", "x_from_ap_m": 0},
        "half as long": {"at": "crest", "length_m": 50},
    }
    found = metric(barge(cases=[{"name": name, "wave": wave | {"height_m": 0.1}} for name, wave in waves.items()]))
    moment = 1.025 * 20 * 0.1 * 100**2 / (4 * math.pi**2)
    expected = pytest.approx([moment, -moment, -moment, 0], abs=0.002 * moment)
    assert [found["bending_moment_midship", name].value for name in waves] == expected


def test_a_wave_with_no_height_is_the_standard_one(metric):
    found = metric(with_cargo(cases=[{"name": "hog", "wave": {"at": "crest"}}]))
    assert found["trochoid_height", "hog"].value == pytest.approx(0.607 * 100**0.5, abs=0.005)


def test_a_ballasting_sequence_names_its_worst_step_and_each_is_held_to_its_own_curve(metric):
    tanks = [
        {"name": name, "span_m": span, "capacity_m3": 2000 / 1.025} for name, span in (("a", [0, 25]), ("f", [75, 100]))
    ]
    cases = [
        {"name": "down", "fillings": {"a": 1, "f": 1}, "cargo_share": 0, "harbour": True},
        {"name": "landing", "like": "down", "cargo_share": 0.5, "harbour": True},
        {"name": "sailing", "fillings": {"a": 0.25, "f": 0.25}},
        {"name": "on a wave", "like": "sailing", "wave": {"at": "trough"}},
    ]
    allowable = {
        "harbour": [{"shear_t": 2000, "hogging_t_m": 20000, "sagging_t_m": -40000}],
        "sea": [{"x_from_ap_m": x, "hogging_t_m": 10000, "sagging_t_m": 25000} for x in (30, 70)],
    }
    found = metric(with_cargo(tanks=tanks, cases=cases[:3], allowable=allowable))
    assert [found["bending_utilisation", case["name"]].value for case in cases[:3]] == pytest.approx([125, 62.5, 75])
    worst = found["bending_utilisation_max"]
    assert (worst.verdict, worst.note) == ("exceeded", 'of 3 cases, in "down"')
    assert "covers 30 to 70 m" in found["bending_utilisation", "sailing"].note
    assert found["shear_utilisation", "down"].value == pytest.approx(50)
    assert found["shear_utilisation", "sailing"].verdict == found["shear_utilisation_max"].verdict == "unknown"
    on_a_wave = metric(with_cargo(tanks=tanks, cases=cases, allowable=allowable))["bending_utilisation", "on a wave"]
    assert on_a_wave.missing == ("hogging_t_m in girder.allowable.total",)


def test_a_tanks_contents_follow_its_centres(metric):
    tank = {"name": "t", "span_m": [0, 40], "capacity_m3": 1000, "density_t_m3": 0.8, "filling": 0.5}
    found = metric(barge(tanks=[tank | {"centres": [[0, 30], [1, 20]]}]))
    assert found["girder_trim", "departure"].value == pytest.approx(400 * 25 / (1.025 * 20 * 100**3 / 12) * 100)


def test_the_supports_turn_and_sink_by_the_integrals_of_the_moment_since_the_cargo_landed(metric):
    cases = [{"name": "landed", "cargo_share": 0, "harbour": True}, {"name": "lifted"}]
    found = metric(with_cargo(cases=cases, reference="landed"))
    # Under the cargo the moment is -25,000 + 20 s^2, at s from amidships.
    turn = 2 * (-25000 * 25 + 20 * 25**3 / 3) / STIFFNESS_T_M2
    sink = (-25000 * 25**2 / 2 + 20 * 25**4 / 12) / STIFFNESS_T_M2
    rotation = found["rotation", "lifted: aft support to forward support"]
    assert rotation.value == pytest.approx(math.degrees(turn) * 60, rel=1e-4)
    assert found["relative_deflection", "lifted: mid-span"].value == pytest.approx(1000 * sink, rel=1e-4)


def test_without_inertia_the_moments_stand_and_the_deflection_is_unknown(metric):
    sections = with_cargo()
    del sections["girder"]["inertia_m4"]
    found = metric(sections)
    assert found["bending_moment_midship", "departure"].value == pytest.approx(-25000)
    assert found["deflection_midship", "departure"].missing == ("girder.inertia (or inertia_m4)",)


def test_weights_that_leave_out_the_cargo_are_not_judged_and_those_that_miss_the_displacement_are_refused(write):
    stated, unborne = {"condition": {"displacement_t": 10000}}, barge() | {"cargo": {"weight_t": 4000}}
    assert assess(write(with_cargo() | stated)).warnings == []
    unborne["girder"]["allowable"] = {"sea": [{"shear_t": 900, "hogging_t_m": 9000, "sagging_t_m": 9000}]}
    found = assess(write(unborne))
    assert "girder.blocks_m" in found.warnings[0]
    assert {result.verdict for result in found.checks if result.limit} == {"unknown"}
    with pytest.raises(InputError, match="come to 6,000 t"):
        assess(write(unborne | stated))
    unborne["girder"]["allowable"]["sea"][0]["shear_t"] = 900000
    with pytest.raises(InputError, match=r"shear_t is 900,000.*kilograms"):
        assess(write(unborne))


def test_a_girder_on_a_generated_hull_is_not_judged(write):
    sections = barge() | {"condition": {"displacement_t": 6000, "draft_m": 4}}
    del sections["vessel"]["hull"]
    sections["girder"]["allowable"] = {"sea": [{"shear_t": 5000, "hogging_t_m": 90000, "sagging_t_m": 90000}]}
    judged = [result for result in assess(write(sections)).checks if result.limit]
    assert {(result.verdict, result.missing) for result in judged} == {
        ("unknown", ("the vessel's hull (or girder.bonjean)",))
    }


def test_bonjean_curves_that_end_early_go_on_up_and_say_so(metric, tmp_path):
    (tmp_path / "b.csv").write_text(BONJEAN.replace("10,200", "3,60"))
    moment = metric(with_cargo(bonjean="b.csv"))["bending_moment_midship", "departure"]
    assert (moment.value, moment.note) == (
        pytest.approx(-25000),
        "The water stands up to 1.9 m above the end of a Bonjean curve.",
    )


def test_a_table_of_weights_may_be_in_any_unit_from_either_end_with_centres(metric, tmp_path):
    rows = "crane;70;90;22;4903,325\nTotal:;70;90;22;4903,325\n"
    (tmp_path / "w.csv").write_text("Item;From (m aft FP);To (m aft FP);LCG (m);Weight (kN)\n" + rows)
    found = metric(barge(weights="w.csv"))
    assert found["girder_trim", "departure"].value == pytest.approx(500 * 28 / (1.025 * 20 * 100**3 / 12) * 100)


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("bonjean", BONJEAN.replace("area_m2", "area"), "no unit that converts to m2"),
        ("bonjean", BONJEAN.replace("x_m", "x_m_from_midships"), "not clear where this is measured from"),
        ("bonjean", BONJEAN.replace("x_m", "x_ft"), "runs from 0 to 30.48 m"),
        ("bonjean", BONJEAN + "100,11,90\n", "line 6: the area is less"),
        ("bonjean", BONJEAN + "50,4,n/a\n", 'line 6, "area_m2": "n/a" is not a number'),
        ("weights", "from_m,to_m,a_t,b_t\n0,100,1,2\n", "several loadings. Name one as weights: a, b"),
        ("weights", "name,from_m,to_m,a_t\nhull,0,100,9\nTotal weight,0,100,9\n", "line 3: this looks like a total"),
        ("weights", "from_m,to_m,a\n0,100,1\n", "no heading ends in a unit of weight"),
        ("weights", "from_m,to_m,a_t\n0,100,-1\n", "line 2: the weight of a is negative"),
    ],
)
def test_a_faulty_table_is_refused_with_its_place(results, tmp_path, key, text, message):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        results(barge(**{key: "t.csv"}))


SEA = {"name": "s", "hs_m": 3, "mean_period_s": 8, "speed_kn": 0}


@pytest.mark.parametrize(
    ("girder", "message"),
    [
        ({"items": [{"name": "x", "weight_t": 20000, "lcg_from_ap_m": 50}]}, "displaces only 20,500 t"),
        ({"items": [{"name": "x", "weight_t": 12000, "lcg_from_ap_m": 2}]}, "no trim brings the buoyancy"),
        ({"items": [{"name": "x", "weight_t": 1, "lcg_from_ap_m": 300}]}, "on a hull from 0 to 100 m"),
        ({"cases": [{"name": "a", "fillings": {"fore": 1}}]}, '"fore", and there is no such tank'),
        ({"cases": [{"name": "a", "like": "a"}]}, "no such case before it"),
        ({"cases": [{"name": "a", "wave": {"at": "crest", "length_m": 10}}]}, "steeper than a trochoid"),
        ({"cases": [{"name": "a"}, {"name": "b"}], "seas": [SEA]}, "in which case she goes to sea"),
        ({"stations_m": {"frame 9": 140}}, "140 m is off the ship"),
        ({"blocks_m": [[10, 20]]}, "Give cargo.weight_t"),
        ({"weights": "nowhere.csv"}, "there is no file nowhere.csv"),
    ],
)
def test_an_impossible_girder_is_refused_with_the_reason(results, girder, message):
    with pytest.raises(InputError, match=message):
        results(barge(**girder))
