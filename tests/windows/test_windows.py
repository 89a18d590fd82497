"""The installed program on Windows, for a user who cannot make links. `make test-windows` runs this under Wine."""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import unquote

import pandas as pd
import psutil
import pytest
from pypdf import PdfReader

from hindsea.ingest.netcdf_paths import reading

PROGRAM = Path(sysconfig.get_path("scripts"), "hindsea.exe")
IN_CODE_PAGE, BEYOND_CODE_PAGE = "Études à flot", "Łódź 海"
COUNT = "SELECT count(*) AS n FROM observations"
ANALYST = """import duckdb, sys
connection = duckdb.connect("warehouse.duckdb", read_only=sys.argv[1] == "reads")
for line in sys.stdin:
    print(connection.execute(line).fetchall(), flush=True)"""


def hindsea(folder, *words, status=0):
    done = subprocess.run([PROGRAM, *words], cwd=folder, input="", capture_output=True, encoding="utf-8")
    assert done.returncode == status, done.stdout + done.stderr
    return done


def rows(folder, query):
    return json.loads(hindsea(folder, "sql", query, "--format", "json").stdout)


def processes_with(word):
    return {each.pid for each in psutil.process_iter(["cmdline"]) if word in " ".join(each.info["cmdline"] or ())}


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(pdf).pages).split())


@contextmanager
def analyst(folder, who):
    command = [sys.executable, "-c", ANALYST, who]
    with subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def ask(statement):
            print(statement, file=process.stdin, flush=True)
            return process.stdout.readline().strip()

        assert ask("SELECT 1") == "[(1,)]"
        yield ask


def write_log(path, vessel, count=3):
    lines = (f"{vessel},2020-03-01T{hour:02}:00Z,35,{-60 + hour / 5},2,15" for hour in range(count))
    path.parent.mkdir(exist_ok=True)
    path.write_text("\n".join(["vessel,time,lat,lon,sea_height_m,wind_speed_kn", *lines, ""]), encoding="utf-8")


@pytest.fixture(scope="module")
def first_night(repository, tmp_path_factory):
    leftovers = shutil.ignore_patterns(".hindsea", "warehouse.duckdb", "reports", "exports")
    folder = tmp_path_factory.mktemp("first") / IN_CODE_PAGE
    shutil.copytree(repository / "examples/cape", folder, ignore=leftovers)
    hindsea(folder, "run", "--direct")
    return folder


@pytest.fixture
def cape(first_night, tmp_path):
    return shutil.copytree(first_night, tmp_path / IN_CODE_PAGE / BEYOND_CODE_PAGE)


def test_this_is_windows_with_no_links_and_no_utf_8(tmp_path):
    assert (sys.platform, sys.flags.utf8_mode) == ("win32", 0)
    with pytest.raises(OSError, match="privilege"):
        (tmp_path / "link").symlink_to(tmp_path)


def test_the_demo_runs_and_every_link_of_its_pages_leads_to_a_page(tmp_path):
    folder = tmp_path / IN_CODE_PAGE / BEYOND_CODE_PAGE
    shown = hindsea(tmp_path, "demo", "--direct", folder).stdout
    assert "Read 57 logs" in shown
    assert str(folder / "reports" / "index.html") in shown
    assert "Read 57 logs" not in hindsea(tmp_path, "demo", "--direct", folder).stdout, "a second time, nothing is new"
    links = [
        (page.parent, unquote(link))
        for page in (folder / "reports").rglob("*.html")
        for link in re.findall(r'<a [^>]*href="([^"#]+)', page.read_text(encoding="utf-8"))
    ]
    assert len(links) > 57
    assert [link for place, link in links if "\\" in link or not (place / link).is_file()] == []
    assert (
        rows(
            folder, "SELECT count(*) AS n FROM files WHERE source_file NOT LIKE '%\\%' AND source_file LIKE 'inbox/%'"
        )[0]["n"]
        >= 57
    )


def test_design_gives_the_figures_of_linux_and_a_pdf(cape):
    [voyage] = cape.glob("voyages/*.toml")
    found = pd.DataFrame(json.loads(hindsea(cape, "design", voyage, "--format", "json").stdout)["areas"])
    expected = pd.read_csv(cape / "design.expected.csv")
    pd.testing.assert_frame_equal(found[expected.columns], expected, rtol=0, atol=0.051)
    hindsea(cape, "design", voyage, "--pdf", "--output", "básis.pdf")
    assert "DESIGN BASIS" in text_of(cape / "básis.pdf")


def test_assess_gives_results_charts_and_a_pdf(cape, repository):
    shutil.copy(repository / "examples/jack-up.toml", cape)
    words = ("--pdf", "--plots", "gráficos", "--format", "json")
    found = json.loads(hindsea(cape, "assess", "jack-up.toml", *words).stdout)
    assert "within" in {result["verdict"] for result in found["results"]}
    assert found["title"] in text_of(cape / "jack-up-checks.pdf")


def test_a_run_replaces_the_warehouse_under_an_analyst_who_reads(cape):
    with analyst(cape, "reads") as ask:
        write_log(cape / "inbox/Skjær.csv", "SKJÆR")
        assert "had it open" not in hindsea(cape, "run", "--direct").stderr
        hindsea(cape, "report", "--pdf")
        with analyst(cape, "reads") as ask_anew:
            assert (ask(COUNT), ask_anew(COUNT)) == ("[(16,)]", "[(19,)]")
    assert "FLEET REPORT" in text_of(cape / "reports/fleet.pdf")


