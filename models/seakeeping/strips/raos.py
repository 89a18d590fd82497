"""RAOs by strip theory. Nothing is solved until it is asked for."""

import math
from collections.abc import Sequence
from dataclasses import astuple, replace
from functools import cached_property, lru_cache

import numpy as np

from ...core.arrays import Complexes, Floats
from ...core.digests import NO_CACHE, ArrayCache, digest
from ...core.errors import InputError
from ...core.units import GRAVITY_MS2, KNOT_MS
from ...hulls.hull import Hull
from ...settings.engineering import MotionSettings
from ...ship.cargo import CargoBody, Point
from ...ship.condition import Condition
from ..rao_set import (
    LEAST_ENCOUNTER_RAD_S,
    ROLL,
    ROLL_PERIOD_TOLERANCE,
    SURGE,
    Motions,
    RaoSet,
    RaoTable,
    RollResonance,
    Transfer,
    encounter_frequency,
)
from ..rao_table import DOFS, mirror_signs, rao_table
from .equations import LATERAL, VERTICAL, Equations
from .roll import FreeRoll, damping_source, free_roll
from .ship import Ship, loaded_ship
from .strips import Strips

HEADINGS_DEG = np.arange(0.0, 181, 15)
OMEGAS_RAD_S = np.r_[100:500:2.5, 500:1000:5, 1000:2000:20, 2000:3001:50] / 1000
"""Fine enough for a resonance of roll with 1% of critical damping."""

_OTHER_SIDE = slice(-2, 0, -1)
_LEAST_DAMPING = 0.01
_FASTEST_KN = 60
_KEPT_AS = "complex64"


