"""RAOs against wave frequency: a row of panels for each mode, and a line for each heading."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...models.core.arrays import Floats
from ...models.seakeeping.rao_table import ROTATIONS
from .style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, SKY, VERMILION, chart

if TYPE_CHECKING:
    import xarray as xr

_COLOURS = (BLUE, ORANGE, GREEN, VERMILION, SKY, PURPLE, INK, GREY)
_DASHES = ("-", "--", "-.", ":")
_SEAS = {0: "following", 90: "beam", 180: "head", 270: "beam"}
_MOST_SPEEDS = 5
_SEA_BELOW_RAD_S = 2.0
# Below this share of a mode's peak, or this amplitude, a phase is only the solver's noise.
_NOISE_SHARE, _NOISE = 1e-3, 1e-9


def rao_chart(table: "xr.Dataset", title: str) -> Figure:
    """Amplitude and phase at one speed, or amplitude at each of several. Rotations are drawn in degrees."""
    rao, speeds = _drawn(table["rao"]), table.sizes["speed_kn"]
    dofs, columns = rao["dof"].to_numpy().tolist(), max(2, rao.sizes["speed_kn"])
    with chart(max(9.0, 2.8 * columns), 1.3 + 1.7 * len(dofs)) as figure:
        panels = figure.subplots(len(dofs), columns, sharex=True, sharey="row" if speeds > 1 else False, squeeze=False)
        for dof, row in zip(dofs, panels, strict=True):
            mode = rao.sel(dof=dof) * (np.degrees(1) if dof in ROTATIONS else 1)
            for index in range(rao.sizes["speed_kn"]):
                _draw(row[index], rao, np.abs(mode[index].to_numpy()))
            row[0].set_ylabel(f"{dof.capitalize()} ({'deg' if dof in ROTATIONS else 'm'}/m)")
            row[0].set_ylim(bottom=0)
            if speeds == 1:
                _draw(row[1], rao, _phases_deg(mode[0]), phases=True)
                row[1].set(ylim=(-195, 195), yticks=range(-180, 181, 90))
        heads = [f"Amplitude at {speed:g} kn" for speed in rao["speed_kn"].to_numpy()]
        for panel, head in zip(panels[0], [*heads, "Phase lead (deg)"], strict=False):
            panel.set_title(head)
        for panel in panels[-1]:
            panel.set_xlabel("Wave frequency (rad/s)")
        figure.suptitle(title, x=0.01, ha="left")
        shown = f"Heading ({rao.sizes['heading_deg']} of {table.sizes['heading_deg']} drawn)"
        figure.legend(*panels[0, 0].get_legend_handles_labels(), title=shown, loc="outside lower center", ncols=5)
    return figure


def _drawn(rao: "xr.DataArray") -> "xr.DataArray":
    """As many headings and speeds as can be told apart, at the frequencies where the sea has energy."""
    headings = rao["heading_deg"].to_numpy()
    if len(headings) > len(_COLOURS):
        from_stern = np.abs((headings + 180) % 360 - 180)
        nearest = np.abs(from_stern[:, None] - np.arange(0, 181, 45)).argmin(axis=0)
        rao = rao.isel(heading_deg=np.unique(nearest))
    speeds = np.unique(np.linspace(0, rao.sizes["speed_kn"] - 1, _MOST_SPEEDS).round().astype(int))
    in_sea = int((rao["omega_rad_s"] <= _SEA_BELOW_RAD_S).sum())
    return rao.isel(speed_kn=speeds, omega_rad_s=slice(in_sea if in_sea > 2 else None))


def _phases_deg(mode: "xr.DataArray") -> Floats:
    values = mode.to_numpy()
    clear = np.abs(values) > max(_NOISE_SHARE * np.abs(values).max(), _NOISE)
    return np.where(clear, np.angle(values, deg=True), np.nan)


def _draw(panel: Axes, rao: "xr.DataArray", curves: Floats, *, phases: bool = False) -> None:
    for index, (heading, curve) in enumerate(zip(rao["heading_deg"].to_numpy(), curves, strict=True)):
        omegas = rao["omega_rad_s"].to_numpy()
        if phases:  # No line is drawn across the step from 180 to -180.
            steps = np.flatnonzero(np.abs(np.diff(curve)) > 180) + 1
            omegas, curve = np.insert(omegas, steps, np.nan), np.insert(curve, steps, np.nan)
        label = f"{heading:g}° {_SEAS.get(heading, '')}".strip()
        marker = "." if rao.sizes["omega_rad_s"] <= 40 else ""
        panel.plot(omegas, curve, color=_COLOURS[index], ls=_DASHES[index % 4], lw=1.3, marker=marker, label=label)
