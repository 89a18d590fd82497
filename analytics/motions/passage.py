"""What the function behind a quantity is given, and what it gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

from ...models.core.arrays import Floats
from ...models.settings import Settings
from ...models.voyage.quantities import label_of
from ..transport import Transport
from .sea_states import Details, SeaStates, Warnings
from .seaway import Seaway

Key = tuple[str, str]
"""A quantity and an item."""

Known = Mapping[Key, Floats]
"""Values by quantity and item, each with one for every sea state."""


@dataclass(frozen=True, eq=False)
class Passage:
    """A voyage in some sea states."""

    transport: Transport
    sea_states: SeaStates
    settings: Settings
    known: Known = field(default_factory=dict)
    """The values so far. An approved value replaces a computed one here, so that what depends on it follows."""

    @cached_property
    def seaway(self) -> Seaway | None:
        """Her motions in those sea states, if she has RAOs."""
        motions = self.transport.motions
        return motions and Seaway(motions, self.sea_states, self.settings.motions)


@dataclass(frozen=True, eq=False)
class Response:
    """One quantity of one item in each sea state, in the unit that the quantity declares."""

    quantity: str
    values: Floats
    item: str = ""
    limit: float | None = None
    details: Details = field(default_factory=dict)
    warnings: Warnings = field(default_factory=dict)

    @property
    def key(self) -> Key:
        return self.quantity, self.item

    @classmethod
    def with_limit(
        cls, name: str, values: Floats, limit: float | None, item: str = "", warnings: Warnings | None = None
    ) -> Self:
        """A response that warns wherever it is above its limit."""
        beyond = {beyond_limit(name): values > limit} if limit else {}
        return cls(name, values, item, limit, warnings=beyond | (warnings or {}))


def beyond_limit(name: str) -> str:
    """The warning for a design that fails. Verdicts are on what the ship met, so nothing else would show it."""
    return f"{label_of(name)}: beyond its limit at the design condition."
