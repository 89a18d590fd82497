"""The columns of voyages.csv. Each stands for a key of a voyage's file."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

from ...models.core.errors import InputError, suggestion
from ...models.ship.condition import Condition
from ...models.voyage.approved import ApprovedValues
from ..text.headings import heading_key

Kind = Literal["text", "number", "numbers", "words", "time", "flag"]


@dataclass(frozen=True)
class VoyageColumn:
    path: tuple[str, ...]
    """Where its value goes in the voyage."""
    kind: Kind


_SYNONYMS = {
    "id": "voyage",
    "voyage_id": "voyage",
    "ship": "vessel",
    "cargo": "cargo_type",
    "arrival": "arrived",
    "departure_utc": "departure",
    "departed_utc": "departed",
    "arrived_utc": "arrived",
}
_UNREAD = ("note", "notes", "remark", "remarks", "comment", "comments")


@cache
def _columns() -> dict[str, VoyageColumn]:
    own: dict[Kind, tuple[str, ...]] = {
        "text": ("voyage", "vessel", "title", "exclude", "from", "to", "route", "method"),
        "time": ("departure", "departed", "arrived", "window_from", "window_until"),
        "number": ("speed_kn",),
        "words": ("avoid",),
        "flag": ("ballast",),
    }
    return {
        **{key: VoyageColumn(("design", key), "number") for key in ApprovedValues.known_keys()},
        # These come second: gm_m, kg_m and displacement_t are quantities too, but in a table they are the condition.
        **{key: VoyageColumn(("condition", key), "number") for key in Condition.known_keys() - {"bilge_keels"}},
        **{key: VoyageColumn((key,), kind) for kind, keys in own.items() for key in keys},
        **{key: VoyageColumn(("condition", key), "text") for key in ("raos", "raos_first_column", "raos_body")},
        "mean_periods_s": VoyageColumn(("design", "mean_periods_s"), "numbers"),
        "cargo_type": VoyageColumn(("cargo", "type"), "text"),
    }


def column_key(heading: str) -> str:
    """Case and punctuation do not matter: "Hs (m)" is hs_m."""
    key = heading_key(heading)
    return _SYNONYMS.get(key, key)


def columns_of(headings: tuple[str, ...], place: str) -> list[VoyageColumn | None]:
    """None for the user's own notes. Any other unknown heading is refused: it may be an approved value, misspelt."""
    known = {heading_key(key): column for key, column in _columns().items()}
    found: list[VoyageColumn | None] = []
    for heading in headings:
        key = column_key(heading)
        if not heading or heading.startswith("#") or key in _UNREAD:
            found.append(None)
        elif key not in known:
            raise InputError(
                f'{place}: "{heading}" is not a column that Hindsea knows. {suggestion(key, known)} '
                "Start its heading with # to have it left alone."
            )
        elif known[key] in found:
            raise InputError(f'{place}: there are two columns for {key}; the second is "{heading}". Remove one.')
        else:
            found.append(known[key])
    return found
