"""Froude scaling of a measured response to the ship."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.result_units import IN_SI
from ..core.results import CheckResults, Result
from ..core.units import KNOT_MS
from ..seakeeping.spectra import Spectrum
from .declarations import FROUDE_POWERS, FastSea, Measured
from .ship import FastShip

_MOST_ENERGY_OUTSIDE = 0.25


@dataclass(frozen=True)
class Scaling:
    length: float
    """The ship's over that of what was measured."""
    response: float

    @classmethod
    def of(cls, measured: Measured, length_m: float, beam_m: float) -> "Scaling":
        """A force or a moment also goes with the beam, so that a moment per metre of wave goes with L^2 B."""
        length, (of_length, of_beam) = length_m / measured.length_m, FROUDE_POWERS[measured.unit]
        beam = beam_m / measured.beam_m if measured.beam_m else length
        return cls(length, length**of_length * beam**of_beam)

    def rao(self, measured: Measured) -> tuple[Floats, Floats]:
        """The ship's frequencies, and her amplitudes for a wave of 1 m."""
        omega_rad_s, amplitude = np.array(measured.rao).T
        return omega_rad_s / self.length**0.5, amplitude * self.response / self.length


def check_scaling(ship: FastShip, measured: Measured, seas: Sequence[FastSea], spectrum: Spectrum) -> list[Result]:
    sheet, name, unit = CheckResults("high_speed"), measured.name, measured.unit
    needs_beam = measured.beam_m and FROUDE_POWERS[unit][1]
    beam_m = sheet.need(ship.given.waterline_beam_m, "high_speed.waterline_beam_m") if needs_beam else 1
    scaling = Scaling.of(measured, ship.length_m, beam_m)
    root = math.sqrt(scaling.length)
    for result, value, factor, stated_in in (
        ("scaled_response", measured.value, scaling.response * IN_SI[unit], unit),
        ("scaled_wave_height", measured.hs_m, scaling.length, "m"),
        ("scaled_speed", measured.speed_kn, root * KNOT_MS, "kn"),
        ("scaled_period", measured.period_s, root, "s"),
    ):
        if value is not None:
            sheet.add(result, value * factor, stated_in, item=name)
    if measured.rao:
        omega_rad_s, amplitude = scaling.rao(measured)
        for omega, each in zip(omega_rad_s, amplitude, strict=True):
            sheet.add(
                "scaled_rao", each * IN_SI[unit], unit, item=f"{name}: {omega:.4g} rad/s", note="in a wave of 1 m"
            )
        for sea in seas:
            significant, note = _in_sea(omega_rad_s, amplitude, sea, spectrum)
            sheet.add("scaled_significant", significant * IN_SI[unit], unit, item=f"{name}: {sea.name}", note=note)
    return sheet.results


def _in_sea(omega_rad_s: Floats, amplitude: Floats, sea: FastSea, spectrum: Spectrum) -> tuple[float, str]:
    """The significant amplitude."""
    if sea.mean_period_s is None:
        return math.nan, "the sea has no mean_period_s"
    omega = np.linspace(omega_rad_s[0], omega_rad_s[-1], 400)
    density = spectrum.density(omega, np.array([sea.mean_period_s]))
    if (outside := 1 - 16 * np.trapezoid(density, omega)) > _MOST_ENERGY_OUTSIDE:
        return math.nan, f"{outside:.0%} of the sea's energy lies outside the measured frequencies"
    variance = np.trapezoid(np.interp(omega, omega_rad_s, amplitude) ** 2 * density, omega)
    return 2 * sea.hs_m * math.sqrt(variance), "at the speed and heading of the measurement, not those of the sea"
