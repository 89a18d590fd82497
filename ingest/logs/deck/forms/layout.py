"""Which label each value belongs to: the one on its left, and the headings over them both."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, takewhile, zip_longest
from statistics import median_low

from ....sheets import Row
from ....text.patterns import deferred
from ..fields import interpret
from ..vocabulary import UNKNOWN
from .cells import FormCell
from .groups import LabelGroup, as_written, groups_of
from .kinds import takes_remarks, takes_text
from .labels import (
    CLOCKS,
    MOMENT,
    NOT_OBSERVED,
    PLACE,
    WAVES,
    WEATHER,
    all_terms,
    has_subject,
    heads_earlier_report,
    heads_no_observations,
    heads_whole_voyage,
    is_aspect,
    is_title,
    label_terms,
)
from .sections import EVERYWHERE, FormHeading, FormSections
from .statements import Statement, whole_statements

_OF_A_POSITION = frozenset({"deg", "min", "s", "m", "hemisphere", "direction"})
_OF_A_DATE = MOMENT | CLOCKS | {"day", "month", "year"}
_NUMBER_OF_A_ROW = deferred(r"\(?(?:\d\d?(?:\.\d\d?)?|[A-Za-z]\d{0,2})[.)]?")
_CLOSING = deferred(
    r"\W*(?:(?:with |best |kind |warm )*regards|b\.?rgds|rgds|thanks?|yours|master\b|capt|nnnn|end\W*$)", re.IGNORECASE
)
_INDENT = 2


class FormLayout:
    """The statements of a page, and its titles: the words that are no known label's value."""

    def __init__(self, rows: Sequence[Sequence[FormCell]]) -> None:
        self.titles: list[Row] = []
        self._found: list[Statement] = []
        self._sections, self._section = FormSections(), 0
        self._over_names: set[FormHeading] = set()
        self._in_remarks = False
        # Some mail programs put a blank line after every line.
        steps = [later[0].line - row[0].line for row, later in pairwise(rows)]
        usual = median_low(steps or [1])
        for row, below, step in zip_longest(rows, rows[1:], steps):
            if self._continues_remarks(row):
                self._found.append(Statement("remarks", as_written(row), row[0], section=self._section))
            else:
                self._read(self._without_margins(row), below or ())
            if step and step > usual:
                self._sections.end_at_gap()
                self._section, self._in_remarks = self._section + 1, False
        self.statements = whole_statements(self._found)

    def _continues_remarks(self, row: Sequence[FormCell]) -> bool:
        first = row[0]
        if not self._in_remarks or _CLOSING.match(first.text):
            return False
        if first.kind == "label" and not first.text[:1].isdigit():
            # Straight under the heading, "Cargo: all in order" is the remark.
            terms, is_first = label_terms(first.text), not self._found or self._found[-1].section != self._section
            return (
                (first.marked or len(row) == 1)
                and is_first
                and UNKNOWN in terms
                and not terms & (WEATHER | NOT_OBSERVED)
            )
        return len({cell.place for cell in row}) == 1 and not (first.kind == "words" and len(row) > 1)

    def _without_margins(self, row: Sequence[FormCell]) -> Sequence[FormCell]:
        """A row without its number, or the guidance at its end."""
        if len(row) > 2 and row[-1].kind == "words" and self._sections.over_further_value(row[-1]):
            row = row[:-1]
        is_numbered = len(row) > 1 and _NUMBER_OF_A_ROW.fullmatch(row[0].text) and row[1].kind in ("label", "words")
        is_value = any(interpret(label_terms(heading.cell.text)) for heading in self._sections.over(row[0]))
        return row[1:] if is_numbered and not is_value else row

    def _read(self, row: Sequence[FormCell], below: Sequence[FormCell]) -> None:
        groups = groups_of(row, below, starts_with_name=self._starts_with_name(row))
        self._keep_titles(groups)
        headings = []
        for index, group in enumerate(groups):
            if group.label and not group.values:
                if reach := _reach_in_own_row(groups[index + 1 :]):
                    self._sections.add(group.label, reach)
                else:
                    headings.append(group.label)
            else:
                self._state(group, is_alone=len(row) == 1)
        self._section += len(headings) == len(groups)
        for cell in headings:
            self._sections.add(cell, next((other.left for other in row if other.left > cell.left), EVERYWHERE))
        last = groups[-1]
        is_remarks = last.label is not None and takes_remarks(last.label.text)
        self._in_remarks = is_remarks and (len(groups) == 1 or bool(last.values))

    def _starts_with_name(self, row: Sequence[FormCell]) -> bool:
        """Whether a row's first words are the value of the heading over them, and not an unknown label."""
        for heading in self._sections.over(row[0]):
            cell = heading.cell
            is_open = cell.left == row[0].left and (not heading.over_values or heading in self._over_names)
            takes_name = self._sections.count_in_row(heading) > 1 or (len(row) == 1 and takes_text(cell.text))
            if is_open and takes_name and cell.kind == "label" and not has_subject(label_terms(cell.text)):
                self._over_names.add(heading)
                return True
        return False

    def _keep_titles(self, groups: Sequence[LabelGroup]) -> None:
        first = groups[0]
        words = [group.label.text for group in groups if group.label and not group.values]
        if first.values and (not first.label or first.label.kind != "label" or is_title(first.label.text)):
            words.append(as_written([first.label, *first.values] if first.label else first.values))
        if words:
            self.titles.append(Row((first.label or first.values[0]).line, tuple(words)))

    def _state(self, group: LabelGroup, *, is_alone: bool) -> None:
        label = group.label
        section = self._sections.over_label(label) if label else []
        if (
            is_alone
            and group.values[0].kind == "phrase"
            and UNKNOWN in label_terms(re.sub(r"\d", "", group.values[0].text))
        ):
            self._sections.end_fields_over(group.values[0])
        for index, value in enumerate(group.values):
            figure = group.values[index - 1] if index and value.kind == "unit" else value
            own = [] if value.marked else self._sections.over(figure)
            own += (
                self._sections.over_further_value(figure) if figure is not group.values[0] and not value.marked else []
            )
            own = [heading for heading in dict.fromkeys(own) if heading not in section]
            if index and label and any(_heads_legend(heading, label) for heading in own):
                continue
            headings = sorted((*section, *own), key=lambda heading: heading.cell.line)
            for heading in headings:
                heading.over_values = True
                heading.is_own_label |= label is None and value.kind != "phrase"
            if label or not (is_alone and self._runs_on(value, headings)):
                name, texts = _label_and_headings(label, value, headings)
                if not label and " " in value.text and len(spanned := self._sections.spanned_by(value)) > 1:
                    name = " or ".join(each.cell.text for each in spanned)
                self._found.append(Statement(name, value.text, value, texts, (label or value).left, self._section))

    def _runs_on(self, value: FormCell, headings: Sequence[FormHeading]) -> bool:
        """Add a lone value to the one straight above it, if that has a label."""
        if value.kind != "value" or value.left <= _INDENT or any(each.cell.line == value.line - 1 for each in headings):
            return False
        row_above = takewhile(lambda each: each.cell.line == value.line - 1, reversed(self._found))
        for back, above in enumerate(row_above):
            if above.label and abs(above.cell.left - value.left) <= _INDENT:
                self._found.insert(len(self._found) - back, replace(above, value=value.text))
                return True
        return False


