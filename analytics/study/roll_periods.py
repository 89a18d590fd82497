"""The natural roll period that each voyage's log shows, beside that of her stated condition."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...models.settings import Settings
from ..comparison.logbook import Logbook
from ..quantities.motions.roll_periods import roll_periods_in
from ..timeline import spans
from ..transport import Transport

_COLUMNS = ["track", "n", "resonant", "logged_s", "resonant_s", "low_s", "high_s", "natural_s", "stated_gm_m"]


def roll_periods(book: Logbook, transports: Sequence[Transport | None], settings: Settings) -> pd.DataFrame:
    """A row for each voyage that has a loading condition and logged roll periods. `transports` is by track."""
    rows, logged_s = [], book.counted("roll_period_s")
    for track, (transport, own) in enumerate(zip(transports, spans(book.track, len(transports)), strict=True)):
        if transport is None or (condition := transport.voyage.condition) is None or not (logged_s[own] > 0).any():
            continue
        columns = book.conditions | {"roll_period_s": logged_s}
        reports = pd.DataFrame(np.array([values[own] for values in columns.values()]).T, columns=list(columns))
        natural_s = condition.roll_period_s or (transport.motions and transport.motions.roll_period_s) or np.nan
        periods = roll_periods_in(reports, transport.motions, natural_s, settings)
        if len(timed := np.flatnonzero(np.isfinite(periods.period_s))):
            shown = periods.natural(timed, settings.comparison.confidence)
            counts = len(timed), int(periods.resonance.resonant.sum())
            periods_s = np.median(periods.period_s[timed]), shown.period_s, shown.low_s, shown.high_s, natural_s
            rows.append((track, *counts, *periods_s, condition.gm_m or np.nan))
    return pd.DataFrame(rows, columns=_COLUMNS)
