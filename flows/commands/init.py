"""`hindsea init`: an empty workspace, with commented templates and a blank deck log."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w
from pydantic.fields import FieldInfo

from ...ingest.files import OVERRIDES_FILE, SETTINGS_FILE
from ...ingest.files.layout import Layout
from ...models.core.document import Record
from ...models.core.errors import WorkspaceError
from ...models.logs.columns import COLUMNS
from ...models.settings import Settings
from ...warehouse.workspace import INBOX

_TEMPLATES = Path(__file__).with_name("templates")


def init(folder: Path) -> list[Path]:
    """Write whichever of the files are missing, and return those. None is ever overwritten."""
    if folder.exists() and not folder.is_dir():
        raise WorkspaceError(f"{folder} is a file, and a workspace is a folder. Name a folder.")
    header = ["vessel", "time", *(name for name, column in COLUMNS.items() if column.in_template), "remarks"]
    texts = {
        SETTINGS_FILE: _settings_template(),
        OVERRIDES_FILE: _template("overrides"),
        "templates/voyage.toml": _template("voyage"),
        "templates/vessel.toml": _template("vessel"),
        "templates/deck-log.csv": ",".join(header) + "\n",
    }
    layout = Layout(folder)
    for name in (INBOX, "voyages", "vessels", "climate", "forecasts", "templates"):
        layout.path(name).mkdir(parents=True, exist_ok=True)
    missing = {folder / name: text for name, text in texts.items() if not layout.path(name).exists()}
    for path, text in missing.items():
        path.write_text(text, encoding="utf-8")
    return list(missing)


def _template(name: str) -> str:
    return (_TEMPLATES / f"{name}.toml.txt").read_text(encoding="utf-8")


class Setting(NamedTuple):
    key: str
    default: str | None
    """In TOML."""
    meaning: str
    field: FieldInfo


def setting_sections(record: Record, name: str = "") -> Iterator[tuple[str, str, list[Setting]]]:
    """Each section's name and description, and its settings."""
    fields, defaults = type(record).model_fields, record.model_dump(mode="json")
    plain = [key for key in fields if not isinstance(getattr(record, key), Record)]
    settings = [
        Setting(field.alias or key, _toml(defaults[key]), record.meanings().get(key, ""), field)
        for key, field in fields.items()
        if key in plain
    ]
    yield name, _one_line(type(record).__doc__) if name else "", settings
    for key in fields:
        if key not in plain:
            yield from setting_sections(getattr(record, key), f"{name}.{key}".lstrip("."))


def _toml(value: Any) -> str | None:
    if isinstance(value, list):
        return f"[{', '.join(str(_toml(entry)) for entry in value)}]"
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key} = {_toml(entry)}' for key, entry in value.items())}}}"
    return None if value is None else tomli_w.dumps({"v": value}).removeprefix("v = ").strip()


def _one_line(text: str | None) -> str:
    return " ".join((text or "").split())


def _settings_template() -> str:
    """A hindsea.toml in which every setting is commented out, at its default."""
    lines = ["# Hindsea's settings, each at its default. To change one, remove the # before it."]
    for name, description, settings in setting_sections(Settings()):
        lines += ["", *([f"[{name}]  # {description}"] if name else [])]
        for key, default, meaning, _ in settings:
            lines += [
                f"## {meaning}",
                f"## {key} is not set by default." if default is None else f"# {key} = {default}",
            ]
    return "\n".join(lines) + "\n"
