"""Motions, in each situation."""

from ..sea_states import ResponseFunction
from .accelerations import cargo_accelerations
from .ship import ship_motions

FUNCTIONS: tuple[ResponseFunction, ...] = (ship_motions, cargo_accelerations)
