import math

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

from hindsea.analytics.comparison.summaries import to_expected_maximum
from hindsea.analytics.simulator.sailing import largest_amplitudes
from hindsea.analytics.statistics.findings import analyse
from hindsea.analytics.statistics.ratios import Ratio
from hindsea.models.settings import Settings


def test_with_equal_voyages_the_interval_is_close_to_students():
    observed = np.random.default_rng(0).normal(2, 0.05, 12)
    ratio = Ratio.of(observed, np.full(12, 2.0), 4)
    test = stats.ttest_1samp(observed / 2, 1)
    assert ratio.interval(0.95) == pytest.approx(tuple(test.confidence_interval()), abs=3e-4)
    assert ratio.p_value() == pytest.approx(test.pvalue, rel=0.02)


def test_too_few_voyages_give_a_factor_without_an_interval():
    ratio = Ratio.of(np.array([1.0, 2, 3]), np.array([2.0, 4, 7]), 4)
    assert (ratio.value, math.isnan(ratio.p_value())) == (6 / 13, True)


@pytest.fixture(scope="module")
def under_way(tmp_path_factory, yard_at):
    """Two days into ten, all in March. She has logged 2.2 m for the first day and 3 m for the second."""
    yard = yard_at(tmp_path_factory.mktemp("under_way"))
    yard.voyage(more="[design]\nhs_m = 9")
    yard.log(count=9, measured="true", sea_height_m=[2.2] * 5 + [3] * 4)
    yard.run()
    return yard


def weibull(yard, area):
    scale, shape = yard.one(f"SELECT weibull_scale_m, weibull_shape FROM climate WHERE area = {area} AND month = 3")
    return stats.weibull_min(shape, scale=scale)


def test_the_chance_ahead_is_that_of_the_remaining_sea_states(under_way):
    planned = dict(under_way.rows("SELECT area, planned_hours - sailed_hours FROM route_differences"))
    calm = math.prod(weibull(under_way, area).cdf(9) ** (hours / 3) for area, hours in planned.items())
    used, remaining_h, chance = under_way.one(
        "SELECT used, remaining_h, chance_ahead FROM outlook WHERE quantity = 'wave_height'"
    )
    assert (used, remaining_h, chance) == (
        pytest.approx(3 / 9),
        pytest.approx(192, abs=1),
        pytest.approx(1 - calm, rel=0.01),
    )


def test_a_height_on_a_class_edge_counts_half_either_side_and_the_climate_leaves_out_zeros(under_way):
    classes = (
        "FROM wave_distributions WHERE area = 24 AND variable = 'wave_height' AND observations > 0 ORDER BY class_low"
    )
    waves = weibull(under_way, 24)
    shares = [(waves.sf(low) - waves.sf(low + 1)) / waves.sf(0.25) for low in (2, 3)]
    rows = under_way.rows(f"SELECT class_low, observed_share, climate_share, hours {classes}")
    assert np.array(rows) == pytest.approx(np.array([[2, 7 / 9, shares[0], 48], [3, 2 / 9, shares[1], 48]]))


@pytest.mark.parametrize("cycles", [200, 700, 6000])
def test_the_expected_maximum_is_the_mean_of_the_largest_rayleigh_amplitude(cycles):
    exact = integrate.quad(lambda x: 1 - stats.rayleigh.cdf(x) ** cycles, 0, 10)[0]
    most_probable = np.sqrt(2 * np.log([cycles]))
    assert most_probable + to_expected_maximum(most_probable, np.array([1.25])) == pytest.approx(exact, rel=0.008)
    assert most_probable < 0.98 * exact
    drawn = largest_amplitudes(np.full(20_000, cycles), np.random.default_rng(0))
    assert drawn.mean() == pytest.approx(exact, rel=0.002)


def test_a_difference_within_the_resolution_is_no_evidence_however_many_voyages_show_it():
    ratio = Ratio.of(np.random.default_rng(0).normal(1.015, 0.01, 500), np.ones(500), 4)
    assert ratio.p_value() < 1e-9
    assert ratio.p_value(0.02) == pytest.approx(1)
    assert ratio.interval(0.95, 0.02)[0] < 1 < ratio.interval(0.95)[0]


@pytest.mark.parametrize(("exceeded", "findings"), [(1120, 0), (1400, 1)])
def test_the_excess_that_rounding_gives_a_rate_is_no_finding_in_however_large_a_fleet(exceeded, findings):
    group = {"quantity": "wave_height", "population": "declared", "level": "voyage", "grouping": "all"}
    figures = {"n": 10_000, "exceeded": exceeded, "rate": exceeded / 10_000, "ci_low": 0, "ci_high": 1}
    rates, nothing = pd.DataFrame([group | figures | {"expected_rate": 0.1}]), pd.DataFrame(columns=["population"])
    assert len(analyse(nothing, nothing, rates, Settings())["findings"]) == findings
