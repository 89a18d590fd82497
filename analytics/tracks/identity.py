"""Which ship a report is from, and which reports are current. Both are derived, so neither is applied at load."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...models.core.arrays import Ints, Times
from ...models.logs.columns import ACCELERATIONS, COLUMNS, COVERS, POSITION, SHARED_CALL_SIGNS, TIME, WAVES
from ...models.logs.flags import flags_on
from ...models.logs.remarks import REMARKS, joined_remarks
from ...models.ship.vessel import Alias, Vessel, vessel_key
from ..timeline import changes, spans
from ..transport import Declaration
from .versions import contents

_INSTRUMENTS = {
    "waves": list(COVERS[WAVES]),
    "wind": [name for name in COLUMNS if name.startswith("wind")],
    "motions": [name for name in COLUMNS if name.startswith(("roll", "pitch", "heave"))],
}


@dataclass(frozen=True)
class Names:
    """From the names in logs to vessels."""

    aliases: Mapping[str, Sequence[tuple[Alias, Vessel]]]
    spellings: Mapping[str, str]
    """For a name that no vessel's file claims, the one way in which it is written."""

    @classmethod
    def of(
        cls, aliases: Mapping[str, Sequence[tuple[Alias, Vessel]]], declared: Iterable[str], logged: Iterable[str]
    ) -> "Names":
        """A voyage file's spelling goes before a log's, and otherwise the first in the alphabet does."""
        in_order = [*sorted(logged, reverse=True), *sorted(declared, reverse=True)]
        spellings = {vessel_key(name): " ".join(name.split()) for name in in_order}
        owners = {vessel_key(vessel.name): vessel.name for claims in aliases.values() for _, vessel in claims}
        return cls(aliases, spellings | owners)

    def vessels(self, key: str) -> set[str]:
        """Every vessel that a logged name can mean."""
        claims = self.aliases.get(key, ())
        for_all_time = any(alias.start is None and alias.end is None for alias, _ in claims)
        return {vessel.name for _, vessel in claims} | (set() if for_all_time else {self.spellings[key]})

    def by_vessel(self, declared: Iterable[Declaration]) -> dict[str, list[str]]:
        """The ids of each vessel's voyages."""
        found: dict[str, list[str]] = {}
        for voyage in declared:
            found.setdefault(self.spellings[vessel_key(voyage.vessel)], []).append(voyage.id)
        return found

    def owners(self, key: str, times: Times) -> tuple[list[str], Ints]:
        """The vessels that one logged name can mean, and which of them it means at each time."""
        names, chosen = [self.spellings.get(key, key)], np.zeros(len(times), dtype=np.int64)
        for alias, vessel in self.aliases.get(key, ()):
            if alias.start is None and alias.end is None:
                names[0] = vessel.name
                continue
            held = (times >= np.datetime64(alias.start or "0001")) & (times < np.datetime64(alias.end or "9999"))
            chosen[held] = len(names)
            names.append(vessel.name)
        return names, chosen

    def resolve(self, keys: pd.Series, times: pd.Series) -> pd.Series:
        """The vessel of each report."""
        codes, distinct = pd.factorize(keys)
        names, chosen, moments = [], np.empty_like(codes), times.to_numpy()
        by_key = np.argsort(codes, kind="stable")
        for key, span in zip(distinct, spans(codes[by_key], len(distinct)), strict=True):
            rows = by_key[span]
            own, which = self.owners(key, moments[rows])
            chosen[rows] = len(names) + which
            names += own
        return pd.Series(pd.array(names, dtype="str").take(chosen), index=keys.index)


def is_shared(vessel: pd.Series) -> np.ndarray:
    codes, names = pd.factorize(vessel)
    return np.array([vessel_key(name) in SHARED_CALL_SIGNS for name in names], dtype=bool)[codes]


def in_order(reports: pd.DataFrame) -> pd.DataFrame:
    """By vessel and time; at one time, visual before measured, and then as they arrived."""
    vessels = pd.factorize(reports["vessel"], sort=True)[0]
    steps = np.diff(vessels)
    if ((steps > 0) | ((steps == 0) & (np.diff(reports[TIME].to_numpy()) > np.timedelta64(0)))).all():
        return reports
    order = np.lexsort((reports.index, reports["measured"], reports[TIME], vessels))
    return reports if (np.diff(order) > 0).all() else reports.take(order)


