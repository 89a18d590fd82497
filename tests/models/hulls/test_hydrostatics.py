import numpy as np
import pytest

from hindsea.models import InputError
from hindsea.models.hulls.forms import box_hull, generated_hull
from hindsea.models.hulls.hull import Hull
from hindsea.models.hulls.hydrostatics import afloat, hydrostatics, loaded_hull
from hindsea.models.ship.condition import Condition

BOX = box_hull(160, 40, 12)
SIZE = {"lpp_m": 160, "beam_m": 40, "depth_m": 12, "draft_m": 7.9}
BOX_T = 160 * 40 * 7.9 * 1.025


def test_a_trimmed_box_has_its_closed_forms():
    found = hydrostatics(BOX, 8, 2)
    assert found.volume_m3 == pytest.approx(160 * 40 * 8)
    assert found.lcb_m == pytest.approx(80 - 2 * 160 / (12 * 8))
    assert found.kb_m == pytest.approx(4 + 2**2 / (24 * 8), rel=1e-4)
    assert (found.lcf_m, found.bm_m, found.bml_m) == pytest.approx((80, 40**2 / 96, 160**2 / 96))


def test_a_wigley_hull_has_its_closed_forms():
    x, z = np.linspace(0, 100, 101), np.linspace(0, 6.25, 51)
    outlines = [np.column_stack([5 * (1 - (at / 50 - 1) ** 2) * (1 - (1 - z / 6.25) ** 2), z]) for at in x]
    found = hydrostatics(Hull.of(100, x, outlines), 6.25)
    wanted = (4 / 9 * 6250, 5 / 8 * 6.25, 2 / 3 * 1000, 3 / 35 * 100 / 6.25)
    assert (found.volume_m3, found.kb_m, found.waterplane_m2, found.bm_m) == pytest.approx(wanted, rel=1e-3)


def test_twin_hulls_count_only_what_is_wet():
    tunnel = np.array([(0, 5), (6, 5), (6, 0), (10, 0), (10, 8.0)])
    found = Hull.of(50, np.array([0, 50]), [tunnel] * 2).sections(np.array([[3, 6], [-1, 9.0]]))
    assert found.area_m2 == pytest.approx(np.array([[24, 60], [0, 100]]))
    assert found.breadth_m == pytest.approx(np.array([[8, 20], [0, 0]]))
    assert found.inertia_m3[0, 0] == pytest.approx(2 / 3 * (10**3 - 6**3))


def test_a_box_finds_the_draft_and_trim_for_its_load():
    found = afloat(BOX, 160 * 40 * 8 * 1.025, lcb_m=80 - 2 * 160 / 96)
    assert (found.draft_m, found.trim_m) == pytest.approx((8, 2))


@pytest.mark.parametrize("block", [0.36, 0.564, 0.8, 0.9, 0.994, 0.998, 1])
def test_a_generated_hull_has_the_displacement_and_the_size(block):
    hull = generated_hull(**SIZE, displacement_t=block * BOX_T)
    assert hydrostatics(hull, 7.9).displacement_t == pytest.approx(block * BOX_T)
    assert (hull.beam_m, hull.depth_m) == pytest.approx((40, 12), rel=0.005)


def test_a_generated_hull_puts_its_buoyancy_under_the_stated_centre():
    found = hydrostatics(generated_hull(**SIZE, displacement_t=35000, lcb_m=76), 7.9)
    assert (found.displacement_t, found.lcb_m) == pytest.approx((35000, 76))


@pytest.mark.parametrize("displacement_t", [5000, 60000])
def test_no_hull_is_generated_for_a_displacement_that_it_cannot_have(displacement_t):
    with pytest.raises(InputError, match=f"displacement_t is {displacement_t:,}.* 18,138 to 51,824 t"):
        generated_hull(**SIZE, displacement_t=displacement_t)


def test_gm_and_kg_say_the_same():
    assert loaded_hull(BOX, Condition(draft_m=7.9, kg_m=12.828), 0.05).gm_m == pytest.approx(8, abs=1e-3)
    assert loaded_hull(BOX, Condition(displacement_t=BOX_T, gm_m=8), 0.05).kg_m == pytest.approx(12.828, abs=1e-3)


@pytest.mark.parametrize(
    ("condition", "named"),
    [
        ({"draft_m": 13, "gm_m": 8}, "draft of 13 m is at or above the deck, 12 m"),
        ({"draft_m": 10, "trim_m": -5, "gm_m": 8}, "draft of 12.5 m"),
        ({"draft_m": 7.9, "displacement_t": 29250, "gm_m": 8}, "29,250.* displaces 51,824 t"),
        ({"displacement_t": 90000, "gm_m": 8}, "90,000.* only 78,720 t"),
        ({"displacement_t": 50000, "lcg_from_ap_m": 5, "gm_m": 8}, "5 m from the aft perpendicular"),
        ({"draft_m": 7.9, "kg_m": 22}, "kg_m is 22.* GM is -1.17 m"),
        ({"draft_m": 7.9, "gm_m": 25}, "gm_m is 25.* 20.83 m"),
    ],
)
def test_an_impossible_condition_is_refused_with_its_value(condition, named):
    with pytest.raises(InputError, match=named):
        loaded_hull(BOX, Condition(**condition), 0.05)


def test_figures_that_disagree_get_a_warning():
    heights, lengthwise = loaded_hull(BOX, Condition(draft_m=7.9, gm_m=8, kg_m=9, lcg_from_ap_m=70), 0.05).warnings
    assert "add up to 17.00 m, but the hull's KM is 20.83 m" in heights
    assert "lcg_from_ap_m is 70" in lengthwise
