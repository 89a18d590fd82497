"""Tie-downs, braces and default motions, against cases that are worked out here."""

import math
import tomllib

import pytest

from hindsea.models import InputError

G = 9.80665


def tie(name, x, y, **more):
    return {"name": name, "at_m": [x, y], "stiffness_t_mm": 80, "capacity_t": 1500} | more


FOUR = [tie("P1", 55, 4), tie("P2", 85, 4), tie("S1", 55, -4), tie("S2", 85, -4)]


@pytest.fixture
def tall(repository):
    """6000 t on two strips of 40 by 1.2 m that are 8 m apart, in a calm. With no tie-downs it tips."""
    sections = tomllib.loads((repository / "tests/cases/inputs/tipping.toml").read_text())
    sections["cribbing"] |= {"height_m": 0.3, "modulus_mpa": 300}
    return sections | {"wind": {"speed_1min_kn": 0}}


def tied(sections, ties):
    return sections | {"seafastening": sections["seafastening"] | {"tie_downs": ties}}


def test_a_tie_down_takes_what_a_calculation_by_hand_gives(tall, results):
    """Roll is 14 degrees (0.24435 rad) in 18 s, so e = 0.24435 (2 pi / 18)^2 = 0.029773 rad/s2. Pitch is 3 in 10 s.

    Across, at 45 - 7.9 = 37.1 m:  1.1 g sin 14 + 37.1 e = 2.6097 + 1.1046 = 3.7143 m/s2
    Moment about the base:         6000 (32.4 x 3.7143 + 12^2 e) / g = 76,252 t.m
    Heave, and pitch at 10 m:      0.1 + 10 x 0.020671 / g = 0.12108 g
    Least onto the deck:           6000 (cos 14 - 0.12108) = 5095.3 t
    Two ties at y = -4, the strip at y = +4, by moments about the strip: 2 T = 76,252 / 8 - 5095.3 / 2 = 6983.9 t.

    But the strip is tilted, and bears on a triangle of width c from its edge at 4.6 m. With k = 300 MPa / 0.3 m, which
    is 101.97 t/m2 for each mm, start from c = 1.2 and go round:

    Lever of the reaction:  a = 4.6 - c / 3                                   4.2      4.263    4.258  m
    Moments about it:       T = (76,252 - 5095.3 a) / (a + 4) / 2             3344.6   3299.7   3303.2 t
    Tilt:                   theta = T / (80 t/mm) / (8.6 - c)                 5.650    5.435    5.451 mm/m
    Reaction:               5095.3 + 2 T = 40 m x k theta c^2 / 2, so c =     1.011    1.027    1.026 m

    The highest pressure is k theta c = 570 t/m2. With heave down it is only 557.
    """
    assert results(tall)["cribbing_pressure"].unbounded
    found = results(tied(tall, FOUR))
    loads = [found["tie_down_load", each["name"]] for each in FOUR]
    assert [load.value for load in loads] == pytest.approx([3303.2] * 4, abs=0.2)
    assert {(load.limit, load.verdict) for load in loads} == {(1500, "exceeded")}
    assert found["cribbing_pressure"].value == pytest.approx(57.0, abs=0.1)
    assert ("cribbing_uplift" in found, found["cribbing_uplift_held"].verdict) == (False, None)


def test_cribbing_that_is_not_stated_gives_the_most_that_any_would(tall, results):
    """On five strips the tie-downs share the moment with the wood, so their load goes with its stiffness."""
    blocks = [{"at_m": [70, y], "length_m": 40, "width_m": 0.5} for y in (-16, -8, 0, 8, 16)]
    sections = tied(tall, [tie("P", 70, 19), tie("S", 70, -19)])

    def on(**wood):
        found = results(sections | {"cribbing": {"blocks": blocks, **wood}})
        return found["tie_down_load", "P"], found["cribbing_pressure"]

    soft, stiff = on(height_m=0.6, modulus_mpa=150), on(height_m=0.15, modulus_mpa=550)
    load, pressure = on()
    assert (load.value, pressure.value) == pytest.approx((soft[0].value, stiff[1].value))
    assert load.value > 2 * stiff[0].value
    assert all("give the cribbing's height_m and modulus_mpa" in each.note for each in (load, pressure))
    assert on(allowable_kg_cm2=100)[1].value > pressure.value


