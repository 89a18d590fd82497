"""OrcaFlex text data files, `.yml`: the displacement RAOs of one vessel type at one draught."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from ...models.core.arrays import Complexes, Floats
from ...models.core.errors import InputError
from ...models.seakeeping.rao_table import (
    DOFS,
    at_centre_of_gravity,
    check_extent,
    end_for_end,
    joined,
    mirrored,
    turned,
    with_warnings,
    with_wave_at,
)
from .. import limits
from .hints import RaoHints, how_to_give
from .orcaflex_conventions import Conventions, read_conventions
from .orcaflex_ending import check_whole
from .printout import COPY_AGAIN, Printout, number
from .samples import RaoValue, described, tabulate

Section = dict[str, Any]

_COLUMNS = [f"RAO{dof.capitalize()}{part}" for part in ("Amp", "Phase") for dof in DOFS]
_UNSET = ("~", "", "null")
_CIRCLE_STEP_DEG = 15
_SAVE_AGAIN = "Save it from OrcaFlex again."
_END_MARK = re.compile(r"^\.\.\.\s*$", re.MULTILINE)


class _Draught(NamedTuple):
    label: str
    vessel_type: Section
    keys: Section


class _Curve(NamedTuple):
    heading_deg: float
    omegas: Floats
    values: Complexes
    place: str


def is_orcaflex(printout: Printout) -> bool:
    return bool(re.search(r"^(VesselTypes *:|# Program: Orca)", printout.text, re.MULTILINE))


def read_orcaflex(printout: Printout, hints: RaoHints) -> xr.Dataset:
    name, model = printout.name, _model(printout)
    if not _END_MARK.search(printout.text):
        check_whole(printout, model)
    draught = _chosen(model, hints.body, name)
    conventions = read_conventions(_section(model, "General"), draught.vessel_type, name)
    raos = _section(draught.keys, "DisplacementRAOs")
    curves = [_curve(entry, conventions, name) for entry in _entries(raos, "RAOs")]
    omegas = _shared_omegas(curves, name)
    check_extent(name, 1, len(curves), len(omegas))
    length = _optional(draught.vessel_type.get("Length"), f"{name}, Length")
    mass = _optional(draught.keys.get("Mass"), f"{name}, Mass")
    table = tabulate(
        _samples(curves, omegas),
        name,
        point_frame="unknown",
        displacement_t=mass * conventions.mass_t if mass and conventions.mass_t else None,
        size_m=(length * conventions.length_m if length else None, None, None),
        warnings=_warnings(name, model, draught, conventions, all(np.array_equal(c.omegas, omegas) for c in curves)),
    )
    return described(_placed(table, draught, conventions), "OrcaFlex", f'The displacement RAOs of "{draught.label}".')


def _model(printout: Printout) -> Section:
    import yaml  # other formats do not wait for it

    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    try:
        _check_yaml(printout, loader)
        # Everything stays text: YAML 1.1 would read 1e-6 as text but 1.0e-6 as a number, and the name No as false.
        model = yaml.load(printout.text, Loader=loader)
    except (yaml.YAMLError, RecursionError) as error:
        mark = getattr(error, "problem_mark", None)
        place = printout.place(mark.line) if mark else printout.name
        raise InputError(f"{place}: this is not valid YAML. {COPY_AGAIN}") from None
    return model if isinstance(model, dict) else {}


def _section(parent: Section, key: str) -> Section:
    return found if isinstance(found := parent.get(key), dict) else {}


def _entries(parent: Section, key: str) -> list[Section]:
    """The members of a list, or of the mapping by name that a variation file has in its place."""
    found = parent.get(key)
    if isinstance(found, dict):
        return [{"Name": name, **entry} for name, entry in found.items() if isinstance(entry, dict)]
    return [entry for entry in found if isinstance(entry, dict)] if isinstance(found, list) else []


def _optional(word: Any, place: str) -> float | None:
    return None if word is None or word in _UNSET else number(str(word), place)


def _chosen(model: Section, body: str | None, name: str) -> _Draught:
    every = [
        _Draught(f"{vessel_type.get('Name', '')}/{keys.get('Name', '')}", vessel_type, keys)
        for vessel_type in _entries(model, "VesselTypes")
        for keys in _entries(vessel_type, "Draughts")
    ]
    if not (
        with_raos := [draught for draught in every if _entries(_section(draught.keys, "DisplacementRAOs"), "RAOs")]
    ):
        loads = any(_entries(_section(draught.keys, "LoadRAOs"), "RAOs") for draught in every)
        holds = "only load RAOs, which are forces and not motions" if loads else "no RAOs of a vessel type"
        raise InputError(f"{name} holds {holds}. Save an OrcaFlex model that has the vessel's displacement RAOs.")
    named = [d for d in with_raos if body in (None, d.label, d.vessel_type.get("Name"), d.keys.get("Name"))]
    if len(named) != 1:
        labels = ", ".join(f'"{draught.label}"' for draught in with_raos)
        asked = f', and "{body}" does not pick one' if body else ""
        raise InputError(f"{name} has displacement RAOs for {labels}{asked}. Name one {how_to_give('body')}.")
    return named[0]


def _curve(entry: Section, conventions: Conventions, name: str) -> _Curve:
    heading = number(str(entry.get("RAODirection", "")), f"{name}, RAODirection")
    place = f"{name}, RAODirection {heading:g}"
    header = next((key for key in entry if key.startswith("RAOPeriodOrFreq")), "")
    columns = [column.strip() for column in header.split(",")]
    if not set(_COLUMNS) <= set(columns) or not isinstance(entry[header], list):
        raise InputError(f"{place} has no table of six amplitudes and phases by period or frequency. {COPY_AGAIN}")
    rows = []
    for count, row in enumerate(entry[header], start=1):
        if not isinstance(row, list) or len(row) != len(columns):
            raise InputError(f"{place}, row {count} does not have {len(columns)} values. {COPY_AGAIN}")
        if str(row[0]).casefold() != "infinity":
            rows.append([number(str(word), f"{place}, row {count}") for word in row])
    # Rows at 0 and at infinity are limits for OrcaFlex's own extrapolation.
    if not (rows := [row for row in rows if row[0] != 0]):
        raise InputError(f"{place} has no row for a finite period. Give it RAOs, or remove the direction.")
    numbers = np.array(rows)[:, [0, *map(columns.index, _COLUMNS)]]
    omegas = conventions.omegas(numbers[:, 0]).round(9)
    if len(np.unique(omegas)) < len(omegas):
        raise InputError(f"{place} has two rows for one period or frequency. Keep one of them.")
    order = np.argsort(omegas)
    return _Curve(heading, omegas[order], conventions.values(omegas, numbers[:, 1:7], numbers[:, 7:])[order], place)


def _shared_omegas(curves: list[_Curve], name: str) -> Floats:
    """Each direction may have its own periods: all of them, within the range that every direction covers."""
    omegas = np.unique(np.concatenate([curve.omegas for curve in curves]))
    omegas = omegas[(omegas >= max(c.omegas[0] for c in curves)) & (omegas <= min(c.omegas[-1] for c in curves))]
    if not omegas.size:
        raise InputError(f"{name}: its directions have no range of periods in common. Give them the same periods.")
    return omegas


def _samples(curves: list[_Curve], omegas: Floats) -> Iterator[RaoValue]:
    for curve in curves:
        for dof, values in zip(DOFS, curve.values.T, strict=True):
            for omega, value in zip(omegas.tolist(), np.interp(omegas, curve.omegas, values).tolist(), strict=True):
                yield RaoValue(0.0, curve.heading_deg, omega, dof, value, curve.place)


def _warnings(name: str, model: Section, draught: _Draught, conventions: Conventions, one_grid: bool) -> Iterator[str]:
    if conventions.assumed:
        yield f"{name} leaves conventions out. These are assumed: {'; '.join(conventions.assumed)}."
    if not one_grid:
        yield f"{name}: its directions have different periods. They are interpolated, over the range that all cover."
    length = _optional(draught.vessel_type.get("Length"), f"{name}, Length")
    for vessel in _entries(model, "Vessels"):
        scaled = _optional(vessel.get("Length"), f"{name}, Length")
        if vessel.get("VesselType") == draught.vessel_type.get("Name") and length and scaled not in (None, length):
            yield f"{name}: the RAOs are for the type's length of {length:g}, not scaled to its vessel's {scaled:g}."


def _point(given: Any, default: Floats, conventions: Conventions, place: str) -> Floats:
    """A point in metres, whose coordinates that are ~ take those of `default`."""
    if given is None or given in _UNSET:
        return default
    if not isinstance(given, list) or len(given) != 3:
        raise InputError(f"{place} is not a list of x, y and z. {COPY_AGAIN}")
    point = np.array([_optional(word, place) for word in given], dtype=float) * conventions.length_m
    return np.where(np.isnan(point), default, point)


def _placed(table: xr.Dataset, draught: _Draught, conventions: Conventions) -> xr.Dataset:
    """The table completed by its symmetry, which is about the RAO origin, and then moved to the centre of mass."""
    name, raos, unknown = table.attrs["source"], _section(draught.keys, "DisplacementRAOs"), np.full(3, np.nan)
    origin = _point(raos.get("RAOOrigin"), unknown, conventions, f"{name}, RAOOrigin")
    wave_point = _point(raos.get("PhaseOrigin"), origin, conventions, f"{name}, PhaseOrigin")
    given = draught.keys.get("CentreOfMass", draught.keys.get("CentreOfGravity"))
    offset = _point(given, unknown, conventions, f"{name}, CentreOfMass") - origin
    table = _completed(with_wave_at(table, np.nan_to_num(origin - wave_point)), conventions.symmetry)
    table = table.assign_attrs(point_m=tuple(np.nan_to_num(origin).tolist()))
    if np.isnan(offset).any():
        return table
    moved = (
        f"{name}: translations are moved by {np.linalg.norm(offset):.3g} m from RAOOrigin to CentreOfMass. "
        "OrcaFlex itself does not use that for displacement RAOs, so check that it is the ship's."
    )
    return with_warnings(at_centre_of_gravity(table, offset), [moved] if offset.any() else [])


def _completed(table: xr.Dataset, symmetry: str) -> xr.Dataset:
    if symmetry == "circular":
        return joined([turned(table, angle) for angle in range(0, 360, _CIRCLE_STEP_DEG)])
    if "yz" in symmetry:
        table = joined([table, end_for_end(table)])
    return mirrored(table) if "xz" in symmetry else table


def _check_yaml(printout: Printout, loader: type) -> None:
    """Check the limits on the stream of events: deep nesting crashes the loader, and aliases multiply a file."""
    import yaml

    values = repeated = 0
    sizes: dict[str | None, int] = {}
    opened: list[tuple[str | None, int]] = []
    for event in yaml.parse(printout.text, Loader=loader):
        if isinstance(event, yaml.ScalarEvent):
            values += 1
            sizes[event.anchor] = 1
        elif isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, values))
            values += 1
            sizes[event.anchor] = limits.ALIASED_VALUES + 1  # an alias within its own anchor has no end
            limits.check_count(printout.name, len(opened), limits.DEPTH, "levels of nesting", _SAVE_AGAIN)
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            sizes[anchor] = values - before
        elif isinstance(event, yaml.AliasEvent):
            size = sizes.get(event.anchor, 0)
            values, repeated = values + size, repeated + size
            limits.check_count(
                printout.name, repeated, limits.ALIASED_VALUES, "values that aliases repeat", _SAVE_AGAIN
            )
