"""The responses whose statistics can be taken: anything that is linear in the ship's motions."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ..core.arrays import Complexes
from ..core.units import GRAVITY_MS2
from .rao_set import PITCH, ROLL, SWAY, YAW, Transfer


class Channels(Protocol):
    """One or more responses. Equal channels share their tables, so make it a frozen dataclass."""

    @property
    def count(self) -> int: ...

    @property
    def symmetric(self) -> bool:
        """Whether the amplitudes are the same from either side of a symmetric ship."""
        ...

    @property
    def feels_roll(self) -> bool:
        """Whether roll damping changes them."""
        ...

    def __call__(self, transfer: Transfer) -> Complexes:
        """For a wave of 1 m, by heading, wave frequency and channel."""
        ...


@dataclass(frozen=True)
class Mode:
    """One degree of freedom, in metres or radians."""

    index: int
    count = 1
    symmetric = True

    @property
    def feels_roll(self) -> bool:
        return self.index in (SWAY, ROLL, YAW)

    def __call__(self, transfer: Transfer) -> Complexes:
        return transfer.motions[..., self.index, None]


@dataclass(frozen=True)
class Accelerations:
    """What an accelerometer on board reads along the ship's x, y and z, in m/s2, less the 1 g that it reads at rest.

    Van Hoorn 3.5: the translations, the rotations and the share of gravity along the tilted deck, each in its phase.
    """

    arm_m: tuple[float, float, float]
    """From the RAOs' reference point."""
    roll_factor: float = 1
    pitch_factor: float = 1
    count = 3
    feels_roll = True

    @property
    def symmetric(self) -> bool:
        return self.arm_m[1] == 0

    @property
    def plain(self) -> bool:
        return self.roll_factor == self.pitch_factor == 1

    def __call__(self, transfer: Transfer) -> Complexes:
        rotation = transfer.motions[..., ROLL:] * [self.roll_factor, self.pitch_factor, 1]
        felt = -(transfer.encounter_rad_s**2)[..., None] * (
            transfer.motions[..., :ROLL] + np.cross(rotation, self.arm_m)
        )
        felt[..., 0] -= GRAVITY_MS2 * rotation[..., PITCH - ROLL]
        felt[..., 1] += GRAVITY_MS2 * rotation[..., 0]
        return felt
