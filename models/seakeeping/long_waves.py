"""The long-wave test: in a wave far longer than itself, any free ship moves as the water's surface does.

That holds whatever the hull, so RAOs that fail it were most likely read in the wrong units, signs or headings.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Complexes, Floats
from ..core.units import GRAVITY_MS2
from .rao_set import RaoTable
from .rao_table import UNITS
from .spectra import wavenumber

LONG_WAVE_RAD_S = 0.32
"""The highest frequency that counts as long: a wave of 600 m."""

_AMPLITUDE_FACTOR = 1.5
_ROLL_FACTOR = 2.0
_PHASE_DEG = 30.0
# A heading tests a mode only where the mode has at least this share of its largest long-wave value.
TESTED_SHARE = 0.45
# No ship rolls more slowly than this, nor at resonance by more than this many wave slopes.
_SLOWEST_ROLL_RAD_S = 0.1
_RESONANT_SLOPES = 30.0
_NEAR_RESONANCE = 0.7
# Just short of resonance a ship rolls by at least this many. Past it, a tender one may hardly roll at all.
_LEAST_SLOPES = 0.1
_LONGEST_SHIP_M = 400
# In a shorter wave only a gross slip shows. These bound a mode's largest amplitude at any heading, over the water's.
_SHORTER_WAVE_BOUNDS = {"heave": (0, 5.0), "roll": (0, _RESONANT_SLOPES), "pitch": (0.03, 3.0)}


@dataclass(frozen=True)
class Probe:
    """One mode at one heading in the longest wave, beside what the water does."""

    dof: str
    heading_deg: float
    omega_rad_s: float
    found: complex
    expected: complex
    size_passed: bool
    phase_passed: bool

    @property
    def passed(self) -> bool:
        return self.size_passed and self.phase_passed

    @property
    def in_size(self) -> str:
        found, expected = (f"{abs(z):.3g} {UNITS[self.dof]}" for z in (self.found, self.expected))
        return f"{self.dof} at heading {self.heading_deg:g} is {found}, not about {expected}"

    def __str__(self) -> str:
        found, expected = (f"{abs(z):.3g} {UNITS[self.dof]} at {_phase_deg(z)}" for z in (self.found, self.expected))
        return f"{self.dof} at heading {self.heading_deg:g} is {found} degrees, not about {expected}"


def _phase_deg(value: complex) -> int:
    return round(float(np.angle(value, deg=True)))


def long_wave_shares(headings_deg: Floats) -> dict[str, Floats]:
    """By mode and heading, the signed share of its largest value that the mode has in a long wave. Yaw has none."""
    along, across = np.cos(np.radians(headings_deg)), np.sin(np.radians(headings_deg))
    return {"surge": along, "sway": across, "heave": np.ones_like(along), "roll": across, "pitch": -along}


def long_wave_probes(table: RaoTable) -> list[Probe]:
    """The test at the table's lowest speed and frequency. Empty if it has no long wave, or no mode to test.

    Yaw is left out, and so are surge and sway under way: their limits depend on the hull.
    """
    omegas, headings = table["omega_rad_s"].to_numpy(), table["heading_deg"].to_numpy()
    if (omega := float(omegas[0])) > LONG_WAVE_RAD_S:
        return []
    curves = dict(zip(table["dof"].to_numpy().tolist(), np.moveaxis(table["rao"].to_numpy()[0], -1, 0), strict=True))
    shares = long_wave_shares(headings)
    stretch = _orbit_stretch(table, curves, shares)
    slope = stretch * omega**2 / GRAVITY_MS2
    limits = {"surge": -1j * stretch, "sway": -1j * stretch, "heave": 1, "roll": -1j * slope, "pitch": -1j * slope}
    if table["speed_kn"][0] > 0:
        del shares["surge"], shares["sway"]
    return [
        _probe(dof, float(headings[index]), omegas, curves[dof][index], limits[dof] * share[index])
        for dof, share in shares.items()
        if dof in curves
        for index in np.flatnonzero(np.abs(share) >= TESTED_SHARE)
    ]


def _orbit_stretch(table: RaoTable, curves: dict[str, Complexes], shares: dict[str, Floats]) -> float:
    """coth(k h), by which shallow water widens the water's orbit and steepens the wave.

    Where the depth is not stated, surge and sway show it.
    """
    omega = float(table["omega_rad_s"][0])
    if depth_m := table.attrs.get("water_depth_m"):
        return float(wavenumber(omega, depth_m) / wavenumber(omega))
    orbits = [
        abs(value / share)
        for dof in curves.keys() & {"surge", "sway"}
        for value, share in zip(curves[dof][:, 0], shares[dof], strict=True)
        if abs(share) >= TESTED_SHARE
    ]
    return max(1.0, min(orbits, default=1.0))


def _probe(dof: str, heading_deg: float, omegas: Floats, curve: Complexes, expected: complex) -> Probe:
    omega, found = float(omegas[0]), complex(curve[0])
    ratio = found / expected
    # A long ship spans enough of the wave to average some of it away.
    spanned = float(np.sinc(wavenumber(omega) * _LONGEST_SHIP_M * math.cos(math.radians(heading_deg)) / math.tau))
    least, most = spanned / _AMPLITUDE_FACTOR, _AMPLITUDE_FACTOR
    if dof == "roll":
        # Roll resonates in waves that are already long, and near resonance only its size can be judged.
        natural = _roll_resonance_rad_s(omegas, curve)
        tuning = omega / max(natural or 0, _SLOWEST_ROLL_RAD_S)
        if tuning > _NEAR_RESONANCE:
            fits = (_LEAST_SLOPES if natural else 0) < abs(ratio) < _RESONANT_SLOPES
            return Probe(dof, heading_deg, omega, found, expected, fits, True)
        least, most = spanned / _ROLL_FACTOR, _ROLL_FACTOR / (1 - tuning**2)
    in_phase = abs(_phase_deg(ratio)) <= _PHASE_DEG
    return Probe(dof, heading_deg, omega, found, expected, least <= abs(ratio) <= most, in_phase)


def _roll_resonance_rad_s(omegas: Floats, roll: Complexes) -> float | None:
    """Where roll is most for the waves' slope. None where that is no resonance, which then lies below the table."""
    gain = np.abs(roll) / omegas**2
    peak = int(gain.argmax())
    past = 1.5 * omegas[peak]
    is_sharp = past > omegas[-1] or np.interp(past, omegas, gain) < 0.4 * gain[peak]
    return float(omegas[peak]) if peak and is_sharp else None


