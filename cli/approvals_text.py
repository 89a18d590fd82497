"""Low approved responses beside Hindsea's own, as `design` and `assess` print them."""

from collections.abc import Mapping, Sequence
from typing import Any

from .output import show, show_rows

_COLUMNS = ("quantity", "item", "stated_in", "unit", "limit", "approved", "approved_verdict", "own", "own_verdict")


def show_low_approvals(rows: Sequence[Mapping[str, Any]]) -> None:
    if not rows:
        return
    show("\nThe approved responses, which count, beside Hindsea's own for the same sea\n")
    filled = [name for name in _COLUMNS if any(row[name] is not None for row in rows)]
    cells = ([row[name] for name in filled] for row in rows)
    show_rows(filled, ([round(cell, 2) if isinstance(cell, float) else cell for cell in row] for row in cells))
