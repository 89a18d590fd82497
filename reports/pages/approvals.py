"""Approved responses beside Hindsea's own, where they are well under them."""

from collections.abc import Iterator

from .. import tables, words
from ..document import Block, Text
from ..reading import Basis, Row, Rows
from ..tables import Columns, table


def _approval_label(row: Row, basis: Basis) -> str:
    return basis.label(row) if row.quantity in basis.quantities else words.upper(row.quantity.replace("_", " "))


def passing_only_as_approved(rows: Rows) -> Rows:
    return [row for row in rows if row.approved_verdict == "within" and row.own_verdict != "within"]


def approval_conclusion(rows: Rows, basis: Basis) -> Iterator[str]:
    if not rows:
        return
    figures = [
        f"{words.lower(_approval_label(row, basis))} {words.amount(row.own, row.unit)} "
        f"against {words.amount(row.approved, row.unit)}"
        for row in rows
        if row.stated_in and row.approved < (row.own or 0)
    ]
    said = "Hindsea's own responses to the same sea are above the approved ones"
    yield f"{said}: {words.listed(figures, 3)}." if figures else f"{said}."
    if failing := passing_only_as_approved(rows):
        yield f"The checks of {basis.names(failing)} pass only at the approved values."


def approval_blocks(rows: Rows, basis: Basis) -> Iterator[Block | None]:
    if not rows:
        return
    yield Text(
        "The approved values count. Beside them are Hindsea's own for the same sea and wind, and the loads and "
        "checks that follow from each."
    )
    columns: Columns[Row] = {
        "Quantity": lambda row: _approval_label(row, basis),
        "Stated in": lambda row: row.stated_in,
        "Limit": lambda row: tables.amount(row.limit, row.unit),
        "As approved": lambda row: tables.amount(row.approved, row.unit, row.own),
        "Verdict as approved": lambda row: tables.verdict(row.approved_verdict),
        "Hindsea's own": lambda row: tables.amount(row.own, row.unit, row.approved),
        "Verdict at Hindsea's own": lambda row: tables.verdict(row.own_verdict),
    }
    yield table(rows, columns, most=len(rows))
