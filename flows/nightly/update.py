"""The one loop of the nightly steps: find what is stale, delete it, compute it in batches, insert it, remember it."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Self

from ...models.core.errors import OUT_OF_MEMORY, ends_the_run, reason_for
from ...warehouse.store import Rows
from ...warehouse.tables import Derived, Private
from .batches import batches, spread
from .context import RunContext
from .failures import CANNOT_BE_COMPUTED
from .staging import Tables, Work


class Update:
    """Brings one kind of result up to date with its inputs.

    `wanted` has a fingerprint of the inputs of each key, such as a voyage. Entering the block deletes the rows and
    warnings of the keys that are stale or gone. Leaving it stores `wanted`, which the block may have changed.
    """

    def __init__(self, context: RunContext, derived: Derived, wanted: Mapping[str, str]) -> None:
        self._context, self._derived, self._store = context, derived, context.store
        self.wanted = dict(wanted)
        self.before = self._store.fingerprints(derived.name)
        self.stale = sorted(key for key in wanted if self.before.get(key) != wanted[key])
        self.gone = sorted(self.before.keys() - wanted.keys())

    @property
    def changed(self) -> list[str]:
        return self.stale + self.gone

    def __enter__(self) -> Self:
        key = self._derived.key
        if self.changed:
            for table in self._derived.tables:
                self._store.delete(table, **({key: self.changed} if key else {}))
            self._store.delete(Private.WARNINGS, step=self._derived.warnings, voyage=self.changed)
        return self

    def __exit__(self, error_type: type | None, *_: object) -> None:
        if error_type is None and self.changed:
            self._store.remember(self._derived.name, {key: self.wanted[key] for key in self.stale}, self.gone)

    def batches(self, most: int, sizes: Mapping[str, int] | None = None) -> Iterator[list[str]]:
        """The stale keys, in batches whose sizes add up to about `most`."""
        yield from batches(self.stale, sizes or {}, most)

    def computed(
        self, work: Work, given: Callable[[list[str]], Tables], most: int, sizes: Mapping[str, int] | None = None
    ) -> Iterator[tuple[list[str], Tables]]:
        """Each batch of the stale keys, with what `work` makes of it, here or on other processes."""
        yield from spread(self._context, work, self.stale, sizes or {}, most, given)

    def insert(self, **tables: Rows) -> None:
        """Add rows to the result's tables, each named without its schema."""
        for name, rows in tables.items():
            self._store.insert(self._derived.table(name), rows)

    def warn(self, step: str, texts: Mapping[str, str]) -> None:
        """Add a warning about each of some voyages. One that only lacked memory is tried again in the next run."""
        rows = {"step": [step] * len(texts), "voyage": [*texts], "text": [*texts.values()]}
        self._store.insert(Private.WARNINGS, rows)
        for voyage, text in texts.items():
            if OUT_OF_MEMORY in text:
                self.wanted[voyage] += " refused=memory"

    @contextmanager
    def isolating(self, voyage: str, step: str, what: str) -> Iterator[None]:
        """Turn a failure of the work on one voyage into a warning, so that the others go on."""
        try:
            yield
        except Exception as error:
            if ends_the_run(error):
                raise
            self.warn(step, {voyage: f"{what} of {voyage} {CANNOT_BE_COMPUTED} {reason_for(error)}"})
