"""Which label each value belongs to: the one on its left, and the headings over them both."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise
from statistics import median_low

from ....sheets import Row
from ....text.numbers import plain
from ..fields import interpret
from ..vocabulary import UNKNOWN
from .cells import Cell, is_label, takes_all
from .labels import (
    MOMENT,
    NOT_OBSERVED,
    PLACE,
    WEATHER,
    aspect_of,
    has_subject,
    heads_no_observations,
    is_aspect,
    label_terms,
)
from .moments import clock_marks, has_date, is_clock

_EVERYWHERE = 10**12
_OF_A_POSITION = frozenset({"deg", "min", "s", "m", "hemisphere", "direction"})
_NUMBER_OF_A_ROW = re.compile(r"\(?(?:\d\d?(?:\.\d\d?)?|[A-Za-z]\d{0,2})[.)]?")
_SCALE = re.compile(r"\(?0+ ?(?:-|to|\.\.+) ?(?:9|12|359|360)\)?")
"""What a form says of the values that a field may have."""
_CLOSING = re.compile(
    r"\W*(?:(?:with |best |kind |warm )*regards|b\.?rgds|rgds|thanks?|yours|master\b|capt|nnnn|end\W*$)", re.I
)
EARLIER = re.compile(r"\W*(?:yesterday|prev(?:ious)?\b(?! ?24)|last (?:noon|report))", re.IGNORECASE)
"""A heading over the figures of the report before."""


@dataclass(frozen=True)
class Statement:
    label: str
    """Blank where the value has only headings, or stands in running text."""
    value: str
    cell: Cell
    """Where the value starts."""
    headings: tuple[str, ...] = ()
    """From the top down."""
    label_left: int = 0
    section: int = 0
    """Counts the headings and gaps above it."""
    report: tuple[int, int] | None = None
    """Where several reports share their labels: the line that dates them, and the column. That is 0 for a row."""


@dataclass
class _Heading:
    cell: Cell
    reach: int
    """It stands over all up to the next cell of its row."""
    used: bool = False
    heads_labels: bool = False
    is_label: bool = False
    """It has stood over a value with no label of its own, so it heads no section."""


@dataclass
class _Group:
    label: Cell | None
    values: list[Cell] = field(default_factory=list)


class Layout:
    """The statements of a page, and the rows of words that state nothing."""

    def __init__(self, rows: Sequence[Sequence[Cell]]) -> None:
        self.titles: list[Row] = []
        self._found: list[Statement] = []
        self._headings: list[_Heading] = []
        self._further_columns: list[_Heading] = []
        """Headings such as "Limit", which go on over a label's second value in later sections too."""
        self._section = 0
        self._in_remarks = False
        self._table_lines: set[int] = set()
        steps = [later[0].line - row[0].line for row, later in pairwise(rows)]
        usual = median_low(steps) if steps else 1
        for index, row in enumerate(rows):
            if index and steps[index - 1] > usual:
                self._headings = [heading for heading in self._headings if not heading.used]
                self._section, self._in_remarks = self._section + 1, False
            self._read(row, rows[index + 1] if index + 1 < len(rows) else ())
        self.statements = list(_joined(_in_rows(_in_columns(self._found))))

    def _read(self, row: Sequence[Cell], below: Sequence[Cell]) -> None:
        if self._continues_remarks(row):
            self._found.append(Statement("remarks", _whole(row), row[0], section=self._section))
            return
        if (
            row[0].kind == "label"
            and any(each.cell.overlap(row[-1]) > 0 for each in self._further_columns)
            and row[-1].kind == "words"
            and len(row) > 2
        ):
            row = row[:-1]
        if len(row) > 1 and _NUMBER_OF_A_ROW.fullmatch(row[0].text) and row[1].kind in ("label", "words"):
            row = row if any(interpret(label_terms(each.cell.text)) for each in self._over(row[0])) else row[1:]
        first = [each.cell for each in self._over(row[0]) if not each.used or each.cell.line in self._table_lines]
        is_headed = any(cell.left == row[0].left and _takes_name(cell, row, self._headings) for cell in first)
        self._table_lines |= {cell.line for cell in first if is_headed}
        groups = _groups(row, below, is_headed=is_headed)
        bare = [group.label for group in groups if group.label and not group.values]
        words = [cell.text for cell in bare]
        if groups[0].values and not _is_marked(groups[0]):
            words.append(_whole([*filter(None, [groups[0].label]), *groups[0].values]))
        if words:
            self.titles.append(Row(row[0].line, tuple(words)))
        for group, following in zip(groups, [*groups[1:], None], strict=True):
            # In "Wind | Direction | SW" the first cell heads its own row, and those under it.
            if (
                group.label in bare
                and following
                and following.values
                and following.label
                and is_aspect(label_terms(following.label.text))
            ):
                bare.remove(group.label)
                others = (each.label for each in groups if each.label and each.label.left > following.label.left)
                self._head(
                    group.label,
                    next((cell.left for cell in others if not is_aspect(label_terms(cell.text))), _EVERYWHERE),
                )
            self._state(group, is_alone=len(row) == 1)
        self._section += len(bare) == len(groups)
        for cell in bare:
            self._head(cell, next((other.left for other in row if other.left > cell.left), _EVERYWHERE))
        last = groups[-1].label
        self._in_remarks = bool(last and takes_all(last.text)) and (len(groups) == 1 or bool(groups[-1].values))

    def _continues_remarks(self, row: Sequence[Cell]) -> bool:
        if not self._in_remarks or _CLOSING.match(row[0].text):
            return False
        first = row[0]
        if first.kind == "label" and not first.text[:1].isdigit():
            # Straight under the heading, "Cargo: all in order" is the remark.
            terms, is_first = label_terms(first.text), not self._found or self._found[-1].section != self._section
            return first.marked and is_first and UNKNOWN in terms and not terms & (WEATHER | NOT_OBSERVED)
        return len({cell.place for cell in row}) == 1 and not (first.kind == "words" and len(row) > 1)

    def _state(self, group: _Group, *, is_alone: bool) -> None:
        label = group.label
        section = self._over(label) if label else []
        for value in group.values:
            over = section if value.marked else self._over(value)
            if value is not group.values[0] and not value.marked:
                over += [each for each in self._further_columns if each.cell.overlap(value) > 0]
            for heading in section:
                heading.heads_labels = True
            self._further_columns = [
                each for each in self._further_columns if not (label and each.cell.overlap(label) > 0)
            ]
            if (
                value is not group.values[0]
                and label
                and any(_is_another_subject(each, label) for each in over if each not in section)
            ):
                continue
            headings = sorted({id(each): each for each in (*section, *over)}.values(), key=lambda each: each.cell.line)
            for heading in headings:
                heading.used, heading.is_label = True, heading.is_label or label is None and value.kind != "phrase"
            texts = [heading.cell.text for heading in headings]
            name = label.text if label else ""
            if any(label_terms(text) & PLACE for text in (name, *texts)):
                texts = [text for text in texts if not label_terms(text) <= _OF_A_POSITION]
            if is_alone and not label and self._runs_on(value, headings):
                continue
            left = (label or value).left
            if (
                not label
                and texts
                and not _says_something(texts[-1])
                and headings[-1].cell.kind == "label"
                and not headings[-1].heads_labels
                and value.kind != "phrase"
            ):
                name = texts[-1]
            elif not label and texts and not _says_something(texts[-1]) and not any(map(heads_no_observations, texts)):
                texts = []
            self._found.append(
                Statement(name, value.text, value, tuple(filter(_says_something, texts)), left, self._section)
            )

    def _runs_on(self, value: Cell, headings: Sequence[_Heading]) -> bool:
        """Add a value to the one straight above it, if that has a label and this has none."""
        for index in range(len(self._found) - 1, max(len(self._found) - _MOST_HEADINGS, -1), -1):
            above = self._found[index]
            if above.cell.line < value.line - 1:
                break
            is_under = above.cell.line == value.line - 1 and abs(above.cell.left - value.left) <= 2 < value.left
            if (
                is_under
                and above.label
                and value.kind == "value"
                and all(each.cell.line < above.cell.line for each in headings)
            ):
                self._found.insert(index + 1, replace(above, value=value.text))
                return True
        return False

    def _over(self, cell: Cell) -> list[_Heading]:
        """The heading in each row above that stands over a cell. In text, a figure may start to the left of its own."""
        found = []
        for _, tier in groupby(self._headings, key=lambda heading: heading.cell.line):
            headings = list(tier)
            nearest = max(headings, key=lambda heading: heading.cell.overlap(cell))
            reaching = [heading for heading in headings if heading.cell.left <= cell.left < heading.reach]
            found += [nearest] if nearest.cell.overlap(cell) > 0 else reaching
        return found

    def _head(self, cell: Cell, reach: int) -> None:
        """A heading ends those above it that have had their values. A forecast goes on over its own wind and sea."""
        within_forecast = bool(label_terms(cell.text) & WEATHER or interpret(label_terms(cell.text)))
        narrows = cell.kind == "unit" or is_aspect(label_terms(cell.text))
        kept = []
        for heading in self._headings[-_MOST_HEADINGS:]:
            covered = heading.cell.left < reach and cell.left <= heading.cell.left
            is_empty_field = (
                heading.cell.line < cell.line
                and covered
                and not narrows
                and (heading.cell.marked or aspect_of(label_terms(heading.cell.text)))
            )
            if is_empty_field and not heads_no_observations(heading.cell.text):
                continue
            if not heading.used or (
                within_forecast and not heading.is_label and heads_no_observations(heading.cell.text)
            ):
                kept.append(heading)
            elif not covered:
                kept.append(
                    replace(heading, reach=min(heading.reach, cell.left)) if heading.cell.left < cell.left else heading
                )
        self._headings = [*kept, _Heading(cell, reach)]
        self._further_columns = [
            each for each in self._further_columns if each.cell.overlap(cell) <= 0 or each.cell.left > cell.left
        ]
        if heads_no_observations(cell.text):
            self._further_columns.append(self._headings[-1])


