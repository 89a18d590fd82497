"""Approved and stated responses that are well under Hindsea's own for the same sea, and the checks at each."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from ..models.climate.climate import Climate
from ..models.core.results import Result, UnitSystem
from ..models.core.units import GRAVITY_MS2
from ..models.exposure.declarations import StatedMotions
from ..models.seakeeping.rao_table import DOFS
from ..models.settings import Settings
from ..models.voyage.approved import Approved, ApprovedValues
from ..models.voyage.quantities import QUANTITIES, label_of
from .checks.case import Case
from .checks.loaded_ship import loaded_ship_of
from .motions.passage import Passage
from .predictions.values import Predictions
from .predictions.weather import WHOLE_VOYAGE
from .transport import Transport

WELL_UNDER = 0.9
"""As a share of Hindsea's own response. Two sound calculations of one response differ by about a tenth."""

_MOST_NAMED = 3
_MOTIONS = "[motions]"
_Values = Mapping[tuple[int, str, str], Result]
"""By area, quantity and item."""


@dataclass(frozen=True)
class SideBySide:
    """One result with the responses that the voyage's file states, and with Hindsea's own."""

    approved: Result
    own: Result
    stated_in: str | None = None
    """The table that states it. None for a load or a check that follows from those."""

    @property
    def differs(self) -> bool:
        one, other = self.approved.value, self.own.value
        if one is None or other is None:
            return one is not other
        return not math.isclose(one, other, rel_tol=1e-6, abs_tol=1e-6)

    @property
    def is_well_under(self) -> bool:
        approved, own = self.approved.value, self.own.value
        if approved is None or own is None:
            return False
        return WELL_UNDER * approved > own if self.own.worse == "lower" else approved < WELL_UNDER * own

    @property
    def passes_only_as_approved(self) -> bool:
        return self.approved.verdict == "within" and self.own.verdict != "within"

    def converted(self, system: UnitSystem) -> Self:
        return replace(self, approved=self.approved.converted(system), own=self.own.converted(system))

    def row(self) -> dict[str, Any]:
        """The pair as the commands print it."""
        return {
            "quantity": self.own.name,
            "item": self.own.item or None,
            "stated_in": self.stated_in,
            "approved": _figure(self.approved),
            "own": _figure(self.own),
            "unit": self.own.unit,
            "limit": self.own.limit,
            "approved_verdict": self.approved.verdict,
            "own_verdict": self.own.verdict,
        }


def with_own_responses(transport: Transport) -> Transport | None:
    """The voyage in the same sea and wind, without the stated responses that Hindsea can compute, if it has any."""
    voyage = transport.voyage
    if not (voyage.design.model_fields_set or voyage.motions):
        return None
    if not (transport.motions or voyage.has_checks):
        return None
    lacking = _beyond_the_model(transport)
    needed = {quantity.design_key for quantity in QUANTITIES.values() if quantity.name.startswith(lacking)}

    def weather(given: ApprovedValues) -> dict[str, Any]:
        stated = given.model_dump(exclude_unset=True)
        return {key: value for key, value in stated.items() if key in ApprovedValues.model_fields or key in needed}

    areas = {number: weather(given) for number, given in voyage.design.areas.items()}
    design = Approved.model_validate(weather(voyage.design) | ({"areas": areas} if areas else {}))
    motions = voyage.motions
    if motions and transport.motions:
        stated = motions.model_dump(exclude_none=True)
        kept = {key: value for key, value in stated.items() if key.startswith(lacking)}
        motions = StatedMotions.model_construct(**kept, centre_m=motions.centre_m) if kept else None
    if (design.model_dump(), motions) == (voyage.design.model_dump(), voyage.motions):
        return None
    return replace(transport, voyage=voyage.model_copy(update={"design": design, "motions": motions}))


def _beyond_the_model(transport: Transport) -> tuple[str, ...]:
    """The motions that the RAOs do not give. Their stated values are used on both sides, so that loads follow."""
    motions = transport.motions
    lacking = tuple(dof for mode, dof in enumerate(DOFS) if not motions or mode not in motions.rao_set.modes)
    return (*lacking, "acceleration") if lacking or not motions or motions.reference is None else ()


