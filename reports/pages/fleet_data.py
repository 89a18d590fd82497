"""What the fleet's report is drawn from. Its queries sum up or cut whatever grows with the number of reports."""

from dataclasses import dataclass
from typing import Self

from ..reading import Reader, Row, Rows


@dataclass(frozen=True)
class FleetData:
    name: str
    counts: Row
    standings: Rows
    alarms: Rows
    failing_designs: Rows
    voyages: Rows
    routes: Rows
    events: Rows
    possible: Rows
    groups: Rows
    areas: Rows
    agreement: Rows
    hindcast_bias: Rows
    flags: Rows
    files: Rows
    rejects: Rows
    warnings: Rows
    changes: Rows
    sources: Rows
    rates: Rows
    history: Rows
    findings: Rows
    outlook: Rows
    distributions: Rows
    ratios: Rows
    calibration: Rows
    calibration_by_height: Rows
    roll_periods: Rows
    overrides: Rows
    issues: Rows

    @classmethod
    def read(cls, reader: Reader, name: str) -> Self:
        """`name` is the workspace's."""

        def summary(query: str) -> Rows:
            return reader.rows(f"pages/fleet_{query}")

        return cls(
            name=name,
            counts=summary("counts")[0],
            standings=summary("standings"),
            failing_designs=reader.rows("pages/fleet_failing_designs"),
            alarms=summary("alarms"),
            voyages=summary("voyages"),
            routes=summary("routes"),
            events=summary("events"),
            possible=summary("possible"),
            groups=summary("groups"),
            areas=summary("areas"),
            agreement=summary("agreement"),
            hindcast_bias=summary("hindcast_bias"),
            flags=summary("flags"),
            files=summary("files"),
            rejects=summary("rejects"),
            warnings=summary("warnings"),
            changes=summary("changes"),
            sources=summary("sources"),
            rates=reader.rows("exceedance_stats", grouping=["all"]),
            history=reader.rows("exceedance_history", quantity=["wave_height"], level=["voyage"]),
            findings=reader.rows("findings"),
            outlook=reader.rows("outlook"),
            distributions=reader.rows("pages/distributions", area=[0]),
            ratios=reader.rows("ratio_distributions"),
            calibration=reader.rows("calibration"),
            calibration_by_height=reader.rows("calibration_by_height"),
            roll_periods=reader.rows("roll_periods"),
            overrides=reader.rows("overrides"),
            issues=reader.rows("issued_reports"),
        )