_MOST_HEADINGS = 200


def _is_another_subject(heading: _Heading, label: Cell) -> bool:
    """As a legend of sea states is, whose rows stand beside the form's."""
    own, other = label_terms(label.text), label_terms(heading.cell.text)
    return (
        not is_aspect(own)
        and bool(other & {"sea", "swell", "wave", "wind"})
        and not own & other
        and bool(interpret(own))
    )


def _says_something(heading: str) -> bool:
    terms = label_terms(heading)
    return (
        UNKNOWN not in terms
        or bool(terms & (NOT_OBSERVED | WEATHER))
        or takes_all(heading)
        or bool(re.search("voyage|cumul", heading, re.I) and not re.search(r"\bno\b|\d", heading, re.I))
        or bool(EARLIER.match(heading))
    )


def _is_marked(group: _Group) -> bool:
    return bool(group.label and group.label.kind == "label" and group.values)


def _whole(cells: Sequence[Cell]) -> str:
    return " ".join(f"{cell.text}:" if cell.marked and cell.kind == "label" else cell.text for cell in cells)


def _takes_text(label: str) -> bool:
    found = interpret(label_terms(label.partition("/")[0]))
    return takes_all(label) or bool(found and found.target == "vessel")


def _takes_words(cell: Cell) -> bool:
    """Whether it is a label that a word may follow as its value."""
    return cell.marked or _takes_text(cell.text) or (cell.kind == "label" and not cell.text.isupper())


