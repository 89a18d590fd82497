"""A user's file on the disk, and the walk that finds every one in a folder or says why it cannot."""

import errno
import hashlib
import os
import posixpath
import stat
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

_LITTER = ("thumbs.db", "desktop.ini", "__macosx", "lost+found", "$recycle.bin", "system volume information")


@dataclass(frozen=True)
class Source:
    """One version of one file."""

    name: str
    """Its path as the user knows it, with forward slashes. Messages use this, and only this has its suffix."""
    path: Path
    """Where its bytes are."""
    known_sha256: str | None = None

    @cached_property
    def sha256(self) -> str:
        if self.known_sha256:
            return self.known_sha256
        with self.path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()

    def beside(self, relative: str) -> str:
        """The name of a file that this one refers to."""
        return posixpath.normpath(posixpath.join(posixpath.dirname(self.name), relative.replace("\\", "/")))


@dataclass
class Listing:
    """Names are relative to the folder that was walked, whose own name is the empty string."""

    files: list[str] = field(default_factory=list)
    folders: dict[str, os.stat_result] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)
    """Why each of the other entries cannot be read, and the remedy."""


def is_users_file(name: str) -> bool:
    """False for what systems and editors leave in a folder: hidden files, locks and partial copies."""
    folded = name.casefold()
    return not (folded in _LITTER or folded.startswith((".", "~$")) or folded.endswith(("~", ".tmp", ".part", ".swp")))


def walk(top: Path) -> Listing:
    """The user's files in and below a folder. Links are followed, and a folder that two names lead to is read once."""
    found, seen = Listing(), set()
    pending = [""] if os.path.lexists(top) else []
    while pending:
        folder = pending.pop()
        try:
            status = (top / folder).stat()
            if (real := os.path.realpath(top / folder)) in seen:
                continue
            seen.add(real)
            with os.scandir(top / folder) as listed:
                entries = [entry for entry in listed if is_users_file(entry.name)]
        except OSError as error:
            found.faults[folder] = explain(top / folder, error)
            continue
        found.folders[folder] = status
        for entry in sorted(entries, key=lambda entry: entry.name, reverse=True):
            name = f"{folder}/{entry.name}" if folder else entry.name
            if os.path.isdir(entry) if entry.is_symlink() else entry.is_dir():  # noqa: PTH112 (a loop must not raise)
                pending.append(name)
            elif (entry.is_symlink() or not entry.is_file()) and (fault := file_fault(top / name)):
                found.faults[name] = fault
            else:
                found.files.append(name)
    found.files.sort()
    return found


def file_fault(path: Path) -> str | None:
    """Why a name that is in its folder does not lead to a file that can be read, if it does not."""
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            return "it is a pipe, a device or a folder, and no ordinary file. Put the file itself in its place"
        with path.open("rb") as stream:
            stream.read(1)
    except OSError as error:
        return explain(path, error)
    return None


def explain(path: Path, error: OSError) -> str:
    """The cause and the remedy, to follow "cannot be read: "."""
    if error.errno == errno.ELOOP:
        return "it is a link that leads back to itself. Correct the link, or remove it"
    if isinstance(error, FileNotFoundError) and path.is_symlink():
        return f"it is a link to {path.readlink()}, which is not there. Mount or restore that, or remove the link"
    if isinstance(error, NotADirectoryError):
        return "it is a file, and a folder is expected. Rename it"
    remedy = "Check its permissions" if isinstance(error, PermissionError) else "Check the disk or share that holds it"
    return f"{error.strerror}. {remedy}"
