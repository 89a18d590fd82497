"""Motions, in each situation."""

from .accelerations import cargo_accelerations
from .sea_states import ResponseFunction
from .ship import ship_motions

FUNCTIONS: tuple[ResponseFunction, ...] = (ship_motions, cargo_accelerations)
