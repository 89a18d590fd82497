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
            return f"On {voyages}, no factor that was tried on the design wave keeps its rate {within}."
        said = f"On {voyages}, the design wave keeps its rate {within} from a factor of {factor(rate, 'rate').text}."
        if shown(rate).tone or least(rate, "ci_high") is None:
            return f"{said} No factor can be relied on yet: none is shown to keep the rate's whole interval {within}."
        return f"{said} Its whole interval is {within} from {shown(rate).text}, the least that could be relied on."

    yield from (Text(sentence(rate)) for rate in rates if rate.quantity == "wave_height")
    columns: Columns[Row] = {
        "Quantity": basis.label,
        "Least factor, by the rate": lambda rate: factor(rate, "rate"),
        "By its whole interval": shown,
        "Voyages": lambda rate: tables.whole(rate.n),
    }
    caption = (
        "A factor under 1 is margin to spare, and one over 1 is margin lacking. It is unknown where an exceedance is "
        "in doubt. Each quantity is scaled alone. No design value is changed by this."
    )
    yield table(rates, columns, caption)
    if panels := {basis.label(row): (curves[row.quantity], row.nominal_rate) for row in rates if row.quantity in MAIN}:
        caption = f"How often the design value would have been exceeded on {noun}s, had it been scaled."
        yield Picture(as_svg(margin_chart(panels)), caption)
