"""The natural roll period that each voyage's log shows, in each of its loading conditions."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

import numpy as np
import pandas as pd

from ...models.allowable_kg.roll_period import RollPeriods
from ...models.core.arrays import Bools, Ints
from ...models.seakeeping.roll_oscillator import Oscillator
from ...models.seakeeping.roll_resonance import resonance
from ...models.seakeeping.spectra import Spectrum
from ...models.ship.condition import Condition
from ..checks.allowable_kg import logged_rolls
from ..timeline import spans
from ..transport import Transport
from .logbook import ByTrack, Logbook

_PERIODS = ["logged_s", "resonant_s", "low_s", "high_s", "natural_s"]
_COLUMNS = ["track", "condition", "n", "resonant", *_PERIODS, "stated_gm_m"]


def roll_periods(book: Logbook, transports: ByTrack) -> pd.DataFrame:
    """A row for each voyage that has logged roll periods, in each of its loading conditions.

    The rolls of all the voyages whose ships are the same oscillator are tested together.
    """
    settings, logged_s, found = book.settings, book.counted("roll_period_s"), []
    if not (logged_s > 0).any():
        return pd.DataFrame(columns=_COLUMNS)
    rolls = logged_rolls(book.conditions | {"roll_period_s": logged_s}, settings)
    alike: dict[Oscillator, list[tuple[int, Transport, Ints]]] = defaultdict(list)
    oscillator_of = cache(Oscillator.of)
    for track, loaded, rows in _in_each_condition(book, np.isfinite(rolls.period_s), transports):
        alike[oscillator_of(loaded.motions.rao_set if loaded.motions else None)].append((track, loaded, rows))
    for ship, members in alike.items():
        together = rolls.take(np.concatenate([rows for *_, rows in members]))
        tested, end = resonance(together, ship, Spectrum.chosen(settings.motions)), 0
        for track, loaded, rows in members:
            own = slice(end, end + len(rows))
            condition, motions, end = loaded.voyage.condition or Condition(), loaded.motions, own.stop
            natural_s = condition.roll_period_s or (motions and motions.roll_period_s) or np.nan
            periods = RollPeriods(together.period_s[own], tested.take(own), natural_s)
            figures = _figures(periods, settings.comparison.confidence)
            found.append((track, loaded.condition_number, *figures, condition.gm_m or np.nan))
    return pd.DataFrame(sorted(found), columns=_COLUMNS)


def _in_each_condition(book: Logbook, timed: Bools, transports: ByTrack) -> Iterator[tuple[int, Transport, Ints]]:
    """Each track in each stated loading condition in which a roll was timed, with the rows of those rolls."""
    rows = np.flatnonzero(timed)
    for track, (transport, own) in enumerate(zip(transports, spans(book.track[rows], len(transports)), strict=True)):
        if transport and transport.voyage.condition is not None:
            for loaded, held in transport.conditions_at(book.hours[rows[own]]):
                yield track, loaded, rows[own][held]


def _figures(periods: RollPeriods, confidence: float) -> tuple[float, ...]:
    count = len(periods.period_s)
    shown = periods.natural(np.arange(count), confidence)
    periods_s = float(np.median(periods.period_s)), shown.period_s, shown.low_s, shown.high_s, periods.stated_s
    return count, int(periods.resonance.resonant.sum()), *periods_s
