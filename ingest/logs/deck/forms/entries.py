"""What each statement gives, by its label, its headings and the statement before it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from .....models.logs.mapping import LogMapping
from .....models.logs.remarks import REMARKS
from ....text.headings import label_key
from ....text.numbers import is_missing
from ....text.patterns import deferred
from ....text.units import unit_in
from ..fields import TIME_PARTS, UNITS, ZONES, HeaderField, Terms, interpret, mapped_field
from ..vocabulary import UNKNOWN
from .figures import starts_with_bearing
from .kinds import is_label, takes_remarks
from .labels import (
    CLOCKS,
    IMPLYING,
    MOMENT,
    NOT_OBSERVED,
    PLACE,
    WAY,
    WEATHER,
    all_terms,
    has_subject,
    heads_earlier_report,
    heads_no_observations,
    heads_whole_voyage,
    is_aspect,
    is_title,
    label_terms,
    names_clutter,
    slots_of,
    subject_of,
    under,
)
from .moments import has_date, position_in
from .phrases import Phrase, phrases_of, tokens_of
from .statements import Statement
from .subjects import Entry, SubjectReader, by_subject, with_shared_unit

_NOTHING: Terms = frozenset()
_OF_THE_CURRENT = "of the current"
_OF_A_TIME = CLOCKS | {"noon", "zd", "zone"}
_HEIGHT_FIRST = deferred(r"(?: with| and|,) (?:an? )?([\d.]{1,4} ?(?:m|ft|met(?:re|er)|foot)) (swell|sea)s?\b", re.I)
_CONDITIONAL = deferred(
    r"\b(?:if|when(?:ever)?|should|shall|will|unless|provided|not|exceed\w*|yesterday|clause)\b", re.IGNORECASE
)


class EntryReader:
    """Reads statements in the order of the page, since a bare "Period" is that of the swell before it."""

    def __init__(self, statements: Sequence[Statement], mapping: LogMapping | None) -> None:
        self.entries: list[Entry] = []
        self.unread: list[Statement] = []
        self._mapped = {label_key(label): entry for label, entry in mapping.columns.items()} if mapping else {}
        labels = dict.fromkeys(each.label for each in statements if each.label)
        self._numbers = {label: f"#{number}" for number, label in enumerate(labels, 1)}
        self._forecast = ""
        """The words that began a forecast or a clause, which running text goes on with."""
        subjects = _SubjectsSoFar()
        for statement, before in zip(statements, [None, *statements], strict=False):
            if statement.label or (before and before.section != statement.section):
                self._forecast = ""
            self._statement, self._before, self._subject = statement, subjects.before(statement), _NOTHING
            if not is_missing(statement.value.lower()):
                found = [replace(entry, set_aside=_set_aside(entry)) for entry in with_shared_unit(self._read())]
                self.entries += found
                self.unread += [] if found else [statement]
            subjects.add(statement, self._subject)

    def _read(self) -> list[Entry]:
        statement, value = self._statement, self._statement.value
        label, headings = _label_and_headings(statement)
        names = (self._numbers.get(label, ""), " ".join((*statement.headings[-1:], label)), label)
        if mapped := next(filter(None, (self._mapped.get(label_key(name)) for name in names)), None):
            return [Entry(mapped_field(mapped, (label,)), value, statement, label)]
        if takes_remarks(label):
            return [Entry(HeaderField(REMARKS), value, statement, label)]
        slots = self._slots(label, headings)
        said = _NOTHING.union(*slots)
        if "forecast" in said:
            self._forecast = label
            return []
        if not is_label(label) and _holds_value(label) and "other" not in said:
            return _loose(self._running(f"{label}, {value}" if has_date(label) else f"{label} {value}"))
        if UNKNOWN in said and len(slots) == 1 and is_title(label) and not said & (WEATHER | NOT_OBSERVED):
            return [] if heads_earlier_report(label) else _loose(self._running(value))
        if has_subject(said) or any(map(interpret, slots)) or said & NOT_OBSERVED or UNKNOWN in said:
            shown = " ".join([*headings[-1:], label]) if is_aspect(label_terms(label)) else label
            return self._labelled(shown, slots, value)
        if re.search(r"weather|wx", label, re.IGNORECASE) and starts_with_bearing(value):
            value = f"wind {value}"
        found = self._running(value, said, headings)
        return found if label else _loose(found)

    def _slots(self, label: str, headings: Sequence[str], said: Terms = _NOTHING) -> list[Terms]:
        slots = [under(slot, said) for slot in slots_of(label)]
        before = _NOTHING if len(slots) > 1 and any(map(has_subject, slots)) else self._before
        is_length = bool(unit_in(f"{label} {self._statement.value}", ("m", "ft")))
        return [_in_context(slot, headings, before, is_length=is_length) for slot in slots]

    def _labelled(self, label: str, slots: Sequence[Terms], value: str, *, in_running: bool = False) -> list[Entry]:
        """A label's own value, and then what follows it under other labels with no colon."""
        said = _NOTHING.union(*slots)
        if all(UNKNOWN in slot or slot & NOT_OBSERVED for slot in slots):
            self._subject = _NOTHING if "sea" in said else said & NOT_OBSERVED
            self._subject |= {_OF_THE_CURRENT} if "current" in label.lower() else _NOTHING
            return []
        words = "" if "vessel" in slots[0] and not has_subject(said) else value
        phrases = phrases_of(position_in(words)[1] if said & (PLACE | MOMENT) else words)
        starts = (each.start for each in phrases if _starts_another(each, said) and (each.start or not in_running))
        end = next(starts, len(value))
        found = []
        for group, part in by_subject(slots, value[:end].strip(" ,;/(")):
            found += [self._of_the_wind(each) for each in SubjectReader(self._statement, label).read(group, part)]
            self._subject = _NOTHING.union(*group)
        if any(entry.field.target == "wind_speed_kn" for entry in found):
            self._subject |= {"wind", "speed"}
        general = _NOTHING if value[:end].strip() else said & {"max", "significant", "double", "single"}
        return found + self._running(value[end:], general)

    def _of_the_wind(self, entry: Entry) -> Entry:
        """A bare "Speed" after a wind's direction is the wind's, if the report has no other for it."""
        before = self._before
        after_direction = before & (WEATHER | {"direction", "force", "speed"}) == {"wind", "direction"}
        if after_direction and entry.field.terms - UNITS - {"mean"} == {"speed"}:
            return replace(
                entry, field=interpret(entry.field.terms | subject_of(before)) or entry.field, otherwise=entry.field
            )
        return entry

    def _running(self, text: str, said: Terms = _NOTHING, headings: Sequence[str] = ()) -> list[Entry]:
        """Text in which no colon sets a label apart, such as a telex. Only phrases that are understood whole count."""
        if conditional := _CONDITIONAL.search(text):
            self._forecast = self._forecast or conditional[0]
        found: list[Entry] = []
        for label, value in _labels_and_values(text):
            slots = self._slots(label, headings, said)
            terms = _NOTHING.union(*slots)
            self._forecast = label if "forecast" in terms else self._forecast
            if (
                found
                and len(slots) == 1
                and UNKNOWN in terms
                and terms & (WEATHER | WAY | {"speed"})
                and not self._forecast
            ):
                self.unread.append(replace(self._statement, label=label, value=value))
            is_named = any(UNKNOWN not in slot and slot - {"noon", "vessel", "position"} for slot in slots)
            if is_named or terms & (WEATHER | NOT_OBSERVED):
                own = self._labelled(label, [slot - {"vessel"} or slot for slot in slots], value, in_running=True)
            elif UNKNOWN not in terms or is_title(label):
                is_position = "position" in terms and UNKNOWN not in terms
                own = SubjectReader(self._statement, label).unlabelled(value, is_position=is_position)
            else:
                own = []
            found += [replace(entry, set_aside=entry.set_aside or self._forecast) for entry in own]
        return found


