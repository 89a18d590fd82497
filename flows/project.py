"""A workspace's settings, vessels, climate, hindcasts and voyages: the one place where a voyage is assembled."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Self

from ..analytics.transport import Transport
from ..ingest.climate.fetched import file_for
from ..ingest.climate.hindcasts.catalogue import find_hindcasts
from ..ingest.climate.hindcasts.hindcast import HindcastFiles
from ..ingest.climate.inventory import Inventory, climate_along, climate_of, take_inventory
from ..ingest.files import OVERRIDES_FILE, DiskFiles, Files
from ..ingest.files.documents import Changes, read_document
from ..ingest.files.layout import FOLDERS, HISTORY_FILES
from ..ingest.files.misplaced import meant_name
from ..ingest.vessels import Fleet
from ..models.climate.climate import Climate
from ..models.core.digests import digest
from ..models.core.errors import InputError, suggestion
from ..models.design.hindcast import Hindcast
from ..models.logs.overrides import Overrides
from ..models.settings import Settings
from ..models.ship.vessel import vessel_key
from ..warehouse.workspace import Workspace
from .assembly.declared import CachedVoyage, Transports
from .assembly.salvage import EarlierUse, read_vessel, settings_in
from .assembly.transports import TransportReader

if TYPE_CHECKING:
    from ..analytics.low_approvals import SideBySide
    from ..analytics.predictions.values import Predictions
    from ..analytics.voyage_case import VoyageCase
    from ..ingest.logs.reading import LogHints
    from ..ingest.logs.whereabouts import MovedLogs
    from .assembly.routes import DeclaredRoutes


class Project:
    """Everything in a workspace that is not a log. Each part, and the code for it, is loaded when first needed."""

    def __init__(
        self,
        files: Files,
        cache: Path | None = None,
        remembered: Mapping[str, CachedVoyage] | None = None,
        past: EarlierUse | None = None,
        *,
        plans_only: bool = False,
    ) -> None:
        """`cache` is a folder for costly results. `remembered` saves reading the voyages that are as they were.

        With `plans_only` a voyage has its ship, dates and route, which is all that following a log takes.
        """
        self._plans_only = plans_only
        self.files, self._cache, self._remembered = files, cache, remembered or {}
        self.past = past or EarlierUse()
        self._route_climates: dict[tuple[str, bytes], Climate] = {}

    def loaded(self) -> Self:
        """The project with every part read, so that all of its files are archived and each refusal is known."""
        _ = self.settings, self.fleet, self.overrides, self.climate, self.hints, self.transports
        return self

    def case(self, voyage: str | Transport) -> "VoyageCase":
        """Of a declared voyage's id, or of a voyage that was read by itself."""
        from ..analytics.voyage_case import VoyageCase

        transport = self.transports[voyage] if isinstance(voyage, str) else voyage
        return VoyageCase(transport, self.settings, self.climate_for(transport), self._hindcasts_of([transport]))

    def predict(self, transports: Sequence[Transport]) -> "Predictions":
        """The predictions of several cases that share a climate, computed together."""
        from ..analytics.predictions.values import predict_engineering

        climate = self.climate_for(next(iter(transports), None))
        return predict_engineering(transports, climate, self.settings, self._hindcasts_of(transports))

    def low_approvals(self, transports: Sequence[Transport], made: "Predictions") -> dict[str, list["SideBySide"]]:
        """Those of several cases, whose predictions are `made`, computed together."""
        from ..analytics.low_approvals import low_approvals, with_own_responses

        pairs = [(each, own) for each in transports if (own := with_own_responses(each))]
        if not pairs:
            return {}
        computed, climate = self.predict([own for _, own in pairs]), self.climate_for(transports[0])
        return {each.id: low_approvals(each, made, own, computed, climate, self.settings) for each, own in pairs}

    @cached_property
    def settings(self) -> Settings:
        return settings_in(self.files, self.past)

    @cached_property
    def settings_digest(self) -> str:
        """Of the settings that predictions and verdicts can depend on."""
        return digest(self.settings.model_dump_json(exclude={"alerts", "forecasts"}))

    @cached_property
    def fleet(self) -> Fleet:
        return Fleet(self.files, lambda source: read_vessel(source, self.files, self.past))

    @cached_property
    def climate(self) -> Climate:
        """For every voyage that has none fetched along its route."""
        return climate_of(self._inventory, self.settings)

    @cached_property
    def _inventory(self) -> Inventory:
        return take_inventory(self.files, self.settings)

    def climate_for(self, transport: Transport | None) -> Climate:
        """A voyage's climate, or with None a passage's. Raises if it was fetched for a route that has changed since."""
        if not (self._inventory.fetched and transport and (route := transport.route)):
            return self.climate
        if (key := (transport.id, route.lat.tobytes() + route.lon.tobytes())) not in self._route_climates:
            file = file_for(transport.id, route, self._inventory.fetched, self.settings)
            own = climate_along(route, file, self._inventory, self.settings) if file else self.climate
            self._route_climates[key] = own
        return self._route_climates[key]

    def by_climate(self, voyages: Sequence[str]) -> list[Sequence[str]]:
        """The voyages and passages, in groups that share a climate."""
        if not self._inventory.fetched or not voyages:
            return [voyages]
        groups: dict[Climate, list[str]] = {}
        for voyage in voyages:
            groups.setdefault(self.climate_for(self.transports.get(voyage)), []).append(voyage)
        return [*groups.values()]

    @cached_property
    def fetched_digest(self) -> str:
        """Of all that was fetched along routes, and empty if nothing was."""
        return (
            digest([each.model_dump_json() for each in fetched.values()])
            if (fetched := self._inventory.fetched)
            else ""
        )

    @cached_property
    def reader(self) -> TransportReader:
        return TransportReader(self.files, self.settings, self.fleet, self._cache, self._plans_only)

    @cached_property
    def transports(self) -> Transports:
        return Transports(self.reader, self._remembered, self.past)

    @cached_property
    def overrides(self) -> Overrides:
        names = [OVERRIDES_FILE] if self.files.exists(OVERRIDES_FILE) else []
        return self.files.read_all(names, read_document, Overrides).get(OVERRIDES_FILE, Overrides())

    @cached_property
    def hints(self) -> "LogHints":
        from ..ingest.logs.reading import LogHints  # a design does not wait for the readers of logs

        return LogHints(self.files, self.settings)

    @cached_property
    def moved_logs(self) -> "MovedLogs":
        from ..ingest.logs.whereabouts import MovedLogs

        declared = {vessel_key(each.vessel) for each in self.transports.declared.values()}
        return MovedLogs(self.files, self.hints, declared | self.fleet.aliases.keys())

    @cached_property
    def routes(self) -> "DeclaredRoutes":
        """For logs whose positions have no hemisphere."""
        from .assembly.routes import DeclaredRoutes

        return DeclaredRoutes(self.fleet, self.transports)

    @cached_property
    def hindcasts(self) -> dict[str, Hindcast]:
        """Those that the declared voyages, or the passages, are simulated through."""
        declared = self.transports.declared.values()
        return self._hindcasts_called([self.settings.design.hindcast, *(each.hindcast for each in declared)])

    def require_hindcast(self, case: "VoyageCase") -> None:
        """Raise if the hindcast that the voyage names is not there."""
        if (name := case.settings.design.hindcast) and name not in case.hindcasts:
            there = suggestion(name, self._hindcast_files) or "Add it."
            raise InputError(f'{case.transport.file}, method.hindcast: there is no "{name}" in climate/. {there}')

    @cached_property
    def _hindcast_files(self) -> dict[str, HindcastFiles]:
        return {found.name: found for found in find_hindcasts(self.files, self.settings)}

    def _hindcasts_of(self, transports: Sequence[Transport]) -> dict[str, Hindcast]:
        return self._hindcasts_called(each.voyage.method.over(self.settings.design).hindcast for each in transports)

    def _hindcasts_called(self, names: Iterable[str | None]) -> dict[str, Hindcast]:
        """As far as they are there. None is opened yet."""
        there = [name for name in set(names) if name and name in self._hindcast_files]
        return {name: _sailable(self._hindcast_files[name]) for name in there}


