"""Where and when each table of a file holds: by its titles and key columns, or by the notes beside it."""

import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal, Self

from ....models.climate.areas import Areas
from ....models.climate.inputs import TableNotes
from ....models.core.errors import InputError
from ....models.core.months import ALL_YEAR, MONTH_WORD, THROUGH, months_text, parse_months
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


Scope = tuple[tuple[int, ...], tuple[int, ...]]
"""Areas and months."""

_EXAMPLES = {
    "area": ("its area", "--area 23"),
    "months": ("its months", "--months 6-9 (or --months all)"),
    "period": ("its kind of period", "--period tz (or t1, te, tp)"),
    "wind_unit": ("the unit of its speeds", "--wind-unit kn (or m/s)"),
}


class UnstatedError(InputError):
    """The file is sound, but the user has yet to say what a table in it is."""


@dataclass
class TableReading:
    """One file as it is being read."""

    name: str
    notes: TableNotes
    areas: Areas
    options: str = ""
    """Those that the user has just typed, which a remedy must repeat."""
    warnings: list[str] = field(default_factory=list)

    @property
    def area_names(self) -> dict[str, int]:
        return {area.name.casefold(): number for number, area in self.areas.by_number.items()}

    def remedy(self, options: str) -> str:
        return " ".join(filter(None, ["hindsea climate add", shlex.quote(self.name), self.options, options]))

    def unstated(self, lacking: Sequence[str], part: str = "") -> UnstatedError:
        things, options = zip(*(_EXAMPLES[name] for name in lacking), strict=True)
        listed = " or ".join(filter(None, [", ".join(things[:-1]), things[-1]]))
        subject = f'{self.name}: the table "{part}"' if part else self.name
        chosen = f"--part {shlex.quote(part)} " if part else ""
        return UnstatedError(
            f"{subject} does not state {listed}. Record the true values with a command such as: "
            f"{self.remedy(chosen + ' '.join(options))}"
        )

    def ignores(self, table: Stated) -> bool:
        return any(part.ignore and matches(words, table) for words, part in self.notes.parts.items())

    def scopes(self, tables: Sequence[Stated], also_lacking: Sequence[str] = ()) -> list[Scope | None]:
        """None for a table that the user has set aside."""
        areas, months = self._chosen(tables, "area"), self._chosen(tables, "months")
        ignored = list(map(self.ignores, tables))
        for table, area, month, is_ignored in zip(tables, areas, months, ignored, strict=True):
            lacking = [name for name, value in (("area", area), ("months", month)) if not value]
            if lacking and not is_ignored:
                part = telling_words(table, tables)
                raise self.unstated([*lacking, *([] if part else also_lacking)], part)
            if not is_ignored and (unknown := [number for number in area if number not in self.areas.by_number]):
                raise InputError(
                    f"{self.name} is for area {unknown[0]}, and there is none. The built-in areas are 1 to 104; "
                    "outline others in a GeoJSON file in climate/."
                )
        return [None if skip else (area, month) for area, month, skip in zip(areas, months, ignored, strict=True)]

    def _chosen(self, tables: Sequence[Stated], key: Literal["area", "months"]) -> list[tuple[int, ...]]:
        stated: list[tuple[int, ...]] = [getattr(table, key) or () for table in tables]
        recorded: tuple[int, ...] = getattr(self.notes, key)
        if recorded and all(stated) and set(recorded) != {value for values in stated for value in values}:
            text = months_text if key == "months" else lambda numbers: f"area {', '.join(map(str, numbers))}"
            if len(set(stated)) > 1:
                raise InputError(
                    f"{self.name} states the {key} of each of its tables, so {text(recorded)} cannot hold for the "
                    f'file. Leave out --{key}, or remove "{key}" from {self.name}.toml.'
                )
            self.warnings.append(f"{self.name} says {text(stated[0])}, but is used for {text(recorded)}, as recorded.")
            stated = [() for _ in tables]
        chosen = []
        for table, own in zip(tables, stated, strict=True):
            parts = [getattr(part, key) for words, part in self.notes.parts.items() if matches(words, table)]
            chosen.append(tuple(sorted(set(next(filter(None, parts), own or recorded)))))
        return chosen


def matches(words: str, table: Stated) -> bool:
    pattern = re.compile(rf"(?<!\w){re.escape(words.strip())}(?!\w)", re.IGNORECASE)
    return any(pattern.search(text) for text in table.words)


def telling_words(table: Stated, tables: Sequence[Stated]) -> str:
    """Words that some tables of the file have and others lack, preferring those that are not a number."""
    telling = [words for words in table.words if not all(words in other.words for other in tables)]
    return max(reversed(telling), key=lambda words: not words.isdigit(), default="")
