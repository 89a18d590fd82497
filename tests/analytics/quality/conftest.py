"""Reports go through a log, overrides.toml and hindsea.toml, as a user's do."""

import numpy as np
import pandas as pd
import pytest
import tomli_w

from hindsea.flows.commands.check import check

_OF_PLACEMENT = ["no_position", "outside_areas", "no_climate"]


@pytest.fixture(scope="session")
def steaming():
    """Reports of a ship that steams east at 12 kn. A column is one value, one for each report, or changes by row."""

    def make(count=30, every_h=6.0, start=(35.0, -65.0), first_id=0, **columns):
        hours = np.arange(count) * every_h
        table = pd.DataFrame(
            {
                "vessel": "A",
                "measured": False,
                "time_utc": np.datetime64("2020-03-01", "us") + (hours * 3600).astype("timedelta64[s]"),
                "lat": start[0],
                "lon": (start[1] + hours * 0.2 / np.cos(np.radians(start[0])) + 180) % 360 - 180,
            }
        )
        for name, given in columns.items():
            if isinstance(given, dict):
                table.loc[list(given), name] = list(given.values())
            else:
                table[name] = given
        return table.set_axis(table.index + first_id)

    return make


@pytest.fixture
def checked(tmp_path):
    """The rows that `flows.read_log` gives for a table saved as inbox/a.csv, and their flags.

    A flag's `report_id` is the label of its row in the table. Those on a report's area are left out.
    `read_log` gives only the flags' codes, so this calls the function behind it, and saves a run for each case.
    """

    def read(reports, overrides=None, **quality):
        (tmp_path / "inbox").mkdir(exist_ok=True)
        reports.to_csv(tmp_path / "inbox/a.csv", index=False, date_format="%Y-%m-%dT%H:%M:%SZ")
        (tmp_path / "overrides.toml").write_text(tomli_w.dumps(overrides or {}))
        (tmp_path / "hindsea.toml").write_text(tomli_w.dumps({"quality": quality}))
        log = check(tmp_path / "inbox/a.csv", tmp_path)
        assert (log.warnings, log.summary.stored) == ([], len(reports))
        flags = log.flags[~log.flags["code"].isin(_OF_PLACEMENT)]
        return log.observations, flags.assign(report_id=reports.index[flags["source_line"].to_numpy() - 2])

    return read


@pytest.fixture
def flags_of(checked):
    return lambda reports, overrides=None, **quality: checked(reports, overrides, **quality)[1]


@pytest.fixture
def flagged(flags_of):
    """The reports that have each kind of flag, other than as a note."""

    def by_code(reports, overrides=None, **quality):
        flags = flags_of(reports, overrides, **quality)
        return {code: sorted(set(ids)) for code, ids in flags[flags["severity"] != "note"].groupby("code")["report_id"]}

    return by_code
