"""`hindsea init`: an empty workspace, with commented templates and a blank deck log."""

from pathlib import Path

from ...ingest.files import OVERRIDES_FILE, SETTINGS_FILE
from ...ingest.files.layout import Layout
from ...models.core.errors import WorkspaceError
from ...models.logs.columns import COLUMNS
from ...warehouse.workspace import INBOX
from .manual import settings_template

_TEMPLATES = Path(__file__).with_name("templates")


def init(folder: Path) -> list[Path]:
    """Write whichever of the files are missing, and return those. None is ever overwritten."""
    if folder.exists() and not folder.is_dir():
        raise WorkspaceError(f"{folder} is a file, and a workspace is a folder. Name a folder.")
    header = ["vessel", "time", *(name for name, column in COLUMNS.items() if column.in_template)]
    texts = {
        SETTINGS_FILE: settings_template(),
        OVERRIDES_FILE: _template("overrides"),
        "templates/voyage.toml": _template("voyage"),
        "templates/vessel.toml": _template("vessel"),
        "templates/deck-log.csv": ",".join(header) + "\n",
    }
    layout = Layout(folder)
    for name in (INBOX, "voyages", "vessels", "climate", "templates"):
        layout.path(name).mkdir(parents=True, exist_ok=True)
    missing = {folder / name: text for name, text in texts.items() if not layout.path(name).exists()}
    for path, text in missing.items():
        path.write_text(text, encoding="utf-8")
    return list(missing)


def _template(name: str) -> str:
    return (_TEMPLATES / f"{name}.toml.txt").read_text(encoding="utf-8")
