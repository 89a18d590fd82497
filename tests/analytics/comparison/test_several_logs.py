"""One moment's waves, wind and motions may lie in several rows, or some may be missing."""

import tomllib

import pytest
import tomli_w

STORM = {19: 4, 20: 6, 21: 8, 22: 6, 23: 4}
GALE = {19: 30, 20: 40, 21: 50, 22: 40, 23: 30}
BEAM_SEAS = {"heading_deg": 90, "speed_kn": 12, "sea_from_deg": 0, "sea_period_s": 11}
SILENT = {"sea_height_m": None, "wind_speed_kn": None}
ROLLS = [2, 3] * 20 + [2]


@pytest.fixture(scope="module")
def fleet(yard_at, tmp_path_factory, repository):
    """Sister ships that carry one rig through one storm, and log it in different ways."""
    yard = yard_at(tmp_path_factory.mktemp("logs"))
    rig = tomllib.loads((repository / "examples/jack-up.toml").read_text())

    def ship(name, capacity_t=5000, **columns):
        sections = {key: rig[key] for key in ("condition", "cargo", "windage", "seafastening")}
        types = {kind: {"stiffness_t_mm": 25, "capacity_t": capacity_t} for kind in rig["seafastening"]["types"]}
        sections["seafastening"] = sections["seafastening"] | {"overhang": True, "types": types}
        yard.write(f"vessels/{name}.toml", f'name = "{name}"\nlpp_m = 160\nbeam_m = 40\ndepth_m = 12\nhull = "box"')
        yard.voyage(name, tomli_w.dumps(sections), vessel=name)
        yard.log(f"{name}.csv", vessel=name, **{"sea_height_m": STORM, "wind_speed_kn": GALE, **columns})

    ship("windy")
    ship("windless", wind_speed_kn=dict.fromkeys(STORM))
    ship("weak", 300, wind_speed_kn=dict.fromkeys(STORM), **BEAM_SEAS)
    ship("wild", roll_max_deg={21: 35}, interval_h=3)
    ship("steady", interval_h=3)
    for name in ("deck", "sensor", "radar"):
        ship(name, roll_max_deg=ROLLS)
    for name in ("sensor", "radar"):
        between = {"start": "2020-03-01T03:00", "count": 40, "lon": [-68.78 + 1.44 * step for step in range(40)]}
        yard.log(f"{name}-positions.csv", vessel=name, **between, **SILENT)
        yard.log(f"{name}-rolls.csv", vessel=name, measured="true", roll_max_deg=ROLLS, **SILENT)
    heights_m = [STORM.get(step, 2 + step % 2 / 10) for step in range(41)]
    yard.log("radar-waves.csv", vessel="radar", measured="true", total_height_m=heights_m, **SILENT)
    yard.run()
    return yard


def judged(fleet, voyage, quantity="seafastening_utilisation", columns="calculated, verdict"):
    return fleet.one(f"SELECT {columns} FROM voyage_comparisons WHERE voyage = '{voyage}' AND quantity = '{quantity}'")


def test_a_storm_with_no_wind_logged_can_exceed_a_limit_and_is_never_within_it(fleet):
    with_wind, verdict = judged(fleet, "windy")
    assert verdict == "within"
    without_wind, verdict = judged(fleet, "windless")
    assert (with_wind / 2 < without_wind < with_wind, verdict) == (True, "unknown")
    assert judged(fleet, "weak")[1] == "exceeded"


def test_instruments_and_bare_positions_beside_the_deck_log_lose_no_result(fleet):
    pairs = "SELECT count(*), max(predicted) FROM pairs WHERE quantity = 'roll' AND basis = 'calculated' AND voyage = "
    assert fleet.one(pairs + "'deck'")[0] > 30
    assert fleet.one(pairs + "'sensor'") == pytest.approx(fleet.one(pairs + "'deck'"))
    for name in ("sensor", "radar"):
        assert judged(fleet, name) == pytest.approx(judged(fleet, "deck"))


def test_a_ship_that_rolls_more_than_is_calculated_raises_the_bound_on_her_loads(fleet):
    raised, verdict = judged(fleet, "wild", "acceleration_y")
    assert (judged(fleet, "wild", "roll", "verdict, unknown_because"), verdict) == (("exceeded", None), "unknown")
    assert judged(fleet, "wild", "pitch", "unknown_because") == "The log has no usable value of it. Log pitch_max_deg."
    roll_deg, across = (judged(fleet, "steady", name, "calculated") for name in ("roll", "acceleration_y"))
    # The bound is for the worst heading, where she rolls a little more than in the beam seas of `calculated`.
    assert 0.9 * 35 / roll_deg < raised / across <= 35 / roll_deg
