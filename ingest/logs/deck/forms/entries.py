"""What each statement gives: the values of a report, each with the meaning that a header would give it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from .....models.logs.mapping import LogMapping
from .....models.logs.remarks import REMARKS
from ....text.headings import label_key
from ....text.numbers import is_missing
from ....text.units import unit_in
from ..fields import TIME_PARTS, UNITS, ZONES, HeaderField, Terms, interpret, mapped_field
from ..titles import ship_name
from ..vocabulary import UNKNOWN
from .cells import is_label, takes_all
from .figures import figures_of, starts_with_bearing
from .labels import (
    MOMENT,
    NOT_OBSERVED,
    PLACE,
    WAY,
    WEATHER,
    field_aspect,
    has_subject,
    heads_no_observations,
    is_aspect,
    label_terms,
    names_clutter,
    qualified,
    slots_of,
    subject_of,
    under,
)
from .layout import EARLIER, Statement
from .moments import OFFSET, Piece, has_date, moments_in, position_in
from .phrases import Phrase, is_unit, phrases_of, tokens_of

_WIND = frozenset({"wind"})
_TITLE = re.compile(r"\b(?:report|rpt|noon|m/?v|m\.v)\b", re.IGNORECASE)
_CONDITIONAL = re.compile(
    r"\b(?:if|when(?:ever)?|should|shall|will|unless|provided|not|exceed\w*|yesterday|clause)\b", re.IGNORECASE
)
_OF_THE_VOYAGE = re.compile(r"voy\w* (?:total|av|to date)|since (?:dep|cosp|bosp)|cumulative|^totals?$", re.IGNORECASE)
_SPEED_AFTER_COURSE = re.compile(
    r"(\d{1,3}\D{0,10}?)[ ,/@x]+(?:(?:at|making|doing) )?(\d\d?(?:[.,]\d+)? ?k(?:n|ts?|nots))\W*", re.IGNORECASE
)
_BEFORE_A_SIDE = re.compile(r"(?<=deg|ees|.\d°) (?:on|off) (?:the )?(?=port|stbd|starboard)", re.IGNORECASE)
_FIGURE = re.compile(r"\d")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_PARTINGS = (re.compile(r" / |  "), re.compile(r"(?<!\bn)(?<!\bm(?=/s))/|, |;"), re.compile(r"(?<![/ ]) +(?=\d)"))


@dataclass(frozen=True)
class Entry:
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


class EntryReader:
    """Reads statements in the order of the page, since a bare "Period" is that of the swell before it."""

    def __init__(self, statements: Sequence[Statement], mapping: LogMapping | None) -> None:
        self.entries: list[Entry] = []
        self.unread: list[Statement] = []
        self._mapped = {label_key(label): entry for label, entry in mapping.columns.items()} if mapping else {}
        self._labels = list(dict.fromkeys(each.label for each in statements if each.label)) if self._mapped else []
        self._last_in_column: dict[int, Terms] = {}
        self._last: tuple[Statement, Terms] | None = None
        self._forecast = ""
        for statement in statements:
            self._statement, self._found = statement, []
            self._subject: Terms = frozenset()
            self._read()
            self.entries += [replace(each, set_aside=self._set_aside(each)) for each in _with_shared_unit(self._found)]
            if not self._found and not is_missing(statement.value.lower()):
                self.unread.append(statement)
            self._last = statement, self._subject
            self._last_in_column[statement.label_left] = self._subject

    def _read(self) -> None:
        statement = self._statement
        label, value, headings = statement.label, statement.value, list(statement.headings)
        if label or (self._last and self._last[0].section != statement.section):
            self._forecast = ""
        named = _own_heading(headings)
        is_bare = not label or (
            label_terms(label) <= {"noon"} and not statement.cell.marked and interpret(label_terms(named))
        )
        if is_bare and statement.cell.kind != "phrase" and named:
            label = headings.pop(headings.index(named))
        self._label = (
            label
            if has_subject(label_terms(label))
            else " ".join([*headings[-1:], label]).strip()
            if is_aspect(label_terms(label))
            else label
        )
        if is_missing(value.lower()) or self._read_mapped(label):
            return
        if takes_all(label):
            self._add(HeaderField(REMARKS), value)
            return
        slots = self._slots(label, headings)
        said = frozenset().union(*slots)
        if "forecast" in said:
            self._forecast = label
        elif not is_label(label) and _has_figure(label) and "other" not in said:
            self._read_running(f"{label}, {value}" if has_date(label) else f"{label} {value}", frozenset(), loose=True)
        elif UNKNOWN in said and len(slots) == 1 and _TITLE.search(label) and not said & (WEATHER | NOT_OBSERVED):
            self._read_running(value, frozenset(), loose=True) if not EARLIER.match(label) else None
        elif has_subject(said) or any(map(interpret, slots)) or said & NOT_OBSERVED or UNKNOWN in said:
            self._read_labelled(slots, value)
        else:
            self._read_running(value, said, loose=not label, headings=headings)

    def _read_mapped(self, label: str) -> bool:
        number = f"#{self._labels.index(label) + 1}" if label in self._labels else ""
        names = (number, " ".join((*self._statement.headings[-1:], label)), label)
        entry = next(filter(None, (self._mapped.get(label_key(name)) for name in names)), None)
        if entry:
            self._add(mapped_field(entry, (label,)), self._statement.value)
        return entry is not None

    def _slots(self, label: str, headings: Sequence[str], said: Terms = frozenset()) -> list[Terms]:
        slots = [under(slot, said) for slot in slots_of(label)]
        before = frozenset() if any(has_subject(slot) for slot in slots) and len(slots) > 1 else self._subject_before()
        return [self._in_context(slot, headings, before) for slot in slots]

    def _in_context(self, slot: Terms, headings: Sequence[str], before: Terms) -> Terms:
        """A slot with what its headings say, and with the subject before it if it still has none."""
        for heading in sorted(reversed(headings), key=lambda text: not has_subject(label_terms(text))):
            readings = (under(slot, terms) for terms in slots_of(heading) if UNKNOWN not in terms)
            slot = next((reading for reading in readings if reading != slot), slot)
        headed = frozenset().union(*map(label_terms, headings))
        is_length = slot & {"m", "ft"} or unit_in(self._statement.value, ("m", "ft"))
        if slot - UNITS == {"sea"} and not is_length and "temperature" in before | headed:
            return slot | {"temperature"}
        if not is_aspect(slot) or slot & WEATHER:
            return slot
        if slot & {"force", "bft"} and not slot & {"speed"}:
            return slot | _WIND
        if (
            "current" in " ".join(headings).lower()
            or (before & NOT_OBSERVED and "speed" not in slot)
            or ("set" in before and "mean" not in slot)
        ):
            return slot | {"other"}
        if "speed" not in slot and interpret(slot | subject_of(before)):
            return slot | subject_of(before)
        return slot

    def _subject_before(self) -> Terms:
        if self._last and self._last[0].cell.line == self._statement.cell.line:
            above = self._last_in_column.get(self._statement.label_left, frozenset())
            is_beside = self._last[0].cell.right >= self._statement.label_left - 2 and self._last[0].label
            return self._last[1] if (is_beside and subject_of(self._last[1])) or not above else above
        fallback = self._last[1] if self._last and self._last[0].cell.column == 1 else frozenset()
        return self._last_in_column.get(self._statement.label_left, fallback)

    def _read_labelled(
        self, slots: Sequence[Terms], value: str, *, loose: bool = False, within_running: bool = False
    ) -> None:
        """A label's own value, and then what follows it under other labels with no colon."""
        said = frozenset().union(*slots)
        if all(UNKNOWN in slot or slot & NOT_OBSERVED for slot in slots):
            self._subject = (frozenset() if "sea" in said else said & NOT_OBSERVED) | (
                {"set"} if "current" in self._label.lower() else set()
            )
            return
        first = interpret(slots[0])
        is_name = first is not None and first.target == "vessel"
        words = position_in(value)[1] if said & (PLACE | MOMENT) else value
        others = [] if is_name else [each for each in phrases_of(words) if _starts_another(each, said)]
        others = [each for each in others if each.start or not within_running]
        own = value[: others[0].start] if others else value
        start = len(self._found)
        for group, part in _paired(slots, own.strip(" ,;/(")):
            self._read_one(group, part)
        if loose:
            self._found[start:] = [replace(entry, loose=True) for entry in self._found[start:]]
        if others:
            general = said & {"max", "significant", "double", "single"} if not own.strip() else frozenset()
            self._read_running(value[others[0].start :], general, loose=loose)

    def _read_running(self, text: str, said: Terms, *, loose: bool, headings: Sequence[str] = ()) -> None:
        """Text in which no colon sets a label apart, such as a telex. Only phrases that are understood whole count."""
        if conditional := _CONDITIONAL.search(text):
            self._forecast = self._forecast or conditional[0]
        if re.search(r"weather|wx", self._label, re.IGNORECASE) and starts_with_bearing(text):
            text = f"wind {text}"
        runs: list[list[Phrase]] = []
        for phrase in phrases_of(text):
            current = label_terms(runs[-1][0].label) if runs else frozenset()
            starts = _starts_another(phrase, current) or (not subject_of(current) and bool(label_terms(phrase.label)))
            if not runs or (starts and not label_terms(phrase.label) <= {"utc", "local", "noon", "zd", "zone"}):
                runs.append([])
            runs[-1].append(phrase)
        for run, following in zip(runs, [*runs[1:], None], strict=False):
            label, whole = run[0].label, text[run[0].start : following[0].start if following else None]
            value = re.sub(r"^\s*[-:.] ", "", whole.replace(label, "", 1)).strip()
            slots = self._slots(label, headings, said)
            terms = frozenset().union(*slots)
            if "forecast" in terms:
                self._forecast = label
            start, self._label = len(self._found), label or self._label
            if (
                UNKNOWN in terms
                and terms & (WEATHER | WAY | {"speed"})
                and len(slots) == 1
                and not self._forecast
                and start
            ):
                self.unread.append(replace(self._statement, label=label, value=value))
            if terms & (WEATHER | NOT_OBSERVED) or any(
                UNKNOWN not in slot and slot - {"noon", "vessel", "position"} for slot in slots
            ):
                self._read_labelled(
                    [slot - {"vessel"} or slot for slot in slots], value, loose=loose, within_running=True
                )
            elif UNKNOWN not in terms or _TITLE.search(label):
                self._read_unlabelled(
                    value,
                    loose=loose and UNKNOWN in terms or not self._statement.label,
                    is_position="position" in terms and UNKNOWN not in terms,
                )
            if self._forecast:
                self._found[start:] = [replace(entry, set_aside=self._forecast) for entry in self._found[start:]]

    def _read_unlabelled(self, value: str, *, loose: bool, is_position: bool = False) -> None:
        """A position, a date or a marked time, which show by their form what they are."""
        position, rest = position_in(value)
        pieces = list(moments_in(rest, [frozenset()], labelled=False))
        if not position and not pieces and is_position and _FIGURE.search(value):
            position = value
        for terms, text in [*pieces, *([(frozenset({"position"}), position)] if position else [])]:
            self._add_piece((terms, text), loose=loose and not (is_position and "position" in terms))

    def _read_one(self, slots: Sequence[Terms], value: str) -> None:
        said = frozenset().union(*slots)
        field = interpret(slots[0]) or interpret(said)
        self._subject = said
        if not value or UNKNOWN in said or said & NOT_OBSERVED:
            return
        if subject_of(said) and not said & (MOMENT | PLACE):
            self._read_weather(slots, value)
        elif said & PLACE and not said & MOMENT:
            self._read_position(interpret(said - {"utc", "local"}), value)
        elif field and field.target in ZONES:
            stated = [piece for piece in moments_in(value, slots, labelled=False) if piece[0] == OFFSET]
            self._add_piece(stated[0] if stated else (field.terms, re.sub(r"\s*h(?:ou)?rs?.*", "", value)))
        elif (field and field.target in MOMENT) or (said & MOMENT and not (field and field.target in TIME_PARTS)):
            self._read_moments(slots, value)
        elif field and field.target == "vessel":
            self._add(field, ship_name(value) or "")
        elif field and field.target in ("heading_deg", "speed_kn"):
            self._read_way(field, value)
        elif field and field.target in (*TIME_PARTS, "heel_deg", "measured") or (field and "acceleration" in said):
            self._add(field, value)

    def _read_moments(self, slots: Sequence[Terms], value: str) -> None:
        position, rest = position_in(value)
        if position:
            self._add_piece((frozenset({"position"}), position))
        # DTG is also the distance to go.
        if has_date(rest) or not re.search(r"\bdtg\b", self._label or self._statement.value, re.IGNORECASE):
            for piece in moments_in(rest, slots, labelled=True):
                self._add_piece(piece)

    def _read_position(self, field: HeaderField | None, value: str) -> None:
        position, rest = position_in(value)
        if field and field.target == "position" and position:
            self._add(field, position)
            self._read_unlabelled(rest, loose=True)
        elif field and _FIGURE.search(value):
            self._add(field, re.sub(r" +", " ", re.sub(r"(?i)\b(?:deg|min)\w*\.?", " ", value)))

    def _read_way(self, field: HeaderField, value: str) -> None:
        """A course or a speed. A bare "Speed" after a wind's direction is the wind's, if it has no other."""
        if field.target == "heading_deg" and (speed := _SPEED_AFTER_COURSE.fullmatch(value)):
            value = speed[1]
            self._add_piece((frozenset({"speed"}), speed[2]))
        text = next((phrase.value for phrase in phrases_of(value)), value).split(" , ")[0]
        before = self._subject_before()
        if field.terms - UNITS - {"mean"} == {"speed"} and before & WEATHER == _WIND and "direction" in before:
            if not before & {"force", "speed", "bft"} and (of_the_wind := interpret(field.terms | subject_of(before))):
                self._add(of_the_wind, text, otherwise=field)
                self._subject = of_the_wind.terms
                return
        if not re.search(r"\d ?(?:nm|miles|rpm|%|mt)\b", text, re.IGNORECASE):
            self._add(field, re.sub(r" +", " ", text))

    def _read_weather(self, slots: Sequence[Terms], value: str) -> None:
        """The first phrase follows the label. Each of the others narrows it: "8 deg, peak 14 deg, period 13 s"."""
        start, leftover = len(self._found), []
        value = _BEFORE_A_SIDE.sub(" ", value)
        for phrase in phrases_of(value):
            terms = label_terms(phrase.label)
            if UNKNOWN in terms and _FIGURE.search(phrase.value):
                leftover.append(f"{phrase.label} {phrase.value}")
                continue
            terms = frozenset() if UNKNOWN in terms else terms - {"noon"}
            own = [qualified(slots[0] if len(slots) == 1 else subject_of(slots[0]), terms)] if terms else slots
            pieces, unplaced = figures_of(phrase.value, own)
            leftover += unplaced
            for piece in pieces:
                self._add_piece(piece)
        found = self._found[start:]
        if any(_FIGURE.search(entry.text) for entry in found if field_aspect(entry.field) == "amount"):
            # "Moderate" adds nothing to a figure.
            found = self._found[start:] = [
                each for each in found if field_aspect(each.field) != "amount" or _FIGURE.search(each.text)
            ]
        amounts = [entry for entry in found if field_aspect(entry.field) == "amount"]
        if not amounts and (leftover or not found) and not is_unit(value) and (main := _main_field(slots)):
            if not re.search(r"\d ?(?:°|deg\w*\.?)? ?c\b|%", value, re.IGNORECASE) and (
                _FIGURE.search(value) or not found
            ):
                self._add(main, value.lower() if len(_NUMBER.findall(value)) < 2 else f"({value})")
        elif leftover and amounts:
            self._found[self._found.index(amounts[-1])] = replace(amounts[-1], leftover=", ".join(leftover))
        if any(field_aspect(entry.field) == "direction" for entry in found):
            self._found[start:] = [replace(entry, beside_bearing=True) for entry in self._found[start:]]
        self._subject = frozenset().union(
            self._subject, *({"speed"} for entry in amounts if "wind" in entry.field.terms)
        )

    def _add_piece(self, piece: Piece, *, loose: bool = False) -> None:
        if field := interpret(piece[0]):
            self._add(field, piece[1], loose=loose)

    def _add(self, field: HeaderField, text: str, *, loose: bool = False, otherwise: HeaderField | None = None) -> None:
        if text.strip():
            self._found.append(
                Entry(field, text.strip(), self._statement, self._label or text[:40], loose, otherwise=otherwise)
            )

    def _set_aside(self, entry: Entry) -> str:
        """The heading that makes an entry a forecast, the report before, or the time of an arrival."""
        of_the_passage = entry.field.target in (*TIME_PARTS, *PLACE, *ZONES)
        for heading in entry.statement.headings if entry.field.target not in ("vessel", REMARKS) else ():
            terms = label_terms(heading)
            is_other = of_the_passage and "other" in terms and not re.search("report|engine|current", heading, re.I)
            is_other |= entry.field.target == "speed_kn" and bool(_OF_THE_VOYAGE.search(heading))
            if (
                heads_no_observations(heading)
                or is_other
                or (EARLIER.match(heading) and entry.statement.report is None)
            ):
                return heading
        return entry.set_aside


