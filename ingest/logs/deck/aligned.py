"""Text whose columns are lined up with spaces, so that a header or a cell may have several words, or be blank.

The columns part where the header and the rows are all blank. A word of the header with nothing under it goes to the
neighbour that it lines up with.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, pairwise
from operator import itemgetter

import numpy as np

from ....models.core.errors import InputError
from ....models.logs.mapping import LogMapping
from ...sheets import Row, Sheet
from ...sheets.text import GAPS, SPACES, TextSheet
from ...text.patterns import deferred
from .fields import field_of, is_observation
from .headers import LogHeader, find_header, is_units_row, is_wordy
from .titles import title_facts

_SAMPLE_LINES = 500
_HEADER_LINES = 4
_WIDEST = 1000
_MOST_WORDS = 8
_CUT = 1.2
"""The oddness of two headers that stand one space apart. It is above that of a header out of line."""
_STRAY_SHARE = 0.1
"""So many of the rows may run over their columns."""
_RULE = deferred(r"[-=_+*~ ]*")
_WORD = deferred(r"\S+")
_PHRASE = deferred(r"\S+(?: \S+)*")
_WEATHER = ("wind", "sea", "swell", "total", "roll", "pitch", "heave")

Span = tuple[int, int]


def aligned(sheet: Sheet, header: LogHeader, mapping: LogMapping | None) -> tuple[Sheet, LogHeader]:
    """The sheet cut by its alignment, and its header, where that explains it better than its separator does."""
    is_spaced = sheet.separator in (SPACES, GAPS)
    if not sheet.as_written or (mapping and mapping.separator) or (header.columns.known and not is_spaced):
        return sheet, header
    width = len(header.columns.labels)
    rows = [*header.rows, *islice(sheet.rows_from(header.first_data_line), _SAMPLE_LINES)]
    fits = is_spaced and all(len(row.cells) == width for row in rows)
    named = zip(header.columns.labels, header.columns.fields, strict=True)
    # Gaps may by chance give the header and the rows as many cells, with several headers in one.
    is_parted = fits and sheet.separator == GAPS and all(field or _known(label) < 2 for label, field in named)
    if (is_parted and header.columns.is_log) or b"  " not in sheet.as_written[:100_000]:
        return sheet, header
    if fits and all(header.columns.fields):
        return sheet, header
    text, unclear = _with_tabs(sheet.as_written.decode().split("\n"))
    if not text:
        return sheet, header
    cut = TextSheet(text.encode(), sheet.place, "utf-8", "\t")
    cut.separator, cut.encoding, cut.as_written = GAPS, sheet.encoding, sheet.as_written
    own = find_header(cut, mapping)
    if any(map(is_observation, own.columns.fields)) and (own.columns.score > header.columns.score or not fits):
        if unclear and own.columns.is_log and not (mapping and mapping.columns):
            raise InputError(
                f'{sheet.place} line {own.rows[0].line}: "{unclear[0]}" may head one column, or two of which one is '
                "empty. Put two spaces between the headers, or join the words of one with an underscore."
            )
        return cut, own
    return sheet, header


def _with_tabs(lines: Sequence[str]) -> tuple[str, list[str]]:
    """The lines with a tab between their cells, and the headers that may be two. Empty if no table is lined up."""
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
        return "", []
    text = "\n".join("\t".join(cells.get(number) or _PHRASE.findall(line)) for number, line in enumerate(lines))
    return text, [label for layout in layouts.values() if layout for label in layout.unclear]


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
    if (title := title_facts([Row(0, tuple(phrases))])).vessel or title.likely_vessel:
        return False
    return len(phrases) > 1 or (is_units_row(line.split()) if is_below else line[0] == " " and len(line.split()) < 3)


@dataclass(frozen=True)
class _Layout:
    columns: list[Span]
    """What each column's header and cells take up."""
    main: str
    """The line of the header that parts the columns."""
    unclear: list[str]
    """The headers that could as well be two, such as "Wind Gust"."""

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
    pieces, unclear = _with_subjects_parted(pieces, main, rows)
    layout = _Layout([piece.span for piece in pieces], main, unclear)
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


def _with_subjects_parted(pieces: Sequence[_Piece], line: str, rows: Sequence[str]) -> tuple[list[_Piece], list[str]]:
    """The columns, with "Wind Gust" as two where the table shows it; and the headers of which it shows nothing."""
    is_tight = any(_is_one_phrase(*pair) for pair in pairwise(pieces))
    lined_up = np.sum([np.equal(piece.offsets(), 0) for piece in pieces if not _halves(piece, line)], axis=0)
    styles = np.flatnonzero(lined_up == np.max(lined_up))
    taken = {field.target for piece in pieces if (field := field_of((piece.label(line),)))}
    parted, unclear, waiting = [], [], list(reversed(pieces))
    while waiting:
        piece = waiting.pop()
        if not (heads := _halves(piece, line)):
            parted.append(piece)
            continue
        gutter, (start, stop) = heads[0][1], piece.span
        words = [word.span() for row in rows for word in _WORD.finditer(row, start, stop) if word[0][-1].isdigit()]
        bodies = _around(*(w for w in words if w[1] <= gutter)), _around(*(w for w in words if w[0] > gutter))
        halves = list(map(_Piece, heads, bodies))
        whole, *fields = (field_of((each.label(line),)) for each in (piece, *halves))
        meant = {field.target for field, body in zip(fields, bodies, strict=True) if field and body}
        is_cut_free = not any(first <= gutter < last for first, last in words)
        fits_whole = whole and any(not piece.offsets()[style] for style in styles)
        if is_cut_free and (all(bodies) or not whole or (is_tight and not fits_whole)):
            waiting += reversed(halves)
            continue
        parted.append(piece)
        # Where the other headers stand further apart, or the log has that column already, it is one.
        if is_cut_free and is_tight and meant - taken:
            unclear.append(piece.label(line))
    return parted, unclear


def _halves(piece: _Piece, line: str) -> tuple[Span, Span] | None:
    """Where a header is two that each name a wind, a sea or a motion. "Wind gust" and "Wind Wave" are one."""
    start, stop = piece.head or (0, 0)
    for gap in (place for place in range(start, stop) if line[place] == " "):
        labels = line[start:gap], line[gap + 1 : stop]
        is_one = (labels[0][0].isupper() and labels[1][:1].islower()) or labels[1].lower().startswith("wave")
        fields = [field for label in labels if (field := field_of((label,))) and field.target.startswith(_WEATHER)]
        if (
            not is_one
            and len({field.target for field in fields}) == 2
            and all(f.says(*_WEATHER, "gust") for f in fields)
        ):
            return (start, gap), (gap + 1, stop)
    return None
