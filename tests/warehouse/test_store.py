import os
import re
import subprocess
import sys

import duckdb
import pytest

from hindsea import warehouse
from hindsea.flows.commands.rebuild import rebuild
from hindsea.models import WorkspaceError
from hindsea.warehouse.copies import log_of
from hindsea.warehouse.store import Store
from hindsea.warehouse.workspace import Workspace

COUNT = "SELECT count(*) FROM observations"


def test_a_workspace_still_works_after_it_is_moved(yard, yard_at, tmp_path):
    yard.log()
    yard.run()
    moved = yard_at(yard.root.rename(tmp_path / "it's moved"))
    assert moved.one(COUNT) == 41
    assert moved.run().logs == {}


def test_a_newer_database_or_journal_is_refused_and_left_alone(yard):
    yard.run()
    for name in (".hindsea/writer.duckdb", "warehouse.duckdb"):
        with duckdb.connect(yard.root / name) as connection:
            connection.execute("INSERT INTO store.migrations VALUES (99)")
    journal = yard.root / ".hindsea/journal.jsonl"
    before = journal.read_text()
    for attempt in (yard.run, lambda: warehouse.connect(yard.root)):
        with pytest.raises(WorkspaceError, match=r"format version 99.*Upgrade Hindsea"):
            attempt()
    assert journal.read_text() == before
    journal.write_text(before + '{"format": 99}\n')
    with pytest.raises(WorkspaceError, match="format version 99"):
        rebuild(yard.root)


def test_a_torn_last_line_of_the_journal_is_dropped_and_a_lost_journal_is_an_error(yard):
    yard.log()
    yard.run()
    journal = yard.root / ".hindsea/journal.jsonl"
    journal.write_text(journal.read_text() + '{"arrivals":{"file_id":[2],"pa')
    yard.run()
    yard.rebuild()
    assert yard.one("SELECT count(*) FROM files") == 1
    journal.unlink()
    with pytest.raises(WorkspaceError, match="Restore"):
        yard.run()


def test_a_second_writer_is_refused_clearly(yard):
    from hindsea.warehouse.workspace import Workspace

    with Workspace(yard.root).locked():
        command = [sys.executable, "-m", "hindsea.cli", "run", "--direct"]
        second = subprocess.run(
            command, capture_output=True, text=True, env=os.environ | {"HINDSEA_WORKSPACE": str(yard.root)}
        )
    assert second.returncode == 1
    assert "Another Hindsea command is writing" in second.stderr


CONTRACT = {
    "observations": "vessel time_utc lat lon sea_height_m roll_max_deg voyage area wave_height_m flags source_file source_line",
    "rejects": "source_file source_line reason text",
    "voyages": "voyage vessel declared status",
    "crossings": "voyage route area entered_utc hours",
    "comparisons": "voyage area quantity item unit engineering sailed calculated calculated_as_logged observed limit_value ratio coverage verdict",
    "voyage_comparisons": "voyage quantity item unit engineering sailed observed limit_value ratio coverage verdict",
    "exceedances": "voyage quantity time_utc lat lon excess source_file source_line",
    "exceedance_stats": "quantity population level grouping group_name n exceeded rate ci_low ci_high expected_rate",
}


def test_the_views_have_their_promised_columns_all_commented_in_a_file_that_old_clients_open(yard):
    yard.run()
    for view, columns in CONTRACT.items():
        assert {row[0] for row in yard.rows(f"DESCRIBE {view}")} >= set(columns.split())
    for catalogue in ("duckdb_views()", "duckdb_columns()"):
        assert yard.one(
            f"SELECT count(*), count(comment) FROM {catalogue} WHERE schema_name = 'main' AND NOT internal AND comment IS NULL"
        ) == (0, 0)
    assert yard.one("SELECT count(*), count(DISTINCT area) FROM climate") == (104 * 12, 104)
    tags = yard.one("SELECT tags FROM duckdb_databases() WHERE database_name = 'warehouse'")
    assert re.match(r"v1\.[012]\.", tags["storage_version"])


def test_fingerprints_are_those_of_the_database_after_a_change_and_a_rollback(yard):
    def fail_after_a_change():
        with store.transaction():
            store.remember("step", {"kept": "lost"}, ["changed"])
            raise KeyError

    with Store.open(Workspace(yard.root)) as store:
        with store.transaction():
            store.remember("step", {"kept": "1", "changed": "2", "gone": "3"})
            assert store.keep("step", {"kept": "1", "changed": "4", "new": "5"}) == ["changed", "new"]
        with pytest.raises(KeyError):
            fail_after_a_change()
        stored = store.select("store.fingerprints", ["key", "fingerprint"]).to_numpy().tolist()
        assert sorted(stored) == [["changed", "4"], ["kept", "1"], ["new", "5"]]
        assert store.fingerprints("step") == dict(stored)


def test_a_new_database_takes_nothing_from_the_log_of_one_that_was_deleted(yard):
    place = Workspace(yard.root)
    with Store.open(place) as store:
        with store.transaction():
            store.remember("step", {"key": "of the old one"})
        log = log_of(place.database).read_bytes()
    place.database.unlink()
    log_of(place.database).write_bytes(log)
    with Store.open(place) as store:
        assert store.fingerprints("step") == {}
