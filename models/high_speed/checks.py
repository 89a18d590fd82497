"""The results for a fast ship: in one sea state, a multihull's global loads, and Froude scaling of measurements.

The lifetime and rule loads are those of CCDoTT 3 and 4. The lifetime regressions are in feet and long tons.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.results import IN_SI, LONG_TON_N, MEGAPASCAL_PA, TONNE_KG, TONNE_N, CheckResults, Result
from ..core.units import FOOT_M, HOUR_S, KNOT_MS
from ..core.working import formula, method
from ..seakeeping.spectra import Spectrum
from .declarations import FROUDE_POWERS, FastSea, Measured
from .regressions import FASTEST_KN, SLAM_ONSETS, FastShip, encounters_per_h, fitted_range

_TOO_FAST = f"the report goes no further than {FASTEST_KN} kn"
_FROM_THE_REGRESSION = "should she slam; from bow_acceleration"


def check_in_sea(ship: FastShip, sea: FastSea) -> list[Result]:
    check = CheckResults("high_speed")
    state = np.array(sea.hs_m), np.array(sea.speed_kn), np.array(180 - sea.heading_deg)
    acceleration, why = float(ship.bow_acceleration_ms2(*state)), ""
    if math.isnan(acceleration):
        astern = 180 - sea.heading_deg > ship.settings.bow_sector_deg
        outside = "it holds in head and bow seas" if astern else fitted_range(ship.given.hull, sea.hs_m)
        why = ship.unfit_for_acceleration or outside
    limit = ship.given.allowable_acceleration_ms2
    check.add(
        "bow_acceleration",
        acceleration,
        "m/s2",
        limit=limit,
        item=sea.name,
        note=why,
        working=method(
            "CCDoTT's regression for this hull and sea state: the mean of the highest tenth, at the forward "
            "perpendicular.",
            Hs_m=sea.hs_m,
            knots=sea.speed_kn,
        ),
    )

    encounters = float(encounters_per_h(*state))
    note = "she overtakes the waves, where the formula fails" if encounters <= 0 else ""
    check.add(
        "encounter_frequency",
        math.nan if note else encounters / HOUR_S,
        "1/h",
        item=sea.name,
        note=note,
        working=formula(
            "(720 / sqrt(Hs) + 46.8 * knots / Hs * cos(off_bow)) / hour",
            Hs_m=sea.hs_m,
            knots=sea.speed_kn,
            off_bow_rad=math.radians(180 - sea.heading_deg),
        ),
    )
    _slams(check, ship, sea, float(ship.slams_per_h(*state)))
    _pressure(check.branch(), ship, sea, acceleration, why)

    note = ship.unfit("deep-v") or (_TOO_FAST if sea.speed_kn > FASTEST_KN else "")
    factor = math.nan if note else 1 + ship.settings.bending_speed_coefficient * sea.speed_kn
    check.add(
        "bending_speed_factor",
        factor,
        item=sea.name,
        note=note,
        working=formula(
            "1 + coefficient * knots", coefficient=ship.settings.bending_speed_coefficient, knots=sea.speed_kn
        ),
    )
    return check.results


def _slams(check: CheckResults, ship: FastShip, sea: FastSea, per_h: float) -> None:
    onset_m, most = float(ship.onset_height_m(np.array(sea.speed_kn))), ship.given.allowable_slams_per_h
    if math.isnan(onset_m):
        note = ship.unfit_for_slams or _TOO_FAST
    elif math.isinf(onset_m):
        note = f"she does not slam under {SLAM_ONSETS[ship.given.hull][-1][0]:g} kn"
    elif 180 - sea.heading_deg > ship.settings.bow_sector_deg:
        note = "she slams only in head and bow seas"
    elif per_h == 0:
        note = "below the onset"
        if sea.speed_kn > SLAM_ONSETS[ship.given.hull][0][0]:
            note += ", though the report warns that it is lower at higher speeds"
    else:
        note = "an upper limit: the side hulls are left out" if ship.given.hull == "trimaran" else ""
    if not math.isinf(onset_m):
        check.add(
            "slam_onset_height",
            onset_m,
            "m",
            item=sea.name,
            note=note if math.isnan(onset_m) else "",
            working=method(
                "That of the report's hull at this speed, in proportion to the length.",
                length_m=ship.length_m,
                knots=sea.speed_kn,
            ),
        )
    check.add(
        "slam_rate",
        per_h / HOUR_S,
        "1/h",
        limit=most and most / HOUR_S,
        item=sea.name,
        note=note,
        working=method(
            "30 times the encounter frequency over the length in feet, from the onset height, in head and bow seas.",
            length_m=ship.length_m,
            Hs_m=sea.hs_m,
        ),
    )


def _pressure(check: CheckResults, ship: FastShip, sea: FastSea, tenth_ms2: float, why: str) -> None:
    note = "from the stated acceleration" if sea.slam_acceleration_ms2 else why
    note = ship.unfit("deep-v") or note or _FROM_THE_REGRESSION
    if not ship.unfit("deep-v"):
        check.lack(*ship.lacking_for_pressure)
    hundredth_ms2 = sea.slam_acceleration_ms2 or ship.settings.slam_acceleration_factor * tenth_ms2
    mean_pa = float(ship.slam_pressure_pa(np.array(hundredth_ms2)))
    most = ship.given.allowable_pressure_mpa
    if not math.isnan(mean_pa):
        check.add(
            "slam_pressure_mean",
            mean_pa,
            "psi",
            item=sea.name,
            working=formula(
                "acceleration * displacement / (share * coefficient * length * beam)",
                "The acceleration is the mean of the highest hundredth. The share is that of the waterplane which "
                "is struck.",
                acceleration_ms2=hundredth_ms2,
                displacement_kg=ship.displacement_t and ship.displacement_t * TONNE_KG,
                share=ship.settings.slam_area_share,
                coefficient=ship.given.waterplane_coefficient,
                length_m=ship.length_m,
                beam_m=ship.given.waterline_beam_m,
            ),
        )
    patch_pa = ship.settings.slam_patch_factor * mean_pa
    check.add(
        "slam_pressure",
        patch_pa,
        "psi",
        limit=most and most * MEGAPASCAL_PA,
        item=sea.name,
        note=note,
        working=formula("factor * mean", factor=ship.settings.slam_patch_factor, mean_pa=mean_pa),
    )


_FOOT_TON_NM = IN_SI["ft-LT"]


def check_global_loads(ship: FastShip) -> list[Result]:
    check = CheckResults("high_speed")
    for add in (_prying, _pitch_connecting, _lifetime_bending, _rule_bending):
        add(check.branch(), ship)
    return check.results


def _need(check: CheckResults, ship: FastShip, key: str) -> float:
    return check.need(getattr(ship.given, key), f"high_speed.{key}")


def _refused(check: CheckResults, reason: str, **units: str) -> bool:
    for name, unit in units.items() if reason else ():
        check.add(name, math.nan, unit, note=reason, working=method("No regression of the report holds for this hull."))
    return bool(reason)


def _prying(check: CheckResults, ship: FastShip) -> None:
    if _refused(check, ship.unfit("catamaran", "trimaran"), side_force="LT", roll_connecting_moment="ft-LT"):
        return
    if ship.given.hull == "catamaran":
        force_lt = 0.021 * ship.length_m * check.need(ship.draft_m, "condition.draft_m") ** 2 / FOOT_M**3
        working = formula("0.021 * length * draft^2 / ft^3 * LT", length_m=ship.length_m, draft_m=ship.draft_m)
    else:
        length_m, draft_m = (_need(check, ship, f"side_hull_{key}_m") for key in ("length", "draft"))
        displacement_lt = _need(check, ship, "side_hulls_displacement_t") * TONNE_N / LONG_TON_N
        force_lt = 0.0187 * length_m * draft_m**2 / FOOT_M**3 / displacement_lt**0.156
        working = formula(
            "0.0187 * length * draft^2 / ft^3 / (weight / LT)^0.156 * LT",
            "Of the side hulls.",
            length_m=length_m,
            draft_m=draft_m,
            weight_n=displacement_lt * LONG_TON_N,
        )
    check.add("side_force", force_lt * LONG_TON_N, "LT", working=working)
    check.add(
        "roll_connecting_moment",
        force_lt * LONG_TON_N * _need(check, ship, "side_force_arm_m"),
        "ft-LT",
        working=formula("force * arm", force_n=force_lt * LONG_TON_N, arm_m=ship.given.side_force_arm_m),
    )


def _pitch_connecting(check: CheckResults, ship: FastShip) -> None:
    if not _refused(check, ship.unfit("catamaran"), pitch_connecting_moment="ft-LT"):
        moment = 0.0217 * ship.length_m**2 * _need(check, ship, "waterline_beam_m") / FOOT_M**3
        check.add(
            "pitch_connecting_moment",
            moment * _FOOT_TON_NM,
            "ft-LT",
            working=formula(
                "0.0217 * length^2 * beam / ft^2 * LT", length_m=ship.length_m, beam_m=ship.given.waterline_beam_m
            ),
        )


def _lifetime_bending(check: CheckResults, ship: FastShip) -> None:
    if not _refused(check, ship.unfit("trimaran"), lifetime_bending_moment="ft-LT"):
        moment_nm = 0.0000356 * ship.length_m**3 * _need(check, ship, "waterline_beam_m") / FOOT_M**4 * _FOOT_TON_NM
        check.add(
            "lifetime_bending_moment",
            moment_nm,
            "ft-LT",
            note="from the waves alone, for a wave-piercing bow",
            working=formula(
                "0.0000356 * length^3 * beam / ft^3 * LT", length_m=ship.length_m, beam_m=ship.given.waterline_beam_m
            ),
        )
        _with_still_water(check, ship, moment_nm, moment_nm)


def _rule_bending(check: CheckResults, ship: FastShip) -> None:
    """DNV's of 2003 for twin hulls, in metres and kN.m. Its terms for the cross-structure are 0, as in the report.

    The report puts the waterplane coefficient for C_W, which is several times too low if it is the wave coefficient.
    """
    names = dict.fromkeys(("rule_bending_moment_hogging", "rule_bending_moment_sagging"), "ft-LT")
    if _refused(check, ship.unfit("catamaran"), **names):
        return
    coefficient = _need(check, ship, "wave_coefficient")
    block, both_hulls_m = _need(check, ship, "block_coefficient"), 2 * _need(check, ship, "waterline_beam_m")
    size_nm = 1000 * coefficient * ship.length_m**2 * both_hulls_m
    moments_nm = 0.19 * size_nm * block, 0.14 * size_nm * (block + 0.7)
    formulas = "0.19 * size * block", "0.14 * size * (block + 0.7)"
    words = "Size is the wave coefficient times the length squared and the waterline beam of both hulls."
    for name, moment_nm, arithmetic in zip(names, moments_nm, formulas, strict=True):
        check.add(name, moment_nm, "ft-LT", working=formula(arithmetic, words, size_nm=size_nm, block=block))
    _with_still_water(check, ship, *moments_nm)


def _with_still_water(check: CheckResults, ship: FastShip, hogging_nm: float, sagging_nm: float) -> None:
    if (still_t_m := ship.given.still_water_moment_t_m) is not None:
        still_nm = still_t_m * TONNE_N
        check.add(
            "total_bending_moment_hogging",
            hogging_nm + still_nm,
            "ft-LT",
            working=formula("waves + still_water", waves_nm=hogging_nm, still_water_nm=still_nm),
        )
        check.add(
            "total_bending_moment_sagging",
            sagging_nm - still_nm,
            "ft-LT",
            working=formula("waves - still_water", waves_nm=sagging_nm, still_water_nm=still_nm),
        )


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
    check, name, unit = CheckResults("high_speed"), measured.name, measured.unit
    needs_beam = measured.beam_m and FROUDE_POWERS[unit][1]
    beam_m = check.need(ship.given.waterline_beam_m, "high_speed.waterline_beam_m") if needs_beam else 1
    scaling = Scaling.of(measured, ship.length_m, beam_m)
    root = math.sqrt(scaling.length)
    froude = method(
        "By Froude's law: a length goes with the ratio of the lengths, a speed and a period with its root, and the "
        "response with its own ratio.",
        length_ratio=scaling.length,
        response_ratio=scaling.response,
    )
    for result, value, factor, stated_in in (
        ("scaled_response", measured.value, scaling.response * IN_SI[unit], unit),
        ("scaled_wave_height", measured.hs_m, scaling.length, "m"),
        ("scaled_speed", measured.speed_kn, root * KNOT_MS, "kn"),
        ("scaled_period", measured.period_s, root, "s"),
    ):
        if value is not None:
            check.add(result, value * factor, stated_in, item=name, working=froude)
    if measured.rao:
        omega_rad_s, amplitude = scaling.rao(measured)
        for omega, each in zip(omega_rad_s, amplitude, strict=True):
            check.add(
                "scaled_rao",
                each * IN_SI[unit],
                unit,
                item=f"{name}: {omega:.4g} rad/s",
                note="in a wave of 1 m",
                working=froude,
            )
        for sea in seas:
            significant, note = _in_sea(omega_rad_s, amplitude, sea, spectrum)
            check.add(
                "scaled_significant",
                significant * IN_SI[unit],
                unit,
                item=f"{name}: {sea.name}",
                note=note,
                working=method(
                    "Twice the root of the integral of the scaled RAO's square times the sea's spectrum.",
                    Hs_m=sea.hs_m,
                    period_s=sea.mean_period_s,
                ),
            )
    return check.results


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
