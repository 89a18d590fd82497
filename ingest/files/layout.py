"""A workspace on the disk: where each input is, however it is spelt, and what keeps any from being read.

Hindsea's own names, such as `inbox/` and `hindsea.toml`, are matched in any case and always given in lower case. A
change of spelling is therefore no change of file, on any system.
"""

import json
import os
import posixpath
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath

from ...models.core.errors import InputError
from .disk import Listing, file_fault, is_users_file, walk
from .misplaced import (
    MAPPING,
    OVERRIDES,
    OVERRIDES_FILE,
    SETTINGS,
    SETTINGS_FILE,
    DocumentKind,
    kind_of,
    may_be_toml,
    meant_name,
)

FOLDERS = ("inbox", "voyages", "vessels", "climate")
FORECASTS = "forecasts"
"""Its files are never archived, and may come and go."""
HISTORY_FILES = tuple(f"{folder}voyages.{kind}" for folder in ("", "voyages/") for kind in ("csv", "xlsx"))
FIXED_FILES = (SETTINGS_FILE, OVERRIDES_FILE, *HISTORY_FILES)
DOCUMENTS = (".md", ".rst", ".pdf", ".doc", ".docx", ".odt", ".pptx", ".html", ".png", ".jpg", ".jpeg", ".svg")
"""What people keep beside the inputs, and is none."""

_BESIDE_FORECASTS = (
    *(*DOCUMENTS, ".idx", ".index", ".inv", ".md5", ".sha256", ".json", ".xml", ".txt", ".log", ".lock"),
    *(".py", ".sh", ".bat", ".ps1", ".crdownload", ".partial", ".filepart"),
)

FOLDERS_SEEN = ".hindsea/folders.json"
"""Which directory each folder was, at the last run that found files in it."""
_DELETED = ".deleted"


@dataclass(frozen=True)
class Obstacle:
    name: str
    """As it is on the disk, or should be."""
    reason: str
    covers: str | None = None
    """The file or folder that is not to be taken as deleted meanwhile."""