class StripRaos(RaoSet):
    """The translations are those of the centre of gravity, and the wave's phase is taken amidships."""

    omega_rad_s = OMEGAS_RAD_S
    headings_deg = np.r_[HEADINGS_DEG, 360 - HEADINGS_DEG[_OTHER_SIDE]]
    any_speed = symmetric = True
    modes = frozenset(range(len(DOFS)))

    def __init__(self, ship: Ship, settings: MotionSettings, cache: ArrayCache = NO_CACHE) -> None:
        self.ship, self.settings, self.cache = ship, settings, cache
        loaded = ship.loaded
        self.fingerprint = digest(loaded.hull.digest, loaded.floating, ship.condition, ship.roll_gyradius_m, settings)

    @property
    def equations(self) -> Equations:
        """On `HEADINGS_DEG` and `OMEGAS_RAD_S`. Its strips hold the sectional coefficients and forces."""
        return _equations(self)

    @cached_property
    def free_roll(self) -> FreeRoll:
        def solved() -> list[np.ndarray]:
            resonance, *rest = astuple(free_roll(self.ship, self.equations, self.settings))
            return [np.array(resonance), np.array(rest)]

        resonance, rest = self.cache.kept(digest(self.fingerprint, "free roll"), solved)
        return FreeRoll(RollResonance(*resonance.tolist()), *rest.tolist())

    @cached_property
    def resonance(self) -> RollResonance:
        return self.free_roll.resonance

    @cached_property
    def speeds_kn(self) -> Floats:
        """Closest from the speed at which a whole band of following waves is met at the natural period of roll.

        The encounter frequency there has a flat top, g / 4U, and roll changes by per cents in a tenth of a knot.
        """
        tenths = GRAVITY_MS2 * self.resonance.period_s / (4 * math.tau) / KNOT_MS * 10
        closer, closest = (min(10 * round(share * tenths / 10), 10 * _FASTEST_KN) for share in (0.5, 0.85))
        return np.r_[0:closer:5, closer:closest:2.5, closest : 10 * _FASTEST_KN + 1] / 10

    def at(self, speed_kn: float) -> Transfer:
        return _all_round(self, speed_kn)

    def solve(self, equations: Equations, speed_kn: float) -> Transfer:
        """At the equations' own headings and frequencies, with the linear roll damping only.

        Where the ship keeps pace with the waves the theory fails, and the encounter frequency is held off zero.
        """
        ship, roll, speed_ms = self.ship, self.free_roll, speed_kn * KNOT_MS
        encounter = encounter_frequency(equations.omega_rad_s, equations.headings_deg[:, None], speed_kn)
        encounter = np.copysign(np.maximum(np.abs(encounter), LEAST_ENCOUNTER_RAD_S), encounter)
        forces = equations.excitation(encounter, speed_ms)
        inertia = ship.mass_kg * np.array([1, 1, 1, 0, ship.pitch_gyradius_m**2, ship.yaw_gyradius_m**2])
        inertia[ROLL] = roll.inertia_kgm2
        own = -(encounter[..., None] ** 2) * inertia + 0j
        damper = 1j * encounter * roll.critical_nms
        own[..., ROLL] += damper * roll.resonance.uncertain_at(speed_kn)
        motions, yielding = np.zeros((2, *forces.shape), complex)
        motions[..., SURGE] = forces[..., SURGE] / own[..., SURGE]
        for modes in (VERTICAL, LATERAL):
            impedance = equations.impedance(encounter, speed_ms, modes)
            impedance[..., range(len(modes)), range(len(modes))] += own[..., modes]
            compliance = _inverse(impedance)
            motions[..., modes] = np.einsum("...ij,...j->...i", compliance, forces[..., modes])
            if ROLL in modes:
                yielding[..., modes] = damper[..., None] * compliance[..., modes.index(ROLL)]
        return Transfer(speed_kn, encounter, motions, yielding)

    def table(
        self,
        speeds_kn: Sequence[float] | None = None,
        headings_deg: Floats | None = None,
        omega_rad_s: Floats | None = None,
    ) -> RaoTable:
        """By default at the design speeds. Headings lie from 0 to 180 degrees, and frequencies up to 3 rad/s."""
        settings, equations = self.settings, self.equations
        speeds = sorted(set(speeds_kn or (*settings.head_speeds_kn, *settings.beam_speeds_kn)))
        if outside := [speed for speed in speeds if not 0 <= speed <= _FASTEST_KN]:
            raise InputError(f"There are no RAOs for {outside[0]:g} kn. Give a speed of 0 to {_FASTEST_KN}.")
        if headings_deg is not None or omega_rad_s is not None:
            headings = HEADINGS_DEG if headings_deg is None else headings_deg
            omegas = OMEGAS_RAD_S if omega_rad_s is None else omega_rad_s
            equations = replace(equations, headings_deg=headings, omega_rad_s=omegas)
        amplitude_rad, hull = math.radians(settings.table_roll_deg), self.ship.loaded.hull
        added = self.resonance.added_at(amplitude_rad, 0)
        transfers = [self.solve(equations, kn).damped(self.resonance.added_at(amplitude_rad, kn)) for kn in speeds]
        centre_m = (self.ship.loaded.floating.lcb_m - hull.lpp_m / 2, 0.0, self.ship.loaded.kg_m)
        return rao_table(
            [transfer.motions for transfer in transfers],
            speeds_kn=speeds,
            headings_deg=equations.headings_deg,
            omegas_rad_s=equations.omega_rad_s,
            source="Hindsea's strip theory",
            displacement_t=self.ship.loaded.floating.displacement_t,
            size_m=(hull.lpp_m, hull.beam_m, self.ship.loaded.floating.draft_m),
            warnings=(*self.remarks(), *self._about_the_table(transfers, added)),
        ).assign_attrs(
            from_midships_m=centre_m,
            roll_period_s=self.resonance.period_s,
            roll_damping=self.resonance.uncertain_damping + added,
        )

    def remarks(self) -> tuple[str, ...]:
        ship, roll, remarks = self.ship, self.free_roll, []
        stated_s, inertia = ship.condition.roll_period_s, roll.inertia_kgm2
        mismatch = stated_s and abs(stated_s / roll.computed_period_s - 1) > ROLL_PERIOD_TOLERANCE
        if mismatch and (ship.condition.roll_gyradius_m or inertia <= 0):
            implied = (
                f"a gyradius of {math.sqrt(inertia / ship.mass_kg):.1f} m" if inertia > 0 else "a negative inertia"
            )
            remarks.append(
                f"roll_period_s is {stated_s:g}, but GM and a gyradius of {ship.roll_gyradius_m:.3g} m give "
                f"{roll.computed_period_s:.1f} s. The stated period is used, which takes {implied}."
            )
        if roll.resonance.damping < _LEAST_DAMPING and roll.resonance.is_linear:
            remarks.append(
                f"The roll damping is only {roll.resonance.damping:.2%} of critical. No real hull has so little, and "
                "roll near resonance is not resolved. Give roll_damping."
            )
        return tuple(remarks)

    def _about_the_table(self, transfers: list[Transfer], added_damping: float) -> list[str]:
        floor, warnings = LEAST_ENCOUNTER_RAD_S, []
        if held := [one.speed_kn for one in transfers if one.speed_kn and (one.encounter_rad_s == -floor).any()]:
            warnings.append(
                f"At {', '.join(f'{speed:g}' for speed in held)} kn the ship keeps pace with some following waves, "
                f"where strip theory fails. Their encounter frequency is held at {floor:g} rad/s."
            )
        if added_damping:
            warnings.append(
                f"This table's quadratic roll damping is linearised at {self.settings.table_roll_deg:g} degrees. "
                "Statistics linearise it for each sea state."
            )
        return warnings