def amplitude_faults(table: RaoTable) -> list[Probe]:
    """For each mode whose size is wrong at over half of its headings, the one where it should be largest.

    A table that has no long wave is held to wide bounds in its longest.
    """
    if table["omega_rad_s"][0] > LONG_WAVE_RAD_S:
        return [probe for probe in _shorter_wave_probes(table) if not probe.passed]
    probes, faults = long_wave_probes(table), []
    for dof in UNITS:
        own = [probe for probe in probes if probe.dof == dof]
        if 2 * len(failed := [probe for probe in own if not probe.size_passed]) > len(own):
            faults.append(max(failed, key=lambda probe: abs(probe.expected)))
    return faults


def _shorter_wave_probes(table: RaoTable) -> Iterator[Probe]:
    omega, headings = float(table["omega_rad_s"][0]), table["heading_deg"].to_numpy()
    slope = float(wavenumber(omega, table.attrs.get("water_depth_m")))
    for dof, (least, most) in _SHORTER_WAVE_BOUNDS.items():
        if dof in table["dof"]:
            values, water = table["rao"].sel(dof=dof).to_numpy()[0, :, 0], 1 if dof == "heave" else slope
            at = np.abs(values).argmax()
            tested = np.abs(np.cos(np.radians(headings))).max() >= TESTED_SHARE
            fits = least * tested <= abs(values[at]) / water <= most
            yield Probe(dof, float(headings[at]), omega, complex(values[at]), water, bool(fits), True)


def phases_fail(table: RaoTable) -> bool:
    """Whether some mode's phase is wrong at over half of its headings."""
    probes = long_wave_probes(table)
    return any(sum(-1 if probe.phase_passed else 1 for probe in probes if probe.dof == dof) > 0 for dof in UNITS)


def long_wave_faults(table: RaoTable) -> list[str]:
    """A clause for each mode that fails the test anywhere, about the failing heading where it should be largest."""
    failed = sorted((probe for probe in long_wave_probes(table) if not probe.passed), key=lambda p: abs(p.expected))
    clearest = {probe.dof: probe for probe in failed}
    return [str(clearest[dof]) for dof in UNITS if dof in clearest]
