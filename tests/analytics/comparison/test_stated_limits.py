"""The limits that a voyage states get verdicts, events and alerts of their own. All the logs are made up."""

import pytest

from hindsea import flows
from hindsea.flows.commands.report import document_of, published
from hindsea.warehouse.workspace import Workspace

BY_HEADING = "[design]\nhs_m = 12\n[limits]\nhs_m = { 180 = 10.5, 135 = 8.4, 90 = 6.3, 0 = 8.4 }\n"
BY_PERIOD = "[design]\nroll_deg = 25\n[limits]\nroll_deg_by_period_s = { 8 = 12, 12 = 18 }\n"
LOADED = """
[condition]
draft_m = 8.5
displacement_t = 62000
gm_m = 7.5
[cargo]
weight_t = 9000
cog_m = [90, 0, 33]
points.top = { x_from_ap_m = 50, y_to_port_m = 15, z_above_base_m = 110 }
[stability]
load_line_draft_m = 9
[keel_blocks]
length_m = 100
contact_width_m = 2
eccentricity_m = 0
other_widths_m = { skeg = 0.25 }
[load_factors]
offset_m = [5, 3, 12]
[limits]
acceleration_y_ms2 = { cog = "0.1 g" }
acceleration_z_ms2 = 20
gm_m = 8
load_line_draft_m = 10
seafastening_load_t = { S9 = 300 }
"""
STORM, MIDNIGHT = 6, 4
"""Reports at 12:00 UTC, and at local midnight for a log that starts at 04:00."""


def waves(height_m, from_deg, at=STORM, **more):
    """She heads east, so waves from 90 are head seas."""
    seas = {"sea_height_m": {at: height_m}, "sea_from_deg": from_deg, "sea_period_s": 11}
    return {"heading_deg": 90, "speed_kn": 12, "wind_speed_kn": 45, **seas, **more}


SHIPS = {
    "ahead": (BY_HEADING, waves(9, 90)),
    "abeam": (
        BY_HEADING,
        waves(7, 0) | {"sea_height_m": {STORM: 7, 14: 6.5, 20: 9}, "sea_from_deg": [0] * 20 + [90] * 21},
    ),
    "port_bow": (BY_HEADING, waves(7, 22.5)),
    "two_systems": (BY_HEADING, waves(6.3, 90, swell_height_m={STORM: 5.67}, swell_from_deg=180, swell_period_s=14)),
    "blind_low": (BY_HEADING, waves(6, None)),
    "blind": (BY_HEADING, waves(7, 90, heading_deg=None)),
    "blind_high": (BY_HEADING, waves(11, None)),
    "night_ahead": (BY_HEADING, waves(9, 90, MIDNIGHT, start="2020-03-01T04:00")),
    "night_abeam": (BY_HEADING, waves(9, 0, MIDNIGHT, start="2020-03-01T04:00")),
    "short_log": (BY_HEADING, waves(2, 90, count=8)),
    "fixed": ("[design]\nhs_m = 5\n[limits]\nhs_m = 8\nwind_10min_kn = 40\npitch_deg = 8\n", waves(6, 0)),
    "slow_roll": (BY_PERIOD, {"roll_max_deg": [5] * 40 + [14], "roll_period_s": 10}),
    "quick_roll": (BY_PERIOD, {"roll_max_deg": [5] * 40 + [14], "roll_period_s": 8}),
    "untimed_roll": (BY_PERIOD, {"roll_max_deg": [5] * 40 + [14]}),
    "gusty": ("[limits]\nwind_1min_kn = 40\n", {"wind_speed_kn": {STORM: 45}}),
    "loaded": (LOADED, waves(8, 0)),
    "free": ("", waves(6, 0)),
}


@pytest.fixture(scope="module")
def fleet(tmp_path_factory, yard_at):
    yard = yard_at(tmp_path_factory.mktemp("limits"))
    yard.write(
        "hindsea.toml", "[motions]\nspeed_steps_m = []\nhead_speeds_kn = [12]\nbeam_speeds_kn = [12]"
    )  # each speed costs a solution
    yard.write("vessels/loaded.toml", 'name = "loaded"\nlpp_m = 212\nbeam_m = 43\ndepth_m = 13\n')
    for name, (more, columns) in SHIPS.items():
        yard.voyage(name, more, vessel=name)
        yard.log(f"{name}.csv", vessel=name, **columns)
    assert yard.run().refused == {}
    return yard


