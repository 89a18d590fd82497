"""Workspaces that the first release wrote, from files that it accepted and that are now refused."""

import shutil
from pathlib import Path

import duckdb
import pytest

from hindsea.warehouse.schema import WRITER

KEY = "voyage, area, quantity, item"
FROZEN = f"SELECT {KEY}, value FROM journal.revision_values JOIN journal.choices USING (voyage, revision) ORDER BY ALL"
DECLARED = "SELECT voyage, reports FROM store.tracks ORDER BY 1"
REFUSED = {
    "low-extreme": "voyages/low-extreme.toml",
    "risk": "voyages/risk.toml",
    "zeros": "voyages/zeros.toml",
    "kilograms": "voyages/kilograms.toml",
    "feet": "vessels/feet.toml",
    "row-extreme": "voyages.csv",
    "swell": "climate/swell.csv",
}
OF_A_RUN = ("runs", "alerts", "verdict_changes", "exceedance_history")


def test_a_voyage_whose_file_is_now_refused_keeps_its_reports_and_is_judged_by_its_frozen_prediction(yard, restored):
    restored("1-now-refused", yard.root)
    with duckdb.connect(yard.root / ".hindsea/writer.duckdb", config=WRITER) as connection:
        frozen, declared = (connection.sql(query).fetchall() for query in (FROZEN, DECLARED))
    refused = yard.run().refused
    assert set(REFUSED.values()) <= set(refused)
    assert not any("last good version" in reason for reason in refused.values())
    assert yard.rows(DECLARED) == declared
    judged_by = {row[:4]: row[4] for row in yard.rows(f"SELECT {KEY}, engineering FROM store.comparisons")}
    assert [judged_by[row[:4]] for row in frozen] == [row[4] for row in frozen]
    assert REFUSED.keys().isdisjoint(voyage for (voyage,) in yard.rows("SELECT voyage FROM revisions WHERE run > 3"))

    def judged(voyage, quantity, view="voyage_comparisons"):
        where = f"voyage = '{voyage}' AND quantity = '{quantity}'"
        return yard.one(f"SELECT verdict, unknown_because FROM {view} WHERE {where}")

    # Each met 7 m and rolled 12 degrees, against 6 m and 10.
    for voyage in ("low-extreme", "risk", "zeros", "kilograms", "feet"):
        assert (judged(voyage, "wave_height")[0], judged(voyage, "roll")[0]) == ("exceeded", "exceeded"), voyage
    assert judged("row-extreme", "wave_height")[0] == judged("row-sound", "wave_height")[0] == "exceeded"
    # Its route has hours with no climate, so it would get no design value today.
    assert judged("far-south", "wave_height")[0] == "within"
    assert judged("kilograms", "load_line_draft")[0] == judged("swell", "wave_height")[0] == "within"
    for (verdict, reason), cause in (
        (judged("kilograms", "seafastening_utilisation"), "capacity_t"),
        (judged("zeros", "roll", "comparisons"), "zeros.csv"),
        (judged("risk", "wave_height", "comparisons"), "voyages/risk.toml is refused"),
        (judged("swell", "wave_height", "comparisons"), "climate/swell.csv is refused"),
    ):
        assert verdict == "unknown"
        assert cause in reason

    views = yard.views(but=OF_A_RUN)
    assert yard.run().refused == {}
    assert yard.views(but=OF_A_RUN) == views
    yard.rebuild()
    assert yard.views(but=OF_A_RUN) == views

    path = yard.root / REFUSED["low-extreme"]
    path.write_text(path.read_text().replace("hmax_m = 5", "hmax_m = 12"))
    yard.run()
    revisions = "SELECT revision, state FROM revisions WHERE voyage = 'low-extreme' ORDER BY 1"
    assert yard.rows(revisions) == [(1, None), (2, "frozen"), (3, None)]


def test_a_setting_that_is_now_refused_lowers_no_design_value(yard):
    shutil.copytree(Path(__file__).parent / "1-refused-setting/workspace", yard.root)
    (yard.root / "private").rename(yard.root / ".hindsea")
    assert list(yard.run().refused) == ["hindsea.toml"]
    assert yard.rows("SELECT voyage, version, state FROM revisions ORDER BY 1") == [
        ("planned", "0.1.0", "open"),
        ("sailing", "0.1.0", "frozen"),
    ]
    waves = "quantity = 'wave_height' AND voyage = 'sailing'"
    assert yard.one(f"SELECT sailed, verdict FROM voyage_comparisons WHERE {waves}") == (None, "within")
    assert "hindsea.toml is refused" in yard.one(f"SELECT unknown_because FROM comparisons WHERE {waves}")
    assert float(yard.one("SELECT value FROM settings WHERE name = 'design.risk'")) == pytest.approx(0.001)
