"""The workspace's HTML reports: which pages there are, and which must be drawn again."""

import hashlib
import shutil
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from importlib import import_module
from importlib.metadata import version
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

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

FLEET_PAGE = f"reports/{INDEX}"


@dataclass(frozen=True)
class DrawnPages:
    index: Path
    refused: dict[str, str]
    """Why a page cannot be drawn, by its voyage or else its path. It then says so, and is tried again the next time."""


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
    voyages, basis = choose_pages(reader, pages.asked), Basis.read(reader)
    shared = digest(_drawing_version(), basis)
    # The queries leave Python free to load matplotlib and draw the fleet's page. One thread at a time has the reader.
    with ThreadPoolExecutor(1) as reading:
        of_fleet, of_others = (
            reading.submit(_fleet_data, reader, name),
            reading.submit(_survey, reader, voyages, shared, pages),
        )
        import_module(".pages.fleet", __package__)
        fleet = of_fleet.result()
        fingerprint = digest(shared, fleet)
        index = _fleet_page(basis, lambda: fleet) if fleet and not pages.has(INDEX, fingerprint) else None
        wanted, voyages, areas = of_others.result()
    if fleet is None:  # it is read again for its page, which then gives the reason
        index = _fleet_page(basis, partial(FleetData.read, reader, name))
    wanted[INDEX] = fingerprint
    refused = {}
    if voyages or areas or index:
        pages.expect(
            [*map(voyage_page, voyages), *(area_page(each.area) for each in areas), *([INDEX] if index else [])]
        )
        # The fleet's comes last, so that its links never lead to a page that is not there yet.
        for key, page, html, reason in chain(
            _voyage_pages(reader, basis, voyages, charts), _area_pages(basis, areas), [index] if index else []
        ):
            pages.put(page, "" if reason else wanted[page], html)
            if reason:
                refused[key] = reason
    pages.keep_only(wanted)
    return refused


def _fleet_data(reader: Reader, name: str) -> FleetData | None:
    with suppress(Exception):
        return FleetData.read(reader, name)
    return None


def _survey(
    reader: Reader, voyages: Sequence[str], shared: str, pages: PageCache
) -> tuple[dict[str, str], list[str], list[AreaData]]:
    """The fingerprint of each voyage's and area's page; and the voyages, and the areas' rows, that must be drawn."""
    areas = [row.area for row in reader.rows("pages/areas_paged")]
    of_voyages = digests_by_key(reader, VoyageRows, "voyage", voyages)
    of_areas = digests_by_key(reader, AreaData, "area", areas)
    wanted = {
        **{voyage_page(voyage): digest(shared, rows) for voyage, rows in of_voyages.items()},
        **{area_page(area): digest(shared, rows) for area, rows in of_areas.items()},
    }
    stale = {page for page, fingerprint in wanted.items() if not pages.has(page, fingerprint)}
    areas = [area for area in areas if area_page(area) in stale]
    rows = rows_by_key(reader, AreaData, "area", areas) if areas else ()
    to_draw = [AreaData(area, **own) for area, own in zip(areas, rows, strict=True)]
    return wanted, [voyage for voyage in voyages if voyage_page(voyage) in stale], to_draw


class _Drawn(NamedTuple):
    key: str
    page: str
    html: str
    reason: str | None
    """Why the page only says that it cannot be drawn."""


def _draw(key: str, page: str, genre: str, subject: str, report: Callable[[], Document], basis: Basis) -> _Drawn:
    """A failure gives a notice in place of the last page, which would pass for today's."""
    from .rendering import as_html

    try:
        return _Drawn(key, page, as_html(report(), page), None)
    except Exception as error:
        if ends_the_run(error):
            raise
        reason = f"The page of {subject} cannot be drawn. {reason_for(error)}"
        notice = Document(
            genre, subject, "", ["Its results are in the warehouse's views."], [reason], [], basis.simulated
        )
        return _Drawn(key, page, as_html(notice, page), reason)


# These import their pages only when there is one to draw: matplotlib is slow to import.
def _voyage_pages(reader: Reader, basis: Basis, voyages: Sequence[str], charts: "ChartsOfChecks") -> Iterator[_Drawn]:
    from .pages.voyage import voyage_report
    from .pages.voyage_data import voyage_data

    def report() -> Document:
        return voyage_report(next(found), basis)

    found = voyage_data(reader, basis, voyages, charts)
    for index, voyage in enumerate(voyages):
        yield (drawn := _draw(voyage, voyage_page(voyage), "Voyage report", voyage, report, basis))
        if drawn.reason:
            found = voyage_data(reader, basis, voyages[index + 1 :], charts)


def _area_pages(basis: Basis, areas: Sequence[AreaData]) -> Iterator[_Drawn]:
    from .pages.area import area_report

    for data in areas:
        page, report = area_page(data.area), partial(area_report, data, basis)
        yield _draw(f"reports/{page}", page, "Area report", f"area {data.area}", report, basis)


def _fleet_page(basis: Basis, data: Callable[[], FleetData]) -> _Drawn:
    from .pages.fleet import fleet_report

    return _draw(FLEET_PAGE, INDEX, "Fleet report", "the fleet", lambda: fleet_report(data(), basis), basis)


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
