"""The archive: every version of every file that was read, under the hash of its content.

A version is kept whole, or as a difference from a later one (`differences.py`). Nothing leaves the archive unchecked.
"""

import hashlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from ..models.core.errors import WorkspaceError
from .differences import Difference, restore
from .durable import replacing, sync

_CHUNK_BYTES = 1 << 20


class Archive:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._unsynced: set[Path] = set()
        self._sound: set[str] = set()

    def path(self, sha256: str) -> Path:
        """Where a version lies if it is kept whole, as all but a log's earlier versions are."""
        return self._folder.joinpath(sha256[:2], sha256)

    def add(self, stream: BinaryIO) -> str:
        """Keep what a stream holds, and return its hash. The hash is of the very bytes that were kept."""
        self._folder.mkdir(parents=True, exist_ok=True)
        draft, hashed = self._folder / "arriving.part", hashlib.sha256()
        try:
            with draft.open("wb") as copy:
                while chunk := stream.read(_CHUNK_BYTES):
                    hashed.update(chunk)
                    copy.write(chunk)
            target = self.path(hashed.hexdigest())
            # A good copy may be on the disk for good already, and must not give way to one that is not yet.
            if _hash_of(target) != target.name:
                target.parent.mkdir(exist_ok=True)
                draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
        self._unsynced |= {target, target.parent, self._folder}
        self._sound.add(target.name)
        return target.name

    def settle(self) -> None:
        """Put what was added on the disk, before the journal names it."""
        if self._unsynced:
            # Side by side, so that the disk takes many in one go.
            with ThreadPoolExecutor(16) as pool:
                list(pool.map(sync, self._unsynced))
            self._unsynced.clear()

    def is_whole(self, sha256: str) -> bool:
        """Whether `path` holds the version, undamaged. A copy is hashed once."""
        if sha256 not in self._sound and _hash_of(self.path(sha256)) == sha256:
            self._sound.add(sha256)
        return sha256 in self._sound

    @contextmanager
    def opened(self, sha256: str, name: str) -> Iterator[Path]:
        """A file that holds a version while the block lasts. Raises for a damaged copy, which it calls `name`."""
        if self.is_whole(sha256):
            yield self.path(sha256)
            return
        with TemporaryDirectory(prefix="hindsea-") as folder:
            whole, differences = self._way_to(sha256)
            if differences and whole.is_file():
                restore(whole, differences, restored := Path(folder, sha256))
                if _hash_of(restored) == sha256:
                    yield restored
                    return
        raise WorkspaceError(
            f"The archived copy of {name} is missing or damaged: it fails its hash. Restore "
            f"{self._folder if differences else whole} from a backup, or put that version of the file back in the "
            "workspace and run again. The warehouse is as it was."
        )

    def shrink(self, sha256: str, later: str) -> None:
        """Keep a version as its difference from a later one, where the two have most of their bytes in common."""
        if sha256 == later or not (self.is_whole(sha256) and self.is_whole(later)):
            return
        if difference := Difference.between(self.path(sha256), self.path(later)):
            self.settle()
            with replacing(self._difference_path(sha256)) as draft:
                draft.write_bytes(difference.to_bytes())
            self._sound.discard(sha256)
            self.path(sha256).unlink()

    def _difference_path(self, sha256: str) -> Path:
        return self.path(sha256).with_suffix(".diff")

    def _way_to(self, sha256: str) -> tuple[Path, list[Difference]]:
        """The whole copy that a version is made from, and the differences to apply to it, in order."""
        differences: dict[str, Difference] = {}
        while sha256 not in differences and not self.path(sha256).exists():
            try:
                differences[sha256] = Difference.from_bytes(self._difference_path(sha256).read_bytes())
            except FileNotFoundError:
                break
            sha256 = differences[sha256].later
        return self.path(sha256), [*reversed(differences.values())]


def _hash_of(path: Path) -> str | None:
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except FileNotFoundError:
        return None