def supersession(reports: pd.DataFrame) -> tuple[pd.Series, pd.DataFrame]:
    """For reports `in_order`: the report that stands for each one that is not current, and the `conflict` flags.

    On (vessel, time, visual or measured) the latest arrival wins, and its rows all stay unless they are the same in
    every value. Rows that only repeat an earlier file's arrived with those.

    A shared call sign is many ships, so it loses exact duplicates only. Instruments keep files of their own, so a
    measured row stays while it has a kind of value that no later file has, and conflicts only within a kind.
    An accelerometer's row holds for that sensor's place alone, so it has no rivals but its own sensor's.
    """
    keys = pd.factorize(reports["vessel"])[0], reports[TIME].to_numpy(), reports["measured"].to_numpy()
    group = np.cumsum(changes(*keys)) - 1
    rivalled = np.bincount(group)[group] > 1
    rivals = reports.loc[rivalled, ["vessel", "file_id", "arrival", "source_part", "measured", *COLUMNS]]
    if rivals.empty:
        return pd.Series([], dtype="int64"), flags_on([], TIME, "conflict")
    rivals = rivals.assign(group=group[rivalled], id=rivals.index, shared=is_shared(rivals["vessel"]))
    said = contents(rivals, ["group", "file_id"])
    rivals = rivals.assign(arrival=rivals.groupby(["group", said])["arrival"].transform("min"))
    rivals = rivals.sort_values(["arrival", "file_id", "id"], ascending=[False, False, True])
    seen_weather = rivals[_INSTRUMENTS["waves"] + _INSTRUMENTS["wind"]].notna().any(axis=1) & ~rivals["measured"]
    of_a_sensor = rivals[list(ACCELERATIONS)].notna().any(axis=1) & ~seen_weather
    standing, conflicts = _latest(rivals[~of_a_sensor])
    copies, contradictions = _once_for_each_sensor(rivals[of_a_sensor])
    standing = pd.concat([standing, copies])
    return standing[standing != standing.index], flags_on(conflicts.append(contradictions), TIME, "conflict")


def shared_remarks(reports: pd.DataFrame) -> pd.Series:
    """For reports `in_order`: the remarks of all her reports of each one's time, current or not, the latest first.

    Remarks have no say in which report stands, so a log that is sent again with a new one undoes no correction.
    """
    if REMARKS not in reports or reports[REMARKS].isna().all():
        return pd.Series(pd.array([None], dtype="str").repeat(len(reports)), reports.index)
    opens = changes(pd.factorize(reports["vessel"])[0], reports[TIME].to_numpy()) | is_shared(reports["vessel"])
    moment = pd.Series(np.cumsum(opens), reports.index)
    latest_first = reports[REMARKS].dropna().sort_index(ascending=False)
    texts = pd.DataFrame({"moment": moment[latest_first.index], "text": latest_first}).drop_duplicates()
    several = texts.duplicated("moment", keep=False)
    joined = texts[several].groupby("moment")["text"].agg(joined_remarks)
    return moment.map(pd.concat([texts[~several].set_index("moment")["text"], joined])).astype("str")


def with_copies(ids: Ints, reports: pd.DataFrame, standing: pd.Series) -> Ints:
    """Some reports' ids, and those of the reports that stand for them with the very same values."""
    others = standing[standing.index.isin(ids)]
    own, theirs = (reports.loc[rows, [*COLUMNS]].to_numpy() for rows in (others.index, others))
    return np.append(ids, others.to_numpy()[np.isclose(own, theirs, rtol=0, atol=1e-6, equal_nan=True).all(axis=1)])


def _once_for_each_sensor(rivals: pd.DataFrame) -> tuple[pd.Series, pd.Index]:
    """As `_latest`, for accelerometers: only a copy gives way. Two parts of one file are two sensors, however alike."""
    part = pd.Series(pd.factorize(rivals["source_part"])[0], rivals.index)
    among_alike = part.groupby([rivals[name] for name in ("group", "file_id", *COLUMNS)], dropna=False).rank("dense")
    standing = rivals.groupby(["group", among_alike, *COLUMNS], dropna=False)["id"].transform("first")
    current = rivals[(standing == rivals["id"]) & ~rivals["shared"]]
    return standing, current.index[current.duplicated(["group", "file_id", "source_part"], keep=False)]


def _latest(rivals: pd.DataFrame) -> tuple[pd.Series, pd.Index]:
    """The report that stands for each, which may be itself, and those that conflict. The last to arrive is first."""
    kinds, groups = _kinds(rivals), rivals["group"]
    outdated, successor = ~rivals["shared"], rivals["id"].copy()
    for _, has in kinds.drop(columns="other").items():
        newest = rivals[["arrival", "id"]][has].groupby(groups).transform("first")
        outdated.loc[has] &= rivals["arrival"][has] < newest["arrival"]
        successor.loc[has] = newest["id"]
    first_alike = rivals.groupby(["group", *COLUMNS], dropna=False)["id"].transform("first")
    standing = first_alike.where(~outdated, successor)
    current = kinds.loc[(standing == rivals["id"]) & ~rivals["shared"], [*_INSTRUMENTS, "other"]]
    conflicts = current.index[(current & (current.groupby(groups).transform("sum") > 1)).any(axis=1)]
    return standing, conflicts


def _kinds(reports: pd.DataFrame) -> pd.DataFrame:
    """What each report holds, the most telling kind last. A visual report is one whole: only `any` and `other`."""
    measured = reports["measured"]
    held = pd.DataFrame({kind: reports[names].notna().any(axis=1) & measured for kind, names in _INSTRUMENTS.items()})
    located = reports["lat"].notna() & measured
    return pd.DataFrame({"any": True, POSITION: located, "other": ~held.any(axis=1)}).join(held)
