"""Whether a file that lies outside the inbox is a ship's log."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from ...models.logs.columns import MAGNITUDES
from ...models.settings.logs import LogSettings
from ..files import Source
from ..sheets.encodings import is_text
from .log import Hints
from .reading import read_log
from .tables import SHIPS, tabulate

_HEAD_BYTES = 200_000
_LARGEST_BINARY_BYTES = 20_000_000
_NO_NAME = "no name"
_OWN_COLUMNS = (b"source_file", b"usable_wave_height_m")
"""What Hindsea itself prints or exports has these."""


def holds_reports(source: Source, settings: LogSettings) -> bool:
    """True if it has weather or motions, as no route has, of a ship that is named or moves, as no site does."""
    with source.path.open("rb") as stream:
        head = stream.read(_HEAD_BYTES)
    if any(column in head for column in _OWN_COLUMNS):
        return False
    if len(head) < _HEAD_BYTES or not is_text(head):
        return source.path.stat().st_size <= _LARGEST_BINARY_BYTES and _reads_as_log(source, settings)
    with TemporaryDirectory() as folder:
        start = Path(folder, "start")
        start.write_bytes(head.rpartition(b"\n")[0])
        return _reads_as_log(replace(source, path=start), settings)


def _reads_as_log(source: Source, settings: LogSettings) -> bool:
    hints = Hints(settings, vessel=_NO_NAME, vessel_from_folder=True)
    try:
        reports = tabulate({0: read_log(source, hints)}).reports
    except Exception:  # the file may be anything, and must not end a run
        return False
    reports = reports[reports["platform"].isin(SHIPS) & reports[list(MAGNITUDES)].notna().any(axis=1)]
    return bool((reports["vessel"] != _NO_NAME).any()) or len(reports[["lat", "lon"]].drop_duplicates()) > 1