def _heads_columns(row: Sequence[Cell], below: Sequence[Cell]) -> bool:
    """Whether a row is all headings, so that no word in it is the value of the label before it."""
    kinds = [cell.kind for cell in row]
    if (
        "value" in kinds
        or "phrase" in kinds
        or any(cell.marked and cell.kind == "label" and not cell.text for cell in row)
    ):
        return False
    if set(kinds) == {"unit"} or (set(kinds) == {"label", "unit"} and len(row) > 2 and kinds[1] == "label"):
        return True
    values = [cell for cell in below if cell.kind == "value"]
    if kinds == ["label", "words"] and not (values and values[0].left <= row[0].left):
        return False
    labels_below = sum(cell.kind == "label" for cell in below)
    if len(row) > 1 and labels_below > 1 and not any(map(_takes_words, row)):
        return True
    heads_a_grid = (
        labels_below == 1
        and len(values) > 1
        and not _takes_text(row[0].text)
        and (len(row) > 2 or row[0].left > below[0].left)
    )
    return (bool(values) and not labels_below) or heads_a_grid


def _groups(row: Sequence[Cell], below: Sequence[Cell], *, is_headed: bool) -> list[_Group]:
    """A row's labels, each with the values up to the next."""
    kinds = {cell.kind for cell in row}
    if _heads_columns(row, below) and not (is_headed and "label" not in kinds):
        return [_Group(cell) for cell in row]
    groups: list[_Group] = []
    under_labels = "label" not in kinds and (row[0].kind == "value" or is_headed)
    for cell, following in zip(row, [*row[1:], None], strict=True):
        group = groups[-1] if groups else None
        if group and group.label and takes_all(group.label.text) and cell.text and _is_remark(cell, group, following):
            is_same = bool(group.values) and group.values[-1].place == cell.place
            text = f"{group.values.pop().text} {_whole([cell])}" if is_same else _whole([cell])
            group.values.append(replace(cell, text=text, kind="value"))
        elif group and not cell.text and cell.marked:
            if group.values and group.values[-1].kind == "words":
                groups.append(_Group(group.values.pop()))
            if label := groups[-1].label:
                groups[-1].label = replace(label, kind="label", marked=True)
        elif group and group.label and group.values and _SCALE.fullmatch(cell.text):
            continue
        elif group and not under_labels and _is_value(cell, group, following):
            group.values.append(cell)
        elif cell.kind in ("value", "phrase") or under_labels:
            groups.append(_Group(None, [cell]))
        else:
            groups.append(_Group(cell))
    return [_with_unit_in_label(group) for group in groups]


