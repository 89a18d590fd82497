"""Shear force and bending moment in regular waves, by the strip theory of Salvesen, Tuck and Faltinsen (1970).

The motions come from the equations of the whole ship. The loads at a cut are the forces forward of it, summed on their
own, so that they close at the stern only if the two agree.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.arrays import Complexes, Floats
from ..core.digests import NO_CACHE, ArrayCache
from ..core.results import TONNE_N
from ..core.units import GRAVITY_MS2, KNOT_MS, SEAWATER_KGM3
from ..hulls.hull import Hull, Sections, length_weights
from ..hulls.hydrostatics import afloat
from ..seakeeping.rao_set import HEAVE, PITCH, Transfer
from ..seakeeping.strips.equations import Equations
from ..seakeeping.strips.numerics import wave_weights
from ..seakeeping.strips.raos import StripRaos
from ..seakeeping.strips.sections import HEAVE as STRIP_HEAVE
from ..seakeeping.strips.ship import loaded_ship
from ..seakeeping.strips.strips import at_frequency
from ..settings.engineering import MotionSettings
from ..ship.condition import Condition
from .weights import Weights

_WATER_N_M3 = SEAWATER_KGM3 * GRAVITY_MS2


class _VerticalRaos(StripRaos):
    @cached_property
    def speeds_kn(self) -> Floats:
        """Whole knots are close enough, with no resonance of roll to follow."""
        return np.arange(61.0)


def girder_raos(hull: Hull, weights: Weights, settings: MotionSettings, cache: ArrayCache = NO_CACHE) -> StripRaos:
    """With the mass, centre and pitch inertia of the weights, which lie level with the centre of buoyancy."""
    floating = afloat(hull, weights.total_n / TONNE_N, lcb_m=weights.lcg_m)
    condition = Condition(
        draft_m=floating.draft_m, trim_m=floating.trim_m, gm_m=floating.bm_m, pitch_gyradius_m=weights.gyradius_m
    )
    return _VerticalRaos(loaded_ship(hull, condition, settings), settings, cache)


@dataclass(frozen=True, eq=False)
class WaveLoads:
    equations: Equations
    weights: Weights
    cuts_m: Floats

    def __call__(self, transfer: Transfer) -> tuple[Complexes, Complexes]:
        """The shear force and the moment for a wave of 1 m, by the equations' headings, wave frequency and cut."""
        count, speed_ms = len(self.equations.headings_deg), transfer.speed_kn * KNOT_MS
        encounter = transfer.encounter_rad_s[:count]
        rate = 1j * encounter[..., None]
        heave, pitch = (transfer.motions[:count, :, mode, None] for mode in (HEAVE, PITCH))
        diffracted, radiated = self._diffracted(encounter), self._radiated(encounter, heave, pitch, speed_ms)
        here, momentum, its_moment = (one + other for one, other in zip(diffracted, radiated, strict=True))
        force, moment = (
            self._undisturbed[power]
            + heave * (-(rate**2) * self._masses[power] - self._springs[power])
            - pitch * (-(rate**2) * self._masses[power + 1] - self._springs[power + 1])
            for power in (0, 1)
        )
        shear = force + rate * momentum + speed_ms * here
        # Aft of the hull, what the transom sheds still acts at the transom.
        moment = moment + rate * its_moment + speed_ms * (momentum + here * self._arms_on_hull_m)
        couple = self._undisturbed[2] - pitch * self._righting
        return shear, couple + self._arms_m * shear - moment

    def _diffracted(self, encounter_rad_s: Floats) -> tuple[Complexes, Complexes, Complexes]:
        """The water's momentum at each cut; and forward of it, its sum and the moment of that."""
        local = self.equations.momentum(encounter_rad_s)[..., STRIP_HEAVE, :]
        return local @ self._at_cuts * self._phase(self._arms_on_hull_m), *self._in_the_wave(local)

    def _radiated(
        self, encounter_rad_s: Floats, heave: Complexes, pitch: Complexes, speed_ms: float
    ) -> tuple[Complexes, Complexes, Complexes]:
        added = at_frequency(self.equations.strips.added_masses[..., STRIP_HEAVE, STRIP_HEAVE], encounter_rad_s)
        rate = 1j * encounter_rad_s[..., None]
        level, tilt = rate * heave + speed_ms * pitch, -rate * pitch
        plain, first, second = (added @ weights for weights in self._forward)
        here = added @ self._at_cuts * (level + tilt * self._arms_on_hull_m)
        return -here, -(level * plain + tilt * first), -(level * first + tilt * second)

    def _in_the_wave(self, local: Complexes) -> tuple[Complexes, Complexes]:
        """Forward of each cut, the sum of a load that is given in the wave's local phase, and its moment."""
        nodes = local @ self._to_nodes
        parts = [weights[..., 0] * nodes[..., :-1] + weights[..., 1] * nodes[..., 1:] for weights in self._by_interval]
        forward = self._nodes_m[:-1, None] >= self._arms_on_hull_m
        return parts[0] @ forward, parts[1] @ forward

    def _phase(self, arms_m: Floats) -> Complexes:
        loaded = self.equations.loaded
        return np.exp(
            -1j * self.equations.wave_number[..., None] * (arms_m + loaded.floating.lcb_m - loaded.hull.lpp_m / 2)
        )

    @cached_property
    def _arms_m(self) -> Floats:
        return self.cuts_m - self.equations.loaded.floating.lcb_m

    @cached_property
    def _arms_on_hull_m(self) -> Floats:
        return np.clip(self._arms_m, *self.equations.arms_m[[0, -1]])

    @cached_property
    def _nodes_m(self) -> Floats:
        return np.unique(np.r_[self.equations.arms_m, self._arms_on_hull_m])

    @cached_property
    def _to_nodes(self) -> Floats:
        return interpolation(self.equations.arms_m, self._nodes_m)

    @cached_property
    def _at_cuts(self) -> Floats:
        """By station and cut. No momentum is left forward of the bow, or aft of a stern that sheds none."""
        stern_m, bow_m = self.equations.arms_m[[0, -1]]
        carried = (self._arms_m < bow_m) & ((self._arms_m > stern_m) | self.equations.transom)
        return interpolation(self.equations.arms_m, self._arms_on_hull_m) * carried

    @cached_property
    def _by_interval(self) -> Complexes:
        """For a sum and for its moment, by heading, wave frequency, interval and its end."""
        nodes = self._nodes_m
        each = [wave_weights(nodes[index : index + 2], self.equations.wave_number) for index in range(len(nodes) - 1)]
        return np.moveaxis(np.array(each), 0, -2) * self._phase(np.zeros(1))[..., None]

    @cached_property
    def _forward(self) -> Floats:
        """By power, station and cut: the weights of the integral of arm^power times a property, forward of the cut."""
        starts = np.searchsorted(self._nodes_m, self._arms_on_hull_m)
        by_cut = [
            [self._to_nodes[:, start:] @ length_weights(self._nodes_m[start:], power) for start in starts]
            for power in range(3)
        ]
        return np.swapaxes(by_cut, 1, 2)

    @cached_property
    def _masses(self) -> list[Floats]:
        places, lcb_m = np.r_[self.cuts_m, np.inf], self.equations.loaded.floating.lcb_m
        aft = [self.weights.aft_of(places, power, lcb_m) / GRAVITY_MS2 for power in range(3)]
        return [sums[-1] - sums[:-1] for sums in aft]

    @cached_property
    def _springs(self) -> Floats:
        return _WATER_N_M3 * self._sections.breadth_m @ self._forward

    @cached_property
    def _righting(self) -> Floats:
        """The couple of buoyancy that does not lie level with the weights, for a pitch of one radian."""
        sections = self._sections
        return _WATER_N_M3 * (sections.moment_m3 - self.equations.loaded.kg_m * sections.area_m2) @ self._forward[0]

    @cached_property
    def _sections(self) -> Sections:
        return self.equations.loaded.hull.sections(self.equations.loaded.waterline_m)

    @cached_property
    def _undisturbed(self) -> tuple[Complexes, Complexes, Complexes]:
        """The wave's own pressure: its force, the moment of that, and the couple of its force along the ship."""
        forces = self.equations.wave_forces
        couple = forces.surge[..., 1, :] - self.equations.height_m * forces.surge[..., 0, :]
        return *self._in_the_wave(forces.froude_krylov[..., STRIP_HEAVE, :]), self._in_the_wave(couple)[0]


def interpolation(known_m: Floats, wanted_m: Floats) -> Floats:
    """Values at the known places times this are the values, linear between them, at the wanted."""
    return np.array([np.interp(wanted_m, known_m, row) for row in np.eye(len(known_m))])
