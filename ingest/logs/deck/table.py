"""One table while it is read: its cells, what is known about it, and what has been said about it."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from ....models.core.arrays import Bools
from ....models.core.errors import InputError
from ...sheets import Grid, Sheet
from ...text.numbers import folded, is_missing, text_at
from ..draft import Draft
from ..log import Hints
from .fields import HeaderField
from .headers import HeaderColumns
from .titles import TitleFacts

_SAMPLE_ROWS = 200


class AmbiguityError(InputError):
    """A table that cannot be read without more being said. `keys` are lines of a mapping that would say it."""

    def __init__(self, message: str, *keys: str) -> None:
        super().__init__(message)
        self.keys = keys


@dataclass
class DeckTable:
    sheet: Sheet
    columns: HeaderColumns
    grid: Grid
    hints: Hints
    stated: TitleFacts
    """What the titles and notes say."""
    draft: Draft = field(init=False)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.draft = Draft(self.grid.lines, self.grid.text_of)

    def __len__(self) -> int:
        return len(self.grid.lines)

    def cells(self, index: int) -> pa.Array:
        return self.grid.columns[index]

    def sample(self, index: int, rows: Bools) -> list[str]:
        """The first cells of a column that hold a value, `folded`."""
        cells = self.cells(index).take(np.flatnonzero(rows)[:_SAMPLE_ROWS]).to_pylist()
        return [text for text in (folded((cell or "")[:80]) for cell in cells) if not is_missing(text)]

    def put(self, index: int, cells: pa.Array) -> None:
        """Replace a column's cells, or add a column at the end."""
        columns = self.grid.columns
        self.grid = replace(self.grid, columns=[*columns[:index], cells, *columns[index + 1 :]])

    def rename(self, index: int, meaning: HeaderField | None, label: str | None = None) -> None:
        """Say what a column holds after all."""
        labels, fields = list(self.columns.labels), list(self.columns.fields)
        labels[index : index + 1], fields[index : index + 1] = [labels[index] if label is None else label], [meaning]
        self.columns = HeaderColumns(tuple(labels), tuple(fields))

    @cached_property
    def blank(self) -> Bools:
        """The rows with every cell empty, of which a spreadsheet may save a million."""
        blank = np.logical_and.reduce([cells.is_null().to_numpy(zero_copy_only=False) for cells in self.grid.columns])
        blank[[row for row, count in self.grid.misfits.items() if count > len(self.grid.columns)]] = False
        return blank

    def quote(self, index: int, row: int) -> str:
        """A cell and its column, as a message about it starts."""
        return f'{self.columns.name(index)}: "{text_at(self.cells(index), row)}"'

    def setting(self, key: str, target: str = "") -> tuple[Any, bool]:
        """A value from the mapping, else the titles, else the workspace; and whether it is only the workspace's."""
        if self.hints.mapping and key in self.hints.mapping.model_fields_set:
            return getattr(self.hints.mapping, key), False
        if (said := self.in_titles(key, target)) is not None:
            return said, False
        return getattr(self.hints.settings, key), True

    def in_titles(self, key: str, target: str) -> Any:
        """What the titles say of a key for one column, or for all. None if they say nothing."""
        subject = target.partition("_")[0].removesuffix("2")
        return self.stated.settings.get(f"{subject}.{key}", self.stated.settings.get(key))

    def ambiguity(self, message: str, *keys: str) -> AmbiguityError:
        return AmbiguityError(f"{self.sheet.place}: {message}", *keys)
