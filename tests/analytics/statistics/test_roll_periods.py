"""GM and KG from logged roll periods. Each made-up barge states a GM of 7 m and 16.4 s; her limit is at 17.3 s."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

CASES = Path(__file__).with_name("cases")
KM_M = 9 / 2 + 40**2 / (12 * 9)
SCATTER = np.tile([1, 0.9, 1.1, 0.95, 1.05, 0.98, 1.02], 3)

LOGS = {
    "tender": {},
    "as-stated": {"total_period_s": 13.5, "roll_period_s": 16.4},
    "scattered": {"total_period_s": 13.5, "roll_period_s": 16.2 * SCATTER},
    "one-slip": {"total_period_s": 13.5, "roll_period_s": [16.4] * 10 + [21] + [16.4] * 10},
    "stiff": {"total_period_s": 14, "roll_period_s": 12},
    "slow": {"total_period_s": 15.5, "roll_period_s": 18.5},
    "very-slow": {"total_period_s": 20, "roll_period_s": 24},
    "slow-after-gusts": {"total_period_s": 8, "roll_period_s": 20, "roll_deg": 8},
    "slowing": {"total_period_s": 14, "roll_period_s": [16.4] * 11 + [19] * 10, "roll_deg": 5},
    "with-the-waves": {"total_period_s": 9, "roll_period_s": 9},
    "with-a-swell-at-the-stated-period": {"total_period_s": 16.4, "roll_period_s": 16.4},
    "with-a-long-swell": {"total_period_s": 20, "roll_period_s": 20},
    "with-a-following-sea": {"total_period_s": 8, "total_from_deg": 0, "roll_period_s": 15.8},
    "between": {"total_period_s": 11, "roll_period_s": 14, "roll_deg": 6},
    "between-by-a-long-swell": {"total_period_s": 22, "roll_period_s": 19},
    "small-in-short-seas": {"total_period_s": 9, "roll_period_s": 16.4, "roll_deg": 0.4},
    "no-wave-period": {"total_period_s": None, "roll_period_s": 16.4},
    "no-direction": {"total_period_s": 8, "total_from_deg": None, "roll_period_s": 15.8},
}
UNTOLD = ["tender", *list(LOGS)[list(LOGS).index("with-the-waves") :]]


@pytest.fixture(scope="module")
def barges(tmp_path_factory, yard_at):
    yard, log = yard_at(tmp_path_factory.mktemp("barges")), pd.read_csv(CASES / "tender.csv")
    plan = (CASES / "tender.toml").read_text()
    for name, columns in LOGS.items():
        own = log.assign(**{"roll_deg": 2, **columns}).eval("roll_max_deg = 3 * roll_deg") if columns else log
        yard.write(f"inbox/{name}.csv", own.assign(vessel=name).round(2).to_csv(index=False))
        yard.write(f"voyages/{name}.toml", plan.replace("Tender", name))
    # The natural period is then that of the RAOs, and not the gyradius's, which has no added mass.
    yard.write("voyages/scattered.toml", plan.replace("Tender", "scattered").replace("roll_period_s = 16.4", ""))
    yard.write("voyages/one-slip.toml", plan.replace("Tender", "one-slip").replace("roll_period_s = 16.4", ""))
    for name in LOGS:
        yard.write(f"vessels/{name}.toml", f'name = "{name}"\nlpp_m = 205\nbeam_m = 40\ndepth_m = 13\nhull = "box"')
    yard.run()
    return yard


def kg(barges, name):
    chosen = f"WHERE quantity = 'kg_from_roll_period' AND voyage = '{name}'"
    return barges.one(f"SELECT verdict, calculated FROM voyage_comparisons {chosen}")


@pytest.mark.parametrize("name", UNTOLD)
def test_a_roll_that_may_not_be_resonant_tells_neither_kg_nor_gm(barges, name):
    assert kg(barges, name) == ("unknown", None)
    assert barges.one(f"SELECT count(gm_ratio) FROM roll_periods WHERE voyage = '{name}'") == 0


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        *((name, "within") for name in ("as-stated", "stiff")),
        *((name, "exceeded") for name in ("slow", "very-slow", "slow-after-gusts")),
    ],
)
def test_a_resonant_roll_tells_both_however_far_from_the_stated_period(barges, name, verdict):
    gm_m = 7 * (16.4 / LOGS[name]["roll_period_s"]) ** 2
    assert kg(barges, name) == (verdict, pytest.approx(KM_M - gm_m, abs=0.02))
    low, implied, high = barges.one(
        f"SELECT implied_gm_low_m, implied_gm_m, implied_gm_high_m FROM roll_periods WHERE voyage = '{name}'"
    )
    assert low < implied == pytest.approx(gm_m)
    assert implied < high


def test_a_kg_that_rises_on_the_way_is_caught(barges):
    assert kg(barges, "slowing") == ("exceeded", pytest.approx(KM_M - 7 * (16.4 / 19) ** 2, abs=0.02))


def test_single_long_periods_are_no_exceedance(barges):
    assert LOGS["scattered"]["roll_period_s"].max() > 17.3
    assert kg(barges, "scattered")[0] != "exceeded"
    assert kg(barges, "one-slip") == ("within", pytest.approx(KM_M - 7, abs=0.05))
