"""The one form that all RAOs take, and the same RAOs seen from another point or completed by symmetry.

x is forward, y to port and z up. A heading is where the waves travel to: 0 following, 90 towards port, 180 head.
A wave cos(wt) at the origin gives the motion |rao| cos(wt + arg rao), in m/m or rad/m.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Complexes, Floats
from ..core.errors import InputError
from .rao_set import ROLL, RaoTable
from .spectra import wavenumber

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

DOFS = ("surge", "sway", "heave", "roll", "pitch", "yaw")
TRANSLATIONS, ROTATIONS = DOFS[:3], DOFS[3:]
DIMENSIONS = ("speed_kn", "heading_deg", "omega_rad_s", "dof")
UNITS = {dof: "m/m" if dof in TRANSLATIONS else "rad/m" for dof in DOFS}
SIZE = ("length_m", "beam_m", "draft_m")
CONVENTION = (
    "x forward, y to port, z up; heading is where the waves travel to (0 following, 180 head); "
    "motion = amplitude cos(wt + phase) for a wave cos(wt) at the origin"
)

PointFrame = Literal["centre_of_gravity", "waterline", "unknown"]
"""What `point_m`, the point whose translations a table holds, is measured from.

`waterline` is a file's own origin: in the still waterline, but wherever along the ship its author put it.
"""

_LARGEST = 1e6
MOST_SPEEDS = 100
"""The speeds in a table of RAOs."""
MOST_HEADINGS = 1_500
"""Its headings."""
MOST_FREQUENCIES = 10_000
"""Its frequencies."""
MOST_IN_ALL = 1_000_000
"""The combinations of those three."""
_ANTISYMMETRIC = ("sway", "roll", "yaw")
_AXES = {
    "speed_kn": {"long_name": "speed through the water", "units": "knot"},
    "heading_deg": {"long_name": "direction that the waves travel to, from the bow towards port", "units": "degree"},
    "omega_rad_s": {"long_name": "wave frequency", "units": "rad/s"},
}


def rao_table(
    rao: ArrayLike,
    *,
    speeds_kn: ArrayLike,
    headings_deg: ArrayLike,
    omegas_rad_s: ArrayLike,
    dofs: Sequence[str] = DOFS,
    source: str,
    point_m: Iterable[float] = (0.0, 0.0, 0.0),
    point_frame: PointFrame = "centre_of_gravity",
    displacement_t: float | None = None,
    water_depth_m: float | None = None,
    size_m: Sequence[float | None] = (None, None, None),
    warnings: Iterable[str] = (),
) -> RaoTable:
    """A checked dataset of `rao`, which has a value for every speed, heading, frequency and mode, in that order.

    Its axes ascend, its headings lie in [0, 360), and its modes are in the order of `DOFS`. The attributes
    `displacement_t` and `water_depth_m` are absent where they are unknown, or the water is deep. So are those of
    `SIZE`, which `size_m` gives.
    """
    import xarray as xr

    axes = [np.atleast_1d(np.asarray(axis, dtype=float)) for axis in (speeds_kn, headings_deg, omegas_rad_s)]
    values = np.asarray(rao, dtype=complex)
    _check_axes(axes, dofs, source)
    axes[1] = axes[1] % 360
    _check_values(values, axes, dofs, source)
    orders = [*(np.argsort(axis) for axis in axes), np.argsort([DOFS.index(dof) for dof in dofs])]
    modes = [str(dofs[index]) for index in orders[-1]]
    coordinates = {name: (name, axes[i][orders[i]], _AXES[name]) for i, name in enumerate(_AXES)}
    known = {"displacement_t": displacement_t, "water_depth_m": water_depth_m, **dict(zip(SIZE, size_m, strict=True))}
    return xr.Dataset(
        {"rao": (DIMENSIONS, values[np.ix_(*orders)], {"units": "m/m for translations, rad/m for rotations"})},
        coords={**coordinates, "dof": modes, "unit": ("dof", [UNITS[dof] for dof in modes])},
        attrs={
            "source": source,
            "convention": CONVENTION,
            "point_m": tuple(float(length) + 0.0 for length in point_m),
            "point_frame": point_frame,
            **{name: float(value) for name, value in known.items() if value is not None and np.isfinite(value)},
            "warnings": tuple(warnings),
        },
    )


def check_extent(source: str, speeds: int, headings: int, frequencies: int) -> None:
    for what, count, most in (
        ("speeds", speeds, MOST_SPEEDS),
        ("headings", headings, MOST_HEADINGS),
        ("frequencies", frequencies, MOST_FREQUENCIES),
        ("values of each mode", speeds * headings * frequencies, MOST_IN_ALL),
    ):
        if count > most:
            raise InputError(f"{source} has {count:,} {what}, and the limit is {most:,}. Export it with wider steps.")


def _check_axes(axes: list[Floats], dofs: Sequence[str], source: str) -> None:
    check_extent(source, *map(len, axes))
    for name, axis in zip(_AXES, axes, strict=True):
        if not axis.size or not np.isfinite(axis).all():
            raise InputError(f"{source}: {name} is empty or has a gap. Give a number for each.")
        distinct, counts = np.unique(axis % 360 if name == "heading_deg" else axis, return_counts=True)
        if counts.max() > 1:
            raise InputError(f"{source}: {name} {distinct[counts.argmax()]:g} is given twice. Give it once.")
    if (speed := axes[0].min()) < 0:
        raise InputError(f"{source}: a speed of {speed:g} kn is astern. Give speeds of 0 or more.")
    if (omega := axes[2].min()) <= 0:
        raise InputError(f"{source}: {omega:g} rad/s is no wave's frequency. Give frequencies above 0.")
    if not len(dofs) or len(set(dofs)) < len(dofs) or set(dofs) - set(DOFS):
        raise InputError(f"{source}: its modes are [{', '.join(dofs)}]. Give each once, from {', '.join(DOFS)}.")


def _check_values(values: Complexes, axes: list[Floats], dofs: Sequence[str], source: str) -> None:
    if values.shape != (shape := (*map(len, axes), len(dofs))):
        raise ValueError(f"RAOs of shape {values.shape} do not fit axes of shape {shape}")
    if len(gaps := np.argwhere(~np.isfinite(values))):
        speed, heading, omega, dof = gaps[0]
        raise InputError(
            f"{source}: {dofs[dof]} has no value at {axes[2][omega]:g} rad/s, heading {axes[1][heading]:g} and "
            f"{axes[0][speed]:g} kn ({len(gaps)} of {values.size} values are missing). Each mode needs a value at "
            "every speed, heading and frequency. If the file was cut short, export or copy it again."
        )
    if len(wild := np.argwhere(np.abs(values) > _LARGEST)):
        speed, heading, omega, dof = wild[0]
        raise InputError(
            f"{source}: {dofs[dof]} is {abs(values[speed, heading, omega, dof]):.3g} {UNITS[dofs[int(dof)]]} at "
            f"{axes[2][omega]:g} rad/s, heading {axes[1][heading]:g} and {axes[0][speed]:g} kn. No ship moves so far. "
            "Check that the file holds motions, not loads, and is not damaged."
        )


def mirror_signs(dofs: Iterable[str]) -> Floats:
    """The factor on each mode of a symmetric ship when the heading becomes 360 - heading."""
    return np.array([-1.0 if dof in _ANTISYMMETRIC else 1.0 for dof in dofs])


def mirrored(table: RaoTable) -> RaoTable:
    """The table with the headings that it lacks on the other side of the ship, taking the ship as symmetric."""
    headings = table["heading_deg"].to_numpy()
    images = (360 - headings) % 360
    lacking = np.flatnonzero(np.abs((images[:, None] - headings + 180) % 360 - 180).min(axis=1) > 1e-3)
    sources = np.concatenate([np.arange(len(headings)), lacking])
    every = np.concatenate([headings, images[lacking]])
    order = np.argsort(every)
    signs = np.where((order >= len(headings))[:, None], mirror_signs(table["dof"].to_numpy()), 1.0)
    whole = table.isel(heading_deg=sources[order])
    whole["rao"] = whole["rao"].copy(data=whole["rao"].to_numpy() * signs[:, None, :])
    return whole.assign_coords(heading_deg=("heading_deg", every[order], _AXES["heading_deg"]))


def with_warnings(table: RaoTable, warnings: Iterable[str]) -> RaoTable:
    return table.assign_attrs(warnings=(*table.attrs["warnings"], *warnings))


def as_rows(table: RaoTable) -> "pd.DataFrame":
    """One row for each value, in the columns of Hindsea's own RAO table."""
    rows = table["rao"].reset_coords(drop=True).to_dataframe(dim_order=["speed_kn", "dof", *DIMENSIONS[1:3]])
    values = rows.pop("rao").to_numpy()
    phases = np.where(values == 0, 0.0, np.angle(values, deg=True))
    # Rounded past any solver's accuracy, so that a value reads as its file wrote it.
    amplitudes = [float(f"{amplitude:.10g}") for amplitude in np.abs(values)]
    rows = rows.reset_index().assign(amplitude=amplitudes, phase_deg=phases.round(7) + 0.0)
    return rows[["speed_kn", "omega_rad_s", "heading_deg", "dof", "amplitude", "phase_deg"]]


