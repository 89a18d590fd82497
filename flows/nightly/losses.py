"""What the published warehouse has and tonight's has not: each loss is journalled with its cause and its remedy.

The comparison is with what readers last saw, so it holds after a killed run and in a rebuild too.
"""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Any

import duckdb
import pandas as pd

from ...ingest.logs.tables import with_vessel_keys
from ...models.core.errors import WorkspaceError
from ...reports.words import count
from ...warehouse.published import connect
from ...warehouse.store import Store, frame, records
from ...warehouse.tables import COMPARISONS, Private, query_text
from ..summary import utc_text
from .batches import batches
from .context import RunContext
from .fingerprints import NEW_VERSION, cause

_BATCH_REPORTS = 500_000


@dataclass(frozen=True)
class Loss:
    kind: str
    voyage: str | None
    source_file: str | None
    lost: int
    message: str


def find_losses(context: RunContext) -> None:
    try:
        with connect(context.workspace.root) as connection:
            before = _Published(connection, context.store)
            found = [*before.lost_reports(), *before.lost_predictions(), *before.lost_exceedances()]
    except WorkspaceError:
        if len(context.store.select("runs", ["run"], outcome=["done"])):
            text = "The last one is missing or cannot be read, so this run cannot tell what has gone since then."
            context.summary.warnings.append(f"{context.workspace.warehouse.name}: {text}")
        return
    # A run that was killed may have found them already.
    journalled = context.store.select(Private.JOURNAL_LOSSES)
    known = set(journalled.loc[journalled["run"] > before.run, "message"].tolist())
    new = [asdict(loss) | {"run": context.run} for loss in found if loss.message not in known]
    context.store.record(losses=pd.DataFrame(new))


class _Published:
    def __init__(self, connection: duckdb.DuckDBPyConnection, store: Store) -> None:
        self._connection, self._store = connection, store
        self.run = int(self._query("last_run")["run"].iloc[0])
        self._since = {"run": [self.run]}
        self._new_ids: dict[str, str] = {}
        renames = store.select(Private.JOURNAL_RENAMES)
        for _, own in renames[renames["run"] > self.run].groupby("run"):
            ids = dict(zip(own["old_id"], own["new_id"], strict=True))
            self._new_ids = ids | {old: ids.get(new, new) for old, new in self._new_ids.items()}

    def lost_reports(self) -> Iterator[Loss]:
        before, now = self._query("readings"), self._store.query("published/readings")
        changed = before.merge(now, how="left", indicator=True).query("_merge == 'left_only' and reports > 0")
        sizes = dict(zip(changed["file_id"].astype(str), changed["reports"].tolist(), strict=True))
        for batch in batches(sorted(sizes, key=int), sizes, _BATCH_REPORTS):
            earlier = with_vessel_keys(self._query("reports", files=[*map(int, batch)]))
            for row in records(self._store.query("lost_reports", earlier=earlier, since=self._since)):
                span = " to ".join(dict.fromkeys(map(utc_text, (row["first_utc"], row["last_utc"]))))
                what = f"{row['path']}: {count(row['reports'], 'report')} of {row['vessel']} ({span}) went"
                yield Loss("reports", None, row["path"], row["reports"], f"{what}, {_why_reports_went(row)}")

    def lost_predictions(self) -> Iterator[Loss]:
        counting = set(self._store.select(Private.CHOSEN, ["voyage"])["voyage"].tolist())
        for old, revision, state, file in self._query("frozen").sort_values("voyage").to_numpy().tolist():
            if (voyage := self._new_ids.get(old, old)) not in counting:
                message = (
                    f"{voyage}: its {state} prediction, revision {revision}, no longer counts, because {file} no "
                    "longer declares the voyage. Declare it again, under any name, and that revision counts again."
                )
                yield Loss("prediction", voyage, file, 1, message)

    def lost_exceedances(self) -> Iterator[Loss]:
        before = dict(self._query("comparisons").to_numpy().tolist())
        now = self._store.fingerprints(COMPARISONS.name)
        changed = [old for old, inputs in before.items() if old in self._new_ids or now.get(old) != inputs]
        if not changed or (earlier := self._query("exceedances", voyages=changed)).empty:
            return
        new_ids = [self._new_ids.get(old) or str(old) for old in earlier["voyage"]]
        causes = [cause(before[old], now.get(new)) for old, new in zip(earlier["voyage"], new_ids, strict=True)]
        earlier = earlier.assign(voyage=new_ids, cause=causes)
        of_areas: dict[tuple[str, str], list[Mapping[str, Any]]] = {}
        for row in records(self._store.query("lost_exceedances", earlier=earlier, since=self._since)):
            if row["level"] == "area":
                of_areas.setdefault((row["voyage"], _why_exceedance_went(row)), []).append(row)
            else:
                message = f"{row['voyage']}: an exceedance went: {_exceedance(row)}. {_why_exceedance_went(row)}"
                yield Loss("exceedance", row["voyage"], row["source_file"], 1, message)
        for (voyage, why), rows in of_areas.items():
            what = f"{count(len(rows), 'exceedance')} of an area's value went, first {_exceedance(rows[0])}"
            yield Loss("area_exceedances", voyage, rows[0]["source_file"], len(rows), f"{voyage}: {what}. {why}")

    def _query(self, name: str, **parameters: list[Any]) -> pd.DataFrame:
        try:
            return frame(self._connection, query_text(f"published/{name}"), parameters)
        except duckdb.Error as error:  # an analyst may have changed anything in it
            raise WorkspaceError(str(error)) from error


