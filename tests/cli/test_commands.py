import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from hindsea.flows.commands.sql import query as query_rows
from hindsea.ingest.files import DiskFiles, load_settings
from hindsea.models.settings import Settings


def test_help_imports_nothing_heavy():
    script = "import sys; from hindsea.cli import main; main(['--help']); print(*sys.modules, file=sys.stderr)"
    shown = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert "design" in shown.stdout
    assert not {"prefect", "pandas", "numpy", "duckdb", "matplotlib"} & set(shown.stderr.split())


def test_checking_a_log_imports_no_calculations():
    log = Path(__file__).parents[2] / "examples/cape/inbox/made-up-deck-log.csv"
    script = "import sys; from hindsea.cli import main; main(sys.argv[1:]); print(*sys.modules, file=sys.stderr)"
    shown = subprocess.run([sys.executable, "-c", script, "check", log], capture_output=True, text=True, check=True)
    assert "cape-1987" in shown.stdout
    heavy = {"prefect", "duckdb", "matplotlib", "xarray", "pint", "scipy.special", "scipy.spatial", "scipy.constants"}
    assert not (heavy | {"hindsea.analytics.checks", "hindsea.ingest.logs.mail"}) & set(shown.stderr.split())


@pytest.mark.parametrize("words", [["runn"], ["sql"], ["status", "--format", "xml"], ["run", "--drect"]])
def test_wrong_usage_exits_with_2(hindsea, words):
    assert hindsea(*words).status == 2


def test_a_folder_with_no_warehouse_gets_a_remedy_and_stays_empty(hindsea, tmp_path):
    for words in (["status"], ["sql", "SELECT 1"], ["rebuild"]):
        failed = hindsea(*words, "-w", tmp_path)
        assert (failed.status, "`hindsea run`" in failed.err) == (1, True)
    assert list(tmp_path.iterdir()) == []


def test_init_makes_a_workspace_whose_templates_work_and_overwrites_nothing(hindsea, yard):
    assert hindsea("init", yard.root).status == 0
    for template, folder in (("voyage.toml", "voyages"), ("vessel.toml", "vessels"), ("deck-log.csv", "inbox")):
        shutil.copy(yard.root / "templates" / template, yard.root / folder)
    settings = yard.root / "hindsea.toml"
    settings.write_text(uncommented := re.sub(r"(?m)^# (\w+ = )", r"\1", settings.read_text()))
    assert "\nrisk = 0.05" in uncommented
    assert load_settings(DiskFiles(yard.root)).model_dump() == Settings().model_dump()
    assert yard.run().refused == {}
    assert yard.one("SELECT vessel, status FROM voyages") == ("My Carrier", "planned")
    hindsea("init", yard.root)
    assert settings.read_text() == uncommented


def test_check_prints_the_columns_of_observations_and_stores_nothing(hindsea, cape, yard_at):
    checked = hindsea("check", cape / "inbox/made-up-deck-log.csv", "--format", "json")
    assert "16 reports, 0 rows rejected" in checked.err
    assert not (cape / ".hindsea").exists()
    yard_at(cape).run()
    stored = hindsea("sql", "-w", cape, "FROM observations ORDER BY source_line", "--format", "json").json()
    assert list(checked.json()[0]) == list(stored[0])
    assert [row | {"report_id": 0} for row in checked.json()] == [row | {"report_id": 0} for row in stored]


def test_sql_only_reads_keeps_text_as_text_and_streams(hindsea, yard, tmp_path, monkeypatch):
    yard.log(vessel="=1+1\x1b[2J", count=1)
    yard.run()
    query = "SELECT vessel, lon, roll_deg, time_utc FROM observations"

    def sql(text, *more):
        return hindsea("sql", "-w", yard.root, text, *more)

    assert sql(query, "--format", "csv").csv()[0]["vessel"].startswith("'=1+1")
    [row] = sql(query, "--format", "json").json()
    assert (row["lon"], row["roll_deg"], row["time_utc"]) == (-69.5, None, "2020-03-01T00:00:00Z")
    assert "\x1b" not in sql(query).out
    assert sql("PIVOT climate ON month USING max(hs_p99_m) GROUP BY area").status == 0
    assert sql("SELECT 1 AS a, 2 AS a", "--format", "json").json() == [{"a": 1, "a_1": 2}]
    assert "observations" in sql("SHOW TABLES").out
    for text in (
        "DROP VIEW observations",
        f"COPY observations TO '{tmp_path}/x.csv'",
        "SELECT 1; SELECT 2",
        "FROM nowhere",
        "SELECT 'infinity'::TIMESTAMP",
    ):
        failed = sql(text)
        assert (failed.status, "fault in Hindsea" in failed.err) == (1, False)
    assert not (tmp_path / "x.csv").exists()

    monkeypatch.setattr("hindsea.cli.output._ROWS_AT_ONCE", 2)
    squares = "SELECT range * range * 10 AS n FROM range(5)"
    assert sql(squares).out.splitlines() == [" n", "--", " 0", "10", "40", "90", "160"]
    assert sql(squares, "--format", "json").out == json.dumps([{"n": n * n * 10} for n in range(5)], indent=2) + "\n"
    assert sql(f"{squares} WHERE false", "--format", "json").json() == []
    with query_rows(yard.root, "FROM range(1_000_000_000_000)") as (_, rows):
        assert next(rows) == (0,)
    monkeypatch.setattr("hindsea.flows.commands.sql.MEMORY", "20MB")
    assert "more memory than the limit" in sql("SELECT len(list(range)) FROM range(100_000_000)").err
    late = sql(
        "SELECT CASE WHEN range < 5e6 THEN range ELSE error('late') END FROM range(6_000_000) WHERE range % 999 = 0"
    )
    assert (late.status, "late" in late.err, "fault in Hindsea" in late.err) == (1, True, False)


def test_a_table_shows_text_as_it_is_and_every_figure_whole_on_any_terminal(hindsea, yard, monkeypatch):
    yard.run()
    monkeypatch.setenv("COLUMNS", "20")
    monkeypatch.setenv("FORCE_COLOR", "1")
    words = "[red]x[/] :ship: " + "long " * 60
    query = f"""SELECT * FROM (VALUES ('日本' || chr(9) || chr(8238), 123456789.5, '{words}'), ('a' || chr(10) || 'b', 1, NULL))
        AS given("[b]name", n, note)"""
    head, _, *rows = hindsea("sql", "-w", yard.root, query).out.splitlines()
    assert head == "[b]name                n  note"
    assert rows == [f"日本 \\u202e  123456789.5  {words.strip()}", "a b                    1"]


def test_the_demo_never_mixes_with_other_files(hindsea, yard):
    yard.log()
    failed = hindsea("demo", yard.root)
    assert (failed.status, "Name a new folder" in failed.err) == (1, True)


def test_a_ships_name_reaches_a_pipe_whole_under_an_ascii_locale(yard):
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "hindsea.cli", "check", yard.log(vessel="Zoë", count=1), "--format", "csv"]
    assert "Zoë" in subprocess.check_output(command, env=ascii_only).decode()
