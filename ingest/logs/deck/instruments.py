"""Instruments' values in a deck log: which reports are measured, and the largest accelerations.

The midnight rule and the visual correction are for lookouts only.
"""

import re

import numpy as np

from ....models.core.arrays import Bools, Floats, Ints, Times
from ....models.core.units import GRAVITY_MS2
from ....models.logs.columns import ACCELERATIONS, COLUMNS, WAVE_SYSTEMS
from ...text.numbers import distinct, folded, is_missing
from ...text.patterns import deferred
from .table import DeckTable

_HEIGHTS = tuple(f"{system}_height_m" for system in WAVE_SYSTEMS)
_MEASURED = {
    **dict.fromkeys(("true", "yes", "y", "t", "x", "1", "1.0", "measured", "instrument"), True),
    **dict.fromkeys(("false", "no", "n", "f", "0", "0.0", "visual", "estimated"), False),
}
_BY_EYE = deferred(r"visual|estimat|(?<![a-z])est(?![a-z])", re.IGNORECASE)

_ROUND_THE_CLOCK_MIN, _ROUND_THE_CLOCK_HOURS = 31, 20
"""A lookout may log every half hour through a watch or a day, but not in this many of the 24 hours."""
_ANY_TIME_MIN, _ANY_TIME_STEPS = 21, 12
"""Nor this often, this many times."""
_DROPOUT_MIN = 120


def measured_rows(table: DeckTable, by_instrument: Bools, ships: Ints, time_utc: Times) -> Bools:
    """Which rows are measured: by the row's own cell, else a mapping, else the wave headers, else the cadence.

    `by_instrument` marks the rows whose wave height came from a column that names an instrument.
    """
    mapping = table.hints.mapping
    if mapping and mapping.states("measured"):
        measured = np.full(len(table), mapping.measured)
    else:
        measured = _shown(table, by_instrument, ships, time_utc)
    for index, _ in table.columns.of("measured")[:1]:
        texts = distinct(table.cells(index)).map(lambda text: folded(text[:40]))
        unreadable = texts.where(lambda text: text not in _MEASURED and not is_missing(text))
        table.draft.reject(unreadable, lambda row, index=index: f"{table.quote(index, row)} is neither true nor false.")
        return np.where(texts.where(_MEASURED.__contains__), texts.where(_MEASURED.get), measured)
    return measured


def _shown(table: DeckTable, by_instrument: Bools, ships: Ints, time_utc: Times) -> Bools:
    columns = table.columns.of(*_HEIGHTS)
    if names := [table.columns.name(index) for index, field in columns if field.is_measured]:
        table.notes.append(f"The waves in {' and '.join(names)} are taken as measured, as the header says.")
        return np.ones(len(table), dtype=bool) if len(names) == len(columns) else by_instrument
    if not columns or any(_BY_EYE.search(table.columns.labels[index]) for index, _ in columns):
        return np.zeros(len(table), dtype=bool)
    has_waves = ~np.all([np.isnan(table.draft.values[field.target]) for _, field in columns], axis=0)
    measured = _at_an_instruments_cadence(np.flatnonzero(has_waves & table.draft.kept), ships, time_utc)
    if measured.any() and not table.columns.of("measured"):
        table.warnings.append(
            "The waves are logged more often than a lookout would, and are taken as measured. "
            "A mapping can set measured = true or false."
        )
    return measured


def _at_an_instruments_cadence(rows: Ints, ships: Ints, time_utc: Times) -> Bools:
    measured = np.zeros(len(ships), dtype=bool)
    minutes = time_utc.astype("datetime64[s]").astype(np.int64) / 60
    rows = rows[np.lexsort((minutes[rows], ships[rows]))]
    steps = np.diff(minutes[rows])
    if np.count_nonzero((steps > 0) & (steps <= _ROUND_THE_CLOCK_MIN)) < _ANY_TIME_STEPS:
        return measured  # too few for either rule
    for own in np.split(rows, np.flatnonzero(np.diff(ships[rows])) + 1):
        if len(own) <= _ANY_TIME_STEPS:
            continue
        times, place = np.unique(minutes[own], return_inverse=True)
        steps = np.diff(times)
        close = steps <= _ROUND_THE_CLOCK_MIN
        if 2 * np.count_nonzero(close) <= len(steps):
            continue
        round_the_clock = len(np.unique(times[1:][close] // 60 % 24)) >= _ROUND_THE_CLOCK_HOURS
        if round_the_clock or np.count_nonzero(steps <= _ANY_TIME_MIN) >= max(_ANY_TIME_STEPS, len(steps) / 2):
            # The crew's own reports may be in the same table, from days when the instrument was off.
            nearest = np.minimum(np.append(np.inf, steps), np.append(steps, np.inf))
            measured[own] = nearest[place] <= _DROPOUT_MIN
    return measured


_LEAST_SHARE_OF_GRAVITY = 0.9


def largest_accelerations(table: DeckTable, index: int, target: str, values: Floats) -> Floats:
    """Each interval's largest acceleration, without a sign or the 1 g at rest.

    No ship heaves by 1 g in most intervals, so a vertical column that does includes gravity, unless it has Hindsea's
    own name. A marker such as -999 keeps its sign, and is flagged as out of range.
    """
    values = np.where(np.abs(values) <= COLUMNS[target].high, np.abs(values), values)
    given = values[(values > 0) & (values <= COLUMNS[target].high)]
    if target != ACCELERATIONS[2] or table.columns.labels[index] == target or not len(given):
        return values
    if np.quantile(given, 0.25, method="lower") < _LEAST_SHARE_OF_GRAVITY * GRAVITY_MS2:
        return values
    table.notes.append(f"{table.columns.name(index)} includes gravity, so 1 g is taken off.")
    return np.where(np.isin(values, given), np.abs(values - GRAVITY_MS2), values)
