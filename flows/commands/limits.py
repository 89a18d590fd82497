"""`hindsea limits`: the highest seas that a voyage may meet, as rows and as a card for the bridge."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from ...analytics.limiting_seas import LimitingSeas, limiting_seas
from ...analytics.voyage_case import VoyageCase
from ..project import open_voyage

COLUMNS = ["heading_deg", "period_s", "speed_kn", "hs_m", "governed_by", "spreading"]


@dataclass(frozen=True, eq=False)
class VoyageLimits:
    case: VoyageCase
    seas: LimitingSeas

    @property
    def warnings(self) -> list[str]:
        return [*self.seas.warnings, *self.case.warnings]


def limits(path: Path) -> VoyageLimits:
    transport, project = open_voyage(path)
    case = project.case(transport)
    if case.settings.design.method == "simulation":
        project.require_hindcast(case)
    return VoyageLimits(case, limiting_seas(case))


def write_card(found: VoyageLimits, path: Path, output: Path | None) -> Path:
    """Where the card of the voyage's file at `path` was written."""
    from ...reports.card import card_pdf
    from ...reports.page_files import file_stem
    from .report import output_path, write_file

    target = output_path(output, path.with_name(f"{file_stem(found.case.transport.id)}-limits.pdf"))
    write_file(target, card_pdf(found.case, found.seas, hashlib.sha256(path.read_bytes()).hexdigest()))
    return target
