"""Roll, pitch and heave."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....models.records.arrays import Floats
from ....models.records.settings import Settings
from ....models.seakeeping.channels import Mode
from ....models.seakeeping.rao_set import HEAVE, PITCH, ROLL, encounter_frequency
from ....models.seakeeping.rao_table import DOFS
from ....models.seakeeping.spectra import Spectrum
from ....models.seakeeping.statistics import design_speed_kn
from ...transport import Transport
from ..situations import Known, Response, Situations
from .seaway import Seaway, Warnings, seaway

_DECLARED_PER_SI = {ROLL: math.degrees(1), PITCH: math.degrees(1), HEAVE: 1}
_RESONANCE_MARGIN = 0.15
_MOST_LINEAR_ROLL_DEG = 30
_NO_RANGE = "Roll has no range over damping: the RAOs show no clear resonance in beam seas to read the damping from."


def ship_motions(transport: Transport, situations: Situations, known: Known, settings: Settings) -> Iterator[Response]:
    """The extreme and the mean amplitude of each motion that the RAOs hold."""
    if transport.motions is None:
        return
    sea = seaway(transport.motions, situations, settings.motions)
    for mode, unit in _DECLARED_PER_SI.items():
        if mode not in transport.motions.rao_set.modes:
            continue
        amplitudes = sea.mode(mode)
        details, warnings = sea.governing(amplitudes), sea.warnings(amplitudes, mode)
        if mode == ROLL:
            warnings |= dict.fromkeys(transport.motions.rao_set.remarks())
        if mode == ROLL and situations.kind == "design":
            details |= _over_damping(sea)
            warnings |= _near_resonance(sea) | _beyond_theory(sea)
            if sea.motions.rao_set.resonance is None:
                warnings[_NO_RANGE] = None
        yield Response(DOFS[mode], amplitudes.extreme[:, 0] * unit, details=details, warnings=warnings)
        yield Response(f"{DOFS[mode]}_mean", amplitudes.mean[:, 0] * unit * approved_factor(sea, mode, known))


def approved_factor(sea: Seaway, mode: int, known: Known) -> Floats:
    """An approved extreme over the computed one; exactly 1 where none is approved."""
    computed = sea.mode(mode).extreme[:, 0] * _DECLARED_PER_SI[mode]
    accepted = known.get((DOFS[mode], ""), computed)
    return np.divide(accepted, computed, out=np.ones_like(computed), where=(computed > 0) & (accepted > 0))


def _over_damping(sea: Seaway) -> dict[str, NDArray[Any]]:
    if (resonance := sea.motions.rao_set.resonance) is None:
        return {}
    less, more = (
        np.degrees(sea.amplitudes(Mode(ROLL), sea.headings_for(ROLL), damping_factor=factor).extreme[:, 0])
        for factor in sea.settings.damping_range
    )
    return {
        "natural_period_s": np.full(len(less), resonance.period_s),
        "linear_damping": np.full(len(less), resonance.damping),
        "with_more_damping_deg": more,
        "with_less_damping_deg": less,
    }


def _near_resonance(sea: Seaway) -> Warnings:
    if (natural_s := sea.motions.roll_period_s) is None:
        return {}
    situations, headings = sea.situations, np.array(sea.headings_for(ROLL))
    peaks = math.tau / Spectrum.chosen(sea.settings).peak_period_s(situations.mean_periods_s[..., None])
    met = encounter_frequency(peaks, headings, design_speed_kn(situations.hs_m[:, None, None], headings, sea.settings))
    near = (np.abs(math.tau / np.abs(met) / natural_s - 1) <= _RESONANCE_MARGIN).any(axis=(1, 2))
    near &= np.isfinite(sea.mode(ROLL).extreme[:, 0])
    sentence = (
        f"Roll is near resonance: a design sea's peak period is within {_RESONANCE_MARGIN:.0%} of the "
        f"natural roll period, {natural_s:.1f} s. The damping then decides the roll: check it, or change GM."
    )
    return {sentence: near} if near.any() else {}


def _beyond_theory(sea: Seaway) -> Warnings:
    beyond = np.degrees(sea.mode(ROLL).extreme[:, 0]) > _MOST_LINEAR_ROLL_DEG
    sentence = (
        f"The computed roll is over {_MOST_LINEAR_ROLL_DEG:g} degrees, where linear theory does not hold. Check the "
        "roll damping and the range of stability, and do not design to this figure without a model test."
    )
    return {sentence: beyond} if beyond.any() else {}
