import numpy as np
import pytest

from hindsea.models.girder.wave_loads import WaveLoads, girder_raos
from hindsea.models.girder.weights import Weights, spread
from hindsea.models.hulls.forms import box_hull, generated_hull
from hindsea.models.settings.engineering import MotionSettings

TONNE_N, WATER_N_M3 = 9806.65, 1025 * 9.80665
HEAD, BEAM = 12, 6
HULLS = {
    "box": lambda: box_hull(100, 14, 10),
    "ship": lambda: generated_hull(lpp_m=100, beam_m=14, depth_m=10, draft_m=5, displacement_t=4600),
}
LUMPY = Weights.of([spread(3000 * TONNE_N, (-3, 104), 48), spread(1500 * TONNE_N, (55, 70))])


def loads(hull, weights, speed_kn, **settings):
    raos = girder_raos(hull, weights, MotionSettings(**settings))
    cuts = np.r_[weights.aft_m.min(), 25, 50, 75, weights.fore_m.max()]
    return raos.omega_rad_s, *WaveLoads(raos.equations, weights, cuts)(raos.at(speed_kn))


@pytest.mark.parametrize(
    ("hull", "speed_kn", "settings"),
    [
        ("ship", 0, {}),
        ("ship", 18, {"diffraction_at": "wave"}),
        ("box", 12, {}),
        ("box", 12, {"transom_terms": False}),
    ],
)
def test_shear_and_moment_close_at_the_ends_at_every_heading_and_vanish_in_long_waves(hull, speed_kn, settings):
    _, *both = loads(HULLS[hull](), LUMPY, speed_kn, **settings)
    for load in map(np.abs, both):
        assert load[..., [0, -1]].max() < 1e-5 * load.max()
        assert load[HEAD, 0].max() < 0.02 * load[HEAD].max()
        assert load[HEAD, 0].max() < 0.4 * load[HEAD, 40].max()


def test_an_evenly_loaded_box_is_not_bent_by_beam_seas():
    _, _, moment = loads(box_hull(100, 14, 10), Weights.of([spread(4000 * TONNE_N, (0, 100))]), 0)
    assert np.abs(moment[BEAM]).max() < 1e-4 * np.abs(moment[HEAD]).max()


def test_a_thin_plank_is_hogged_by_a_crest_as_the_hydrostatic_formula_says():
    """Its inertia and added mass are slight, which leaves rho g B L^2 / (2 pi^2) in a wave of its own length."""
    plank = Weights.of([spread(WATER_N_M3 * 100 * 0.1 * 0.02, (0, 100))])
    omega, _, moment = loads(box_hull(100, 0.1, 0.1), plank, 0)
    own_length = np.abs(omega - np.sqrt(9.80665 * 2 * np.pi / 100)).argmin()
    assert moment[HEAD, own_length, 2] == pytest.approx(WATER_N_M3 * 0.1 * 100**2 / (2 * np.pi**2), rel=0.03)