def _has_figure(label: str) -> bool:
    """As "Position at 1200 UTC" has, and "Distance in 24 hours" has not."""
    return any(token.is_value and label[token.start].isdigit() for token in tokens_of(f"{label}:"))


def _own_heading(headings: Sequence[str]) -> str:
    """The heading that serves as the label of a value that has none."""
    for text in reversed(headings):
        terms = label_terms(text)
        if not (is_aspect(terms) or (terms and terms <= UNITS | {"utc", "local"})):
            if text == headings[-1] or (has_subject(terms) and not _TITLE.search(text)):
                return text
            break
    fields = [text for text in headings[-2:] if interpret(label_terms(text)) and not label_terms(text) <= UNITS]
    return (fields or headings[-1:] or [""])[0]


def _starts_another(phrase: Phrase, current: Terms) -> bool:
    """Whether a phrase in a value is about something else than its label, and does not only narrow it."""
    terms = label_terms(phrase.label)
    if terms & NOT_OBSERVED or names_clutter(phrase.label):
        return True
    if not subject_of(current):
        own = {"utc", "local", "noon", "zd", "zone", "true", "direction"} | (MOMENT if current & MOMENT else set())
        return (
            bool(terms - own - UNITS)
            and (bool(phrase.value) or has_subject(terms))
            and phrase.start > 0
            or has_subject(terms - own)
        )
    if "speed" in terms and not terms & WEATHER and ("wind" not in current or terms & {"mean"}):
        return True
    return has_subject(terms - {"gust", "bft", "douglas"})


