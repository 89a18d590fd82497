"""The ships of docs/validation.md, and how their results are set beside other programs'.

The tests, the benchmarks and `draw_validation.py` share these.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from hindsea.ingest.files import Source
from hindsea.ingest.hulls import read_offsets
from hindsea.models.core.arrays import Complexes, Floats
from hindsea.models.core.units import GRAVITY_MS2, KNOT_MS, SEAWATER_KGM3
from hindsea.models.hulls.forms import box_hull, generated_hull
from hindsea.models.hulls.hull import Hull
from hindsea.models.seakeeping.channels import Mode
from hindsea.models.seakeeping.rao_set import ROLL, Transfer
from hindsea.models.seakeeping.strips.ikeda import section_eddy_nms2
from hindsea.models.seakeeping.strips.raos import StripRaos
from hindsea.models.seakeeping.strips.sections import added_masses, solve_section, wetted_panels
from hindsea.models.seakeeping.strips.ship import loaded_ship
from hindsea.models.seakeeping.strips.strips import at_frequency
from hindsea.models.settings.engineering import MotionSettings
from hindsea.models.ship.condition import Condition

BARGE = {"draft_m": 7.9, "gm_m": 8.0, "roll_gyradius_m": 23.6, "roll_damping": 0.05}


def strip_raos(hull: Hull, condition: dict[str, Any], **settings: Any) -> StripRaos:
    chosen = MotionSettings(**settings)
    return StripRaos(loaded_ship(hull, Condition(**condition), chosen), chosen)


def barge(**settings: Any) -> StripRaos:
    return strip_raos(box_hull(160, 40, 12), BARGE, **settings)


def wigley_hull(stations_m: Floats | None = None) -> Hull:
    x_m = np.linspace(0, 100, 21) if stations_m is None else stations_m
    z_m = np.r_[np.linspace(0, 6.25, 21), 10]
    half_breadths = 5 * np.outer(1 - (x_m / 50 - 1) ** 2, 1 - (1 - np.minimum(z_m / 6.25, 1)) ** 2)
    return Hull.of(100, x_m, [np.column_stack([y_m, z_m]) for y_m in half_breadths])


def wigley() -> StripRaos:
    return strip_raos(wigley_hull(), {"draft_m": 6.25, "kg_m": 4.25, "roll_gyradius_m": 3.5, "roll_damping": 0.05})


def s175(offsets: Path, **settings: Any) -> StripRaos:
    hull = read_offsets(Source(offsets.name, offsets), 175, 25.4, None)
    return strip_raos(
        hull, {"draft_m": 9.5, "kg_m": 9.55, "roll_gyradius_m": 8.331, "pitch_gyradius_m": 42}, **settings
    )


def steady_damping(raos: StripRaos, amplitude_deg: float, speed_kn: float = 0) -> float:
    """All the roll damping at that amplitude, as a fraction of critical."""
    resonance = raos.resonance
    return float(resonance.linear_at(speed_kn)) + resonance.added_at(math.radians(amplitude_deg), speed_kn)


def eddies_beside(reference: Path) -> pd.DataFrame:
    """Ikeda's forced-roll cylinders, with the `ratio` of our eddy moment to the measured one, before any margin."""
    rows = pd.read_csv(reference)
    ours = [section_eddy_nms2(*section) for section in rows[["beam", "T", "sigma"]].to_numpy()]
    return rows.assign(ratio=ours / (SEAWATER_KGM3 / 2 * rows["T"] ** 4 * rows["C_r"]))


def midship_section(**settings: Any) -> StripRaos:
    """NTNU's section, as a prism so long that its ends do not count."""
    angle, radius_m = np.linspace(0, math.pi / 2, 13), 5.12
    bilge = np.column_stack([20 - radius_m * (1 - np.sin(angle)), radius_m * (1 - np.cos(angle))])
    hull = Hull.of(400, np.linspace(0, 400, 5), [np.vstack([bilge, (20, 30)])] * 5)
    return strip_raos(hull, {"draft_m": 20, "gm_m": 6.29, "roll_gyradius_m": 14.4}, **settings)


def regular_roll_deg(raos: StripRaos, omega_rad_s: float, wave_amplitude_m: float) -> float:
    """In a regular beam wave at rest, with the damping of the roll's own amplitude."""
    equations = replace(raos.equations, headings_deg=np.array([90.0]), omega_rad_s=np.array([omega_rad_s]))
    transfer, roll_rad = raos.solve(equations, 0), 0.1
    for _ in range(50):
        added = raos.resonance.added_at(roll_rad, 0)
        roll_rad = (roll_rad + wave_amplitude_m * abs(transfer.damped(added).motions[0, 0, ROLL])) / 2
    return math.degrees(roll_rad)


def tanker() -> StripRaos:
    """KVLCC2's particulars and condition, on a generated hull."""
    afloat = {"draft_m": 20.8, "displacement_t": 0.81 * 320 * 58 * 20.8 * 1.025}
    hull = generated_hull(lpp_m=320, beam_m=58, depth_m=30, **afloat)
    return strip_raos(hull, afloat | {"gm_m": 5.73, "roll_gyradius_m": 23.2})


