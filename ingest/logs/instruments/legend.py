"""The lines above a table of samples, which may say what each column is, its unit, and when the record starts."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import lru_cache

from ....models.core.units import unit_named
from ...text.dates import MONTH, ORDERS
from ...text.units import MS2_PER, unit_pattern
from ..deck.vocabulary import terms_in
from ..log import Hints
from .acceleration_names import acceleration_name
from .signal_names import UNITS_OF, is_statistic, signal_of
from .signals import SignalLabel, acceleration_of

_I = re.IGNORECASE
_ANGLES = r"angles?|attitude|motions?"
_SUBJECTS = {
    "roll": ("roll", _ANGLES),
    "pitch": ("pitch", _ANGLES),
    "heave": ("heave",),
    "heading": ("heading", "angles"),
    "yaw": ("yaw", _ANGLES),
    "course": ("course", "angles"),
    "speed": ("(?<!wind )speeds?",),
    "wind_speed": ("winds?", "(?<![a-z] )speeds|all speeds"),
    "apparent_speed": ("winds?", "(?<![a-z] )speeds|all speeds"),
    **dict.fromkeys(("wind_from", "apparent_angle", "bow_angle"), ("directions?", "angles")),
    "acceleration": ("accelerations?",),
}
"""How a sentence may speak of a signal, from the particular to the general."""
_OTHERS_IN_A_LIST = r"(?: (?:angles?|speeds?))?(?:(?:,? and|,| ?[/&]) ?\w+(?: \w+)?){0,8}?"
_ARE_IN = r"(?: (?:are|is|all|given|logged|recorded|values))*(?: in |\s*[:=(\[]\s*|\s+)"
_NUMBERED = re.compile(r"(?:(?:col(?:umn)?|field)\.?\s*)?(\d{1,3})(?:\s*[:.)=,-]\s*|\s+)(?=[A-Za-z])(.*)", _I)
_SCALED = re.compile(r"\b(?:tenths|hundredths|thousandths)\b[^,;]*|[x*] ?10+\b", _I)
_DATE = rf"\d{{1,4}}[-/. ](?:\d\d?|{MONTH})[-/. ]\d{{1,4}}"
_CLOCK = r"\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?(?:Z|UTC|GMT))?(?: ?[-+]\d\d?(?::?\d\d)?)?"
_OF_THE_START = re.compile(r"^(?:log |record(?:ing)? )?date\b|\b(?:start(?:ed|s)?|beg[ai]n|t0)(?![a-z])", _I)
_NOT_OF_THE_RECORD = re.compile(r"voyage|cruise|calibrat|export|print|install", _I)
_NO_VALUE = re.compile(
    r"(?:missing|no data|no value|fill|invalid)\D{0,20}?(-?9[\d.]*\d)|(-?9[\d.]*\d)\D{0,10}missing", _I
)


def with_stated_ship(hints: Hints, vessel: str | None) -> Hints:
    """A ship that the file names goes before its folder's, but not before a mapping's."""
    if vessel and (hints.vessel_from_folder or not hints.vessel):
        return replace(hints, vessel=vessel, vessel_from_folder=False)
    return hints


@lru_cache(maxsize=8)
def _next_entry(names: tuple[str, ...]) -> re.Pattern[str]:
    """A pattern for the start of any column's entry."""
    named = "|".join(re.escape(name) for name in dict.fromkeys(names) if name)
    return re.compile(rf"(?:^|[,;.]|\band|\s\s)\s*({named})(?:\s*[:=]|\s+in\b)|;\s*({named})\b", _I)


def stamp_in(text: str) -> str:
    """The first date in a text, with the first time of day. Empty if it has no date."""
    date, clock = re.search(_DATE, text, _I), re.search(_CLOCK, text, _I)
    return f"{date[0]} {clock[0] if clock else ''}".strip() if date else ""


