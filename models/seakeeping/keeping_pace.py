"""Following seas that the ship keeps pace with, where a program's RAOs may grow without bound."""

import numpy as np

from ..core.arrays import Complexes, Floats
from .rao_set import SURGE, SWAY, YAW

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