def test_on_narrow_strips_the_load_is_that_of_statics_and_is_shared_by_stiffness(tall, results):
    for block in tall["cribbing"]["blocks"]:
        block["width_m"] = 0.01
    ties = [tie("soft", 70, 4, stiffness_t_mm=20), tie("stiff", 70, 4, stiffness_t_mm=60), tie("alone", 70, -4)]
    found = results(tied(tall, ties))
    loads_t = [found["tie_down_load", each["name"]].value for each in ties]
    assert loads_t == pytest.approx([6983.9 / 4, 6983.9 * 3 / 4, 6983.9], rel=1e-4)
    assert found["cribbing_uplift"].note == "on the sides with no tie-down"


def test_tie_downs_on_one_side_do_not_stop_her_tipping_the_other_way(tall, results):
    found = results(tied(tall, [tie("P1", 55, 5), tie("P2", 85, 5)]))
    for result in (found["cribbing_pressure"], found["tie_down_load", "P1"]):
        assert (result.value, result.verdict, result.note) == (None, "exceeded", "the cargo tips")
    assert found["cribbing_uplift"].verdict == "exceeded"


def test_a_tie_down_takes_nothing_while_the_wood_bears(tall, results):
    tall["motions"]["roll_deg"] = 2
    found = results(tied(tall, FOUR))
    assert (found["tie_down_load", "P1"].value, found["tie_down_load", "P1"].verdict) == (0, "within")
    assert found["cribbing_pressure"] == results(tall)["cribbing_pressure"]


def test_a_tie_down_is_unknown_without_what_it_needs(tall, results):
    del tall["cribbing"]["modulus_mpa"]
    tall["cribbing"]["allowable_kg_cm2"] = "150 MPa"
    assert results(tied(tall, FOUR))["tie_down_load", "P1"].missing == ("cribbing.modulus_mpa",)
    del tall["cribbing"]["allowable_kg_cm2"], tall["cargo"]["roll_gyradius_m"]
    assert results(tied(tall, FOUR))["tie_down_load", "P1"].missing == ("cargo.roll_gyradius_m",)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda s: s.pop("cribbing"), "there is no .cribbing."),
        (lambda s: s["seafastening"].update(tie_downs=[tie("T", 55, 4)] * 2), "T"),
        (lambda s: s["seafastening"].update(tie_downs=[tie("T", 900, 4)]), "far from the ship"),
        (lambda s: s["seafastening"].update(tie_downs=[tie("T", 55, 4, capacity_t=400_000)]), "kilograms"),
        (lambda s: s["seafastening"].update(tie_downs=[tie("T", 55, 4, stiffness_t_mm=80_000)]), "in t/m, write 80"),
        (lambda s: s["seafastening"]["types"].update(s={"fender": [[9, 90]], "pulls": True}), "a fender cannot pull"),
        (lambda s: s["cargo"].update(overhangs_m=[[70, 30, 4]]), "under water"),
        (lambda s: s["motions"].update(preset="dnv"), "noble-denton"),
        (lambda s: s.update(motions={"preset": "noble-denton"}, vessel={"name": "A"}), "lpp_m and beam_m"),
    ],
)
def test_what_cannot_be_is_refused(tall, results, change, said):
    sections = tied(tall, FOUR)
    change(sections)
    with pytest.raises(InputError, match=said):
        results(sections)


def test_braces_pull_as_they_push(tall, results):
    """Four braces share the force across, where two stoppers took it all. On one side alone, only braces hold."""
    fastening = tall["seafastening"] | {"transverse_force_t": 2000, "longitudinal_force_t": 900}

    def loads_t():
        found = results(tall | {"seafastening": fastening})
        return [found["seafastening_load", each["name"]].value for each in fastening["stoppers"]]

    assert loads_t() == pytest.approx([1000] * 4 + [900] * 2)
    fastening["types"]["s"]["pulls"] = True
    assert loads_t() == pytest.approx([500] * 4 + [450] * 2)
    # 5 m forward and 15 m aft of the centre of gravity, they share the force as 3 to 1.
    fastening["stoppers"] = [
        fastening["stoppers"][0],
        fastening["stoppers"][1] | {"at_m": [75, 15]},
        fastening["stoppers"][4],
    ]
    assert loads_t() == pytest.approx([500, 1500, 900])
    fastening["types"]["s"]["pulls"] = False
    with pytest.raises(InputError, match="pulls = true"):
        loads_t()


