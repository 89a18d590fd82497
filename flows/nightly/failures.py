"""Keeping a voyage whose values cannot be computed from stopping the night for the others."""

from collections.abc import Callable, Collection, Mapping, Sequence

import pandas as pd

from ...models.records.errors import InputError
from .batches import Tables
from .night import Night, describe

CANNOT_BE_COMPUTED = (InputError, ArithmeticError, ValueError, LookupError)
"""What one voyage's figures can cause. A full disk or a lack of memory still fails the run."""

UNKNOWN, FAILED = "sailed unknown", "prediction failed"
"""Steps of the warnings: why a sailed route has no design values, and why a planned one has no new ones."""


def each_apart(
    work: Callable[[Sequence[str]], Tables],
    voyages: Sequence[str],
    instead: Callable[[Sequence[str]], Tables] = lambda _: {},
) -> Tables:
    """The tables of the voyages that `work` can do, and `failures` for the rest, which have what `instead` gives.

    A batch that fails is halved until the voyages at fault are alone.
    """
    try:
        return {**work(voyages), "failures": pd.DataFrame({"voyage": [], "reason": []}, dtype="str")}
    except CANNOT_BE_COMPUTED as error:
        if len(voyages) == 1:
            return {**instead(voyages), "failures": pd.DataFrame({"voyage": voyages, "reason": [describe(error)]})}
    middle = len(voyages) // 2
    halves = [each_apart(work, half, instead) for half in (voyages[:middle], voyages[middle:])]
    return {
        name: pd.concat([half[name] for half in halves if name in half], ignore_index=True)
        for name in {**halves[0], **halves[1]}
    }


def failures_in(made: Tables) -> dict[str, str]:
    return dict(made["failures"].to_numpy().tolist())


def warn(night: Night, step: str, texts: Mapping[str, str], voyages: Collection[str]) -> None:
    """Replace a step's warnings about those voyages."""
    night.set_warnings(step, [(voyage, None, text) for voyage, text in texts.items()], list(voyages))


def warned(night: Night, *steps: str) -> dict[str, str]:
    return dict(night.store.select("store.warnings", ["voyage", "text"], step=steps).to_numpy().tolist())
