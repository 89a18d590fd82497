"""A voyage's summed quantities, such as fatigue damage: spent, predicted and allowed."""

from collections.abc import Iterator
from functools import partial

from .. import tables, words
from ..charts.style import as_svg
from ..charts.sums import EVIDENCE, Spending, spending_chart
from ..document import Block, Cell, Picture, fold
from ..reading import Basis, Row, Rows
from ..tables import Columns, table
from .voyage_data import VoyageData

_MOST_PANELS = 4


def spent(data: VoyageData, basis: Basis) -> Iterator[Block | None]:
    by_key: dict[tuple[str, str | None], Rows] = {}
    for spell in sorted(data.running_sums, key=lambda spell: spell.started_utc):
        by_key.setdefault((spell.quantity, spell.item), []).append(spell)
    values = [row for row in data.values if (row.quantity, row.item) in by_key]
    values.sort(key=lambda row: -(row.ratio or 0))

    def part(evidence: str | None, row: Row) -> Cell | None:
        own = [spell for spell in by_key[row.quantity, row.item] if spell.judged_on == evidence]
        hours, amount = sum(spell.hours for spell in own), sum(spell.amount or 0 for spell in own)
        length = f"{hours:,.{0 if hours >= 10 else 1}f} h"
        text = f"{words.amount(amount, row.unit)} in {length}" if evidence else length
        return tables.figure(text, amount if evidence else hours) if own else None

    def total(row: Row) -> Cell:
        amounts = [spell.amount for spell in by_key[row.quantity, row.item]]
        return tables.UNKNOWN if None in amounts else tables.amount(sum(amounts), row.unit, row.threshold)

    columns: Columns[Row] = {
        "Quantity": basis.label,
        **{label: partial(part, name) for name, (label, _) in EVIDENCE.items()},
        "Nothing known": partial(part, None),
        "Spent": total,
        "Predicted": lambda row: tables.amount(row.engineering, row.unit),
        "Allowed": lambda row: tables.amount(row.threshold, row.unit),
    }
    caption = "Every hour at sea counts once, by its best evidence. A bound or the climate cannot prove an exceedance."
    yield table(values, columns, caption, view="running_sums")
    every = [
        Spending(basis.axis_title(row), by_key[row.quantity, row.item], row.engineering, row.threshold)
        for row in values
        if any(spell.amount for spell in by_key[row.quantity, row.item])
    ]
    caption = "The sum so far. The prediction takes all headings alike, and gives no credit for avoiding storms."
    pictures = [
        Picture(as_svg(spending_chart(every[start : start + _MOST_PANELS])), caption)
        for start in range(0, len(every), _MOST_PANELS)
    ]
    yield from pictures[:1]
    yield fold("More sums in time", pictures[1:])