def strip_motions(
    hull: Hull,
    condition: Condition,
    settings: MotionSettings,
    cache: ArrayCache = NO_CACHE,
    cargo: CargoBody | None = None,
) -> Motions:
    """The motions of a hull in a condition. The condition is checked now."""
    ship = loaded_ship(hull, condition, settings, cargo)
    floating = ship.loaded.floating
    return Motions(
        rao_set=StripRaos(ship, settings, cache),
        reference=Point(x_from_ap_m=floating.lcb_m, z_above_base_m=ship.loaded.kg_m),
        waterline_middle=Point(x_from_ap_m=hull.lpp_m / 2, z_above_base_m=floating.draft_m),
        wave_point=Point(x_from_ap_m=hull.lpp_m / 2, z_above_base_m=floating.draft_m),
        stated_roll_period_s=condition.roll_period_s,
        damping_source=damping_source(condition, settings),
        warnings=ship.warnings,
    )


# A night may see thousands of conditions, so the large arrays are kept only for the latest.
@lru_cache(maxsize=4)
def _equations(raos: StripRaos) -> Equations:
    strips = Strips.of(raos.ship.loaded.hull, raos.ship.loaded.waterline_m, raos.cache)
    transom, at_encounter = raos.settings.transom_terms, raos.settings.diffraction_at == "encounter"
    return Equations(raos.ship.loaded, strips, HEADINGS_DEG, OMEGAS_RAD_S, transom, at_encounter)


@lru_cache(maxsize=128)
def _all_round(raos: StripRaos, speed_kn: float) -> Transfer:
    half = raos.solve(raos.equations, speed_kn)
    assert half.yielding is not None
    return Transfer(
        speed_kn,
        np.concatenate([half.encounter_rad_s, half.encounter_rad_s[_OTHER_SIDE]]),
        np.concatenate([half.motions, half.motions[_OTHER_SIDE] * mirror_signs(DOFS)], dtype=_KEPT_AS),
        np.concatenate([half.yielding, half.yielding[_OTHER_SIDE]], dtype=_KEPT_AS),
    )


def _inverse(matrices: Complexes) -> Complexes:
    """Of many matrices of two or three rows, by cofactors: LAPACK takes several times as long over each."""
    m = np.moveaxis(matrices, (-2, -1), (0, 1))
    if len(m) == 2:
        adjugate = np.array([[m[1, 1], -m[0, 1]], [-m[1, 0], m[0, 0]]])
    else:
        adjugate = np.array(
            [
                [m[j - 2, i - 2] * m[j - 1, i - 1] - m[j - 2, i - 1] * m[j - 1, i - 2] for j in range(3)]
                for i in range(3)
            ]
        )
    return np.moveaxis(adjugate / (m[0] * adjugate[:, 0]).sum(axis=0), (0, 1), (-2, -1))
