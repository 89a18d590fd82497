"""What a new version of a log does to the reports of its earlier versions.

It replaces those in the span of time that it covers, and those that come again under a corrected time or name. The
rest are kept. A report that comes again unchanged keeps its first arrival, so it undoes no correction.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...models.core.arrays import Ints
from ...models.logs.columns import COLUMNS, TIME
from ...models.navigation.sphere import distance_nm

_LONGEST_STEP = pd.Timedelta(hours=72)
"""A version covers the time between two of its reports that are no further apart than this."""
_NEXT_REPORT = (pd.Timedelta(hours=3), pd.Timedelta(days=7))
"""So long after a report, a ship that lies still may well send the same values again."""
_UNDER_WAY_KN = 1
_FEWEST_ALIKE = 3
"""So many values make a report without a position its own; so many reports moved alike show a clock put right."""
_ELSEWHERE_NM = 30

_SHIP = ["log", "vessel_key", "measured"]
_MOMENT = ["vessel_key", "measured", TIME]
_SERIES = [*_SHIP, "instrument"]
_IS_WEATHER = np.array([name not in ("lat", "lon") for name in COLUMNS])


@dataclass(frozen=True, eq=False)
class Succession:
    replaced: pd.Index
    """The ids of the earlier reports that go."""
    arrival: pd.Series
    """For each new report, the `file_id` of the version in which it first came."""
    corrected: pd.DataFrame
    """What the earlier reports said of each time that the new version changes, for `first_arrivals`."""


def succession(earlier: pd.DataFrame, new: pd.DataFrame) -> Succession:
    """Both are reports by id, with `log` and `arrival`: all that some logs have, and one more version of each."""
    if (
        earlier[TIME].max() < new[TIME].min()
        and not np.isin(*(_hashes(each).sum(axis=1) for each in (earlier, new))).any()
    ):
        return Succession(pd.Index([], dtype="int64"), new["arrival"], pd.DataFrame())  # as with each day's noon.csv
    old, fresh = _described(earlier), _described(new)
    rivals = pd.concat([_under_yesterdays_date(old, fresh), _in_a_cut_interval(old, fresh)])
    replaced = {*_in_span(old, fresh), *_under_another_name(old, fresh), *_under_another_time(old, fresh)}
    # Within one arrival differing reports all stay, and are flagged as a conflict.
    first = pd.concat([_unchanged(old, fresh), rivals.set_index("id_new")["arrival"]]).groupby(level=0).min()
    at_once = [*_SHIP, TIME]
    moments = _pairs(old.drop_duplicates(at_once), fresh.drop_duplicates(at_once), at_once)
    changed = moments[moments["moment"] != moments["moment_new"]]
    return Succession(
        pd.Index(sorted(replaced - set(rivals["id"])), dtype="int64"),
        first.reindex(new.index).fillna(new["arrival"]).astype("int64"),
        changed[[*_MOMENT, "arrival"]].assign(file_id=changed["file_id_new"], contents=changed["moment"]),
    )


def first_arrivals(reports: pd.DataFrame, corrected: pd.DataFrame) -> pd.Series:
    """The reports' `arrival`, put back where they only repeat what a log said before it was corrected."""
    own = reports[reports[TIME].isin(corrected[TIME])]
    if own.empty:
        return reports["arrival"]
    said = own[_MOMENT].assign(contents=contents(own, [*_MOMENT, "file_id"]), id=own.index)
    earlier = said.merge(corrected, on=[*_MOMENT, "contents"]).groupby("id")["arrival"].min()
    return reports["arrival"].clip(upper=earlier.reindex(reports.index)).astype("int64")


def contents(reports: pd.DataFrame, keys: list[str]) -> pd.Series:
    """For each report, a hash of the values of all the reports that share its keys, in any order and however often."""
    return _summed(reports[keys].assign(values=_hashes(reports).sum(axis=1)), keys)


def _summed(table: pd.DataFrame, keys: list[str]) -> pd.Series:
    distinct = table["values"].where(~table.duplicated([*keys, "values"]), 0)
    return distinct.groupby([table[key] for key in keys]).transform("sum")


def _hashes(reports: pd.DataFrame) -> Ints:
    """Of each value in its column, short enough to be added up. A spreadsheet may change a value's last digits."""
    hashes = np.zeros((len(reports), len(COLUMNS)), dtype=np.int64)
    for index, name in enumerate(COLUMNS):
        if name in reports and (logged := ~np.isnan(values := reports[name].to_numpy(float))).any():
            salted = pd.util.hash_array(values[logged].round(6) + 0.0) + np.uint64(index)
            hashes[logged, index] = pd.util.hash_array(salted) // 2**24
    return hashes


