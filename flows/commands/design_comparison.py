"""`hindsea design A.toml B.toml`: routes, dates or ships side by side, with what differs in their inputs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...analytics.differences import differences
from ...analytics.predictions.rows import Row
from ...analytics.voyage_case import VoyageCase
from ...models.core.digests import digest
from ...models.core.errors import InputError
from ...models.voyage.quantities import QUANTITIES
from ...models.voyage.sections import HullSections, TransportSections
from ..project import Project
from .design import Design, design_of, open_case

COLUMNS = ("section", "name", "item", "unit")
"""Those that come before the designs' own, in CSV."""

_OF_THE_WHOLE = ("hours", "area", "month", "method", "wave_source", "hmax_m", "risk", "cyclone_share")
_SETTINGS = {"design", "motions", "checks", "climate", "tracks"}
_CHECKS = TransportSections.known_keys() | HullSections.known_keys()
"""Their sections are long, and come after the ship, the dates and the route."""
_DIGITS = 12


@dataclass(frozen=True)
class DesignComparison:
    """Each row's `values`, `limits` and `verdicts` have an entry for each design, in order."""

    names: list[str]
    """The voyages' ids, or their paths where the ids do not tell them apart."""
    inputs: list[Row]
    """Each `key` that is not the same in all."""
    passage: list[Row]
    """The route's length and hours, and what the design wave rests on, each by its `key`."""
    values: list[Row]
    """Each `quantity` and `item` that any of them has."""
    designs: list[Design]
    warnings: list[str]

    def as_json(self) -> Row:
        return {**vars(self), "designs": [each.as_json() for each in self.designs]}


def compare_designs(paths: Sequence[Path], workspace: Path | None = None) -> DesignComparison:
    """Each file is designed as it is by itself, with the vessel, climate and settings of its own workspace."""
    places = [path.resolve() for path in paths]
    for number, place in enumerate(places):
        if place in places[:number]:
            raise InputError(f"{paths[number]} is given twice. Give each file once.")
    opened, designs = [], []
    for path in paths:
        try:
            case, project = open_case(path, None, workspace)
            opened.append((case, project))
            designs.append(design_of(case, project, workspace))
        except InputError as error:  # two workspaces may have a file of one name
            raise InputError(str(error) if str(error).startswith(str(path)) else f"{path}: {error}") from None
    names = [each.voyage for each in designs]
    if len({*names, *COLUMNS}) < len(names) + len(COLUMNS):
        names = [str(path) for path in paths]
    passages = [
        {"distance_nm": each.distance_nm, **{key: each.design[key] for key in _OF_THE_WHOLE}} for each in designs
    ]
    return DesignComparison(
        names=names,
        inputs=[{"key": key, "values": values} for key, values in _differing_inputs(opened, designs)],
        passage=[{"key": key, "values": [each[key] for each in passages]} for key in passages[0]],
        values=list(_value_rows(designs)),
        designs=designs,
        warnings=list(_warnings(names, designs)),
    )


def _differing_inputs(
    opened: Sequence[tuple[VoyageCase, Project]], designs: Sequence[Design]
) -> Iterator[tuple[str, list[Any]]]:
    cases = [case for case, _ in opened]
    stated = differences([case.transport.voyage.model_dump(by_alias=True, exclude={"title"}) for case in cases])
    yield from sorted(stated, key=lambda each: each[0].partition(".")[0] in _CHECKS)
    yield from differences([case.transport.vessel.model_dump(exclude={"name", "aliases"}) for case in cases], "vessel")
    yield from differences([case.project_settings.model_dump(include=_SETTINGS) for case in cases], "settings")
    hashes = [_files_used(*each) for each in opened]
    for name in dict.fromkeys(name for each in hashes for name in each):
        if len({each[name] for each in hashes if name in each}) > 1:
            yield f"content of {name}", [each.get(name) for each in hashes]
    for area in sorted({row["area"] for design in designs for row in design.area_rows if row["area"]}):
        climates = [digest(case.project_climate.digests.get(area))[:_DIGITS] for case in cases]
        if len(set(climates)) > 1:
            yield f"climate of area {area}", climates


def _files_used(case: VoyageCase, project: Project) -> dict[str, str]:
    """The hash of each route, hull, table or file of RAOs that the voyage rests on."""
    transport = case.transport
    with project.files.recording() as used:
        project.reader.assemble(transport.id, transport.voyage, project.files.versions(transport.file)[0])
    return {name: sha256[:_DIGITS] for name, sha256 in used if not name.lower().endswith(".toml")}


def _value_rows(designs: Sequence[Design]) -> Iterator[Row]:
    by_key = [{(row["quantity"], row["item"]): row for row in design.value_rows} for design in designs]
    order = list(QUANTITIES)
    for key in sorted(dict.fromkeys(key for each in by_key for key in each), key=lambda key: order.index(key[0])):
        rows = [each.get(key, {}) for each in by_key]
        yield {
            "quantity": key[0],
            "item": key[1],
            "unit": QUANTITIES[key[0]].unit,
            **{f"{name}s": [row.get(name) for row in rows] for name in ("value", "limit", "verdict")},
            "approved": [row.get("approved") for row in rows],
        }


def _warnings(names: Sequence[str], designs: Sequence[Design]) -> Iterator[str]:
    """Each once, after the names of its designs unless it is about them all."""
    for text in dict.fromkeys(text for design in designs for text in design.warnings):
        about = [name for name, design in zip(names, designs, strict=True) if text in design.warnings]
        yield text if len(about) == len(names) else f"{', '.join(about)}: {text}"