def _reach_in_own_row(following: Sequence[LabelGroup]) -> int:
    """In "Wind | Direction | SW" the first cell heads its own row too. 0 for a heading that does not."""
    if not (following and following[0].label and following[0].values):
        return 0
    others = [each.label for each in following if each.label and not is_aspect(label_terms(each.label.text))]
    return 0 if following[0].label in others else others[0].left if others else EVERYWHERE


def _heads_legend(heading: FormHeading, label: FormCell) -> bool:
    """Whether a heading is over a table of sea states or forces, whose rows stand beside the form's."""
    own, other = label_terms(label.text), label_terms(heading.cell.text)
    return bool(other & (WAVES | {"wind"}) and interpret(own)) and not is_aspect(own) and not own & other


def _label_and_headings(
    label: FormCell | None, value: FormCell, headings: Sequence[FormHeading]
) -> tuple[str, tuple[str, ...]]:
    """Without the headings that say nothing. A value straight under one that is not understood is that one's."""
    name, texts = label.text if label else "", [heading.cell.text for heading in headings]
    if label_terms(name) & (PLACE | WEATHER):
        texts = [text for text in texts if not frozenset() < label_terms(text) <= _OF_A_DATE]
    if all_terms([name, *texts]) & PLACE:
        texts = [text for text in texts if not label_terms(text) <= _OF_A_POSITION]
    if not label and texts and not _says_something(texts[-1]):
        if headings[-1].cell.kind == "label" and not headings[-1].over_labels and value.kind != "phrase":
            name = texts[-1]
        elif not any(map(heads_no_observations, texts)):
            texts = []
    return name, tuple(filter(_says_something, texts))


def _says_something(heading: str) -> bool:
    terms = label_terms(heading)
    is_understood = UNKNOWN not in terms or bool(terms & (NOT_OBSERVED | WEATHER))
    return is_understood or takes_remarks(heading) or heads_whole_voyage(heading) or heads_earlier_report(heading)
