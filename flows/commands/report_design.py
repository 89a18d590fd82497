"""`hindsea design --pdf`: the design basis of a voyage, before departure."""

import hashlib
from pathlib import Path

import shapely

from ...analytics.assessment import in_every_condition
from ...analytics.checks import stated_limits
from ...analytics.voyage_case import VoyageCase
from ...models.voyage.quantities import QUANTITIES
from ...reports.charts.assessment import assessment_charts
from ...reports.charts.style import as_svg
from ...reports.document import Picture
from ...reports.page_files import file_stem
from ...reports.pages.design import DesignData, design_report
from ...reports.reading import Basis, Row
from ...reports.rendering import as_pdf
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
    charts = assessment_charts(case.at_each_condition) if has_limits else {}
    data = DesignData(
        result=Row(**vars(result), areas=result.area_rows, values=result.value_rows),
        transport=case.transport,
        settings=case.settings.design,
        waves=case.climate.waves.get((result.design["area"], result.design["month"])),
        sha256=hashlib.sha256(path.read_bytes()).hexdigest(),
        limits=in_every_condition([*stated_limits.results(each)] for each in case.at_each_condition)
        if case.transport.voyage.limits
        else [],
        pictures=[
            Picture(as_svg(figure), f"The chart “{name}”, at the design condition.") for name, figure in charts.items()
        ],
    )
    write_file(target, as_pdf(design_report(data, _basis(case))))
    return result, target


def _basis(case: VoyageCase) -> Basis:
    """What a warehouse would give, from the declarations."""
    areas = case.climate.areas.by_number
    return Basis(
        settings={"simulated": case.settings.simulated},
        quantities={name: Row(**vars(each), position=index) for index, (name, each) in enumerate(QUANTITIES.items())},
        areas={number: Row(name=area.name, outline_wkt=shapely.to_wkt(area.outline)) for number, area in areas.items()},
    )