def test_every_command_works_under_an_analyst_who_writes_and_her_work_is_kept(cape, repository):
    shutil.copy(repository / "examples/jack-up.toml", cape)
    [voyage] = cape.glob("voyages/*.toml")
    with analyst(cape, "writes") as ask:
        ask("CREATE TABLE mine AS SELECT 1 AS n")
        hindsea(cape, "report", "--voyage", "cape-1987", "--pdf")
        write_log(cape / "inbox/new.csv", "NEW")
        assert "had it open" in hindsea(cape, "run", "--direct").stderr
        assert rows(cape, COUNT) == [{"n": 19}]
        for words in (["status"], ["design", voyage], ["assess", "jack-up.toml"], ["report", "--xlsx"]):
            hindsea(cape, *words)
        ask("INSERT INTO mine VALUES (2)")
    assert "cape-1987" in text_of(cape / "reports/voyages/cape-1987.pdf")
    assert "had it open" not in hindsea(cape, "run", "--direct").stderr
    with analyst(cape, "reads") as ask:
        assert (ask(COUNT), ask("FROM mine")) == ("[(19,)]", "[(1,), (2,)]")
    assert list(cape.glob("warehouse_kept_*")) == []


def test_a_warehouse_that_cannot_even_be_renamed_is_replaced_by_the_next_run(cape):
    with (cape / "warehouse.duckdb").open("rb"):  # as DuckDB 1.2 opens it for reading
        write_log(cape / "inbox/new.csv", "NEW")
        assert "had it open" in hindsea(cape, "run", "--direct", "--no-reports").stderr
        assert rows(cape, COUNT) == [{"n": 19}]
    hindsea(cape, "rebuild", "--no-reports")
    with analyst(cape, "reads") as ask:
        assert ask(COUNT) == "[(19,)]"


def test_a_document_that_a_viewer_has_open_is_named_with_the_remedy(cape):
    (cape / "fleet.xlsx").write_bytes(b"earlier")
    with (cape / "fleet.xlsx").open("rb") as viewer:
        error = hindsea(cape, "report", "--xlsx", "--output", "fleet.xlsx", status=1).stderr
        assert viewer.read() == b"earlier"
    assert re.search(r"Error: fleet\.xlsx: .* close it", error)


@pytest.mark.parametrize("name", [IN_CODE_PAGE, BEYOND_CODE_PAGE])
def test_netcdf_is_written_and_read_in_a_path_with_accents(first_night, tmp_path, name):
    folder = tmp_path / name
    hindsea(first_night, "export", "observations", "--format", "netcdf", "--output", folder)
    with reading(folder / "observations.nc") as dataset:
        assert dataset["lat"][:].tolist() == [row["lat"] for row in rows(first_night, "SELECT lat FROM observations")]
    [voyage] = first_night.glob("voyages/*.toml")
    written = hindsea(folder, "rao", voyage, "--netcdf", folder / "raos.nc", "--format", "csv").stdout
    assert hindsea(folder, "rao", folder / "raos.nc", "--format", "csv").stdout == written


def test_ids_that_windows_forbids_each_get_a_page(cape):
    ids = ("con", "Rig", "a:b*c?d.")
    lines = [f"{name},Ship {number},2020-03-01,Rotterdam,Bergen,12" for number, name in enumerate(ids)]
    (cape / "voyages.csv").write_text("\n".join(["voyage,vessel,departure,from,to,speed_kn", *lines]), "utf-8-sig")
    hindsea(cape, "run", "--direct")
    assert len(list(cape.glob("reports/voyages/*.html"))) == 1 + len(ids)


def test_a_reader_that_has_had_enough_is_no_error(first_night):
    command = [PROGRAM, "sql", "FROM range(1000000)", "--format", "csv"]
    with subprocess.Popen(command, cwd=first_night, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().strip() == b"range"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_a_large_load_is_shared_with_a_worker_process_which_ends_with_the_run(tmp_path):
    folder = tmp_path / BEYOND_CODE_PAGE
    (folder / "inbox").mkdir(parents=True)
    steps = pd.RangeIndex(50_000)
    times = (pd.Timestamp("2010-01-01") + pd.to_timedelta(steps, unit="h")).strftime("%Y-%m-%dT%H:%MZ")
    log = pd.DataFrame(
        {"time": times, "lat": 35.0, "lon": -60.0 + abs(steps % 200 - 100) / 5, "sea_height_m": 2 + steps % 3}
    )
    for number in range(6):
        log.assign(vessel=f"SHIP{number}").to_csv(folder / f"inbox/{number}.csv", index=False)
    workers, command = set(), [PROGRAM, "run", "--direct", "--no-reports"]
    with (tmp_path / "said").open("w") as said, psutil.Popen(command, cwd=folder, stdout=said, stderr=said) as run:
        while run.poll() is None:
            workers |= processes_with("popen_loky")
            time.sleep(1)
    said = (tmp_path / "said").read_text(encoding="utf-8")
    assert (run.returncode, bool(workers), processes_with("popen_loky")) == (0, True, set()), said
    assert "worker process has stopped" not in said
    assert "Traceback" not in said
    assert rows(folder, COUNT) == [{"n": 300_000}]


def test_a_run_through_prefect_takes_a_pattern_of_logs_and_leaves_no_server(cape):
    for vessel in ("ONE", "TWO"):
        write_log(cape.parent / "deck logs" / f"{vessel}.csv", vessel)
    done = hindsea(cape, "run", r"..\deck logs\*.csv")
    assert "Read 2 logs" in done.stdout
    assert rows(cape, COUNT) == [{"n": 22}]
    assert processes_with("temporary-server") == set()
