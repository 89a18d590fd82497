import datetime as dt
import textwrap
from dataclasses import dataclass

import pandas as pd
import pytest

from hindsea.ingest.files import DiskFiles, Source
from hindsea.ingest.logs.reading import LogHints, read_log
from hindsea.ingest.logs.tables import LogSummary, summarise, tabulate
from hindsea.models.settings import Settings


@dataclass
class Read:
    rows: pd.DataFrame
    flags: pd.DataFrame
    rejects: pd.DataFrame
    summary: LogSummary

    def __getitem__(self, column):
        return [None if pd.isna(value) else value for value in self.rows[column]]

    @property
    def times(self):
        return [f"{time:%Y-%m-%d %H:%M}" for time in self.rows["time_utc"]]

    @property
    def warnings(self):
        return "\n".join(self.summary.warnings)


class Inbox:
    def __init__(self, root):
        self.root = root

    def put(self, name, content):
        path = self.root / "inbox" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else textwrap.dedent(content).lstrip("\n").encode())
        return path

    def read(self, content, name="log.csv", **settings):
        path = self.put(name, content)
        hints = LogHints(DiskFiles(self.root), Settings(logs=settings)).for_file(f"inbox/{name}")
        logs = read_log(Source(f"inbox/{name}", path), hints)
        tables = tabulate({0: logs})
        return Read(tables.reports, tables.flags, tables.rejects, summarise(logs))

    def cells(self, header, *cells, **settings):
        """A log with these further columns, and a row for each of `cells`."""
        start = dt.datetime(2024, 3, 1)
        rows = [f"Swan;{start + dt.timedelta(hours=6 * i):%Y-%m-%dT%H:%MZ};{cell}" for i, cell in enumerate(cells)]
        return self.read("\n".join([f"vessel;time;{header}", *rows]), **settings)

    def stamps(self, header, *cells, **settings):
        """A log with these columns for its times."""
        return self.read("\n".join([f"vessel;{header};Sea (m)", *(f"Swan;{cell};1" for cell in cells)]), **settings)


@pytest.fixture
def inbox(tmp_path):
    return Inbox(tmp_path)
