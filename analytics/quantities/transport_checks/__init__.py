"""The loads on the cargo, and stability, in each situation."""

from ...motions.sea_states import ResponseFunction
from .voyage import require_sound, transport_checks

__all__ = ["FUNCTIONS", "require_sound"]

FUNCTIONS: tuple[ResponseFunction, ...] = (transport_checks,)
