"""What a reader needs beside a voyage's exceedances to weigh them."""

from collections.abc import Iterator

from .. import words
from ..reading import Basis, Row, Rows
from .voyage_data import VoyageData

_VISUAL_STEP_M = 0.5
"""What the code of a ship's weather report gives wave heights to."""
_MOST_NAMED = 3


def exceedances_in_context(data: VoyageData, basis: Basis) -> Iterator[str]:
    """None of these changes a verdict."""
    for row in (row for row in data.values if row.verdict == "exceeded" and not basis.is_limited(row)):
        doubts = [each for each in data.possible if (each.quantity, each.item) == (row.quantity, row.item)]
        if higher := [each for each in doubts if (each.value or 0) > row.judged_value]:
            worst = max(higher, key=lambda each: each.value)
            yield (
                f"The {words.lower(basis.label(row))} may have reached {words.amount(worst.value, worst.unit)} on "
                f"{words.day(worst.time_utc)}: the log neither proves that nor rules it out."
            )
        if row.quantity == "wave_height":
            yield from _of_waves(row, data, is_the_most=not higher)
        elif row.quantity in ("roll", "pitch") and row.calculated and row.observed > row.calculated:
            observed, calculated = (words.amount(each, row.unit) for each in (row.observed, row.calculated))
            yield (
                f"The logged waves do not explain the {words.lower(basis.label(row))} of {observed}: they give at most "
                f"{calculated} by calculation. The calculation, the logged waves or the reading may be off."
            )


def _of_waves(waves: Row, data: VoyageData, *, is_the_most: bool) -> Iterator[str]:
    is_slight = is_the_most and waves.observed - waves.threshold < _VISUAL_STEP_M
    if is_slight and not data.book.reports["measured"].get(waves.report_id, True):
        yield "The waves were judged by eye, and their excess is under the half metre to which that can be done."
    if (design := data.design("wave_height")) and design.risk is not None:
        yield (
            f"With no storm avoided, the climate gave this route a chance of {words.rate(design.risk)} of waves above "
            "the design wave."
        )


def lesser_events(events: Rows, basis: Basis) -> Iterator[str]:
    """Those that decide no verdict of the voyage."""
    if local := [row for row in events if row.level == "area" and not row.left_out]:
        times = "once" if len(local) == 1 else f"{len(local):,} times"
        names = basis.names(local, _MOST_NAMED)
        yield f"An area's own design value, but not the voyage's, was exceeded {times} ({names})."
    for whose, of_area in (("the voyage's threshold", False), ("only an area's design value", True)):
        if own := [row for row in events if row.left_out and (row.level == "area") is of_area]:
            worst = max(own, key=lambda row: row.ratio or 0)
            figure = words.joined(" of ", words.lower(basis.label(worst)), words.amount(worst.value, worst.unit))
            yield (
                f"{words.count(len(own), 'value that was', 'values that were')} left out would have exceeded {whose}"
                f"{':' if len(own) == 1 else '. The worst is'} a {figure}, on {words.day(worst.time_utc)}."
            )