def _paired(slots: Sequence[Terms], value: str) -> Iterator[tuple[Sequence[Terms], str]]:
    """The slots of each subject with their part of a value: "Course/speed" and "218 / 11.9 kn" are two."""

    def subject(slot: Terms) -> object:
        is_moment = slot & MOMENT or (slot and slot <= {"utc", "local"})
        return "moment" if is_moment else "place" if slot & PLACE else subject_of(slot) or slot

    groups = [list(group) for _, group in groupby(slots, key=subject)]
    if len(groups) == 1:
        yield slots, value
        return
    for parting in _PARTINGS:
        parts = [part.strip() for part in parting.split(value)]
        if len(parts) == len(slots):
            for group in groups:
                yield group, " / ".join(parts.pop(0) for _ in group)
            return
        if len(parts) == len(groups):
            yield from zip(groups, parts, strict=True)
            return
    said = frozenset().union(*slots)
    if interpret(said) or said & MOMENT:
        yield [said], value
    elif (first := interpret(slots[0])) and first.target == "vessel":
        yield groups[0], value
    else:
        yield from ((group, f"? {value}") for group in groups if subject_of(group[0]))


def _main_field(slots: Sequence[Terms]) -> HeaderField | None:
    """The field under which a value that cannot be parted is flagged as unreadable."""
    fields = [field for field in map(interpret, slots) if field]
    return next((field for field in fields if field_aspect(field) == "amount"), fields[0] if fields else None)


def _with_shared_unit(entries: list[Entry]) -> list[Entry]:
    """The entries of a statement, with the one unit of "25 gusting 35 kts" for both. A low wind may be a force."""
    shared = []
    for entry in entries:
        subject = entry.field.target.partition("_")[0]
        kin = [other.field for other in entries if other.field.target.startswith(f"{subject}_") and other.field.unit]
        units = {other.unit for other in kin if field_aspect(other) == "amount" and other.target != entry.field.target}
        numbers = [float(number.replace(",", ".")) for number in _NUMBER.findall(entry.text)]
        if not entry.field.unit and len(units) == 1 and numbers and field_aspect(entry.field) == "amount":
            (unit,) = units
            if subject != "wind" or (max(numbers) <= 12) == (unit == "bft"):
                entry = replace(entry, field=interpret(entry.field.terms | {unit or ""}) or entry.field)
        shared.append(entry)
    return shared
