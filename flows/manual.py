"""The texts that are generated from declarations: the settings' template, and the reference pages of the docs."""

from collections.abc import Iterator
from typing import Any

import duckdb
import tomli_w
from pydantic import BaseModel

from ..models.records.settings import Settings
from ..warehouse.schema import OFFLINE, bring_up_to_date
from ..warehouse.views import column_types, views


def _sections(record: BaseModel, name: str = "") -> Iterator[tuple[str, str, list[tuple[str, str | None, str]]]]:
    """Each section's name and description, and each of its settings' key, default in TOML and description."""
    fields, defaults = type(record).model_fields, record.model_dump(mode="json")
    plain = [key for key in fields if not isinstance(getattr(record, key), BaseModel)]
    settings = [(fields[key].alias or key, _toml(defaults[key]), _one_line(fields[key].description)) for key in plain]
    yield name, _one_line(type(record).__doc__) if name else "", settings
    for key in fields:
        if key not in plain:
            yield from _sections(getattr(record, key), f"{name}.{key}".lstrip("."))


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
        for key, default, meaning in settings:
            lines += [
                f"## {meaning}",
                f"## {key} is not set by default." if default is None else f"# {key} = {default}",
            ]
    return "\n".join(lines) + "\n"


def settings_page() -> str:
    lines = ["# Settings", "", "`hindsea.toml`, in the workspace, is optional. `make docs` generates this page."]
    for name, description, settings in _sections(Settings()):
        lines += ["", f"## `[{name}]`", "", description] if name else []
        rows = [(f"`{key}`", f"`{default}`" if default else "", text) for key, default, text in settings]
        lines += _table(("key", "default", "meaning"), rows) if rows else []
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


def _table(header: tuple[str, ...], rows: list[tuple[str, str, str]]) -> list[str]:
    lines = [header, ("---",) * len(header), *rows]
    return ["", *(f"| {' | '.join(cell.replace('|', chr(92) + '|') for cell in line)} |" for line in lines)]
