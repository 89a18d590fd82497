"""What a later night keeps of the earlier ones."""

import pytest

UNDONE = "SELECT source_file, warning FROM warnings WHERE warning LIKE '%sent again%'"


@pytest.mark.parametrize(("sent_again_m", "warned"), [(9.0, True), (3.0, False)])
def test_a_log_that_is_sent_again_warns_of_the_corrections_that_it_undoes(yard, sent_again_m, warned):
    yard.log(count=10, sea_height_m={1: 9.0})
    yard.run()
    yard.log("fix.csv", count=2, sea_height_m={1: 3.0})
    yard.run()
    assert yard.rows(UNDONE) == []
    yard.log(count=20, sea_height_m={1: sent_again_m})
    summary = yard.run()
    assert yard.one("SELECT max(sea_height_m) FROM observations") == sent_again_m
    assert any("sent again" in warning for warning in summary.warnings) == warned
    if warned:
        file, warning = yard.one(UNDONE)
        assert file == "inbox/fix.csv"
        assert warning.startswith("1 of its reports, from line 3, gave way to other values when inbox/log.csv")


def test_the_rates_follow_a_vessel_that_changes_and_one_that_goes(yard):
    rate = (
        "SELECT n, exceeded FROM exceedance_stats "
        "WHERE quantity = 'wave_height' AND level = 'voyage' AND grouping = 'all' AND population = 'detected'"
    )
    for ship in "ABC":
        yard.log(f"{ship}.csv", vessel=ship, sea_height_m={5: 14.0} if ship == "A" else {})
    yard.log("later.csv", vessel="D", start="2021-01-01", count=2)
    yard.run()
    assert yard.one(rate) == (3, 1)
    yard.log("B.csv", vessel="B", sea_height_m={5: 14.0})
    yard.run()
    assert yard.one(rate) == (3, 2)
    yard.write("overrides.toml", '[[withdraw]]\nfile = "A.csv"\nreason = "Another fleet\'s."\n')
    yard.run()
    assert yard.one(rate) == (2, 1)
