"""Roll, pitch and heave."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...models.core.arrays import Bools, Floats
from ...models.seakeeping.channels import Mode
from ...models.seakeeping.rao_set import HEAVE, PITCH, ROLL, Motions, RollResonance, encounter_frequency
from ...models.seakeeping.rao_table import DOFS
from ...models.seakeeping.sea_search import EVERY_HEADING
from ...models.seakeeping.spectra import Spectrum
from ...models.seakeeping.statistics import design_speed_kn
from .passage import Known, Passage, Response
from .sea_states import Details, Warnings
from .seaway import Seaway

_DECLARED_PER_SI = {ROLL: math.degrees(1), PITCH: math.degrees(1), HEAVE: 1}
_RESONANCE_MARGIN = 0.15
_RANGE_SAMPLES = 9
_LEAST_OFF_BEAM_DEG = 30
_MOST_LINEAR_ROLL_DEG = 30
_NO_RANGE = "Roll has no range over damping: the RAOs show no clear resonance in beam seas to read the damping from."


def ship_motions(passage: Passage) -> Iterator[Response]:
    """The extreme and the mean amplitude of each motion that the RAOs hold."""
    if (sea := passage.seaway) is None:
        return
    for mode, unit in _DECLARED_PER_SI.items():
        if mode not in sea.motions.rao_set.modes:
            continue
        if mode == HEAVE and sea.motions.why_no_heave:
            yield Response("heave", sea.sea_states.filled(), warnings={sea.motions.why_no_heave: None})
            yield Response("heave_mean", sea.sea_states.filled())
            continue
        amplitudes = sea.mode(mode)
        details, warnings = sea.governing(amplitudes) | sea.heading_details(mode), sea.warnings(amplitudes, mode)
        if mode == ROLL:
            warnings |= dict.fromkeys(sea.motions.rao_set.remarks())
        if mode == ROLL and sea.sea_states.kind == "design":
            parametric_details, parametric_warnings = _parametric(sea)
            details |= _damping_details(sea) | parametric_details
            warnings |= _near_resonance(sea) | _too_large_for_theory(sea) | parametric_warnings
            if sea.motions.rao_set.resonance is None:
                warnings[_NO_RANGE] = None
        yield Response(DOFS[mode], amplitudes.extreme[:, 0] * unit, details=details, warnings=warnings)
        mean = amplitudes.mean[:, 0] * unit * approved_factor(sea, mode, passage.known)
        yield Response(f"{DOFS[mode]}_mean", mean, details=_details_of_mean(sea, mode))


def approved_factor(sea: Seaway, mode: int, known: Known) -> Floats:
    """An approved extreme over the computed one; exactly 1 where none is approved."""
    computed = sea.mode(mode).extreme[:, 0] * _DECLARED_PER_SI[mode]
    accepted = known.get((DOFS[mode], ""), computed)
    return np.divide(accepted, computed, out=np.ones_like(computed), where=(computed > 0) & (accepted > 0))


def _details_of_mean(sea: Seaway, mode: int) -> Details:
    if sea.sea_states.kind != "design":
        return {}
    return sea.governing(sea.mode(mode, by_mean=True)) | sea.heading_details(mode)


def _damping_details(sea: Seaway) -> Details:
    source = {"damping_source": sea.sea_states.filled(sea.motions.damping_source)}
    if (resonance := sea.motions.rao_set.resonance) is None:
        return source
    less, more = (
        np.degrees(sea.amplitudes(Mode(ROLL), sea.choice_for(ROLL), damping_factor=factor).extreme[:, 0])
        for factor in sea.settings.damping_range
    )
    return {
        "natural_period_s": np.full(len(less), resonance.period_s),
        "damping": _governing_damping(sea, resonance),
        **source,
        "linear_damping": np.full(len(less), resonance.damping),
        "with_more_damping_deg": more,
        "with_less_damping_deg": less,
    }


def _governing_damping(sea: Seaway, resonance: RollResonance) -> Floats:
    """The damping, as a fraction of critical, in the sea and at the speed that give the design roll."""
    roll = sea.mode(ROLL)
    period_s, speed_kn = roll.crossing_period_s[:, 0], roll.speed_kn[:, 0]
    deviation_rad = roll.extreme[:, 0] / np.sqrt(np.fmax(2 * np.log(sea.sea_states.duration_s / period_s), 1))
    return resonance.linear_at(speed_kn) + resonance.added_in_a_sea(deviation_rad * math.tau / period_s, speed_kn)


def _roll_period(motions: Motions) -> str:
    """Imported RAOs may peak beside the stated period, which is the one that a page's tables give."""
    own = f"{motions.roll_period_s:.1f} s"
    stated = f"{motions.stated_roll_period_s:.1f} s" if motions.stated_roll_period_s else own
    return own if own == stated else f"{stated} as stated and {own} in the RAOs"


