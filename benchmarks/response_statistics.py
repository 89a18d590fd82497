"""Roll and pitch in 1,000 sea states, against waveresponse and Snoopy (requirements-motions.txt).

All three start from RAOs that are already loaded. Hindsea's time includes building its tables; Snoopy's leaves out
building its sea states.
"""

import math
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import waveresponse as wr
from Snoopy import Spectral
from timing import best_seconds, report

from hindsea.flows.project import open_voyage
from hindsea.models.core.arrays import Floats
from hindsea.models.seakeeping.channels import Mode
from hindsea.models.seakeeping.moment_table import forget_tables
from hindsea.models.seakeeping.rao_set import PITCH, ROLL, RaoSet
from hindsea.models.seakeeping.statistics import worst_amplitudes
from hindsea.models.settings.engineering import MotionSettings

SEA_STATES = 1000
HEADINGS_DEG = {ROLL: 90, PITCH: 180}
HS_M, MEAN_PERIOD_S = np.random.default_rng(0).uniform((1, 6), (12, 14), (SEA_STATES, 2)).T
PEAK_PERIOD_S = math.tau * MEAN_PERIOD_S / (0.8 * 691) ** 0.25


def hindsea(raos: RaoSet, spread: bool) -> Floats:
    forget_tables()
    seas = {"hs_m": HS_M, "mean_periods_s": MEAN_PERIOD_S[:, None], "duration_s": np.full(SEA_STATES, 10800.0)}
    settings = MotionSettings(spreading=spread)
    found = [
        worst_amplitudes(raos, Mode(m), headings_deg=[h], settings=settings, **seas) for m, h in HEADINGS_DEG.items()
    ]
    return np.array([amplitudes.mean[:, 0] / 1.25 for amplitudes in found])


def waveresponse(raos: RaoSet, spread: bool) -> Callable[[], Floats]:
    omega, headings, motions = raos.omega_rad_s, raos.headings_deg, raos.at(0).motions
    spectrum, spreading = wr.ModifiedPiersonMoskowitz(omega), wr.CosineHalfSpreading(s=1, degrees=True)
    theirs = {mode: wr.RAO(omega, headings, motions[..., mode].T, degrees=True) for mode in HEADINGS_DEG}

    def deviation(mode: int, hs_m: float, peak_s: float) -> float:
        density = spectrum(hs_m, peak_s)[1]
        if spread:
            sea = wr.WaveSpectrum.from_spectrum1d(omega, headings, density, spreading, HEADINGS_DEG[mode], degrees=True)
        else:
            sea = wr.WaveBinSpectrum(omega, [HEADINGS_DEG[mode]], density[:, None], degrees=True)
        return wr.calculate_response(theirs[mode], sea, 0).std()

    return lambda: np.array(
        [[deviation(mode, *sea) for sea in zip(HS_M, PEAK_PERIOD_S, strict=True)] for mode in theirs]
    )


def snoopy(raos: RaoSet, spread: bool) -> Callable[[], Floats]:
    spreading = (Spectral.SpreadingType.Cosn, 2.0) if spread else (Spectral.SpreadingType.No, 0.0)
    motions, cases = raos.at(0).motions, []
    for mode, heading_deg in HEADINGS_DEG.items():
        values = np.concatenate([motions, motions[:1]])[..., mode, None]
        headings = np.radians(np.r_[raos.headings_deg, 360])
        rao = Spectral.Rao(b=headings, w=raos.omega_rad_s, cvalue=values, refPoint=[0, 0, 0], waveRefPoint=[0, 0])
        seas = [
            Spectral.SeaState(Spectral.Jonswap(hs_m, peak_s, 1.0, math.radians(heading_deg), *spreading))
            for hs_m, peak_s in zip(HS_M, PEAK_PERIOD_S, strict=True)
        ]
        cases.append((seas, rao))
    return lambda: np.sqrt([Spectral.SpectralMoments(*case).getM0s()[:, 0] for case in cases])


def main() -> bool:
    transport, _ = open_voyage(Path(__file__).parent.parent / "examples/cape/voyages/cape-1987.toml")
    assert transport.motions is not None
    raos, met = transport.motions.rao_set, []
    for spread, name in ((False, "long-crested"), (True, "spread")):
        ours, ours_s = hindsea(raos, spread), best_seconds(partial(hindsea, raos, spread), 20)
        print(f"{name}: Hindsea takes {ours_s * 1000:.2f} ms")
        for peer, target, repeats in ((waveresponse, 2000 if spread else 100, 1), (snoopy, 1, 5)):
            work, results = peer(raos, spread), []
            theirs_s = best_seconds(lambda work=work, results=results: results.append(work()), repeats)
            gap = np.abs(results[0] / ours - 1).max()
            label = f"{name}: {peer.__name__} ({theirs_s:.3f} s, results within {gap:.2%}) / Hindsea"
            met.append(report(label, theirs_s / ours_s, at_least=target))
    return all(met)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
