"""A rigid cargo on one-way springs: the three equations of equilibrium in the plane of the deck (Van Hoorn 3.7)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Floats
from ..core.errors import InputError

_MOVEMENTS = {
    "slide forward": (1, 0, 0),
    "slide aft": (-1, 0, 0),
    "slide to port": (0, 1, 0),
    "slide to starboard": (0, -1, 0),
    "turn its bow to port": (0, 0, 1),
    "turn its bow to starboard": (0, 0, -1),
}
_TOLERANCE = 1e-9
_MOST_STEPS = 200


def _thrusts(arms_m: Floats, pushes_rad: Floats) -> Floats:
    """Each spring's force along, force across and moment, for a push of 1. Arms are scaled to about 1."""
    along, across = np.cos(pushes_rad), np.sin(pushes_rad)
    x, y = (arms_m / (np.abs(arms_m).max() or 1)).T
    return np.column_stack([along, across, x * across - y * along])


def free_movements(positions_m: ArrayLike, pushes_rad: ArrayLike) -> list[str]:
    """What no pushes of these springs can resist. Turning is named only where nothing slides freely."""
    from scipy.optimize import nnls

    positions = np.asarray(positions_m, float)
    thrusts = _thrusts(positions - positions.mean(axis=0), np.asarray(pushes_rad, float)).round(12)
    for equations in (2, 3):
        if free := [
            name
            for name, load in _MOVEMENTS.items()
            if any(load[:equations]) and nnls(thrusts[:, :equations].T, -np.array(load[:equations], float))[1] > 1e-6
        ]:
            sliding = equations == 2
            return free if sliding else [name for name in free if name.startswith("turn")] or ["turn"]
    return []


@dataclass(frozen=True, eq=False)
class Springs:
    arms_m: Floats
    """From the cargo's centre of gravity: forward and to port."""
    pushes_rad: Floats
    curves: Sequence[Floats]
    """Rows of compression in m and force in N. No force before the first row; the last slope goes on."""

    def reactions_n(self, loads_n: Floats) -> Floats:
        """Each spring's force, for rows of forces along and across through the centre of gravity.

        Equilibrium is the least of a convex energy. That is piecewise quadratic, so Newton's steps reach it exactly.
        """
        owner, starts_m, stiffness, thrusts = self._ramps
        loads = np.column_stack([loads_n, np.zeros(len(loads_n))])
        shifts, size = np.zeros_like(loads), np.abs(loads).max(axis=1, initial=0)
        # A trace of stiffness, for movements that no spring in contact resists.
        slack = 1e-10 * np.abs(stiffness).sum() * np.eye(3)
        for _ in range(_MOST_STEPS):
            pressed = -shifts @ thrusts.T - starts_m
            forces = stiffness * np.maximum(pressed, 0)
            unbalanced = loads + forces @ thrusts
            # The second term is the rounding of a small compression beyond a wide gap.
            allowed = _TOLERANCE * size + 1e-13 * np.abs(shifts).max(axis=1, initial=0) * np.abs(stiffness).sum()
            if not (rows := np.abs(unbalanced).max(axis=1, initial=0) > allowed).any():
                return np.maximum(forces @ (owner[:, None] == np.arange(len(self.curves))), 0)
            tangent = np.einsum("nk,ki,kj->nij", stiffness * (pressed[rows] >= 0), thrusts, thrusts) + slack
            steps = np.linalg.solve(tangent, unbalanced[rows][..., None])[..., 0]
            steps /= np.linalg.norm(steps, axis=1, keepdims=True)
            push = np.einsum("ni,ni->n", unbalanced[rows], steps)
            shifts[rows] += steps * _travel(pressed[rows], -steps @ thrusts.T, stiffness, push)[:, None]
        raise InputError(
            "seafastening: no equilibrium was found. The stoppers barely hold the cargo: add or move some."
        )

    @cached_property
    def _ramps(self) -> tuple[np.ndarray, Floats, Floats, Floats]:
        """Every curve as a sum of ramps: whose each is, where it starts, the stiffness that it adds, its thrust."""
        owner = np.concatenate([np.full(len(curve) - 1, index) for index, curve in enumerate(self.curves)])
        starts_m = np.concatenate([curve[:-1, 0] for curve in self.curves])
        slopes = [np.diff(curve[:, 1]) / np.diff(curve[:, 0]) for curve in self.curves]
        stiffness = np.concatenate([np.diff(slope, prepend=0) for slope in slopes])
        return owner, starts_m, stiffness, _thrusts(self.arms_m, self.pushes_rad)[owner]


def _travel(pressed: Floats, rates: Floats, stiffness: Floats, push: Floats) -> Floats:
    """How far the cargo goes in one direction before the springs take up the push that is left."""
    engaged = (pressed > 0) | ((pressed == 0) & (rates > 0))
    changes = np.where(engaged, rates < -1e-14, rates > 1e-14)
    kinks = np.where(changes, -pressed / np.where(changes, rates, 1), 0)
    jumps = stiffness * rates**2 * changes * np.where(engaged, -1, 1)
    order = kinks.argsort(axis=1)
    kinks, jumps = (np.pad(np.take_along_axis(each, order, axis=1), ((0, 0), (1, 0))) for each in (kinks, jumps))
    slopes = (stiffness * rates**2 * engaged).sum(axis=1, keepdims=True) + jumps.cumsum(axis=1)
    taken = np.pad((slopes[:, :-1] * np.diff(kinks, axis=1)).cumsum(axis=1), ((0, 0), (1, 0)))
    last = np.arange(len(push)), (taken < push[:, None]).sum(axis=1) - 1
    return kinks[last] + (push - taken[last]) / slopes[last]
