import numpy as np
import pandas as pd
import pytest

from hindsea.analytics.quality import check_reports, check_rows
from hindsea.analytics.tracks.identity import in_order
from hindsea.models.logs.columns import COLUMNS
from hindsea.models.logs.overrides import Overrides
from hindsea.models.navigation.sphere import wrap_longitude
from hindsea.models.settings import Settings


@pytest.fixture
def steaming():
    """Reports of a ship that steams east at 12 kn. A column is one value, one for each report, or changes by row."""

    def make(count=30, every_h=6.0, start=(35.0, -65.0), first_id=0, **columns):
        hours = np.arange(count) * every_h
        table = pd.DataFrame(dict.fromkeys(COLUMNS, np.nan), index=pd.RangeIndex(count, name="report_id")).assign(
            vessel="A",
            vessel_key="A",
            file_id=1,
            source_file="inbox/a.csv",
            source_part=None,
            source_line=np.arange(count) + 2,
            measured=False,
            time_utc=np.datetime64("2020-03-01", "us") + (hours * 3600).astype("timedelta64[s]"),
            lat=start[0],
            lon=wrap_longitude(start[1] + hours * 0.2 / np.cos(np.radians(start[0]))),
        )
        for name, given in columns.items():
            if isinstance(given, dict):
                table.loc[list(given), name] = list(given.values())
            else:
                table[name] = given
        return table.set_axis(table.index + first_id)

    return make


@pytest.fixture
def flags_of():
    def check(reports, overrides=None, **quality):
        settings, reports = Settings.model_validate({"quality": quality}), in_order(reports)
        given = check_rows(reports, settings.quality)
        return check_reports(reports, given, {}, Overrides.model_validate(overrides or {}), settings)[0]

    return check


@pytest.fixture
def flagged(flags_of):
    """The reports that have each kind of flag, other than as a note."""

    def check(reports, overrides=None, **quality):
        flags = flags_of(reports, overrides, **quality)
        return {code: sorted(set(ids)) for code, ids in flags[flags["severity"] != "note"].groupby("code")["report_id"]}

    return check
