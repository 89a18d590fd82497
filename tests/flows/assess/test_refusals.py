"""Inputs that cannot be right are refused, with the value and the likely slip. What a transport can have is not."""

import re
import tomllib

import pytest

from hindsea.flows import assess
from hindsea.ingest.files.documents import validated
from hindsea.models import InputError
from hindsea.models.settings import Settings
from hindsea.models.voyage.voyage import Voyage

HEAD = 'vessel = "Swan"\ndeparture = 2024-01-15\n'


def voyage(text):
    return validated(tomllib.loads(HEAD + text), Voyage, "v.toml")


def says(*words):
    return pytest.raises(InputError, match=".*".join(map(re.escape, words)))


@pytest.mark.parametrize(
    ("command", "name", "words"),
    [
        ("design", "extreme-below-significant", ["hmax_m (8)", "hs_m (14)", "swapped"]),
        ("design", "height-in-feet", ["24 m", "feet", "7.315"]),
        ("design", "confidence-as-risk", ["0.95", "confidence", "0.05"]),
        ("assess", "capacity-in-kg", ["6000000", "kilograms", "6000."]),
    ],
)
def test_each_case_is_refused_by_its_command(hindsea, repository, command, name, words):
    outcome = hindsea(command, repository / f"tests/cases/inputs/{name}.toml")
    assert (outcome.status != 0, outcome.out) == (True, "")
    assert [word for word in words if word not in outcome.err] == []


@pytest.mark.parametrize("table", ["design", "design.areas.16"])
@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("hs_m = 35", ["35 m", "feet"]),
        ("hs_m = 8; hmax_m = 8", ["not above"]),
        ("hs_m = 6; hmax_m = 37", ["37", "feet, write 11.3"]),
        ("hs_m = 16; mean_periods_s = [7.5, 9]", ["7.5 s", "too short", "feet"]),
        ("wind_10min_kn = 70; wind_1min_kn = 58", ["58 kn", "Swap"]),
        ("wind_10min_kn = 30; wind_1min_kn = 70", ["70 kn", "m/s or km/h"]),
        ("hs_m = 11.2; wind_1min_kn = 36", ["36 kn", "m/s, write 70"]),
        ("hs_m = 9; wind_10min_kn = 11", ["11 kn", "Beaufort"]),
        ("wind_1min_kn = 185", ["185 kn", "km/h"]),
        ("roll_deg = 0.35", ["0.35", "radians, write 20.1"]),
        ("hs_m = 8; pitch_deg = 0.17", ["0.17", "radians"]),
        ("roll_deg = 50", ["50", "double", "25"]),
        ("pitch_deg = 40", ["40", "double", "20"]),
        ("roll_deg = 8; roll_mean_deg = 18", ["roll_mean_deg (18)", "swapped"]),
        ("heave_m = 2; heave_mean_m = 5", ["heave_mean_m (5)"]),
        ("load_factor_transverse_g = 4.8", ["4.8", "m/s2"]),
        ("load_factor_vertical_g = 0.35", ["0.35", "1.35"]),
        ("roll_deg = 20; acceleration_y_ms2 = { cog = 0.6 }", ["0.6", "in g, write 5.88"]),
    ],
)
def test_approved_values_that_cannot_be(table, keys, words):
    with says(table, *words):
        voyage(f"[{table}]\n" + keys.replace("; ", "\n"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("method.risk = 5", ["5", "per cent, write 0.05"]),
        ("long_term.risk = 0.9", ["0.9", "confidence"]),
        ("motions.roll_deg = 0.35", ["0.35", "radians"]),
        ("motions.roll_deg = 60", ["60", "double"]),
        ("motions.heave_g = 1.96", ["1.96 g", "m/s2, write 0.1999"]),
        ("motions.pitch_period_s = 0.63", ["0.63 s"]),
        ("wind.speed_1min_kn = 30\ndesign.hs_m = 10", ["30 kn", "m/s"]),
        ("wind.speed_10min_kn = 160", ["160 kn", "km/h"]),
        ("load_factors.transverse_g = 4.8", ["4.8 g", "m/s2"]),
        ("load_factors.vertical_g = 13.5", ["13.5 g", "m/s2"]),
        ("load_factors.vertical_g = 0.38", ["0.38", "1.38"]),
        ("keel_blocks.bearing_share = 80", ["80", "per cent"]),
        ("keel_blocks.contact_width_m = 914", ["914 m", "millimetres"]),
        ("keel_blocks.deck_limit_t_m2 = 20000", ["20000", "kg/m2"]),
        ("cargo.weight_t = 8200000", ["8200000 t", "kilograms"]),
        ("condition.draft_m = 7900", ["7900 m", "millimetres"]),
        ("stability.downflooding_deg = 0.87", ["0.87", "radians"]),
        ('high_speed = {hull = "deep-v", seas = [{name = "a", hs_m = 26, speed_kn = 9}]}', ["26 m", "feet"]),
        ('high_speed = {hull = "deep-v", seas = [{name = "a", hs_m = 9, mean_period_s = 4, speed_kn = 9}]}', ["4 s"]),
        ('high_speed = {hull = "deep-v", allowable_pressure_mpa = 35}', ["35 MPa", "psi"]),
    ],
)
def test_other_keys_of_a_voyage_that_cannot_be(text, words):
    with says(*words):
        voyage(text)


