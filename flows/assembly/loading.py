"""A voyage's motions, hull and girder in each of her loading conditions, and the checks of what her file states."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from ...analytics.checks.running import validate_checks
from ...analytics.transport import LoadedParts, Transport, in_condition
from ...ingest.files import Files, Source
from ...ingest.girders import load_girder
from ...ingest.hulls import load_hull
from ...models.core.errors import InputError
from ...models.hulls.hull import Hull
from ...models.settings import Settings
from ...models.ship.vessel import Vessel
from ...models.voyage.voyage import Voyage
from .conditions import change_warnings
from .motions import load_motions, motion_warnings


@dataclass(frozen=True, eq=False)
class Loader:
    source: Source
    vessel: Vessel
    vessel_source: Source | None
    files: Files
    settings: Settings
    cache: Path | None
    with_motions: bool

    def in_each_condition(self, voyage: Voyage) -> list[LoadedParts]:
        """That of departure is first."""
        parts = [self._loaded(voyage)]
        for number, each in enumerate(voyage.in_each_condition()[1:] if voyage.condition_changes else (), start=1):
            with self._about_the_change(number):
                parts.append(self._loaded(each))
        return parts

    def checked(self, plan: Transport, parts: Sequence[LoadedParts]) -> Transport:
        """The transport with those parts, and the warnings about them. Raises for a condition that cannot be true."""
        first, *later = parts
        warnings = (*plan.warnings, *motion_warnings(first.motions, plan.voyage, plan.vessel))
        transport = replace(plan, warnings=warnings, later=tuple(later), **vars(first))
        transport = validate_checks(transport, self.settings)
        return self._with_changes_checked(transport) if later else transport

    def _loaded(self, voyage: Voyage) -> LoadedParts:
        source, vessel, files, motions = self.source, self.vessel, self.files, None
        if self.with_motions:
            motions = load_motions(voyage, source, vessel, self.vessel_source, files, self.settings, self.cache)
        hull = self._hull(voyage)
        girder = load_girder(voyage, vessel, lambda: hull, source, files, self.settings.checks)
        return LoadedParts(motions, hull, girder)

    def _with_changes_checked(self, transport: Transport) -> Transport:
        warnings = [*transport.warnings, *change_warnings(transport)]
        for number, each in enumerate(transport.conditions[1:], start=1):
            alone = replace(each, warnings=motion_warnings(each.motions, each.voyage, each.vessel))
            with self._about_the_change(number):
                own = validate_checks(alone, self.settings).warnings
            warnings += [in_condition(text, each.condition_number) for text in own if text not in transport.warnings]
        return replace(transport, warnings=tuple(warnings))

    def _hull(self, voyage: Voyage) -> Hull | None:
        """A voyage that asks for no checks must not wait, or be refused, for a hull that it does not use."""
        if not voyage.has_checks:
            return None
        try:
            return load_hull(self.vessel, self.vessel_source, voyage.condition, self.files)
        except InputError as error:
            raise InputError(f"{self.source.name}: {error}") from None

    @contextmanager
    def _about_the_change(self, number: int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            reason = str(error).removeprefix(self.source.name).lstrip(":, ").removeprefix("condition: ")
            raise InputError(f"{self.source.name}, condition_changes (entry {number}): {reason}") from None
