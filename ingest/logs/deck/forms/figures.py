"""The figures of one wind, sea or motion: which is the direction, which the height, and which the period."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ....text.numbers import UNSIGNED, folded
from ....text.patterns import deferred
from ....text.units import SCALES, unit_pattern
from ..fields import UNITS, Terms, interpret
from ..vocabulary import terms_in
from .labels import MOTIONS, WAVES, Aspect, aspect_of, subject_of
from .moments import Piece
from .phrases import CLASS_WORDS, NO_BEARING, NOTHING, OFF_THE_BOW, OTHER_UNITS, SIDES

_POINT = r"(?:(?:north|south|east|west)(?:[- ]?(?:north|south|east|west)){0,2}(?:erly)?|[nsew]{1,3})(?:'?ly)?"
_BEARING = rf"{_POINT}(?: ?(?:by|b|x) ?{_POINT})?(?![a-z])"
_PLAIN_UNIT = unit_pattern("km/h", "mph", "kn", "m", "ft", "cm", "deg", "rad", "s").pattern
_UNIT = rf"m/s(?:ec)?\b|mps\b|{_PLAIN_UNIT}|bft?\b|beaufort|douglas|dss|'"
_CLASS = rf"(?:{'|'.join(sorted(CLASS_WORDS | {'light air'}, key=len, reverse=True))})\b\.?"
_SIDE = "|".join(SIDES)
_NUMBER = (
    rf"(?P<before>(?:bft?|beaufort|f|d?ss|±|\+/-|[<>~]) ?|(?<![\w.])[-+])?(?P<number>{UNSIGNED})"
    # The other end of a range, which repeats any unit of the first.
    rf"(?:(?: ?(?P<first_unit>m|ft|°|deg|kts?))? ?(?:-|to) ?(?P<last>{UNSIGNED})(?(first_unit)(?= ?(?P=first_unit))))?"
    rf"(?: ?\(?(?:(?P<unit>{_UNIT})|(?P<other>(?:{'|'.join(OTHER_UNITS - {'t'})})(?![a-z])))\)?)?(?P<celsius> ?c\b)?"
    rf"(?P<true> ?\(?(?:true|t|rel)\b\)?)?(?: ?(?:to |off )?(?P<side>{_SIDE})\b(?: bow)?)?(?P<gust> ?g ?\d+ ?[a-z/]*)?"
)
_ITEM = deferred(
    r"(?P<clock>\d\d:\d\d|\d{4} ?(?:z|utc|gmt|lt|h(?:ou)?rs?)\b)"
    rf"|(?P<nothing>(?:{'|'.join(NOTHING)})\b|(?<![^/ ])-+(?= */|$))"
    rf"|(?P<bearing>(?<![a-z]){_BEARING}(?: ?(?:-|/|to) ?{_BEARING})?|(?:{'|'.join(NO_BEARING)})\b"
    rf"|(?:(?:{_SIDE}) )?(?:{'|'.join(OFF_THE_BOW)})\b)"
    rf"|(?P<words>{_CLASS}(?:(?: ?[-/] ?| to | ){_CLASS})*)|{_NUMBER}"
)
_SCALE_BEFORE = {"f": "bft", "bf": "bft", "bft": "bft", "beaufort": "bft", "ss": "douglas", "dss": "douglas"}


@dataclass(frozen=True)
class _Item:
    text: str
    aspect: Aspect | None = None
    """None for a bare number, which its place must explain."""
    unit: str | None = None
    side: bool = False
    in_words: bool = False
    whole: int | None = None
    """Where it is a whole number that could be a class."""

    @property
    def terms(self) -> Terms:
        """What it adds to its subject."""
        return frozenset({self.aspect} if self.aspect in ("direction", "period") else ())


def figures_of(value: str, slots: Sequence[Terms]) -> tuple[list[Piece], list[str]]:
    """The pieces of a value whose label has these slots, all of one subject; and the figures that have no place.

    A figure that shows what it is, by its unit or its form, goes first. Bare numbers then take the open slots in order.
    """
    subject = subject_of(slots[0])
    items = _with_named_class(_items(value[:200], subject, slots))
    open_slots = [slot for slot in slots if aspect_of(slot) or len(slots) > 1]
    if len(items) > len(open_slots):
        items = _with_slashed_classes(items, subject, slots)
    in_order = list(zip(open_slots, items, strict=False))
    if len(items) == len(open_slots) and all(_fits(item, slot) for slot, item in in_order if aspect_of(slot)):
        return [_piece(slot if aspect_of(slot) else slot | item.terms, item) for slot, item in in_order], []
    placed = _placed_by_form([item for item in items if item.aspect], slots, open_slots)
    bare = [item for item in items if not item.aspect]
    if len(bare) < len(open_slots):
        open_slots = [slot for slot in open_slots if aspect_of(slot) != "direction"] or open_slots
    elif len(bare) > len(open_slots):
        open_slots += _spare_slot(subject, [item for _, item in placed if not item.in_words], open_slots, bare[-1])
    if len(bare) == len(open_slots):
        placed, bare = placed + list(zip(open_slots, bare, strict=True)), []
    has_number = bool(bare) or any(not item.in_words and aspect_of(slot) in (None, "amount") for slot, item in placed)
    return [_piece(*pair) for pair in placed if not (pair[1].in_words and has_number)], [item.text for item in bare]


def starts_with_bearing(text: str) -> bool:
    """As "SW 7" does, which under "Weather" is the wind."""
    return bool(re.match(rf"{_BEARING}[-/ ,]*(?:\d+(?![.,]\d| ?m\b)|f|b|{_CLASS})", folded(text[:50])))


def _placed_by_form(
    items: Sequence[_Item], slots: Sequence[Terms], open_slots: list[Terms]
) -> list[tuple[Terms, _Item]]:
    """Each item with its slot, which leaves `open_slots`. A swell whose figures come again is followed by a second."""
    subject, placed = subject_of(slots[0]), []
    for item in items:
        slot = next((slot for slot in open_slots if _fits(item, slot)), None)
        is_repeated = not item.in_words and any(each.aspect == item.aspect and not each.in_words for _, each in placed)
        if slot is not None:
            open_slots.remove(slot)
        elif is_repeated and "swell" in subject:
            subject = subject - {"first"} | {"second"}
        elif item.side:
            slot = next((each for each in slots if _fits(item, each)), None)
        placed.append((slot or subject | item.terms, item))
    return placed


def _spare_slot(subject: Terms, placed: Sequence[_Item], open_slots: Sequence[Terms], spare: _Item) -> list[Terms]:
    """What a number is that the label does not announce: the amount, or its class where a unit gives the amount."""
    amounts = [item for item in placed if item.aspect == "amount"]
    if any(aspect_of(slot) in (None, "amount") for slot in open_slots):
        return []
    if not amounts:
        return [subject] if spare.whole is not None or not open_slots else []
    scale = "douglas" if subject & WAVES else "bft"
    is_class = spare.whole is not None and spare.whole < len(SCALES[scale].classes) and amounts[0].unit != scale
    return [subject | {scale}] if is_class and interpret(subject | {scale}) else []


def _fits(item: _Item, slot: Terms) -> bool:
    return item.aspect in (None, aspect_of(slot) or "amount")


def _piece(slot: Terms, item: _Item) -> Piece:
    """A figure's own unit overrules its label's."""
    if item.unit:
        slot = slot - UNITS - {"force", "state"} | ({item.unit} if item.aspect == "amount" else set())
    return slot | {"side"} if item.side else slot, item.text


def _items(value: str, subject: Terms, slots: Sequence[Terms]) -> list[_Item]:
    """A time, and a figure in the unit of something else, are left out."""
    found = [each for each in _ITEM.finditer(folded(value)) if not (each["clock"] or each["other"] or each["celsius"])]
    numbers = [each for each in found if each["number"]]
    aspects = [aspect_of(slot) for slot in slots]
    is_motion, is_alone = bool(subject & MOTIONS), len(numbers) == 1
    # A lone S is starboard beside port, seconds where there can be a period, and otherwise south.
    if is_motion and (any(each["side"] for each in numbers) or {each["before"] for each in numbers} >= {"-", "+"}):
        lone_s = "side"
    else:
        lone_s = (
            "period"
            if is_motion or (subject & WAVES and (len(found) > 1 or "period" in aspects or "S" not in value))
            else "direction"
        )
    items: list[_Item] = []
    for each in found:
        is_spare_unit = each[0] == "s" and (found[0]["nothing"] or aspects == ["period"])
        if each["number"]:
            items += _numbers(each, lone_s, is_motion=is_motion, is_alone=is_alone)
        elif each["bearing"] and not (is_motion or is_spare_unit):
            items.append(_Item(each[0], "direction"))
        elif each["words"]:
            items.append(_Item(each[0], "amount", in_words=True))
        elif each["nothing"] and (len(slots) > 1 or not numbers):
            items.append(_Item(each[0]))
    return items


def _numbers(found: re.Match[str], lone_s: str, *, is_motion: bool, is_alone: bool) -> list[_Item]:
    first, last, before = found["number"], found["last"], (found["before"] or "").strip()
    unit = _SCALE_BEFORE.get(before) or (
        "ft" if found["unit"] == "'" else min(terms_in(found["unit"] or ""), default=None)
    )
    text = (before if before in ("±", "+/-", "<", ">") else "") + (f"{first}-{last}" if last else first)
    whole = int(text) if text.isdigit() and len(text) < 3 else None
    if found["unit"] == "s" and lone_s == "side":
        return [_Item(text, "amount", side=True)]
    if found["unit"] == "s" and lone_s == "direction":
        return [_Item(text, whole=whole), _Item("s", "direction")]
    if unit == "s":
        return [_Item(text, "period", unit)]
    if not is_motion:
        has_three_figures = bool(re.fullmatch(r"[0-3]\d\d", first))
        if has_three_figures and last and len(last.partition(".")[0]) < 3:
            return [_Item(first, "direction"), _Item(last, "amount" if unit else None, unit)]
        if found["side"] and (unit == "deg" or not (unit or is_alone)):
            return [_Item(f"{text} {found['side']}", "direction")]
        if unit == "deg" or (has_three_figures and not unit and (found["true"] or not is_alone or first[0] == "0")):
            return [_Item(f"{text}{found['true'] or ''}", "direction")]
    side = lone_s == "side" and bool(found["side"] or before in ("-", "+"))
    return [_Item(text + (found["gust"] or ""), "amount" if unit or side else None, unit, side, whole=whole)]


def _with_named_class(items: list[_Item]) -> list[_Item]:
    """The items, with the number of "5 (rough)" as the class that its name shows it to be."""
    names = {item.text for item in items if item.in_words}
    scales = {
        number: scale for scale, each in SCALES.items() for number, name in enumerate(each.class_names) if name in names
    }
    return [
        replace(item, aspect="amount", unit=scales[item.whole]) if item.whole in scales and not item.unit else item
        for item in items
    ]


def _with_slashed_classes(items: list[_Item], subject: Terms, slots: Sequence[Terms]) -> list[_Item]:
    """The items, with the "6/7" of a force or a sea state as one range."""
    in_classes = not subject & (WAVES | MOTIONS) or any(slot & {"state", "douglas"} for slot in slots)
    for index, (first, second) in enumerate(pairwise(items) if in_classes else ()):
        is_next = first.whole is not None and second.whole == first.whole + 1 < len(SCALES["bft"].classes)
        if is_next and {first.unit, second.unit} <= {None, "bft"}:
            both = replace(second if second.unit else first, text=f"{first.text}-{second.text}", whole=second.whole)
            return [*items[:index], both, *items[index + 2 :]]
    return items
