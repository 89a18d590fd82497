"""What a forecast's file gives, in whichever format."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...models.core.arrays import Floats
from ..climate.hindcasts.layers import GridField, WeatherQuantity

HEIGHT, PERIOD, DIRECTION = "total_height_m", "total_period_s", "total_from_deg"
WIND, WIND_DIRECTION, EASTWARD, NORTHWARD = "wind_speed_ms", "wind_from_deg", "wind_east_ms", "wind_north_ms"

MEASURES: dict[str, WeatherQuantity] = {"height_m": "hs_m", "period_s": "tz_s", "from_deg": "from_deg"}
"""The columns of each wave system end in these, as those of a log do."""


@dataclass(frozen=True, eq=False)
class ForecastField:
    column: str
    field: GridField
    """Whatever kind of period the file has, this gives the zero-crossing one."""
    issued_h: float | None
    """The start of the model's run, in hours since 1970, if the file states it."""
    file: str
    centre: int = 0


def quantity_of(column: str) -> WeatherQuantity:
    return MEASURES.get(column.partition("_")[2], "wind_ms")


def with_wind_from_components(fields: Sequence[ForecastField]) -> list[ForecastField]:
    """The fields of one model run, with the wind's speed and direction in place of each pair of components."""
    north = {each.field.hours.tobytes(): each for each in fields if each.column == NORTHWARD}
    found = [each for each in fields if each.column not in (EASTWARD, NORTHWARD)]
    for east in (each for each in fields if each.column == EASTWARD):
        if partner := north.get(east.field.hours.tobytes()):
            found += _wind(east, partner.field)
    return found


def _wind(east: ForecastField, north: GridField) -> list[ForecastField]:
    def speed(*spans: slice) -> Floats:
        return np.hypot(east.field.read(*spans), north.read(*spans))

    def from_deg(*spans: slice) -> Floats:
        return np.degrees(np.arctan2(-east.field.read(*spans), -north.read(*spans))) % 360

    # A stated speed or direction ranks first, since it takes half the reading.
    return [
        replace(
            east, column=name, field=replace(east.field, quantity=quantity_of(name), read=read, rank=north.rank + 1)
        )
        for name, read in ((WIND, speed), (WIND_DIRECTION, from_deg))
    ]
