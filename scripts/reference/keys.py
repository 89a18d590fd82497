"""Every key of the TOML files that users write, from the records that check them."""

import inspect
from collections.abc import Collection, Iterator
from datetime import datetime, time
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import tomli_w
from pydantic.fields import FieldInfo

from hindsea.flows.commands.init import setting_sections
from hindsea.models.climate.inputs import HindcastNotes, TableNotes
from hindsea.models.core.document import Limits, Record, limits_of
from hindsea.models.logs.mapping import MAPPED_COLUMNS, LogMapping, units_of
from hindsea.models.logs.overrides import Overrides
from hindsea.models.settings import Settings
from hindsea.models.settings.logs import LogSettings
from hindsea.models.ship.vessel import Vessel
from hindsea.models.voyage.sections import Study
from hindsea.models.voyage.voyage import Voyage

from .markdown import code, one_line, page, section, table

_HEADER = ("key", "takes", "default", "meaning")
_PLAIN = {
    float: "number",
    int: "whole number",
    str: "text",
    bool: "`true` or `false`",
    datetime: "date and time",
    time: "time of day",
}


def settings_page() -> str:
    parts = []
    for name, description, settings in setting_sections(Settings()):
        rows = [(code(key), _takes(field), code(default), text) for key, default, text, field in settings]
        parts.append(section(f"`[{name}]`", description, table(_HEADER, rows)) if name else table(_HEADER, rows))
    return page("Settings", "These are the keys of `hindsea.toml`, in the workspace. The file is optional.", *parts)


def voyage_page() -> str:
    keys = _Keys()
    shared = Study.model_fields.keys() & Voyage.model_fields.keys() - {"vessel"}
    return page(
        "Keys of voyages, vessels and checks",
        "An unknown key is an error, and a path is relative to the file that holds it. Times are UTC unless they carry "
        "an offset. A number is in [the unit that ends its key](../how-to/checks.md#units-and-axes).",
        *keys.sections("A voyage's file", Voyage),
        *keys.sections("A vessel's file", Vessel),
        *keys.sections("A file of checks alone", Study, also=shared),
    )


def other_files_page() -> str:
    keys = _Keys()
    by_units: dict[tuple[str, ...], list[str]] = {}
    for column in MAPPED_COLUMNS:
        by_units.setdefault(units_of(column), []).append(column)
    units = [(code(*columns), code(*units)) for units, columns in by_units.items()]
    return page(
        "Keys of mappings, overrides and climate notes",
        "An unknown key is an error. A mapping shares some keys with the settings of [`[logs]`](settings.md#logs).",
        *keys.sections("A mapping", LogMapping, also=LogSettings.model_fields),
        section("The columns that a mapping can name", table(("`column`", "`unit`"), units)),
        *keys.sections("`overrides.toml`", Overrides),
        *keys.sections("The notes on a climate table", TableNotes),
        *keys.sections("The notes on a hindcast", HindcastNotes),
    )


class _Keys:
    """Gives each record one section of a page. Every later key that takes that record links to it."""

    def __init__(self) -> None:
        self._headings: dict[type[Record], str] = {}

    def sections(self, heading: str, record: type[Record], path: str = "", also: Collection[str] = ()) -> Iterator[str]:
        """`also` are keys that are described elsewhere, and only listed."""
        self._headings[record] = heading
        rows, inner_records = [], []
        for name, field in record.model_fields.items():
            if name in also:
                continue
            key = field.alias or name
            for inner in _records_in(field.annotation):
                if inner not in self._headings:
                    inner_path = f"{path}.{key}".lstrip(".")
                    self._headings[inner] = f"`[{inner_path}]`"
                    inner_records.append((inner, inner_path))
            if name not in record.meanings():
                raise ValueError(f"{record.__name__}.{name} has no docstring, so the manual cannot describe it.")
            rows.append((code(key), _takes(field, self._headings), _default(field), record.meanings()[name]))
        listed = f"It also takes {code(*sorted(also))}." if also else ""
        yield section(heading, one_line(record.__dict__.get("__doc__")), table(_HEADER, rows), listed)
        for inner, inner_path in inner_records:
            yield from self.sections(self._headings[inner], inner, inner_path)


def _records_in(kind: Any) -> Iterator[type[Record]]:
    if inspect.isclass(kind) and issubclass(kind, Record):
        yield kind
    for inner in get_args(kind):
        yield from _records_in(inner)


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    default = field.get_default(call_default_factory=True)
    values = default if isinstance(default, tuple) else [default]
    if default in (None, "", (), {}) or isinstance(values[0], Record):
        return ""
    text = ", ".join(tomli_w.dumps({"v": value}).removeprefix("v = ").strip() for value in values)
    return code(f"[{text}]" if isinstance(default, tuple) else text)


def _takes(field: FieldInfo, headings: dict[type[Record], str] | None = None) -> str:
    bounds = dict.fromkeys(filter(None, map(_in_words, limits_of(field))))
    return "; ".join([_shape(field.annotation, headings or {}), *bounds])


def _shape(kind: Any, headings: dict[type[Record], str]) -> str:
    origin, parts = get_origin(kind), get_args(kind)
    if origin is Annotated:
        return _shape(parts[0], headings)
    if origin is Literal:
        return code(*(f'"{part}"' if isinstance(part, str) else part for part in parts))
    if origin in (Union, UnionType):
        return " or ".join(dict.fromkeys(_shape(part, headings) for part in parts if part is not NoneType))
    if origin is dict:
        return f"table of {_shape(parts[1], headings)}"
    if origin is tuple and Ellipsis in parts:
        return f"list of {_shape(parts[0], headings)}"
    if origin is tuple:
        return f"({', '.join(_shape(part, headings) for part in parts)})"
    if kind in headings:
        anchor = "".join(char for char in headings[kind].lower() if char.isalnum() or char in "_ ").replace(" ", "-")
        return f"[{headings[kind]}](#{anchor})"
    return _PLAIN[kind]


def _in_words(limits: Limits) -> str:
    lowest, highest = (
        None if each is None else f"{each:{',d' if isinstance(each, int) else ',.10g'}}"
        for each in (limits.lowest, limits.highest)
    )
    if limits.kind not in (int, float):
        return f"up to {highest} entries" if highest else ""
    if lowest and limits.above:
        lowest = f"over {lowest}"
    if highest and limits.below:
        highest = f"under {highest}"
    if lowest and highest:
        return f"{lowest} to {highest}"
    if highest:
        return f"up to {highest}"
    return f"from {lowest}" if lowest and not limits.above else lowest or ""