def _described(reports: pd.DataFrame) -> pd.DataFrame:
    hashes, motion = _hashes(reports), reports.reindex(columns=["lat", "lon", "speed_kn"]).astype(float).round(6)
    table = pd.DataFrame(
        {
            **{name: reports[name] for name in ("vessel_key", "measured", "file_id", "arrival")},
            **{name: motion[name] for name in motion},
            "log": reports["log"].astype("int64"),
            TIME: reports[TIME].astype("datetime64[us]"),
            "id": reports.index,
            "instrument": reports["source_part"].where(reports["measured"]).fillna("").astype("str"),
            "filled": np.count_nonzero(hashes, axis=1),
            "values": hashes.sum(axis=1),
            "weather": hashes[:, _IS_WEATHER].sum(axis=1),
        }
    )
    own = table.groupby([*_SERIES, "file_id"])[TIME]
    first, last = own.transform("min"), own.transform("max")
    table = table.assign(first=first, last=last, alone=first == last, moment=_summed(table, [*_SHIP, TIME]))
    return table.sort_values([TIME, "id"], ignore_index=True)


def _pairs(old: pd.DataFrame, new: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    return old.merge(new, on=keys, suffixes=("", "_new"))


def _unchanged(old: pd.DataFrame, new: pd.DataFrame) -> pd.Series:
    keys = ["log", "measured", TIME, "moment"]
    return _pairs(old.drop_duplicates(keys), new[[*keys, "id"]], keys).set_index("id_new")["arrival"]


def _in_span(old: pd.DataFrame, new: pd.DataFrame) -> pd.Series:
    """A longer gap is covered only in a version that reached across it too, so a mistyped date wipes nothing out."""
    times = new[[*_SERIES, TIME]].assign(found=new[TIME])
    before, after = (
        pd.merge_asof(old[[*_SERIES, TIME]], times, on=TIME, by=_SERIES, direction=direction)["found"]
        for direction in ("backward", "forward")
    )
    return old.loc[(after - before <= _LONGEST_STEP) | ((old["first"] <= before) & (after <= old["last"])), "id"]


def _under_another_name(old: pd.DataFrame, new: pd.DataFrame) -> pd.Series:
    """The reports that come again at their time, with the same position or the same values."""
    at_place, alike = ["log", TIME, "lat", "lon"], ["log", TIME, "values"]
    located = new.dropna(subset="lat")
    return pd.concat(
        _pairs(old, rows[keys].drop_duplicates(), keys)["id"] for rows, keys in ((located, at_place), (new, alike))
    )


def _under_another_time(old: pd.DataFrame, new: pd.DataFrame) -> pd.Series:
    """The reports that come again with all their values, unless the ship may only have lain still."""
    keys = [*_SHIP, "values"]
    if not old["values"].isin(new["values"]).any():
        return old["id"][:0]
    old = old.assign(contested=old.duplicated([*_SHIP, TIME], keep=False)).drop_duplicates(keys, keep=False)
    located = new.dropna(subset="lat")
    passed = ~located.duplicated([*_SHIP, "lat", "lon"], keep=False) & ~located["alone"]
    new = new.assign(passed=passed.reindex(new.index, fill_value=False)).drop_duplicates(keys, keep=False)
    pairs = _pairs(old, new, keys)
    pairs = pairs.assign(shift=pairs[f"{TIME}_new"] - pairs[TIME])
    pairs = pairs[(pairs["shift"] != pd.Timedelta(0)) & (pairs["lat"].notna() | (pairs["filled"] >= _FEWEST_ALIKE))]
    soonest, latest = _NEXT_REPORT
    may_be_next = (pairs["shift"] <= latest) & (
        (pairs["shift"] >= soonest) | (pairs["measured"] & (pairs["shift"] > pd.Timedelta(0)))
    )
    moved_alike = pairs.groupby([*_SHIP, "shift"])["id"].transform("size") >= _FEWEST_ALIKE
    is_corrected = (pairs["speed_kn"] >= _UNDER_WAY_KN) | pairs["passed"] | pairs["contested"] | moved_alike
    return pairs["id"][~may_be_next | is_corrected]


def _under_yesterdays_date(old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    """Pairs of lone reports that share a time, and nothing else: a daily form whose date was not changed."""
    pairs = _pairs(old[old["alone"]], new[new["alone"]], [*_SHIP, TIME])
    apart_nm = distance_nm(*(pairs[name].to_numpy() for name in ("lat", "lon", "lat_new", "lon_new")))
    return pairs[(apart_nm > _ELSEWHERE_NM) & (pairs["weather"] != pairs["weather_new"])]


def _in_a_cut_interval(old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    """Pairs of an instrument's reports of the interval in which a rolling file now starts, and may lack a peak."""
    pairs = _pairs(old[old["measured"]], new[new[TIME] == new["first"]], [*_SERIES, TIME])
    has_rolled = (pairs["first"] < pairs[TIME]) | (pairs["last"] < pairs["last_new"])
    return pairs[has_rolled & (pairs["values"] != pairs["values_new"])]