class Legend:
    def __init__(self, lines: Sequence[str]) -> None:
        self.lines = [line[:2000].strip('#%/*!" \t,;') for line in lines]

    @property
    def start(self) -> str:
        """The date on which the record starts, with the time if that is given. Empty if the date is not."""
        said = [line for line in self.lines if _OF_THE_START.search(line) and not _NOT_OF_THE_RECORD.search(line)]
        return stamp_in("\n".join(_OF_THE_START.split(line, maxsplit=1)[1] for line in said))

    @property
    def no_values(self) -> list[float]:
        """The numbers that are said to stand for no value."""
        found = (match[1] or match[2] for line in self.lines for match in _NO_VALUE.finditer(line))
        return [float(text) for text in found if text.count(".") < 2]

    @property
    def date_order(self) -> str:
        """As the setting of that name, from a pattern such as dd/mm/yyyy."""
        said = [order for order in ORDERS if any(order in terms_in(line) for line in self.lines)]
        return said[0] if len(said) == 1 else "auto"

    def numbered(self) -> dict[int, str]:
        """What is said of each column by its number."""
        return {int(match[1]): match[2] for line in self.lines if (match := _NUMBERED.fullmatch(line))}

    def units_in_order(self, width: int) -> list[str]:
        """From a line with an entry for each column, such as "Units: -, deg, deg, m"."""
        for line in self.lines:
            entries = re.sub(r"^[\w ]+[:=]", "", line).strip(' "')
            units = re.split(r'[ "]*[,;\t|][ "]*' if re.search(r"[,;\t|]", entries) else r"\s+", entries)
            if len(units) == width and sum(map(_is_a_unit, units)) >= (1 if "unit" in line.casefold() else 2):
                return units
        return []

    def explained(self, label: SignalLabel, names: Sequence[str]) -> SignalLabel:
        """A column's label, with what the legend adds to it. `names` are those of all the columns."""
        if not self.lines or not label.name:
            return label
        entry = self._entry(label.name, names)
        label = label._replace(remark=f"{label.remark} {entry}".strip())
        unclear = label.text.casefold() in ("speed", "spd") or not (signal_of(label.text) or acceleration_of(label))
        if unclear and not is_statistic(f"{label.name} {entry}"):
            pieces = [entry, *re.split(r"[,;:(\[]| in | - |\s\s", entry)]
            meant = (piece for piece in pieces if signal_of(piece) or acceleration_name(piece))
            label = label._replace(text=next(meant, label.text))
        named = acceleration_of(label) or signal_of(label.text)
        if not named or named.unit or label.unit:
            return label
        signal = getattr(named, "signal", "acceleration")
        units = UNITS_OF.get(signal, MS2_PER)
        stated = _unit_in_entry(entry, units) or self._unit_of(re.escape(label.name), units)
        general = (self._unit_of(subject, units) for subject in _SUBJECTS.get(signal, ()))
        return label._replace(unit=stated or next(filter(None, general), ""))

    def _entry(self, name: str, names: Sequence[str]) -> str:
        """What follows a column's name at the start of a line or a clause, up to the next column's entry."""
        flags = _I if len(name) > 2 else 0
        own = re.compile(
            rf"^{re.escape(name)}(?:\s*[:=,-]|\s|(?=[(\[]))|[,;:]\s*{re.escape(name)}\s*(?:[:=]|(?=[(\[]))", flags
        )
        for line in self.lines:
            text = match[2] if (match := _NUMBERED.fullmatch(line)) else line
            if found := own.search(text):
                entry = text[found.end() :].strip()
                cuts = (
                    each
                    for each in _next_entry(tuple(names)).finditer(entry, 1)
                    if (each[1] or each[2]).casefold() != name.casefold()
                )
                cut = next(cuts, None)
                return entry[: cut.start() if cut else None]
        return self.numbered().get(names.index(name) + 1, "")

    def _unit_of(self, subject: str, units: Collection[str]) -> str:
        """From a sentence such as "Roll, pitch and yaw are in radians"."""
        unit = unit_pattern(*units).pattern
        said = re.compile(rf"\b(?:{subject})\b{_OTHERS_IN_A_LIST}{_ARE_IN}({unit})(?!/| per\b)", _I)
        return next((match[1] for line in self.lines if (match := said.search(line))), "")


def _is_a_unit(text: str) -> bool:
    return any(unit_named(text, units) for units in (*UNITS_OF.values(), MS2_PER))


def _unit_in_entry(entry: str, units: Collection[str]) -> str:
    """The first unit that belongs to no figure, as that in "12 m aft" does. A scale is passed on, to be refused."""
    if scaled := _SCALED.search(entry):
        return scaled[0]
    for found in unit_pattern(*units).finditer(entry):
        before, after = entry[: found.start()], entry[found.end() :]
        if not re.search(r"(?:\d ?|\bfrom |\bnot (?:in )?)$", before):
            return found[0] + (rate[0] if (rate := re.match(r"/\w+| per \w+", after)) else "")
    return ""
