"""Voyage files, assembled with the vessel, route and motions that they refer to."""

from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from ...analytics.transport import Transport
from ...ingest.files import Files, Source
from ...ingest.files.documents import Changes, read_changed, validated
from ...ingest.routes.planning import planned_route
from ...ingest.vessels import Fleet
from ...ingest.voyages.reading import read_history
from ...models.core.digests import digest
from ...models.core.errors import InputError, refusing
from ...models.navigation.route import Route
from ...models.settings import Settings
from ...models.settings.design import DesignSettings
from ...models.ship.vessel import Vessel
from ...models.voyage.voyage import Voyage, outside_window

_FIXED_IN_RAOS = {f"condition.{key}" for key in ("gm_m", "kg_m", "draft_m", "roll_gyradius_m", "pitch_gyradius_m")}


@dataclass(frozen=True, eq=False)
class TransportReader:
    files: Files
    settings: Settings
    fleet: Fleet
    cache: Path | None
    """A folder for results that are costly to compute, if there is a workspace to keep them in."""
    plans_only: bool = False
    """Whether to leave out the motions, the hull and the checks, and not to read their files."""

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
            if not self.plans_only:
                from .loading import Loader

                loader = Loader(source, vessel, vessel_source, self.files, self.settings, self.cache, with_motions)
                parts = loader.in_each_condition(voyage)
            else:
                loader, parts = None, []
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
            motions=None,
            digest=digest(voyage.model_dump_json(), vessel.model_dump_json(exclude={"aliases"}), used),
            warnings=tuple(warnings),
        )
        return loader.checked(transport, parts) if loader else transport


def _require_simulation_fits(route: Route | None, design: DesignSettings, source: Source) -> None:
    if route is None or design.method != "simulation":
        return
    from ...models.design.simulation import excess_work

    if excess := excess_work(float(route.hours[-1]), design):
        raise InputError(f"{source.name}, method: {excess}")
