"""A mapping file: how to read the logs that its `files` patterns name."""

import re
from collections.abc import Iterable, Sequence
from datetime import time
from fnmatch import fnmatchcase
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from ..core.document import ONE_OR_MANY, ROWS, Name, Record
from ..core.errors import suggestion
from ..settings.logs import Amplitudes, Directions, LogSettings
from .columns import COLUMNS
from .remarks import REMARKS


def any_fits(patterns: Iterable[str], names: Sequence[str]) -> bool:
    """Whether a pattern fits one of a log's names. Case and the kind of slash do not matter."""
    tidy = (pattern.casefold().replace("\\", "/").removeprefix("./") for pattern in patterns)
    # A file's own name matches it even if it has brackets, which a pattern takes for a set of characters.
    return any(name == each or fnmatchcase(name, each) for each in tidy for name in map(str.casefold, names))


TIME_COLUMNS = ("date", "time", "time_utc", "year", "month", "day", "hour", "minute")
MAPPED_COLUMNS = (*COLUMNS, *TIME_COLUMNS, "vessel", "position", "zone_description", "measured", REMARKS, "ignore")


def units_of(column: str) -> tuple[str, ...]:
    """The units in which a log may give a column."""
    if column.endswith("_m"):
        return ("m", "ft", "cm", "half_m", *(("douglas",) if column in ("sea_height_m", "total_height_m") else ()))
    if column.endswith("_kn"):
        return ("kn", "m/s", "km/h", "mph", *(("bft",) if column.startswith("wind") else ()))
    if column.endswith("_ms2"):
        return ("m/s2", "g", "mg")
    if column in ("lat", "lon", "position"):
        return ("deg", "ddmm", "dd.mm")
    return ("deg", "rad") if column.endswith("_deg") else {"s": ("s",), "h": ("h",)}.get(column.split("_")[-1], ())


class MappedColumn(Record):
    bare_key = "column"

    column: str
    """What the column holds."""
    unit: str | None = None
    """The unit of its bare numbers."""
    directions: Directions | None = None
    """Whether its directions are true, or relative to the bow."""
    amplitudes: Amplitudes | None = None
    """Whether its amplitudes are single, or from side to side."""
    wind: Literal["true", "apparent"] | None = None
    """Whether its wind is true or apparent."""

    @model_validator(mode="after")
    def _is_known(self) -> Self:
        if self.column not in MAPPED_COLUMNS:
            raise ValueError(f'"{self.column}" is not a column. {suggestion(self.column, MAPPED_COLUMNS)}')
        if self.unit and self.unit not in (units := units_of(self.column)):
            remedy = f"Choose from: {', '.join(units)}." if units else "Leave the unit out."
            raise ValueError(f'"{self.unit}" is not a unit of {self.column}. {remedy}')
        if self.directions and not self.column.endswith("_from_deg"):
            raise ValueError(f'"directions" is for wind and wave directions, not for {self.column}.')
        if self.wind and self.column not in ("wind_speed_kn", "wind_max_kn"):
            raise ValueError(f'"wind" is for wind_speed_kn and wind_max_kn, not for {self.column}.')
        if self.amplitudes and not self.column.startswith(("roll", "pitch", "heave")):
            raise ValueError(f'"amplitudes" is for roll, pitch and heave, not for {self.column}.')
        return self


class LogMapping(LogSettings):
    """Besides its own keys it takes those of [logs], which then apply to its files alone."""

    files: Annotated[tuple[Name, ...], ROWS, Field(min_length=1), ONE_OR_MANY]
    """Patterns for the logs, in or below the mapping's folder."""
    vessel: Name | None = None
    """The ship, for logs that have no column for her. To overrule a column, ignore it."""
    month: str | None = None
    """The year and month, such as "2020-01", of the first report in logs that do not give them."""
    time_of_day: time | None = None
    """The time of reports that have only a date."""
    measured: bool = False
    """Whether the values come from instruments. Stated either way, it overrules the headers and the cadence."""
    hemispheres: str | None = None
    """Those of the positions that have no letter or sign: "SE", or one alone such as "W"."""
    sheets: Annotated[tuple[Name, ...], ROWS, ONE_OR_MANY] = ()
    """The sheets to read. Without this, all that hold a log."""
    header_line: Annotated[int, Field(strict=True, ge=1)] | None = None
    """The line on which the header starts."""
    header_rows: Annotated[int, Field(strict=True, ge=0, le=5)] = 1
    """How many rows the header has, from header_line; 0 for none."""
    encoding: Name | None = None
    """The text's encoding, such as "cp437", in place of the one that would be guessed."""
    separator: Annotated[str, Field(pattern=r"^([\t !#-/:-@\[-`{-~]|  )$")] | None = None
    """The mark between cells, in place of the one that would be found."""
    columns: Annotated[dict[str, MappedColumn], ROWS] = Field(default_factory=dict)
    """What columns hold, by header or by number as "#3". Those left out are read as usual."""

    @field_validator("month")
    @classmethod
    def _is_a_month(cls, given: str) -> str:
        if not re.fullmatch(r"[12][0-9]{3}-(0[1-9]|1[0-2])", given):
            raise ValueError(f'"{given}" is not a year and month. Write one such as "2020-01".')
        return given

    @field_validator("hemispheres")
    @classmethod
    def _are_hemispheres(cls, given: str) -> str:
        if not re.fullmatch(r"[NS][EW]?|[EW]", given.upper()):
            raise ValueError(f'"{given}" names no hemispheres. Write "NE", "NW", "SE" or "SW", or one of the letters.')
        return given.upper()

    @field_validator("time_of_day", mode="before")
    @classmethod
    def _is_a_time(cls, given: Any) -> Any:
        if not isinstance(given, time) and not re.fullmatch(r"[0-9]{2}:[0-9]{2}(:[0-9]{2})?", str(given)):
            raise ValueError(f'{given!r} is not a time of day. Write one such as "12:00".')
        return given

    @model_validator(mode="after")
    def _header_has_a_place(self) -> Self:
        if self.header_rows > 1 and not self.header_line:
            raise ValueError('"header_rows" needs "header_line", the line on which the header starts.')
        return self

    def over(self, settings: LogSettings) -> LogSettings:
        """A workspace's settings with those that this mapping gives."""
        given = self.model_fields_set & LogSettings.model_fields.keys()
        return settings.model_copy(update={key: getattr(self, key) for key in given})

    def __hash__(self) -> int:
        return hash(self.files)
