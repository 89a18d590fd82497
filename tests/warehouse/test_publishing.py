"""The warehouse is replaced each night, and what analysts do with it harms neither the run nor themselves."""

import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import duckdb
import pytest

from hindsea.warehouse import handover, published
from hindsea.warehouse.schema import WRITER
from hindsea.warehouse.unlinked import BEHIND
from hindsea.warehouse.workspace import Workspace

COUNT = "SELECT count(*) FROM observations"

CLIENT = """
import duckdb, sys
connection = duckdb.connect(sys.argv[1], read_only=sys.argv[2] == "True")
for line in sys.stdin:
    print(connection.execute(line).fetchall(), flush=True)
"""

WORK = """
CREATE SCHEMA "my.study";
CREATE TYPE mood AS ENUM ('calm', 'rough');
CREATE SEQUENCE numbers START 5;
CREATE TABLE notes (id INTEGER PRIMARY KEY DEFAULT nextval('numbers'), sea mood, twice AS (2 * id));
INSERT INTO notes (sea) VALUES ('calm'), ('rough');
CREATE TABLE replies (note INTEGER REFERENCES notes (id));
INSERT INTO replies VALUES (6);
CREATE TABLE "my.study"."it's ""odd"" too" AS SELECT 7 AS n;
CREATE TABLE store.scribbles AS SELECT 8 AS n;
CREATE INDEX by_note ON replies (note);
CREATE INDEX by_time ON store.reports (time_utc);
CREATE MACRO feet(m, per := 0.3048) AS m / per;
CREATE MACRO noted(n) AS TABLE FROM notes WHERE id = n;
CREATE VIEW logged AS SELECT count(*) AS n FROM warehouse.main.observations;
COMMENT ON TABLE notes IS 'Mine';
COMMENT ON COLUMN notes.sea IS 'As felt';
COMMENT ON COLUMN observations.lat IS 'Ask Kari';
CREATE TABLE gone (x INTEGER);
CREATE VIEW stale AS FROM gone;
DROP TABLE gone;
DROP VIEW runs;
CREATE TABLE "Runs" AS SELECT 9 AS n;
CREATE OR REPLACE VIEW rejects AS SELECT 10 AS n;
COMMENT ON VIEW rejects IS 'Mine now';
"""


@pytest.fixture(autouse=True)
def _read_as_a_user_does(yard_at, monkeypatch):
    """Here it matters that the warehouse itself can be opened, whatever its clients do."""

    def rows(yard, query):
        with published.connect(yard.root) as connection:
            return connection.sql(query).fetchall()

    monkeypatch.setattr(yard_at, "rows", rows)


