"""How a quantity is declared."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Quantity:
    name: str
    label: str
    unit: str
    design_key: str
    """Its name in a voyage's `[design]` table and in the output of `hindsea design`."""
    description: str
    observed: str | None = None
    """The column of the usable reports that holds its logged value, if it can be logged or measured."""
    judged: Literal["observed", "calculated"] = "observed"
    against: Literal["prediction", "limit"] = "prediction"
    rests_on: Literal["waves", "wind", "condition", "roll_period"] = "waves"
    """What a calculated value follows from, at the least."""
    worse: Literal["higher", "lower"] = "higher"

    @property
    def sign(self) -> int:
        """What a value is multiplied by so that more is worse."""
        return 1 if self.worse == "higher" else -1
