"""The headings that are in force as a form is read from the top down. Any label with no value is one."""

from dataclasses import dataclass
from itertools import groupby

from ..fields import interpret
from .cells import FormCell
from .labels import WEATHER, aspect_of, heads_no_observations, is_aspect, label_terms

EVERYWHERE = 10**12
_MOST_TIERS = 6


@dataclass(eq=False)
class FormHeading:
    cell: FormCell
    reach: int
    """It stands over all up to the next cell of its row."""
    over_labels: bool = False
    """It has stood over a label, so it heads a section."""
    over_values: bool = False
    is_own_label: bool = False
    """It has stood over a value with no other label."""


class FormSections:
    def __init__(self) -> None:
        self._headings: list[FormHeading] = []
        self._further_columns: list[FormHeading] = []
        """Headings such as "Limit", which go on over a label's second value in later sections too."""

    def over(self, cell: FormCell) -> list[FormHeading]:
        """The heading in each row above that stands over a cell. In text, a figure may start to the left of its own."""
        found = []
        for _, tier in groupby(self._headings, key=lambda heading: heading.cell.line):
            headings = list(tier)
            nearest = max(headings, key=lambda heading: heading.cell.overlap(cell))
            reaching = [heading for heading in headings if heading.cell.left <= cell.left < heading.reach]
            found += [nearest] if nearest.cell.overlap(cell) > 0 else reaching
        return found

    def spanned_by(self, cell: FormCell) -> list[FormHeading]:
        """Those of the row above that a cell lies under. In text, single spaces may run several values into one."""
        return [each for each in self._headings if each.cell.line == cell.line - 1 and each.cell.overlap(cell) > 1]

    def over_further_value(self, cell: FormCell) -> list[FormHeading]:
        return [heading for heading in self._further_columns if heading.cell.overlap(cell) > 0]

    def over_label(self, label: FormCell) -> list[FormHeading]:
        """As `over`, and these now head sections."""
        self._further_columns = [each for each in self._further_columns if each.cell.overlap(label) <= 0]
        for heading in (found := self.over(label)):
            heading.over_labels = True
        return found

    def count_in_row(self, heading: FormHeading) -> int:
        return sum(each.cell.line == heading.cell.line for each in self._headings)

    def end_at_gap(self) -> None:
        self._headings = [heading for heading in self._headings if not heading.over_values]

    def end_fields_over(self, cell: FormCell) -> None:
        """A line of running text comes between a field and whatever stands under it."""
        fields = [each for each in self.over(cell) if each.is_own_label or aspect_of(label_terms(each.cell.text))]
        self._headings = [
            each for each in self._headings if each not in fields or heads_no_observations(each.cell.text)
        ]

    def add(self, cell: FormCell, reach: int) -> None:
        new = FormHeading(cell, reach)
        lines = sorted({each.cell.line for each in self._headings})
        too_high = lines[:-_MOST_TIERS]
        self._headings = [each for each in self._headings if each.cell.line not in too_high and _outlasts(each, new)]
        for heading in self._headings:
            if heading.over_values and heading.cell.left < cell.left and not _heads_forecast(heading):
                heading.reach = min(heading.reach, cell.left)
        self._headings.append(new)
        self._further_columns = [
            each for each in self._further_columns if each.cell.overlap(cell) <= 0 or each.cell.left > cell.left
        ]
        if heads_no_observations(cell.text):
            self._further_columns.append(new)


def _heads_forecast(heading: FormHeading) -> bool:
    return not heading.is_own_label and heads_no_observations(heading.cell.text)


def _outlasts(old: FormHeading, new: FormHeading) -> bool:
    """A heading ends those above it that have had their values. A forecast goes on over its own wind and sea."""
    terms = label_terms(new.cell.text)
    if old.cell.line == new.cell.line or not new.cell.left <= old.cell.left < new.reach:
        return True
    if _heads_forecast(old):
        return not old.over_values or bool(terms & WEATHER or interpret(terms))
    is_empty_field = old.cell.marked or aspect_of(label_terms(old.cell.text))
    return not old.over_values and (not is_empty_field or new.cell.kind == "unit" or is_aspect(terms))