class _SubjectsSoFar:
    """What the last statement was about, on the page and in each column of labels."""

    def __init__(self) -> None:
        self._in_column: dict[int, Terms] = {}
        self._last: Statement | None = None

    def add(self, statement: Statement, subject: Terms) -> None:
        self._last, self._in_column[statement.label_left] = statement, subject

    def before(self, statement: Statement) -> Terms:
        """That of its neighbour on the left, if that is about the weather; else that of the one above."""
        if (last := self._last) is None:
            return _NOTHING
        latest, above = self._in_column[last.label_left], self._in_column.get(statement.label_left)
        if last.cell.line != statement.cell.line:
            return above if above is not None else latest if last.cell.column == 1 else _NOTHING
        is_beside = bool(last.label) and last.cell.right >= statement.label_left - 2
        return latest if (is_beside and subject_of(latest)) or not above else above


def _loose(entries: list[Entry]) -> list[Entry]:
    return [replace(entry, loose=True) for entry in entries]


def _label_and_headings(statement: Statement) -> tuple[str, list[str]]:
    """A value with no label, or with one such as "Report", takes a heading for it."""
    headings, own = list(statement.headings), _own_heading(statement.headings)
    says_nothing = label_terms(statement.label) <= {"noon"} and not statement.cell.marked
    if (
        own
        and statement.cell.kind != "phrase"
        and (not statement.label or (says_nothing and interpret(label_terms(own))))
    ):
        return headings.pop(headings.index(own)), headings
    return statement.label, headings