@contextmanager
def client(yard, *, read_only=False):
    """Another program, which is killed in the end."""
    command = [sys.executable, "-c", CLIENT, yard.root / "warehouse.duckdb", str(read_only)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def ask(statement):
            print(statement, file=process.stdin, flush=True)
            return process.stdout.readline().strip()

        try:
            assert ask("SELECT 1") == "[(1,)]"
            yield ask
        finally:
            process.kill()


def make(yard, statements):
    with duckdb.connect(yard.root / "warehouse.duckdb") as connection:
        connection.execute(statements)


def publish(yard):
    """The last step of a night alone, and the warnings that then stand."""
    place = Workspace(yard.root)
    published.publish(place, place.database)
    return published.warnings(place)


def refuse_links(*_):
    raise OSError("no links here")


def kept(yard):
    return sorted(yard.root.glob("warehouse_kept_*.duckdb"))


@pytest.fixture(scope="module")
def first_night(yard_at, tmp_path_factory):
    yard = yard_at(tmp_path_factory.mktemp("published"))
    yard.log(count=3)
    yard.run()
    return yard.root


@pytest.fixture
def yard(yard, first_night):
    shutil.copytree(first_night, yard.root, symlinks=True)
    return yard


def test_all_that_an_analyst_made_is_there_after_a_run_and_a_rebuild(yard, hindsea):
    make(yard, WORK)
    yard.log(count=4)
    told = " ".join(yard.run(reports=True).warnings)
    assert "Your table Runs is now Runs_analyst" in told
    assert "Your view rejects is now rejects_analyst" in told
    assert "Your view stale is kept, but fails" in told
    assert "Your view stale" in hindsea("status", "-w", yard.root).out
    assert "Your view" not in " ".join(yard.rebuild().warnings)
    assert hindsea("export", "runs", "rejects", "-w", yard.root).status == 0
    make(yard, "INSERT INTO notes (sea) VALUES ('calm'::mood)")
    assert yard.rows("FROM notes") == [(5, "calm", 10), (6, "rough", 12), (7, "calm", 14)]
    others = 'replies, "my.study"."it\'s ""odd"" too", store.scribbles, runs_analyst, rejects_analyst, logged'
    assert yard.one(f"FROM {others}") == (6, 7, 8, 9, 10, 4)
    assert yard.one("SELECT feet(3.048), sea, (SELECT count(*) FROM runs) FROM noted(6)") == (10, "rough", 3)
    assert yard.rows("SELECT index_name FROM duckdb_indexes() ORDER BY 1") == [("by_note",), ("by_time",)]
    comments = yard.rows("SELECT comment FROM duckdb_columns() UNION SELECT comment FROM duckdb_tables()")
    assert {("Mine",), ("As felt",), ("Ask Kari",)} <= set(comments)
    with pytest.raises(duckdb.ConstraintException):
        make(yard, "INSERT INTO replies VALUES (99)")
    assert yard.one("SELECT tags FROM duckdb_databases() WHERE NOT internal")["storage_version"].startswith("v1.2")
    assert kept(yard) == []


def test_an_analysts_table_is_carried_over_whatever_the_workspaces_path(yard, yard_at, odd_folder):
    make(yard, "CREATE TABLE mine AS SELECT 1")
    moved = yard_at(yard.root.rename(odd_folder))
    moved.log(count=4)
    moved.run()
    assert (moved.one("FROM mine"), moved.one(COUNT), kept(moved)) == (1, 4, [])


def test_a_client_that_stays_connected_loses_no_commit_and_harms_no_run(yard):
    with client(yard) as ask:
        ask("CREATE TABLE mine AS SELECT 1 AS n")
        assert yard.one("FROM mine") == 1
        yard.log(count=4)
        yard.run()
        assert (yard.one(COUNT), ask(COUNT), yard.one("FROM mine")) == (4, "[(3,)]", 1)
        assert publish(yard) == []
        ask("INSERT INTO mine VALUES (2); CHECKPOINT")
        assert publish(yard) == []
        assert yard.rows("FROM mine") == [(1,), (2,)]
        ask("INSERT INTO mine VALUES (3)")
        make(yard, "CREATE TABLE hers AS SELECT 4")
    [warning] = publish(yard)
    [aside] = kept(yard)
    assert aside.name in warning
    assert (yard.one("FROM hers"), yard.one("SELECT count(*) FROM mine")) == (4, 2)
    with duckdb.connect(aside) as connection:
        assert connection.sql("FROM mine").fetchall() == [(1,), (2,), (3,)]
    make(yard, "DROP TABLE mine")
    assert publish(yard) == [warning]
    aside.unlink()
    assert publish(yard) == []
    assert ("mine",) not in yard.rows("SHOW TABLES")
    assert len(list((yard.root / ".hindsea/published").iterdir())) == 2


def test_an_ordinary_night_opens_no_old_copy_and_a_reader_keeps_hers(yard, monkeypatch):
    monkeypatch.delattr(handover, "fingerprint")
    with client(yard, read_only=True) as ask:
        assert [publish(yard) for _ in range(3)] == [[]] * 3
        assert ask(COUNT) == "[(3,)]"
    assert len(list((yard.root / ".hindsea/published").iterdir())) == 2


@pytest.mark.parametrize("links", [True, False])
def test_a_log_beside_the_warehouse_is_applied_and_an_unreadable_warehouse_is_kept_aside(yard, monkeypatch, links):
    warehouse = yard.root / "warehouse.duckdb"
    if not links:
        monkeypatch.setattr(Path, "symlink_to", refuse_links)
        publish(yard)
    with client(yard) as ask:
        ask("CREATE TABLE mine AS SELECT 1")
        if not links:
            assert publish(yard) == [BEHIND]
    # That is where clients of DuckDB 1 put it, link or no link.
    warehouse.resolve().with_suffix(".duckdb.wal").rename(yard.root / "warehouse.duckdb.wal")
    assert [publish(yard), publish(yard)] == [[], []]
    assert (yard.one("FROM mine"), warehouse.is_symlink()) == (1, links)
    warehouse.write_bytes(b"torn" * 5000)
    warning, *restored = publish(yard)
    assert len(restored) == links, "with links, the copy before it is still there"
    [aside] = kept(yard)
    assert ("cannot be read" in warning, aside.name in warning, aside.read_bytes()) == (True, True, b"torn" * 5000)
    assert publish(yard) == [warning]
    assert (yard.one(COUNT), ("mine",) in yard.rows("SHOW TABLES")) == (3, links)


def test_with_no_links_a_run_ends_under_a_writer_and_the_next_takes_up_her_work(yard, monkeypatch, hindsea):
    monkeypatch.setattr(Path, "symlink_to", refuse_links)
    publish(yard)
    with published.connect(yard.root) as notebook:
        with client(yard) as ask:
            ask("CREATE TABLE mine AS SELECT 1")
            yard.log(count=4)
            assert BEHIND in yard.run().warnings
            assert BEHIND in yard.run().warnings
            assert BEHIND in hindsea("status", "-w", yard.root, "--format", "json").json()["warnings"]
            assert (yard.one(COUNT), ask(COUNT)) == (4, "[(3,)]")
            ask("INSERT INTO mine VALUES (2)")
        assert publish(yard) == []
        assert (yard.one(COUNT), yard.rows("FROM mine"), notebook.sql(COUNT).fetchall()) == (4, [(1,), (2,)], [(3,)])
    make(yard, "INSERT INTO mine SELECT count(*) FROM observations")
    assert (yard.rows("FROM mine"), kept(yard)) == ([(1,), (2,), (4,)], [])


def test_what_cannot_be_carried_is_named_and_the_rest_is_carried(yard):
    make(
        yard,
        """CREATE MACRO max(x) AS 0; CREATE MACRO twice(x) AS 2 * x;
        DROP VIEW files; CREATE TABLE files AS SELECT 1 AS n; CREATE INDEX by_n ON files (n);
        CREATE TABLE tree (id INTEGER PRIMARY KEY, up INTEGER REFERENCES tree (id));
        INSERT INTO tree VALUES (1, NULL); INSERT INTO tree VALUES (2, 1);
        CREATE TABLE worn AS SELECT md5(range::VARCHAR) AS text FROM range(100000)""",
    )
    warehouse = yard.root / "warehouse.duckdb"
    block = yard.one("SELECT block_id FROM pragma_storage_info('worn') WHERE block_id > 0 ORDER BY 1 LIMIT 1 OFFSET 2")
    with warehouse.open("r+b") as stream:
        stream.seek(3 * 4096 + block * 262144 + 100)
        stream.write(b"worn")
    warning, _ = publish(yard)
    for lost in ("the macro max", "defaults of the table tree", "the table worn (it is damaged)"):
        assert lost in warning
    assert yard.one("SELECT max(n), twice(sum(id)) FROM files_analyst, tree") == (1, 6)
    assert len(kept(yard)) == 1


def test_a_warehouse_of_the_first_release_gives_up_only_what_analysts_made(yard, repository):
    """`margin` is an analyst's, and so is `possible_exceedances`, a name that Hindsea has taken since."""
    old = (yard.root / "warehouse.duckdb").resolve()
    shutil.rmtree(old.parent)
    old.parent.mkdir()
    with duckdb.connect(old, config=WRITER) as connection:
        connection.execute((repository / "tests/formats/1/database/schema.sql").read_text())
        connection.execute(
            "CREATE VIEW observations AS FROM store.reports; COMMENT ON VIEW observations IS 'Of 0.1.0';"
            "CREATE VIEW store.now AS SELECT 0; CREATE TABLE margin AS SELECT 1;"
            "CREATE VIEW possible_exceedances AS SELECT 2; COMMENT ON VIEW possible_exceedances IS 'Mine'"
        )
    before = set(yard.root.glob("*"))
    [warning] = publish(yard)
    assert "possible_exceedances is now possible_exceedances_analyst" in warning
    assert (yard.one("FROM margin, possible_exceedances_analyst"), yard.one(COUNT)) == ((1, 2), 3)
    assert set(yard.root.glob("*")) == before
