"""Every released format's workspace, built from its text, opens whole."""

import hashlib
import json
from pathlib import Path

import duckdb
import pytest

from hindsea.warehouse.schema import WRITER
from hindsea.warehouse.tables import SQL
from hindsea.warehouse.workspace import FORMAT_VERSION

KEPT = Path(__file__).parent
VERSIONS = range(1, FORMAT_VERSION + 1)

TABLES = "SELECT schema_name, table_name, column_name, data_type FROM duckdb_columns() JOIN duckdb_tables() USING (schema_name, table_name)"


def assert_whole(yard, version):
    promised = json.loads((KEPT / f"{version}/views.json").read_text())
    for view, columns in promised["columns"].items():
        assert columns.items() <= {row[0]: row[1] for row in yard.rows(f"DESCRIBE {view}")}.items(), view
    for view in ("observations", "rejects", "files", "voyages", "crossings"):
        assert yard.one(f"SELECT count(*) FROM {view}") == promised["rows"][view], view
    for view in ("verdict_changes", "exceedance_history", "runs", "comparisons"):
        assert yard.one(f"SELECT count(*) FROM {view}") >= promised["rows"][view] > 0, view
    revisions = "SELECT revision, hs_m, state, reason, retrospective FROM revisions WHERE revision <= 2 ORDER BY 1"
    assert yard.rows(revisions) == [(1, 6, None, None, False), (2, 6.2, "adopted", "The manual's second edition", True)]
    waves = "SELECT engineering, observed, verdict FROM voyage_comparisons WHERE voyage = 'round-the-cape' AND quantity = 'wave_height'"
    assert yard.one(waves) == (6.2, pytest.approx(6.28, abs=0.005), "exceeded")
    assert yard.one("SELECT status, on_disk FROM files WHERE source_file = 'inbox/passage.csv'") == ("current", False)


@pytest.mark.parametrize("version", VERSIONS)
def test_a_released_workspace_opens_whole_and_its_journal_still_replays(yard, version, restored):
    restored(version, yard.root)
    said = []
    assert yard.run(progress=said.append).refused == {}
    assert said[0].startswith("Upgrading from Hindsea 0.1.0") == (version == 1)
    assert_whole(yard, version)
    yard.rebuild()
    assert_whole(yard, version)


def test_an_upgrade_keeps_the_frozen_predictions_and_lists_each_verdict_that_the_new_rules_change(yard, restored):
    """The first release wrote this workspace: a storm that is reported daily, and one that came at midnight."""
    restored("1-old-rules", yard.root)
    key = "voyage, area, quantity, item"
    frozen = f"SELECT {key}, value FROM journal.revision_values WHERE revision = 1 ORDER BY ALL"
    with duckdb.connect(yard.root / ".hindsea/writer.duckdb", config=WRITER) as connection:
        predicted = connection.sql(frozen).fetchall()
        old = {row[:4]: row[4] for row in connection.sql(f"SELECT {key}, verdict FROM store.comparisons").fetchall()}
    summary = yard.run()
    assert (summary.refused, summary.new_exceedances) == ({}, 0)
    assert yard.rows(frozen) == predicted
    judged_by = {row[:4]: row[4] for row in yard.rows(f"SELECT {key}, engineering FROM store.comparisons")}
    assert [judged_by[row[:4]] for row in predicted] == [row[4] for row in predicted]
    new = {row[:4]: row[4] for row in yard.rows(f"SELECT {key}, verdict FROM store.comparisons")}
    listed = yard.rows(
        "SELECT voyage, coalesce(area, -1), quantity, coalesce(item, ''), old_verdict, new_verdict, cause "
        f"FROM verdict_changes WHERE run = {summary.run}"
    )
    changes = {row[:4]: row[4:6] for row in listed}
    assert changes == {key: (verdict, new[key]) for key, verdict in old.items() if new[key] != verdict}
    assert {row[6] for row in listed} == {"changed: Hindsea's version, and perhaps its inputs"}
    assert changes["storm", -1, "acceleration_y", "cog"] == ("exceeded", "within")
    assert changes["v1", -1, "wave_height", ""] == ("within", "unknown")


@pytest.mark.parametrize("version", VERSIONS)
def test_a_released_formats_migrations_are_as_they_were(tmp_path, version, restored):
    restored(version, tmp_path / "kept")
    with duckdb.connect(tmp_path / "kept/.hindsea/writer.duckdb", config=WRITER) as connection:
        released = {row for row in connection.sql(TABLES).fetchall() if row[:2] != ("store", "reports")}
    with duckdb.connect() as connection:
        for number in range(1, version + 1):
            for script in sorted((SQL / f"migrations/{number:03}").glob("*.sql")):
                connection.execute(script.read_text())
        assert {row for row in connection.sql(TABLES).fetchall() if row[:2] != ("store", "reports")} == released


def add_remark(root, sha256, remark):
    """Make an archived log one that came with a column of remarks, which the first release did not read."""
    archived = root / ".hindsea/archive" / sha256[:2] / sha256
    header, *rows = archived.read_text().splitlines()
    content = "\n".join([f"{header},Remarks", *(f"{row},{remark}" for row in rows)]).encode()
    new = hashlib.sha256(content).hexdigest()
    archived.unlink()
    (archived.parents[1] / new[:2]).mkdir(exist_ok=True)
    (archived.parents[1] / new[:2] / new).write_bytes(content)
    journal = root / ".hindsea/journal.jsonl"
    journal.write_text(journal.read_text().replace(sha256, new))
    with duckdb.connect(root / ".hindsea/writer.duckdb", config=WRITER) as connection:
        update = "UPDATE journal.arrivals SET sha256 = ?, size_bytes = ? WHERE sha256 = ?"
        connection.execute(update, [new, len(content), sha256])


def test_an_upgrade_brings_back_the_reports_that_later_versions_had_dropped_and_says_so(yard, restored):
    """The first release wrote this too: a log that came again shorter, a daily noon.csv, and a misfiled log."""
    restored("1-many-versions", yard.root)
    (yard.root / "voyages/v1.toml").rename(yard.root / "voyages/march.toml")
    add_remark(yard.root, "62887a54ffce2d71b9fc20cd897c7dd61ba9f377275885c9ac1e2492b4649bfc", "Hove to")
    summary = yard.run()
    assert yard.rows("SELECT vessel, remarks FROM observations WHERE remarks NOTNULL") == [("Teal", "Hove to")]
    assert dict(yard.rows("SELECT vessel, count(*) FROM observations GROUP BY 1")) == {"Swan": 45, "Teal": 3, "Tern": 2}
    back = [text.partition(" no longer")[0] for text in summary.warnings if "Hindsea 0.1 had dropped" in text]
    assert back == ["inbox/noon.csv: 2 reports of Teal are", "inbox/swan.csv: 26 reports of Swan are"]
    waves = "SELECT engineering, verdict FROM voyage_comparisons WHERE voyage = 'march' AND quantity = 'wave_height'"
    assert yard.one(waves) == (8, "exceeded")
    assert yard.one("SELECT state, retrospective FROM revisions WHERE revision = 1") == ("frozen", False)
    assert yard.one("SELECT count(*) FROM files WHERE run < 5") == 9
