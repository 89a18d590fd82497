import math

import numpy as np
import pytest

from hindsea.models.girder.balance import Bonjean, standard_wave_height_m, trochoid_m
from hindsea.models.girder.flexure import flexure
from hindsea.models.girder.weights import Weights, on_blocks, spread
from hindsea.models.hulls.forms import generated_hull
from hindsea.models.hulls.hydrostatics import hydrostatics


def test_a_uniformly_loaded_beam_has_its_textbook_deflection_and_end_slope():
    x = np.linspace(0, 100, 401)
    bent = flexure(x, 2e4 * x * (100 - x) / 2, np.full(401, 3e11))
    assert bent.deflection_at(50) == pytest.approx(5 * 2e4 * 100**4 / (384 * 3e11), rel=1e-4)
    assert bent.slope_at(0) == pytest.approx(2e4 * 100**3 / (24 * 3e11), rel=1e-4)
    assert bent.quartic(100).slope_rad == pytest.approx(bent.slope_rad, abs=1e-7)


@pytest.mark.parametrize("lcg", [10.5, 13, 15, 16.6, 19])
def test_a_segment_keeps_its_weight_and_centre_and_is_nowhere_negative(lcg):
    weights = Weights.of([spread(50, (10, 20), lcg)])
    assert (weights.total_n, weights.lcg_m) == pytest.approx((50, lcg))
    assert weights.per_metre_n(np.linspace(0, 30, 301)).min() >= -1e-9


@pytest.mark.parametrize("lcg", [20.01, 25, 50, 58, 79])
def test_blocks_bear_the_cargo_under_its_centre_without_pulling_or_loading_the_gap(lcg):
    weights = Weights.of(on_blocks(900, lcg, [(60, 80), (20, 40)]))
    assert (weights.total_n, weights.lcg_m) == pytest.approx((900, lcg))
    assert weights.per_metre_n(np.linspace(0, 100, 1001)).min() >= -1e-6
    assert not weights.per_metre_n(np.linspace(40, 59.9, 20)).any()


def test_one_run_of_blocks_has_the_pressures_of_an_eccentric_footing():
    assert on_blocks(600, 35, [(0, 60)])[0][2:] == pytest.approx((5, 15))
    assert on_blocks(600, 50, [(0, 60)])[0] == pytest.approx((30, 60, 0, 40))


def test_a_trochoid_has_its_height_no_mean_and_a_crest_raised_by_pi_h2_over_4l():
    x = np.linspace(0, 100, 2000, endpoint=False)
    surface = trochoid_m(x, height_m=8, length_m=100, crest_m=30)
    assert (np.ptp(surface), surface.mean(), x[surface.argmax()]) == pytest.approx((8, 0, 30), abs=1e-4)
    assert surface.max() == pytest.approx(4 + math.pi * 64 / 400)


def test_the_standard_wave_is_mennitts_22_2_ft():
    assert standard_wave_height_m(408 * 0.3048, 1.1) / 0.3048 == pytest.approx(22.22, abs=0.005)


def test_the_hull_made_from_bonjean_curves_has_the_volume_and_waterplane_of_the_real_one():
    hull = generated_hull(lpp_m=120, beam_m=16, depth_m=10, draft_m=5, displacement_t=5800)
    made = Bonjean.of_hull(hull).equivalent_hull(120, 4.5, 0.4)
    real, ours = hydrostatics(hull, 4.5, 0.4), hydrostatics(made, 4.5)
    for name in ("volume_m3", "waterplane_m2", "lcb_m", "bml_m"):
        assert getattr(ours, name) == pytest.approx(getattr(real, name), rel=0.02)
