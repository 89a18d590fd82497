"""What a check is given."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ...ingest.files import Files, Source
from ...ingest.hulls import load_hull
from ...models.climate.climate import Climate
from ...models.core.results import Result
from ...models.hulls.hull import Hull
from ...models.settings import Settings
from ...models.ship.condition import Condition
from ...models.ship.vessel import Vessel
from ...models.voyage.sections import Study
from ...models.voyage.voyage import Voyage
from ..motions.sea_states import Known, SeaStates
from ..transport import Transport

if TYPE_CHECKING:
    from ..low_approvals import SideBySide


@dataclass(frozen=True, eq=False)
class DesignCondition:
    """What a voyage is designed for."""

    transport: Transport
    situations: SeaStates
    """One: the voyage's design sea state and wind."""
    known: Known
    """The voyage's design value of each quantity, as `hindsea design` gives it."""
    warnings: tuple[str, ...] = ()
    low_approvals: "Sequence[SideBySide]" = ()
    own: "Case | None" = None
    """With those, the same checks at Hindsea's own responses."""


@dataclass(frozen=True, eq=False)
class Case:
    sections: Study | Voyage
    vessel: Vessel
    """With a name only, where the file gives no particulars."""
    settings: Settings
    source: Source
    files: Files
    climate: Callable[[], Climate]
    """With the fit of the settings, which are a voyage's own. Few checks need it."""
    design: DesignCondition | None = None
    """None unless the file is a voyage's."""

    @property
    def condition(self) -> Condition:
        return self.sections.condition or Condition()

    @cached_property
    def hull(self) -> Hull | None:
        if self.design:
            return self.design.transport.hull
        return load_hull(self.vessel, self.source, self.sections.condition, self.files)


Check = Callable[[Case], Iterable[Result]]
"""Gives nothing for a case that lacks its section."""
