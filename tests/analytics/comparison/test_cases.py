"""Made-up voyages whose right verdicts are known, from their files."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

CASES = Path(__file__).parents[2] / "cases"
VERDICTS = "SELECT quantity, item, verdict FROM voyage_comparisons WHERE voyage = '{}' ORDER BY ALL"


def copied(yard, source, target, *names):
    """A file of the cases, for a ship of another name."""
    yard.write(target, (CASES / source).read_text().replace(*names) if names else (CASES / source).read_text())


@pytest.fixture(scope="module")
def yard(tmp_path_factory, yard_at):
    yard = yard_at(shutil.copytree(CASES / "swell", tmp_path_factory.mktemp("cases") / "yard"))
    for name, logs in {"often": ["every-3h"], "daily": ["every-24h"], "sensed": ["every-3h", "accelerometer"]}.items():
        yard.write(f"vessels/{name}.toml", f'name = "{name}"\nlpp_m = 212\nbeam_m = 43\ndepth_m = 13\n')
        copied(yard, "storm/voyages/storm.toml", f"voyages/{name}.toml", "HL Titan", name)
        for log in logs:
            copied(yard, f"storm/logs/{log}.csv", f"inbox/{name}-{log}.csv", "HL Titan", name)
    for log in (CASES / "doubts").glob("*.csv"):
        copied(yard, "doubts/v1.toml", f"voyages/{log.stem}.toml", "Swan", log.stem)
        copied(yard, log, f"inbox/{log.name}", "Swan", log.stem)
    # With no model of her motions, her loads follow the logged ones.
    factors = "[load_factors]\noffset_m = [0, 0, 0]\n"
    copied(yard, "doubts/v1.toml", "voyages/listing.toml", '"Swan"', '"listing"')
    yard.write("voyages/listing.toml", (yard.root / "voyages/listing.toml").read_text() + factors)
    samples = pd.read_csv(CASES / "doubts/steady-list.csv").assign(vessel="listing")
    yard.write("inbox/listing.csv", samples.assign(pitch_deg=samples["roll_deg"] / 5).to_csv(index=False))
    assert yard.run().refused == {}
    return yard


def judged(yard, voyage, quantity, columns="verdict", item="NULL"):
    which = f"voyage = '{voyage}' AND quantity = '{quantity}' AND item IS NOT DISTINCT FROM {item}"
    return yard.one(f"SELECT {columns} FROM voyage_comparisons WHERE {which}")


def test_a_storm_logged_daily_or_every_three_hours_exceeds_nothing(yard):
    assert yard.rows(VERDICTS.format("daily")) == yard.rows(VERDICTS.format("often"))
    assert judged(yard, "daily", "seafastening_utilisation", "verdict, judged_on") == ("within", "as_logged")
    for view in ("exceedances", "possible_exceedances"):
        assert yard.rows(f"FROM {view} WHERE voyage IN ('daily', 'often')") == []


def test_a_measured_acceleration_is_judged(yard):
    found = judged(yard, "sensed", "acceleration_y", "observed, judged_on, verdict", "'cog'")
    assert found == (pytest.approx(8), "observed", "exceeded")


def test_the_worst_heading_in_a_long_swell_is_no_better_than_as_logged(yard):
    calculated, as_logged, design = judged(
        yard, "swell-logged", "roll", "calculated, calculated_as_logged, engineering"
    )
    assert min(calculated, design) > as_logged > 5


@pytest.mark.parametrize(("name", "line"), [("storm-at-midnight", 5), ("storm-too-steep", 24)])
def test_a_storm_that_is_left_out_is_unknown_and_named(yard, name, line):
    verdict, because = judged(yard, name, "wave_height", "verdict, unknown_because")
    assert (verdict, f"inbox/{name}.csv, line {line}" in because) == ("unknown", True)


@pytest.mark.parametrize(
    ("name", "height_m"), [("measured-at-midnight", 11), ("no-hemisphere", 9.5), ("total-below-parts", 10.82)]
)
def test_a_storm_that_counts_is_exceeded(yard, name, height_m):
    assert judged(yard, name, "wave_height", "verdict, observed") == ("exceeded", pytest.approx(height_m, abs=0.01))


@pytest.mark.parametrize(
    ("name", "quantity"), [("wind-without-unit", "wind_speed"), ("sea-without-unit", "wave_height")]
)
def test_a_value_with_no_unit_is_not_within_unless_every_unit_that_fits_is(yard, name, quantity):
    verdict, because = judged(yard, name, quantity, "verdict, unknown_because")
    assert (verdict, "unit" in because) == ("unknown", True)


def test_positions_with_no_hemisphere_follow_the_route_and_an_apparent_wind_is_made_true(yard):
    assert yard.rows("SELECT DISTINCT lat FROM observations WHERE vessel = 'no-hemisphere'") == [(-35,)]
    assert judged(yard, "apparent-wind", "wind_speed", "observed") == pytest.approx(50)


def test_loads_follow_the_roll_and_the_steady_list_together(yard):
    roll_deg, heel_deg = yard.one("SELECT roll_max_deg, heel_deg FROM observations WHERE vessel = 'steady-list'")
    assert (roll_deg, heel_deg) == pytest.approx((7.3, 2.5), abs=0.1)
    factor = judged(yard, "listing", "load_factor_transverse", "judged_value")
    assert factor == pytest.approx(np.sin(np.radians(roll_deg + heel_deg)))
