"""The same RAOs seen from another point, or completed by a hull's symmetry."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .long_waves import wavenumber
from .rao_set import ROLL
from .rao_table import DOFS

if TYPE_CHECKING:
    import xarray as xr


def _with_values(table: "xr.Dataset", values: ArrayLike) -> "xr.Dataset":
    return table.assign(rao=table["rao"].copy(data=values))


def with_wave_at(table: "xr.Dataset", offset_m: ArrayLike) -> "xr.Dataset":
    """Phases against the wave at a point that lies `offset_m` (x, y) from where the wave was taken."""
    x, y = np.asarray(offset_m, dtype=float)[:2]
    headings = np.radians(table["heading_deg"].to_numpy())
    k = wavenumber(table["omega_rad_s"].to_numpy(), table.attrs.get("water_depth_m"))
    delay = np.outer(x * np.cos(headings) + y * np.sin(headings), k)
    return _with_values(table, table["rao"].to_numpy() * np.exp(1j * delay)[..., None])


def at_centre_of_gravity(table: "xr.Dataset", offset_m: ArrayLike) -> "xr.Dataset":
    """The motions of G, which lies `offset_m` from the table's point, with phases against the wave there.

    The table's phases must be against the wave at its own point. If it lacks a rotation that moving its translations
    needs, it is returned as it is.
    """
    if not can_move(table, offset_m):
        return table
    return moved(table, offset_m).assign_attrs(point_m=(0.0, 0.0, 0.0), point_frame="centre_of_gravity")


def can_move(table: "xr.Dataset", step_m: ArrayLike) -> bool:
    """Whether the table has each rotation that its translations draw on over that step."""
    given = np.isin(DOFS, table["dof"])
    levers = np.cross(np.eye(3), np.asarray(step_m, dtype=float))
    return not levers[np.ix_(~given[ROLL:], given[:ROLL])].any()


def moved(table: "xr.Dataset", step_m: ArrayLike) -> "xr.Dataset":
    """The motions of a point that step from the table's, with phases against the wave there. See `can_move`.

    The attribute `in_file_m` keeps where the point lies in the file's own axes.
    """
    step, attrs = np.asarray(step_m, dtype=float), table.attrs
    modes = [DOFS.index(dof) for dof in table["dof"].to_numpy()]
    shift = np.eye(len(DOFS))
    shift[ROLL:, :ROLL] = np.cross(np.eye(3), step)
    there = with_wave_at(_with_values(table, table["rao"].to_numpy() @ shift[np.ix_(modes, modes)]), step)
    places = {key: attrs[key] for key in ("point_m", "from_midships_m") if key in attrs}
    places["in_file_m"] = attrs.get("in_file_m", attrs["point_m"])
    there = there.assign_attrs({key: tuple((step + place).tolist()) for key, place in places.items()})
    if inviscid := attrs.get("inviscid_roll"):
        return there.assign_attrs(inviscid_roll=replace(inviscid, yielding=inviscid.yielding @ shift))
    return there


def turned(table: "xr.Dataset", angle_deg: float) -> "xr.Dataset":
    """All six modes of a body of revolution, in waves that have turned by an angle."""
    cos, sin = np.cos(np.radians(angle_deg)), np.sin(np.radians(angle_deg))
    rotation = np.kron(np.eye(2), [[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
    return _at_headings(_with_values(table, table["rao"].to_numpy() @ rotation.T), table["heading_deg"] + angle_deg)


def end_for_end(table: "xr.Dataset") -> "xr.Dataset":
    """The RAOs at 180 - heading of a hull at rest whose two ends are alike."""
    signs = np.where(np.isin(table["dof"], ("surge", "pitch", "yaw")), -1.0, 1.0)
    return _at_headings(_with_values(table, table["rao"].to_numpy() * signs), 180 - table["heading_deg"])


def _at_headings(table: "xr.Dataset", headings_deg: "xr.DataArray") -> "xr.Dataset":
    axis = ("heading_deg", np.round(headings_deg.to_numpy(), 6) % 360, table["heading_deg"].attrs)
    return table.assign_coords(heading_deg=axis)


def joined(tables: list["xr.Dataset"]) -> "xr.Dataset":
    """Every heading of several tables, each from the first that has it."""
    import xarray as xr

    return xr.concat(tables, "heading_deg").drop_duplicates("heading_deg").sortby("heading_deg")
