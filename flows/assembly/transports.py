"""Voyage files, assembled with the vessel, route and motions that they refer to."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath

from ...analytics.checks.running import validate_checks
from ...analytics.transport import LoadedParts, Transport, in_condition
from ...ingest.files import Files, Source
from ...ingest.files.documents import Changes, read_changed, validated
from ...ingest.girders import load_girder
from ...ingest.hulls import load_hull
from ...ingest.routes.planning import planned_route
from ...ingest.vessels import Fleet
from ...ingest.voyages.reading import read_history
from ...models.core.digests import digest
from ...models.core.errors import InputError, refusing
from ...models.design.simulation import excess_work
from ...models.hulls.hull import Hull
from ...models.navigation.route import Route
from ...models.settings import Settings
from ...models.settings.design import DesignSettings
from ...models.ship.vessel import Vessel
from ...models.voyage.voyage import Voyage, outside_window
from .conditions import change_warnings
from .motions import load_motions, motion_warnings

_FIXED_IN_RAOS = {f"condition.{key}" for key in ("gm_m", "kg_m", "draft_m", "roll_gyradius_m", "pitch_gyradius_m")}


@dataclass(frozen=True, eq=False)
class TransportReader:
    files: Files
    settings: Settings
    fleet: Fleet
    cache: Path | None
    """A folder for results that are costly to compute, if there is a workspace to keep them in."""

    def read_table(self, source: Source) -> list[Transport]:
        transports = []
        for past in read_history(source):
            try:
                transports.append(self.assemble(past.id, past.voyage, source))
            except InputError as error:
                raise InputError(f"{past.place}: {str(error).removeprefix(source.name).lstrip(':, ')}") from None
        return transports

    def read(self, source: Source, changes: Changes | None = None) -> Transport:
        transport = self.assemble(PurePosixPath(source.name).stem, read_changed(source, Voyage, changes), source)
        condition = transport.voyage.condition
        keys = [] if "condition.raos" in (changes or ()) else [key for key in changes or () if key in _FIXED_IN_RAOS]
        if keys and condition and condition.raos:
            warning = (
                f"The motions come from the RAOs in condition.raos, and do not follow the change to {', '.join(keys)}. "
                'To compute them from the hull, also change "condition.raos" to None.'
            )
            return replace(transport, warnings=(warning, *transport.warnings))
        return transport

    def assemble(
        self, voyage_id: str, voyage: Voyage, source: Source, *, with_motions: bool = True, as_predicted: bool = False
    ) -> Transport:
        with refusing(source.name):
            return self._assemble(voyage_id, voyage, source, with_motions=with_motions, as_predicted=as_predicted)

    def _assemble(
        self, voyage_id: str, voyage: Voyage, source: Source, *, with_motions: bool, as_predicted: bool
    ) -> Transport:
        vessel, vessel_source = self.fleet.find(voyage.vessel, voyage.start) or (Vessel(name=voyage.vessel), None)
        design = self.settings.design
        if chosen := voyage.method.chosen():
            validated(design.model_dump() | chosen, DesignSettings, f"{source.name}, method")
        with self.files.recording() as used:
            route, warnings = planned_route(voyage, source, self.files, as_predicted=as_predicted)
            _require_simulation_fits(route, voyage.method.over(design), source)
            loaded = partial(self._loaded, source, vessel, vessel_source, with_motions)
            first, later = loaded(voyage), []
            for number, each in enumerate(voyage.in_each_condition()[1:] if voyage.condition_changes else (), start=1):
                with _about_the_change(source, number):
                    later.append(loaded(each))
        if route is None and not voyage.design.model_fields_set:
            warnings.append(
                "It has no route and no approved values, so there is no engineering prediction. "
                "Give waypoints, route, or from and to; or the values of its transport manual."
            )
        if outside := outside_window(voyage, voyage.start, design):
            warnings.append(f"It {'departed' if voyage.departed else 'is to depart'} {outside}")
        transport = Transport(
            id=voyage_id,
            file=source.name,
            voyage=voyage,
            vessel=vessel,
            route=route,
            motions=first.motions,
            digest=digest(voyage.model_dump_json(), vessel.model_dump_json(exclude={"aliases"}), used),
            warnings=(*warnings, *motion_warnings(first.motions, voyage, vessel)),
            hull=first.hull,
            girder=first.girder,
            later=tuple(later),
        )
        transport = validate_checks(transport, self.settings)
        return self._with_changes_checked(transport, source) if later else transport

    def _loaded(
        self, source: Source, vessel: Vessel, vessel_source: Source | None, with_motions: bool, voyage: Voyage
    ) -> LoadedParts:
        motions = None
        if with_motions:
            motions = load_motions(voyage, source, vessel, vessel_source, self.files, self.settings, self.cache)
        hull = self._hull(voyage, source, vessel, vessel_source)
        girder = load_girder(voyage, vessel, lambda: hull, source, self.files, self.settings.checks)
        return LoadedParts(motions, hull, girder)

    def _with_changes_checked(self, transport: Transport, source: Source) -> Transport:
        """The transport with the warnings about its later conditions. Raises for one that cannot be true."""
        warnings = [*transport.warnings, *change_warnings(transport)]
        for number, each in enumerate(transport.conditions[1:], start=1):
            alone = replace(each, warnings=motion_warnings(each.motions, each.voyage, each.vessel))
            with _about_the_change(source, number):
                own = validate_checks(alone, self.settings).warnings
            warnings += [in_condition(text, each.condition_number) for text in own if text not in transport.warnings]
        return replace(transport, warnings=tuple(warnings))

    def _hull(self, voyage: Voyage, source: Source, vessel: Vessel, vessel_source: Source | None) -> Hull | None:
        """A voyage that asks for no checks must not wait, or be refused, for a hull that it does not use."""
        if not voyage.has_checks:
            return None
        try:
            return load_hull(vessel, vessel_source, voyage.condition, self.files)
        except InputError as error:
            raise InputError(f"{source.name}: {error}") from None


@contextmanager
def _about_the_change(source: Source, number: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        reason = str(error).removeprefix(source.name).lstrip(":, ").removeprefix("condition: ")
        raise InputError(f"{source.name}, condition_changes (entry {number}): {reason}") from None


def _require_simulation_fits(route: Route | None, design: DesignSettings, source: Source) -> None:
    if route and design.method == "simulation" and (excess := excess_work(float(route.hours[-1]), design)):
        raise InputError(f"{source.name}, method: {excess}")
