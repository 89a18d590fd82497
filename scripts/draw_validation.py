"""Draws the plots of docs/validation.md, and prints its figures.

Give it the folder of other programs' results, which are not ours to ship, and the offsets of S175.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import seakeeping_cases as cases
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hindsea.models.seakeeping.channels import Mode
from hindsea.models.seakeeping.rao_set import PITCH, ROLL
from hindsea.models.seakeeping.rao_table import DOFS, UNITS
from hindsea.models.seakeeping.statistics import worst_amplitudes
from hindsea.models.settings.engineering import MotionSettings
from hindsea.reports.charts.style import GREY, chart, save

PLOTS = Path(__file__).parent.parent / "docs/images"
DOTS = {"linestyle": "", "marker": "o", "markersize": 3.5, "markerfacecolor": "none"}
SCALED_FREQUENCY = "ω √(B / 2g)"


def finish(figure: Figure, name: str, title: str) -> None:
    figure.suptitle(title, x=0.01, ha="left")
    save(figure, PLOTS / f"{name}.png")


def draw_semicircle(folder: Path) -> None:
    ursell, vugts = (
        pd.read_csv(folder / "ursell_semicircle_heave.csv"),
        pd.read_csv(folder / "vugts1968_semicircle.csv"),
    )
    ours = cases.semicircle(ursell["omega_star"].to_numpy())
    print(f"semicircle: {(ours[['a33', 'b33']] / ursell[['a33', 'b33']] - 1).abs().max().max():.2%}")
    with chart(10, 2.9) as figure:
        for axes, name in zip(figure.subplots(1, 4), ours, strict=True):
            axes.plot(ursell["omega_star"], ours[name], label="Hindsea")
            if name in ursell:
                axes.plot(ursell["omega_star"][::6], ursell[name][::6], **DOTS, label="Ursell")
            tank = vugts[(vugts["quantity"] == name) & (vugts["kind"] == "experiment")]
            axes.plot(tank["omega_star"], tank["value"], "+", color=GREY, label="Vugts' tank")
            axes.set(title=name, xlabel=SCALED_FREQUENCY, ylim=(0, None))
        figure.axes[2].legend()
        finish(figure, "semicircle", "Semicircle: added mass (a) and damping (b) in sway (22) and heave (33)")


def draw_rectangles(folder: Path) -> None:
    with chart(10, 4.8) as figure:
        grid = figure.subplots(2, 4, sharex=True)
        for ratio, theirs in pd.read_csv(folder / "box_section_2d.csv").groupby("B_over_T"):
            ours = cases.rectangle(float(str(ratio)), theirs["omega_star"].to_numpy())
            wanted = theirs[ours.columns].reset_index(drop=True)
            print(f"rectangle, B/T {ratio}: {((ours - wanted).abs() / wanted.abs().max()).max().max():.2%} of peak")
            for axes, name in zip(grid.flat, ours, strict=True):
                [line] = axes.plot(theirs["omega_star"], ours[name], label=f"B/T {ratio:.2g}")
                axes.plot(theirs["omega_star"], theirs[name], **DOTS, color=line.get_color())
                axes.set_title(name)
        grid[1, 2].legend()
        figure.supxlabel(SCALED_FREQUENCY, fontsize="medium")
        finish(figure, "rectangles", "Rectangles: Hindsea (lines) and a 160-panel solver (dots)")


def draw_amplitudes(axes: Axes, rows: pd.DataFrame, variant: pd.DataFrame | None) -> None:
    for heading, part in rows.sort_values("omega_rad_s").groupby("heading_deg"):
        [line] = axes.plot(part["omega_rad_s"], part["ours"].abs(), label=f"{heading:g}°")
        axes.plot(part["omega_rad_s"], part["amplitude"], **DOTS, color=line.get_color())
        if variant is not None:
            axes.plot(part["omega_rad_s"], variant["ours"][part.index].abs(), "--", color=line.get_color(), linewidth=1)


def draw_raos(name: str, title: str, rows: pd.DataFrame, variant: pd.DataFrame | None = None) -> None:
    """A column for each speed and a row for each mode, or all six modes of a ship at rest."""
    panels = list(rows.groupby(["dof", "speed_kn"], sort=False))
    if (speeds := rows["speed_kn"].nunique()) > 1:
        panels.sort(key=lambda panel: panel[0])
    with chart(10, 5) as figure:
        grid = figure.subplots(2, len(panels) // 2, sharex=True, sharey="row" if speeds > 1 else False)
        for axes, ((dof, speed_kn), part) in zip(grid.flat, panels, strict=True):
            draw_amplitudes(axes, part, variant)
            axes.set_title(f"{dof} ({UNITS[str(dof)]}), {speed_kn:.0f} kn")
        grid[0, 0].legend(title="heading")
        figure.supxlabel("wave frequency (rad/s)", fontsize="medium")
        finish(figure, name, title)
    for label, table in ((name, rows), (f"{name}, variant", variant)):
        if table is not None:
            worst = 100 * table.groupby(["dof", "speed_kn"])[["error", "miss"]].max()
            print(f"\n{label}, in % of peak\n{worst.round(1)}")


def print_barge_extremes(folder: Path, mode: int, heading_deg: float) -> None:
    rows = pd.read_csv(folder / "response_reference.csv").query(f"dof == '{DOFS[mode]}' and spreading == 'none'")
    raos, at_rest = cases.barge(), MotionSettings(beam_speeds_kn=(0, 0, 0), head_speeds_kn=(0, 0, 0))
    seas = {"hs_m": rows["hs_m"].to_numpy(), "mean_periods_s": rows[["t1_s"]].to_numpy()}
    hours = np.full(len(rows), 10800.0)
    found = worst_amplitudes(raos, Mode(mode), duration_s=hours, headings_deg=[heading_deg], settings=at_rest, **seas)
    print(f"\nthe barge's {DOFS[mode]}; it rolls at {raos.resonance.period_s:.2f} s")
    print(rows[["hs_m", "t1_s", "mpm_3h_deg"]].assign(ours=np.degrees(found.extreme[:, 0])))


def main(arguments: Sequence[str]) -> None:
    folder, offsets = map(Path, arguments)
    PLOTS.mkdir(exist_ok=True)
    draw_semicircle(folder)
    draw_rectangles(folder)
    pdstrip = folder / "pdstrip_barge_a_heave_pitch.csv"
    title = 'Barge: Hindsea (lines), with diffraction_at = "wave" (dashes), and PDSTRIP (dots)'
    variant = cases.beside(cases.barge(diffraction_at="wave"), pdstrip)
    draw_raos("barge-pdstrip", title, cases.beside(cases.barge(), pdstrip), variant)
    veres = cases.beside(cases.s175(offsets), folder / "s175_veres_heave_pitch.csv")
    draw_raos("s175-veres", "S175: Hindsea (lines) and VERES (dots)", veres.query("heading_deg > 90"))
    print(f"S175 at every heading: {veres['error'].max():.1%} of peak")
    for name, raos, file in (
        ("Wigley", cases.wigley(), "wigley_b_rao.csv"),
        ("Barge", cases.barge(), "barge_a_rao.csv"),
    ):
        title = f"{name}: Hindsea (lines) and Capytaine (dots)"
        draw_raos(f"{name.lower()}-capytaine", title, cases.beside(raos, folder / file))
    print_barge_extremes(folder, ROLL, 90)
    print_barge_extremes(folder, PITCH, 180)


if __name__ == "__main__":
    sys.exit(__doc__ if len(sys.argv) != 3 else main(sys.argv[1:]))
