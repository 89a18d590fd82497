"""What a report says, apart from how it is set. The HTML page and the PDF are both drawn from this.

Every string is plain text, which the templates escape. Only a picture's `svg` is markup, and matplotlib wrote it.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from importlib.metadata import version
from typing import Literal

Tone = Literal["", "exceeded", "unknown"]


@dataclass(frozen=True)
class Cell:
    text: str
    order: float | str | None = None
    """What the column is sorted by, if not by the text."""
    link: str = ""
    """From the folder of the reports."""
    tone: Tone = ""
    bar: float | None = None
    """A share of the threshold, to be drawn beside the text."""
    moment: str = ""
    """In ISO 8601, for the page to tell its age by the reader's clock."""


@dataclass(frozen=True)
class Head:
    text: str
    numeric: bool
    prose: bool
    """Whether its cells are long enough to be wrapped."""


@dataclass(frozen=True)
class PageTable:
    heads: list[Head]
    rows: list[list[Cell]]
    caption: str = ""
    kind: str = "table"


@dataclass(frozen=True)
class Text:
    text: str
    kind: str = "text"


@dataclass(frozen=True)
class Subheading:
    """Stays with the table after it. Only PDFs have one."""

    title: str
    formula: str = ""
    text: str = ""
    kind: str = "subheading"


@dataclass(frozen=True)
class Items:
    items: list[str]
    kind: str = "items"


@dataclass(frozen=True)
class Facts:
    facts: list[tuple[str, str]]
    kind: str = "facts"
    moments: dict[str, str] = field(default_factory=dict)
    """By a fact's name, as `Cell.moment`."""


@dataclass(frozen=True)
class Picture:
    svg: str
    caption: str
    kind: str = "picture"
    is_map: bool = False
    """A phone shows it whole, where it would scroll a chart: a ship must not be off the screen."""


@dataclass(frozen=True)
class Section:
    title: str
    blocks: "list[Block]"
    anchor: str = ""
    kind: Literal["section", "fold"] = "section"
    """A page shows a fold's title alone until it is opened. A PDF moves it to the appendix."""


Block = PageTable | Text | Subheading | Items | Facts | Picture | Section


@dataclass(frozen=True)
class Document:
    genre: str
    title: str
    subtitle: str
    conclusion: list[str]
    cautions: list[str]
    """What a reader must know before relying on the conclusion."""
    sections: list[Section]
    simulated: bool
    tone: Tone = ""
    title_block: list[tuple[str, str]] = field(default_factory=list)
    """The labels and entries of the file's `[document]`, which only a PDF prints."""
    appendices: list[Section] = field(default_factory=list)
    """Of a PDF, after its signatures. One continues the section that has its anchor."""
    version: str = field(default_factory=lambda: version("hindsea"))


def present(*parts: "Block | Iterable[Block | None] | None") -> list[Block]:
    """The blocks that have something to show."""
    nested = (part if isinstance(part, Iterable) else [part] for part in parts)
    return [block for blocks in nested for block in blocks if block is not None]


def section(title: str, anchor: str, *parts: "Block | Iterable[Block | None] | None") -> list[Section]:
    """The section, or none if it would be empty."""
    return [Section(title, blocks, anchor)] if (blocks := present(*parts)) else []


def fold(title: str, *parts: "Block | Iterable[Block | None] | None", anchor: str = "") -> Section | None:
    return Section(title, blocks, anchor, "fold") if (blocks := present(*parts)) else None


def items(texts: Iterable[str]) -> Items | None:
    return Items(listed) if (listed := list(texts)) else None


def facts(pairs: Iterable[tuple[str, str | None]]) -> Facts | None:
    return Facts(known) if (known := [(name, text) for name, text in pairs if text]) else None