def limit_of(fleet, voyage, quantity, item=None):
    where = f"voyage = '{voyage}' AND quantity = '{quantity}' AND coalesce(item, '') = '{item or ''}'"
    return fleet.one(f"SELECT limit_verdict, limit_ratio, limit_value FROM voyage_comparisons WHERE {where}")


@pytest.mark.parametrize(
    ("voyage", "verdict", "ratio", "limit_m"),
    [
        ("ahead", "within", 9 / 10.5, 10.5),
        ("abeam", "exceeded", 7 / 6.3, 6.3),
        ("port_bow", "within", 7 / 7.35, 7.35),
        ("two_systems", "exceeded", (0.6**2 + 0.9**2) ** 0.5, 7.836),
        ("blind_low", "within", 6 / 6.3, 6.3),
        ("blind", "unknown", 7 / 6.3, 6.3),
        ("blind_high", "exceeded", 11 / 10.5, 10.5),
        ("night_ahead", "within", 2 / 10.5, 10.5),
        ("night_abeam", "unknown", 2 / 6.3, 6.3),
        ("short_log", "unknown", 2 / 10.5, 10.5),
    ],
)
def test_waves_are_judged_at_the_heading_of_each_report(fleet, voyage, verdict, ratio, limit_m):
    found = limit_of(fleet, voyage, "wave_height_by_heading")
    assert found == (verdict, pytest.approx(ratio), pytest.approx(limit_m, abs=1e-3))
    assert limit_of(fleet, voyage, "wave_height")[:2] == found[:2]


def test_a_limit_and_a_prediction_have_a_verdict_each(fleet):
    query = "SELECT voyage, quantity, verdict, limit_verdict FROM voyage_comparisons"
    assert {
        ("abeam", "wave_height", "within", "exceeded"),
        ("fixed", "wave_height", "exceeded", "within"),
        ("fixed", "pitch", "unknown", "unknown"),
        ("quick_roll", "roll", "within", "exceeded"),
        ("free", "wave_height", "within", None),
    } <= set(fleet.rows(query))
    assert limit_of(fleet, "fixed", "wind_speed") == ("exceeded", 45 / 40, 40)
    by_area = "SELECT DISTINCT limit_verdict FROM comparisons WHERE voyage = 'abeam' AND quantity = 'wave_height'"
    assert set(fleet.rows(by_area)) == {("within",), ("exceeded",)}
    nominal = "SELECT DISTINCT nominal_rate FROM exceedance_stats WHERE quantity = 'wave_height_by_heading'"
    assert fleet.rows(nominal) == [(None,)]


def test_roll_is_judged_at_its_period_and_with_none_at_every_period(fleet):
    assert limit_of(fleet, "slow_roll", "roll") == ("within", 14 / 15, 15)
    assert limit_of(fleet, "quick_roll", "roll") == ("exceeded", 14 / 12, 12)
    assert limit_of(fleet, "untimed_roll", "roll") == ("unknown", 14 / 12, 12)
    why = "SELECT limit_unknown_because FROM voyage_comparisons WHERE voyage = 'untimed_roll' AND quantity = 'roll'"
    assert "Log the period" in fleet.one(why)


def test_any_quantity_takes_a_limit(fleet):
    across = fleet.one(
        "SELECT judged_value FROM voyage_comparisons WHERE voyage = 'loaded' AND quantity = 'acceleration_y' "
        "AND item = 'cog'"
    )
    assert limit_of(fleet, "loaded", "acceleration_y", "cog")[:2] == ("exceeded", pytest.approx(across / 0.980665))
    assert limit_of(fleet, "loaded", "acceleration_y", "top") == (None, None, None)
    assert [limit_of(fleet, "loaded", "acceleration_z", point)[0] for point in ("cog", "top")] == ["within"] * 2
    assert limit_of(fleet, "loaded", "gm") == ("exceeded", pytest.approx(8 / 7.5), 8)
    assert limit_of(fleet, "loaded", "load_line_draft") == ("within", pytest.approx(8.5 / 9), 9), "the stricter holds"
    assert limit_of(fleet, "loaded", "seafastening_load", "S9") == ("unknown", None, 300)


