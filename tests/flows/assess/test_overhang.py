"""The wettings of an overhang; and those, tie-downs and default motions on a voyage. The logs are made up."""

import math

import numpy as np
import pytest

from hindsea import flows
from hindsea.analytics.motions.sea_states import SeaStates
from hindsea.analytics.responses import responses
from hindsea.flows.commands.report import document_of, published
from hindsea.flows.project import open_voyage
from hindsea.models import InputError
from hindsea.models.seakeeping.channels import RelativeMotion
from hindsea.models.seakeeping.rao_table import as_rows, rao_table
from hindsea.models.securing.overhang import overhanging_points_m
from hindsea.models.settings import Settings
from hindsea.models.ship.vessel import Vessel
from hindsea.models.stability.declarations import BuoyantBody
from hindsea.reports.rendering import as_html
from hindsea.warehouse.workspace import Workspace

G = 9.80665
BOX = 'lpp_m = 160\nbeam_m = 40\ndepth_m = 12\nhull = "box"\n'
AFLOAT = "[condition]\ndraft_m = 7.9\ngm_m = 8\nroll_period_s = 18\nroll_damping = 0.1\n"
OMEGAS, HEADINGS = np.arange(0.1, 1.21, 0.02), np.arange(0, 181, 15)


def counted(transport, hs_m=6.0, periods_s=(9.0,), heading_deg=None):
    fixed = {} if heading_deg is None else {"heading_deg": np.array([heading_deg]), "speed_kn": np.zeros(1)}
    seas = np.array([hs_m]), np.array([periods_s]), np.array([10800.0]), np.zeros(1), np.zeros(1)
    found = responses(transport, SeaStates("calculated", *seas, **fixed), Settings())
    return next(each.values[0] for each in found if each.quantity == "overhang_wettings")


def test_the_count_is_rayleighs_for_a_ship_that_follows_long_waves(yard):
    """Her motions are exp(-3 w^4) times the water's at G, which is 10 m aft of where the table takes the wave."""
    k, angle = OMEGAS**2 / G, np.radians(HEADINGS)[:, None]
    cos, sin = np.cos(angle), np.sin(angle)
    water = np.stack(np.broadcast_arrays(-1j * cos, -1j * sin, 1, -1j * k * sin, 1j * k * cos, 0), axis=-1)
    motions = water * (np.exp(-3 * OMEGAS**4) * np.exp(10j * k * cos))[..., None]
    table = rao_table(motions[None], speeds_kn=0, headings_deg=HEADINGS, omegas_rad_s=OMEGAS, source="made up")
    yard.write("vessels/raos.csv", as_rows(table).to_csv(index=False))
    yard.write("vessels/ship.toml", f'name = "SHIP1"\n{BOX}')
    condition = 'draft_m = 7.9\ntrim_m = 1.6\nkg_m = 12\nlcg_from_ap_m = 70\nraos = "../vessels/raos.csv"\n'
    path = yard.voyage(more=f'[condition]\n{condition}raos_checked = "made up"\n[cargo]\noverhangs_m = [[100, 30, 11]]')
    transport = open_voyage(path)[0]

    def by_hand(heading_deg, period_s):
        omega = np.arange(0.1, 3, 0.001)
        spectrum = 172.8 * 6**2 / period_s**4 / omega**5 * np.exp(-691 / period_s**4 / omega**4) * 0.001
        phase = omega**2 / G * 30 * (math.cos(math.radians(heading_deg)) + math.sin(math.radians(heading_deg)))
        power = np.abs(np.exp(-1j * phase) - np.exp(-3 * omega**4) * (1 - 1j * phase)) ** 2 * spectrum
        m0, m2, height_m = power.sum(), power @ omega**2, 11 - (7.9 - 1.6 * 20 / 160)
        return 10800 * math.sqrt(m2 / m0) / math.tau * math.exp(-(height_m**2) / (2 * m0))

    for heading_deg in (180, 135, 90):
        worse_side = max(by_hand(heading_deg, 9), by_hand(-heading_deg, 9))
        assert counted(transport, heading_deg=heading_deg) == pytest.approx(worse_side, rel=0.02)
    worst = max(by_hand(heading_deg, period_s) for heading_deg in range(0, 360, 15) for period_s in (6, 9))
    assert counted(transport, periods_s=(6.0, 9.0)) == pytest.approx(worst, rel=0.02)
    assert counted(transport, hs_m=0.0) == 0
    assert math.isnan(counted(transport, hs_m=math.nan))


def test_by_strip_theory_a_trimmed_ship_rides_over_very_long_waves(yard):
    """With the wave taken at her centre of gravity, and not amidships, 0.02 m would be left of a wave of 1 m."""
    yard.write("vessels/ship.toml", f'name = "SHIP1"\n{BOX}')
    motions = open_voyage(yard.voyage(more="[condition]\ndraft_m = 7.9\ntrim_m = 6\ngm_m = 14\n"))[0].motions
    raos, wave_arm_m = motions.rao_set, motions.arm_to(motions.wave_point)[:2]
    relative = np.abs(RelativeMotion(raos, ((50, 30),), wave_arm_m)(raos.at(0.0)))
    assert relative[:, raos.omega_rad_s <= 0.15].max() < 0.01
    assert relative[:, -1] == pytest.approx(1, abs=0.03)


