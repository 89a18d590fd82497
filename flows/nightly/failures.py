"""Keeping a voyage whose values cannot be computed from stopping the night for the others."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import pandas as pd

from ...models.core.errors import ends_the_run, reason_for
from ...warehouse.tables import FAILED, NO_FORECAST_OUTLOOK, NO_OUTLOOK, NO_TALLIES, NOT_RECOMPUTED, UNKNOWN, Private
from ..project import Project
from .context import RunContext
from .staging import Tables

T = TypeVar("T")

CANNOT_BE_COMPUTED = "cannot be computed."
"""In each warning of a failure, as against a value that only waits for a refused file."""


def isolate_failures(work: Callable[[Sequence[str]], T], keys: Sequence[str]) -> tuple[list[T], dict[str, str]]:
    """What `work` makes of the voyages or vessels that it can do, in one part or several, and why not of the rest.

    A batch that fails is halved until those at fault are alone. A full disk still fails the run.
    """
    try:
        return [work(keys)], {}
    except Exception as error:
        if ends_the_run(error) or not keys:
            raise
        if len(keys) == 1:
            return [], {keys[0]: reason_for(error)}
    middle = len(keys) // 2
    (first, failed), (second, more) = isolate_failures(work, keys[:middle]), isolate_failures(work, keys[middle:])
    return first + second, failed | more


def tables_and_failures(
    work: Callable[[Sequence[str]], Tables],
    voyages: Sequence[str],
    instead: Callable[[Sequence[str]], Tables] = lambda _: {},
) -> Tables:
    """The tables of the voyages that `work` can do, and `failures` for the rest, which have what `instead` gives."""
    parts, failed = isolate_failures(work, voyages)
    if failed:
        parts += isolate_failures(instead, list(failed))[0]
    return {
        **joined(parts),
        "failures": pd.DataFrame({"voyage": list(failed), "reason": list(failed.values())}, dtype="str"),
    }


def in_each_climate(project: Project, work: Callable[[Sequence[str]], Tables]) -> Callable[[Sequence[str]], Tables]:
    """`work`, which takes voyages that share a climate, for any voyages."""
    return lambda voyages: joined([work(group) for group in project.by_climate(voyages)])


def joined(parts: Sequence[Tables]) -> Tables:
    """The tables of each name, one below the other."""
    tables = {name: [part[name] for part in parts if name in part] for part in parts for name in part}
    return {name: own[0] if len(own) == 1 else pd.concat(own, ignore_index=True) for name, own in tables.items()}


def failures_in(made: Tables) -> dict[str, str]:
    return dict(made["failures"].to_numpy().tolist())


def warnings_of(context: RunContext, *steps: str) -> dict[str, str]:
    return dict(context.store.select(Private.WARNINGS, ["voyage", "text"], step=steps).to_numpy().tolist())


def refuse_failures(context: RunContext) -> None:
    """Refuse each voyage of which something cannot be computed: under its file's name, or a passage under its id."""
    declared, told = context.project.transports.declared, warnings_of(context, FAILED)
    found = context.store.select(
        Private.WARNINGS,
        ["voyage", "text"],
        step=(UNKNOWN, NOT_RECOMPUTED, NO_TALLIES, NO_OUTLOOK, NO_FORECAST_OUTLOOK),
    )
    reasons: dict[str, list[str]] = {}
    for voyage, text in sorted(found.to_numpy().tolist()):
        if CANNOT_BE_COMPUTED in text and voyage not in told:
            path = declared[voyage].file if voyage in declared else voyage
            reasons.setdefault(path, []).append(f"{path}: {text}")
    context.set_refusals("compute", {(path, None): "\n".join(own) for path, own in reasons.items()})
