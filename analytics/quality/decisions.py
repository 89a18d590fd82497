"""The values that an analyst accepts or rejects in overrides.toml."""

from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Ints
from ...models.logs.columns import COVERS, TIME
from ...models.logs.flags import FLAG_COLUMNS, FLAGS, flags_on, join_flags
from ...models.logs.overrides import Decision, Overrides
from ...models.ship.vessel import vessel_key

_CODES = {"accept": "accepted", "reject": "rejected"}

OverrideTargets = Mapping[Decision, Ints]
"""The ids of the reports that a decision's file, part and line lead to, through the moves and versions of that log."""


class Decisions:
    """The overrides that concern some reports. Each leaves a flag, by which the view `overrides` finds its reports."""

    def __init__(self, reports: pd.DataFrame, overrides: Overrides, targets: OverrideTargets) -> None:
        self._reports, self._overrides, self._targets = reports, overrides, targets
        self._accepted = [
            (report_id, decision.column or TIME, column, detail, decision.reason)
            for detail, decision in _numbered(overrides.accept)
            for report_id in reports.index[self._rows(decision)].tolist()
            for column in _lifted_by(decision.column)
        ]
        self._used: list[pd.DataFrame] = []

    def lift(self, flags: pd.DataFrame) -> pd.DataFrame:
        """The flags, with those that are accepted turned into notes."""
        if not self._accepted:
            return flags
        accepted = pd.DataFrame(self._accepted, columns=["report_id", "named", "column_name", "entry", "reason"])
        flags = flags.reset_index(drop=True)
        acceptable = flags["report_id"].isin(accepted["report_id"]) & (flags["severity"] != "note")
        # Accepting cannot bring back a value that was never read.
        lifted = flags[acceptable & (flags["code"] != "unreadable")].reset_index(names="row")
        lifted = lifted.merge(accepted, on=["report_id", "column_name"])
        self._used.append(lifted)
        lifted = lifted.drop_duplicates("row").set_index("row")
        if len(lifted):
            flags.loc[lifted.index, "severity"] = "note"
            flags.loc[lifted.index, "could_be"] = np.nan
            flags.loc[lifted.index, "detail"] = (
                lifted["detail"].fillna("") + " Accepted: " + lifted["reason"]
            ).str.strip()
        return flags

    def acceptances(self) -> pd.DataFrame:
        """A flag for each acceptance that has lifted one."""
        used = join_flags(
            lifted.assign(column_name=lifted["named"], detail=lifted["entry"]) for lifted in self._used
        ).assign(code="accepted", severity=FLAGS["accepted"].severity, could_be=np.nan)
        return used[list(FLAG_COLUMNS)].drop_duplicates()

    def rejections(self) -> pd.DataFrame:
        """A flag for each value that is rejected, and was logged."""
        flags = []
        for detail, decision in _numbered(self._overrides.reject):
            column, rows = decision.column or TIME, self._rows(decision)
            if column != TIME and len(rows):
                logged = [self._reports[name].to_numpy()[rows] for name in COVERS.get(column, (column,))]
                rows = rows[~np.isnan(logged).all(axis=0)]
            if len(rows):
                flags.append(flags_on(self._reports.index[rows], column, "rejected", detail))
        return join_flags(flags)

    def _rows(self, decision: Decision) -> Ints:
        if decision in self._targets:
            rows = np.flatnonzero(self._reports.index.isin(self._targets[decision]))
            decision = decision.model_copy(update=dict.fromkeys(("file", "part", "line")))
        elif decision.time:
            order, times = self._by_time
            start, end = np.array([decision.time, decision.until or decision.time], dtype=times.dtype)
            rows = np.sort(order[np.searchsorted(times, start) : np.searchsorted(times, end, side="right")])
        else:
            rows = np.flatnonzero(self._reports["source_line"].to_numpy() == decision.line)
        return rows[self._fits(decision, rows)] if len(rows) else rows

    def _fits(self, decision: Decision, rows: Ints) -> Bools:
        def column(name: str) -> pd.Series:
            return self._reports[name].take(rows)

        fits = np.ones(len(rows), dtype=bool)
        if decision.vessel:
            key = vessel_key(decision.vessel)
            fits &= ((column("vessel").map(vessel_key) == key) | (column("vessel_key") == key)).to_numpy()
        if decision.file:
            path, paths = decision.file.replace("\\", "/"), column("source_file").astype("str")
            fits &= ((paths == path) | (paths.str.removeprefix("inbox/") == path.removeprefix("inbox/"))).to_numpy()
        wanted = {"source_part": decision.part, "source_line": decision.line, "measured": decision.measured}
        for name, value in wanted.items():
            if value is not None:
                fits &= (column(name) == value).to_numpy()
        return fits

    @cached_property
    def _by_time(self) -> tuple[Ints, np.ndarray]:
        times = self._reports[TIME].to_numpy()
        order = np.argsort(times, kind="stable")
        return order, times[order]


def override_table(overrides: Overrides) -> pd.DataFrame:
    """A row for each acceptance and rejection, with the code and detail of the flags that it leaves."""
    return pd.DataFrame(
        {"action": action, "entry": entry, "code": code, "detail": detail, **decision.model_dump()}
        for action, code in _CODES.items()
        for entry, (detail, decision) in enumerate(_numbered(getattr(overrides, action)), 1)
    )


def _numbered(decisions: tuple[Decision, ...]) -> Iterator[tuple[str, Decision]]:
    return ((f"Entry {entry}: {decision.reason}", decision) for entry, decision in enumerate(decisions, 1))


def _lifted_by(column: str | None) -> tuple[str, ...]:
    """The columns whose flags an acceptance lifts. `time_utc` lifts only the flags on the time itself."""
    if column is None:
        return (*COVERS, *COVERS[TIME])
    return (column,) if column == TIME else (column, *COVERS.get(column, ()))