def beside(raos: StripRaos, reference: Path) -> pd.DataFrame:
    """Another program's RAOs, with `ours` (complex), and our `error` of amplitude and `miss` of amplitude and phase.

    Both are shares of the other program's peak for that mode and speed, over all headings.
    """
    rows = pd.read_csv(reference)
    rows["speed_kn"] = rows.get("speed_m_s", 0) / KNOT_MS
    axes = (np.unique(rows[name]).astype(float) for name in ("heading_deg", "omega_rad_s"))
    table = raos.table(rows["speed_kn"].unique().tolist(), *axes)["rao"]
    rows["ours"] = table.sel({name: rows[name].to_xarray() for name in table.dims}).to_numpy()
    peak = rows.groupby(["speed_kn", "dof"])["amplitude"].transform("max")
    rows["error"] = (rows["ours"].abs() - rows["amplitude"]).abs() / peak
    rows["miss"] = (rows["ours"] - rows["amplitude"] * np.exp(1j * np.radians(rows["phase_deg"]))).abs() / peak
    return rows


def _coefficients(outline: Floats, draft_m: float, omega_star: Floats) -> tuple[Floats, Floats]:
    """Added mass, and damping times sqrt(B / 2g), at omega_star = w sqrt(B / 2g)."""
    panels = wetted_panels(outline, draft_m)
    assert panels is not None
    omega_rad_s = omega_star * math.sqrt(GRAVITY_MS2 / outline[:, 0].max())
    masses = at_frequency(added_masses(panels, solve_section(panels)), omega_rad_s)
    return masses.real, -masses.imag * omega_star[:, None, None]


def semicircle(omega_star: Floats) -> pd.DataFrame:
    """Over the displaced mass."""
    angle, radius_m = np.linspace(0, math.pi / 2, 91), 10
    outline = radius_m * np.column_stack([np.sin(angle), 1 - np.cos(angle)])
    a, b = np.array(_coefficients(outline, radius_m, omega_star)) / (SEAWATER_KGM3 * math.pi * radius_m**2 / 2)
    return pd.DataFrame({"a22": a[:, 0, 0], "b22": b[:, 0, 0], "a33": a[:, 1, 1], "b33": b[:, 1, 1]})


def rectangle(beam_per_draft: float, omega_star: Floats) -> pd.DataFrame:
    """Over the displaced mass, and over the beam once for each roll."""
    beam_m = 40
    draft_m = beam_m / beam_per_draft
    a, b = _coefficients(box_hull(100, beam_m, 50).outline(0), draft_m, omega_star)
    modes = {"22": (0, 0), "33": (1, 1), "44": (2, 2), "24": (0, 2)}
    return pd.DataFrame(
        {
            kind + name: values[:, row, column] / (SEAWATER_KGM3 * beam_m ** (1 + name.count("4")) * draft_m)
            for kind, values in (("a", a), ("b", b))
            for name, (row, column) in modes.items()
        }
    )


def integrated_extreme(
    transfer: Transfer,
    channels: Callable[[Transfer], Complexes],
    omega_rad_s: Floats,
    energy: Floats,
    duration_s: float,
    quadratic_s: float = 0,
) -> Floats:
    """The most probable extreme by direct integration, with no table, of `energy` by heading and frequency."""

    def moment(values: Complexes, order: int) -> Floats:
        density = np.abs(values) ** 2 * (energy * transfer.encounter_rad_s**order)[..., None]
        return np.trapezoid(density.sum(axis=0), omega_rad_s, axis=0)

    added = 0.0
    for _ in range(25 if quadratic_s else 0):
        rate = math.sqrt(moment(Mode(ROLL)(transfer.damped(added)), 2)[0])
        added = (added + math.sqrt(8 / math.pi) * rate * quadratic_s) / 2
    response = channels(transfer.damped(added))
    m0, m2 = moment(response, 0), moment(response, 2)
    return np.sqrt(2 * m0 * np.log(duration_s / math.tau * np.sqrt(m2 / m0)))


def sea_energy(
    headings_deg: Floats, omega_rad_s: Floats, systems: Sequence[Sequence[float]], *, spread: bool = True
) -> Floats:
    """Van Hoorn's spectrum by heading and frequency, for systems of (Hs, T1, heading) and evenly spaced headings."""
    energy = np.zeros((len(headings_deg), len(omega_rad_s)))
    for hs_m, period_s, heading_deg in systems:
        share = np.cos(np.radians(headings_deg - heading_deg)).clip(0) ** 2 if spread else headings_deg == heading_deg
        density = 172.8 * hs_m**2 / period_s**4 / omega_rad_s**5 * np.exp(-691 / (period_s * omega_rad_s) ** 4)
        energy += np.outer(share / share.sum(), density)
    return energy
