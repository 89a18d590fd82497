"""Input that a transport could have, but that is more likely incomplete or wrong: nothing on it is within."""

import pytest

from hindsea.flows import assess

CURVES = {"curves": [{"name": "wind", "points": [[30000, 25], [60000, 24]]}]}


def with_table(sections, arms):
    sections["stability"] = {"righting_arms": arms}


def without_a_hull(sections, **condition):
    del sections["vessel"]["hull"]
    sections["condition"] = {"displacement_t": 40000, "draft_m": 7.9, "roll_period_s": 18, **condition}
    with_table(sections, [[10, 0.5], [60, 0]])


def test_the_example_a_table_that_fits_its_gm_and_a_cargo_in_a_hold_raise_no_doubt(example, write):
    rig = example("jack-up")
    assert assess(write(rig)).warnings == []
    with_table(rig, [[10, 1.45], [30, 3.7], [61, 0]])
    rig["cargo"] |= {"cog_m": [70, 0, 20.8], "in_hold": True}
    found = assess(write(rig))
    assert found.warnings == []
    assert {result.name for result in found.checks if result.verdict == "unknown"} == {"load_line_draft"}


@pytest.mark.parametrize(
    ("change", "words", "unknown"),
    [
        (lambda s: s["cargo"].update(cog_m=[70, 0, 19.4]), "below the deck", "seafastening_utilisation"),
        (lambda s: s["cargo"].update(cog_m=[70, 0, 19.4]), "cargo.in_hold", "cribbing_pressure"),
        (lambda s: s["condition"].update(kg_m=9) or s.update(allowable_kg=CURVES), "KM is 20.83 m", "kg"),
        (lambda s: s["windage"].pop(), "No windage is on the carrier", "stability_area_ratio"),
        (lambda s: s["windage"].pop(0), "No windage is on the cargo", "stability_area_ratio"),
        (lambda s: with_table(s, [[10, 3.66], [40, 12]]), "GZ, not KN", "stability_range"),
        (lambda s: with_table(s, [[20, 7.4], [40, 12]]), "GZ, not KN", "stability_area_ratio"),
        (lambda s: without_a_hull(s, kg_m=12), "stand in for condition.gm_m", "gm"),
        (lambda s: without_a_hull(s, gm_m=8) or s.update(allowable_kg=CURVES), "stand in for condition.kg_m", "kg"),
        (lambda s: without_a_hull(s, gm_m=8) or s.update(stability={}), "righting_arms", "stability_range"),
    ],
)
def test_each_doubt_leaves_its_checks_unknown_and_says_why(example, write, change, words, unknown):
    rig = example("jack-up")
    change(rig)
    found = assess(write(rig))
    (warning,) = found.warnings
    assert words in warning
    [result] = [result for result in found.checks if result.name == unknown]
    assert (result.value, result.verdict, bool(result.missing)) == (None, "unknown", True)


def test_a_check_that_fails_though_the_doubt_flatters_it_is_exceeded(example, results):
    rig = example("jack-up")
    rig["cargo"]["cog_m"] = [70, 0, 19.4]
    rig["seafastening"]["types"]["end"]["capacity_t"] = 10
    found = results(rig)
    assert (found["seafastening_load", "F1"].verdict, found["seafastening_load", "P1"].verdict) == (
        "exceeded",
        "unknown",
    )
