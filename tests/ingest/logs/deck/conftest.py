import datetime as dt
import textwrap
from dataclasses import dataclass
from types import SimpleNamespace

import pandas as pd
import pytest


@dataclass
class Read:
    rows: pd.DataFrame
    flags: pd.DataFrame
    rejects: pd.DataFrame
    summary: SimpleNamespace

    def __getitem__(self, column):
        return [None if pd.isna(value) else value for value in self.rows[column]]

    @property
    def numbers(self):
        """The columns that a log can give figures for."""
        return self.rows.loc[:, "lat":"utc_offset_h"]

    @property
    def times(self):
        return [f"{time:%Y-%m-%d %H:%M}" for time in self.rows["time_utc"]]

    @property
    def warnings(self):
        return "\n".join(self.summary.warnings)


class Inbox:
    def __init__(self, root, read_inbox):
        self.root, self._read_inbox = root, read_inbox

    def put(self, name, content):
        path = self.root / "inbox" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else textwrap.dedent(content).lstrip("\n").encode())
        return path

    def read(self, content, name="log.csv", **settings):
        self.put(name, content)
        return Read(**vars(self._read_inbox(name, **settings)))

    def cells(self, header, *cells, **settings):
        """A log with these further columns, and a row for each of `cells`."""
        start = dt.datetime(2024, 3, 1)
        rows = [f"Swan;{start + dt.timedelta(hours=6 * i):%Y-%m-%dT%H:%MZ};{cell}" for i, cell in enumerate(cells)]
        return self.read("\n".join([f"vessel;time;{header}", *rows]), **settings)

    def stamps(self, header, *cells, **settings):
        """A log with these columns for its times."""
        return self.read("\n".join([f"vessel;{header};Sea (m)", *(f"Swan;{cell};1" for cell in cells)]), **settings)


@pytest.fixture
def inbox(tmp_path, read_inbox):
    return Inbox(tmp_path, read_inbox)
