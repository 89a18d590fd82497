"""Where and when each table of a file holds: what the table states, and what the user recorded beside it."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from ....models.climate.areas import Areas
from ....models.climate.inputs import TableNotes
from ....models.core.errors import InputError
from ....models.core.months import months_text
from .headings import Stated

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
