"""The files in the folder of the reports: their names, and a list of the pages with what each was drawn from."""

import json
import re
from collections.abc import Collection
from pathlib import Path

from ..models.core.digests import digest
from ..warehouse.durable import replacing

INDEX = "index.html"
ISSUED = "issued"

_LIST = ".pages.json"
_PLAIN = re.compile(r"(?!(con|prn|aux|nul|com\d|lpt\d)\Z)[a-z0-9][a-z0-9_-]{0,59}")
_PAGE = re.compile(r"index\.html|(voyages|areas)/[a-z0-9_~-]+\.html")


def file_stem(voyage: str) -> str:
    """Safe on any system, and distinct even where capitals are not. A plain id is its own."""
    if _PLAIN.fullmatch(voyage):
        return voyage
    readable = re.sub(r"[^a-z0-9]+", "-", voyage.lower())[:48].strip("-")
    return f"{readable or 'voyage'}~{digest(voyage)[:10]}"


def voyage_page(voyage: str) -> str:
    return f"voyages/{file_stem(voyage)}.html"


def daily_page(voyage: str) -> str:
    """No run draws or removes it. Its name says what it is once it is attached to a mail."""
    return f"daily/{file_stem(voyage)}-daily.html"


def area_page(area: int) -> str:
    return f"areas/{area}.html"


def is_page(name: str) -> bool:
    return bool(_PAGE.fullmatch(name))


def issue_file(number: int, voyage: str | None, sha256: str) -> str:
    """The hash keeps it apart from the issues of a workspace that was since started afresh."""
    return f"{ISSUED}/{number:04}-{'fleet' if voyage is None else file_stem(voyage)}-{sha256[:8]}.pdf"


class PageCache:
    """Only a file on its list is ever removed. Without the list, every page is drawn again."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        try:
            kept = json.loads((folder / _LIST).read_bytes())
            self.stamp, self.asked = str(kept["stamp"]), {str(voyage) for voyage in kept["asked"]}
            self._pages = {name: str(drawn_from) for name, drawn_from in kept["pages"].items() if is_page(name)}
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            self.stamp, self.asked, self._pages = "", set(), {}

    def is_whole(self) -> bool:
        return all((self.folder / name).is_file() for name in self._pages)

    def has(self, name: str, fingerprint: str) -> bool:
        return self._pages.get(name) == fingerprint and (self.folder / name).is_file()

    def expect(self, names: Collection[str]) -> None:
        """List pages before they are written, so that a crash leaves none that is unknown or taken for current."""
        self._pages |= dict.fromkeys(names, "")
        self.save("")

    def put(self, name: str, fingerprint: str, html: str) -> None:
        with replacing(self.folder / name, durable=False) as draft:
            draft.write_bytes(html.encode())
        self._pages[name] = fingerprint

    def keep_only(self, names: Collection[str]) -> None:
        for name in self._pages.keys() - set(names):
            (self.folder / name).unlink(missing_ok=True)
            del self._pages[name]

    def save(self, stamp: str) -> None:
        self.stamp = stamp
        with replacing(self.folder / _LIST, durable=False) as draft:
            draft.write_text(json.dumps({"stamp": stamp, "asked": sorted(self.asked), "pages": self._pages}), "utf-8")
