"""Text whose columns are lined up with spaces, so that a header or a cell may have several words, or be blank.

The columns part where the header and the rows are all blank. A word of the header with nothing under it goes to the
neighbour that it lines up with.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from operator import itemgetter

import numpy as np

from ....models.logs.mapping import LogMapping
from ...sheets import Sheet
from ...sheets.text import GAPS, SPACES, TextSheet
from .fields import field_of, is_observation
from .headers import LogHeader, find_header, is_units_row, is_wordy

_SAMPLE_LINES = 500
_HEADER_LINES = 4
_WIDEST = 1000
_MOST_WORDS = 8
_CUT = 1.2
"""The oddness of two headers that stand one space apart. It is above that of a header out of line."""
_STRAY_SHARE = 0.1
"""So many of the rows may run over their columns."""
_RULE = re.compile(r"[-=_+*~ ]*")
_WORD = re.compile(r"\S+")
_PHRASE = re.compile(r"\S+(?: \S+)*")

Span = tuple[int, int]


def aligned(sheet: Sheet, header: LogHeader, mapping: LogMapping | None) -> tuple[Sheet, LogHeader]:
    """The sheet cut by its alignment, and its header, where that explains it better than its separator does."""
    is_spaced = sheet.separator in (SPACES, GAPS)
    if not sheet.as_written or (mapping and mapping.separator) or (header.columns.known and not is_spaced):
        return sheet, header
    width = len(header.columns.labels)
    rows = [*header.rows, *islice(sheet.rows_from(header.first_data_line), _SAMPLE_LINES)]
    fits = is_spaced and all(len(row.cells) == width for row in rows)
    if (fits and sheet.separator == GAPS and header.columns.is_log) or b"  " not in sheet.as_written[:100_000]:
        return sheet, header
    if (fits and all(header.columns.fields)) or not (text := _with_tabs(sheet.as_written.decode().split("\n"))):
        return sheet, header
    cut = TextSheet(text.encode(), sheet.place, "utf-8", "\t")
    cut.separator, cut.encoding = GAPS, sheet.encoding
    own = find_header(cut, mapping)
    if any(map(is_observation, own.columns.fields)) and (own.columns.score > header.columns.score or not fits):
        return cut, own
    return sheet, header


def _with_tabs(lines: Sequence[str]) -> str:
    """The lines with a tab between their cells. Empty if they hold no table that is lined up."""
    lines = ["" if _RULE.fullmatch(line) else line.expandtabs().replace("\xa0", " ").rstrip() for line in lines]
    tables: dict[tuple[str, ...], list[int]] = defaultdict(list)
    heads: dict[int, tuple[str, ...]] = {}
    head: tuple[str, ...] = ()
    above: list[int] = []
    for number, line in enumerate(lines):
        if not line or len(line) > _WIDEST:
            continue
        if _is_row(line):
            if found := _header_among(above, lines):
                head = tuple(lines[each] for each in found)
                heads |= dict.fromkeys(found, head)
            above = []
            tables[head].append(number)
        else:
            above.append(number)
    layouts = {
        head: _layout(head, [lines[each] for each in rows[:_SAMPLE_LINES]]) for head, rows in tables.items() if head
    }
    cells = {
        number: layout.cells(lines[number]) for head, layout in layouts.items() if layout for number in tables[head]
    }
    for number, head in heads.items():
        if layout := layouts[head]:
            cells[number] = layout.headings(lines[number], head)
    if not cells:
        return ""
    return "\n".join("\t".join(cells.get(number) or _PHRASE.findall(line)) for number, line in enumerate(lines))


def _is_row(line: str) -> bool:
    """A title may have a date too, but it has few figures, or labels them."""
    words = line.split()
    figures = sum(word.lstrip("-+NSEW")[:1].isdigit() for word in words)
    is_title = any(word.endswith(":") for word in words[:3])
    return figures >= 2 and not is_title and (figures >= 4 or not is_wordy(words[:8])) and _known(line) < figures


def _known(line: str) -> int:
    """How many words name something that a log holds, and are no unit or letter."""
    return sum(len(word) > 2 and word[0].isalpha() and is_observation(field_of((word,))) for word in line.split())


def _header_among(numbers: Sequence[int], lines: Sequence[str]) -> list[int]:
    """The line that names most columns, with the groups above it and the units below it. A note is no header."""
    numbers = numbers[-_HEADER_LINES:]
    main = max(numbers, key=lambda number: (_known(lines[number]), number), default=None)
    if main is None or _known(lines[main]) < 2 or len(_PHRASE.findall(lines[main])) < 2 > _known(lines[main]) - 2:
        return []
    return [
        number
        for number in numbers
        if number == main or (": " not in lines[number] and _is_part_of_header(lines[number], number > main))
    ]


def _is_part_of_header(line: str, is_below: bool) -> bool:
    phrases = _PHRASE.findall(line)
    return len(phrases) > 1 or (is_units_row(line.split()) if is_below else line[0] == " " and len(line.split()) < 3)


@dataclass(frozen=True)
class _Layout:
    columns: list[Span]
    """What each column's header and cells take up."""
    main: str
    """The line of the header that parts the columns."""

    def cells(self, line: str) -> list[str] | None:
        """None for a row that runs over the columns."""
        cells = [[] for _ in self.columns]
        for word in _WORD.finditer(line):
            if len(under := self._under(word.span())) > 1:
                return None
            cells[under[0]].append(word[0])
        return [" ".join(words) for words in cells]

    def headings(self, line: str, head: Sequence[str]) -> list[str]:
        """Above the main line, a phrase names all the columns that it reaches, unless each has words of its own."""
        cells = [""] * len(self.columns)
        for phrase in _PHRASE.finditer(line):
            words = [(word, self._under(word.span())) for word in _WORD.finditer(line, *phrase.span())]
            is_lined_up = all(set(word.span()) & set(self.columns[under[0]]) for word, under in words)
            if head.index(line) < head.index(self.main) and not is_lined_up:
                words = [(phrase, self._under(phrase.span()))]
            for word, under in words:
                for index in under:
                    cells[index] = f"{cells[index]} {word[0]}".strip(" -=<>|")
        return cells

    def _under(self, span: Span) -> list[int]:
        """The columns that a span touches, or else the nearest."""
        apart = [max(start - span[1], span[0] - stop) for start, stop in self.columns]
        return [index for index, gap in enumerate(apart) if gap < 0] or [apart.index(min(apart))]


