"""Friction only where it is earned, the least design force, and no figure for what has none."""

import math
import tomllib

import pytest

from hindsea.models import InputError

INSIDE = [[45, -20], [95, -20], [95, 20], [45, 20]]


@pytest.fixture
def case(repository):
    return lambda name: tomllib.loads((repository / f"tests/cases/inputs/{name}.toml").read_text())


@pytest.mark.parametrize(
    ("name", "percent", "why"), [("no-cribbing", 135, "no [cribbing]"), ("overhang", 132, "overhangs the deck by 12 m")]
)
def test_friction_that_is_not_earned_is_not_credited(case, results, name, percent, why):
    found = results(case(name))
    used = found["seafastening_utilisation"]
    assert (round(used.value), used.verdict, found["friction"].value) == (percent, "exceeded", 0)
    assert why in found["friction"].note


def outline(sections, corners):
    sections["stability"]["cargo_buoyancy"][0]["outline_m"] = corners


@pytest.mark.parametrize(
    ("change", "share", "why"),
    [
        (lambda s: s["seafastening"].update(friction=0.1), 0.1, "as seafastening.friction states"),
        (lambda s: s["seafastening"].update(overhang=False), 0.15, "overhang = false"),
        (lambda s: outline(s, INSIDE), 0.15, "outline within the deck"),
        (lambda s: outline(s, INSIDE) or s["seafastening"].update(overhang=True), 0, "the cargo overhangs"),
        (lambda s: outline(s, INSIDE) or s["cargo"].update(overhangs_m=[[70, 30, 14]]), 0, "the cargo overhangs"),
        (lambda s: outline(s, [[-8, -20], *INSIDE[1:3], [-8, 20]]), 0, "by 8 m"),
        (lambda s: outline(s, [[45, -15], [95, -15], [95, 23], [45, 23]]), 0, "by 3 m"),
        (lambda s: outline(s, [[0, 12], [10, 12], [10, 20], [0, 20]]), 0, "set overhang = false"),
        (lambda s: s.pop("stability"), 0, "set overhang = false"),
        (lambda s: s.pop("cribbing") and s["seafastening"].update(overhang=False), 0, "no [cribbing]"),
        (lambda s: outline(s, INSIDE) or s["cribbing"].update(allowable_kg_cm2="150 MPa"), 0, "not wood"),
    ],
)
def test_the_results_say_what_friction_was_credited_and_why(case, results, change, share, why):
    sections = case("overhang")
    change(sections)
    friction = results(sections)["friction"]
    assert friction.value == pytest.approx(6000 * share)
    assert why in friction.note


@pytest.mark.parametrize("more", [{}, {"friction": 0.6}, {"transverse_force_t": 1, "longitudinal_force_t": 1}])
def test_token_stoppers_must_hold_a_tenth_of_the_weight_across_and_a_twentieth_along(case, results, more):
    sections = case("token-stoppers")
    sections["seafastening"] |= more
    found = results(sections)
    loads_t = [found["seafastening_load", name].value for name in ("P1", "P2", "F")]
    assert loads_t == pytest.approx([300, 300, 300])
    assert found["seafastening_utilisation"].verdict == "exceeded"
    assert found["seafastening_force_transverse"].note == "the least design force, 10% of the weight"


def test_the_settings_restore_the_papers_forces(case, results, tmp_path):
    (tmp_path / "hindsea.toml").write_text("[checks]\nleast_force_transverse = 0\nleast_force_longitudinal = 0")
    assert results(case("token-stoppers"))["seafastening_utilisation"].value == 0


@pytest.mark.parametrize("way", ["port", "starboard", "forward", "aft"])
def test_a_direction_with_no_stopper_is_refused_though_friction_would_hold_it(case, results, way):
    sections = case("token-stoppers")
    sections["seafastening"]["stoppers"] = [s for s in sections["seafastening"]["stoppers"] if s["pushes"] != way]
    with pytest.raises(InputError, match="free to slide"):
        results(sections)


def test_a_cargo_that_tips_has_no_pressure_in_any_form(hindsea, repository):
    path = repository / "tests/cases/inputs/tipping.toml"
    rows = hindsea("assess", path, "--format", "json", "--units", "si").json()["results"]
    [row] = [row for row in rows if row["name"] == "cribbing_pressure"]
    assert (row["value"], row["utilisation"], row["verdict"], row["missing"]) == (None, None, "exceeded", [])
    text = hindsea("assess", path).out
    assert "the cargo tips" in text
    assert " inf" not in text


def test_a_cargo_whose_weight_is_off_its_cribbing_has_no_pressure_at_rest(case, results):
    sections = case("tipping")
    places = ([60, 10], [80, 10], [80, -5])
    sections["cribbing"]["blocks"] = [{"at_m": at_m, "length_m": 1, "width_m": 1} for at_m in places]
    static = results(sections)["cribbing_pressure_static"]
    assert (static.value, static.verdict) == (None, "exceeded")


def test_a_ship_that_nothing_rights_has_no_overturning_ratio(example, results):
    lift = example("destroyer-lift")
    lift["overturning"]["shore_offset_m"] = "4 ft"
    ratio = results(lift)["overturning_ratio"]
    assert (ratio.value, ratio.verdict, ratio.note) == (None, "exceeded", "nothing rights the cargo")


def test_the_area_ratio_has_no_cap_and_in_a_calm_no_value(example, results):
    def ratio(speed_kn):
        return results(example("jack-up") | {"wind": {"speed_1min_kn": speed_kn}})["stability_area_ratio"]

    assert ratio(2).value == pytest.approx(4 * ratio(4).value, rel=1e-3)
    assert (ratio(0).value, ratio(0).verdict) == (None, "within")


def test_a_wind_that_puts_the_deck_edge_under_heels_her_by_the_righting_arms(case, results):
    """The deck edge is under at 5.7 degrees, and GM alone would give 7.6."""
    sections = case("no-cribbing")
    sections["condition"] = {"draft_m": 4.73, "gm_m": 1}
    sections["windage"][0] |= {"side_area_m2": 1100}
    sections["stability"] = {"righting_arms": [[5, 0.087], [30, 0.3], [60, 0]]}
    heel_deg = results(sections)["wind_heel_max"].value
    displacement_t, speed_ms = 91.4 * 27.4 * 4.73 * 1.025, 70 * 1852 / 3600
    force_t = 0.5 * 1.225 * 1100 * 1.327**0.2 * speed_ms**2 / 9806.65
    heeling_m = force_t * (18 - 4.73 / 2) / displacement_t * math.cos(math.radians(heel_deg))
    assert 0.087 + (heel_deg - 5) * 0.213 / 25 == pytest.approx(heeling_m, rel=1e-3)
    del sections["stability"]
    used = results(sections)["seafastening_utilisation"]
    assert used.verdict == "unknown"
    assert "deck edge" in used.missing[0]
