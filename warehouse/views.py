"""The views that analysts use. Each is one file in sql/views, which also describes it:

    -- What a row is.
    --
    -- column: What the column holds.
    SELECT ...

A column that several views share is described once, in glossary.txt, or with the log's columns. A file whose
name starts with an underscore is a private view in the `store` schema. Comments and the data dictionary come
from here.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from graphlib import TopologicalSorter

from duckdb import DuckDBPyConnection

from ..models.logs.columns import COLUMNS
from .tables import SQL, identifier, literal


@dataclass(frozen=True)
class View:
    name: str
    description: str
    columns: dict[str, str]
    select: str

    @property
    def is_public(self) -> bool:
        return "." not in self.name

    def describe(self, column: str) -> str:
        return self.columns.get(column) or glossary()[column]


def _described(lines: Iterable[str]) -> dict[str, str]:
    """Lines of `name: text`. An indented line goes on from the one before."""
    text = re.sub(r"\n +", " ", "\n".join(lines))
    return dict(line.split(": ", 1) for line in text.splitlines() if line)


@cache
def glossary() -> dict[str, str]:
    shared = _described((SQL / "glossary.txt").read_text(encoding="utf-8").splitlines())
    return {column.name: column.description for column in COLUMNS.values()} | shared


@cache
def views() -> tuple[View, ...]:
    """Every view, each after those that it selects from."""
    found = {}
    for path in sorted((SQL / "views").glob("*.sql")):
        lines = path.read_text(encoding="utf-8").splitlines()
        count = next(index for index, line in enumerate(lines) if not line.startswith("--"))
        header = [line[3:] for line in lines[:count]] + [""]
        name, blank = re.sub("^_", "store.", path.stem), header.index("")
        found[name] = View(name, " ".join(header[:blank]), _described(header[blank:]), "\n".join(lines[count:]))
    needs = {
        name: sorted(set(re.findall(r"\b(?:FROM|JOIN)\s+([\w.]+)", view.select)) & (found.keys() - {name}))
        for name, view in found.items()
    }
    return tuple(found[name] for name in TopologicalSorter(needs).static_order())


def column_types(connection: DuckDBPyConnection, view: View) -> dict[str, str]:
    relation = connection.view(view.name)
    return dict(zip(relation.columns, map(str, relation.types), strict=True))


def create_views(connection: DuckDBPyConnection) -> None:
    for view in views():
        name = identifier(view.name)
        connection.execute(f"CREATE OR REPLACE VIEW {name} AS {view.select}")
        if view.is_public:
            comments = [f"COMMENT ON VIEW {name} IS {literal(view.description)}"] + [
                f"COMMENT ON COLUMN {name}.{identifier(column)} IS {literal(view.describe(column))}"
                for column in column_types(connection, view)
            ]
            connection.execute(";".join(comments))
