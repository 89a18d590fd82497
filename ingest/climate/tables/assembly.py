"""From labels and figures to a checked scatter table."""

import re
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from ....models.climate.inputs import LabelsAre, PeriodKind
from ....models.climate.scatter import HIGHEST_SEA_M, ScatterTable
from ....models.core.arrays import Floats
from ... import limits
from ..units import HEIGHT, names_period
from .counts import Counts, meaning_in
from .labels import ClassLabel, class_edges, likely_meaning
from .scopes import TableReading

_ROUGHEST_MEAN_M = 6.5
"""Above the mean of the Southern Ocean in winter."""
LONGEST_PERIOD_S = 50.0
_WHOLES = (1, 100, 1000)
_SAME_SCALE = 0.05
_TOP_CLASS_SHARE = 0.02
"""A table whose highest class holds more than this share has probably lost its tail."""

_READ_AS = {"middle": "middles", "upper": "upper edges", "lower": "lower edges"}


def assemble(
    main: Counts, periods: Counts | None, metres: float, kind: PeriodKind, reading: TableReading
) -> ScatterTable:
    """`main` has the heights. `periods` is the other marginal, if `main` is one and the file has both."""
    if not any(main.cells.values()):
        raise main.block.error("every figure of this table is 0. Fill it in or remove it.")
    height_labels = [height for height, _ in main.cells if height]
    height_meaning = _meaning(main, 0, height_labels, reading.notes.height_labels, "upper", reading)
    hs_edges, rows = _edges(main, height_labels, height_meaning)
    heights = np.zeros(len(hs_edges) - 1)
    for (height, _), value in main.cells.items():
        heights[rows[height]] += value
    table = ScatterTable(hs_edges * metres, _with_totals(main, heights, rows, reading))
    _check_heights(table, main, reading)

    timed = periods or main
    if not (period_labels := [period for _, period in timed.cells if period]) or not any(timed.cells.values()):
        return table
    usual = height_meaning if all(label.is_bare for label in height_labels) else "middle"
    meaning = _meaning(timed, 1, period_labels, reading.notes.period_labels, usual, reading)
    edges, columns = _edges(timed, period_labels, meaning)
    cells = np.zeros((len(heights), len(edges) - 1))
    for (height, period), value in timed.cells.items():
        cells[rows.get(height, 0), columns[period]] += value
    edges = _closed(edges, period_labels)
    if edges[np.flatnonzero(cells.any(axis=0))[-1]] > LONGEST_PERIOD_S:
        raise timed.block.error(
            f"classes up to {edges[-1]:g} are not wave periods in seconds. If they are directions, "
            'write each with its unit, as "30 deg".',
        )
    if periods:
        return ScatterTable(table.hs_edges_m, table.heights, edges, kind, periods=cells[0])
    return ScatterTable(table.hs_edges_m, table.heights, edges, kind, cells)


def _meaning(
    counts: Counts,
    axis: int,
    labels: Sequence[ClassLabel],
    recorded: LabelsAre | None,
    usual: LabelsAre,
    reading: TableReading,
) -> LabelsAre:
    if meaning := recorded or meaning_in(_own_words(counts.headings[axis], axis)) or likely_meaning(labels):
        return meaning
    first = ", ".join(f"{value:g}" for value in sorted({label.low for label in labels if label.is_bare})[:3])
    name = ("height", "period")[axis]
    reading.warnings.append(
        f"{reading.name}: the {name}s {first}, ... are read as the {_READ_AS[usual]} of their classes. Confirm or "
        f"change that with: {reading.remedy(f'--{name}-labels {usual}')} (middle, upper or lower)."
    )
    return usual


def _own_words(heading: str, axis: int) -> str:
    """The part of a corner such as "Hs upper / Tz" that is not about the other axis."""
    pieces = [(piece, (bool(HEIGHT.search(piece)), names_period(piece))) for piece in re.split(r"[/\\]", heading)]
    return " ".join(piece for piece, names in pieces if names[axis] or not names[1 - axis])