def test_a_trim_that_follows_from_the_centre_of_gravity_lowers_an_overhang(results):
    """A box of draft T trims by 12 T e / L for a centre e aft of amidships: 3 m. Her stern is then 9.5 m deep."""
    afloat = {"displacement_t": 160 * 40 * 8 * 1.025, "lcg_from_ap_m": 75}
    sections = {"vessel": {"name": "A", "lpp_m": 160, "beam_m": 40, "depth_m": 12, "hull": "box"}, "condition": afloat}
    assert "overhang_wettings" in results(sections | {"cargo": {"overhangs_m": [[0, 30, 9.55]]}})
    with pytest.raises(InputError, match="under water"):
        results(sections | {"cargo": {"overhangs_m": [[0, 30, 9.45]]}})


def test_only_what_is_beyond_the_deck_overhangs():
    def points(outline_m):
        body = BuoyantBody(name="hull", outline_m=outline_m, bottom_m=13, top_m=20)
        return overhanging_points_m((body,), Vessel(name="A", lpp_m=160, beam_m=40))

    assert len(points([(0, -20), (160, -20), (160, 20), (0, 20)])) == 0
    expected = [[50, 20.01, 13], [50, 30, 13], [65, 30, 13], [80, 20.01, 13], [80, 30, 13]]
    assert points([(50, -15), (80, -15), (80, 30), (50, 30)]).tolist() == expected
    turn = np.linspace(0, math.tau, 900, endpoint=False)
    round_hull = points(np.column_stack([80 + 90 * np.cos(turn), 90 * np.sin(turn)]).tolist())
    assert (len(round_hull), round(np.abs(round_hull[:, 1]).max())) == (24, 90)


TIED = """
[cargo]
weight_t = 3000
cog_m = [70, 0, 35]
vcg_m = 22.4
roll_gyradius_m = 12
pitch_gyradius_m = 14
overhangs_m = [[70, 30, 13.5]]
[[windage]]
name = "cargo"
side_area_m2 = 500
front_area_m2 = 400
z_m = 30
[cribbing]
blocks = [{ at_m = [70, 4], length_m = 40, width_m = 3 }, { at_m = [70, -4], length_m = 40, width_m = 3 }]
[seafastening]
types.brace = { stiffness_t_mm = 120, capacity_t = 2500, pulls = true }
stoppers = [
  { name = "A", at_m = [55, 5], pushes = "port" },
  { name = "B", at_m = [85, 5], pushes = "port" },
  { name = "C", at_m = [90, 0], pushes = "aft" },
]
tie_downs = [
  { name = "T1", at_m = [55, 6], stiffness_t_mm = 80, capacity_t = 100 },
  { name = "T2", at_m = [85, 6], stiffness_t_mm = 80, capacity_t = 100 },
  { name = "T3", at_m = [55, -6], stiffness_t_mm = 80, capacity_t = 4000 },
  { name = "T4", at_m = [85, -6], stiffness_t_mm = 80, capacity_t = 4000 },
]
"""


def test_they_are_predicted_judged_and_reported_like_any_other_quantity(yard):
    sea = {"sea_period_s": 9.0, "sea_from_deg": 180, "wind_from_deg": 180, "heading_deg": 90, "speed_kn": 12}
    heights = {"sea_height_m": [2 + step / 100 for step in range(41)], "wind_speed_kn": list(15 + np.arange(41) % 5)}
    storm = {"sea_height_m": [*heights["sea_height_m"][:20], 6.5, *heights["sea_height_m"][21:]]}
    storm |= {"wind_speed_kn": [*heights["wind_speed_kn"][:20], 45, *heights["wind_speed_kn"][21:]]}
    for name, more, log in (
        ("calm", f'[motions]\npreset = "noble-denton"\n{TIED}', sea | heights),
        ("storm", f"[limits]\noverhang_wettings = 5\n{TIED}", sea | storm | {"roll_max_deg": {20: 16}}),
        ("unsure", "[limits]\noverhang_wettings = 5\n[cargo]\noverhangs_m = [[70, 30, 13.5]]", storm),
        ("dry", "[design]\nhs_m = 1.5\n[cargo]\noverhangs_m = [[70, 30, 11.2]]", sea | heights | {"sea_period_s": 6.0}),
    ):
        yard.write(f"vessels/{name}.toml", f'name = "{name}"\n{BOX}')
        yard.voyage(name, AFLOAT + more, vessel=name)
        yard.log(f"{name}.csv", vessel=name, **log)
    assert not yard.run().refused

    def of(quantity, columns, item="NULL"):
        where = f"quantity = '{quantity}' AND item IS NOT DISTINCT FROM {item}"
        return {row[0]: row[1:] for row in yard.rows(f"SELECT voyage, {columns} FROM voyage_comparisons WHERE {where}")}

    ties = of("tie_down_load", "verdict, design_verdict, engineering", "'T1'")
    assert (ties["calm"][:2], ties["storm"][0]) == (("within", "exceeded"), "exceeded")
    wet = of("overhang_wettings", "verdict, limit_verdict, engineering, calculated_as_logged")
    assert [wet[name][1] for name in ("storm", "unsure")] == ["exceeded", "unknown"]
    # Higher seas than were designed for, that still wet nothing, exceed nothing.
    assert wet["dry"][0] == "within"
    assert wet["dry"][2] < wet["dry"][3] < 1
    assert wet["calm"][2] == pytest.approx(wet["storm"][2])

    found = {(each.name, each.item): each for each in flows.assess(yard.root / "voyages/calm.toml").checks}
    assert found["tie_down_load", "T1"].value == pytest.approx(ties["calm"][2])
    assert found["overhang_wettings", ""].value == pytest.approx(wet["calm"][2])
    with published(place := Workspace(yard.root)) as reader:
        page = as_html(document_of(reader, place, "calm"), "calm.html")
    assert all(words in page for words in ("Tie-down load", "Wettings of the overhang", "no compliance is claimed"))
