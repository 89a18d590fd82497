"""ICOADS as NOAA's NCEI serves it: the "global marine" tiles, and the older "Marine" CSV."""

import numpy as np
import pyarrow as pa

from ....models.core.arrays import Floats
from ....models.logs.columns import POSITION, WAVE_SYSTEMS
from ...text.headings import squeezed
from ...text.numbers import compute
from ..draft import Draft
from ..fixed_tables import Cells, Stamps, table_format
from ..log import Hints, Log
from ..units import FACTORS, UNIT_NAMES, assumed_unit_flags, in_other_units
from . import icoads, wmo

_TILE_NAMES = {
    "PT": "PLATFORM_ID",
    "II": "ID_IND",
    "DS": "SHIP_COURSE",
    "VS": "SHIP_SPD",
    "D": "WIND_DIR",
    "WI": "WIND_SPD_IND",
    "W": "WIND_SPEED",
    "WD": "WAVE_DIR",
    "WP": "WAVE_PERIOD",
    "WH": "WAVE_HGT",
    "SD": "SWELL_DIR",
    "SP": "SWELL_PERIOD",
    "SH": "SWELL_HGT",
    "SD2": "DIR_OF_SWELL2",
    "SP2": "PER_OF_SWELL2",
    "SH2": "HGT_OF_SWELL2",
    "WMI": "IND_FOR_WAVE_MEAS",
    "HDG": "SHIP_HEADING",
    "COG": "COURSE_OVER_GROUND",
    "SOG": "SPD_OVER_GROUND",
}
_TILE_MARKS = {
    **{name: ("NCDC_QC_FLAGS", 14, place) for name, place in (("ZNC", 0), ("WNC", 1), ("ENC", 11), ("FNC", 12))},
    **{f"QI{number}": ("QC_IND_FOR_FIELDS", 20, number - 1) for number in range(1, 21)},
}
"""Fields of one character in a column of marks: the column, its length, and their place in it."""
_MARINE_NAMES = {
    "D": "Wind Direction",
    "W": "Wind Speed",
    "WD": "Wave Direction",
    "WP": "Wave Period",
    "WH": "Wave Height",
    "SD": "Swell Direction",
    "SP": "Swell Period",
    "SH": "Swell Height",
}
_HEIGHT_UNITS = ("m", "ft", "half_m")


def _is_tile(keys: set[str]) -> bool:
    """A download may have any choice of columns, but a deck log has none of these."""
    own = {"immaver", "platformid", "wavehgt", "windspdind", "idind", "sealvlpres", "ncdcqcflags"}
    return keys >= {"station", "date", "latitude", "longitude"} and bool(keys & own)


def _decode_tile(cells: Cells, hints: Hints) -> Log:
    def field(name: str, column: str | None) -> Floats:
        if name in _TILE_MARKS:
            return _mark(cells, *_TILE_MARKS[name])
        return cells.values(_TILE_NAMES.get(name, ""), column)

    time_utc = Stamps(hints.settings.date_order).read(cells, "DATE")
    vessel = cells.names("STATION", None)
    cells.draft.place(cells.values("LATITUDE", POSITION), cells.values("LONGITUDE", POSITION))
    icoads.decode(cells.draft, field, vessel, time_utc)
    notes = ["Heights are in half metres, and wind in tenths of a m/s, as in ICOADS.", *cells.note_on_unused()]
    warnings = []
    if not cells.has("PLATFORM_ID"):
        warnings.append("There is no PLATFORM_ID: buoys are told from ships by their identifiers.")
    return cells.draft.finish(GLOBAL_MARINE.name, vessel, time_utc, notes, warnings)


def _mark(cells: Cells, name: str, length: int, place: int) -> Floats:
    """Marks that a spreadsheet took for a number, and rounded, are not used."""
    if not cells.has(name):
        return np.full(len(cells.draft), np.nan)
    text = cells.text(name)
    intact = compute.match_substring_regex(text, f"^[0-9A-Z]{{{place}}}[0-9][0-9A-Z]{{{length - place - 1}}}$")
    figure = compute.if_else(intact, compute.utf8_slice_codeunits(text, place, place + 1), None)
    return figure.cast(pa.float64()).to_numpy(zero_copy_only=False)


def _is_marine(keys: set[str]) -> bool:
    return keys >= set(map(squeezed, ("Identification", "Latitude", "Longitude", "Time of Observation")))


def _decode_marine(cells: Cells, hints: Hints) -> Log:
    def field(name: str, column: str | None) -> Floats:
        return cells.values(_MARINE_NAMES.get(name, ""), column)

    # The workspace's height_unit is for crews' logs. A mapping's is meant for this very file.
    key = "height_unit" if hints.mapping and hints.mapping.states("height_unit") else "marine_height_unit"
    unit = getattr(hints.settings, key)
    unit_m, name = FACTORS[unit], UNIT_NAMES[unit]
    time_utc = Stamps(hints.settings.date_order).read(cells, "Time of Observation")
    vessel = cells.names("Identification", None)
    cells.draft.place(cells.values("Latitude", POSITION), cells.values("Longitude", POSITION))
    icoads.decode(cells.draft, field, vessel, time_utc, unit_m)
    if not hints.settings.states(key):
        _flag_assumed_heights(cells.draft, unit)
    assumed = f"The file states no unit for its wave heights: they are read as {name} (the setting logs.{key})."
    if unit_m != wmo.HALF_METRE:
        assumed += ' ICOADS itself keeps half metres ("half_m"), in which case these heights are wrong.'
    notes = [
        "Wind is in tenths of a m/s, and wave directions in tens of degrees, as in ICOADS.",
        *cells.note_on_unused(),
    ]
    return cells.draft.finish(MARINE.name, vessel, time_utc, notes, [assumed])


def _flag_assumed_heights(draft: Draft, unit: str) -> None:
    remedy = "Set marine_height_unit under [logs] in hindsea.toml, or height_unit in a mapping."
    for column in (f"{system}_height_m" for system in WAVE_SYSTEMS):
        values = draft.values[column]
        others = {other: each for other, each in in_other_units(column, values, unit).items() if other in _HEIGHT_UNITS}
        for flag in assumed_unit_flags(column, values, unit, others, remedy):
            draft.add(flag)


GLOBAL_MARINE = table_format("ICOADS CSV", b"station", _is_tile, _decode_tile)
MARINE = table_format("ICOADS Marine CSV", b"identification", _is_marine, _decode_marine)
