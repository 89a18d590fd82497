"""The private entry points that several folders' tests share. Each takes what a user writes, and gives plain data."""

from types import SimpleNamespace

import pytest
import tomli_w

from hindsea.flows.commands.assess import open_file
from hindsea.flows.project import Project
from hindsea.ingest.files import DiskFiles, Source
from hindsea.ingest.logs.reading import read_log
from hindsea.ingest.logs.tables import summarise, tabulate
from hindsea.ingest.voyages.reading import read_history

_LIMITS = {
    "file_bytes": "limits.FILE_BYTES",
    "table_bytes": "limits.TABLE_BYTES",
    "members": "limits.MEMBERS",
    "packing_ratio_from_bytes": "limits.PACKING_RATIO_FROM_BYTES",
    "block_bytes": "logs.lines._BLOCK_BYTES",
    "block_samples": "logs.instruments.netcdf._BLOCK_SAMPLES",
    "listed_rejects": "logs.instruments.reducer.LISTED_REJECTS",
}


@pytest.fixture
def read_inbox(tmp_path):
    """Reads a log in `tmp_path`'s inbox with the mappings there, and with some keys as [logs] of hindsea.toml.

    This is `flows.read_log` without quality control and tracking, which take twenty times as long as a small log's
    reading. logs/test_read_log.py holds the two to the same results.
    """

    def read(name, **settings):
        (tmp_path / "hindsea.toml").unlink(missing_ok=True)
        if stated := {key: value for key, value in settings.items() if value is not None}:
            (tmp_path / "hindsea.toml").write_text(tomli_w.dumps({"logs": stated}), encoding="utf-8")
        name = f"inbox/{name}"
        logs = read_log(Source(name, tmp_path / name), Project(DiskFiles(tmp_path)).hints.for_file(name))
        tables, summary = tabulate({0: logs}), SimpleNamespace(**vars(summarise(logs)))
        return SimpleNamespace(rows=tables.reports, flags=tables.flags, rejects=tables.rejects, summary=summary)

    return read


@pytest.fixture
def history(tmp_path):
    """Reads the lines or bytes of a table of voyages. Each has its `id` and the keys of a voyage's TOML file."""

    def read(*lines, name="voyages.csv"):
        (tmp_path / "blob").write_bytes(lines[0] if isinstance(lines[0], bytes) else "\n".join(lines).encode())
        return [{"id": past.id, **past.voyage.model_dump()} for past in read_history(Source(name, tmp_path / "blob"))]

    return read


@pytest.fixture
def lower_limits(monkeypatch):
    """Lowers sizes that no setting reaches, so that a small file can pass them."""

    def lower(**limits):
        for name, value in limits.items():
            monkeypatch.setattr(f"hindsea.ingest.{_LIMITS[name]}", value)

    return lower


@pytest.fixture
def no_netcdf_trial(monkeypatch):
    """The trial of a NetCDF-4 file starts a process, which takes longer than most tests. test_netcdf.py has it."""
    monkeypatch.setattr("hindsea.ingest.netcdf._run_trial", lambda _: None)


@pytest.fixture
def short_netcdf_trial(monkeypatch):
    """A file that hangs the library is given up at once, and not after a minute."""
    monkeypatch.setattr("hindsea.ingest.netcdf._TRIAL_SECONDS", 0.05)


@pytest.fixture
def afloat():
    """The hull's figures at the draft in a file for `assess`. Private: no command prints them."""

    def figures(path):
        ship = open_file(path)[0].case.loaded
        names = ("volume_m3", "displacement_t", "waterplane_m2", "lcb_m")
        return SimpleNamespace(depth_m=ship.hull.depth_m, **{name: getattr(ship.floating, name) for name in names})

    return figures
