"""A vessel's file: its particulars, and the names that it goes by in logs."""

import re
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from ..core.document import Name, Record, UtcTime
from ..core.measures import Length
from ..core.plausible import at_most
from ..core.units import FOOT_M

_MOTOR_VESSEL = re.compile(r"^M(?:V|/V|\. ?V)(?:\. ?| )(?=\S)")


def vessel_key(name: str) -> str:
    """The form in which two spellings of a ship's name are compared.

    Case, spacing, an MV before the name and a full stop after it do not matter.
    """
    spaced = " ".join(name.upper().split())
    return _MOTOR_VESSEL.sub("", spaced).rstrip(". ") or spaced


class Alias(Record):
    """A call sign, number or spelling, which may have been the vessel's only for a time."""

    name: Name
    """The call sign, number or spelling."""
    start: UtcTime | None = Field(default=None, alias="from")
    """The first moment at which the name is the vessel's."""
    end: UtcTime | None = Field(default=None, alias="until")
    """The first moment at which the name is no longer the vessel's."""

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.start and self.end and self.end <= self.start:
            raise ValueError(f'"until" ({self.end}) must be later than "from" ({self.start}).')
        return self


class Vessel(Record):
    name: Name
    """Her name in every view and report."""
    aliases: tuple[Alias, ...] = ()
    """Her call signs, IMO number and other spellings in logs. Case and spacing do not matter."""
    lpp_m: Annotated[Length, at_most(500, "m", feet=1 / FOOT_M)] | None = None
    """The length between perpendiculars."""
    beam_m: Annotated[Length, at_most(150, "m", feet=1 / FOOT_M)] | None = None
    """The beam."""
    depth_m: Length | None = None
    """The depth to the deck."""
    hull: Name | None = None
    """A table of offsets, relative to this file, or "box". Without it, a form is generated from the particulars."""

    @field_validator("aliases", mode="before")
    @classmethod
    def _bare_names(cls, given: Any) -> Any:
        if not isinstance(given, list | tuple):
            return given
        return [{"name": str(alias)} if isinstance(alias, str | int) else alias for alias in given]