def _own_heading(headings: Sequence[str]) -> str:
    """The nearest, or the subject over it where it only narrows that: "Wind" over "Dir"."""
    for text in reversed(headings):
        terms = label_terms(text)
        if not (is_aspect(terms) or (terms and terms <= UNITS | CLOCKS)):
            if text == headings[-1] or (has_subject(terms) and not is_title(text)):
                return text
            break
    fields = [text for text in headings[-2:] if interpret(label_terms(text)) and not label_terms(text) <= UNITS]
    return (fields or headings[-1:] or [""])[0]


def _in_context(slot: Terms, headings: Sequence[str], before: Terms, *, is_length: bool) -> Terms:
    """A slot with what its headings say, and with the subject before it if it still has none."""
    nearest_first = headings[::-1]
    for heading in sorted(nearest_first, key=lambda text: not has_subject(label_terms(text))):
        readings = (under(slot, terms) for terms in slots_of(heading) if UNKNOWN not in terms)
        slot = next((reading for reading in readings if reading != slot), slot)
    if slot - UNITS == {"sea"} and not is_length and "temperature" in before | all_terms(headings):
        return slot | {"temperature"}
    if not is_aspect(slot) or slot & WEATHER:
        return slot
    if "force" in slot and "speed" not in slot:
        return slot | {"wind"}
    if "current" in " ".join(headings).lower() or (_OF_THE_CURRENT in before and "mean" not in slot):
        return slot | {"other"}
    if "speed" in slot:
        return slot
    if before & NOT_OBSERVED:
        return slot | {"other"}
    return slot | subject_of(before) if interpret(slot | subject_of(before)) else slot


def _holds_value(label: str) -> bool:
    """As "Position at 1200 UTC" does, and "Distance in 24 hours" does not."""
    return any(token.is_value and label[token.start].isdigit() for token in tokens_of(f"{label}:"))


def _labels_and_values(text: str) -> Iterator[tuple[str, str]]:
    """Running text, cut where its subject changes."""
    text = _HEIGHT_FIRST.sub(r", \2 \1", text)
    firsts: list[Phrase] = []
    for phrase in phrases_of(text):
        terms, current = label_terms(phrase.label), label_terms(firsts[-1].label) if firsts else _NOTHING
        starts = _starts_another(phrase, current) or not subject_of(current)
        if not firsts or (starts and not terms <= _OF_A_TIME):
            firsts.append(phrase)
    for first, following in zip_longest(firsts, firsts[1:]):
        whole = text[first.start : following.start if following else None]
        yield first.label, re.sub(r"^\s*[-:.] ", "", whole.replace(first.label, "", 1)).strip()


def _starts_another(phrase: Phrase, current: Terms) -> bool:
    """Whether a phrase in a value is about something else than its label, and does not only narrow it."""
    terms = label_terms(phrase.label)
    if terms & NOT_OBSERVED or names_clutter(phrase.label):
        return True
    if subject_of(current):
        is_ships_speed = "speed" in terms and not terms & WEATHER and ("wind" not in current or "mean" in terms)
        return is_ships_speed or has_subject(terms - IMPLYING)
    terms -= _OF_A_TIME | {"true", "direction"} | (MOMENT if current & MOMENT else _NOTHING)
    return has_subject(terms) or bool(terms - UNITS and phrase.value and phrase.start)


def _set_aside(entry: Entry) -> str:
    """The heading that makes an entry a forecast, the report before, the voyage's mean or the time of an arrival."""
    target, statement = entry.field.target, entry.statement
    for heading in statement.headings if target not in ("vessel", REMARKS) else ():
        of_a_port = "other" in label_terms(heading) and not re.search("report|engine|current", heading, re.IGNORECASE)
        if (
            heads_no_observations(heading)
            or (heads_earlier_report(heading) and statement.report is None)
            or (heads_whole_voyage(heading) and target == "speed_kn")
            or (of_a_port and target in (*TIME_PARTS, *PLACE, *ZONES))
        ):
            return heading
    return entry.set_aside
