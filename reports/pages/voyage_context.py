"""What a reader needs beside a voyage's exceedances to weigh them."""

from collections.abc import Iterator

from .. import words
from ..reading import Basis, Row, Rows, is_stated_limit
from .voyage_data import VoyageData

_VISUAL_STEP_M = 0.5
"""What the code of a ship's weather report gives wave heights to."""
_MOST_NAMED = 3


def exceedances_in_context(data: VoyageData, basis: Basis) -> Iterator[str]:
    """None of these changes a verdict."""
    for row in (row for row in data.values if row.verdict == "exceeded" and not is_stated_limit(row)):
        if row.quantity == "wave_height":
            yield from _of_waves(row, data)
        elif row.quantity in ("roll", "pitch") and row.calculated and row.observed > row.calculated:
            observed, calculated = (words.amount(each, row.unit) for each in (row.observed, row.calculated))
            yield (
                f"The logged waves do not explain the {words.lower(basis.label(row))} of {observed}: they give at most "
                f"{calculated} by calculation. The calculation, the logged waves or the reading may be off."
            )


def _of_waves(waves: Row, data: VoyageData) -> Iterator[str]:
    excess_m = waves.observed - waves.threshold
    if excess_m < _VISUAL_STEP_M and not data.book.reports["measured"].get(waves.report_id, True):
        excess = words.amount(excess_m, "m")
        yield f"The waves were judged by eye, and their excess of {excess} is less than the eye can tell."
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