def _takes_name(cell: Cell, row: Sequence[Cell], headings: Sequence[_Heading]) -> bool:
    """Whether words under a heading are its value, and not an unknown label with its own."""
    beside = sum(each.cell.line == cell.line for each in headings)
    is_open = cell.kind == "label" and not has_subject(label_terms(cell.text))
    return is_open and (beside > 1 or (len(row) == 1 and _takes_text(cell.text)))


def _is_remark(cell: Cell, group: _Group, following: Cell | None) -> bool:
    """Any text after the label of remarks is one, but for another label with its own value."""
    if group.values and cell.place == group.values[-1].place:
        return True
    has_value = following is not None and following.kind == "value" and following.place != cell.place
    return not (is_label(cell.text) or (has_value and (cell.kind != "value" or bool(group.values))))


def _is_value(cell: Cell, group: _Group, following: Cell | None) -> bool:
    if cell.kind == "unit" and group.values and group.label:
        # "RPM" and "GMT" are labels too.
        terms, own = label_terms(group.label.text), label_terms(cell.text)
        suits = bool(terms & MOMENT if own & {"utc", "local"} else UNKNOWN not in own and not terms & MOMENT)
        return (suits or following is None or following.kind != "value") and not _takes_text(group.label.text)
    if cell.kind in ("value", "unit"):
        return True
    if cell.kind == "label" or group.label is None or (following and following.marked and not following.text):
        return False
    if group.values:
        return (
            cell.kind == "phrase"
            and cell.place == group.values[0].place
            and bool(label_terms(cell.text) - {UNKNOWN})
            and not label_terms(cell.text) & (WEATHER | PLACE | NOT_OBSERVED)
        )
    is_next = cell.place == group.label.place or cell.left == group.label.right
    before_figure = following is not None and following.kind == "value"
    return cell.kind == "phrase" or not before_figure or (_takes_text(group.label.text) and is_next)


def _with_unit_in_label(group: _Group) -> _Group:
    """A unit in a cell of its own may come before its figure, or once after several."""
    units = [cell for cell in group.values if cell.kind == "unit"]
    if not group.label or not units:
        return group
    if len(units) == 1 and (units[0] is group.values[0] or (units[0] is group.values[-1] and _is_plain_unit(units[0]))):
        if label_terms(group.label.text).isdisjoint(PLACE):
            label = replace(group.label, text=f"{group.label.text} ({units[0].text.strip('()[]')})")
            figures = [cell for cell in group.values if cell is not units[0]]
            if units[0] is group.values[0] or all(re.fullmatch(r"[\d.,-]+", cell.text) for cell in figures):
                return _Group(label, figures)
    if units[0] is group.values[0] and len(group.values) == 2 * len(units):
        return _Group(
            group.label, [cell for pair in zip(group.values[1::2], group.values[::2], strict=True) for cell in pair]
        )
    return group if len(units) < len(group.values) else _Group(group.label)