class Layout:
    """Each look at the disk adds what it meets to `obstacles`."""

    def __init__(self, root: Path, known: Iterable[str] = ()) -> None:
        """`known` are the files that the last run found."""
        self.root = root
        self.obstacles: dict[str, Obstacle] = {}
        self._covered: dict[str, Obstacle] = {}
        self._known = list(known)
        self._blocked: set[str] = set()
        self._spellings: dict[str, str] = {}
        self._seen_now: dict[str, list[int]] = {}

    def path(self, name: str) -> Path:
        """Where a file or folder is, or where it is to be written."""
        first, slash, rest = name.partition("/")
        if name in (*FIXED_FILES, FORECASTS):
            return self.root / self._spelling(name)
        if first in FOLDERS or (first.lower() in FOLDERS and first not in self._entries("")):
            return self.root / f"{self._spelling(first.lower())}{slash}{rest}"
        return self.root / name

    def name(self, path: Path) -> str:
        """The name of a path in the workspace."""
        return _own_case(path.relative_to(self.root).as_posix())

    def names(self, folder: str) -> list[str]:
        """The files in and below a folder that can be taken as inputs, sorted."""
        listing = walk(self.path(folder))
        for name, fault in listing.faults.items():
            if folder == "inbox" or not name.lower().endswith(DOCUMENTS):
                self.unreadable(posixpath.join(folder, name).rstrip("/"), fault)
        if folder in ("inbox", "climate"):  # other files wait for a mapping or notes that cannot be read
            self.look_for(*(f"{folder}/{name}" for name in listing.files if name.lower().endswith(".toml")))
        if folder in FOLDERS and "" not in listing.faults:
            self._note_vanished(folder, listing)
        names = (_own_case(f"{folder}/{name}") for name in listing.files)
        return sorted({name for name in names if name not in self._blocked and self._is_input(name, folder)})

    def survey(self) -> list[str]:
        """Look everywhere, and give the files of the four folders."""
        self.look_for(*FIXED_FILES)
        return [name for folder in FOLDERS for name in self.names(folder)]

    def forecasts(self) -> Listing:
        """What is in `forecasts/`, without the indexes, checksums, notes and scripts that come with downloads."""
        listing = walk(self.path(FORECASTS))
        listing.files = [
            name for name in listing.files if not (name.lower().endswith(_BESIDE_FORECASTS) or _is_note(name))
        ]
        return listing

    def look_for(self, *names: str) -> None:
        """Add to `obstacles` whatever keeps these files from being read."""
        for name in names:
            if name in FIXED_FILES:
                _ = self.loose_files
            if os.path.lexists(path := self.path(name)) and (fault := file_fault(path)):
                self.unreadable(name, fault)

    def covering(self, name: str) -> Obstacle | None:
        """The obstacle to reading a file, or a folder above it."""
        while name and self._covered:
            if found := self._covered.get(name):
                return found
            name = name.rpartition("/")[0]
        return None

    def hides(self, name: str) -> bool:
        """Whether the disk cannot be believed about a file, so that what was last known of it holds."""
        return bool(self.covering(name)) and (name in self._blocked or not os.path.isfile(self.path(name)))  # noqa: PTH113 (must not raise)

    def add(self, name: str, reason: str, covers: str | None = None) -> None:
        obstacle = self.obstacles.setdefault(name, Obstacle(name, reason, covers))
        if covers:
            self._covered.setdefault(covers, obstacle)

    def unreadable(self, name: str, fault: str) -> None:
        self.add(name, f"{name} cannot be read: {fault}.", name)
        self._blocked.add(name)

    @cached_property
    def loose_files(self) -> list[str]:
        """The files in the top folder that are not accounted for, as an input or as a misplaced one."""
        names = [name for name in self._entries("") if name.lower() not in (*FOLDERS, *FIXED_FILES)]
        return [name for name in names if self._is_input(name, "") and os.path.isfile(self.root / name)]  # noqa: PTH113

    def folders_seen(self) -> str:
        """The text for `FOLDERS_SEEN`, after a survey. A folder that is out of reach stays as it was."""
        kept = {folder: seen for folder, seen in self._seen_before.items() if self.covering(folder)}
        return json.dumps({"workspace": self._identity, "folders": kept | self._seen_now}, sort_keys=True)

    def _entries(self, folder: str) -> list[str]:
        try:
            return sorted(filter(is_users_file, os.listdir(self.root / folder)))  # noqa: PTH208 (only the names are wanted)
        except OSError:
            return []

    def _spelling(self, name: str) -> str:
        if name not in self._spellings:
            folder, own = posixpath.split(name)
            folder = folder and self._spelling(folder)
            found = [posixpath.join(folder, each) for each in self._entries(folder) if each.lower() == own]
            self._spellings[name] = self._choose(name, found[::-1]) if found else posixpath.join(folder, own)
        return self._spellings[name]

    def _choose(self, name: str, spellings: list[str]) -> str:
        """Among spellings side by side, lower case first. An empty folder, such as `init` makes, is no rival."""
        if len(spellings) > 1 and name in (*FOLDERS, FORECASTS):
            listings = {each: walk(self.root / each) for each in spellings}
            spellings = [each for each, found in listings.items() if found.files or found.faults] or spellings[:1]
        chosen, *others = spellings
        for other in others:
            if os.path.realpath(self.root / other) == os.path.realpath(self.root / chosen):
                continue
            both = f"{other} and {chosen} differ only in case"
            if name in (*FOLDERS, FORECASTS):
                self.add(other, f"{both}, and only {chosen} is read. Move the files there, and remove {other}.", name)
            else:
                self.add(other, f"{both}, so neither is read. Keep one of the two.", name)
                self._blocked.add(name)
        return chosen

    def _is_input(self, name: str, folder: str) -> bool:
        """False for a file that is refused here for its name or its place."""
        if meant := meant_name(name):
            meant = _own_case(meant)
            if not name.lower().startswith(meant.lower()) and os.path.lexists(self.path(meant)):
                return True  # the workbook from which the table was saved
            rename = f"Save it as {posixpath.basename(meant)}" + (", in plain text" if "toml" in meant.lower() else "")
            self.add(name, f"{name} is not read, because of its suffix. {rename}, or remove it.", meant)
            return False
        is_toml = name.lower().endswith(".toml")
        # A TOML file in the other folders is refused by its reader, and the inbox's other files by the logs' readers.
        to_be_opened = is_toml if folder == "inbox" else folder != "climate" and not (folder and is_toml)
        if not (to_be_opened and may_be_toml(name)):
            return True
        kind = kind_of(self.path(name))
        if folder == "inbox" and posixpath.basename(name).lower() in (SETTINGS_FILE, OVERRIDES_FILE):
            kind = kind or (SETTINGS if name.lower().endswith(SETTINGS_FILE) else OVERRIDES)
        if kind is None or (folder, kind) == ("inbox", MAPPING):
            return True
        self._note_misplaced(name, kind, folder)
        return folder == "inbox"  # it is archived like any file there, and the reader of mappings leaves it alone

    def _note_misplaced(self, name: str, kind: DocumentKind, folder: str) -> None:
        if kind.home.endswith("/"):
            place = posixpath.dirname(name) + "/" if name.startswith(kind.home) else kind.home
            home = f"{place}{PurePosixPath(name).stem}.toml"
        elif not folder and os.path.lexists(self.path(kind.home)):
            return  # a variant that is kept beside the one in use
        else:
            home = kind.home
        reason = f"{name} holds {kind.what}, and is not read there. Move it to {home}, or to a folder of your own."
        self.add(name, reason, home)

    @cached_property
    def _identity(self) -> int | None:
        private = (self.root / FOLDERS_SEEN).parent
        return private.stat().st_ino if private.is_dir() else None

    @cached_property
    def _seen_before(self) -> dict[str, list[int]]:
        """By folder: its device, its inode, and whether it lay elsewhere. Empty lists in a copy of the workspace."""
        try:
            stored = json.loads((self.root / FOLDERS_SEEN).read_bytes())
            return {
                name: seen if stored["workspace"] == self._identity else [] for name, seen in stored["folders"].items()
            }
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            return {}

    def _note_vanished(self, top: str, listing: Listing) -> None:
        """A share that is not mounted shows as a folder that is gone, or as another, empty directory in its place.

        Where the very directory that held the files is now empty, they were deleted.
        """
        now = {posixpath.join(top, name).rstrip("/"): status for name, status in listing.folders.items()}
        filled = _folders_of(f"{top}/{name}" for name in (*listing.files, *listing.faults) if not _is_note(name))
        for folder in filled & now.keys():
            elsewhere = self.path(folder).is_symlink() or os.path.ismount(self.path(folder))
            self._seen_now[folder] = [now[folder].st_dev, now[folder].st_ino, elsewhere]
        known = [name for name in self._known if name.startswith(f"{top}/")]
        before = _folders_of(known) | {folder for folder in self._seen_before if folder.split("/")[0] == top}
        for folder in sorted(before - filled):
            seen, status = self._seen_before.get(folder), now.get(folder)
            if self.covering(folder) or os.path.lexists(self.path(folder) / _DELETED):
                continue
            if not seen and top == "inbox" and not _has_mapping(folder, known):
                continue  # logs may leave the inbox, and nothing says that these did not
            if status is None and folder != top and not (seen and seen[2]):
                continue
            if status is None or not seen or [status.st_dev, status.st_ino] != seen[:2]:
                self.add(folder, _vanished(folder, is_gone=status is None), folder)


