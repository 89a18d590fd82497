"""The log abstract of DNV's Operational Vessel Data standard."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ....models.core.arrays import Floats
from ....models.core.units import BEAUFORT_KN, DOUGLAS_M
from ....models.logs.columns import COLUMNS, POSITION
from ....models.settings.logs import LogSettings
from ...text.numbers import compute, distinct, plain
from ..deck.assumed import ShipsWind
from ..deck.remarks import read_remarks
from ..deck.vocabulary import names_remarks
from ..draft import NO_NAME
from ..fixed_tables import Cells, Stamps, as_bools, table_format
from ..log import Hints, Log

_DIRECTIONS = {"wind_from_deg": "Wind_Dir", "sea_from_deg": "Sea_state_Dir", "swell_from_deg": "Swell_Dir"}
_AS_THEY_ARE = {
    "swell_height_m": "Swell_Force",
    "sea_period_s": "Period_Of_Wind_Waves",
    "swell_period_s": "Period_Of_Primary_Swell_Waves",
}
_IMO = re.compile(r"(?:vessel|ship)?imo(?:vessel|ship)?(?:number|no|nr|num)?")
_NAME = re.compile(r"(?:vessel|ship)(?:name)?")
_FORCE_MARGIN_KN = 2
"""A force is judged by eye, so knots this near its range agree with it."""
_CONTRADICTING = 1.5


def _is_header(keys: set[str]) -> bool:
    own = {"event", "latitudenorthsouth", "seastateforcedouglas", "swellforce", "windforcekn", "windforcebft"}
    return (
        keys >= {"dateutc", "timeutc"}
        and len(keys & own) + any(map(_IMO.fullmatch, keys)) >= 2
        and not keys & {"lat", "latitude"}
    )


def _decode(cells: Cells, hints: Hints) -> Log:
    draft, upper = cells.draft, hints.settings.class_value == "upper"
    time_utc = Stamps(hints.settings.date_order).read(cells, "Date_UTC", "Time_UTC")
    draft.place(
        _coordinate(cells, "Latitude", "North", "South"),
        _coordinate(cells, "Longitude", "East", "West"),
    )
    heading = draft.values["heading_deg"] = _first_given(cells, "heading_deg", "True_Heading", "Course")
    draft.values["speed_kn"] = _first_given(cells, "speed_kn", "Speed_GPS", "Speed_Through_Water", "Average_Speed_GPS")
    draft.values["wind_speed_kn"] = cells.values("Wind_Force_Kn", "wind_speed_kn")
    draft.values["sea_height_m"] = np.full(len(draft), np.nan)
    _fill_from_class(cells, "sea_height_m", "Sea_state_Force_Douglas", DOUGLAS_M, upper)
    for column, name in _AS_THEY_ARE.items():
        draft.values[column] = cells.values(name, column)
    warnings = [
        warning for column, name in _DIRECTIONS.items() for warning in _set_direction(cells, column, name, heading)
    ]
    notes = ["Directions are relative to the bow, and are turned by the heading, or else the course."]
    notes += _settle_wind(cells, hints.settings)
    _fill_from_class(cells, "wind_speed_kn", "Wind_Force_Bft", BEAUFORT_KN, upper)
    draft.remarks = read_remarks([cells.text(name) for name in cells.header.cells if names_remarks(name)])
    nothing = np.all([np.isnan(values) for values in draft.values.values()], axis=0) & ~draft.flagged()
    draft.skip(nothing, "event with no position or weather")
    vessel = _ships(cells, hints.vessel)
    if (vessel == NO_NAME)[draft.kept].any():
        warnings.append(
            "Some rows name no ship, and join no voyage. Fill in the column IMO, or set vessel in a mapping."
        )
    notes += cells.note_on_unused()
    return draft.finish(OVD.name, vessel, time_utc, notes, warnings)


def _ships(cells: Cells, otherwise: str | None) -> NDArray[np.object_]:
    """Each row's IMO number, or else its ship's name."""
    ships = np.full(len(cells.draft), otherwise or NO_NAME, dtype=object)
    for pattern in (_NAME, _IMO):
        for key in list(filter(pattern.fullmatch, cells.keys))[:1]:
            names = distinct(cells.text(key)).map(_imo_number).array(object)
            ships = np.where(names == "", ships, names)
    return ships


def _settle_wind(cells: Cells, settings: LogSettings) -> list[str]:
    """Make the knots true if they are apparent, as the forces beside them show, or else the setting. Returns a note."""
    draft, values = cells.draft, cells.draft.values
    logged, force = values["wind_speed_kn"], cells.read_numbers("Wind_Force_Bft")[0]
    off_bow = cells.read_numbers("Wind_Dir_Degree")[0]
    ships_wind = ShipsWind(draft, np.where((off_bow >= -180) & (off_bow <= 360), off_bow, np.nan), ())
    has_force, if_apparent = np.isin(force, np.arange(len(BEAUFORT_KN))), ships_wind.true_speed(logged)
    low, high = np.array([*BEAUFORT_KN[:-1], (BEAUFORT_KN[-1][0], np.inf)])[np.where(has_force, force, 0).astype(int)].T
    fits_true, fits_apparent = (
        has_force & (each >= low - _FORCE_MARGIN_KN) & (each <= high + _FORCE_MARGIN_KN)
        for each in (logged, if_apparent)
    )
    for_true = np.count_nonzero(fits_true & ~fits_apparent & draft.kept)
    for_apparent = np.count_nonzero(fits_apparent & ~fits_true & draft.kept)
    # One row may be a slip, unless there are hardly any others.
    is_apparent = for_apparent > 2 * for_true and for_apparent >= min(2, np.count_nonzero(has_force & (logged >= 0)))
    is_shown = is_apparent or for_true > 2 * for_apparent
    if is_apparent or (not is_shown and settings.ovd_wind == "apparent"):
        values["wind_speed_kn"] = np.where(has_force & np.isnan(if_apparent + values["heading_deg"]), np.nan, logged)
        ships_wind.make_true("wind_speed_kn", (), with_direction=True)
        if is_shown:
            why = "Wind_Force_Kn fits Wind_Force_Bft only as an apparent wind, and was made true."
            draft.flag(~np.isnan(values["wind_speed_kn"]), "wind_speed_kn", "assumed_wind", why)
        return ["Wind_Force_Kn is taken as apparent. The true wind is worked out with the ship's heading and speed."]
    if not is_shown and not settings.states("ovd_wind"):
        why = 'Wind_Force_Kn is taken as true, but may be apparent. Set ovd_wind to "true" or "apparent" under [logs].'
        draft.flag(~fits_true & (if_apparent > logged), "wind_speed_kn", "assumed_wind", why, if_apparent)
    higher = has_force & (low > _CONTRADICTING * logged + _FORCE_MARGIN_KN) & ~fits_apparent
    draft.flag(higher, "wind_speed_kn", "other_column", "Wind_Force_Bft gives far more.", np.where(higher, low, np.nan))
    return []


def _imo_number(name: str) -> str:
    """Seven figures, without the separators or decimals that a spreadsheet gave them."""
    number = re.fullmatch(r"(?i:imo ?)?(\d)[.,\s']?(\d{3})[.,\s']?(\d{3})(?:[.,]0+|[Ee]\+0?6)?", plain(name))
    return "".join(number.groups()) if number else name


def _coordinate(cells: Cells, axis: str, positive: str, negative: str) -> Floats:
    degrees, (minutes, bad_minutes) = cells.values(f"{axis}_Degree", POSITION), cells.read_numbers(f"{axis}_Minutes")
    cells.draft.reject(
        (minutes < 0) | (minutes > 60) | (degrees > 180) | ((degrees % 1 > 0) & (minutes > 0)),
        lambda row: f"{axis} {degrees[row]:g} degrees {minutes[row]:g} minutes is impossible. Correct the position.",
    )
    side = compute.utf8_upper(cells.text(f"{axis}_{positive}_{negative}"))
    is_side = [
        as_bools(compute.match_substring_regex(side, f"^{w[0]}({w[1:].upper()})?$")) for w in (positive, negative)
    ]
    # A minus sign beside "North" contradicts it, and beside "South" only repeats it.
    sign = np.select([is_side[0] & (degrees >= 0), is_side[1]], [1, -1], np.nan)
    value = sign * (np.abs(degrees) + np.where(bad_minutes, np.nan, np.nan_to_num(minutes)) / 60)
    rule = f"{axis} needs degrees, minutes, and {positive} or {negative}."
    cells.draft.flag(np.isnan(value) & ~np.isnan(degrees), POSITION, "unreadable", rule)
    return value


def _first_given(cells: Cells, column: str, *names: str) -> Floats:
    values, spoilt = np.full(len(cells.draft), np.nan), np.zeros(len(cells.draft), dtype=bool)
    for name in names:
        given, unreadable = cells.read_numbers(name)
        values, spoilt = np.where(np.isnan(values), given, values), spoilt | unreadable
    cells.draft.flag(spoilt & np.isnan(values), column, "unreadable", f"No number in {' or '.join(names)}.")
    return values


def _fill_from_class(cells: Cells, column: str, name: str, scale: Sequence[tuple[float, float]], upper: bool) -> None:
    """Where the column has no figure of its own."""
    values = cells.draft.values[column]
    code, unreadable = cells.read_numbers(name)
    wanted = np.isnan(values) & (unreadable | ~np.isnan(code))
    known = wanted & np.isin(code, np.arange(len(scale)))
    values[known] = np.array([high if upper else (low + high) / 2 for low, high in scale])[code[known].astype(int)]
    tops, could_be = np.array([*(high for _, high in scale[:-1]), COLUMNS[column].high]), np.full(len(values), np.nan)
    could_be[known] = tops[code[known].astype(int)]
    cells.draft.flag(known, column, "from_class", could_be=np.where(could_be > values, could_be, np.nan))
    cells.draft.flag(
        wanted & ~known,
        column,
        "unreadable",
        lambda row: f"{cells.quote(name, row)} is not a class from 0 to {len(scale) - 1}.",
    )


def _set_direction(cells: Cells, column: str, name: str, heading: Floats) -> list[str]:
    """Returns a warning if directions were given that cannot be used."""
    draft, off_bow = cells.draft, cells.values(f"{name}_Degree", column)
    possible = (off_bow >= -180) & (off_bow <= 360)
    draft.values[column] = np.where(possible & (heading >= 0) & (heading <= 360), (heading + off_bow) % 360, np.nan)
    lost = ~np.isnan(off_bow) & np.isnan(draft.values[column])
    draft.flag(lost & possible, column, "no_direction", "Relative to the bow, and the report has no usable heading.")
    draft.flag(lost & ~possible, column, "unreadable", lambda row: f"{off_bow[row]:g} degrees is no direction.")
    if (np.isnan(off_bow) & ~np.isnan(cells.values(name))).any():
        return [f"The sectors in {name} are not read. Give directions in {name}_Degree."]
    return []


OVD = table_format("OVD log abstract", rb"date[\W_]{0,3}utc", _is_header, _decode)
