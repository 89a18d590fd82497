"""`hindsea design --pdf`: the design basis of a voyage, before departure."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

import shapely

from ...analytics.assessment import in_every_condition
from ...analytics.checks import stated_limits
from ...analytics.checks.case import Case
from ...models.climate.climate import Climate
from ...models.settings import Settings
from ...models.voyage.quantities import QUANTITIES
from ...reports.charts.assessment import assessment_charts
from ...reports.charts.style import as_svg
from ...reports.document import Picture
from ...reports.page_files import file_stem
from ...reports.pages.assessment import workings
from ...reports.pages.assessment_basis import BY_THE_RULE
from ...reports.pages.design import DesignData, design_report
from ...reports.reading import Basis, Row
from ...reports.rendering import as_pdf
from .assess import assessed_voyage
from .design import Design, design_of, open_case
from .report import output_path, write_file


def design_basis(
    path: Path, voyage_id: str | None = None, workspace: Path | None = None, output: Path | None = None
) -> tuple[Design, Path]:
    """The design, and where its PDF was written."""
    case, project = open_case(path, voyage_id, workspace)
    target = output_path(output, path.with_name(f"{file_stem(case.transport.id)}-design.pdf"))
    result = design_of(case, project, workspace)
    has_limits = any(value["limit"] is not None for value in result.value_rows)
    checks = [
        each
        for each in (assessed_voyage(case, project).results() if case.transport.voyage.has_checks else ())
        if each.section != stated_limits.SECTION and not each.name.endswith(BY_THE_RULE)
    ]
    data = DesignData(
        result=Row(**vars(result), areas=result.area_rows, values=result.value_rows),
        transport=case.transport,
        settings=case.settings,
        climate=case.climate,
        sha256=hashlib.sha256(path.read_bytes()).hexdigest(),
        limits=in_every_condition([*stated_limits.results(each)] for each in case.at_each_condition)
        if case.transport.voyage.limits
        else [],
        pictures=check_pictures(case.at_each_condition) if has_limits else [],
        checks=checks,
        workings=list(workings(case.at_design_condition, checks, "paper")),
    )
    write_file(target, as_pdf(design_report(data, declared_basis(case.settings, case.climate))))
    return result, target


def check_pictures(cases: Sequence[Case]) -> list[Picture]:
    return [Picture(as_svg(figure), "At the design condition.") for figure in assessment_charts(cases).values()]


def declared_basis(settings: Settings, climate: Climate | None = None) -> Basis:
    """What a warehouse would give, from the declarations."""
    areas = climate.areas.by_number if climate else {}
    return Basis(
        settings={"simulated": settings.simulated},
        quantities={name: Row(**vars(each), position=index) for index, (name, each) in enumerate(QUANTITIES.items())},
        areas={number: Row(name=area.name, outline_wkt=shapely.to_wkt(area.outline)) for number, area in areas.items()},
    )
