"""`overrides.toml`: an analyst's decisions about the data, each with its reason."""

from datetime import date, datetime
from typing import Annotated, Any, Self

from pydantic import Field, StrictBool, field_validator, model_validator

from ..core.document import Name, Record, UtcTime
from ..core.errors import suggestion
from .columns import COLUMNS, COVERS, POSITION


class Withdrawal(Record):
    file: Name
    """The log's path, from the workspace or from its inbox."""
    version: Annotated[int, Field(strict=True, gt=0, lt=2**31)] | None = None
    """Only this one of its versions, as the view `files` counts them."""
    reason: Name
    """Why, for the record."""


class Decision(Record):
    """About the reports that fit every key that is given: `vessel` and `time`, or `file` and `line`, or more."""

    vessel: Name | None = None
    """The ship's name, or what the log calls her."""
    time: UtcTime | None = None
    """The report's time."""
    until: UtcTime | None = None
    """Makes it a span of time, from `time`, with both ends included."""
    file: Name | None = None
    """The log's path, from the workspace or from its inbox."""
    part: Name | None = None
    """The sheet, or the member of an archive."""
    line: Annotated[int, Field(strict=True, gt=0, lt=2**63)] | None = None
    """The line that the report was on when a run first read this entry. The entry follows it if it moves."""
    measured: StrictBool | None = None
    """Only the measured reports, or only the visual ones."""
    column: str | None = None
    """A column of the log, `position` or `wave_height_m` (all waves). Without it, the whole report."""
    reason: Name
    """Why, for the record."""

    @field_validator("time", "until", mode="before")
    @classmethod
    def _refuse_a_bare_date(cls, given: Any) -> Any:
        # Read as its midnight, a date would pick one report where a day was meant.
        is_date = isinstance(given, date) and not isinstance(given, datetime)
        if is_date or (isinstance(given, str) and ":" not in given):
            raise ValueError(f"{given} has no time of day. Write one such as 2012-01-16T22:00:00Z.")
        return given

    @field_validator("column")
    @classmethod
    def _know_the_column(cls, name: str | None) -> str | None:
        if name is not None and name not in COLUMNS and name not in COVERS:
            raise ValueError(f'"{name}" is no column of a report. {suggestion(name, [*COLUMNS, *COVERS])}')
        return POSITION if name in COVERS[POSITION] else name

    @model_validator(mode="after")
    def _name_a_report(self) -> Self:
        if not ((self.vessel and self.time) or (self.file and self.line)):
            raise ValueError("it names no report. Give vessel and time, or file and line.")
        if self.until and not (self.time and self.time <= self.until):
            raise ValueError(f"until is {self.until:%Y-%m-%d %H:%M}, and needs a time that is no later.")
        return self


class Overrides(Record):
    withdraw: tuple[Withdrawal, ...] = ()
    """Logs to take out. What they had replaced then counts again."""
    accept: tuple[Decision, ...] = ()
    """Values that count in spite of their flags."""
    reject: tuple[Decision, ...] = ()
    """Values or reports to leave out. Rejecting wins over accepting."""
