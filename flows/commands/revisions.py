"""How a prediction from the files as they are now compares with the revision that counts in their warehouse."""

import math
from dataclasses import dataclass
from pathlib import Path

from ...analytics.predictions.weather import WHOLE_VOYAGE
from ...analytics.voyage_case import VoyageCase
from ...models.core.errors import WorkspaceError
from ...models.voyage.quantities import QUANTITIES, UNBOUNDED
from ...warehouse.workspace import Workspace

_MOST_NAMED = 3
_FROM_THE_FILES = "These values are from the files as they are now"

_Values = dict[tuple[int, str, str], float | None]
"""By area, quantity and item."""


@dataclass(frozen=True)
class RevisionStatus:
    counts: int | None
    """The revision by which the warehouse judges the voyage, if it has one."""
    state: str | None
    """`open`, `frozen` or `adopted`."""
    same: bool | None
    """Whether that revision has the values that are shown."""
    note: str

    @property
    def warnings(self) -> list[str]:
        return [self.note] if self.same is False else []


def revision_status(case: VoyageCase, root: Path, *, changed: bool = False) -> RevisionStatus:
    """`root` is the voyage's own workspace, which need not have been run. A `changed` voyage is not compared."""
    if changed:
        return RevisionStatus(None, None, None, "These values are from the files with the changes that were asked for.")
    rows = []
    if Workspace(root).warehouse.is_file():
        from ...warehouse.published import connect  # a design alone does not wait for DuckDB
        from ...warehouse.tables import query_text

        try:
            with connect(root) as connection:
                rows = connection.execute(query_text("counting_values"), {"voyage": case.transport.id}).fetchall()
        except WorkspaceError as error:
            return RevisionStatus(None, None, None, f"{_FROM_THE_FILES}. Which revision counts is unknown: {error}")
    if not rows:
        return RevisionStatus(None, None, None, f"{_FROM_THE_FILES}.")
    revision, state, file = rows[0][:3]
    counting: _Values = {(area, quantity, item): value for *_, area, quantity, item, value in rows}
    table = case.prediction.values[["area", "quantity", "item", "value"]].to_numpy().tolist()
    shown: _Values = {(area, name, item): None if math.isnan(value) else value for area, name, item, value in table}
    differing = [key for key in shown | counting if not _same(counting.get(key), shown.get(key))]
    that = f"revision {revision}, which is {state} and counts in the warehouse"
    if not differing:
        return RevisionStatus(revision, state, True, f"{_FROM_THE_FILES}, and are those of {that}.")
    named = [_change(key, counting, shown) for key in differing if key[0] == WHOLE_VOYAGE][:_MOST_NAMED]
    if file != case.transport.file:
        remedy = f"The warehouse takes this voyage from {file}."
    elif state == "open":
        remedy = "The next run brings it up to date, unless the voyage's first report has arrived."
    else:
        remedy = "The voyage is judged by that revision until `hindsea design --adopt` makes these values count."
    has = "; ".join(named) or "other values in some areas"
    return RevisionStatus(
        revision, state, False, f"{_FROM_THE_FILES}, and are not those of {that}. It has {has}. {remedy}"
    )


def _same(one: float | None, other: float | None) -> bool:
    return one is other if one is None or other is None else math.isclose(one, other, rel_tol=1e-6, abs_tol=1e-8)


def _change(key: tuple[int, str, str], counting: _Values, shown: _Values) -> str:
    _, quantity, item = key
    unit = QUANTITIES[quantity].unit if quantity in QUANTITIES else ""

    def written(value: float | None) -> str:
        if value is None:
            return "unknown"
        return f"no value ({UNBOUNDED[quantity]})" if math.isinf(value) else f"{value:.4g} {unit}".strip()

    there, here = written(counting.get(key)), written(shown.get(key))
    return f"{quantity}{f' of {item}' if item else ''} {there}, against {here} here"
