"""The base of every record that a user writes as TOML, the types of its fields, and their bounds.

The upper bounds on lists and settings lie far above real use. docs/reference shows each beside its key.
"""

import ast
import inspect
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from functools import cache
from itertools import pairwise
from types import UnionType
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, TypeVar, Union, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    model_validator,
)
from pydantic.fields import FieldInfo
from pydantic_core import core_schema

from .errors import suggestion

_MOST_NAMED = 8


class Record(BaseModel):
    """A frozen record that refuses an unknown key and suggests the nearest one."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    bare_key: ClassVar[str] = ""
    """The key that text fills, where that may be written in place of the whole table."""

    if TYPE_CHECKING:
        # Pydantic hashes a frozen record, which a type checker cannot see.
        def __hash__(self) -> int: ...

    @classmethod
    @cache
    def known_keys(cls) -> set[str]:
        return {field.alias or name for name, field in cls.model_fields.items()}

    @classmethod
    @cache
    def meanings(cls) -> dict[str, str]:
        """The text below each field, on one line. Pydantic would read them all from the source at every start."""
        found: dict[str, str] = {}
        for base in reversed(cls.__mro__):
            if issubclass(base, Record) and inspect.get_annotations(base):
                [definition] = ast.parse(textwrap.dedent(inspect.getsource(base))).body
                for pair in pairwise(ast.iter_child_nodes(definition)):
                    match pair:
                        case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(text))):
                            found[name] = " ".join(text.split())
        return found

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, given: Any) -> Any:
        if cls.bare_key and isinstance(given, str):
            return {cls.bare_key: given}
        if isinstance(given, dict):
            known = cls.known_keys()
            if unknown := [key for key in given if key not in known]:
                raise ValueError(
                    " ".join(f'unknown key "{key}". {suggestion(key, known)}' for key in unknown[:_MOST_NAMED])
                )
        return given


class _OnDemand:
    """Pydantic would prepare every section that a file may have, which takes longer than to read most files."""

    def __get_pydantic_core_schema__(self, source: Any, _: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        record = get_args(source)[0]
        return core_schema.nullable_schema(core_schema.no_info_plain_validator_function(record.model_validate))


_R = TypeVar("_R", bound=Record)
Section = Annotated[_R | None, _OnDemand()]
"""A table that few files have."""


def _as_datetime(given: Any) -> Any:
    if isinstance(given, int | float):
        raise ValueError(f"{given} is not a time. Write one such as 1987-08-15T06:00:00Z.")
    if isinstance(given, date) and not isinstance(given, datetime):
        return datetime.combine(given, time())
    return given


def _in_utc(moment: datetime) -> datetime:
    try:
        return moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment
    except OverflowError:
        raise ValueError(f"in UTC, {moment} lies outside the years 1 to 9999. Correct it.") from None


UtcTime = Annotated[datetime, BeforeValidator(_as_datetime), AfterValidator(_in_utc)]
"""A time in UTC, held without a zone. A date is its midnight, and a time with no offset is UTC."""

# Strict, so that `true` is not read as 1.
Number = Annotated[float, Field(strict=True)]
Positive = Annotated[float, Field(strict=True, gt=0)]
NotNegative = Annotated[float, Field(strict=True, ge=0)]
Share = Annotated[float, Field(strict=True, ge=0, le=1)]
Probability = Annotated[float, Field(strict=True, gt=0, lt=1)]
Latitude = Annotated[float, Field(strict=True, ge=-90, le=90)]
Longitude = Annotated[float, Field(strict=True, ge=-180, le=360)]
Month = Annotated[int, Field(strict=True, ge=1, le=12)]
Name = Annotated[str, Field(pattern=r"\S")]


def require_rising(values: Iterable[float], what: str) -> None:
    for before, after in pairwise(values):
        if after <= before:
            raise ValueError(f"{what} must rise from row to row, and {after:g} follows {before:g}. Put them in order.")


def rising(what: str) -> AfterValidator:
    """For a list of pairs, by the first of each."""

    def check(rows: Any) -> Any:
        require_rising((row[0] for row in rows), what)
        return rows

    return AfterValidator(check)


def _distinct(entries: Any) -> Any:
    for name, count in Counter(entry.name for entry in entries).items():
        if count > 1:
            raise ValueError(f'{count} entries are named "{name}". Give each a name of its own.')
    return entries


DISTINCT_NAMES = AfterValidator(_distinct)


ONE_OR_MANY = BeforeValidator(lambda given: given if isinstance(given, list | tuple) else [given])
"""For a list whose only entry may be written without brackets."""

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