@dataclass(frozen=True)
class _Piece:
    """A stretch between two gutters: where its header and its cells are, if it has any."""

    head: Span | None
    body: Span | None

    @property
    def span(self) -> Span:
        return _around(self.head, self.body) or (0, 0)

    def __add__(self, other: "_Piece") -> "_Piece":
        return _Piece(_around(self.head, other.head), _around(self.body, other.body))

    def label(self, line: str) -> str:
        return line[slice(*self.head)] if self.head else ""

    def offsets(self) -> tuple[float, float, float]:
        """How far the header is from its cells: on the left, on the right, and between their centres."""
        if not (self.head and self.body):
            return 0, 0, 0
        left, right = self.head[0] - self.body[0], self.head[1] - self.body[1]
        return abs(left), abs(right), max(abs(left + right) / 2 - 1, 0)


def _around(*spans: Span | None) -> Span | None:
    given = [span for span in spans if span]
    return (min(start for start, _ in given), max(stop for _, stop in given)) if given else None


def _layout(head: Sequence[str], rows: Sequence[str]) -> _Layout | None:
    """None if the rows do not line up under the header."""
    width = max(map(len, (*head, *rows)))
    ink = np.array([np.frombuffer(line.ljust(width).encode("utf-32-le"), np.uint32) != 32 for line in (*head, *rows)])
    body = ink[len(head) :].sum(axis=0) > int(_STRAY_SHARE * len(rows))
    candidates = [line for line in head if not is_units_row(line.split())] or list(head)
    main = max(reversed(candidates), key=lambda line: len(_PHRASE.findall(line)) + len(line.split()))
    heading = ink[head.index(main)]
    edges = np.flatnonzero(np.diff(body | heading, prepend=False, append=False)).reshape(-1, 2).tolist()
    pieces = [_Piece(_extent(heading, start, stop), _extent(body, start, stop)) for start, stop in edges]
    if any("  " in piece.label(main) for piece in pieces[:-1]):
        return None
    others = np.delete(ink[: len(head)], head.index(main), axis=0).sum(axis=0)
    pieces = _with_phrases_whole(_with_cells_whole(_with_orphans_placed(pieces, main), others), main)
    layout = _Layout([piece.span for piece in pieces], main)
    return layout if len(pieces) > 2 and 3 * sum(layout.cells(row) is None for row in rows) < len(rows) else None


