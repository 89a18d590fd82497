import numpy as np
import pytest
import shapely
from scipy.optimize import brentq, fsolve

from hindsea.models import InputError
from hindsea.models.hulls.forms import box_hull, generated_hull
from hindsea.models.hulls.hydrostatics import hydrostatics
from hindsea.models.stability.declarations import BuoyantBody
from hindsea.models.stability.intact import RightingArms, list_rad
from hindsea.models.stability.righting import righting_arms

BOX = box_hull(160, 40, 12)


def body(x0, x1, y0, y1, bottom=12.5):
    return BuoyantBody(name="rig", outline_m=[(x0, y0), (x1, y0), (x1, y1), (x0, y1)], bottom_m=bottom, top_m=20)


def test_a_box_follows_the_wall_sided_formula_until_its_deck_edge_is_under():
    (arms,) = righting_arms(BOX, (), hydrostatics(BOX, 6), 14)
    heel, bm = arms.heel_rad[:17], 40**2 / (12 * 6)
    assert arms.arm_m[:17] == pytest.approx(np.sin(heel) * (3 + bm - 14 + bm / 2 * np.tan(heel) ** 2), abs=1e-6)


def test_a_box_on_its_side_has_its_buoyancy_at_half_its_depth():
    (arms,) = righting_arms(BOX, (), hydrostatics(BOX, 9), 14)
    assert arms.arm_m[90] == pytest.approx(6 - 14, abs=1e-6)


def wet(section, heel, level):
    return shapely.affinity.rotate(section, heel, (0, 0), use_radians=True).intersection(
        shapely.box(-99, -99, 99, level)
    )


@pytest.mark.parametrize("heel_deg", [10, 25, 50, 80, -25, -50])
def test_a_cargos_buoyancy_matches_shapelys_clipping_on_either_side(heel_deg):
    section, heel = shapely.box(-20, 0, 20, 12) | shapely.box(-28, 12.5, 10, 20), np.radians(heel_deg)
    level = brentq(lambda level: wet(section, heel, level).area - 40 * 8, -50, 50)
    expected = (-wet(section, heel, level).centroid.x - 13 * np.sin(heel)) * np.sign(heel)
    sides = righting_arms(BOX, (body(0, 160, -28, 10),), hydrostatics(BOX, 8), 13)
    assert sides[heel_deg < 0].arm_m[abs(heel_deg)] == pytest.approx(expected, abs=1e-5)


def test_a_cargo_at_one_end_trims_the_ship_as_she_heels():
    heel, x = np.radians(35), np.arange(2, 160, 4)
    sections = [
        shapely.box(-20, 0, 20, 12) | (shapely.box(-30, 12.5, 30, 20) if at < 40 else shapely.Polygon()) for at in x
    ]

    def parts(water):
        return [
            wet(section, heel, water[0] + water[1] * (at - 80) / 80) for section, at in zip(sections, x, strict=True)
        ]

    def unbalanced(water):
        areas = shapely.area(parts(water))
        return areas.mean() - 320, areas @ (x - 80) / 1e3

    immersed = parts(fsolve(unbalanced, [6, 0]))
    kn = -np.average([part.centroid.x for part in immersed], weights=shapely.area(immersed))
    arms, _ = righting_arms(BOX, (body(0, 40, -30, 30),), hydrostatics(BOX, 8), 13)
    assert arms.arm_m[35] == pytest.approx(kn - 13 * np.sin(heel), abs=0.005)


@pytest.mark.parametrize("trim_m", [0, 2])
def test_a_ships_arms_start_with_the_slope_of_her_gm(trim_m):
    hull = generated_hull(lpp_m=160, beam_m=40, depth_m=12, draft_m=7.9, displacement_t=36000, lcb_m=None)
    floating = hydrostatics(hull, 7.9, trim_m)
    (arms,) = righting_arms(hull, (), floating, floating.km_m - 8)
    assert arms.arm_m[1] / np.sin(arms.heel_rad[1]) == pytest.approx(8, rel=0.01)
    assert len(arms.arm_m) == 91


def test_a_cargo_inside_the_hull_is_refused():
    with pytest.raises(InputError, match="inside the hull"):
        righting_arms(BOX, (body(40, 80, -10, 10, bottom=0.6),), hydrostatics(BOX, 8), 13)


@pytest.mark.parametrize("downflooding_deg", [None, 30])
def test_the_area_ratio_matches_its_closed_form(downflooding_deg):
    heel = np.radians(np.arange(0, 90.1, 0.25))
    # 2 sin(3a) meets cos(a) for the second time a little short of 60 degrees.
    end = (
        np.radians(downflooding_deg) if downflooding_deg else brentq(lambda a: 2 * np.sin(3 * a) - np.cos(a), 0.6, 1.04)
    )
    arms = RightingArms(heel, 2 * np.sin(3 * heel))
    ratio, exact = arms.area_ratio(np.array([1.0, 0.0, 5.0]), downflooding_deg and end)
    assert ratio[0] == pytest.approx(2 / 3 * (1 - np.cos(3 * end)) / np.sin(end), rel=1e-4)
    assert (ratio[1], ratio[2] < 1, exact.all()) == (np.inf, True, True)
    assert arms.stable_range_rad() == (pytest.approx(np.pi / 3), True)


def test_the_range_of_a_listed_ship_starts_at_her_list():
    arms = RightingArms.from_table(((0, -0.1), (10, 0.1), (30, 0.3), (40, -0.3)))
    assert np.degrees(arms.stable_range_rad()[0]) == pytest.approx(30)


def test_list_and_loll_match_their_closed_forms():
    assert list_rad(heeling_arm_m=-0.1, gm_m=2) == pytest.approx(np.arctan(0.05))
    assert list_rad(heeling_arm_m=0, gm_m=-0.2, bm_m=10) == pytest.approx(np.arctan(0.2))
    assert list_rad(heeling_arm_m=0.04, gm_m=0, bm_m=10) == pytest.approx(np.arctan(0.2))
    assert list_rad(heeling_arm_m=0, gm_m=1) == 0
