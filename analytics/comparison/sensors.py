"""Which point of the ship each measured acceleration is of."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ...models.core.arrays import Bools, Floats
from ...models.logs.columns import ACCELERATIONS
from ...models.ship.cargo import SAME_PLACE_M
from ...models.voyage.voyage import Voyage
from ..transport import Transport
from .logbook import Logbook

COG = "cog"

_LOG = ["track", "source_file", "source_part"]


class Sensors:
    """A sensor with no stated place is set against the cargo's centre of gravity."""

    def __init__(self, book: Logbook, transports: Sequence[Transport | None]) -> None:
        self.place_m: Floats = np.full((len(book), 3), np.nan)
        """For each report, where its accelerations are taken to be measured."""
        self.unplaced: Bools = np.zeros(len(book), dtype=bool)
        self.rows: dict[str, Bools] = defaultdict(lambda: np.zeros(len(book), dtype=bool))
        """By point, the reports that measure it."""
        rows = np.flatnonzero(np.logical_or.reduce([np.isfinite(book.logged(name)) for name in ACCELERATIONS]))
        if len(rows) == 0:
            return
        logs = book.reports.iloc[rows][_LOG].fillna("").assign(row=rows).groupby(_LOG, as_index=False).agg(list)
        for track, path, part, own in logs.to_numpy().tolist():
            transport = transports[track]
            points = transport.voyage.points if transport else {}
            name = _sensor(transport.voyage, path, part) if transport else None
            self.unplaced[own] = name is None
            self.rows[name or COG][own] = True
            if point := points.get(name or COG):
                self.place_m[own] = point.position_m
                for other, there in points.items():
                    self.rows[other][own] = math.dist(there.position_m, point.position_m) <= SAME_PLACE_M


def _sensor(voyage: Voyage, path: str, part: str) -> str | None:
    """The one with a place that wrote a log. Where the patterns of two places fit, nothing shows which is meant."""
    points = voyage.points
    fitting = [name for name, sensor in voyage.sensors.items() if name in points and sensor.wrote(path, part)]
    return fitting[0] if len({points[name].position_m for name in fitting}) == 1 else None
