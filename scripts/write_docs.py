"""Write the pages of docs/ that are generated from declarations. A test fails when they are out of date."""

from collections.abc import Sequence
from pathlib import Path

import duckdb
from pydantic.fields import FieldInfo

from hindsea.flows.commands.init import setting_sections
from hindsea.models.core.document import Limits, limits_of
from hindsea.models.settings import Settings
from hindsea.warehouse.schema import OFFLINE, bring_up_to_date
from hindsea.warehouse.views import column_types, views


def settings_page() -> str:
    lines = ["# Settings", "", "`hindsea.toml`, in the workspace, is optional. `make docs` generates this page."]
    for name, description, settings in setting_sections(Settings()):
        lines += ["", f"## `[{name}]`", "", description] if name else []
        rows = [
            (f"`{key}`", f"`{default}`" if default else "", _range(field), text)
            for key, default, text, field in settings
        ]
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


if __name__ == "__main__":
    docs = Path(__file__).parent.parent / "docs"
    (docs / "settings.md").write_text(settings_page(), encoding="utf-8")
    (docs / "data-dictionary.md").write_text(dictionary_page(), encoding="utf-8")
