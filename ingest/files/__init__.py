"""Finding a user's files. Each module builds on those before it: disk, documents, misplaced, layout, reading."""

from .disk import Source
from .misplaced import OVERRIDES_FILE, SETTINGS_FILE
from .reading import DiskFiles, Files, LenientFiles, load_settings

__all__ = ["OVERRIDES_FILE", "SETTINGS_FILE", "DiskFiles", "Files", "LenientFiles", "Source", "load_settings"]
