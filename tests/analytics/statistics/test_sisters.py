"""Five made-up sisters that move exactly as their RAOs say, in measured waves. ShipE is routed into 0.7 of the climate."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

ROLL = "FROM calibration WHERE quantity = 'roll' AND basis = 'as_logged'"
FINDINGS = "SELECT kind, quantity, subject FROM findings ORDER BY ALL"
ROUTED = ("vessel", "wave_height", "ShipE")


@pytest.fixture(scope="module")
def sisters(tmp_path_factory, yard_at):
    yard = yard_at(
        shutil.copytree(Path(__file__).with_name("cases") / "sisters", tmp_path_factory.mktemp("a") / "yard")
    )
    yard.run()
    return yard


@pytest.fixture
def changed(sisters, yard):
    """The same fleet with each log put through a function, and run."""

    def run(change):
        shutil.copytree(sisters.root, yard.root, ignore=shutil.ignore_patterns(".hindsea", "warehouse.duckdb"))
        shutil.copytree(sisters.root / ".hindsea/cache", yard.root / ".hindsea/cache")
        for path in yard.root.glob("inbox/*.csv"):
            change(pd.read_csv(path)).to_csv(path, index=False)
        yard.run()
        return yard

    return run


def rolling(log, factor):
    return log.assign(roll_deg=log["roll_deg"] * factor, roll_max_deg=log["roll_max_deg"] * factor)


def test_low_waves_are_a_finding_about_routing_and_there_is_none_about_roll(sisters):
    assert sisters.rows(FINDINGS) == [ROUTED]
    low, high, text = sisters.one("SELECT ci_low, ci_high, finding FROM findings")
    assert low < 0.7 < high
    assert "that ShipE met" in text
    assert sisters.rows(f"SELECT 1 BETWEEN ci_low AND ci_high, crew_factor {ROLL}") == [(True, None)] * 6
    assert sisters.one(f"SELECT factor {ROLL} AND vessel IS NULL") == pytest.approx(1, abs=0.01)


def test_no_interval_of_gm_misses_the_true_one(sisters):
    misses = "count_if(7 NOT BETWEEN implied_gm_low_m AND implied_gm_high_m)"
    assert sisters.one(f"SELECT count(*), coalesce({misses}, 0) FROM roll_periods") == (30, 0)


def test_pairs_and_bands_have_the_yardstick_and_the_reports_of_the_calibration(sisters):
    for basis in ("as_logged", "calculated"):
        chosen = f"WHERE quantity = 'roll' AND basis = '{basis}' AND vessel IS NULL"
        factor, n = sisters.one(f"SELECT factor, n FROM calibration {chosen}")
        assert sisters.one(f"SELECT observed_mean / predicted_mean FROM agreement {chosen}") == pytest.approx(factor)
        assert sisters.one(f"SELECT sum(n) FROM calibration_by_height {chosen}") == n


def test_bands_against_the_climate_do_not_pick_the_waves_that_are_high_by_chance(sisters):
    bands = "FROM calibration_by_height WHERE quantity = 'wave_height' AND vessel IS NULL"
    assert sisters.one(f"SELECT bool_and(1 BETWEEN ci_low AND ci_high) {bands}") is True


def test_a_model_that_errs_only_in_mild_seas_blames_no_ship_for_her_routing(changed, hindsea):
    yard = changed(lambda log: rolling(log, np.where(log["total_height_m"] < 2, 0.5, 1)))
    assert [row for row in yard.rows(FINDINGS) if row[0] != "fleet"] == [ROUTED]
    bands = "FROM calibration_by_height WHERE quantity = 'roll' AND basis = 'as_logged' AND vessel IS NULL"
    assert yard.rows(f"SELECT hs_from_m, hs_to_m, round(factor, 1) {bands} AND voyages > 3 ORDER BY 1")[:2] == [
        (0, 2, 0.5),
        (2, 4, 1),
    ]

    def designed(hs_m):
        plan = (yard.root / "voyages/A-2015.toml").read_text() + f"\n[design]\nhs_m = {hs_m}\n"
        return hindsea("design", yard.write("voyages/next.toml", plan), "-w", yard.root, "--format", "json").json()

    for hs_m, factor in ((1.9, 0.5), (2, 1)):
        [shown] = (
            row for row in designed(hs_m)["calibration"] if (row["quantity"], row["basis"]) == ("roll", "as_logged")
        )
        assert shown["factor"] == pytest.approx(factor, abs=0.03)
    storm = designed(12)
    assert storm["calibration"] == []
    assert any("the band of the design height, 12.0 m, has none" in warning for warning in storm["warnings"])


def test_in_measured_waves_a_ship_that_rolls_more_is_found(changed):
    yard = changed(lambda log: rolling(log, np.where(log["vessel"] == "ShipB", 1.3, 1)))
    assert yard.rows(FINDINGS) == [("vessel", "roll", "ShipB"), ("vessel", "roll_mean", "ShipB"), ROUTED]


def test_seamanship_is_no_finding_where_no_log_has_directions(changed):
    def steered(log):
        return rolling(log, np.where(log["vessel"] == "ShipB", 0.4, 1)).drop(columns="total_from_deg")

    assert changed(steered).rows(FINDINGS) == [ROUTED]


def test_a_crew_that_reads_high_is_corrected_once_a_hindcast_shows_it_and_not_before(changed, sisters):
    def by_eye(log):
        heights_m = log["total_height_m"] * np.where(log["vessel"] == "ShipB", 1.25, 1)
        return log.assign(
            lon=np.where(log["vessel"] == "ShipB", 4.8, 5), measured=log["vessel"] == "ShipE", total_height_m=heights_m
        )

    yard = changed(by_eye)
    assert [row for row in yard.rows(FINDINGS) if row[0] != "vessel" or row[1] != "wave_height"] == [
        ("crew_or_ship", "wave_height", "ShipB")
    ]
    assert yard.one("SELECT count(crew_factor), count_if(finding AND quantity LIKE 'roll%') FROM calibration") == (0, 0)

    # The hindcast has ShipB's true waves. The others sailed at the same times, so she has a meridian of her own.
    true = pd.concat(map(pd.read_csv, sorted(sisters.root.glob("inbox/B-*.csv"))))
    axes = {
        "time": pd.to_datetime(true["time"]).dt.tz_localize(None).to_numpy(),
        "lat": range(-16, 0),
        "lon": [4.7, 4.8, 4.85],
    }
    heights_m = np.broadcast_to(true["total_height_m"].to_numpy()[:, None, None], (len(true), 16, 3))
    (yard.root / "climate").mkdir(exist_ok=True)
    xr.Dataset({"hs": (list(axes), heights_m, {"units": "m"})}, axes).to_netcdf(yard.root / "climate/model.nc")
    yard.run()
    assert yard.rows(FINDINGS) == [("crew", "wave_height", "ShipB"), ROUTED]
    assert yard.one(f"SELECT factor, crew_factor {ROLL} AND vessel = 'ShipB'") == pytest.approx((1, 1.25), abs=0.02)
    assert yard.one("SELECT count(DISTINCT vessel) FROM calibration WHERE crew_factor IS NOT NULL") == 1
