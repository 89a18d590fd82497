"""Accelerations at points of the cargo."""

import math
from collections.abc import Callable, Iterator
from dataclasses import fields, replace
from functools import cache

import numpy as np

from ...models.core.arrays import Floats
from ...models.exposure.exposure import Position, rule_accelerations_ms2
from ...models.seakeeping.channels import Accelerations
from ...models.seakeeping.rao_set import PITCH, ROLL
from ...models.seakeeping.rao_table import DOFS
from ...models.seakeeping.statistics import Amplitudes
from ...models.settings import Settings
from ...models.ship.cargo import Point, below_the_deck
from ..transport import Transport
from .raising import raised_by_motions, raised_by_sensors
from .sea_states import Known, Response, SeaStates
from .seaway import Warnings, seaway
from .ship import approved_factor


def accelerations_at(
    point: Point, transport: Transport, situations: SeaStates, known: Known, settings: Settings
) -> tuple[Amplitudes, Warnings]:
    """In m/s2, with a column each for x, y and z; NaN, with the reason, where they cannot be computed.

    An approved roll or pitch scales that motion, and leaves its phase and the other motions as they were. A logged
    motion that is above the calculation raises the extremes.
    """
    motions = transport.motions
    whole = Amplitudes(*(np.full((len(situations.hs_m), 3), np.nan) for _ in fields(Amplitudes)))
    if motions is None:
        return whole, {"Accelerations need the ship's motions. Give the voyage a [condition].": None}
    if lacking := [dof for mode, dof in enumerate(DOFS) if mode not in motions.rao_set.modes]:
        remedy = "Give all six, or remove raos to compute them from the hull."
        return whole, {f"Accelerations are unknown: the RAOs lack {', '.join(lacking)}. {remedy}": None}
    if (arm_m := motions.arm_to(point)) is None:
        return whole, dict.fromkeys(motions.reference_warnings)
    sea = seaway(motions, situations, settings.motions)
    factors = np.column_stack([approved_factor(sea, mode, known) for mode in (ROLL, PITCH)])
    if (factors == 1).all():
        whole = sea.amplitudes(Accelerations(arm_m))
    else:
        for roll, pitch in np.unique(factors, axis=0).tolist():
            rows = (factors == (roll, pitch)).all(axis=1)
            part = sea.amplitudes(Accelerations(arm_m, roll, pitch), rows=rows)
            for field in fields(Amplitudes):
                getattr(whole, field.name)[rows] = getattr(part, field.name)
    whole = replace(whole, extreme=raised_by_motions(whole.extreme, arm_m, sea))
    return whole, sea.warnings(whole, name="acceleration") | dict.fromkeys(motions.reference_warnings)


def extremes_anywhere(
    transport: Transport, situations: SeaStates, known: Known, settings: Settings
) -> Callable[[Position], Floats]:
    """The extremes of `accelerations_at`, as a function of the position."""

    @cache
    def at(position: Position) -> Floats:
        if math.isnan(sum(position)):
            return np.full((len(situations.hs_m), 3), np.nan)
        point = Point(x_from_ap_m=position[0], y_to_port_m=position[1], z_above_base_m=position[2])
        return accelerations_at(point, transport, situations, known, settings)[0].extreme

    return at


def cargo_accelerations(
    transport: Transport, situations: SeaStates, known: Known, settings: Settings
) -> Iterator[Response]:
    """At each named point. A design value has the rule of thumb's beside it."""
    if transport.motions is None:
        return
    sea = seaway(transport.motions, situations, settings.motions)
    voyage, anywhere = transport.voyage, extremes_anywhere(transport, situations, known, settings)
    doubts = dict.fromkeys(filter(None, [below_the_deck(voyage.cargo, transport.vessel)]))
    for name, point in voyage.points.items():
        amplitudes, warnings = accelerations_at(point, transport, situations, known, settings)
        extremes = raised_by_sensors(amplitudes.extreme, anywhere, situations, skip=point.position_m)
        by_rule = _by_rule(point, transport, settings) if situations.kind == "design" else None
        for channel, axis in enumerate("xyz"):
            values, details = extremes[:, channel], sea.governing(amplitudes, channel)
            details |= sea.heading_details()
            if by_rule:
                details["rule_of_thumb_ms2"] = np.full(len(values), by_rule[channel])
            yield Response(f"acceleration_{axis}", values, name, details=details, warnings=warnings | doubts)


def _by_rule(point: Point, transport: Transport, settings: Settings) -> tuple[float, float, float] | None:
    assert transport.motions is not None
    if (middle := transport.motions.waterline_middle) is None:
        return None
    return rule_accelerations_ms2(point.seen_from(middle), settings.motions)
