"""One moment's waves, wind and motions may lie in several rows, or some may be missing."""

import tomllib

import pytest
import tomli_w

STORM = {19: 4, 20: 6, 21: 8, 22: 6, 23: 4}
GALE = {19: 30, 20: 40, 21: 50, 22: 40, 23: 30}
BEAM_SEAS = {"heading_deg": 90, "speed_kn": 12, "sea_from_deg": 0, "sea_period_s": 11}
SECURING = "SELECT calculated, verdict FROM voyage_comparisons WHERE quantity = 'seafastening_utilisation'"
PAIRS = "SELECT count(*), max(predicted) FROM pairs WHERE quantity = 'roll' AND basis = 'calculated'"


def with_rig(yard, repository, capacity_t):
    rig = tomllib.loads((repository / "examples/jack-up.toml").read_text())
    sections = {key: rig[key] for key in ("condition", "cargo", "windage", "seafastening")}
    sections["seafastening"] |= {
        "overhang": True,
        "types": {name: {"stiffness_t_mm": 25, "capacity_t": capacity_t} for name in rig["seafastening"]["types"]},
    }
    yard.write("vessels/ship.toml", 'name = "SHIP1"\nlpp_m = 160\nbeam_m = 40\ndepth_m = 12\nhull = "box"')
    yard.voyage(more=tomli_w.dumps(sections))


def test_a_storm_with_no_wind_logged_can_exceed_a_limit_and_is_never_within_it(yard, repository):
    with_rig(yard, repository, 5000)
    yard.log(sea_height_m=STORM, wind_speed_kn=GALE)
    yard.run()
    with_wind, verdict = yard.one(SECURING)
    assert verdict == "within"
    yard.log(sea_height_m=STORM, wind_speed_kn=dict.fromkeys(STORM))
    yard.run()
    without_wind, verdict = yard.one(SECURING)
    assert (with_wind / 2 < without_wind < with_wind, verdict) == (True, "unknown")
    with_rig(yard, repository, 300)
    yard.log(sea_height_m=STORM, wind_speed_kn=dict.fromkeys(STORM), **BEAM_SEAS)
    yard.run()
    assert yard.one(SECURING)[1] == "exceeded"


def test_instruments_and_bare_positions_beside_the_deck_log_lose_no_result(yard, repository):
    with_rig(yard, repository, 5000)
    yard.log(sea_height_m=STORM, wind_speed_kn=GALE, roll_max_deg=[2, 3] * 20 + [2])
    yard.run()
    securing, pairs = yard.one(SECURING), yard.one(PAIRS)
    assert pairs[0] > 30
    silent = {"sea_height_m": None, "wind_speed_kn": None}
    yard.log(
        "positions.csv", start="2020-03-01T03:00", count=40, lon=[-68.78 + 1.44 * step for step in range(40)], **silent
    )
    yard.log("sensor.csv", measured="true", roll_max_deg=[2, 3] * 20 + [2], **silent)
    yard.run()
    assert (yard.one(SECURING), yard.one(PAIRS)) == (pytest.approx(securing), pytest.approx(pairs))
    yard.log(
        "radar.csv",
        measured="true",
        total_height_m=[STORM.get(step, 2 + step % 2 / 10) for step in range(41)],
        **silent,
    )
    yard.run()
    assert yard.one(SECURING) == pytest.approx(securing)


def test_a_ship_that_rolls_more_than_is_calculated_raises_the_bound_on_her_loads(yard, repository):
    with_rig(yard, repository, 5000)
    yard.log(sea_height_m=STORM, wind_speed_kn=GALE, roll_max_deg={21: 35}, interval_h=3)
    yard.run()
    across = "SELECT calculated FROM voyage_comparisons WHERE quantity = 'acceleration_y'"
    raised, verdicts = yard.one(across), dict(yard.rows("SELECT quantity, verdict FROM voyage_comparisons"))
    assert (verdicts["roll"], verdicts["acceleration_y"]) == ("exceeded", "unknown")
    why = "SELECT DISTINCT unknown_because FROM voyage_comparisons WHERE quantity = '{}'"
    assert yard.one(why.format("roll")) is None
    assert yard.one(why.format("pitch")) == "The log has no usable value of it. Log pitch_max_deg."
    yard.log(sea_height_m=STORM, wind_speed_kn=GALE, interval_h=3)
    yard.run()
    roll_deg = yard.one("SELECT calculated FROM voyage_comparisons WHERE quantity = 'roll'")
    # The bound is for the worst heading, where she rolls a little more than in the beam seas of `calculated`.
    assert 0.9 * 35 / roll_deg < raised / yard.one(across) <= 35 / roll_deg
