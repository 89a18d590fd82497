import shutil
from functools import cached_property, reduce
from operator import xor
from pathlib import Path

import pytest


class Read:
    """A log's reports, flags and rejects, by line."""

    def __init__(self, tables):
        self._tables, self.summary = tables, tables.summary

    @cached_property
    def reports(self):
        return self._tables.rows.set_index("source_line")

    @cached_property
    def flags(self):
        """Each is a line, a column and a code."""
        flags = self._tables.flags.join(self._tables.rows["source_line"], on="report_id")
        return set(zip(flags["source_line"], flags["column_name"], flags["code"], strict=True))

    @cached_property
    def rejects(self):
        """Reasons by line."""
        return dict(zip(self._tables.rejects["source_line"], self._tables.rejects["reason"], strict=True))

    @cached_property
    def could_be(self):
        """The highest of the flags that have one, by column."""
        return self._tables.flags.groupby("column_name")["could_be"].max().dropna().to_dict()

    def details(self, column, code):
        return self._tables.flags.query("column_name == @column and code == @code")["detail"].tolist()

    @property
    def ships(self):
        return self.reports[self.reports["platform"].isin(["ship", "lightship"])]

    @property
    def only(self):
        assert len(self.reports) == 1, self.rejects
        return self.reports.iloc[0]

    @property
    def accounted(self):
        return self.summary.stored + self.summary.rejected + sum(self.summary.skipped.values())

    @property
    def warnings(self):
        return " ".join(self.summary.warnings)


@pytest.fixture
def read(tmp_path, read_inbox, no_netcdf_trial):
    """Reads a path, bytes, or a list of lines. `month` goes into a mapping, and other keys into hindsea.toml."""

    def run(content, name="log", month=None, **settings):
        path, mapping = tmp_path / "inbox" / name, tmp_path / "inbox/month.toml"
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, Path):
            shutil.copyfile(content, path)
        else:
            path.write_bytes(content if isinstance(content, bytes) else "\n".join([*content, ""]).encode())
        mapping.unlink(missing_ok=True)
        if month:
            mapping.write_text(f'files = "*"\nmonth = "{month}"')
        return Read(read_inbox(name, **settings))

    return run


def _placed(width, texts):
    line = [" "] * width
    for last_column, text in texts.items():
        line[last_column - len(text) : last_column] = text
    return "".join(line)


@pytest.fixture
def imma():
    """A line from texts keyed by their last column: a ship at 12.34S 159.5W in 15.4 m/s, 3.5 m sea and 2 m swell."""
    usual = {12: "2016 2291515", 17: "-1234", 23: "20050", 26: "11", 30: "63", 34: "1", 43: "PBXY     ", 53: "2704154"}
    usual |= {108: " 8 72412 4", 112: " 165", 126: "5"}
    return lambda texts=(), width=173: _placed(max(width, 173), usual | dict(texts))[:width]


@pytest.fixture
def immt():
    """A line from texts keyed by their last column: a ship at 20.3S 88.5W in 24 kn, 2.5 m sea and 3 m swell."""
    usual = {11: "32019072306", 19: "52030885", 29: "4966624424", 65: "00705221106", 80: "PBXYNL", 98: "63"}
    usual |= {132: "5" + "1" * 20 + "7"}
    return lambda texts=(), width=132: _placed(width, usual | dict(texts))


@pytest.fixture
def nmea():
    return lambda body: f"${body}*{reduce(xor, body.encode()):02X}"
