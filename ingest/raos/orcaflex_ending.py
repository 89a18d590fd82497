"""Whether OrcaFlex's YAML is whole, when it lacks the closing "..." that editors and scripts leave out.

YAML that is cut after any line is still valid, so what the file ends with must show it.
"""

import re
from typing import Any

import numpy as np

from ...models.core.errors import InputError
from .printout import COPY_AGAIN, Printout, number

_SAME_DEG = 0.01


def check_whole(printout: Printout, model: dict[str, Any]) -> None:
    """Refuse a file that ends inside a vessel type which is plainly unfinished."""
    open_parts, by_orcaflex = _open_parts(model), "# Program: Orca" in printout.text
    if by_orcaflex and "VesselTypes" not in model:
        raise InputError(f'{printout.name} has no vessel type, and no closing line "...". {COPY_AGAIN}')
    if not open_parts or open_parts[0][0] != "VesselTypes":
        return
    fault = _cut_line(printout, open_parts) if by_orcaflex else None
    environment = model.get("Environment")
    if by_orcaflex and isinstance(environment, dict) and "WaveTrains" in environment:
        fault = "it stops among its vessel types, after which a model that OrcaFlex saves goes on"
    if not fault and isinstance(raos := dict(open_parts).get("RAOs"), list):
        vessel_type = open_parts[1][1]
        symmetry = str(vessel_type.get("Symmetry", "") if isinstance(vessel_type, dict) else "").casefold()
        directions = [entry for entry in raos if isinstance(entry, dict)]
        fault = _cut_table(directions)
        if by_orcaflex and not fault:
            fault = _cut_directions(directions, symmetry, printout.name)
    if fault:
        raise InputError(
            f'{printout.name} has no closing line "...", and {fault}. {COPY_AGAIN} If it is whole, add that line.'
        )


def _open_parts(model: dict[str, Any]) -> list[tuple[str, Any]]:
    """The last member of the model, the last member of that, and so on, each with its key if it has one."""
    parts: list[tuple[str, Any]] = []
    node: Any = model
    while node and isinstance(node, dict | list):
        key, node = next(reversed(node.items())) if isinstance(node, dict) else ("", node[-1])
        parts.append((key, node))
    return parts


def _cut_line(printout: Printout, open_parts: list[tuple[str, Any]]) -> str | None:
    key, value = open_parts[-1]
    if value == "" and key:
        return f'it stops at "{key:.40}:"'
    if re.search(r"[\d.eE+-]\Z", printout.text) and re.fullmatch(r"[\d.eE+-]+", str(value)):
        return f'it stops at "{value:.40}", which may be part of a number'
    # The last vessel type or draught has only begun, if an earlier one has RAOs and it has none.
    for _, part in open_parts[:4]:
        if isinstance(part, list) and part and any(map(_has_raos, part)) and not _has_raos(part[-1]):
            return "its last vessel type or draught has no RAOs"
    return None


def _has_raos(node: Any) -> bool:
    if isinstance(node, dict):
        return "RAOs" in node or any(map(_has_raos, node.values()))
    return isinstance(node, list) and any(map(_has_raos, node))


def _cut_table(directions: list[dict[str, Any]]) -> str | None:
    """Directions may each have their own periods, but the last must not be the mere start of all the others."""
    periods = [_periods(entry) for entry in directions]
    if len(periods) > 1 and all(
        len(other) > len(periods[-1]) and other[: len(periods[-1])] == periods[-1] for other in periods[:-1]
    ):
        return f"its last direction has {len(periods[-1])} rows, where the first has {len(periods[0])}"
    return None


def _periods(direction: dict[str, Any]) -> list[Any]:
    rows = next((rows for key, rows in direction.items() if key.startswith("RAOPeriodOrFreq")), None)
    return [row[:1] for row in rows if isinstance(row, list)] if isinstance(rows, list) else []


def _cut_directions(directions: list[dict[str, Any]], symmetry: str, name: str) -> str | None:
    """With their mirror images the directions must go round the circle, or round one side of the ship."""
    given = np.unique([number(str(entry.get("RAODirection", "")), f"{name}, RAODirection") for entry in directions])
    if len(given) < 2:
        return "it stops in or after its first direction"
    every = np.append(given, 180 - given) if "yz" in symmetry else given
    every = np.unique((np.append(every, -every) if "xz" in symmetry else every) % 360)
    gaps = np.diff(every, append=every[0] + 360)
    one_side = np.sort(gaps)[-1] == 180 and every[gaps.argmax()] % 180 == 0
    if one_side or gaps.max() <= np.diff(given).max() + _SAME_DEG:
        return None
    return f"its directions stop at {directions[-1]['RAODirection']:.20} degrees"
