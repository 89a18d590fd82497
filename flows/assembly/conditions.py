"""Warnings about a voyage's changes of loading condition: a time that may be a slip, and what a change leaves open."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import pairwise

from ...analytics.transport import Transport, in_condition

_LATEST_PER_PLAN = 2
"""A ship may be delayed, but seldom takes twice as long as her plan."""


def change_warnings(transport: Transport) -> Iterator[str]:
    for change, (before, after) in zip(transport.voyage.condition_changes, pairwise(transport.conditions), strict=True):
        for text in (*_about_its_time(change.from_utc, transport), *_left_open(before, after)):
            yield in_condition(text, after.condition_number)


def _about_its_time(moment: datetime, transport: Transport) -> Iterator[str]:
    voyage, route, opening = transport.voyage, transport.route, f"It starts on {moment:%Y-%m-%d %H:%M}"
    if moment <= voyage.start:
        yield f"{opening}, before she sails, so no report is judged in the condition before it. Check the date."
    elif voyage.arrived and moment > voyage.arrived:
        yield f"{opening}, after she arrived, so no report is judged in it. Check the date."
    elif (
        route
        and not voyage.arrived
        and (moment - voyage.start) / timedelta(hours=1) > _LATEST_PER_PLAN * route.hours[-1]
    ):
        yield f"{opening}, long after the planned arrival. Check the date."


def _left_open(before: Transport, after: Transport) -> Iterator[str]:
    old, new = before.voyage, after.voyage
    if old.condition and old.condition.raos and not (new.condition and new.condition.raos):
        instead = "computed from the hull by strip theory" if after.motions else "unknown"
        yield (
            f"The RAOs in {old.condition.raos} are of another condition, so the motions are {instead}. Give the "
            "change its own raos, or name the same file if it still holds."
        )
    if old.girder and not new.girder:
        yield "The loads on the hull girder are unknown, since the weights have moved. Give the change a girder_case."
    if old.stability and old.stability.righting_arms and not (new.stability and new.stability.righting_arms):
        yield "The table of righting arms is of another condition. Give the change its own stability.righting_arms."
