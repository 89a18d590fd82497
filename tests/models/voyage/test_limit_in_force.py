import tomllib

import numpy as np
import pytest
from pydantic import ValidationError

from hindsea.models.voyage.voyage import Voyage

NAN = np.nan


def limits(text):
    head = 'vessel = "A"\ndeparture = 2025-01-01\ncargo.cog_m = [60, 0, 20]\n[limits]\n'
    return Voyage.model_validate(tomllib.loads(head + text)).limits


def test_a_limit_by_heading_is_linear_between_and_alike_on_both_sides():
    given = limits("hs_m = { 180 = 10.5, 135 = 8.4, 90 = 6.3, 0 = 8.4 }")
    found = given.in_force("wave_height", heading_deg=[180, 112.5, 247.5, -90, 45, 360, NAN])
    assert found.strictest == pytest.approx([10.5, 7.35, 7.35, 6.3, 7.35, 8.4, 6.3])
    assert found.laxest == pytest.approx([10.5, 7.35, 7.35, 6.3, 7.35, 8.4, 10.5])


def test_two_wave_systems_share_the_limit_as_squares():
    # 3 m of 10 and 4 m of 5 use sqrt(0.09 + 0.64) of it, with 5 m in all.
    heights_m = np.array([[3, 4], [3, 4], [3, 0], [0, 0]])
    headings = [[180, 90], [180, NAN], [180, NAN], [NAN, NAN]]
    given = limits("hs_m = { 180 = 10, 90 = 5, 0 = 8 }")
    found = given.in_force("wave_height", heading_deg=headings, heights_m=heights_m)
    assert found.strictest == pytest.approx([5 / 0.73**0.5, 5 / 0.73**0.5, 10, 5])
    assert found.laxest == pytest.approx([5 / 0.73**0.5, 10, 10, 10])


def test_a_limit_by_period_is_not_carried_on_to_quicker_motions():
    found = limits("roll_deg_by_period_s = { 12 = 18, 8.0 = 12 }").in_force("roll", period_s=[10, 20, 4, NAN, 0])
    assert found.strictest == pytest.approx([15, 18, 3, 12, 12])
    assert found.laxest == pytest.approx([15, 18, 12, 18, 18])


def test_one_figure_holds_for_every_item_and_the_stricter_of_two_limits_holds():
    given = limits('acceleration_y_ms2 = { cog = "0.5 g" }\nseafastening_load_t = 300\ngm_m = "10 ft"')
    assert given.in_force("acceleration_y", "cog").strictest == pytest.approx(4.903, abs=1e-3)
    assert np.isnan(given.in_force("acceleration_y", "top").laxest)
    assert [given.in_force("seafastening_load", "S1", own=own).laxest for own in (None, 200, 400)] == [300, 200, 300]
    assert given.in_force("gm", own=1).strictest == pytest.approx(3.048)
    assert given.in_force("cribbing_pressure", own=30).strictest == 30


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("rol_deg = 12", '"roll_deg"'),
        ("hs_m = 33", "If it is in feet, write 10.06"),
        ("hs_m = 0", "above 0"),
        ("hs_m = true", "not a number"),
        ("hs_m = nan", "not a number"),
        ("hs_m = [6, 8]", "not a number"),
        ("hs_m = {}", "0 entries"),
        ("hs_m = { 180 = 10, 135 = 8 }", "no limit at 0 degrees"),
        ("hs_m = { 0 = 8, 180 = 10, 270 = 6 }", "holds for both sides"),
        ("hs_m = { head = 10 }", "not a relative heading"),
        ("roll_deg = 0.3", '"0.3 rad"'),
        ("roll_deg = 50", "double amplitude"),
        ("roll_deg = { 8 = 12 }", "roll_deg_by_period_s"),
        ("roll_deg_by_period_s = 12", "one figure as roll_deg"),
        ("roll_deg = 12\nroll_deg_by_period_s = { 8 = 12 }", "two limits"),
        ('acceleration_y_ms2 = { cog = "5 m" }', "acceleration_y_ms2.cog"),
        ("acceleration_y_ms2 = { cgo = 5 }", "no such point"),
        ("acceleration_y_ms2 = 490", "cm/s2"),
    ],
)
def test_an_impossible_limit_is_refused(text, said):
    with pytest.raises(ValidationError) as refusal:
        limits(text)
    assert said in str(refusal.value)
