"""The wind of archives that keep each of its two components in a file of its own."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....models.core.errors import InputError
from .layers import GridField


def with_winds_joined(fields: Sequence[tuple[str, GridField]]) -> list[GridField]:
    """Each field comes with its file's place. Two components are a wind if they have one grid and the same times."""
    halves = {(field.component, field.grid, field.hours.tobytes()): field for _, field in fields if field.component}
    joined = []
    for place, field in fields:
        if field.component is None:
            joined.append(field)
            continue
        other = "north" if field.component == "east" else "east"
        if (partner := halves.get((other, field.grid, field.hours.tobytes()))) is None:
            raise InputError(
                f"{place} has the {field.component}ward wind, and no file has the {other}ward wind "
                "on the same grid and at the same times. Add that file, or remove this one."
            )
        if field.component == "east":
            joined.append(_speed(field, partner))
    return joined


def _speed(east: GridField, north: GridField) -> GridField:
    return replace(east, read=lambda *spans: np.hypot(east.read(*spans), north.read(*spans)), component=None)
