"""Reading the warehouse for the reports, and what every page needs to know of it."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any, Self

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from ..models.core.arrays import Floats
from ..warehouse.tables import identifier, literal, query_text
from . import page_files, words
from .document import Cell

Row = SimpleNamespace
Rows = list[Row]

_FEW_VALUES = 100


@dataclass(frozen=True, eq=False)
class Reader:
    """A source is a view's name, or `pages/` and the name of a query. `where` gives the values that one column has."""

    connection: DuckDBPyConnection
    _held: dict[str, str] = field(default_factory=dict)

    def hold(self, source: str) -> None:
        """Keep all of a source's rows from now on, for one that is read again and costs as much for a few."""
        if source not in self._held:
            table = identifier(f"held_{len(self._held)}")
            self.connection.execute(f"CREATE OR REPLACE TEMPORARY TABLE {table} AS {self._select(source)}")
            self._held[source] = table

    def rows(self, source: str, **where: Collection[Any]) -> Rows:
        """In the order of their columns, so that the same data always gives the same page."""
        return [Row(**row) for row in self.table(source, **where).to_pylist()]

    def table(self, source: str, **where: Collection[Any]) -> pa.Table:
        return self.connection.sql(f"FROM ({self._select(source, **where)}) ORDER BY ALL").to_arrow_table()

    def grouped(self, source: str, key: str, values: Collection[Any]) -> dict[Any, Rows]:
        groups = defaultdict(list)
        for row in self.rows(source, **{key: values}):
            groups[getattr(row, key)].append(row)
        return groups

    def digests(self, source: str, key: str, values: Collection[Any]) -> dict[Any, int]:
        """For each value of the key, a number that changes when its rows do."""
        rows, by = self._select(source, **{key: values}), identifier(key)
        return dict(self.connection.execute(f"SELECT {by}, sum(hash(*COLUMNS(*))) FROM ({rows}) GROUP BY 1").fetchall())

    def relation(self, source: str, **where: Collection[Any]) -> DuckDBPyRelation:
        """Use it before asking for the next, which replaces its values of `where`."""
        return self.connection.sql(self._select(source, **where))

    def _select(self, source: str, **where: Collection[Any]) -> str:
        selected = f"({query_text(source)})" if source.startswith("pages/") else identifier(source)
        conditions = (self._condition(name, values) for name, values in where.items())
        return f"FROM {self._held.get(source, selected)} WHERE {' AND '.join(conditions) or 'true'}"

    def _condition(self, name: str, values: Collection[Any]) -> str:
        """DuckDB takes constants into a query's groups and windows, and so down to its tables."""
        if not values:
            return "false"
        if len(values) <= _FEW_VALUES and not any("\0" in str(value) for value in values):
            return f"{identifier(name)} IN ({', '.join(literal(str(value)) for value in values)})"
        self.connection.register(f"wanted_{name}", pa.table({"value": list(values)}))
        return f"{identifier(name)} IN (FROM wanted_{name})"


@dataclass(frozen=True)
class Basis:
    """When any of this changes, every page is drawn again."""

    settings: dict[str, Any]
    quantities: dict[str, Row]
    areas: dict[int, Row]

    @classmethod
    def read(cls, reader: Reader) -> Self:
        return cls(
            {row.name: json.loads(row.value) for row in reader.rows("settings")},
            {row.quantity: row for row in sorted(reader.rows("quantities"), key=lambda row: row.position)},
            {row.area: row for row in reader.rows("areas")},
        )

    @property
    def simulated(self) -> bool:
        return bool(self.settings["simulated"])

    def quantity(self, name: str) -> Row:
        """A frozen prediction may outlive the declaration of its quantity."""
        retired = Row(label=name, unit="", position=len(self.quantities), judged="", against="", worse="higher")
        return self.quantities.get(name, retired)

    def label(self, row: Row) -> str:
        item = getattr(row, "item", None)
        return self.quantity(row.quantity).label + (f" ({item})" if item else "")

    def names(self, rows: Iterable[Row], most: int = 6) -> str:
        """The rows' quantities as a list in a sentence, each once."""
        quantities = distinct_quantities(row.quantity for row in rows)
        return words.listed(dict.fromkeys(words.lower(self.quantity(name).label) for name in quantities), most)

    def in_order(self, rows: Rows) -> Rows:
        return sorted(rows, key=lambda row: self.quantity(row.quantity).position)

    def is_logged(self, row: Row) -> bool:
        """Whether its verdict is about a logged value and its prediction."""
        return self.quantity(row.quantity).judged == "observed" and not self.is_limited(row)

    def is_limited(self, row: Row) -> bool:
        return is_stated_limit(row) or self.quantity(row.quantity).against == "limit"

    def is_beyond(self, row: Row, value: float, limit: float) -> bool:
        sign = -1 if self.quantity(row.quantity).worse == "lower" else 1
        return sign * (value - limit) > 1e-9 * abs(limit)

    def area_name(self, area: int | None) -> str:
        name = self.areas[area].name if area in self.areas else ""
        return "no area" if not area else f"area {area}" + (f" ({name})" if name else "")

    def area_cell(self, area: int | None, *, named: bool = False) -> Cell:
        if area not in self.areas:
            return Cell(str(area or "none"))
        text = f"{area} {self.areas[area].name or ''}".strip() if named else str(area)
        return Cell(text, f"{area:06}", page_files.area_page(area))

    def percent(self, setting: str) -> str:
        return f"{100 * self.settings[setting]:g}%"

    def axis_title(self, row: Row) -> str:
        unit = words.unit(self.quantity(row.quantity).unit).replace("°", "deg")
        return self.label(row) + (f", {unit}" if unit else "")


def distinct_quantities(names: Iterable[str]) -> list[str]:
    """For a sentence. The seafastenings' utilisation is the worst of their loads, which are then no second matter."""
    once = list(dict.fromkeys(names))
    return [name for name in once if name != "seafastening_load" or "seafastening_utilisation" not in once]


def is_stated_limit(row: Row) -> bool:
    """Whether a verdict or an event is by a limit under the voyage's `[limits]`."""
    return getattr(row, "level", None) == "limit"


def column(rows: Rows, name: str, times: float = 1) -> Floats:
    """One value of each row, with NaN where it is missing."""
    return times * np.array([getattr(row, name) for row in rows], dtype=float)


def voyage_cell(row: Row, anchor: str = "") -> Cell:
    """With a link if the voyage is `paged`."""
    return Cell(row.voyage or "", link=page_files.voyage_page(row.voyage) + anchor if row.paged else "")
