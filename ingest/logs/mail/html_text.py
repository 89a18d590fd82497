"""The HTML of a mail as text: a line for each paragraph or row, tabs between cells, and ">" before what is quoted."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from ... import limits

_BLOCKS = frozenset({"p", "div", "li", "h1", "h2", "h3", "h4", "h5", "h6", "hr", "pre", "dt", "dd", "caption"})
_UNSEEN = frozenset({"style", "script", "title", "xml"})
_WIDEST_SPAN = 50


@dataclass
class _Table:
    rows: list[list[str]] = field(default_factory=list)
    reaching_down: dict[int, int] = field(default_factory=dict)
    """By column, the last row that a cell from above covers."""
    span: int = 1
    """Of the cell that is open."""
    is_open: bool = False


class _TextWriter(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.texts: list[list[str]] = [[]]
        """Of the page, and of each cell or quotation that is open within it."""
        self._open: list[_Table | None] = []
        self._unseen = self._preformatted = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._unseen |= tag in _UNSEEN
        self._preformatted |= tag == "pre"
        table = self._open[-1] if self._open else None
        if tag == "br":
            self.texts[-1].append("\n")
        elif tag in _BLOCKS:
            self._end_line()
        elif tag in ("table", "blockquote") and len(self._open) < limits.DEPTH:
            self._end_line()
            self._open.append(_Table() if tag == "table" else None)
            self.texts += [] if tag == "table" else [[]]
        elif tag in ("tr", "td", "th") and table:
            self._end_cell(table)
            if tag == "tr" or not table.rows:
                table.rows.append([])
            if tag != "tr":
                self._start_cell(table, dict(attrs))

    def handle_endtag(self, tag: str) -> None:
        self._unseen &= tag not in _UNSEEN
        self._preformatted &= tag != "pre"
        if tag in _BLOCKS:
            self._end_line()
        elif self._open and tag == ("table" if self._open[-1] else "blockquote"):
            self._end_block()

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self.texts[-1].append(data if self._preformatted else re.sub(r"[ \t\r\n]+", " ", data))

    def finish(self) -> None:
        """A tag that is never closed takes the rest, as in a browser. `close` would take minutes over many of them."""
        self.feed("<br>")
        while self._open:
            self._end_block()

    def _end_line(self) -> None:
        while self.texts[-1] and self.texts[-1][-1] == " ":
            self.texts[-1].pop()
        if self.texts[-1] and not self.texts[-1][-1].endswith("\n"):
            self.texts[-1].append("\n")

    def _start_cell(self, table: _Table, attributes: dict[str, str | None]) -> None:
        row = table.rows[-1]
        while table.reaching_down.get(len(row), 0) >= len(table.rows):
            row.append("")
        across, down = (
            min(int(span), _WIDEST_SPAN) if re.fullmatch(r"[1-9][0-9]{0,3}", span := attributes.get(name) or "") else 1
            for name in ("colspan", "rowspan")
        )
        table.reaching_down |= dict.fromkeys(range(len(row), len(row) + across), len(table.rows) + down - 1)
        table.span, table.is_open = across, True
        self.texts.append([])

    def _end_cell(self, table: _Table) -> None:
        if table.is_open:
            table.rows[-1] += ["".join(self.texts.pop()).strip(), *[""] * (table.span - 1)]
            table.is_open = False

    def _end_block(self) -> None:
        if (table := self._open.pop()) is None:
            lines = "".join(self.texts.pop()).splitlines()
            self.texts[-1] += [f"> {line}\n" for line in lines]
            return
        self._end_cell(table)
        for row in table.rows:
            # A table that only lays out the page has whole texts, or other tables, in its cells.
            lays_out = sum(map(bool, row)) == 1 == len(row) or any("\t" in cell or cell.count("\n") > 2 for cell in row)
            self.texts[-1].append("\n".join(row) if lays_out else "\t".join(" ".join(cell.split()) for cell in row))
            self.texts[-1].append("\n")
        self.texts[-1].append("\n")


def html_as_text(html: str) -> str:
    writer = _TextWriter()
    writer.feed(html)
    writer.finish()
    return "".join(writer.texts[0]).replace("\xa0", " ")
