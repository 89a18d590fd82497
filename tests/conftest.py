import csv
import gc
import io
import json
import os
import re
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import pytest

from hindsea import flows
from hindsea.cli import main
from hindsea.flows.commands.rebuild import rebuild
from hindsea.flows.nightly.collect import collect
from hindsea.flows.nightly.context import RunContext, utc_now
from hindsea.flows.nightly.define import define
from hindsea.models.core.garbage import collect_garbage_seldom
from hindsea.warehouse.copies import Copy
from hindsea.warehouse.schema import OFFLINE
from hindsea.warehouse.store import Store
from hindsea.warehouse.tables import identifier, literal
from hindsea.warehouse.workspace import Workspace

REPOSITORY = Path(__file__).parent.parent
_SOURCE = re.compile(r"\(inbox/[^()]*, line \d+\)")


def pytest_collection_modifyitems(items):
    """The slowest files come first, so that no worker is left with one at the end."""
    items.sort(key=lambda item: item.path.stem not in ("test_packaging", "test_crashes", "test_serve", "test_scaling"))


def pytest_collection_finish():
    """The modules and the tests stay to the end, and need not be searched for garbage again and again."""
    gc.freeze()
    collect_garbage_seldom()


@pytest.fixture(scope="session", autouse=True)
def _quick_writes():
    """No test has a power cut to outlast. The processes that tests start still put their files on the disk."""
    with pytest.MonkeyPatch.context() as patched:
        patched.setattr(os, "fsync", lambda _: None)
        yield


@pytest.fixture(scope="session")
def repository():
    return REPOSITORY


@pytest.fixture(scope="session")
def shared():
    """Other people's sample files and reference figures, which are not part of the project."""
    folder = REPOSITORY.parent / "shared"
    if not (folder / "samples").is_dir():
        pytest.skip("the sample files in ../shared are absent")
    return folder


@pytest.fixture
def clean_environment(monkeypatch):
    """`configure_prefect` writes to the environment, which later tests' processes would inherit."""
    before = dict(os.environ)
    for name in before:
        if name.startswith(("PREFECT_", "HINDSEA_")):
            monkeypatch.delenv(name)
    yield
    os.environ.clear()
    os.environ.update(before)


@pytest.fixture
def odd_folder(tmp_path):
    """A path, not yet made, whose name means something in a URL, a pattern, SQL and a shell."""
    return tmp_path / ("a b#c%41 'd [e] $f" if sys.platform == "win32" else "a b?x=1#c%41 'd\" [e]* $f")


@pytest.fixture
def cape(tmp_path):
    """A fresh copy of the example workspace, at the default settings."""
    leftovers = shutil.ignore_patterns(".hindsea", "warehouse.duckdb", "reports", "exports", "hindsea.toml")
    return shutil.copytree(REPOSITORY / "examples/cape", tmp_path / "cape", ignore=leftovers)


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    def csv(self):
        assert self.status == 0, self.err
        return list(csv.DictReader(io.StringIO(self.out)))


@pytest.fixture
def hindsea(capsys):
    """Runs a command line in this process."""

    def run(*words):
        capsys.readouterr()
        status = main([str(word) for word in words])
        return Outcome(status, *capsys.readouterr())

    return run


class Analyst:
    """Reads published warehouses with one DuckDB, which takes longer to start than most queries take to run.

    She reads a copy, so that she holds no lock that a run could notice.
    """

    def __init__(self, folder):
        self._copy, self._copied = folder / "warehouse.duckdb", None
        self._connection = duckdb.connect(config=OFFLINE)
        self._connection.execute("SET enable_progress_bar = false")

    def reading(self, root):
        published = Copy.at(Workspace(root).warehouse.resolve())
        state = (published.path, published.path.stat().st_mtime_ns, published.stamp())
        if state != self._copied:
            self._copied = None
            self._connection.execute("USE memory; DETACH DATABASE IF EXISTS warehouse")
            copy = literal(str(published.snapshot(self._copy)))
            self._connection.execute(f"ATTACH {copy} AS warehouse (READ_ONLY); USE warehouse")
            self._copied = state
        return self._connection


