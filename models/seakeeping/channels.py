"""The responses whose statistics can be taken: anything that is linear in the ship's motions."""

from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from ..core.arrays import Complexes
from ..core.units import GRAVITY_MS2
from .rao_set import HEAVE, PITCH, ROLL, SWAY, YAW, RaoSet, Transfer
from .spectra import wavenumber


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
class Modes:
    """Several at once, which takes hardly longer than one."""

    indices: tuple[int, ...]
    symmetric = True

    @property
    def count(self) -> int:
        return len(self.indices)

    @property
    def feels_roll(self) -> bool:
        return any(Mode(index).feels_roll for index in self.indices)

    def __call__(self, transfer: Transfer) -> Complexes:
        return transfer.motions[..., self.indices]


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


@dataclass(frozen=True)
class Stress:
    """A stress in MPa that is a sum over the three accelerations at a point, each in its phase."""

    arm_m: tuple[float, float, float]
    mpa_per_ms2: tuple[float, float, float]
    count = 1
    feels_roll = True

    @property
    def symmetric(self) -> bool:
        """From the other side, the transverse acceleration alone changes its sign."""
        along, across, up = self.mpa_per_ms2
        return self.arm_m[1] == 0 and (across == 0 or along == up == 0)

    def __call__(self, transfer: Transfer) -> Complexes:
        return Accelerations(self.arm_m)(transfer) @ np.array(self.mpa_per_ms2)[:, None]


@dataclass(frozen=True)
class RelativeMotion:
    """How far the undisturbed wave rises against each of some points of the ship, in metres."""

    raos: RaoSet = field(repr=False)
    arms_m: tuple[tuple[float, float], ...]
    """Forward and to port of the RAOs' reference point."""
    wave_arm_m: tuple[float, float]
    """Likewise, where the wave is taken that the phases are against."""
    feels_roll = True

    @property
    def count(self) -> int:
        return len(self.arms_m)

    @property
    def symmetric(self) -> bool:
        return not any(y for _, y in self.arms_m)

    def __call__(self, transfer: Transfer) -> Complexes:
        (x, y), headings_rad = np.transpose(self.arms_m), np.radians(self.raos.headings_deg)[:, None, None]
        down_wave_m = (x - self.wave_arm_m[0]) * np.cos(headings_rad) + (y - self.wave_arm_m[1]) * np.sin(headings_rad)
        wave = np.exp(-1j * wavenumber(self.raos.omega_rad_s, self.raos.water_depth_m)[:, None] * down_wave_m)
        heave, roll, pitch = (transfer.motions[..., mode, None] for mode in (HEAVE, ROLL, PITCH))
        return wave - (heave + y * roll - x * pitch)
