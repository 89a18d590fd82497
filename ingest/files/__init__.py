"""Finding a user's files. Each module builds on those before it: disk, documents, misplaced, layout, reading."""

from .disk import Source
from .misplaced import OVERRIDES_FILE, SETTINGS_FILE
from .reading import DiskFiles, Files, load_settings

__all__ = ["OVERRIDES_FILE", "SETTINGS_FILE", "DiskFiles", "Files", "Source", "load_settings"]
