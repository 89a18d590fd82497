"""The engineering checks of one file: a study that stands alone, or a voyage at its design condition."""

import os
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from pydantic import ConfigDict

from ...analytics.assessment import AssessedFile
from ...analytics.checks.case import Case
from ...analytics.checks.loaded_ship import LoadedShip
from ...ingest.files import DiskFiles, Files, Source, load_settings
from ...ingest.files.documents import Changes, read_changed
from ...ingest.girders import load_girder
from ...ingest.hulls import load_hull
from ...models.core.document import Record
from ...models.core.errors import InputError
from ...models.core.results import Result, UnitSystem
from ...models.ship.vessel import Vessel
from ...models.voyage.sections import HullSections, Study, TransportSections
from ...models.voyage.voyage import Voyage

if TYPE_CHECKING:
    import pandas as pd

    from ...analytics.voyage_case import VoyageCase
    from ...models.climate.climate import Climate
    from ...models.navigation.route import Route
    from ..project import Project
    from .revisions import RevisionStatus

_COLUMNS = ("section", "name", "item", "value", "unit", "limit", "worse", "utilisation", "verdict", "missing", "note")


@dataclass(frozen=True, eq=False)
class Assessment:
    """The checks of one file: `results` as a DataFrame, and `warnings`."""

    title: str | None
    checks: list[Result]
    warnings: list[str]
    revision: "RevisionStatus | None"
    """How a voyage's values compare with the revision that counts in its warehouse."""
    low_approvals: list[dict[str, Any]]
    """Where approved responses are well under Hindsea's own: both, with the loads and checks at each."""
    file: AssessedFile = field(repr=False)
    unconverted: list[Result] = field(repr=False)
    """The checks in the units of their papers."""

    @cached_property
    def results(self) -> "pd.DataFrame":
        """A row for each check and item, with its `value`, `unit`, `limit` and `verdict`."""
        import pandas as pd

        types = {"value": float, "limit": float, "utilisation": float, "verdict": "str"}
        return pd.DataFrame(self.rows()).astype(types)

    def rows(self) -> list[dict[str, Any]]:
        return [{column: getattr(check, column) for column in _COLUMNS} for check in self.checks]


class _AnyKeys(Record):
    """Enough of a file to tell which kind it is."""

    model_config = ConfigDict(extra="allow")

    @classmethod
    @cache
    def known_keys(cls) -> set[str]:
        return Study.known_keys() | Voyage.known_keys()


def assess(file: str | os.PathLike[str], changes: Changes | None = None, *, units: UnitSystem = "paper") -> Assessment:
    """The results of every check that the file has a section for, with any `changes` made to it."""
    if units not in get_args(UnitSystem):
        raise InputError(f"units: {units!r} cannot be used. Choose from: {', '.join(get_args(UnitSystem))}.")
    opened, revision = open_file(Path(file), changes)
    try:
        results = opened.results()
        low = [pair.converted(units).row() for pair in opened.side_by_side(results)]
        warnings = [*(revision.warnings if revision else ()), *opened.warnings()]
    except InputError as error:
        raise InputError(str(error) if opened.name in str(error) else f"{opened.name}, {error}") from error
    if not results:
        sections = ", ".join(sorted(TransportSections.known_keys() | HullSections.known_keys() | {"fatigue"}))
        raise InputError(f"{opened.name} has nothing to assess. Add one of these sections: {sections}.")
    converted = [result.converted(units) for result in results]
    return Assessment(opened.case.sections.title, converted, warnings, revision, low, opened, results)


def open_file(path: Path, changes: Changes | None = None) -> tuple[AssessedFile, "RevisionStatus | None"]:
    """A file with any key that only a voyage has is a voyage's. A study takes the settings beside it."""
    if not path.is_file():
        raise InputError(f"{path}: there is no such file. Give a TOML file, such as examples/jack-up.toml.")
    source = Source(path.name, path)
    keys = set(read_changed(source, _AnyKeys, changes).model_extra or ())
    if keys - Study.known_keys():
        return _open_voyage(path, changes)
    files = DiskFiles(path.absolute().parent)
    study, settings = read_changed(source, Study, changes), load_settings(files)

    def climate() -> "Climate":
        from ..project import Project  # the climate and the routes are slow to import

        return Project(files).climate.with_fit(settings.design.fit)

    vessel = study.vessel or Vessel(name="the carrier")
    hull = cache(lambda: load_hull(vessel, source, study.condition, files))
    girder = partial(load_girder, study, vessel, hull, source, files, settings.checks)
    case = Case(LoadedShip(study, vessel, settings, hull, girder), for_assess=True)
    return AssessedFile(source.name, case, climate, partial(_plan_route, source, files)), None


def _open_voyage(path: Path, changes: Changes | None) -> tuple[AssessedFile, "RevisionStatus"]:
    from ..project import open_voyage
    from .revisions import revision_status

    transport, project = open_voyage(path, changes=changes)
    case = project.case(transport)
    if case.settings.design.method == "simulation":
        project.require_hindcast(case)
    case.require_design_wave()
    return assessed_voyage(case, project), revision_status(case, project.files.root, changed=bool(changes))


def assessed_voyage(case: "VoyageCase", project: "Project") -> AssessedFile:
    source = Source(case.transport.file, project.files.layout.path(case.transport.file))
    plan_route = partial(_plan_route, source, project.files)
    return AssessedFile(source.name, case.at_design_condition, lambda: case.climate, plan_route, case)


def _plan_route(source: Source, files: Files, voyage: Voyage) -> "tuple[Route | None, list[str]]":
    from ...ingest.routes.planning import planned_route

    try:
        return planned_route(voyage, source, files)
    except InputError as error:  # the caller names the file and the route
        raise InputError(str(error).removeprefix(source.name).lstrip(":, ")) from None


def save_charts(file: AssessedFile, folder: Path) -> list[Path]:
    """The PNG files in which the checks' charts were saved."""
    from ...reports.charts.assessment import assessment_charts
    from ...reports.charts.style import save

    folder.mkdir(parents=True, exist_ok=True)
    figures = {
        folder / f"{Path(file.name).stem}-{name}.png": figure for name, figure in assessment_charts(file.cases).items()
    }
    for path, figure in figures.items():
        save(figure, path)
    return list(figures)
