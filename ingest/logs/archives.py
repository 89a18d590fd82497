"""The files in a gzip or zip file, unpacked one at a time and within limits."""

import gzip
import lzma
import posixpath
import tempfile
import zipfile
import zlib
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from io import BufferedIOBase, BytesIO
from pathlib import Path
from typing import IO

from ...models.core.errors import InputError, WorkspaceError
from .. import limits
from ..files import Source
from ..files.disk import is_users_file
from ..sheets.reading import ZIP_START, is_workbook

_GZIP_START = b"\x1f\x8b"
_CHUNK_BYTES = 2**20
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, NotImplementedError, ValueError, OSError)


class ArchiveError(InputError):
    """Refuses the outermost archive, whichever member it is raised for."""


@dataclass
class UnpackingBudget:
    """What a file in the inbox has unpacked to so far, over all the archives within it."""

    name: str
    packed_bytes: int
    unpacked_bytes: int = 0
    members: int = 0

    def check_bytes(self, more: int) -> None:
        limit = min(
            limits.UNPACKED_BYTES, max(limits.PACKING_RATIO * self.packed_bytes, limits.PACKING_RATIO_FROM_BYTES)
        )
        if self.unpacked_bytes + more > limit:
            raise ArchiveError(
                f"{self.name} unpacks to more than {limits.in_words(limit)}, the limit for a file of its size. "
                "If it is sound, unpack it and bring its files."
            )

    def check_depth(self, depth: int) -> None:
        if depth == limits.NESTING:
            raise ArchiveError(f"{self.name} has archives or mails more than {limits.NESTING} deep. Unpack it first.")

    def write(self, content: bytes, path: Path) -> None:
        _unpack(BytesIO(content), path, self)

    def add_members(self, count: int) -> None:
        self.members += count
        if self.members > limits.MEMBERS:
            raise ArchiveError(f"{self.name} holds more than the limit of {limits.MEMBERS:,} files. Split it.")


@dataclass(frozen=True)
class Member:
    inner_name: str | None
    """Its path in a zip file. The content of a gzip file has none."""
    source: Source
    """On disk until the next member is asked for."""


def is_archive(source: Source, head: bytes) -> bool:
    return head.startswith(_GZIP_START) or (
        head.startswith((ZIP_START, b"PK\x05\x06")) and not is_workbook(source.path)
    )


def members(source: Source, head: bytes, budget: UnpackingBudget) -> Generator[Member]:
    # A member's name never becomes a path on disk, so it cannot lead out of the folder.
    with tempfile.TemporaryDirectory(prefix="hindsea-") as folder:
        path = Path(folder, "member")
        try:
            if head.startswith(_GZIP_START):
                with gzip.open(source.path) as stream:
                    _unpack(stream, path, budget)
                name = source.name[:-3] if source.name.lower().endswith(".gz") else source.name
                yield Member(None, Source(name, path))
            else:
                yield from _zip_members(source, path, budget)
        except _DAMAGE as error:
            raise InputError(
                f"{source.name} cannot be unpacked ({error}): it is damaged or incomplete. Have it sent again."
            ) from None


def _zip_members(source: Source, path: Path, budget: UnpackingBudget) -> Iterator[Member]:
    with zipfile.ZipFile(source.path) as archive:
        budget.add_members(len(archive.infolist()))
        budget.check_bytes(sum(entry.file_size for entry in archive.infolist()))
        for entry in sorted(archive.infolist(), key=lambda entry: entry.filename):
            name = posixpath.normpath("/" + entry.filename.replace("\\", "/")).lstrip("/")
            if not name or entry.is_dir() or not all(map(is_users_file, name.split("/"))):
                continue
            if entry.flag_bits & 1:
                raise InputError(f"{source.name} is protected by a password. Unpack it, and bring its files.")
            with archive.open(entry) as stream:
                _unpack(stream, path, budget)
            yield Member(name, Source(f"{source.name}/{name}", path))


def _unpack(stream: IO[bytes] | BufferedIOBase, path: Path, budget: UnpackingBudget) -> None:
    with path.open("wb") as target:
        while chunk := stream.read(_CHUNK_BYTES):
            budget.check_bytes(len(chunk))
            budget.unpacked_bytes += len(chunk)
            try:
                target.write(chunk)
                target.flush()
            except OSError as error:
                # A full disk is no fault of the file's, which must be tried again.
                raise WorkspaceError(f"{budget.name} cannot be unpacked in {path.parent}: {error}.") from None
