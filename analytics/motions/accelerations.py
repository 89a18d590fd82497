"""Accelerations at points of the cargo."""

import math
from collections.abc import Callable, Iterator
from dataclasses import fields, replace
from functools import cache

import numpy as np

from ...models.core.arrays import Floats
from ...models.exposure.exposure import Position, rule_accelerations_ms2
from ...models.seakeeping.channels import Accelerations
from ...models.seakeeping.rao_set import PITCH, ROLL, Motions
from ...models.seakeeping.rao_table import DOFS
from ...models.seakeeping.statistics import Amplitudes
from ...models.ship.cargo import Point, below_the_deck
from .passage import Passage, Response
from .raising import raised_by_motions, raised_by_sensors
from .sea_states import Warnings
from .ship import approved_factor


def gives_accelerations(motions: Motions) -> bool:
    """Whether the RAOs have all six motions, about a known point."""
    return len(motions.rao_set.modes) == len(DOFS) and motions.reference is not None


def accelerations_at(position_m: Position, passage: Passage) -> tuple[Amplitudes, Warnings]:
    """The accelerations in m/s2, with a column each for x, y and z; NaN, with the reason, where they are unknown.

    An approved roll or pitch scales that motion, and leaves its phase and the other motions as they were. A logged
    motion that is above the calculation raises the extremes.
    """
    sea = passage.seaway
    assert sea is not None
    motions, (x_m, y_m, z_m) = sea.motions, position_m
    point = Point(x_from_ap_m=x_m, y_to_port_m=y_m, z_above_base_m=z_m)
    whole = Amplitudes(*(np.full((len(sea.sea_states.hs_m), 3), np.nan) for _ in fields(Amplitudes)))
    if lacking := [dof for mode, dof in enumerate(DOFS) if mode not in motions.rao_set.modes]:
        remedy = "Give all six, or remove raos to compute them from the hull."
        return whole, {f"Accelerations are unknown: the RAOs lack {', '.join(lacking)}. {remedy}": None}
    if (arm_m := motions.arm_to(point)) is None:
        return whole, dict.fromkeys(motions.reference_warnings)
    factors = np.column_stack([approved_factor(sea, mode, passage.known) for mode in (ROLL, PITCH)])
    if (factors == 1).all():
        whole = sea.accelerations(arm_m)
    else:
        for roll, pitch in np.unique(factors, axis=0).tolist():
            rows = (factors == (roll, pitch)).all(axis=1)
            part = sea.amplitudes(Accelerations(arm_m, roll, pitch), rows=rows)
            for field in fields(Amplitudes):
                getattr(whole, field.name)[rows] = getattr(part, field.name)
    whole = replace(whole, extreme=raised_by_motions(whole.extreme, arm_m, sea))
    return whole, sea.warnings(whole, name="acceleration") | dict.fromkeys(motions.reference_warnings)


def extremes_anywhere(passage: Passage) -> Callable[[Position], Floats]:
    """The extremes of `accelerations_at`, as a function of the position."""

    @cache
    def at(position_m: Position) -> Floats:
        if math.isnan(sum(position_m)):
            return np.full((len(passage.sea_states.hs_m), 3), np.nan)
        return accelerations_at(position_m, passage)[0].extreme

    return at


def cargo_accelerations(passage: Passage) -> Iterator[Response]:
    """The accelerations at each named point. A design value has the rule of thumb's among its details."""
    if (sea := passage.seaway) is None:
        return
    voyage, sea_states, anywhere = passage.transport.voyage, passage.sea_states, extremes_anywhere(passage)
    misplaced = dict.fromkeys(filter(None, [below_the_deck(voyage.cargo, passage.transport.vessel)]))
    middle = sea.motions.waterline_middle if sea_states.kind == "design" else None
    for name, point in voyage.points.items():
        amplitudes, warnings = accelerations_at(point.position_m, passage)
        extremes = raised_by_sensors(amplitudes.extreme, anywhere, sea_states, skip=point.position_m)
        by_rule = middle and rule_accelerations_ms2(point.seen_from(middle), sea.settings)
        for channel, axis in enumerate("xyz"):
            values, details = extremes[:, channel], sea.governing(amplitudes, channel) | sea.heading_details()
            if by_rule:
                details["rule_of_thumb_ms2"] = sea_states.filled(by_rule[channel])
            yield Response(f"acceleration_{axis}", values, name, details=details, warnings=warnings | misplaced)
