"""The loads on the hull, in each situation."""

from ...motions.sea_states import ResponseFunction
from .voyage import hull_loads, require_sound_hull

__all__ = ["FUNCTIONS", "require_sound_hull"]

FUNCTIONS: tuple[ResponseFunction, ...] = (hull_loads,)