def _why_reports_went(row: Mapping[str, Any]) -> str:
    if row["withdrawn"] is not None:
        return (
            f"because overrides.toml withdraws them ({row['withdrawn']}). To get them back, remove that entry, or "
            "give it the one `version` that is meant."
        )
    if row["refusal"]:
        return f"because the log is now refused. They come back once this is put right: {row['refusal']}"
    if row["versions"] is None:
        return (
            "because the log is now read differently: its mapping, its folder, the settings or Hindsea changed. "
            "Undo that change to get them back."
        )
    entries = " and one with ".join(
        f"file = {json.dumps(each['file'], ensure_ascii=False)}, version = {each['version']}"
        for each in row["versions"]
    )
    return (
        "because a new version covers their time without them, or has them under another time or name. To get them "
        "back, send them in a file of their own, or add to overrides.toml a [[withdraw]] with "
        f"{entries} and a reason."
    )


def _why_exceedance_went(row: Mapping[str, Any]) -> str:
    if row["declared"] and not row["is_known"]:
        return "The voyage is no longer declared. Declare it again to get it back."
    if row["other_vessel"]:
        return (
            f"Its report now counts as {row['other_vessel']}'s, since a vessel's file or an alias changed. Undo that "
            "change to get it back."
        )
    if row["source"] is None:
        return "The ship has no report of that time any more. It comes back with the report."
    if row["rejected"]:
        return "overrides.toml rejects a value of its report. Remove that entry to get it back."
    if row["is_correction"]:
        return f"{row['source']} has since come for that time. Withdraw it in overrides.toml to get it back."
    if not row["is_from_its_file"]:
        return f"That file no longer gives the report, so {row['source']} counts again. Send it again to get it back."
    if row["cause"].startswith(NEW_VERSION):
        return f"The voyage was compared again ({row['cause']}). The changelog says what is now judged differently."
    return f"The voyage was compared again ({row['cause']}). It comes back if that change is undone."


def _exceedance(row: Mapping[str, Any]) -> str:
    name = row["label"][0].lower() + row["label"][1:] + (f" ({row['item']})" if row["item"] else "")
    value = "" if row["value"] is None else f" of {row['value']:,.4g} {row['unit']}".rstrip()
    source = f"{row['kept_from'] + ',' if row['kept_from'] else row['source_file']} line {row['source_line']}"
    against = "against its limit of" if row["level"] == "limit" else "against"
    return f"{name}{value} {against} {row['threshold']:,.4g}, on {utc_text(row['time_utc'])} ({source})"
