"""Finding what separates the cells of a text table."""

import re
from collections import Counter
from collections.abc import Sequence

SPACES = " "
"""Any run of spaces and tabs."""
GAPS = "  "
"""Two spaces or more, in a table whose cells hold single ones."""

NAMES = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", SPACES: "spaces", GAPS: "gaps"}

_MARKS = "\t;|,"
_QUOTED = re.compile(r'(?:^|(?<=[\t;|, ]))"[^"]*(?:""[^"]*)*"(?=$|[\t;|, ])')
_NUMBER = re.compile(r"[-+]?[0-9]*[.,]?[0-9]+(?:[eEdD][-+]?[0-9]+)?")
_LONE_DECIMAL_COMMA = re.compile(r"(?<!\S)([-+]?[0-9]+),([0-9]+)(?!\S)")
_ANY_MARK = re.compile(f"[{_MARKS}]")


def find_separator(lines: Sequence[str]) -> str:
    """The separator that cuts the first lines of a file into the most cells that hold no other."""
    lines = [_QUOTED.sub("q", line) if '"' in line else line for line in lines if line.strip()]
    lines = [line for line in lines if not line.startswith("#")] or lines
    marked, spaced = [], []
    for line in lines:
        if " " not in line:
            marked += [line] * bool(_ANY_MARK.search(line))
        elif _ANY_MARK.search(_LONE_DECIMAL_COMMA.sub(r"\1.\2", line)):
            marked.append(line)
        elif any(_NUMBER.fullmatch(word) for word in line.split()):
            spaced.append(line)
    if len(spaced) > 2 * len(marked):
        return GAPS if _agreement(lines, r"\s{2,}") > _agreement(lines, r"\s+") else SPACES
    joined = "".join(marked)
    present = [mark for mark in _MARKS if mark in joined] or [","]
    return present[0] if len(present) == 1 else max(present, key=lambda mark: _clean_cells(marked, mark))


def _clean_cells(lines: Sequence[str], mark: str) -> int:
    cells = Counter(cell.strip(" ") for line in lines if mark in line for cell in line.split(mark))
    return sum(count for cell, count in cells.items() if not _ANY_MARK.search(cell) or _NUMBER.fullmatch(cell))


def _agreement(lines: Sequence[str], gap: str) -> int:
    """How many lines have the commonest number of cells."""
    counts = Counter(len(re.split(gap, line.strip())) for line in lines)
    return max((count for cells, count in counts.items() if cells > 1), default=0)
