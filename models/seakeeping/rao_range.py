"""What a table of RAOs tells of the waves beyond its own frequencies.

Past the last resonance a motion only dies away, and short of the first the ship follows the water. An end of the
table that has not got so far is open: nothing is known beyond it.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..core.arrays import Complexes, Floats
from .long_waves import wavenumber
from .rao_set import HEAVE, PITCH, ROLL, SURGE, SWAY, YAW

if TYPE_CHECKING:
    import xarray as xr

DIED_AWAY = 0.3
"""A motion is over once it has fallen to this share of its peak."""

_NEGLIGIBLE = 0.05
_FOLLOWS_THE_WATER = (0.7, 1.3)
_LOWEST_RAD_S, _HIGHEST_RAD_S, _STEP = 0.1, 3.0, 1.1


class OpenEnds(NamedTuple):
    """The modes that are unknown in longer waves than the table's, and in shorter ones."""

    long: tuple[str, ...]
    short: tuple[str, ...]


def open_ends(table: "xr.Dataset") -> OpenEnds:
    """Judged at the lowest speed, on each mode's largest amplitude at any heading."""
    largest = np.abs(table["rao"].to_numpy()[0]).max(axis=0).T
    dofs = table["dof"].to_numpy().tolist()
    curves = {dof: curve for dof, curve in zip(dofs, largest, strict=True) if curve.max() > 1e-9}
    slope = wavenumber(table["omega_rad_s"].to_numpy(), table.attrs.get("water_depth_m"))
    unsettled = {
        "heave": lambda curve: not _FOLLOWS_THE_WATER[0] <= curve[0] <= _FOLLOWS_THE_WATER[1],
        "roll": lambda curve: (curve / slope).argmax() == 0,
        "pitch": lambda curve: curve.argmax() == 0,
    }
    given = [dof for dof in unsettled if dof in curves]
    return OpenEnds(
        long=tuple(dof for dof in given if unsettled[dof](curves[dof])),
        short=tuple(dof for dof in given if curves[dof][-1] > DIED_AWAY * curves[dof].max()),
    )


def continued(omega_rad_s: Floats, motions: Complexes) -> tuple[Floats, Complexes]:
    """The frequencies, and the motions by speed, heading, frequency and mode, carried on over a sea's whole range.

    In longer waves the translations stay, and the rotations go with the waves' slope. In shorter ones the
    accelerations stay, which is on the safe side: the waves' forces die away too. Motions that are
    negligible by the table's end are not carried on.
    """
    first, last = omega_rad_s[[0, -1]]
    steps = _STEP ** np.arange(1, 60)
    lower, higher = (first / steps)[::-1], last * steps
    lower, higher = lower[lower >= _LOWEST_RAD_S], higher[higher <= _HIGHEST_RAD_S]
    largest = np.nan_to_num(np.abs(motions[..., [HEAVE, ROLL, PITCH]])).max(axis=(0, 1))
    if (largest[-1] <= _NEGLIGIBLE * largest.max(axis=0)).all():
        higher = higher[:0]
    longer = motions[..., :1, :] * np.where(np.arange(motions.shape[-1]) < ROLL, 1, (lower[:, None] / first) ** 2)
    shorter = motions[..., -1:, :] * (last / higher[:, None]) ** 2
    return np.concatenate([lower, omega_rad_s, higher]), np.concatenate([longer, motions, shorter], axis=-2)


_SLOW_RAD_S = 0.15
"""No ship has a natural frequency this low, so a peak that is met more slowly is the theory's and not hers."""


def without_spikes(motions: Complexes, omega_rad_s: Floats, encounter_rad_s: Floats) -> Complexes:
    """The motions, by heading, frequency and mode, with none larger where she keeps pace than at either side of that.

    Strip theory divides by the encounter frequency. Surge, sway and yaw have no stiffness and do grow there, so it is
    their accelerations that are held. Phases stay as they are.
    """
    slow = (np.abs(encounter_rad_s) < _SLOW_RAD_S) & (encounter_rad_s < omega_rad_s / 2)
    if not slow.any():
        return motions
    sizes = np.abs(motions)
    sizes[..., [SURGE, SWAY, YAW]] *= encounter_rad_s[..., None] ** 2
    held = motions.copy()
    for heading in np.flatnonzero(slow.any(axis=1)):
        within = np.flatnonzero(slow[heading])
        sides = [side for side in (within[0] - 1, within[-1] + 1) if 0 <= side < len(omega_rad_s)]
        if sides:
            size, most = sizes[heading, within], sizes[heading, sides].max(axis=0)
            held[heading, within] *= np.divide(most, size, out=np.ones_like(size), where=size > most)
    return held
