import pandas as pd
import pytest

DESIGN = "SELECT engineering FROM voyage_comparisons WHERE quantity = 'wave_height'"
REVISIONS = "SELECT revision, counts, state, retrospective FROM revisions ORDER BY revision"


def test_a_prediction_follows_its_file_until_the_first_report_and_is_then_frozen(yard):
    yard.voyage(more="[design]\nhs_m = 6")
    yard.run()
    assert yard.one("SELECT status FROM voyages") == "planned"
    yard.voyage(more="[design]\nhs_m = 7")
    yard.run()
    assert yard.one(DESIGN) == 7
    yard.log(sea_height_m={6: 7.5})
    yard.run()
    yard.voyage(more="[design]\nhs_m = 8")
    assert "Revision 3" in " ".join(yard.run().warnings)
    assert yard.one(DESIGN) == 7
    assert yard.rows(REVISIONS) == [(1, False, None, False), (2, True, "frozen", False), (3, False, None, True)]
    assert yard.one("SELECT verdict FROM voyage_comparisons WHERE quantity = 'wave_height'") == "exceeded"


def test_a_change_that_comes_with_the_first_report_is_too_late_to_count(yard):
    yard.voyage(more="[design]\nhs_m = 6")
    yard.run()
    yard.voyage(more="[design]\nhs_m = 9")
    yard.log()
    yard.run()
    assert yard.one(DESIGN) == 6


def test_a_prediction_first_computed_after_the_reports_is_retrospective(yard):
    yard.log()
    yard.run()
    yard.voyage()
    yard.run()
    assert yard.rows("SELECT voyage, retrospective FROM voyages") == [("east", True)]


def test_new_settings_change_the_sailed_values_and_not_the_frozen_ones(yard):
    yard.voyage()
    yard.log()
    yard.run()
    query = "SELECT engineering, sailed FROM voyage_comparisons WHERE quantity = 'wave_height'"
    engineering, sailed = yard.one(query)
    yard.write("hindsea.toml", "[design]\nrisk = 0.01")
    yard.run()
    assert yard.one(query)[0] == engineering
    assert yard.one(query)[1] > sailed + 0.5
    assert yard.one("SELECT cause FROM revisions WHERE revision = 2") == "changed: the settings"


def test_a_change_that_alters_no_value_adds_no_revision_and_no_history(yard):
    yard.voyage()
    yard.log()
    yard.run()
    history = yard.rows("FROM exceedance_history")
    yard.voyage(more='title = "Renamed"')
    yard.run()
    assert yard.one("SELECT title, revision, (SELECT count(*) FROM revisions) FROM voyages") == ("Renamed", 1, 1)
    assert yard.rows("FROM exceedance_history") == history != []


def test_a_broken_voyage_file_leaves_its_last_good_version_and_a_deleted_one_leaves_a_passage(yard):
    path = yard.voyage()
    yard.log()
    yard.run()
    yard.voyage(more="sped = 3")
    assert 'unknown key "sped"' in yard.run().refused["voyages/east.toml"]
    assert yard.one("SELECT voyage FROM voyages") == "east"
    path.unlink()
    yard.run()
    assert yard.one("SELECT voyage, declared FROM voyages") == ("SHIP1-20200301T0000", False)


def test_a_corrected_report_changes_the_verdict_and_the_history_says_why(yard):
    yard.voyage(more="[design]\nhs_m = 6")
    yard.log(sea_height_m={6: 6.5})
    assert yard.run().new_exceedances == 1
    yard.log()
    yard.run()
    assert yard.rows("SELECT run, old_verdict, new_verdict, cause FROM verdict_changes WHERE level = 'voyage'") == [
        (1, None, "exceeded", "first computed"),
        (2, "exceeded", "within", "changed: its reports"),
    ]
    history = "SELECT run, exceeded, n FROM exceedance_history WHERE level = 'voyage' AND quantity = 'wave_height'"
    assert yard.rows(history) == [(1, 1, 1), (2, 0, 1)]


def test_a_new_log_recomputes_only_the_voyage_that_it_touches(yard):
    yard.voyage("first")
    yard.voyage("second", departure="2020-05-01T00:00:00Z")
    yard.log("first.csv")
    yard.log("other.csv", vessel="SHIP2", start="2020-08-01")
    yard.run()
    yard.log("second.csv", start="2020-05-01")
    summary = yard.run()
    assert (list(summary.logs), summary.voyages_compared) == (["inbox/second.csv"], 1)


def test_a_quiet_night_reads_no_voyage_file_and_still_notices_what_one_refers_to(cape, yard_at, monkeypatch):
    from hindsea.flows.assembly.transports import TransportReader

    yard, roll = yard_at(cape), "SELECT sailed FROM voyage_comparisons WHERE quantity = 'roll'"
    yard.run()
    before, views = yard.one(roll), yard.views()
    with monkeypatch.context() as patched:
        patched.delattr(TransportReader, "assemble")
        yard.run()
    assert yard.views() == views
    raos = pd.read_csv(path := cape / "vessels/barge_raos.csv")
    raos.assign(amplitude=raos["amplitude"] * 1.02).to_csv(path, index=False)
    yard.run()
    assert yard.one(roll) == pytest.approx(1.02 * before)
    path.write_text("no table")
    assert list(yard.run().refused) == ["vessels/barge_raos.csv"]
    yard.run()
    assert (yard.one("SELECT source_file FROM rejects"), yard.one(roll)) == (
        "vessels/barge_raos.csv",
        pytest.approx(1.02 * before),
    )


def test_reports_that_an_alias_later_gives_to_a_voyage_make_its_prediction_retrospective(yard):
    yard.log(vessel="CALL1")
    yard.run()
    yard.voyage()
    yard.run()
    yard.write("vessels/ship.toml", 'name = "SHIP1"\naliases = ["CALL1"]')
    yard.run()
    assert yard.one("SELECT voyage, reports, retrospective FROM voyages") == ("east", 41, True)


def test_a_change_of_the_approved_periods_alone_is_a_revision(yard):
    for periods in ([8.2, 9.6], [8.2, 11.0, 14.0]):
        yard.voyage(more=f"[design]\nhs_m = 7\nmean_periods_s = {periods}")
        yard.run()
        assert (
            yard.one("SELECT mean_periods_s FROM predictions WHERE level = 'voyage' AND quantity = 'wave_height'")
            == periods
        )