def writable(root: Path, name: str) -> Path:
    """Where to write a file. Raises if its folder is out of reach: a file in a bare mount point would hide that."""
    layout, folder = Layout(root), posixpath.dirname(name)
    layout.names(name.partition("/")[0])
    if (obstacle := layout.covering(folder)) and obstacle.name == obstacle.covers:
        raise InputError(f"{obstacle.reason} Nothing was written.")
    return layout.path(name)


def _vanished(folder: str, *, is_gone: bool) -> str:
    state, how = ("gone", "make the folder again, with") if is_gone else ("empty", "put")
    return (
        f"{folder}/ is {state}, and held files at an earlier run: it may not be mounted. Mount or restore it. If you "
        f"did delete them all, {how} an empty file named {_DELETED} in it for one run."
    )


def _own_case(name: str) -> str:
    if name.lower() in FIXED_FILES:
        return name.lower()
    first, slash, rest = name.partition("/")
    return f"{first.lower()}{slash}{rest}" if first.lower() in FOLDERS else name


def _folders_of(names: Iterable[str]) -> set[str]:
    parents = {name.rpartition("/")[0] for name in names}
    return {
        "/".join(parts[:depth]) for parts in (each.split("/") for each in parents) for depth in range(1, len(parts) + 1)
    }


def _is_note(name: str) -> bool:
    """Such as is left in a mount point, to say what belongs there."""
    return name.rpartition("/")[2].lower().replace("_", "").replace("-", "").startswith(("readme", "notmounted"))


def _has_mapping(folder: str, known: Collection[str]) -> bool:
    return any(name.startswith(f"{folder}/") and name.lower().endswith(".toml") for name in known)
