"""Why RAOs cannot be a ship's. Each fault is a sentence or two, with the value and the likely slip."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..hulls.hydrostatics import SEAWATER_TM3
from .imported import DIED_AWAY, open_ends
from .long_waves import LONG_WAVE_RAD_S, TESTED_SHARE, Probe, amplitude_faults, long_wave_shares
from .rao_set import RaoTable
from .rao_table import ROTATIONS
from .spectra import wavenumber

_ZERO = 1e-9
_STORM_WAVES_RAD_S = (0.5, 0.8)
"""Waves of 12.6 and 7.9 s. RAOs that lie wholly outside these are not those of a ship at sea."""
_NO_SEA_BEYOND_RAD_S = 1.5
_SLIP_FACTOR = 1.45
_LEANEST_BLOCK = 0.3


def table_faults(table: RaoTable, *, has_end_mark: bool) -> list[str]:
    """Those that show without knowing the ship. A format with no end mark may have been cut after any whole row."""
    if zeros := _zeros(table):
        return [zeros]
    faults = [*_frequencies(table)] or [*_long_waves(table)]
    return faults or ([] if has_end_mark else [*_cut_short(table)])


def _zeros(table: RaoTable) -> str | None:
    headings, speeds = table["heading_deg"].to_numpy(), table["speed_kn"].to_numpy()
    shares = long_wave_shares(headings)
    still, throughout, partly = np.abs(table["rao"].to_numpy()).max(axis=2) < _ZERO, [], []
    for index, dof in enumerate(table["dof"].to_numpy().tolist()):
        due = np.abs(shares.get(dof, 2 * shares["surge"] * shares["sway"])) >= TESTED_SHARE
        lacking = still[:, due, index]
        if due.any() and lacking.all():
            throughout.append(dof)
        elif lacking.any() and dof in shares:
            speed, heading = np.argwhere(lacking)[0]
            partly.append(
                f"{dof} is 0 at every frequency, at heading {headings[due][heading]:g} and {speeds[speed]:g} kn"
            )
    if throughout:
        partly.insert(0, f"{', '.join(throughout)} {'is' if len(throughout) == 1 else 'are'} 0 throughout")
    if not partly:
        return None
    return (
        f"{table.attrs['source']}: {partly[0]}, and no floating ship stays still. The table was probably never filled "
        "in, or the file was cut short: export it again, or leave that motion out."
    )


def _frequencies(table: RaoTable) -> Iterator[str]:
    low, high = table["omega_rad_s"].to_numpy()[[0, -1]]
    opening = f"{table.attrs['source']} runs from {low:.3g} to {high:.3g} rad/s, which misses the waves of a storm."
    if high < _STORM_WAVES_RAD_S[0]:
        yield f"{opening} Its frequencies are probably in Hz, or it was cut short. Give them in rad/s."
    elif low > _STORM_WAVES_RAD_S[1]:
        yield (
            f"{opening} Periods were probably read as frequencies, or rad/s as Hz, or it was cut short or is for a "
            "model. Give the whole range, at full scale."
        )


def _long_waves(table: RaoTable) -> Iterator[str]:
    if failed := amplitude_faults(table):
        yield (
            f"{table.attrs['source']} fails the long-wave test, in which a free ship follows the water. At "
            f"{failed[0].omega_rad_s:.3g} rad/s, {'; '.join(probe.in_size for probe in failed)}. "
            f"{_likely_slip(failed, table)}"
        )


def _likely_slip(failed: list[Probe], table: RaoTable) -> str:
    """From how many times too large a mode is. Pitch tells best, as resonance does not swell it."""
    probe = next((probe for probe in failed if probe.dof == "pitch"), failed[-1])
    ratio, slope = abs(probe.found / probe.expected), float(wavenumber(probe.omega_rad_s))
    slips = {
        2.0: "The amplitudes are probably double ones.",
        0.5: "It is probably per metre of wave height, not amplitude.",
    }
    if probe.dof in ROTATIONS:
        slips |= {
            math.degrees(1): "Rotations in deg/m were probably read as rad/m.",
            math.radians(1): "Rotations in rad/m were probably read as deg/m.",
            1 / slope: "Rotations per wave slope were probably read as per metre.",
            slope: "Rotations per metre were probably read as per wave slope.",
            math.tau**2: "Frequencies in Hz were probably read as rad/s.",
            math.tau**-2: "Frequencies in rad/s were probably read as Hz.",
            0.3048: "Rotations per foot were probably read as per metre.",
            math.degrees(0.3048): "Rotations in deg/ft were probably read as rad/m.",
        }
        if table.attrs.get("format") == "WAMIT":
            return f"Its ULEN is probably about {ratio:.3g} times the one taken, or its first column is another."
    nearest = min(slips, key=lambda factor: abs(math.log(max(ratio, _ZERO) / factor)))
    if 1 / _SLIP_FACTOR < ratio / nearest < _SLIP_FACTOR:
        return f"{slips[nearest]} Correct its units."
    return "Check its units (m/m and rad/m, against rad/s) and its headings (180 is head seas)."


def _cut_short(table: RaoTable) -> Iterator[str]:
    source, (low, high), ends = table.attrs["source"], table["omega_rad_s"].to_numpy()[[0, -1]], open_ends(table)
    remedy = "The file was probably cut short: copy it again, or compute the RAOs over more frequencies."
    if ends.short and high < _NO_SEA_BEYOND_RAD_S:
        alive = ", ".join(ends.short)
        yield f"{source} ends at {high:.3g} rad/s, with {alive} still over {DIED_AWAY:.0%} of the peak. {remedy}"
    elif ends.long and low > LONG_WAVE_RAD_S:
        yield f"{source} starts at {low:.3g} rad/s, past the resonance of {', '.join(ends.long)}. {remedy}"


@dataclass(frozen=True)
class Particulars:
    """Of the ship in her loading condition, as far as they are known."""

    length_m: float | None
    beam_m: float | None
    depth_m: float | None
    draft_m: float | None
    displacement_t: float | None
    roll_period_s: float | None

    @property
    def displacements_t(self) -> tuple[float, float] | None:
        """The least and the most that she can displace."""
        if self.displacement_t:
            return self.displacement_t, self.displacement_t
        if not (self.length_m and self.beam_m and (height_m := self.draft_m or self.depth_m)):
            return None
        box_t = self.length_m * self.beam_m * height_m * SEAWATER_TM3
        return _LEANEST_BLOCK * box_t if self.draft_m else 0, box_t


def ship_faults(table: RaoTable, roll_period_s: float | None, ship: Particulars, tolerance: float) -> list[str]:
    """Where what the file says of its ship, or the period at which its roll peaks, is further off than that share."""
    attrs = table.attrs
    pairs = [
        ("length", "m", attrs.get("length_m"), ship.length_m),
        ("beam", "m", attrs.get("beam_m"), ship.beam_m),
        ("draft", "m", attrs.get("draft_m"), ship.draft_m),
        ("roll period", "s", roll_period_s, ship.roll_period_s),
    ]
    if (theirs_t := attrs.get("displacement_t")) and (possible_t := ship.displacements_t):
        pairs.insert(0, ("displacement", "t", theirs_t, float(np.clip(theirs_t, *possible_t))))
    off = [
        f"a {name} of {_figure(theirs)} {unit}, {abs(theirs / ours - 1):.0%} off "
        + ("what she can displace, " if unit == "t" and not ship.displacement_t else "this ship's ")
        + f"{_figure(ours)} {unit}"
        for name, unit, theirs, ours in pairs
        if theirs and ours and abs(theirs / ours - 1) > tolerance
    ]
    if not off:
        return []
    return [
        f"{attrs['source']} is for {'; '.join(off)}. These are probably the RAOs of another ship or another loading "
        "condition. Give this condition's own, or remove raos to compute them from the hull."
    ]


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
