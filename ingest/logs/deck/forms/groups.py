"""One row of a form as its labels, each with the values up to the next."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, zip_longest

from ....text.patterns import deferred
from ..vocabulary import UNKNOWN
from .cells import FormCell
from .kinds import is_label, takes_remarks, takes_text
from .labels import CLOCKS, MOMENT, NOT_OBSERVED, PLACE, WEATHER, label_terms

_RANGE_OF_A_FIELD = deferred(r"\(?0+ ?(?:-|to|\.\.+) ?(?:9|12|359|360)\)?")
_PLAIN_NUMBER = re.compile(r"[\d.,-]+")


@dataclass
class LabelGroup:
    label: FormCell | None
    values: list[FormCell] = field(default_factory=list)
    """Empty for a heading, or for a field that was left blank."""


def as_written(cells: Sequence[FormCell]) -> str:
    return " ".join(f"{cell.text}:" if cell.marked and cell.kind == "label" else cell.text for cell in cells)


def groups_of(row: Sequence[FormCell], below: Sequence[FormCell], *, starts_with_name: bool) -> list[LabelGroup]:
    """`starts_with_name` says that a heading makes the row's first words a value."""
    has_labels = any(cell.kind == "label" for cell in row)
    if _heads_columns(row, below) and (has_labels or not starts_with_name):
        return [LabelGroup(cell) for cell in row]
    if not has_labels and (row[0].kind == "value" or starts_with_name):
        return [LabelGroup(None, [cell]) for cell in row]
    groups: list[LabelGroup] = []
    for cell, following in zip_longest(row, row[1:]):
        if not (groups and _joins(groups, cell, following)):
            groups.append(LabelGroup(None, [cell]) if cell.kind in ("value", "phrase") else LabelGroup(cell))
    return [_with_unit_in_label(group) for group in groups]


def _heads_columns(row: Sequence[FormCell], below: Sequence[FormCell]) -> bool:
    """Whether a row is all headings, so that no word in it is the value of the label before it."""
    kinds = [cell.kind for cell in row]
    if "value" in kinds or "phrase" in kinds or any(map(_is_bare_colon, row)):
        return False
    if set(kinds) == {"unit"} or (set(kinds) == {"label", "unit"} and len(row) > 2 and kinds[1] == "label"):
        return True
    values = [cell for cell in below if cell.kind == "value"]
    labels = {cell.left for cell in below if cell.kind == "label"}
    if len(labels) > 1 and all(cell.left in labels for cell in row):
        return True
    if kinds == ["label", "words"] and not (values and values[0].left <= row[0].left):
        return False
    if len(labels) > 1:
        return not any(map(_may_take_words, row))
    if len(labels) == 1:
        return len(values) > 1 and not takes_text(row[0].text) and (len(row) > 2 or row[0].left > below[0].left)
    return bool(values)


def _may_take_words(cell: FormCell) -> bool:
    """Labels in capitals, side by side, are those of sections."""
    return cell.marked or takes_text(cell.text) or (cell.kind == "label" and not cell.text.isupper())


def _is_bare_colon(cell: FormCell | None) -> bool:
    """In "Wind     : SW 7" a gap parts the colon from its label."""
    return cell is not None and cell.marked and not cell.text


def _joins(groups: list[LabelGroup], cell: FormCell, following: FormCell | None) -> bool:
    """Add a cell to the last group, if it belongs there."""
    group = groups[-1]
    if _is_bare_colon(cell):
        if group.values and group.values[-1].kind == "words":
            groups.append(group := LabelGroup(group.values.pop()))
        group.label = group.label and replace(group.label, kind="label", marked=True)
    elif group.label and takes_remarks(group.label.text) and _is_remark(cell, group, following):
        is_rest = bool(group.values) and group.values[-1].place == cell.place
        text = as_written([group.values.pop(), cell] if is_rest else [cell])
        group.values.append(replace(cell, text=text, kind="value"))
    elif not _is_value(cell, group, following):
        return False
    elif not (group.label and group.values and _RANGE_OF_A_FIELD.fullmatch(cell.text)):
        group.values.append(cell)
    return True


def _is_remark(cell: FormCell, group: LabelGroup, following: FormCell | None) -> bool:
    """Any text after the label of remarks is one, but for another label with its own value."""
    if group.values and cell.place == group.values[-1].place:
        return True
    has_value = following is not None and following.kind == "value" and following.place != cell.place
    return not (is_label(cell.text) or (has_value and (cell.kind != "value" or bool(group.values))))


def _is_value(cell: FormCell, group: LabelGroup, following: FormCell | None) -> bool:
    terms, before_figure = label_terms(cell.text), following is not None and following.kind == "value"
    if cell.kind == "unit" and group.values and group.label:
        # "GMT" and "Miles" are labels too.
        of_a_time = bool(label_terms(group.label.text) & MOMENT)
        suits = of_a_time if terms & CLOCKS else UNKNOWN not in terms and not of_a_time
        return (suits or not before_figure) and not takes_text(group.label.text)
    if cell.kind in ("value", "unit"):
        return True
    if cell.kind == "label" or group.label is None or _is_bare_colon(following):
        return False
    if group.values:
        narrows = bool(terms - {UNKNOWN}) and not terms & (WEATHER | PLACE | NOT_OBSERVED)
        return cell.kind == "phrase" and cell.place == group.values[0].place and narrows
    is_next = cell.place == group.label.place or cell.left == group.label.right
    return cell.kind == "phrase" or not before_figure or (takes_text(group.label.text) and is_next)


def _with_unit_in_label(group: LabelGroup) -> LabelGroup:
    """A unit in a cell of its own may come before its figure, or once after several."""
    units = [cell for cell in group.values if cell.kind == "unit"]
    figures = [cell for cell in group.values if cell.kind != "unit"]
    if not group.label or not units:
        return group
    if label_terms(group.label.text) & PLACE and all("hemisphere" in label_terms(cell.text) for cell in units):
        return LabelGroup(group.label, figures)
    comes_first = units[0] is group.values[0]
    comes_last = units[0] is group.values[-1] and label_terms(units[0].text).isdisjoint(CLOCKS)
    is_for_all = comes_first or (comes_last and all(_PLAIN_NUMBER.fullmatch(cell.text) for cell in figures))
    if len(units) == 1 and is_for_all and label_terms(group.label.text).isdisjoint(PLACE):
        return LabelGroup(replace(group.label, text=f"{group.label.text} ({units[0].text.strip('()[]')})"), figures)
    if comes_first and len(figures) == len(units):
        return LabelGroup(group.label, list(chain.from_iterable(zip(figures, units, strict=True))))
    return group if figures else LabelGroup(group.label)
