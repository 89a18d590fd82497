"""What titles and key columns state about a table: its area, its months and its direction sector."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, Self

from ....models.core.months import ALL_YEAR, MONTH_WORD, THROUGH, parse_months
from ...text.headings import word
from ...text.units import compass_degrees

Key = Literal["area", "months", "sector"]

ALL_DIRECTIONS = "all directions"

_KEYS: dict[Key, re.Pattern[str]] = {
    "area": re.compile(r"(gws|sea|nautic)?[ _]*(area|zone)[ _]*(no\.?|number|id|name)?", re.IGNORECASE),
    "months": re.compile(r"(months?|seasons?)[ _]*(no\.?|number|name)?", re.IGNORECASE),
    "sector": re.compile(r"(mean)?[ _]*(wave)?[ _]*(m?dir(ection)?|mwd|sector|heading)([ _(\[].*)?", re.IGNORECASE),
}
_NO_MEASURE = r"(?![ -]?(?:years?|yrs?|hours?|sites|points|obs\w*|k?m[2²]?|ft|nm|deg)\b|[ns]\b|\s*[%°])"
"""Follows a further number of a list, which "10 years" or "56N" is not."""
_AREA = re.compile(
    r"(?<![a-z])(?<!utm )(?<!time[ -])(?:area|zone)s?[ _]*(?:no\.?|number)?[ _:=#]*"
    rf"(\d+(?:\s*(?:,|&|and)\s*(?!(?:19|20)\d\d)\d+\b{_NO_MEASURE})*)(?!\d|[.-]\d)"
)
_DATED = re.compile(
    rf"\b(?:\d{{1,2}}(?:st|nd|rd|th)?[ -])?(?:{MONTH_WORD})\.?[ -](?:\d{{1,2}},? )?\d{{4}}\b(?!{THROUGH}\d{{4}})"
)
_MONTH = rf"(?:{MONTH_WORD})\b\.?"
_NAMED_MONTHS = re.compile(rf"\b(?!may [a-su-z]){_MONTH}(?:(?:{THROUGH}|\s*(?:[,/&+ ]|and)\s*){_MONTH})*")
_NUMBERED_MONTHS = re.compile(rf"\b(?:months?|season)[ :=]*(\d\d?(?:(?:{THROUGH}|\s*,\s*)\d\d?)*)\b{_NO_MEASURE}")
_INITIALS = re.compile(r"\b[JFMASOND]{3,11}\b")
_WHOLE_YEAR = word(r"annual|yearly|(all|whole|full)[ -]year|year[ -]round|all (months|seasons)")
_SEASON = word("winter|spring|summer|autumn|fall|monsoon|(wet|dry) season")
_OMNI = word(r"all[ -]dir(ection)?s?|all sectors|omni([ -]?directional)?")
_DEGREES = r"\d+(?:\.\d+)?(?:-\d+(?:\.\d+)?)?\s*(?:°|deg)"
_SECTOR = re.compile(
    r"\b(?:dir(?:ection)?|sector|heading)\b[ :=]*"
    rf"(?=({_DEGREES}(?![a-z])|\d[\d.]*(?:{THROUGH}[\d.]+)?|[a-z]+(?:[ -](?:north|south|east|west)+\b)*))"
)
_SHARE = re.compile(r"(?:percent(?:age)?|share) of (?:all )?obs\w*\.?[ :=]*(\d+(?:[.,]\d+)?)|(\d+(?:[.,]\d+)?) ?% of")


@dataclass(frozen=True)
class Stated:
    words: tuple[str, ...] = ()
    """The sheet's name, the titles and the keys, by which the user can point at the table."""
    area: tuple[int, ...] | None = None
    months: tuple[int, ...] | None = None
    """Like `area`: None if nothing is said, and empty for a name that does not tell, such as "winter"."""
    sector: str | None = None
    share: float | None = None
    """The sector's share of all observations, in percent."""

    def over(self, wider: Self) -> Self:
        """This, with what it leaves open taken from a wider heading."""
        kept = {
            name: getattr(wider, name) for name in ("area", "months", "sector", "share") if getattr(self, name) is None
        }
        return replace(self, words=(*wider.words, *self.words), **kept)


@lru_cache(maxsize=4096)
def key_named(heading: str) -> Key | None:
    return next((key for key, pattern in _KEYS.items() if pattern.fullmatch(heading)), None)


def stated_in_titles(titles: list[str], area_names: Mapping[str, int]) -> Stated:
    """A later title overrules an earlier one."""
    stated = Stated()
    for title in filter(None, titles):
        text = title.casefold().replace("_", " ")
        area, share = _AREA.search(text), _SHARE.search(text)
        numbers = tuple(map(int, re.findall(r"\d+", area[1]))) if area else None
        named = (area_names[text],) if text in area_names else None
        percent = float((share[1] or share[2]).replace(",", ".")) if share else None
        stated = Stated((title,), numbers or named, _months_in(title), _sector_in(text), percent).over(stated)
    return stated


def stated_by_key(key: Key, cell: str, area_names: Mapping[str, int]) -> Stated:
    text = re.sub(r"^(\d+)[.,]0+$", r"\1", cell.casefold())
    if key == "sector":
        is_all = _OMNI.search(text) or text in ("all", "total")
        return Stated((cell,), sector=ALL_DIRECTIONS if is_all else text)
    if key == "area":
        number = re.fullmatch(r"(?:area|zone|gws)?\s*(\d{1,7})", text)
        return Stated((cell,), area=(int(number[1]),) if number else (area_names[text],) if text in area_names else ())
    return Stated((cell,), months=_exactly_months(text) or _months_in(cell) or ())


def key_of_value(cell: str) -> Key | None:
    """Whether a heading such as "Jan", "Winter" or "NE" is a value of a key, which a number is not."""
    text = cell.casefold()
    if _is_direction(text) or _OMNI.fullmatch(text):
        return "sector"
    is_season = _SEASON.search(text) or (text[:1].isalpha() and text != "all" and _exactly_months(text))
    return "months" if is_season else None


def _exactly_months(text: str) -> tuple[int, ...] | None:
    try:
        return parse_months(text)
    except ValueError:
        return None


def _months_in(title: str) -> tuple[int, ...] | None:
    text = _DATED.sub(" ", title.casefold().replace("_", " "))
    named = [match[1] for match in _NUMBERED_MONTHS.finditer(text)] or _NAMED_MONTHS.findall(text)
    if found := {months for piece in named or _INITIALS.findall(title) if (months := _exactly_months(piece))}:
        return found.pop() if len(found) == 1 else ()
    if _SEASON.search(text):
        return ()
    return ALL_YEAR if _WHOLE_YEAR.search(text) or text.strip() == "year" else None


def _sector_in(text: str) -> str | None:
    if _OMNI.search(text):
        return ALL_DIRECTIONS
    for sector in _SECTOR.findall(text):
        if sector[0].isdigit() or _is_direction(sector):
            return sector
    pieces = (piece.strip() for piece in re.split(r"[,;:|]| - ", text))
    return next(filter(_is_direction, pieces), None)


def _is_direction(text: str) -> bool:
    return compass_degrees(text) is not None or bool(re.fullmatch(_DEGREES, text))
