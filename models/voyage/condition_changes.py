"""A change of loading condition on passage, and what it leaves of the condition before it.

A figure that is not restated carries over only where it can still be true. One that follows from a changed figure is
worked out again, or else dropped, so that no result rests on a mixture of two conditions.
"""

import math
from typing import Any, Self

from pydantic import Field, model_validator

from ..core.document import Name, UtcTime
from ..ship.condition import Condition
from ..stability.declarations import Stability

_AFLOAT = {"displacement_t", "draft_m"}
_HEIGHTS = {"gm_m", "kg_m"}
_WEIGHTS = {*_AFLOAT, *_HEIGHTS, "trim_m", "lcg_from_ap_m"}
_IN_RAOS = {*_AFLOAT, *_HEIGHTS, "roll_gyradius_m", "pitch_gyradius_m", "yaw_gyradius_m"}
_IN_ROLL_PERIOD = {*_AFLOAT, *_HEIGHTS, "roll_gyradius_m"}
_PAIRS = (_AFLOAT, _HEIGHTS, {"trim_m", "lcg_from_ap_m"}, {"roll_damping", "roll_damping_linear_knms"})
"""Where one of a pair changes, the other's earlier figure is out of date."""


class ConditionChange(Condition):
    """Any keys of `[condition]`, from a time on."""

    from_utc: UtcTime = Field(alias="from")
    """When it takes effect. A report at that very time is in the new condition."""
    reason: Name | None = None
    """Why it changed, for reports."""
    stability: Stability | None = None
    """Any keys of `[stability]`, such as the new condition's `km_m`, `slack_tanks` or `righting_arms`."""
    girder_case: Name | None = None
    """The case of `[girder]` that has the new condition's weights."""

    @property
    def stated(self) -> dict[str, Any]:
        """The keys of `[condition]` that it gives."""
        return {key: getattr(self, key) for key in Condition.model_fields if key in self.model_fields_set}

    def moves_weights(self, before: Condition) -> bool:
        return bool(self._changed(before) & _WEIGHTS)

    def condition_after(self, before: Condition) -> Condition:
        changed, stated = self._changed(before), self.stated
        kept = {key: getattr(before, key) for key in before.model_fields_set - self._outdated(changed)}
        if (gain_m := self._gain_in_gm_m(before)) and before.gm_m and before.kg_m:
            kept |= {"gm_m": before.gm_m + gain_m, "kg_m": before.kg_m - gain_m}
        gm_m = (kept | stated).get("gm_m")
        if before.roll_period_s and before.gm_m and gm_m and gm_m > 0 and "roll_gyradius_m" not in changed:
            kept["roll_period_s"] = before.roll_period_s * math.sqrt(before.gm_m / gm_m)
        return Condition.model_validate(kept | stated)

    def stability_after(self, before: Condition, stability: Stability) -> Stability:
        """At one displacement KM stays, and each righting arm gains the gain in GM times the sine of the heel."""
        changed, gain_m = self._changed(before), self._gain_in_gm_m(before)
        kept = {key: getattr(stability, key) for key in stability.model_fields_set}
        stated = (
            {key: getattr(self.stability, key) for key in self.stability.model_fields_set} if self.stability else {}
        )
        if changed & _AFLOAT:
            kept |= {"km_m": None, "righting_arms": None}
        elif stability.righting_arms and gain_m:
            rows = stability.righting_arms
            kept["righting_arms"] = [(heel, arm_m + gain_m * math.sin(math.radians(heel))) for heel, arm_m in rows]
        elif changed & _HEIGHTS or (stated.keys() & {"slack_tanks", "km_m"} and not before.gm_m):
            kept["righting_arms"] = None
        return Stability.model_validate(kept | stated)

    def _changed(self, before: Condition) -> set[str]:
        return {key for key, value in self.stated.items() if value != getattr(before, key)}

    def _outdated(self, changed: set[str]) -> set[str]:
        """The keys whose earlier figures no longer hold."""
        if changed & _AFLOAT:  # KM moves, so a GM or KG that is restated as it was moves the other
            changed = changed | (self.stated.keys() & _HEIGHTS)
        keys = {key for pair in _PAIRS if changed & pair for key in pair}
        if changed & _IN_ROLL_PERIOD:
            keys.add("roll_period_s")
        if changed & {*_IN_RAOS, "raos", "raos_body"}:
            keys.add("raos_checked")
        if changed & _IN_RAOS and not self.model_fields_set & {"raos", "raos_body"}:
            keys |= {key for key in Condition.model_fields if key.startswith("raos")}
        return keys

    def _gain_in_gm_m(self, before: Condition) -> float | None:
        """None where the draft changes too, and with it KM, or where the two conditions share neither GM nor KG."""
        changed = self._changed(before)
        if changed & _AFLOAT:
            return None
        if "gm_m" in changed and self.gm_m and before.gm_m:
            return self.gm_m - before.gm_m
        if "kg_m" in changed and self.kg_m and before.kg_m and not (self.gm_m and before.gm_m):
            return before.kg_m - self.kg_m
        return None

    @model_validator(mode="after")
    def _changes_something(self) -> Self:
        if not self.model_fields_set - {"from_utc", "reason"}:
            raise ValueError("it changes nothing. Give the keys of [condition] that differ, such as gm_m.")
        return self
