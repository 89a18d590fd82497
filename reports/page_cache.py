"""The pages in the folder of the reports, with a list of which they are and what each was drawn from."""

import json
from collections.abc import Collection
from pathlib import Path

from ..warehouse.durable import replacing
from .names import is_page

_LIST = ".pages.json"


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
