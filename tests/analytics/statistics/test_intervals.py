import numpy as np
import pandas as pd
import pytest
from scipy import stats

from hindsea.analytics.statistics.rates import clopper_pearson, exceedance_rates
from hindsea.models.settings.comparison import ComparisonSettings


def rate(*kinds):
    """Each kind is: areas exceeded, areas, and how many such voyages."""
    exceeded, n, voyages = np.array(kinds).T
    counts = {"n": n @ voyages, "exceeded": exceeded @ voyages, "voyages": voyages.sum(), "nominal_rate": 0.05}
    counts |= {"n_without_doubtful": 0, "exceeded_without_doubtful": 0, "kinds": " ".join(map(str, np.ravel(kinds)))}
    counts["exceeded_with_doubts"] = counts["exceeded"]
    return exceedance_rates(pd.DataFrame([counts]), ComparisonSettings()).iloc[0]


def test_van_hoorns_two_of_57_is_consistent_with_five_percent():
    row = rate((0, 1, 55), (1, 1, 2))
    assert (row["rate"], row["ci_low"], row["ci_high"]) == pytest.approx((0.035, 0.0043, 0.121), abs=5e-4)
    assert row["verdict"] == "consistent with"


@pytest.mark.parametrize(("exceeded", "n"), [(0, 1), (0, 30), (7, 7), (13, 400)])
def test_the_interval_agrees_with_scipys_exact_one(exceeded, n):
    assert clopper_pearson(exceeded, n, 0.9) == pytest.approx(tuple(stats.binomtest(exceeded, n).proportion_ci(0.9)))


def test_exceedances_that_come_in_voyages_widen_the_interval_and_nothing_narrows_it():
    low, high = clopper_pearson(20, 200, 0.95)
    even, clustered = rate((1, 10, 20)), rate((0, 10, 18), (10, 10, 2))
    assert (even["ci_low"], even["ci_high"], even["verdict"]) == (low, high, "above")
    assert clustered["ci_low"] < 0.05 < high < clustered["ci_high"]


def test_72_voyages_without_an_exceedance_settle_that_the_rate_is_below_five_percent():
    needed = int(np.ceil(np.log(0.025) / np.log(0.95)))
    assert needed == 72
    assert rate((0, 1, 50))[["verdict", "voyages_to_settle"]].tolist() == ["consistent with", 22]
    assert rate((0, 1, 72))[["verdict", "voyages_to_settle"]].tolist() == ["below", 0]


def test_a_rate_at_the_nominal_one_is_never_settled():
    assert np.isnan(rate((0, 1, 95), (1, 1, 5))["voyages_to_settle"])


def test_one_storm_over_two_areas_of_one_voyage_settles_nothing():
    assert rate((2, 2, 1))[["ci_low", "verdict"]].tolist() == [pytest.approx(0.025), "consistent with"]