def _edges(
    counts: Counts, labels: Sequence[ClassLabel], meaning: LabelsAre
) -> tuple[Floats, dict[ClassLabel | None, int]]:
    try:
        edges, index = class_edges(labels, meaning)
    except ValueError as error:
        raise counts.block.error(
            f"{error}. Each sea state belongs in one class: give the share of each, not of all above or below it.",
        ) from None
    place = f"{counts.block.sheet.place}, the table at line {counts.block.header.line},"
    limits.check_count(place, len(edges) - 1, limits.CLASSES, "classes, with the empty ones between", "Use wider ones.")
    return edges, dict(index.items())


def _closed(edges: Floats, labels: Sequence[ClassLabel]) -> Floats:
    """An open class of period is as wide as its neighbour."""
    edges = edges.copy()
    if len(edges) > 3 and any(np.isinf(label.low) for label in labels):
        edges[0] = max(0, 2 * edges[1] - edges[2])
    if np.isinf(edges[-1]):
        edges[-1] = edges[-2] + (edges[-2] - edges[-3] if len(edges) > 2 else 1)
    return edges


def _with_totals(counts: Counts, sums: Floats, rows: dict[ClassLabel | None, int], reading: TableReading) -> Floats:
    """The stated totals where they are as fine as the cells, whose rounding loses the rarest seas. Else the sums."""
    stated = np.zeros(len(sums))
    for (height, _), total in counts.totals.items():
        if height:
            stated[rows[height]] = total
    if not stated.any():
        return sums
    scale = sums.sum() / stated.sum()
    cell_step, total_step = _last_digit(list(counts.cells.values())), _last_digit(stated.tolist())
    same_scale = abs(scale - 1) < _SAME_SCALE
    slack = cell_step * len(counts.cells) / len(rows) / 2 + total_step * scale + 0.005 * sums
    if (wrong := np.abs(stated * (1 if same_scale else scale) - sums) > slack).any():
        row = int(np.argmax(np.abs(stated * scale - sums) * wrong))
        label = next(label for label, index in rows.items() if index == row)
        reading.warnings.append(
            f"{counts.block.sheet.place}: the heights {label} add up to {sums[row]:.6g}, but their total says "
            f"{stated[row]:.6g}. The cells are used: check them."
        )
        return sums
    return stated if same_scale and total_step <= cell_step else sums


def _last_digit(values: list[float]) -> float:
    """The size of the finest digit that any of the figures shows."""
    return 10.0 ** min(0, *(int(Decimal(f"{value:.10g}").as_tuple().exponent) for value in values))


def _are_exceedances(heights: Floats) -> bool:
    """A calm sea's shares also fall from the first class on, but they add up to the whole."""
    first, total = heights[0], heights.sum()
    may_be_counts = (heights == heights.round()).all()
    starts_at_whole = any(first == whole or (whole / 2 < first < whole and not may_be_counts) for whole in _WHOLES)
    beyond_whole = any(first <= whole < total / (1 + _SAME_SCALE) for whole in _WHOLES)
    return bool((np.diff(heights) <= 0).all() and starts_at_whole and beyond_whole)


def _check_heights(table: ScatterTable, counts: Counts, reading: TableReading) -> None:
    block = counts.block
    if len(table.heights) < 3:
        raise block.error(f"this table has {len(table.heights)} classes of height. A fit needs at least 3.")
    if (np.diff(table.heights) >= 0).all():
        raise block.error(
            "the figures grow with every class of height, so they are cumulative. Give the share of each class."
        )
    if _are_exceedances(table.heights):
        raise block.error(
            f"the figures fall with every class of height, from {table.heights[0]:g}, and add up to "
            f"{table.heights.sum():.4g}, so they are the shares above each height. Give the share of each class.",
        )
    if table.mean_hs_m > _ROUGHEST_MEAN_M or table.top_m > 2 * HIGHEST_SEA_M:
        raise block.error(
            f"the mean height is {table.mean_hs_m:.1f} m and the highest {table.top_m:g} m, which no sea has as its "
            f"climate. If the heights are in feet, record that with: {reading.remedy('--height-unit ft')}",
        )
    if (share := table.heights[-1] / table.heights.sum()) > _TOP_CLASS_SHARE:
        reading.warnings.append(
            f"{block.sheet.place}: the highest class holds {share:.0%} of the sea states, so the table says little "
            "about storms. Check that no rows are missing."
        )
