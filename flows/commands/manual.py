"""The texts that are generated from declarations: the settings' template, and the reference pages of the docs."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import duckdb
import tomli_w
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from ...models.core.document import Limits, limits_of
from ...models.settings import Settings
from ...warehouse.schema import OFFLINE, bring_up_to_date
from ...warehouse.views import column_types, views


class _Setting(NamedTuple):
    key: str
    default: str | None
    """In TOML."""
    range: str
    meaning: str


def _sections(record: BaseModel, name: str = "") -> Iterator[tuple[str, str, list[_Setting]]]:
    """Each section's name and description, and its settings."""
    fields, defaults = type(record).model_fields, record.model_dump(mode="json")
    plain = [key for key in fields if not isinstance(getattr(record, key), BaseModel)]
    settings = [
        _Setting(
            fields[key].alias or key, _toml(defaults[key]), _range(fields[key]), _one_line(fields[key].description)
        )
        for key in plain
    ]
    yield name, _one_line(type(record).__doc__) if name else "", settings
    for key in fields:
        if key not in plain:
            yield from _sections(getattr(record, key), f"{name}.{key}".lstrip("."))


def _range(field: FieldInfo) -> str:
    return "; ".join(dict.fromkeys(map(_in_words, limits_of(field))))


def _in_words(limits: Limits) -> str:
    lowest, highest = (None if each is None else f"{each:,.10g}" for each in (limits.lowest, limits.highest))
    if limits.kind not in (int, float):
        return f"up to {highest} entries" if highest else "any number of entries"
    if lowest and limits.above:
        lowest = f"over {lowest}"
    if highest and limits.below:
        highest = f"under {highest}"
    return f"{lowest or 'up'} to {highest}" if highest else f"from {lowest}" if lowest else "any"


def _toml(value: Any) -> str | None:
    if isinstance(value, list):
        return f"[{', '.join(str(_toml(entry)) for entry in value)}]"
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key} = {_toml(entry)}' for key, entry in value.items())}}}"
    return None if value is None else tomli_w.dumps({"v": value}).removeprefix("v = ").strip()


def _one_line(text: str | None) -> str:
    return " ".join((text or "").split())


def settings_template() -> str:
    """A hindsea.toml in which every setting is commented out, at its default."""
    lines = ["# Hindsea's settings, each at its default. To change one, remove the # before it."]
    for name, description, settings in _sections(Settings()):
        lines += ["", *([f"[{name}]  # {description}"] if name else [])]
        for key, default, _, meaning in settings:
            lines += [
                f"## {meaning}",
                f"## {key} is not set by default." if default is None else f"# {key} = {default}",
            ]
    return "\n".join(lines) + "\n"


def settings_page() -> str:
    lines = ["# Settings", "", "`hindsea.toml`, in the workspace, is optional. `make docs` generates this page."]
    for name, description, settings in _sections(Settings()):
        lines += ["", f"## `[{name}]`", "", description] if name else []
        rows = [(f"`{key}`", f"`{default}`" if default else "", span, text) for key, default, span, text in settings]
        lines += _table(("key", "default", "range", "meaning"), rows) if rows else []
    return "\n".join(lines) + "\n"


def dictionary_page() -> str:
    lines = [
        "# Data dictionary",
        "",
        "The views of `warehouse.duckdb`. They keep their names and columns in later releases; the schemas `store` and",
        "`journal` are private. Times are UTC, and missing is NULL. `make docs` generates this page.",
    ]
    with duckdb.connect(config=OFFLINE) as connection:
        bring_up_to_date(connection, "an empty database")
        for view in sorted((view for view in views() if view.is_public), key=lambda view: view.name):
            columns = [
                (f"`{name}`", kind, view.describe(name)) for name, kind in column_types(connection, view).items()
            ]
            lines += ["", f"## {view.name}", "", view.description, *_table(("column", "type", "meaning"), columns)]
    return "\n".join(lines) + "\n"


def _table(header: tuple[str, ...], rows: Sequence[tuple[str, ...]]) -> list[str]:
    lines = [header, ("---",) * len(header), *rows]
    return ["", *(f"| {' | '.join(cell.replace('|', chr(92) + '|') for cell in line)} |" for line in lines)]