def _extent(ink: np.ndarray, start: int, stop: int) -> Span | None:
    places = np.flatnonzero(ink[start:stop]) + start
    return (int(places[0]), int(places[-1]) + 1) if len(places) else None


def _is_one_phrase(left: _Piece, right: _Piece) -> bool:
    return bool(left.head and right.head and right.head[0] - left.head[1] == 1)


def _with_orphans_placed(pieces: Sequence[_Piece], line: str) -> list[_Piece]:
    """The likeliest columns: each word with no cells joins a neighbour one space away, or heads an empty column.

    A table is mostly aligned in one way, so each of the three is tried.
    """
    best: list[list[tuple[float, list[_Piece]]]] = [[(0, [])] * 3]
    for stop in range(1, len(pieces) + 1):
        ways = []
        for start in range(stop - 1, max(stop - _MOST_WORDS, 0) - 1, -1):
            own = pieces[start:stop]
            if len(own) > 1 and (not _is_one_phrase(*own[:2]) or sum(bool(each.body) for each in own) > 1):
                break
            column = sum(own[1:], own[0])
            cuts_phrase = bool(start) and _is_one_phrase(pieces[start - 1], column)
            costs = (cuts_phrase * _CUT + _oddness(column, line, style) for style in range(3))
            ways.append(
                [(so_far + cost, [*before, column]) for (so_far, before), cost in zip(best[start], costs, strict=True)]
            )
        best.append([min(of_a_style, key=itemgetter(0)) for of_a_style in zip(*ways, strict=True)])
    return min(best[-1], key=itemgetter(0))[1]


def _oddness(column: _Piece, line: str, style: int) -> float:
    """Up to 1 for being out of line with its cells, and less for a header that is not understood."""
    label, offsets = column.label(line), column.offsets()
    words = label.lower().split()
    is_known = len(set(words)) == len(words) and field_of((label,)) is not None
    out_of_line = 0 if not offsets[style] else 0.5 if not min(offsets) else 0.7 + min(*offsets, 6) / 20
    return out_of_line + (0 if is_known else 0.2 if column.body else 1)


def _with_cells_whole(pieces: Sequence[_Piece], other_lines: np.ndarray) -> list[_Piece]:
    """Words with no header, such as the S of "34 12 S", join the cell that they stand one space from."""
    whole: list[_Piece] = []
    for index, piece in enumerate(pieces):
        last = whole[-1] if whole else _Piece(None, None)
        gap = piece.body[0] - last.body[1] if piece.body and last.body else _WIDEST
        after = pieces[index + 1].body if index + 1 < len(pieces) else None
        next_gap = after[0] - piece.span[1] if after else _WIDEST
        is_headed = other_lines[slice(*piece.span)].any() and gap > 1
        goes_left = not piece.head and not is_headed and (gap == 1 or gap < next_gap) and whole
        whole[-1:] = [last + piece] if goes_left or (not last.head and gap == 1) else [*whole[-1:], piece]
    return whole


def _with_phrases_whole(pieces: Sequence[_Piece], line: str) -> list[_Piece]:
    """A gutter that by chance runs through a header and its cells, as in "Wind speed" over "30.0 kn", is none."""
    whole = list(pieces[:1])
    for piece in pieces[1:]:
        last = whole[-1]
        is_near = last.body and piece.body and piece.body[0] - last.body[1] == 1 and _is_one_phrase(last, piece)
        labels = [each.label(line) for each in (last, piece, last + piece)]
        own, other, both = (field_of((label,)) for label in labels)
        is_one = is_near and both and (not (own and other) or (is_observation(both) and other.target != "lon"))
        whole[-1:] = [last + piece] if is_one else [last, piece]
    return whole
