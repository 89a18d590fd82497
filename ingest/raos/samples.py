"""Single RAO values, in the order of a file, and the full table that they make."""

import cmath
import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from ...models.core.errors import InputError
from ...models.seakeeping.rao_table import DOFS, rao_table

# A heading given as both -180 and 180 is solved twice, and agrees only to its rounding.
_SAME = {"rel_tol": 0.005, "abs_tol": 1e-5}
_SPARSEST = 20


class RaoValue(NamedTuple):
    """One value, already in Hindsea's convention."""

    speed_kn: float
    heading_deg: float
    omega_rad_s: float
    dof: str
    value: complex
    place: str


def polar(amplitude: float, lead_deg: float) -> complex:
    return cmath.rect(amplitude, math.radians(lead_deg))


def tabulate(samples: Iterable[RaoValue], source: str, **attributes: Any) -> xr.Dataset:
    """The table of samples that fill a grid. `attributes` are those of `rao_table`."""
    cells = _distinct(samples)
    if not cells:
        raise InputError(f"{source} has no rows of RAOs. If it was cut short, copy or export it again.")
    axes, indices = zip(*(np.unique(column, return_inverse=True) for column in zip(*cells, strict=True)), strict=True)
    shape = [len(axis) for axis in axes]
    if math.prod(shape) > _SPARSEST * len(cells):
        raise InputError(
            f"{source}: {len(cells)} values cannot fill {shape[0]} speeds, {shape[1]} headings and {shape[2]} "
            "frequencies. Give every mode at the same speeds, headings and wave (not encounter) frequencies."
        )
    values = np.full(shape, np.nan, dtype=complex)
    values[indices] = [sample.value for sample in cells.values()]
    dofs = [DOFS[index] for index in axes[3]]
    return rao_table(
        values, speeds_kn=axes[0], headings_deg=axes[1], omegas_rad_s=axes[2], dofs=dofs, source=source, **attributes
    )


def _distinct(samples: Iterable[RaoValue]) -> dict[tuple[float, float, float, int], RaoValue]:
    cells: dict[tuple[float, float, float, int], RaoValue] = {}
    for sample in samples:
        speed, heading, omega, dof, value, place = sample
        key = round(speed, 4), round(heading % 360, 6) % 360, round(omega, 9), DOFS.index(dof)
        first = cells.setdefault(key, sample)
        if first is not sample and not cmath.isclose(first.value, value, **_SAME):
            raise InputError(
                f"{place}: {dof} at {omega:g} rad/s, heading {heading:g} and {speed:g} kn differs from the value at "
                f"{first.place}. Keep one of them: a file holds one loading condition."
            )
    return cells


def described(table: xr.Dataset, form: str, *notes: str) -> xr.Dataset:
    """The table, with the name of its file's format and sentences on how it was understood."""
    return table.assign_attrs(format=form, notes=notes)
