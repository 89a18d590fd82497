"""A file's inputs as tables, drawn from its records, so that no key can be left out of a document."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from ...models.core.document import Record
from ...models.settings import Settings
from ...models.settings.design import MethodOptions
from ...models.ship.vessel import Vessel
from .. import words
from ..document import Block, Cell, Section, Subheading, Text, fold
from ..tables import figure, table

_MOST_ROWS = 1_000
_ELSEWHERE = ("title", "document", "vessel", "method")
"""The method is given with the settings that it overrides."""
_FIRST = ("waypoints", "condition", "condition_changes", "cargo", "design", "limits")
_NOTES = {
    "limits": "Heights are by relative heading (180 is head seas), and motions by period. Both are linear between.",
}
_OF_THE_SIMULATION = MethodOptions.model_fields.keys() - {"fit", "risk", "return_period_years"}

_HOW_TO_READ = (
    "Each input is under its key in the file, and a key ends in its unit. A position is [forward of the aft "
    "perpendicular, to port, above the base line]. A default is a value that the file leaves to Hindsea."
)


def input_blocks(given: Record, vessel: Vessel) -> Iterator[Block | None]:
    """A voyage's or a study's file, and the carrier's particulars."""
    yield Text(_HOW_TO_READ)
    yield from _record("The carrier", vessel, "vessel", without=["aliases"])
    yield from _record("The voyage", given, "", without=_ELSEWHERE)


def settings_fold(settings: Settings, parts: Collection[str]) -> Section | None:
    """Those parts of the settings, as they are in force."""
    unused = () if settings.design.method == "simulation" else _OF_THE_SIMULATION
    blocks = (_record(f"[{part}]", getattr(settings, part), part, without=unused) for part in parts)
    return fold("Settings in force", *blocks)


def _entries(record: Record, without: Collection[str] = ()) -> dict[str, Any]:
    """What has a value, by the record's own names."""
    return {name: value for name, value in record if name not in without and not _is_empty(value)}


def _is_empty(value: Any) -> bool:
    return value is None or (isinstance(value, tuple | dict) and not value)


def _key(record: Record, name: str) -> str:
    field = type(record).model_fields.get(name)
    return (field and field.alias) or name


def _meaning(record: Record, name: str) -> str:
    return record.meanings().get(name, "").replace("`", "")


def _holds_records(value: Any) -> bool:
    members = value.values() if isinstance(value, Mapping) else value if isinstance(value, tuple) else [value]
    return any(isinstance(each, Record) for each in members)


def _record(title: str, record: Record, path: str, without: Collection[str] = ()) -> Iterator[Block | None]:
    """Its plain values in one table, and then each of its sections and lists."""
    entries = _entries(record, without)
    plain = [name for name, value in entries.items() if not _holds_records(value)]
    columns = {
        "Input": lambda name: _key(record, name),
        "Value": lambda name: _text(entries[name]),
        "From": lambda name: "" if name in record.model_fields_set else "default",
        "Meaning": lambda name: _meaning(record, name),
    }
    if made := table(plain, columns, _NOTES.get(path, ""), most=len(plain)):
        yield Subheading(title)
        yield replace(made, heads=[replace(made.heads[0], prose=False), *made.heads[1:]])  # a key cannot be wrapped
    for name in (name for name in dict.fromkeys([*_FIRST, *entries]) if name in entries and name not in plain):
        value, inner = entries[name], words.joined(".", path, _key(record, name))
        if not isinstance(value, Record):
            yield from _list(inner, value)
        elif value.model_fields_set:
            yield from _record(f"[{inner}]", value, inner)


def _list(path: str, given: Mapping[Any, Record] | Sequence[Record]) -> Iterator[Block | None]:
    """A row for each record, and a column for each key that any of them has."""
    named = list(given.items() if isinstance(given, Mapping) else enumerate(given, start=1))
    rows = [{"Entry": label} | _row(record) for label, record in named]
    keys = dict.fromkeys(key for row in rows for key in row)
    if "name" in keys and all("name" in row for row in rows):
        del keys["Entry"]
    first = named[0][1]
    meanings = {_key(first, name): _meaning(first, name) for name in type(first).model_fields}
    caption = " ".join(f"{key}: {words.lower(meanings[key])}" for key in keys if meanings.get(key))
    yield Subheading(f"[{path}]")
    yield table(rows, {key: lambda row, key=key: _cell(row.get(key)) for key in keys}, caption, most=_MOST_ROWS)


def _row(record: Record) -> dict[str, Any]:
    """Without the defaults that are 0 or no, which a change of condition would seem to state."""
    stated = record.model_fields_set
    return {_key(record, name): value for name, value in _entries(record).items() if value or name in stated}


def _cell(value: Any) -> Cell | str:
    return figure(_text(value), value) if type(value) in (int, float) else _text(value)


def _text(value: Any) -> str:
    if isinstance(value, Record):
        return _text(_row(value))
    if isinstance(value, Mapping):
        return "; ".join(f"{key}: {_bracketed(each)}" for key, each in value.items())
    if isinstance(value, tuple | list):
        return ", ".join(map(_bracketed, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.7g}" if abs(value) < 1e7 else f"{value:.0f}"
    return words.moment(value) if isinstance(value, datetime) else "" if value is None else str(value)


def _bracketed(value: Any) -> str:
    return f"[{_text(value)}]" if isinstance(value, Record | Mapping | tuple | list) else _text(value)
