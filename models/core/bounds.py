"""Upper bounds on lists and settings, far above real use, and a reading of any declared bound. See docs/limits.md."""

from collections.abc import Iterator
from dataclasses import dataclass
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import AfterValidator, Field
from pydantic.fields import FieldInfo

from .document import NotNegative, Positive

FEW = Field(max_length=100)
"""For a list of which each entry multiplies the work of a whole prediction."""
MANY = Field(max_length=1_000)
"""For the parts of a ship or cargo, which may be worked on in pairs."""
ROWS = Field(max_length=10_000)
"""For the rows of a table."""

# Large enough to turn a rule off, and small enough for the arithmetic of times.
Hours = Annotated[Positive, Field(le=1_000_000)]
HoursOrZero = Annotated[NotNegative, Field(le=1_000_000)]
Days = Annotated[Positive, Field(le=40_000)]
Miles = Annotated[Positive, Field(le=100_000)]
MilesOrZero = Annotated[NotNegative, Field(le=100_000)]
Figure = Annotated[Positive, Field(le=1_000_000)]
"""Any other setting that has no natural bound."""
FigureOrZero = Annotated[NotNegative, Field(le=1_000_000)]


@dataclass(frozen=True)
class Bound(AfterValidator):
    """A check with a message of its own, which also states its bound."""

    ge: float | None = None
    le: float | None = None


@dataclass(frozen=True)
class Limits:
    """Of one number, list or table in a field."""

    kind: type
    lowest: float | None
    highest: float | None
    """For a list or a table, its entries."""
    above: bool = False
    below: bool = False
    """With these, the lowest or the highest itself is refused."""


def limits_of(field: FieldInfo) -> list[Limits]:
    """Of each number, and each list or table of no fixed length, in a field. Other records are not entered."""
    return list(_limits(field.annotation, tuple(field.metadata)))


def _limits(annotation: Any, marks: tuple[Any, ...]) -> Iterator[Limits]:
    origin, parts = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        own = (each for mark in parts[1:] for each in (mark.metadata if isinstance(mark, FieldInfo) else [mark]))
        yield from _limits(parts[0], (*marks, *own))
    elif origin in (Union, UnionType):
        for part in parts:
            yield from _limits(part, marks)
    elif origin in (tuple, list, dict):
        if origin is not tuple or Ellipsis in parts:
            yield Limits(origin, None, min(_stated(marks, "max_length"), default=None))
        for part in parts[1:] if origin is dict else parts:
            yield from _limits(part, ())
    elif annotation in (int, float):
        above, below = _stated(marks, "gt"), _stated(marks, "lt")
        lowest = max([*_stated(marks, "ge"), *above], default=None)
        highest = min([*_stated(marks, "le"), *below], default=None)
        yield Limits(annotation, lowest, highest, lowest in above, highest in below)


def _stated(marks: tuple[Any, ...], name: str) -> list[float]:
    return [getattr(mark, name) for mark in marks if getattr(mark, name, None) is not None]
