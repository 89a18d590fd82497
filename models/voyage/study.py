"""A file to assess that is no voyage: the same sections, with the carrier's particulars in the file itself."""

from pydantic import Field

from ..ship.cargo import Cargo
from ..ship.condition import Condition
from ..ship.vessel import Vessel
from .sections import HullSections, TransportSections


class Study(TransportSections, HullSections):
    title: str | None = None
    vessel: Vessel | None = None
    condition: Condition | None = None
    cargo: Cargo = Field(default_factory=Cargo)
