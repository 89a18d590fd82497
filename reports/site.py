"""The workspace's HTML reports: which pages there are, and which must be drawn again."""

import hashlib
import shutil
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from ..models.core.digests import digest
from ..models.core.errors import ends_the_run, reason_for
from ..warehouse.archive import Archive
from ..warehouse.durable import replacing
from ..warehouse.published import connect
from ..warehouse.tables import SQL, identifier
from ..warehouse.workspace import Workspace
from .document import Document
from .page_files import INDEX, PageCache, area_page, voyage_page
from .pages.sources import AreaData, FleetData, VoyageRows, digests_by_key, rows_by_key
from .reading import Basis, Reader

if TYPE_CHECKING:
    from .pages.voyage_data import ChartsOfChecks


@dataclass(frozen=True)
class DrawnPages:
    index: Path
    refused: dict[str, str]
    """By voyage, why its page cannot be drawn. The page then says so, and is tried again the next time."""


def write_reports(
    workspace: Workspace, charts: "Callable[[Workspace, Reader], ChartsOfChecks]", asked: Collection[str] = ()
) -> DrawnPages:
    """Draw the pages whose data changed in the published warehouse.

    The passages that are `asked` for have a page from now on.
    """
    pages = PageCache(workspace.reports)
    pages.asked.update(asked)
    refused = {}
    with connect(workspace.root) as connection:
        reader = Reader(connection)
        _copy_issues(reader, workspace)
        stamp = digest(_drawing_version(), fleet_name(workspace), sorted(pages.asked), _tables_digest(reader))
        if stamp != pages.stamp or not pages.is_whole():
            refused = _redraw(reader, pages, fleet_name(workspace), charts(workspace, reader))
            pages.save("" if refused else stamp)
    return DrawnPages(workspace.reports / INDEX, refused)


def fleet_name(workspace: Workspace) -> str:
    return workspace.root.resolve().name or "Fleet"


def choose_pages(reader: Reader, asked: Collection[str] = ()) -> list[str]:
    """The voyages that have a page. From here on, the reader's queries know them as `paged`."""
    voyages = [row.voyage for row in reader.rows("pages/voyages_paged") if row.unasked or row.voyage in asked]
    reader.connection.register("paged", pa.table({"voyage": pa.array(voyages, pa.string())}))
    return voyages


def _redraw(reader: Reader, pages: PageCache, name: str, charts: "ChartsOfChecks") -> dict[str, str]:
    voyages, areas = choose_pages(reader, pages.asked), [row.area for row in reader.rows("pages/areas_paged")]
    basis, fleet = Basis.read(reader), FleetData.read(reader, name)
    shared = digest(_drawing_version(), basis)
    of_voyages = digests_by_key(reader, VoyageRows, "voyage", voyages)
    of_areas = digests_by_key(reader, AreaData, "area", areas)
    wanted = {
        **{voyage_page(voyage): digest(shared, rows) for voyage, rows in of_voyages.items()},
        **{area_page(area): digest(shared, rows) for area, rows in of_areas.items()},
        INDEX: digest(shared, fleet),
    }
    refused = {}
    if stale := {page for page, fingerprint in wanted.items() if not pages.has(page, fingerprint)}:
        from .rendering import as_html

        pages.expect(stale)
        voyages = [voyage for voyage in voyages if voyage_page(voyage) in stale]
        areas = [area for area in areas if area_page(area) in stale]
        for voyage, html, reason in _voyage_pages(reader, basis, voyages, charts):
            pages.put(voyage_page(voyage), "" if reason else wanted[voyage_page(voyage)], html)
            if reason:
                refused[voyage] = reason
        for page, document in _documents(reader, basis, areas, fleet if INDEX in stale else None):
            pages.put(page, wanted[page], as_html(document, page))
    pages.keep_only(wanted)
    return refused


def _voyage_pages(
    reader: Reader, basis: Basis, voyages: Sequence[str], charts: "ChartsOfChecks"
) -> Iterator[tuple[str, str, str | None]]:
    """Each voyage, its page, and the reason if that only says that it cannot be drawn."""
    from .pages.voyage import voyage_report
    from .pages.voyage_data import voyage_data
    from .rendering import as_html

    found = voyage_data(reader, basis, voyages, charts)
    for index, voyage in enumerate(voyages):
        page, reason = voyage_page(voyage), None
        try:
            html = as_html(voyage_report(next(found), basis), page)
        except Exception as error:
            if ends_the_run(error):
                raise
            reason = f"The page of {voyage} cannot be drawn. {reason_for(error)}"
            html = as_html(_notice(voyage, reason, basis), page)
            found = voyage_data(reader, basis, voyages[index + 1 :], charts)
        yield voyage, html, reason


def _notice(voyage: str, reason: str, basis: Basis) -> Document:
    """In place of the last page, which would pass for today's."""
    return Document(
        "Voyage report", voyage, "", ["Its results are in the warehouse's views."], [reason], [], basis.simulated
    )


def _documents(
    reader: Reader, basis: Basis, areas: Sequence[int], fleet: FleetData | None
) -> Iterator[tuple[str, Document]]:
    """The fleet's comes last, so that its links never lead to a page that is not there yet."""
    # Not before there is something to draw: matplotlib is slow to import.
    from .pages.area import area_report
    from .pages.fleet import fleet_report

    for area, rows in zip(areas, rows_by_key(reader, AreaData, "area", areas) if areas else (), strict=True):
        yield area_page(area), area_report(AreaData(area, **rows), basis)
    if fleet:
        yield INDEX, fleet_report(fleet, basis)


def _tables_digest(reader: Reader) -> list[tuple[Any, ...]]:
    """Changes with anything that a page could show, and is quick enough for a night with no news."""
    names = [row.name for row in reader.rows("pages/table_names")]
    sums = (f"(SELECT sum(hash(*COLUMNS(*))) FROM {identifier(name)})" for name in names)
    return reader.connection.execute(f"SELECT {', '.join(sums)}").fetchall()


@cache
def _drawing_version() -> str:
    hashed = hashlib.blake2b(version("hindsea").encode(), digest_size=12)
    for path in sorted([*Path(__file__).parent.rglob("*"), *SQL.rglob("*")]):
        if path.suffix in (".py", ".sql", ".html", ".css", ".js"):
            hashed.update(path.read_bytes())
    return hashed.hexdigest()


def _copy_issues(reader: Reader, workspace: Workspace) -> None:
    """From the archive, where the copy is missing. One that differs stays: it may have been signed."""
    archive = Archive(workspace.archive)
    for issue in reader.rows("issued_reports"):
        if not (copy := workspace.reports / issue.file).exists() and archive.is_whole(issue.sha256):
            with replacing(copy, durable=False) as draft:
                shutil.copyfile(archive.path(issue.sha256), draft)
