import math

import numpy as np
import pandas as pd
import pytest

from hindsea.models.hulls.forms import box_hull, generated_hull
from hindsea.models.seakeeping.channels import Accelerations, Mode
from hindsea.models.seakeeping.long_waves import phases_fail
from hindsea.models.seakeeping.plausibility import table_faults
from hindsea.models.seakeeping.rao_set import ROLL
from hindsea.models.seakeeping.statistics import worst_amplitudes
from hindsea.models.seakeeping.strips.ikeda import section_eddy_nms2
from hindsea.models.seakeeping.strips.roll import damping_source
from hindsea.models.seakeeping.strips.ship import loaded_ship
from hindsea.models.settings.engineering import MotionSettings
from hindsea.models.ship.cargo import CargoBody
from hindsea.models.ship.condition import Condition

BOX = box_hull(160, 40, 12)
ROUND = generated_hull(lpp_m=160, beam_m=40, depth_m=12, draft_m=7.9, displacement_t=29250)
BARE = {"draft_m": 7.9, "gm_m": 8.0, "roll_gyradius_m": 23.6}
KEELS = {"bilge_keels": {"length_m": 50, "height_m": 0.6}}


@pytest.fixture(scope="module")
def ships(cases):
    return {"box": cases.strip_raos(BOX, BARE), "round": cases.strip_raos(ROUND, BARE)}


def extremes(raos, channels, hs_m, period_s, headings_deg=(90,)):
    seas = {"hs_m": hs_m, "mean_periods_s": period_s[:, None], "duration_s": np.full(len(hs_m), 10800.0)}
    return worst_amplitudes(raos, channels, headings_deg=headings_deg, settings=raos.settings, **seas).extreme


def test_the_eddies_are_those_of_ikedas_cylinders_and_the_margin_puts_them_low(cases, reference):
    ratios = cases.eddies_beside(reference / "ikeda1978_eddy_sections.csv")["ratio"]
    assert ratios.median() == pytest.approx(1, abs=0.1)
    assert (MotionSettings().estimated_damping_share * ratios > 1).sum() <= 1


def test_a_bare_midship_section_rolls_no_less_at_resonance_than_it_did_in_the_tank(cases, reference):
    peak = pd.read_csv(reference / "midship_section_model_test.csv").nlargest(1, "roll_deg").iloc[0]
    ours = cases.regular_roll_deg(cases.midship_section(), peak["omega_rad_s"], peak["wave_amplitude_m"])
    assert 1 < ours / peak["roll_deg"] < 1.5


def test_a_bare_tanker_has_no_more_damping_than_in_sspas_decay_tests(cases):
    """KVLCC2 had 0.5 to 0.8% of critical at rest, and 1.3 to 1.4% at 15.5 kn, from about 10 degrees."""
    tanker = cases.tanker()
    assert 0.005 < cases.steady_damping(tanker, 10) < 0.008
    assert cases.steady_damping(tanker, 10) < cases.steady_damping(tanker, 10, 15.5) < 0.013


def test_a_circle_sheds_no_eddies_and_a_corner_most():
    circle, *rounded, square = (section_eddy_nms2(20, 10, fullness) for fullness in (math.pi / 4, 0.95, 0.99, 1))
    assert circle < 1e-3 * square
    assert circle < rounded[0] < rounded[1] < square / 4
    assert section_eddy_nms2(40, 20, 1) == pytest.approx(2**4 * square)


def test_five_percent_is_too_much_for_a_round_hull_and_too_little_for_a_barge_in_a_storm(cases, ships):
    assert cases.steady_damping(ships["round"], 20) < 0.01
    assert cases.steady_damping(ships["box"], 5) < 0.05 < cases.steady_damping(ships["box"], 20)
    assert cases.steady_damping(ships["box"], 20, 12) < cases.steady_damping(ships["box"], 20) / 2