def _sailable(found: HindcastFiles) -> Hindcast:
    return Hindcast(found.name, found.fingerprint, lambda: found.span_h, lambda *points: found.sample(*points).hs_m)


def _root_of(folder: Path, *, is_table: bool) -> Path:
    """The workspace of a voyage's file that lies in a folder."""
    voyages = next((each for each in (folder, *folder.parents) if each.name.lower() == "voyages"), None)
    if voyages and (voyages == folder or not (is_table or _has_run(folder))):
        return voyages.parent
    if inbox := next((each for each in folder.parents if each.name.lower() == "inbox" and _has_run(each.parent)), None):
        return inbox.parent
    return (
        folder if is_table or _has_run(folder) or DiskFiles(folder).layout.path("voyages").is_dir() else folder.parent
    )


def _has_run(folder: Path) -> bool:
    return Workspace(folder).journal.is_file()


def _require_in_place(name: str, files: Files, path: Path) -> None:
    """Raise if a run would refuse the file for its name or its place, or would read another in its stead."""
    layout, top = files.layout, name.partition("/")[0]
    layout.look_for(*HISTORY_FILES)
    if top in FOLDERS:
        layout.names(top)
    obstacle = layout.obstacles.get(name)
    if obstacle is None and layout.path(name) != path and top in FOLDERS:
        obstacle = layout.covering(top)
    if obstacle:
        raise InputError(obstacle.reason)


def open_voyage(path: Path, voyage_id: str | None = None, changes: Changes | None = None) -> tuple[Transport, Project]:
    """One voyage from the disk, and its project, which lies in the folder above its own.

    A table of voyages may also lie in that folder itself, and `voyage_id` chooses its row.
    """
    if not path.is_file():
        raise InputError(f"{path}: there is no such file. Give a voyage's TOML file, such as voyages/ID.toml.")
    folder = path.absolute().parent.resolve()
    is_table = (meant_name(path.name) or path.name).lower() in HISTORY_FILES
    files = DiskFiles(_root_of(folder, is_table=is_table))
    private = files.root / ".hindsea"
    project = Project(files, private / "cache" if private.is_dir() else None)
    name = files.layout.name(folder / path.name)
    _require_in_place(name, files, folder / path.name)
    reader = project.reader
    if is_table and changes:
        raise InputError(f"{name} is a table of voyages, and changes apply only to a voyage's TOML file. Give one.")
    read = (
        files.read(name, reader.read_table) if is_table else [files.read(name, partial(reader.read, changes=changes))]
    )
    found = {each.id: each for each in read}
    if voyage_id is None and len(found) != 1:
        raise InputError(f"{name} holds {len(found)} voyages. `hindsea design` takes one of them with --voyage ID.")
    if voyage_id is not None and voyage_id not in found:
        raise InputError(f'{name} has no voyage "{voyage_id}". {suggestion(voyage_id, found):.300}')
    return found[voyage_id or next(iter(found))], project
