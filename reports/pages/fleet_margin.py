"""How far the design values could be scaled before their rate passes the risk that the design accepts."""

from collections.abc import Iterator

from .. import tables, words
from ..charts.fleet import margin_chart
from ..charts.style import as_svg
from ..document import Block, Cell, Picture, Text
from ..reading import Basis, Row, Rows
from ..tables import Columns, table
from .answers import nominal
from .studies import by_population
from .voyage_figures import MAIN


def margin_blocks(rates: Rows, margins: Rows, basis: Basis) -> Iterator[Block | None]:
    """`rates` are those of logged quantities on whole voyages, and `margins` the rows of `margin_curve`."""
    for noun, own in by_population(rates):
        curves = {
            rate.quantity: [
                row for row in margins if (row.population, row.quantity) == (rate.population, rate.quantity)
            ]
            for rate in own
        }
        yield from _population([rate for rate in own if curves[rate.quantity]], curves, noun, basis)


def _population(rates: Rows, curves: dict[str, Rows], noun: str, basis: Basis) -> Iterator[Block | None]:
    def least(rate: Row, column: str) -> Row | None:
        """The first point of the curve, which only falls, at which the column is within the accepted risk."""
        return next((row for row in curves[rate.quantity] if getattr(row, column) <= rate.nominal_rate + 1e-12), None)

    def factor(rate: Row, column: str) -> Cell:
        curve, found = curves[rate.quantity], least(rate, column)
        if found is None:
            return tables.figure(f"none up to {curve[-1].factor:.2f}", curve[-1].factor + 1)
        return tables.figure(f"{found.factor:.2f}{' or less' if found is curve[0] else ''}", found.factor)

    def shown(rate: Row) -> Cell:
        """The curve counts no possible exceedance, so with one it shows nothing."""
        if least(rate, "ci_high") is None and not curves[rate.quantity][-1].exceeded:
            return tables.figure("too few voyages", 0, tone="unknown")
        return tables.UNKNOWN if rate.exceeded_with_doubts > rate.exceeded else factor(rate, "ci_high")

    def sentence(rate: Row) -> str:
        voyages, within = words.count(rate.n, noun), f"within {nominal(rate)}"
        if least(rate, "rate") is None:
            most = curves[rate.quantity][-1].factor
            return f"Even design waves {most:.2f} times as high would not have kept the rate {within} on {voyages}."
        scaled = f"Design waves scaled by {factor(rate, 'rate').text}"
        said = f"{scaled} would have kept the rate of exceedance {within} on these {voyages}."
        if shown(rate).tone or least(rate, "ci_high") is None:
            return f"{said} That is no ground to change a design yet: no factor keeps the whole interval {within}."
        return f"{said} The least factor to rely on is {shown(rate).text}, which keeps the whole interval {within}."

    yield from (Text(sentence(rate)) for rate in rates if rate.quantity == "wave_height")
    columns: Columns[Row] = {
        "Quantity": basis.label,
        "Least factor that would have sufficed": lambda rate: factor(rate, "rate"),
        "Least factor to rely on": shown,
        "Voyages": lambda rate: tables.whole(rate.n),
    }
    caption = (
        "The first factor is hindsight, and no ground for lowering a design value. The second keeps the rate's whole "
        "interval within the accepted risk, and is unknown where an exceedance is in doubt. Each quantity is scaled "
        "alone. No design value is changed by this."
    )
    yield table(rates, columns, caption)
    if panels := {basis.label(row): (curves[row.quantity], row.nominal_rate) for row in rates if row.quantity in MAIN}:
        caption = f"How often the design value would have been exceeded on {noun}s, had it been scaled."
        yield Picture(as_svg(margin_chart(panels)), caption)
