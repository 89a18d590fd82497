"""The figures of one wind, sea or motion: which is the direction, which the height, and which the period."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ....text.numbers import UNSIGNED, folded
from ....text.units import SCALES, unit_pattern
from ..fields import UNITS, Terms, interpret
from ..vocabulary import terms_in
from .labels import MOTIONS, WAVES, Aspect, aspect_of, subject_of
from .moments import Piece
from .phrases import CLASS_WORDS, NO_BEARING, NOTHING, OFF_THE_BOW, OTHER_UNITS, SIDES

_POINT = r"(?:(?:north|south|east|west)(?:[- ]?(?:north|south|east|west)){0,2}(?:erly)?|[nsew]{1,3})(?:'?ly)?"
_BEARING = rf"{_POINT}(?: ?(?:by|b|x) ?{_POINT})?(?![a-z])"
_UNIT = rf"(?:m/s(?:ec)?\b|mps\b|{unit_pattern('km/h', 'mph', 'kn', 'm', 'ft', 'cm', 'deg', 'rad', 's').pattern}|bft?\b|beaufort|douglas|dss|')"
_CLASS = rf"(?:{'|'.join(sorted(CLASS_WORDS | {'light air'}, key=len, reverse=True))})\b\.?"
_ITEM = re.compile(
    rf"(?P<clock>\d\d:\d\d|\d{{4}} ?(?:z|utc|gmt|lt|h(?:ou)?rs?)\b)|(?P<nothing>(?:{'|'.join(NOTHING)})\b|(?<![^/ ])-+(?= */|$))"
    rf"|(?P<bearing>(?<![a-z]){_BEARING}(?: ?(?:-|/|to) ?{_BEARING})?|(?:{'|'.join(NO_BEARING)})\b"
    rf"|(?:(?:{'|'.join(SIDES)}) )?(?:{'|'.join(OFF_THE_BOW)})\b)"
    rf"|(?P<words>{_CLASS}(?:(?: ?[-/] ?| to | ){_CLASS})*)"
    rf"|(?P<before>(?:bft?|beaufort|f|d?ss|±|\+/-|[<>~]) ?|(?<![\w.])[-+])?(?P<number>{UNSIGNED})"
    rf"(?:(?: ?(?P<first_unit>m|ft|°|deg|kts?))?(?: ?(?:-|to) ?)(?P<last>{UNSIGNED})(?(first_unit)(?= ?(?P=first_unit))))?"
    rf"(?: ?\(?(?:(?P<unit>{_UNIT})|(?P<other>(?:{'|'.join(OTHER_UNITS - {'t'})})(?![a-z])))\)?)?(?P<celsius> ?c\b)?"
    rf"(?P<true> ?\(?(?:true|t|rel)\b\)?)?(?: ?(?:to |off )?(?P<side>{'|'.join(SIDES)})\b(?: bow)?)?(?P<gust> ?g ?\d+ ?[a-z/]*)?"
)
_SCALE_BEFORE = dict.fromkeys(("f", "bf", "bft", "beaufort"), "bft") | dict.fromkeys(("ss", "dss"), "douglas")
_ASPECT_TERMS: dict[Aspect, Terms] = {
    "direction": frozenset({"direction"}),
    "period": frozenset({"period"}),
    "amount": frozenset(),
}


@dataclass(frozen=True)
class _Item:
    text: str
    aspect: Aspect | None = None
    """None for a bare number, which its place must explain."""
    unit: str | None = None
    side: bool = False
    in_words: bool = False
    whole: int | None = None


def figures_of(value: str, slots: Sequence[Terms]) -> tuple[list[Piece], list[str]]:
    """The pieces of a value whose label has these slots, all of one subject; and the figures that have no place."""
    subject = subject_of(slots[0])
    items = _items(folded(value[:200]), subject, slots)
    items = _with_named_class(items)
    open_slots = [slot for slot in slots if aspect_of(slot) or len(slots) > 1]
    if len(items) > len(open_slots):
        items = _with_slashed_classes(items, subject, slots)
    placed: list[tuple[Terms, _Item]] = []
    typed = [item for item in items if item.aspect]
    bare = [item for item in items if not item.aspect]
    if len(items) == len(open_slots) and all(
        not aspect_of(slot) or _fits(item, slot) for item, slot in zip(items, open_slots, strict=True)
    ):
        named = (
            slot if aspect_of(slot) else slot | _ASPECT_TERMS[item.aspect or "amount"]
            for slot, item in zip(open_slots, items, strict=True)
        )
        return list(map(_piece, named, items)), []
    for item in typed:
        slot = next((slot for slot in open_slots if _fits(item, slot)), None)
        is_repeated = any(other.aspect == item.aspect and not other.in_words for _, other in placed)
        if slot is not None:
            open_slots.remove(slot)
        elif is_repeated and "swell" in subject and not item.in_words and "second" not in subject:
            subject = subject - {"first"} | {"second"}
        elif item.side:
            slot = next((each for each in slots if _fits(item, each)), None)
        placed.append((slot or subject | _ASPECT_TERMS[item.aspect or "amount"], item))
    if len(bare) < len(open_slots):
        open_slots = [slot for slot in open_slots if aspect_of(slot) != "direction"] or open_slots
    elif len(bare) > len(open_slots):
        open_slots += _spare_slot(
            subject, [(slot, item) for slot, item in placed if not item.in_words], open_slots, bare
        )
    if len(bare) == len(open_slots):
        placed, bare = placed + list(zip(open_slots, bare, strict=True)), []
    in_figures = any(not item.in_words and aspect_of(slot) in (None, "amount") for slot, item in placed)
    pieces = [_piece(slot, item) for slot, item in placed if not (item.in_words and (in_figures or bare))]
    return pieces, [item.text for item in bare]


def starts_with_bearing(text: str) -> bool:
    """As "SW 7" does, which under "Weather" is the wind."""
    return bool(re.match(rf"{_BEARING}[-/ ,]*(?:\d+(?![.,]\d| ?m\b)|f|b|{_CLASS})", folded(text[:50])))


def _spare_slot(
    subject: Terms, placed: Sequence[tuple[Terms, _Item]], open_slots: Sequence[Terms], bare: Sequence[_Item]
) -> list[Terms]:
    """What a number is that the label does not announce: the amount, or its class where a unit gives the amount."""
    amounts = [item for _, item in placed if item.aspect == "amount"]
    if any(aspect_of(slot) in (None, "amount") for slot in open_slots):
        return []
    if not amounts:
        return (
            []
            if open_slots
            and all(aspect_of(slot) == "direction" for slot in open_slots)
            and not re.fullmatch(r"\d\d?", bare[-1].text)
            else [subject]
        )
    scale = "bft" if "wind" in subject and not subject & WAVES else "douglas"
    is_class = bare[-1].whole is not None and bare[-1].whole <= (12 if scale == "bft" else 9)
    if is_class and amounts[0].unit != scale and interpret(subject | {scale}) and not subject & MOTIONS:
        return [subject | {scale}]
    return []


def _fits(item: _Item, slot: Terms) -> bool:
    return item.aspect in (None, aspect_of(slot) or "amount")


def _piece(slot: Terms, item: _Item) -> Piece:
    """A figure's own unit overrules its label's."""
    if item.unit:
        slot = slot - UNITS - {"force", "state"} | ({item.unit} if item.aspect == "amount" else set())
    return slot | {"side"} if item.side else slot, item.text


def _items(text: str, subject: Terms, slots: Sequence[Terms]) -> list[_Item]:
    found = [each for each in _ITEM.finditer(text) if not (each["clock"] or each["other"] or each["celsius"])]
    numbers = [each for each in found if each["number"]]
    two_sided = bool(subject & MOTIONS) and (
        any(each["side"] for each in numbers) or {(each["before"] or "") for each in numbers} >= {"-", "+"}
    )
    has_period = bool(subject & MOTIONS) or (
        subject & WAVES and (len(numbers) > 1 or "period" in map(aspect_of, slots))
    )
    items: list[_Item] = []
    for each in found:
        if each["number"]:
            items += _numbers(each, subject, two_sided=two_sided, has_period=bool(has_period), alone=len(numbers) == 1)
        elif (
            each["bearing"]
            and not subject & MOTIONS
            and not (each[0] == "s" and (found[0]["nothing"] or [*map(aspect_of, slots)] == ["period"]))
        ):
            items.append(_Item(each[0], "direction"))
        elif each["words"]:
            items.append(_Item(each[0], "amount", in_words=True))
        elif each["nothing"] and (len(found) == 1 or len(slots) > 1 or not numbers):
            items.append(_Item(each[0]))
    return items


def _numbers(found: re.Match[str], subject: Terms, *, two_sided: bool, has_period: bool, alone: bool) -> list[_Item]:
    first, last, before = found["number"], found["last"], (found["before"] or "").strip()
    unit = "ft" if found["unit"] == "'" else next(iter(terms_in(found["unit"] or "")), None)
    unit = _SCALE_BEFORE.get(before, unit)
    prefix = before if before in ("±", "+/-", "<", ">") else ""
    text = f"{prefix}{first}-{last}" if last else f"{prefix}{first}"
    is_compass = not subject & MOTIONS and bool(re.fullmatch(r"[0-3]\d\d", first))
    if is_compass and last and len(last.partition(".")[0]) < 3:
        return [_Item(first, "direction"), _Item(last, "amount" if unit else None, unit)]
    if found["side"] and not subject & MOTIONS and unit in (None, "deg") and (unit or not alone):
        return [_Item(f"{text} {found['side']}", "direction")]
    if found["side"] and not subject & MOTIONS:
        return [_Item(text, "amount" if unit else None, unit)]
    if unit == "s" and two_sided and len(found["unit"]) == 1:
        return [_Item(text, "amount", side=True)]
    if unit == "s" and not has_period and len(found["unit"]) == 1:
        return [_Item(text, whole=int(text) if text.isdigit() else None), _Item("s", "direction")]
    if unit == "s":
        return [_Item(text, "period", unit)]
    if not subject & MOTIONS and (
        unit == "deg" or (found["true"] and is_compass) or (is_compass and not unit and (not alone or first[0] == "0"))
    ):
        return [_Item(f"{text}{found['true'] or ''}", "direction")]
    side = two_sided and bool(found["side"] or before in ("-", "+"))
    text += found["gust"] or ""
    whole = int(text) if text.isdigit() and len(text) < 4 else None
    return [_Item(text, "amount" if unit or side else None, unit, side, whole=whole)]


def _with_named_class(items: list[_Item]) -> list[_Item]:
    """The items, with the number of "5 (rough)" as the class that its name shows it to be."""
    names = {item.text for item in items if item.in_words}
    for scale, classes in SCALES.items():
        numbers = {number for number, name in enumerate(classes.class_names) if name in names}
        items = [
            replace(each, aspect="amount", unit=scale) if not each.unit and each.whole in numbers else each
            for each in items
        ]
    return items


def _with_slashed_classes(items: list[_Item], subject: Terms, slots: Sequence[Terms]) -> list[_Item]:
    """The items, with the "6/7" of a force or a sea state as one range."""
    in_classes = not subject & (WAVES | MOTIONS) or any(slot & {"state", "douglas"} for slot in slots)
    for index, (first, second) in enumerate(zip(items, items[1:], strict=False)):
        neighbours = first.whole is not None and second.whole == first.whole + 1 and first.whole < 12
        if in_classes and neighbours and {first.unit, second.unit} <= {None, "bft"}:
            both = replace(second if second.unit else first, text=f"{first.text}-{second.text}", whole=second.whole)
            return [*items[:index], both, *items[index + 2 :]]
    return items
