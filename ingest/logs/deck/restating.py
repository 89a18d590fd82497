"""Cells put in the form that the readers of values and positions take.

That is one value to a column, with its unit, in English compass letters, and blank where AIS has "not available".
"""

import re
from functools import partial

import pyarrow as pa

from ....models.core.arrays import Bools
from ...text.headings import heading_words
from ...text.numbers import compute, distinct, log_number, rewritten
from ...text.patterns import deferred
from .compounds import split_compound_columns
from .fields import PLACES
from .stated_units import apply_unit_columns
from .table import DeckTable

_GERMANIC = re.compile(
    r"breite|l[aä]e?nge\b|uhrzeit|schiff|d[uü]e?nung|seegang|richtung|st[aä]e?rke"
    r"|breedte|lengte|richting|kracht|koers|deining|\btijd|bredde|lengde|retning|\bvind|\bkurs|\bdat(?:um|o)\b"
)
_ROMANCE = re.compile(r"\bvent\b|viento|houle|navire|buque|fecha|\bheure|\bhora\b|rumbo|(?:lat|long)itud\b")
_COMPASSES = {_GERMANIC: str.maketrans("OØÖZVoøöz", "EEESWEEES"), _ROMANCE: str.maketrans("Oo", "WW")}
"""By the words of a header: O is Ost or Oost, but Ouest or Oeste."""
_POINT = re.compile(r"(?<![^\W\d])(?:[NSEWOØÖZV]{1,3}|[nsewoøöz]{1,3})(?![^\W\d])")
_DUTCH_SIDE = deferred(r"(?<![^\W\d])(?:[NZ]\.?B|[OW]\.?L)\b\.?")
_CARDINAL = deferred(r"noo?rd|norte|s[uü]e?d|sur|zuid|oo?st|west|o?u?e?este?", re.IGNORECASE)
_SPELT_OUT = deferred(rf"\b(?:(?>{_CARDINAL.pattern})-?){{1,3}}\b", re.IGNORECASE)

_NOT_AVAILABLE = {"lat": 91, "lon": 181, "speed_kn": 102.3, "heading_deg": 511}
_NO_COURSE = 360


def restate(table: DeckTable, reports: Bools) -> None:
    """Change the table's columns and cells. A log with Hindsea's own names has none of these forms."""
    if not table.columns.has_own_names:
        split_compound_columns(table, reports)
        translate_compass_letters(table)
        apply_unit_columns(table, reports)
        _blank_ais_markers(table)


def translate_compass_letters(table: DeckTable) -> None:
    words = " ".join(table.columns.labels).lower()
    compasses = [letters for language, letters in _COMPASSES.items() if language.search(words)]
    for index, field in enumerate(table.columns.fields if len(compasses) == 1 else ()):
        # An unknown column may hold a position's letters.
        if field is None or field.target.endswith((*PLACES, "_from_deg", "heading_deg", "_height_m", "wind_speed_kn")):
            table.put(index, rewritten(table.cells(index), partial(_in_english, compasses[0])))


def _in_english(letters: dict[int, int], cell: str) -> str:
    cell = _DUTCH_SIDE.sub(lambda side: side[0][0], cell)
    initials = _SPELT_OUT.sub(lambda point: "".join(word[0] for word in _CARDINAL.findall(point[0])).upper(), cell)
    return _POINT.sub(lambda point: point[0].translate(letters), initials)


def _blank_ais_markers(table: DeckTable) -> None:
    """Most of AIS's markers are impossible anywhere. A course of 360 is north, unless the table is from AIS."""
    words = {word for label in table.columns.labels for word in heading_words(label)}
    if not words & {"mmsi", "ais", "sog", "cog"}:
        return
    is_ais = bool(words & {"mmsi", "ais"})
    for index, field in sorted(table.columns.of(*_NOT_AVAILABLE), key=lambda column: column[1].says("course")):
        markers = {_NOT_AVAILABLE[field.target], *([_NO_COURSE] if is_ais and field.says("course") else [])}
        if field.target in PLACES and (not is_ais or len(table.columns.of(field.target)) > 1):
            continue
        marked = distinct(table.cells(index)).map(lambda text: log_number(text[:20])).where(markers.__contains__)
        if marked.any():
            is_ais = True
            table.put(index, compute.if_else(pa.array(marked), None, table.cells(index)))
            table.notes.append(f'{table.columns.name(index)} has AIS\'s "not available" in {marked.sum()} rows.')