if TYPE_CHECKING:
    import xarray as xr


def _with_values(table: RaoTable, values: ArrayLike) -> RaoTable:
    return table.assign(rao=table["rao"].copy(data=values))


def with_wave_at(table: RaoTable, offset_m: ArrayLike) -> RaoTable:
    """Phases against the wave at a point that lies `offset_m` (x, y) from where the wave was taken."""
    x, y = np.asarray(offset_m, dtype=float)[:2]
    headings = np.radians(table["heading_deg"].to_numpy())
    k = wavenumber(table["omega_rad_s"].to_numpy(), table.attrs.get("water_depth_m"))
    delay = np.outer(x * np.cos(headings) + y * np.sin(headings), k)
    return _with_values(table, table["rao"].to_numpy() * np.exp(1j * delay)[..., None])


def at_centre_of_gravity(table: RaoTable, offset_m: ArrayLike) -> RaoTable:
    """The motions of G, which lies `offset_m` from the table's point, with phases against the wave there.

    The table's phases must be against the wave at its own point. If it lacks a rotation that moving its translations
    needs, it is returned as it is.
    """
    if not can_move(table, offset_m):
        return table
    return moved(table, offset_m).assign_attrs(point_m=(0.0, 0.0, 0.0), point_frame="centre_of_gravity")


