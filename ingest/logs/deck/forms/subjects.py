"""The value of one subject as entries: a wind, a position, a time, a course."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from ....text.patterns import deferred
from ..fields import TIME_PARTS, ZONES, HeaderField, Terms, interpret
from ..titles import ship_name
from ..vocabulary import UNKNOWN
from .figures import figures_of
from .labels import CLOCKS, MOMENT, NOT_OBSERVED, PLACE, field_aspect, label_terms, qualified, subject_of
from .moments import OFFSET, Piece, has_date, moments_in, position_in
from .phrases import has_figure, is_unit, phrases_of
from .statements import Statement

HIGHEST_FORCE = 12

_POSITION = frozenset({"position"})
_SPEED_AFTER_COURSE = deferred(
    r"(\d{1,3}\D{0,10}?)[ ,/@x]+(?:(?:at|making|doing) )?(\d\d?(?:[.,]\d+)? ?k(?:n|ts?|nots))\W*", re.IGNORECASE
)
_BEFORE_A_SIDE = deferred(r"(?<=deg|ees|.\d°) (?:on|off) (?:the )?(?=port|stbd|starboard)", re.IGNORECASE)
_OF_SOMETHING_ELSE = deferred(r"\d ?(?:(?:°|deg\w*\.?)? ?c|nm|miles|rpm|mt)\b|%", re.IGNORECASE)
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_PARTINGS = (re.compile(r" / |  "), re.compile(r"(?<!\bn)(?<!\bm(?=/s))/|, |;"), re.compile(r"(?<![/ ]) +(?=\d)"))
"""What may part the values of a label with several subjects, the surest first."""


@dataclass(frozen=True)
class Entry:
    """One value of a report, with the meaning that a header would give it."""

    field: HeaderField
    text: str
    statement: Statement
    label: str
    loose: bool = False
    """It stands in running text or a title, and gives way to a value with a label."""
    set_aside: str = ""
    """The heading or the words that make it no observation."""
    otherwise: HeaderField | None = None
    """What it is if the report has its first meaning elsewhere."""
    beside_bearing: bool = False
    leftover: str = ""
    """Further figures in its statement, which have no meaning that is certain."""

    @property
    def is_amount(self) -> bool:
        return field_aspect(self.field) == "amount"


@dataclass(frozen=True)
class SubjectReader:
    statement: Statement
    label: str

    def read(self, slots: Sequence[Terms], value: str) -> list[Entry]:
        """For the slots of one subject."""
        said = frozenset().union(*slots)
        field = interpret(slots[0]) or interpret(said)
        target = field.target if field else ""
        if not value or UNKNOWN in said or said & NOT_OBSERVED:
            return []
        if subject_of(said) and not said & (MOMENT | PLACE):
            return self._weather(slots, _BEFORE_A_SIDE.sub(" ", value))
        if said & PLACE and not said & MOMENT:
            return self._position(said - CLOCKS, value)
        if field and target in ZONES:
            stated = [piece for piece in moments_in(value, slots, labelled=False) if piece[0] == OFFSET]
            return self.entries(stated[:1] or [(field.terms, value)])
        if target in MOMENT or (said & MOMENT and target not in TIME_PARTS):
            return self._moments(slots, value)
        if field and target in ("heading_deg", "speed_kn"):
            return self._way(field, value)
        if field and (target in ("vessel", "heel_deg", "measured", *TIME_PARTS) or "acceleration" in said):
            return self.entries([(field.terms, ship_name(value) or "" if target == "vessel" else value)])
        return []

    def unlabelled(self, value: str, *, is_position: bool = False) -> list[Entry]:
        """A position, a date or a marked time, which show by their form what they are."""
        position, rest = position_in(value)
        moments = list(moments_in(rest, [frozenset()], labelled=False))
        if is_position and not position and not moments and has_figure(value):
            position = value
        return self.entries([*moments, (_POSITION, position)])

    def entries(self, pieces: Iterable[Piece]) -> list[Entry]:
        found = ((interpret(terms), text.strip()) for terms, text in pieces)
        return [Entry(field, text, self.statement, self.label or text[:40]) for field, text in found if field and text]

    def _moments(self, slots: Sequence[Terms], value: str) -> list[Entry]:
        position, rest = position_in(value)
        is_distance_to_go = re.search(r"\bdtg\b", self.label, re.IGNORECASE) and not has_date(rest)
        return self.entries(
            [(_POSITION, position), *(() if is_distance_to_go else moments_in(rest, slots, labelled=True))]
        )

    def _position(self, terms: Terms, value: str) -> list[Entry]:
        position, rest = position_in(value)
        if position and (field := interpret(terms)) and field.target == "position":
            return self.entries([(terms, position)]) + [replace(each, loose=True) for each in self.unlabelled(rest)]
        figures = " ".join(re.sub(r"(?i)\b(?:deg|min)\w*\.?", " ", value).split())
        return self.entries([(terms, figures)]) if has_figure(value) else []

    def _way(self, field: HeaderField, value: str) -> list[Entry]:
        if field.target == "heading_deg" and (both := _SPEED_AFTER_COURSE.fullmatch(value)):
            return self.entries([(field.terms, both[1]), (frozenset({"speed"}), both[2])])
        text = " ".join(next((phrase.value for phrase in phrases_of(value)), value).split(" , ")[0].split())
        return [] if _OF_SOMETHING_ELSE.search(text) else self.entries([(field.terms, text)])

    def _weather(self, slots: Sequence[Terms], value: str) -> list[Entry]:
        """The first phrase follows the label. Each of the others narrows it: "8 deg, peak 14 deg, period 13 s"."""
        found, leftover = [], []
        for phrase in phrases_of(value):
            terms = label_terms(phrase.label) - {"noon"}
            if UNKNOWN in terms and has_figure(phrase.value):
                leftover.append(f"{phrase.label} {phrase.value}")
                continue
            narrowed = slots[0] if len(slots) == 1 else subject_of(slots[0])
            pieces, unplaced = figures_of(
                phrase.value, [qualified(narrowed, terms)] if terms and UNKNOWN not in terms else slots
            )
            found += self.entries(pieces)
            leftover += [*unplaced, *(text for terms, text in pieces if has_figure(text) and not interpret(terms))]
        if any(entry.is_amount and has_figure(entry.text) for entry in found):
            # "Moderate" adds nothing to a figure.
            found = [entry for entry in found if not entry.is_amount or has_figure(entry.text)]
        amounts = [index for index, entry in enumerate(found) if entry.is_amount]
        if amounts and leftover:
            found[amounts[-1]] = replace(found[amounts[-1]], leftover=", ".join(leftover))
        elif not amounts and (leftover or not found):
            found += self._whole(slots, value)
        has_bearing = any(field_aspect(entry.field) == "direction" for entry in found)
        return [replace(entry, beside_bearing=has_bearing) for entry in found]

    def _whole(self, slots: Sequence[Terms], value: str) -> list[Entry]:
        """A value that cannot be parted, for the reader of cells to flag. Brackets keep it from passing for a range."""
        fields = [field for field in map(interpret, slots) if field]
        if not fields or is_unit(value) or _OF_SOMETHING_ELSE.search(value):
            return []
        field = next((field for field in fields if field_aspect(field) == "amount"), fields[0])
        return self.entries([(field.terms, value if len(_NUMBER.findall(value)) < 2 else f"({value})")])


def by_subject(slots: Sequence[Terms], value: str) -> Iterator[tuple[Sequence[Terms], str]]:
    """The slots of each subject with their part of a value: "Course/speed" and "218 / 11.9 kn" are two."""

    def subject(slot: Terms) -> object:
        is_moment = slot & MOMENT or (slot and slot <= CLOCKS)
        return "moment" if is_moment else "place" if slot & PLACE else subject_of(slot) or slot

    groups = [list(group) for _, group in groupby(slots, key=subject)]
    if len(groups) == 1:
        yield slots, value
        return
    for parting in _PARTINGS:
        parts = [part.strip() for part in parting.split(value)]
        if len(parts) == len(slots):
            parts = [" / ".join(parts.pop(0) for _ in group) for group in groups]
        if len(parts) == len(groups):
            yield from zip(groups, parts, strict=True)
            return
    said = frozenset().union(*slots)
    if interpret(said) or said & MOMENT:
        yield [said], value
    elif "vessel" in slots[0]:
        yield groups[0], value
    else:
        # The unknown word makes each of them unreadable.
        yield from ((group, f"either {value}") for group in groups if subject_of(group[0]))


def with_shared_unit(entries: Sequence[Entry]) -> Iterator[Entry]:
    """The entries of a statement, with the one unit of "25 gusting 35 kts" for both. A low wind may be a force."""
    for entry in entries:
        subject = entry.field.target.partition("_")[0]
        kin = [other.field for other in entries if other.is_amount and other.field.target.startswith(f"{subject}_")]
        units = {field.unit for field in kin if field.unit and field.target != entry.field.target}
        numbers = [float(number.replace(",", ".")) for number in _NUMBER.findall(entry.text)]
        lacks_unit = entry.is_amount and not entry.field.unit and len(units) == 1 and numbers
        if lacks_unit and (subject != "wind" or (max(numbers) <= HIGHEST_FORCE) == ("bft" in units)):
            entry = replace(entry, field=interpret(entry.field.terms | units) or entry.field)
        yield entry