def _near_resonance(sea: Seaway) -> Warnings:
    if (natural_s := sea.motions.roll_period_s) is None:
        return {}
    roll = sea.mode(ROLL)
    governing_s = _encounter_period_s(sea, roll.wave_period_s[:, 0], roll.heading_deg[:, 0], roll.speed_kn[:, 0])
    near = np.abs(governing_s / natural_s - 1) <= _RESONANCE_MARGIN
    near |= _is_met_at(sea, natural_s, sea.sweep(sea.choice_for(ROLL), as_motion=True).searched)
    near &= np.isfinite(roll.extreme[:, 0])
    sentence = (
        f"Roll is near resonance: a design sea's peak period is within {_RESONANCE_MARGIN:.0%} of the "
        f"natural roll period, {_roll_period(sea.motions)}. The damping then decides the roll: check it, or change GM."
    )
    return {sentence: near} if near.any() else {}


def _parametric(sea: Seaway) -> tuple[Details, Warnings]:
    """Details and a warning where parametric roll is possible, in seas from ahead or astern at any heading."""
    if (natural_s := sea.motions.roll_period_s) is None:
        return {}, {}
    along = [heading for heading in EVERY_HEADING if abs(heading - 90) >= _LEAST_OFF_BEAM_DEG]
    near = _is_met_at(sea, natural_s / 2, along) & np.isfinite(sea.sea_states.hs_m)
    if not near.any():
        return {}, {}
    sentence = (
        f"Linear theory knows no parametric roll, and the design roll leaves it out. The natural roll period, "
        f"{_roll_period(sea.motions)}, is near twice the period at which a design sea is met from ahead or astern. "
        "Check it by a model test or a simulation in time."
    )
    return {"parametric_roll_period_s": np.where(near, natural_s / 2, np.nan)}, {sentence: near}


def _is_met_at(sea: Seaway, period_s: float, headings_deg: Sequence[float]) -> Bools:
    """Whether the peak of a sea of the design height is met at about that period, from any of the headings."""
    headings, search = np.array(headings_deg), sea.sea_states.search
    periods_s = sea.periods_s
    if search:
        shortest_s, longest_s = search.period_range_s.T
        periods_s = np.column_stack([periods_s, np.linspace(shortest_s, longest_s, _RANGE_SAMPLES, axis=1)])
    speed_kn = design_speed_kn(sea.sea_states.hs_m[:, None, None], headings, sea.settings)
    met_s = _encounter_period_s(sea, periods_s[..., None], headings, speed_kn)
    return np.asarray((np.abs(met_s / period_s - 1) <= _RESONANCE_MARGIN).any(axis=(1, 2)))


def _encounter_period_s(sea: Seaway, mean_period_s: Floats, heading_deg: Floats, speed_kn: Floats) -> Floats:
    """The period at which the ship meets the sea's peak."""
    peak_rad_s = math.tau / Spectrum.chosen(sea.settings).peak_period_s(mean_period_s)
    return math.tau / np.maximum(np.abs(encounter_frequency(peak_rad_s, heading_deg, speed_kn)), 1e-9)


def _too_large_for_theory(sea: Seaway) -> Warnings:
    beyond = np.degrees(sea.mode(ROLL).extreme[:, 0]) > _MOST_LINEAR_ROLL_DEG
    sentence = (
        f"The computed roll is over {_MOST_LINEAR_ROLL_DEG:g} degrees, where linear theory does not hold. Check the "
        "roll damping and the range of stability, and do not design to this figure without a model test."
    )
    return {sentence: beyond} if beyond.any() else {}
