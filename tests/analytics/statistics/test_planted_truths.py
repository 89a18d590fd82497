"""The study on simulated fleets whose truth is known."""

import runpy
import shutil

import numpy as np
import pytest
import scores
import xarray as xr

from hindsea.analytics.simulator.fleet import VESSELS, FleetOptions
from hindsea.flows.commands.demo import SimulatedFleet

CREW = VESSELS[1]
PLANTED = FleetOptions(
    voyages=64,
    avoids_storms=False,
    typing_errors=0,
    under_way=0,
    motion_factors={"pitch": 1 / 3, "roll": 0.8},
    wave_bias={CREW: 1.2},
    with_radar=[CREW],
)


@pytest.fixture(scope="module")
def planted(tmp_path_factory, yard_at):
    yard = yard_at(tmp_path_factory.mktemp("planted"))
    fleet = SimulatedFleet(yard.root, PLANTED)
    fleet.write_plans()
    fleet.write_logs()
    yard.run()
    return yard


def test_each_planted_truth_is_found_within_its_interval_and_nothing_else_is(planted):
    found = {
        row[:2]: row[2:]
        for row in planted.rows("SELECT quantity, subject, ci_low, ci_high FROM findings WHERE kind != 'rate'")
    }
    truths = {
        ("wave_height", CREW): 1.2,
        ("roll", None): 0.8,
        ("roll_mean", None): 0.8,
        ("pitch", None): 1 / 3,
        ("pitch_mean", None): 1 / 3,
    }
    assert found.keys() == truths.keys()
    for key, (low, high) in found.items():
        assert low < truths[key] < high, key


def test_a_crew_that_reads_waves_high_does_not_make_its_ship_look_steady(planted):
    own = f"FROM calibration WHERE quantity = 'pitch' AND basis = 'as_logged' AND vessel = '{CREW}'"
    low, high, crew_factor = planted.one(f"SELECT ci_low, ci_high, crew_factor {own}")
    assert low < 1 / 3 < high
    assert crew_factor > 1.1


def test_a_true_factor_predicts_the_voyages_that_were_left_out(planted):
    fleet = "FROM calibration WHERE quantity = 'pitch' AND basis = 'as_logged' AND vessel IS NULL"
    without, with_factor = planted.one(f"SELECT error_without, error_with {fleet}")
    assert with_factor < 0.15 < 1.5 < without


def test_bias_and_rmse_agree_with_the_scores_package(planted):
    chosen = "WHERE quantity = 'roll' AND basis = 'calculated'"
    predicted, observed = map(xr.DataArray, np.array(planted.rows(f"SELECT predicted, observed FROM pairs {chosen}")).T)
    figures = planted.one(f"SELECT bias, rmse, correlation FROM agreement {chosen} AND vessel IS NULL")
    peers = (scores.continuous.additive_bias, scores.continuous.rmse, scores.continuous.correlation.pearsonr)
    assert figures == pytest.approx([float(peer(predicted, observed)) for peer in peers])


def test_seamanship_and_model_error_come_apart(planted):
    ratios = dict(planted.rows("SELECT basis, factor FROM calibration WHERE quantity = 'roll' AND vessel IS NULL"))
    assert ratios["calculated"] < 0.7 * ratios["as_logged"]


def test_every_grouping_accounts_for_every_case_and_distributions_add_up(planted):
    groups = "SELECT \"grouping\", sum(n), sum(exceeded) FROM exceedance_stats WHERE quantity = 'wave_height' AND level = 'area' GROUP BY 1"
    counts = {row[0]: row[1:] for row in planted.rows(groups)}
    assert counts.keys() == {"all", "source", "vessel", "area", "season", "year", "cargo_type", "design_height"}
    assert len(set(counts.values())) == 1
    shares = planted.rows(
        "SELECT sum(observed_share), sum(climate_share) FROM wave_distributions GROUP BY area, variable"
    )
    assert np.array(shares) == pytest.approx(1)
    assert np.array(
        planted.rows("SELECT sum(share) FROM ratio_distributions GROUP BY quantity, basis")
    ) == pytest.approx(1)


def test_the_logged_roll_periods_imply_the_stated_gm(planted):
    covers = "stated_gm_m BETWEEN implied_gm_low_m AND implied_gm_high_m"
    implied, covering = planted.one(f"SELECT count(implied_gm_m), count_if({covers}) FROM roll_periods")
    assert covering >= 0.9 * implied > 0


def test_with_a_perfect_model_intervals_cover_and_nothing_is_found(planted, repository, tmp_path):
    """The benchmark in small, on its fleets of measured and visual waves with one ship routed."""
    benchmark = runpy.run_path(str(repository / "benchmarks/calibration.py"))
    shutil.copytree(planted.root / ".hindsea/cache", tmp_path / ".hindsea/cache")
    kind = benchmark["KINDS"]["mixed, one ship routed"]
    benchmark["sailed"](tmp_path, kind, fleets=4, seed=7, voyages=24)
    false, intervals = benchmark["outcomes"](tmp_path, kind, fleets=4)
    assert false["finding"].tolist() == []
    coverage = intervals.groupby("interval")["covers"].mean()
    assert len(coverage) >= 6
    assert (coverage >= 0.9).all(), coverage