def on_carrier(length_m, beam_m, block, cog_m=(0, 0, 10), weight_t=76, **motions):
    """The centre of gravity is given from amidships in the waterline."""
    displaced = {"displacement_t": block * length_m * beam_m * 4 * 1.025} if block else {}
    return {
        "vessel": {"name": "A", "lpp_m": length_m, "beam_m": beam_m},
        "condition": {"draft_m": 4, **displaced},
        "cargo": {"weight_t": weight_t, "cog_m": [length_m / 2 + cog_m[0], cog_m[1], 4 + cog_m[2]]},
        "motions": {"preset": "noble-denton", **motions},
    }


@pytest.mark.parametrize(
    ("size", "case", "roll_deg", "pitch_deg"),
    [
        ((160, 40, 0.8), 1, 20, 10),
        ((160, 40, 0.95), 2, 20, 12.5),
        ((160, 40, None), 2, 20, 12.5),
        ((140, 40, 0.8), 2, 20, 12.5),
        ((160, 30, 0.8), 2, 20, 12.5),
        ((76, 24, 0.8), 3, 30, 15),
        ((90, 23, None), 3, 30, 15),
        ((90, 23, 0.95), 4, 25, 15),
        ((50, 24, 0.8), 5, 30, 30),
        ((50, 24, 0.95), 6, 25, 25),
    ],
)
def test_the_default_motions_are_those_of_the_first_case_that_fits(results, size, case, roll_deg, pitch_deg):
    found = results(on_carrier(*size))
    motions = [found[f"default_{name}"].value for name in ("roll", "pitch", "heave")]
    assert motions == pytest.approx([roll_deg, pitch_deg, 0.2])
    note = found["default_roll"].note
    assert f"in 10 s; case {case} of Noble Denton 0030/ND (Rev 6.1, 2016)" in note
    assert ("no compliance" in note, "unverified" in note) == (True, case != 2)


def test_the_default_loads_are_those_of_a_published_seafastening_sheet(results):
    """The sheet takes g as 9.81, which is 0.03% more."""
    sections = on_carrier(70, 20, 0.95, (0, 3.14, 4.62))
    sections["cargo"]["roll_gyradius_m"] = 2
    found = results(sections, units="si")
    assert found["default_force_along_deck", "roll"].value == pytest.approx(438.6, rel=5e-4)
    assert found["cargo_inertia_transverse"].value == pytest.approx(438.6, rel=5e-4)
    assert found["default_force_normal_most", "roll"].value == pytest.approx(852.0, rel=5e-4)
    assert found["default_own_moment", "roll"].value == pytest.approx(76 * 2**2 * 0.172, rel=2e-3)


def test_the_default_loads_follow_the_eight_cases_and_a_stated_key_comes_first(results):
    found = results(on_carrier(160, 40, 0.8, (30, 5, 25), 1000), units="si")
    names = [f"default_force_{name}" for name in ("along_deck", "normal_most", "normal_least")]
    loads_kn = [found[name, item].value for item in ("roll", "pitch") for name in names]
    assert loads_kn == pytest.approx([7471, 11751, 6686, 3767, 13660, 5662], rel=6e-4)
    names = ["cargo_inertia_transverse", "cargo_inertia_longitudinal", "cargo_force_vertical"]
    assert [found[name].value for name in names] == pytest.approx([7471, 3767, 13660], rel=6e-4)

    found = results(on_carrier(160, 40, 0.8, (30, 5, 25), 1000, roll_deg=15), units="si")
    roll_rad = math.radians(15)
    across_kn = 1000 * (1.2 * G * math.sin(roll_rad) + 25 * roll_rad * (math.tau / 10) ** 2)
    assert found["cargo_inertia_transverse"].value == pytest.approx(across_kn)
    assert "with the file's own roll_deg" in found["default_roll"].note
