"""The conventions and units that an OrcaFlex file declares, as factors on its numbers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from ...models.core.arrays import Complexes, Floats
from ...models.core.errors import InputError
from ...models.core.units import FOOT_M, POUND_KG, unit_scale
from ...models.seakeeping.spectra import wavenumber

T = TypeVar("T")

# In each table, OrcaFlex's default comes first.
_ANGLES = {"degrees": math.radians(1), "radians": 1.0}
_SLOPES = ("max slope", "maximum slope", "max wave slope", "maximum wave slope")
_WAVE_UNITS = {"amplitude": "amplitude", "steepness": "steepness", "wave steepness": "steepness"}
_WAVES = {"period (s)": None, "frequency (rad/s)": 1.0, "frequency (Hz)": math.tau}
_AFTER_CREST_DEG = {"crest": 0, "zero down-crossing": 90, "trough": 180, "zero up-crossing": 270}
_SIGNS = {
    "SurgePositive": {"forward": 1, "aft": -1},
    "SwayPositive": {"port": 1, "starboard": -1},
    "HeavePositive": {"up": 1, "down": -1},
    "RollPositiveStarboard": {"down": 1, "up": -1},
    "PitchPositiveBow": {"down": 1, "up": -1},
    "YawPositiveBow": {"port": 1, "starboard": -1},
}
_SYMMETRIES = {"None": "", "xz plane": "xz", "yz plane": "yz", "xz and yz planes": "xz yz", "xz & yz planes": "xz yz"}
_LENGTHS_M = {unit: unit_scale(unit, "m") for unit in ("m", "mm", "cm", "km", "ft", "in")}
_MASSES_T = {"te": 1.0, "kg": 0.001, "g": 1e-6, "lb": POUND_KG / 1000, "kp": POUND_KG}
_SYSTEMS = {"SI": (1.0, 1.0), "US": (FOOT_M, _MASSES_T["kp"]), "User": None}


@dataclass(frozen=True, eq=False)
class Conventions:
    length_m: float
    mass_t: float | None
    rotation_rad: float
    wave_unit: str
    frequency_rad_s: float | None
    """None where the waves are given by period."""
    lead_rad: float
    after_crest_deg: float
    signs: Floats
    symmetry: str
    assumed: tuple[str, ...]
    """Each key that the file leaves out, with the value taken for it."""

    def omegas(self, waves: Floats) -> Floats:
        return math.tau / waves if self.frequency_rad_s is None else waves * self.frequency_rad_s

    def values(self, omegas: Floats, amplitudes: Floats, phases: Floats) -> Complexes:
        """RAOs in Hindsea's convention, from amplitudes and phases by frequency and mode."""
        k = wavenumber(omegas)[:, None]
        # A slope is in the rotation's own unit of angle; steepness is height over length, k a / pi.
        per_metre = {"amplitude": self.rotation_rad / self.length_m, "steepness": self.rotation_rad * k / math.pi}
        scaled = np.hstack([amplitudes[:, :3], amplitudes[:, 3:] * per_metre.get(self.wave_unit, k)])
        leads = phases * self.lead_rad - math.radians(self.after_crest_deg)
        return np.asarray(self.signs * scaled * np.exp(1j * leads), dtype=complex)


def read_conventions(general: Mapping[str, Any], vessel_type: Mapping[str, Any], name: str) -> Conventions:
    assumed = []

    def choice(key: str, options: Mapping[str, T], section: Mapping[str, Any] = vessel_type) -> T:
        if key not in section:
            assumed.append(f"{key}: {next(iter(options))}")
            return next(iter(options.values()))
        for option, meaning in options.items():
            if option.casefold() == str(section[key]).casefold():
                return meaning
        raise InputError(f'{name}: {key} is "{str(section[key])[:40]}". Hindsea knows: {", ".join(options)}.')

    units = choice("UnitsSystem", _SYSTEMS, general)
    return Conventions(
        length_m=units[0] if units else choice("LengthUnits", _LENGTHS_M, general),
        mass_t=units[1] if units else _MASSES_T.get(str(general.get("MassUnits"))),
        rotation_rad=choice("RAOResponseUnits", _ANGLES),
        wave_unit=choice("RAOWaveUnit", _WAVE_UNITS | dict.fromkeys(_SLOPES, "slope")),
        frequency_rad_s=choice("WavesReferredToBy", _WAVES),
        lead_rad=choice("RAOPhaseConvention", {"lags": -1, "leads": 1}) * choice("RAOPhaseUnitsConvention", _ANGLES),
        after_crest_deg=choice("RAOPhaseRelativeToConvention", _AFTER_CREST_DEG),
        signs=np.array([choice(key, options) for key, options in _SIGNS.items()], dtype=float),
        symmetry=choice("Symmetry", _SYMMETRIES | {"circular": "circular"}),
        assumed=tuple(assumed),
    )