def low_approvals(
    transport: Transport,
    approved: Predictions,
    own_transport: Transport,
    own: Predictions,
    climate: Climate,
    settings: Settings,
) -> list[SideBySide]:
    """The stated responses and all that follows from them. Empty unless one is well under or makes a check pass."""
    ours, theirs = _results(own.values, transport.id), _results(approved.values, transport.id)
    design, stated = transport.voyage.design, {}
    for area, given in {WHOLE_VOYAGE: design, **design.areas}.items():
        table = "[design]" if area == WHOLE_VOYAGE else f"[design.areas.{area}]"
        stated |= {(area, *key): table for key in given.responses()}
    following = [key for key in ours if key[0] == WHOLE_VOYAGE and key not in stated and "_mean" not in key[1]]
    pairs: list[SideBySide] = []
    if transport.voyage.motions:
        motions = loaded_ship_of(transport, settings).stated_motions
        pairs += _stated_motions(motions, _design_passages(own_transport, own, climate, settings))
    for key in (*stated, *following):
        if key in ours and key in theirs:
            pairs.append(SideBySide(theirs[key], ours[key], stated.get(key)))
    pairs = [pair for pair in pairs if pair.differs and (pair.own.value is not None or not pair.stated_in)]
    if not any(pair.own.value is not None for pair in pairs):
        return []
    matters = any(
        pair.passes_only_as_approved or (pair.is_well_under and (pair.stated_in or pair.own.limit is None))
        for pair in pairs
    )
    return pairs if matters else []


def _results(values: pd.DataFrame, voyage: str) -> _Values:
    def known(number: float) -> float | None:
        return None if math.isnan(number) else number

    rows = values.loc[values["voyage"] == voyage, ["area", "quantity", "item", "value", "limit_value"]]
    return {
        (area, name, item): Result(
            name, known(value), QUANTITIES[name].unit, known(limit), QUANTITIES[name].worse, item
        )
        for area, name, item, value, limit in rows.to_numpy().tolist()
    }


def _design_passages(transport: Transport, made: Predictions, climate: Climate, settings: Settings) -> list[Passage]:
    """One for each loading condition. Where there are several, the design values are not those of each."""
    passages = [made.design_passage(each, climate, settings) for each in transport.conditions]
    return [replace(each, known={}) for each in passages] if transport.later else passages


def _stated_motions(stated: StatedMotions, own_passages: Sequence[Passage]) -> Iterator[SideBySide]:
    own = [Case.of(passage).exposure.amplitudes for passage in own_passages]
    roll_rad, pitch_rad, heave_ms2 = np.fmax.reduce([(e.roll_rad[0], e.pitch_rad[0], e.heave_ms2[0]) for e in own])
    for name, unit, given, computed in (
        ("roll", "deg", stated.roll_deg, math.degrees(roll_rad)),
        ("pitch", "deg", stated.pitch_deg, math.degrees(pitch_rad)),
        ("heave_acceleration", "g", stated.heave_g, float(heave_ms2) / GRAVITY_MS2),
    ):
        if given is not None and math.isfinite(computed):
            yield SideBySide(Result(name, given, unit), Result(name, computed, unit), _MOTIONS)


def low_approval_warnings(pairs: Sequence[SideBySide]) -> list[str]:
    """One sentence with the figures on both sides, or none."""
    if not pairs:
        return []
    stated = [pair for pair in pairs if pair.stated_in]
    lower = [pair for pair in stated if (pair.approved.value or 0) < (pair.own.value or 0)]
    low = [pair for pair in stated if pair.is_well_under] or [pair for pair in pairs if pair.is_well_under] or lower
    named = "; ".join(_against(pair) for pair in (low or pairs)[:_MOST_NAMED])
    checks: dict[str, SideBySide] = {}
    for pair in sorted(pairs, key=_worst_first):
        if pair.own.limit is not None:
            checks.setdefault(pair.own.name, pair)
    if "seafastening_utilisation" in checks:
        checks.pop("seafastening_load", None)
    at_own = "; ".join(
        f"{_label(pair.own)} {_amount(pair.own)} ({pair.own.verdict}), and not {_amount(pair.approved)}"
        for pair in list(checks.values())[:_MOST_NAMED]
    )
    return [
        f"The voyage's file states less than Hindsea's own response to the same sea: {named}. "
        + (f"At Hindsea's own, the checks give: {at_own}. " if checks else "")
        + "The stated values count. Check them, and the loading condition."
    ]


def _worst_first(pair: SideBySide) -> tuple[bool, bool, float]:
    return not pair.passes_only_as_approved, _figure(pair.own) is None, -(pair.own.utilisation or 0)


def _against(pair: SideBySide) -> str:
    where = f" in {pair.stated_in}" if pair.stated_in else ""
    return f"{_label(pair.own)} {_amount(pair.approved)}{where}, against {_amount(pair.own)}"


def _label(result: Result) -> str:
    label = label_of(result.name)
    label = label if label[:2].isupper() else label[0].lower() + label[1:]
    return f"{label} ({result.item})" if result.item else label


def _figure(result: Result) -> float | None:
    return result.value if result.value is not None and math.isfinite(result.value) else None


def _amount(result: Result) -> str:
    if (value := _figure(result)) is None:
        return "no value"
    number = f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return f"{number}%" if result.unit == "%" else f"{number} {result.unit}".strip()
