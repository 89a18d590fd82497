"""How one ship, in one loading condition, moves."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..ship.cargo import Point
from .rao_set import RaoSet

if TYPE_CHECKING:
    import xarray as xr


@dataclass(frozen=True, eq=False)
class Motions:
    rao_set: RaoSet
    reference: Point | None = None
    """The point whose translations the RAOs hold, if it is known."""
    reference_warnings: tuple[str, ...] = ()
    """What is missing to place it. Only accelerations depend on that."""
    waterline_middle: Point | None = None
    stated_roll_period_s: float | None = None
    warnings: tuple[str, ...] = ()
    damping_source: str = "the RAOs' own"
    """Where the viscous roll damping comes from."""
    why_no_heave: str | None = None
    """Set where the RAOs' heave is not known to be that of the centre of gravity."""

    def raos(self, speeds_kn: Sequence[float] | None = None) -> "xr.Dataset":
        """Imported RAOs come at their own speeds, or the nearest to those asked for."""
        return self.rao_set.table(speeds_kn)

    @property
    def roll_period_s(self) -> float | None:
        """The natural period that the RAOs show, or else the stated one."""
        return resonance.period_s if (resonance := self.rao_set.resonance) else self.stated_roll_period_s

    def arm_to(self, point: Point) -> tuple[float, float, float] | None:
        """From the reference point: forward, to port and up."""
        return point.seen_from(self.reference) if self.reference else None
