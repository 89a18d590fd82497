"""The files of the reports, from their folder."""

import re

from ..models.core.digests import digest

INDEX = "index.html"
ISSUED = "issued"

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


def area_page(area: int) -> str:
    return f"areas/{area}.html"


def is_page(name: str) -> bool:
    return bool(_PAGE.fullmatch(name))


def issue_file(number: int, voyage: str | None, sha256: str) -> str:
    """The hash keeps it apart from the issues of a workspace that was since started afresh."""
    return f"{ISSUED}/{number:04}-{'fleet' if voyage is None else file_stem(voyage)}-{sha256[:8]}.pdf"