class Yard:
    """A workspace to write files into, run without Prefect, and query."""

    blank = None
    """The private folder of a workspace with nothing in it. To copy it is quicker than to make every table and view."""

    analyst = None

    def __init__(self, root):
        self.root = root

    def write(self, name, text):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def log(self, name="log.csv", *, vessel="SHIP1", start="2020-03-01", every_h=6, count=41, **columns):
        """A log of a ship that steams east along 35N at about 12 kn, in the Atlantic, in 2 m and 15 kn.

        A column is one value, a value for each report, or changes by report number such as {3: 9.5}.
        """
        steps = np.arange(count)
        times = pd.Timestamp(start) + pd.to_timedelta(steps * every_h, unit="h")
        table = pd.DataFrame({"vessel": vessel, "time": times.strftime("%Y-%m-%dT%H:%MZ")})
        table = table.assign(lat=35.0, lon=-69.5 + steps * every_h * 0.24, sea_height_m=2.0, wind_speed_kn=15.0)
        for column, given in columns.items():
            if isinstance(given, dict):
                old = table.get(column, [None] * count)
                given = [given.get(step, old[step]) for step in steps]
            table[column] = given
        return self.write(f"inbox/{name}", table.to_csv(index=False))

    def voyage(self, name="east", more="", *, vessel="SHIP1", departure="2020-03-01T00:00:00Z"):
        """The voyage that `log` sails by default."""
        waypoints = [[35.0, round(-69.5 + 5.76 * step, 2)] for step in range(11)]
        plan = f'vessel = "{vessel}"\ndeparture = {departure}\nspeed_kn = 11.8\nwaypoints = {waypoints}\n'
        return self.write(f"voyages/{name}.toml", plan + more)

    def _prepare(self):
        self.root.mkdir(exist_ok=True)
        if not (self.root / ".hindsea").exists() and not list(self.root.glob("*.duckdb")):
            shutil.copytree(self.blank, self.root / ".hindsea")

    def arrive(self, *nights):
        """For each night, write some files by name, and have a run that does no more than to archive them."""
        self._prepare()
        with Store.open(Workspace(self.root)) as store, store.transaction():
            for files in nights:
                for name, text in files.items():
                    self.write(name, text)
                night = RunContext(store.workspace, "run", lambda _: None)
                night.store, night.summary.run = store, len(store.select("journal.starts")) + 1
                start = {"run": [night.run], "kind": ["run"], "started_utc": [utc_now()], "format": [2]}
                store.record(starts=start)
                collect(night)
                store.record(ends={"run": [night.run], "outcome": ["done"]})

    def run(self, **options):
        self._prepare()
        return flows.run(self.root, **{"direct": True, "reports": False, **options})

    def rebuild(self):
        return rebuild(self.root, reports=False)

    def rows(self, query):
        return self.analyst.reading(self.root).execute(query).fetchall()

    def one(self, query):
        [row] = self.rows(query)
        return row[0] if len(row) == 1 else row

    def views(self, but=("runs", "alerts"), without=()):
        """Every view's rows, in order and rounded, so that two warehouses can be compared."""
        connection, found = self.analyst.reading(self.root), {}
        for (name,) in connection.execute("SHOW TABLES").fetchall():
            if name not in but:
                result = connection.execute(f"FROM {identifier(name)}")
                kept = [place for place, (column, *_) in enumerate(result.description) if column not in without]
                texts = (repr([_rounded(row[place]) for place in kept]) for row in result.fetchall())
                # A verdict's reasons name their reports' files too.
                found[name] = sorted(_SOURCE.sub("", text) if "source_file" in without else text for text in texts)
        return found


def _rounded(cell):
    return float(f"{cell:.9g}") if isinstance(cell, float) else cell


@pytest.fixture
def yard(tmp_path, yard_at):
    return yard_at(tmp_path / "yard")


@pytest.fixture(scope="session")
def yard_at(tmp_path_factory):
    """For a workspace that exists already, or that several tests share."""
    root = tmp_path_factory.mktemp("blank")
    context = RunContext(Workspace(root), "run", lambda _: None)
    with context.transaction():
        define(context)  # the built-in climate's tables, which are the same in most tests
    context.close()
    Yard.blank, Yard.analyst = root / ".hindsea", Analyst(tmp_path_factory.mktemp("analyst"))
    return Yard
