"""Slope and deflection by simple beam theory (Mennitt 4 and 6). Shear deflection is left out, as he leaves it."""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats

_STATIONS = 21


@dataclass(frozen=True, eq=False)
class Flexure:
    x_m: Floats
    slope_rad: Floats
    """Positive where the girder rises forward."""
    deflection_m: Floats

    def slope_at(self, x_m: float) -> float:
        return float(np.interp(x_m, self.x_m, self.slope_rad))

    def deflection_at(self, x_m: float) -> float:
        return float(np.interp(x_m, self.x_m, self.deflection_m))

    def quartic(self, lpp_m: float) -> "Flexure":
        """Mennitt's equation 8: the least-squares quartic through the deflections at 21 stations and the two ends."""
        ends = self.x_m[[0, -1]]
        stations = np.unique(np.clip(np.r_[ends, np.linspace(0, lpp_m, _STATIONS)], *ends))
        curve = np.polynomial.Polynomial.fit(stations, np.interp(stations, self.x_m, self.deflection_m), 4)
        return Flexure(self.x_m, curve.deriv()(self.x_m), curve(self.x_m))


def flexure(x_m: Floats, moment_nm: Floats, stiffness_nm2: Floats) -> Flexure:
    """His equation 7, from the line between the ends. Where the stiffness is 0 there is no curvature."""
    curvature = -np.divide(moment_nm, stiffness_nm2, out=np.zeros(len(x_m)), where=stiffness_nm2 != 0)
    slope = _summed(x_m, curvature)
    rise = _summed(x_m, slope)
    tilt = rise[-1] / (x_m[-1] - x_m[0])
    return Flexure(x_m, slope - tilt, rise - tilt * (x_m - x_m[0]))


def _summed(x_m: Floats, values: Floats) -> Floats:
    return np.r_[0, np.cumsum(np.diff(x_m) * (values[1:] + values[:-1]) / 2)]