@pytest.mark.parametrize(
    "text",
    [
        "design = {hs_m = 18.5, hmax_m = 35, mean_periods_s = [11.5], wind_10min_kn = 100, wind_1min_kn = 121}",
        'design = {hs_m = "24 ft", wind_1min_kn = "36 m/s"}',
        "design = {hs_m = 5.5, wind_10min_kn = 18, mean_periods_s = [15]}",
        "design = {hs_m = 1, roll_deg = 0.4, pitch_deg = 0.2, mean_periods_s = [3]}",
        "design = {roll_deg = 30, pitch_deg = 30, acceleration_y_ms2 = {flare = 25, keel = 2}}",
        'motions = {roll_deg = "0.5 deg", pitch_deg = 0, heave_g = 0.5}',
        "method.risk = 0.63",
        "cargo.weight_t = 110000",
    ],
)
def test_what_a_real_transport_can_have_is_accepted(text):
    assert voyage(text).vessel == "Swan"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("design.risk = 0.95", ["confidence", "0.05"]),
        ("design.extreme_wave_risk = 0.99", ["confidence", "0.01"]),
        ("study.false_alarms = 0.95", ["confidence"]),
        ("comparison.confidence = 0.05", ["is a risk", "0.95"]),
        ("comparison.confidence = 95", ["per cent, write 0.95"]),
        ("comparison.min_coverage = 50", ["per cent, write 0.5"]),
        ("design.gust_factor = 0.83", ["0.83 is under 1"]),
        ("design.sea_state_h = 10800", ["seconds, write 3"]),
        ("checks.friction = 15", ["per cent, write 0.15"]),
        ("checks.least_force_transverse = 10", ["per cent, write 0.1"]),
        ("checks.cribbing_pressure_kg_cm2 = 2940", ["kPa"]),
        ("checks.stability_range_deg = 0.63", ["radians"]),
        ("checks.air_density_kg_m3 = 0.001225", ["t/m3"]),
        ("motions.rule_roll_deg = 0.35", ["radians"]),
    ],
)
def test_settings_that_cannot_be(text, words):
    with says("hindsea.toml", text.split(" ")[0], *words):
        validated(tomllib.loads(text), Settings, "hindsea.toml")


def end(sections):
    return sections["seafastening"]["types"]["end"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda s: end(s).update(capacity_t=600000), ["600000 t", "kilograms, write 600"]),
        (lambda s: end(s).update(capacity_t=5886) or s["cargo"].update(weight_t=2000), ["5886 t", "kN, 600.2"]),
        (lambda s: s["seafastening"]["types"]["side"].update(fender=[[10, 1e5], [30, 1e6]]), ["fender", "kilograms"]),
        (lambda s: s["seafastening"]["types"]["side"]["bracket"].update(height_mm=0.7), ["0.7 mm", "metres"]),
        (lambda s: s["seafastening"].update(friction=15), ["15", "per cent"]),
        (lambda s: s["seafastening"].update(transverse_force_t=29400), ["29400", "kN"]),
        (lambda s: s["seafastening"]["stoppers"][0].update(at_m=[480, 19]), ['"P1"', "far from the ship"]),
        (lambda s: s["cribbing"]["blocks"][0].update(width_m=300), ["300 m", "millimetres"]),
        (lambda s: s["cribbing"].update(allowable_kg_cm2=427), ["427", "psi"]),
        (lambda s: s["cargo"].update(weight_t=80400), ["80,400", "kN, 8198"]),
        (lambda s: s["cargo"].update(weight_t=80400) or s["condition"].pop("displacement_t"), ["80,400", "a box"]),
        (lambda s: s["cargo"].update(cog_m=[-10, 0, 31.4]), ["not over the hull"]),
        (lambda s: s["cargo"].update(cog_m=[70, 0, 12]), ["below the keel"]),
        (lambda s: s["legs"][0].update(weight_t=600000), ["legs", "tonnes"]),
        (lambda s: s["legs"][0].update(allowable_moment_t_m=3e7), ["30,000,000", "kg.m"]),
        (lambda s: s["vessel"].update(lpp_m=525), ["525 m", "feet, write 160"]),
        (lambda s: s["condition"].update(kg_m=19), ["27.00 m", "KM is 20.83 m"]),
        (lambda s: s.update(stability={"righting_arms": [[5, 1.82], [40, 12]]}), ["1.82 m", "not KN"]),
    ],
)
def test_a_ship_and_cargo_that_cannot_be(example, write, change, words):
    rig = example("jack-up")
    change(rig)
    with says("case.toml", *words):
        assess(write(rig))


def test_a_run_refuses_a_row_of_the_table_and_a_voyages_file_and_reads_the_rest(yard):
    yard.write("voyages.csv", "id,vessel,departure,hs_m,hmax_m\nold,Teal,2019-01-01,14,8\n")
    yard.write("vessels/ship.toml", 'name = "SHIP1"\nlpp_m = 160\n')
    yard.voyage("far", "[cargo.points]\ntop = { x_from_ap_m = 900, z_above_base_m = 30 }\n")
    yard.voyage("sound", vessel="SHIP2")
    refused = yard.run().refused
    assert "hmax_m (8) is not above hs_m (14)" in refused["voyages.csv"]
    assert "far from the ship" in refused["voyages/far.toml"]
    assert yard.rows("SELECT voyage FROM voyages") == [("sound",)]
