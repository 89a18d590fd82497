"""A full RAO set by strip theory, from cold, against one speed of the same hull in Capytaine.

Give it the Python of an environment that holds requirements-capytaine.txt.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import best_seconds, report

from hindsea.models.core.arrays import Floats
from hindsea.models.hulls.hull import Hull
from hindsea.models.seakeeping.strips import numerics
from hindsea.models.seakeeping.strips.raos import StripRaos
from hindsea.models.seakeeping.strips.ship import loaded_ship
from hindsea.models.settings.engineering import MotionSettings
from hindsea.models.ship.condition import Condition

LENGTH_M, BEAM_M, DRAFT_M = 100, 10, 6.25
OMEGAS_RAD_S, HEADINGS_DEG, SPEEDS_KN = np.linspace(0.2, 2.15, 40), np.arange(0.0, 181, 30), [0, 6, 12]


def half_breadths_m(x_m: Floats, z_m: Floats) -> Floats:
    """Wigley's hull, made fuller aft so that no two stations are alike, with a narrow end at each end."""
    along = 2 * x_m / LENGTH_M - 1
    return BEAM_M / 2 * np.outer((1 - 0.99 * along**2) * (1 - 0.1 * along), 1 - (1 - np.minimum(z_m / DRAFT_M, 1)) ** 2)


def solve() -> StripRaos:
    numerics._tables.cache_clear()
    x_m, z_m = np.linspace(0, LENGTH_M, 21), np.r_[np.linspace(0, DRAFT_M, 21), 10]
    hull = Hull.of(LENGTH_M, x_m, [np.column_stack([y_m, z_m]) for y_m in half_breadths_m(x_m, z_m)])
    condition, settings = Condition(draft_m=DRAFT_M, kg_m=4.25, roll_gyradius_m=3.5), MotionSettings()
    raos = StripRaos(loaded_ship(hull, condition, settings), settings)
    raos.table(SPEEDS_KN, HEADINGS_DEG, OMEGAS_RAD_S)
    return raos


def capytaine(python: str) -> list[float]:
    """Its CPU seconds, panels and volume. It is told that the hull is symmetric, which speeds it up."""
    x_m, z_m = np.linspace(0, LENGTH_M, 72), np.linspace(0, DRAFT_M, 15)
    x, z = np.meshgrid(x_m - LENGTH_M / 2, z_m - DRAFT_M, indexing="ij")
    vertices = np.stack([x, half_breadths_m(x_m, z_m), z], axis=-1).reshape(-1, 3)
    corners = np.arange(x.size).reshape(x.shape)[:-1, :-1].reshape(-1, 1)
    faces = corners + np.array([0, 1, len(z_m) + 1, len(z_m)])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "hull.npz"
        np.savez(path, vertices=vertices, faces=faces, omega=OMEGAS_RAD_S, headings=HEADINGS_DEG)
        command = [python, Path(__file__).with_name("capytaine_peer.py"), path]
        printed = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    return [float(word) for word in printed.splitlines()[-1].split()]


def main(python: str) -> bool:
    raos, ours_s = solve(), best_seconds(solve)
    volume_m3 = raos.ship.loaded.floating.volume_m3
    print(f"strip theory: {len(raos.equations.strips.sections)} distinct sections, {volume_m3:,.0f} m3, {ours_s:.2f} s")
    theirs_s, panels, volume_m3 = capytaine(python)
    print(f"Capytaine: {panels:,.0f} panels, {volume_m3:,.0f} m3, {theirs_s:.1f} s")
    return report("Capytaine at one speed / strip theory at three", theirs_s / ours_s, at_least=40)


if __name__ == "__main__":
    sys.exit(__doc__ if len(sys.argv) != 2 else 0 if main(sys.argv[1]) else 1)