def test_bilge_keels_add_to_the_hull_and_what_is_stated_stands(cases, ships):
    def viscous(condition, **settings):
        resonance = cases.strip_raos(BOX, BARE | condition, **settings).resonance
        source = damping_source(Condition(**condition), MotionSettings(**settings))
        return resonance.uncertain_at(12) + resonance.added_at(0.2, 0), source

    keels, source = viscous(KEELS | {"roll_damping": 0})
    assert source == "stated in the condition, with the bilge keels' added"
    assert viscous(KEELS, roll_damping=0.05) == (keels, "estimated from the bilge keels alone")
    assert viscous(KEELS)[0] == pytest.approx(viscous({})[0] + 0.8 * keels)
    assert viscous({}, roll_damping=0.05) == (0.05, "stated in the settings")
    assert viscous({"roll_damping": 0.002}, roll_damping=0.05) == (0.002, "stated in the condition")


@pytest.mark.parametrize(
    ("name", "hs_m", "speed_kn"), [("box", 3, 12), ("box", 6, 6), ("box", 11, 0), ("round", 2, 12)]
)
def test_each_sea_has_the_damping_of_its_own_roll_and_speed(cases, ships, name, hs_m, speed_kn):
    raos, added = ships[name], 0.01
    energy, transfer = (
        cases.sea_energy(raos.headings_deg, raos.omega_rad_s, [(hs_m, 13, 90)], spread=False),
        raos.at(speed_kn),
    )
    for _ in range(30):
        power = (np.abs(transfer.damped(added).motions[..., ROLL]) ** 2 * energy).sum(axis=0)
        rate = math.sqrt(np.trapezoid(power * raos.omega_rad_s**2, raos.omega_rad_s))
        added = (added + float(raos.resonance.added_in_a_sea(rate, speed_kn))) / 2
    direct = cases.integrated_extreme(transfer.damped(added), Mode(ROLL), raos.omega_rad_s, energy, 10800)
    assert extremes(raos, Mode(ROLL), np.array([hs_m], float), np.array([13.0]))[0] == pytest.approx(direct, rel=0.01)


@pytest.mark.parametrize("name", ["box", "round"])
def test_two_percent_more_wave_height_gives_more_response_but_never_five_percent(ships, name):
    random = np.random.default_rng(14)
    hs_m = np.r_[random.uniform(0.5, 3.9, 40), random.uniform(4, 7.8, 40), random.uniform(8.1, 16, 40)]
    period_s = random.uniform(6, 17, len(hs_m))
    for channels in (Mode(ROLL), Accelerations((30, 0, 40))):
        low, high = (extremes(ships[name], channels, hs_m * more, period_s, (60, 90, 120)) for more in (1, 1.02))
        assert 1 < (high / low).min() <= (high / low).max() < 1.05


@pytest.mark.parametrize("gm_m", [0.5, 1.5])
def test_a_tender_ships_own_raos_are_plausible_wherever_they_start(cases, gm_m):
    table = cases.strip_raos(BOX, BARE | {"gm_m": gm_m, "roll_gyradius_m": 19}).table([0])
    for start in (0.1, 0.2, 0.3, 0.4):
        part = table.sel(omega_rad_s=slice(start, None))
        assert (table_faults(part, has_end_mark=True), phases_fail(part)) == ([], False)


def test_a_gyradius_that_is_not_stated_takes_in_the_cargo():
    ship_t, cargo_t, kg_m = 51824 - 12000, 12000, 12.828
    ships_kg_m = (51824 * kg_m - cargo_t * 40) / ship_t
    inertia = ship_t * (16**2 + (kg_m - ships_kg_m) ** 2) + cargo_t * (30**2 + (40 - kg_m) ** 2)
    cargo = CargoBody(weight_t=cargo_t, cog_m=(80, 0, 40), roll_gyradius_m=30)
    ship = loaded_ship(BOX, Condition(draft_m=7.9, gm_m=8), MotionSettings(), cargo)
    assert ship.roll_gyradius_m == pytest.approx(math.sqrt(inertia / 51824), rel=1e-4)
