"""What stands out in the fleet's record, and what would if it were the only thing that had been looked at."""

from collections.abc import Iterator

from .. import words
from ..document import Block, Text, items
from ..reading import Basis, Row
from .answers import Answer, answer
from .fleet_study import GROUPINGS
from .sources import FleetData

_MOST_GROUPS = 5
_TESTED = (
    "Each vessel is set against the others, each group's rate against what the climate leads one to expect, and the "
    "fleet's logs against the climate and against the motions calculated for each ship's own heading."
)


def finding_blocks(data: FleetData, basis: Basis) -> Iterator[Block | None]:
    if data.findings:
        yield items(row.finding for row in sorted(data.findings, key=lambda row: row.p_value))
        made = words.count(data.findings[0].comparisons, "comparison")
        yield Text(f"These are beyond chance, allowing for the {made} that were made. {_TESTED}")
    elif any(row.p_value is not None for row in data.calibration):
        yield Text(f"Nothing is beyond chance, once the number of comparisons is allowed for. {_TESTED}")
    if watched := list(_to_watch(data, basis)):
        yield Text("Each of these is on the unsafe side when taken alone. Among so many, a few are so by chance.")
        yield items(watched)


def _to_watch(data: FleetData, basis: Basis) -> Iterator[str]:
    def areas(rows: list[Row]) -> str:
        return words.listed(dict.fromkeys(basis.area_name(row.area) for row in rows))

    whole = {(row.population, row.quantity): row.n for row in data.rates if row.level == "voyage"}
    groups = [
        row
        for row in data.groups
        if row.level == "voyage" and row.verdict == "above" and row.n < whole[row.population, row.quantity]
    ]
    for row in sorted(groups, key=lambda row: -row.ci_low)[:_MOST_GROUPS]:
        yield (
            f"{basis.label(row)} exceeded its design value on {row.exceeded:,} of the {row.n:,} voyages whose "
            f"{GROUPINGS[row.grouping]} is {row.group_name} ({words.rate(row.ci_low)} to {words.rate(row.ci_high)})."
        )
    if len(groups) > _MOST_GROUPS:
        yield f"{words.count(len(groups) - _MOST_GROUPS, 'more such group')}: see Exceedance rates."
    if unsafe := [row for row in data.area_rates if row.n and answer(row, basis) is Answer.NOT_CONSERVATIVE]:
        yield f"The design waves are not conservative in {areas(unsafe)}."
    if higher := [row for row in data.area_calibration if row.ci_low is not None and row.ci_low > 1]:
        yield f"The logged waves are higher than the climate says in {areas(higher)}."