def can_move(table: RaoTable, step_m: ArrayLike) -> bool:
    """Whether the table has each rotation that its translations draw on over that step."""
    given = np.isin(DOFS, table["dof"])
    levers = np.cross(np.eye(3), np.asarray(step_m, dtype=float))
    return not levers[np.ix_(~given[ROLL:], given[:ROLL])].any()


def moved(table: RaoTable, step_m: ArrayLike) -> RaoTable:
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


def turned(table: RaoTable, angle_deg: float) -> RaoTable:
    """All six modes of a body of revolution, in waves that have turned by an angle."""
    cos, sin = np.cos(np.radians(angle_deg)), np.sin(np.radians(angle_deg))
    rotation = np.kron(np.eye(2), [[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
    return _at_headings(_with_values(table, table["rao"].to_numpy() @ rotation.T), table["heading_deg"] + angle_deg)


def end_for_end(table: RaoTable) -> RaoTable:
    """The RAOs at 180 - heading of a hull at rest whose two ends are alike."""
    signs = np.where(np.isin(table["dof"], ("surge", "pitch", "yaw")), -1.0, 1.0)
    return _at_headings(_with_values(table, table["rao"].to_numpy() * signs), 180 - table["heading_deg"])


def _at_headings(table: RaoTable, headings_deg: "xr.DataArray") -> RaoTable:
    axis = ("heading_deg", np.round(headings_deg.to_numpy(), 6) % 360, table["heading_deg"].attrs)
    return table.assign_coords(heading_deg=axis)


def joined(tables: list[RaoTable]) -> RaoTable:
    """Every heading of several tables, each from the first that has it."""
    import xarray as xr

    return xr.concat(tables, "heading_deg").drop_duplicates("heading_deg").sortby("heading_deg")