def _is_plain_unit(cell: Cell) -> bool:
    return label_terms(cell.text).isdisjoint({"utc", "local"})


def _in_columns(found: list[Statement]) -> list[Statement]:
    """The statements, each with its report where reports stand side by side. A row of dates, or of times, shows that."""
    anchors = _anchors(found, dates=True) or _anchors(found, dates=False)
    if not anchors:
        return found
    placed = [replace(each, report=_column_of(each, anchors)) for each in found]
    columns: dict[tuple[int, int, str], set[tuple[int, int] | None]] = defaultdict(set)
    for each in placed:
        columns[each.section, each.cell.line, each.label].add(each.report)
    shared = {section for (section, *_), reports in columns.items() if len(reports) > 1}

    def is_shared(each: Statement) -> bool:
        alone = len(columns[each.section, each.cell.line, each.label]) == 1
        names = label_terms(each.label) & {"vessel", "callsign", "imo", "zone", "zd", "offset", "date"}
        return each.section not in shared or (alone and bool(names))

    return [before if is_shared(each) else each for before, each in zip(found, placed, strict=True)]


def _anchors(found: Sequence[Statement], *, dates: bool) -> list[list[Cell]]:
    """The rows in which one label has several dates, or times, by the same clock."""
    rows: dict[tuple[int, frozenset[str], frozenset[str]], list[Cell]] = defaultdict(list)
    for each in found:
        terms, headed = label_terms(each.label), frozenset().union(*map(label_terms, each.headings))
        is_moment = has_date(each.value) if dates else is_clock(each.value)
        of_the_report = terms & (MOMENT | {"utc", "local", "noon"}) or not (terms or headed - MOMENT - {UNKNOWN})
        if is_moment and of_the_report and not (terms | headed) & NOT_OBSERVED and UNKNOWN not in terms:
            rows[each.cell.line, terms, clock_marks(each.value) | headed & {"utc", "local"}].append(each.cell)
    several = [(key[1:], cells) for key, cells in rows.items() if len(cells) > 1]
    return [cells for key, cells in several if key == several[0][0]]


def _column_of(statement: Statement, anchors: Sequence[Sequence[Cell]]) -> tuple[int, int]:
    cell = statement.cell
    row = next((row for row in reversed(anchors) if row[0].line <= cell.line), anchors[0])
    anchor = max(reversed(row), key=cell.overlap)
    if anchor.overlap(cell) <= 0:
        anchor = next((each for each in reversed(row) if each.left <= cell.left), row[0])
    return anchor.line, anchor.column if row[0].column != row[-1].column else row.index(anchor) + 2


def _in_rows(found: list[Statement]) -> list[Statement]:
    """The statements, each with its report where a small table has a row for each time."""
    lines: dict[int, set[int]] = defaultdict(set)
    for each in found:
        if not each.label and each.headings and (named := interpret(label_terms(each.headings[-1]))):
            lines[each.section] |= {each.cell.line} if named.target in MOMENT else set()
    rows = {line for section in lines.values() if len(section) > 1 for line in section}
    return [replace(each, report=(each.cell.line, 0)) if each.cell.line in rows else each for each in found]


def _joined(found: Sequence[Statement]) -> Iterator[Statement]:
    """The cells of one value as one statement: "34", "52.6" and "S"."""

    def key(each: Statement) -> tuple:
        return (
            each.cell.line,
            each.label,
            each.label_left if each.label else each.cell.column * (not each.headings),
            each.headings,
            each.report,
        )

    for _, group in groupby(found, key=key):
        first, *others = group
        parts = (
            f"{' ' if each.cell.kind == 'unit' or len(each.value) == 1 and each.value.isalpha() else '  '}{each.value}"
            for each in others
        )
        yield replace(first, value=plain(first.value + "".join(parts)))
