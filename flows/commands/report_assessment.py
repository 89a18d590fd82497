"""`hindsea assess --pdf`: a file's checks, with their formulas and figures."""

import hashlib
from pathlib import Path

from ...models.core.results import UnitSystem
from ...reports.page_files import file_stem
from ...reports.pages.approvals import approval_blocks, approval_conclusion
from ...reports.pages.assessment import AssessmentData, assessment_report
from ...reports.reading import Row
from ...reports.rendering import as_pdf
from .assess import Assessment, assess
from .report import output_path, write_file
from .report_design import check_pictures, declared_basis


def assessment_pdf(path: Path, units: UnitSystem = "paper", output: Path | None = None) -> tuple[Assessment, Path]:
    """The assessment, and where its PDF was written."""
    target = output_path(output, path.with_name(f"{file_stem(path.stem)}-checks.pdf"))
    found = assess(path, units=units)
    case, approvals = found.file.case, [Row(**row) for row in found.low_approvals]
    basis = declared_basis(case.loaded.settings)
    data = AssessmentData(
        name=path.stem,
        given=found.file.voyage.transport.voyage if found.file.voyage else case.sections,
        case=case,
        results=found.unconverted,
        units=units,
        warnings=[*approval_conclusion(approvals, basis), *found.warnings],
        sources=[
            ("File", f"{found.file.name}, SHA-256 {hashlib.sha256(path.read_bytes()).hexdigest()}"),
            ("Weather and motions", found.file.voyage and "Those of the voyage's design basis."),
            ("Prediction", found.revision and found.revision.note),
        ],
        pictures=check_pictures(found.file.cases),
        approved=list(approval_blocks(approvals, basis)),
    )
    write_file(target, as_pdf(assessment_report(data)))
    return found, target
