"""The WMO codes that ICOADS, IMMT and FM 13 have in common."""

import re
from collections.abc import Callable

import numpy as np

from ....models.core.arrays import Bools, Floats
from ....models.core.units import KNOT_MS
from ....models.logs.columns import POSITION
from ..draft import Draft

HALF_METRE = 0.5

_CONFUSED_PERIOD = 99
_BUOY_NUMBER = re.compile(r"[1-7][1-8]\d{3}(\d\d)?")
_PLATFORM_BY_NAME = {"BUOY": "buoy", "RIGG": "rig", "PLAT": "rig"}
_MARKED_COLUMNS = {
    4: ("wind_from_deg",),
    5: ("wind_speed_kn",),
    11: ("sea_period_s", "total_period_s"),
    12: ("sea_height_m", "total_height_m"),
    13: tuple(f"{system}_{part}" for system in ("swell", "swell2") for part in ("height_m", "period_s", "from_deg")),
    20: (POSITION,),
}


def platform_of(name: str) -> str:
    """What a station's identifier shows it to be. WMO numbers its buoys, and the rigs among them, by sea region."""
    return "buoy" if _BUOY_NUMBER.fullmatch(name) else _PLATFORM_BY_NAME.get(name, "ship")


def set_waves(draft: Draft, system: str, *, height_m: Floats, period: Floats, direction: Floats | None = None) -> None:
    """One wave system, from its period in seconds or 99, and its direction in tens of degrees."""
    confused = period == _CONFUSED_PERIOD
    draft.values[f"{system}_height_m"] = height_m
    draft.values[f"{system}_period_s"] = np.where(confused, np.nan, period)
    draft.flag(confused, f"{system}_period_s", "no_period", "Code 99: a confused sea.")
    if direction is not None:
        set_direction(draft, f"{system}_from_deg", direction, blowing=height_m > 0)


def set_direction(draft: Draft, column: str, tens: Floats, *, blowing: Bools) -> None:
    """North is 36. Code 0 says that there is nothing to have a direction, which is remarkable where there is."""
    bearing = (tens >= 1) & (tens <= 36)
    draft.values[column] = np.where(bearing, tens * 10, np.nan)
    remarkable = ~bearing & ~np.isnan(tens) & ((tens != 0) | blowing)
    draft.flag(remarkable, column, "no_direction", lambda row: f"Code {tens[row]:g} is no bearing.")


def set_total(draft: Draft, rows: Bools) -> None:
    """Where the sea's group is an instrument's reading of the whole sea, so that swell must not be added to it."""
    rows = rows & ~np.isnan(draft.values["sea_height_m"])
    draft.measured |= rows
    for part in ("height_m", "period_s"):
        draft.values[f"total_{part}"] = np.where(rows, draft.values[f"sea_{part}"], np.nan)


def set_wave_method(draft: Draft, indicator: Floats) -> None:
    """Apply IMMT's indicator of wave measurement: 1, 4, 7 sea and swell measured; 2, 5, 8 the mixed sea measured."""
    apart = np.isin(indicator, (1, 4, 7))
    has_swell = ~np.isnan(draft.values["swell_height_m"])
    set_total(draft, np.isin(indicator, (2, 5, 8)) | (apart & ~has_swell) | (draft.platform == "buoy"))
    draft.measured |= apart & has_swell


def set_way(draft: Draft, *, course_code: Floats, speed_code: Floats, knots_per_class: Floats | float = 5) -> None:
    """The course in eighths of the compass and the speed as the middle of its class, where no figure is given."""
    course = np.where((course_code >= 1) & (course_code <= 8), course_code * 45, np.nan)
    lowest = (speed_code - 1) * knots_per_class + 1
    middle = np.where(speed_code == 9, lowest, lowest + (knots_per_class - 1) / 2)
    speed = np.where((speed_code >= 0) & (speed_code <= 9), np.maximum(middle, 0), np.nan)
    for column, coarse in (("heading_deg", course), ("speed_kn", speed)):
        exact = draft.values.get(column, np.full(len(draft), np.nan))
        draft.values[column] = np.where(np.isnan(exact), coarse, exact)
        draft.flag(np.isnan(exact) & (coarse > 0), column, "from_class")


def set_exact_way(draft: Draft, *, heading: Floats, course: Floats, speed_kn: Floats) -> None:
    """North is 360 in both directions: 0 is what logbooks write for a ship that is not moving."""
    draft.values["heading_deg"] = np.where(heading > 0, heading, np.where(course > 0, course, np.nan))
    draft.values["speed_kn"] = speed_kn


def set_position(draft: Draft, quadrant: Floats, lat_tenths: Floats, lon_tenths: Floats) -> None:
    """Quadrant 1 is north and east, 3 south and east, 5 south and west, 7 north and west."""
    draft.reject(
        ~np.isin(quadrant, (1, 3, 5, 7)) & ~np.isnan(lat_tenths + lon_tenths),
        "The quadrant of the globe is not 1, 3, 5 or 7, so the position has no signs. Correct it.",
    )
    draft.reject(lon_tenths > 1800, lambda row: f"Longitude {lon_tenths[row] / 10:g} is over 180 degrees. Correct it.")
    north, east = np.where(np.isin(quadrant, (3, 5)), -1, 1), np.where(np.isin(quadrant, (5, 7)), -1, 1)
    draft.place(north * lat_tenths / 10, east * lon_tenths / 10)


def set_wind(draft: Draft, indicator: Floats, tens: Floats, speed: Floats) -> None:
    """Indicator 0 or 1 means metres per second, and 3 or 4 knots."""
    knots = np.select([np.isin(indicator, (0, 1)), np.isin(indicator, (3, 4))], [speed / KNOT_MS, speed], np.nan)
    no_unit = np.isnan(knots) & ~np.isnan(speed)
    draft.flag(no_unit, "wind_speed_kn", "unreadable", "The indicator of the wind's unit is not 0, 1, 3 or 4.")
    draft.values["wind_speed_kn"] = knots
    set_direction(draft, "wind_from_deg", tens, blowing=speed > 0)


def mark_quality(draft: Draft, mark: Callable[[int], Floats]) -> None:
    """Flag from the numbered marks of WMO's minimum quality control: 2, 3, 6 and 7 are suspect, 4 is wrong."""
    for number, columns in _MARKED_COLUMNS.items():
        code = mark(number)
        draft.mark(np.isin(code, (2, 3, 6, 7)), columns, "source_doubtful", f"WMO quality mark Q{number}.")
        draft.mark(code == 4, columns, "source_wrong", f"WMO quality mark Q{number}.")
