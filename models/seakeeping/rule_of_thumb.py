"""The surveyors' rule of thumb: 20 degrees of roll or 12.5 of pitch, in 10 seconds (Van Hoorn 2)."""

import math

from ..core.units import GRAVITY_MS2
from ..settings.motions import MotionSettings


def rule_accelerations_ms2(arm_m: tuple[float, float, float], settings: MotionSettings) -> tuple[float, float, float]:
    """Along x, y and z, at a point measured from the middle of the waterline, about which the ship is taken to turn.

    Roll and pitch act one at a time. The paper's rule has no heave.
    """
    x, y, z = arm_m
    roll, pitch = math.radians(settings.rule_roll_deg), math.radians(settings.rule_pitch_deg)
    omega_squared = (math.tau / settings.rule_period_s) ** 2
    return (
        abs(omega_squared * pitch * z + GRAVITY_MS2 * math.sin(pitch)),
        abs(omega_squared * roll * z + GRAVITY_MS2 * math.sin(roll)),
        omega_squared * max(roll * abs(y), pitch * abs(x)),
    )