def test_keel_blocks_are_judged_at_their_other_widths_too(fleet):
    factor = fleet.one("SELECT judged_value FROM voyage_comparisons WHERE quantity = 'load_factor_vertical'")
    stress_psi = 9000e3 * 9.80665 * factor / (100 * 0.25) / 6894.757
    assert limit_of(fleet, "loaded", "keel_block_stress")[0] == "within"
    found = limit_of(fleet, "loaded", "keel_block_stress_other", "skeg")
    assert found == ("exceeded", pytest.approx(stress_psi / 370), pytest.approx(370))


def test_the_registers_list_a_limit_s_events_in_its_own_unit(fleet):
    events = "SELECT voyage, value, threshold FROM {} WHERE level = 'limit' AND voyage <> 'loaded' ORDER BY ALL"
    assert fleet.rows(events.format("exceedances")) == [
        ("abeam", 6.5, 6.3),
        ("abeam", 7, 6.3),
        ("blind_high", 11, 10.5),
        *[("fixed", 45, 40)] * fleet.one("SELECT count(*) FROM crossings WHERE voyage = 'fixed' AND route = 'sailed'"),
        ("quick_roll", 14, 12),
        ("two_systems", pytest.approx(8.476, abs=1e-3), pytest.approx(7.836, abs=1e-3)),
    ]
    assert fleet.rows(events.format("left_out_exceedances")) == [("night_abeam", 9, 6.3)]
    doubts = fleet.rows(events.format("possible_exceedances").replace("threshold", "threshold, doubt"))
    assert doubts == [
        ("blind", 7, 6.3, "no_direction"),
        ("gusty", 45, 40, "high_mean"),
        ("night_abeam", 9, 6.3, "midnight"),
        ("untimed_roll", 14, 12, "no_period"),
    ]


def test_each_breach_of_a_limit_is_alerted(fleet):
    alerts = {(kind, voyage): body for kind, voyage, body in fleet.rows("SELECT kind, voyage, body FROM alerts")}
    assert "7 m logged, against a limit of 6.3 m" in alerts["limit", "abeam"]
    assert "6.5 m logged" in alerts["limit", "abeam"], "a second, milder breach is news too"
    assert "against a limit of 7.35 m" in alerts["near_limit", "port_bow"]
    assert "against a limit of 6.3 m" in alerts["possible", "blind"]
    assert ("exceeded", "abeam") not in alerts
    assert "45 kn is possible, against a limit of 40 kn" in alerts["possible", "gusty"], "she logs only the mean"
    assert alerts["limit", "loaded"].count("GM: 7.5 m") == 1, "and not again in each area"


def test_observations_give_the_relative_heading(fleet):
    query = "SELECT voyage, relative_wave_heading_deg FROM observations WHERE sea_height_m = 7 ORDER BY ALL"
    assert fleet.rows(query) == [("abeam", 90), ("blind", None), ("port_bow", 112.5)]
    assert set(flows.read_log(fleet.root / "inbox/port_bow.csv")["relative_wave_heading_deg"]) == {112.5}


def test_a_voyage_s_report_opens_with_its_limits(fleet):
    with published(place := Workspace(fleet.root)) as reader:
        document = document_of(reader, place, "quick_roll")
    assert (document.tone, document.conclusion[0]) == ("exceeded", "The limit was exceeded for roll.")
    assert "117% of the limit of 12.0°" in document.conclusion[1]
    [limits] = [section for section in document.sections if section.anchor == "operating-limits"]
    [[quantity, verdict, _, _, value, limit, _]] = limits.blocks[0].rows
    assert (quantity.text, value.text, limit.text, verdict.text) == ("Roll", "14.0°", "12.0°", "exceeded")


def test_a_limit_that_is_raised_leaves_a_record_and_no_new_prediction(fleet):
    fleet.voyage("quick_roll", BY_PERIOD.replace("8 = 12", "8 = 15"), vessel="quick_roll")
    [loss] = fleet.run().losses
    assert "roll of 14 deg against its limit of 12" in loss
    changes = "SELECT old_verdict, new_verdict FROM verdict_changes WHERE voyage = 'quick_roll' AND level = 'limit'"
    assert fleet.rows(f"{changes} ORDER BY run") == [(None, "exceeded"), ("exceeded", "within")]
    assert fleet.one("SELECT count(*) FROM revisions WHERE voyage = 'quick_roll'") == 1
