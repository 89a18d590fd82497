"""What a check is given: a loaded ship and, for a voyage, the sea states that she is checked in."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from ...models.exposure.exposure import Exposure
from ...models.settings.engineering import CheckSettings
from ...models.voyage.sections import Study
from ...models.voyage.voyage import Voyage
from ..motions.passage import Passage
from .exposure import exposure_of
from .inputs import InputWarning, input_warnings
from .loaded_ship import LoadedShip, loaded_ship_of

DESIGN_SEA = "design sea"
"""The item of a hull's results in a voyage's design sea, beside those in the seas that the file states."""


@dataclass(frozen=True, eq=False)
class Case:
    loaded: LoadedShip
    passage: Passage | None = None
    """None for a file that is not a voyage. Its checks take the motions and the wind that it states."""
    for_assess: bool = False
    """Whether to add the results that only `hindsea assess` prints."""

    @classmethod
    def of(cls, passage: Passage, *, for_assess: bool = False) -> Self:
        return cls(loaded_ship_of(passage.transport, passage.settings), passage, for_assess)

    @property
    def sections(self) -> Study | Voyage:
        return self.loaded.sections

    @property
    def settings(self) -> CheckSettings:
        return self.loaded.settings.checks

    @cached_property
    def exposure(self) -> Exposure:
        """The motions, accelerations and wind in each sea state."""
        return exposure_of(self.loaded, self.passage, beside_rule=self.for_assess)

    @cached_property
    def input_warnings(self) -> list[InputWarning]:
        return list(input_warnings(self.loaded))
