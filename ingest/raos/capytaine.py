"""Capytaine's NetCDF export. It holds coefficients for time as exp(-iwt), so the motions are solved here."""

from dataclasses import replace

import numpy as np
import xarray as xr

from ...models.core.arrays import Floats, Ints
from ...models.core.errors import InputError
from ...models.seakeeping.long_waves import LONG_WAVE_RAD_S
from ...models.seakeeping.panel_coefficients import PanelCoefficients
from ...models.seakeeping.rao_table import DOFS, at_centre_of_gravity, rao_table, with_wave_at
from .hints import RaoHints, how_to_give
from .samples import described

_MATRIX = ("influenced_dof", "radiating_dof")
_LAYOUT = {
    "inertia_matrix": _MATRIX,
    "hydrostatic_stiffness": _MATRIX,
    "added_mass": ("omega", *_MATRIX),
    "radiation_damping": ("omega", *_MATRIX),
    "excitation_force": ("omega", "wave_direction", "influenced_dof"),
}
_CASES = ("forward_speed", "water_depth", "rho", "g", "body", "body_name")
_SHORT_WAVE_RAD_S = 2.0
"""A storm has next to no energy above this, or below `LONG_WAVE_RAD_S`."""
_WIDEST_GAP_RAD_S = 0.2
"""Between those, the coefficients are smooth enough to be interpolated across so much."""


def is_capytaine(dataset: xr.Dataset) -> bool:
    return "influenced_dof" in dataset.dims or "capytaine_version" in dataset.attrs


def read_capytaine(dataset: xr.Dataset, name: str, hints: RaoHints) -> xr.Dataset:
    dataset = _in_order(_one_case(dataset, name), name)
    dofs = [str(dof).lower() for dof in dataset["radiating_dof"].to_numpy()]
    solved, failed = _without_failures(_coefficients(dataset, name), name)
    coefficients = solved.refined()
    damping = hints.roll_damping if "roll" in dofs else None
    if damping:
        if (stiffness := coefficients.stiffness[dofs.index("roll"), dofs.index("roll")]) <= 0:
            raise InputError(f"{name}: roll stiffness is {stiffness:.4g} N m/rad, so the ship capsizes. Check its KG.")
        coefficients = coefficients.with_damping(dofs.index("roll"), damping)
    try:
        motions = coefficients.motions()
    except np.linalg.LinAlgError:
        raise InputError(f"{name}: its equations of motion have no solution. Check the inertia_matrix.") from None
    undamped = (
        f"{name} has no viscous damping, so roll near resonance is far too large. "
        f"Give a fraction of critical {how_to_give('roll_damping')}."
    )
    translations = [index for index, dof in enumerate(dofs) if dof in DOFS[:3]]
    table = rao_table(
        motions[None],
        speeds_kn=0.0,
        headings_deg=dataset["heading_deg"].to_numpy(),
        omegas_rad_s=coefficients.omegas_rad_s,
        dofs=dofs,
        source=name,
        point_frame="unknown",
        displacement_t=coefficients.inertia[0, 0] / 1000 if translations else None,
        water_depth_m=float(dataset["water_depth"]) if "water_depth" in dataset.variables else None,
        warnings=[undamped] if damping is None and "roll" in dofs else [],
    )
    if damping is None and (inviscid := coefficients.inviscid_roll(undamped)):
        table = table.assign_attrs(inviscid_roll=inviscid)
    table = _placed(table, dataset, coefficients.inertia)
    notes = [f"Solved from coefficients at {len(solved.omegas_rad_s)} frequencies, interpolated to resolve resonance."]
    if failed.size:
        notes.append(f"Left out, since Capytaine found no solution there: {_listed(failed)} rad/s.")
    if damping is not None:
        table = table.assign_attrs(roll_damping=damping)
        notes.append(f"{damping:.1%} of critical roll damping is added.")
    return described(table, "Capytaine", *notes)


def _one_case(dataset: xr.Dataset, name: str) -> xr.Dataset:
    for key in _CASES:
        if (count := dataset.sizes.get(key, 1)) > 1:
            raise InputError(f"{name} holds {count} values of {key}. Select one in Capytaine, and export that.")
    dataset = dataset.squeeze([key for key in _CASES if key in dataset.dims])
    if "forward_speed" in dataset.variables and (speed := float(dataset["forward_speed"])):
        raise InputError(
            f"{name} is for a forward speed of {speed:g} m/s, and Hindsea solves Capytaine's coefficients at rest "
            "only. Compute the RAOs in Capytaine, and put them in Hindsea's own table."
        )
    if "excitation_force" not in dataset and {"diffraction_force", "Froude_Krylov_force"} <= set(dataset):
        dataset = dataset.assign(excitation_force=dataset["diffraction_force"] + dataset["Froude_Krylov_force"])
    if lacking := [key for key in (*_LAYOUT, "omega", "wave_direction") if key not in dataset.variables]:
        raise InputError(
            f"{name} lacks {', '.join(lacking)}, without which there are no motions. In Capytaine, give the body its "
            "mass and centre of mass, solve radiation and diffraction with hydrostatics, and export it again."
        )
    return dataset


def _in_order(dataset: xr.Dataset, name: str) -> xr.Dataset:
    """With finite, ascending frequencies, each heading once, and the modes in Hindsea's order."""
    given = [str(dof) for dof in dataset["radiating_dof"].to_numpy()]
    if any(dof.lower() not in DOFS for dof in given) or not set(given) <= set(dataset["influenced_dof"].to_numpy()):
        raise InputError(f"{name}: its modes are {', '.join(given)}. Export one rigid body, with modes Surge to Yaw.")
    modes = sorted(given, key=lambda dof: DOFS.index(dof.lower()))
    if (omegas := np.atleast_1d(dataset["omega"].to_numpy())).ndim > 1 or len(np.unique(omegas[_finite(omegas)])) < 2:
        raise InputError(f"{name} has fewer than two finite frequencies. Solve it over the range of the sea's waves.")
    if "omega" not in dataset.dims:
        dataset = dataset.swap_dims({dataset["omega"].dims[0]: "omega"})
    if "wave_direction" not in dataset.dims:
        dataset = dataset.assign(excitation_force=dataset["excitation_force"].expand_dims("wave_direction"))
    headings = np.degrees(dataset["wave_direction"].to_numpy()).round(4) % 360
    dataset = dataset.assign_coords(heading_deg=("wave_direction", headings))
    dataset = dataset.isel(omega=_finite(omegas), wave_direction=np.unique(headings, return_index=True)[1])
    return dataset.drop_duplicates("omega").sortby("omega").sel(influenced_dof=modes, radiating_dof=modes)


def _finite(omegas: Floats) -> Ints:
    return np.flatnonzero(np.isfinite(omegas) & (omegas > 0))


def _coefficients(dataset: xr.Dataset, name: str) -> PanelCoefficients:
    arrays = []
    for key, dims in _LAYOUT.items():
        array = dataset[key]
        if "complex" in array.dims:
            array = array.sel(complex="re", drop=True) + 1j * array.sel(complex="im", drop=True)
        if set(array.dims) != set(dims):
            raise InputError(f"{name}: {key} is by {', '.join(map(str, array.dims))}. Export it by {', '.join(dims)}.")
        arrays.append(np.conj(array.transpose(*dims).to_numpy()))
        if "omega" not in dims and (gaps := np.count_nonzero(~np.isfinite(arrays[-1]))):
            raise InputError(f"{name}: {key} has {gaps} missing values. Compute the hydrostatics, and export again.")
    return PanelCoefficients(dataset["omega"].to_numpy(), *arrays)


def _without_failures(given: PanelCoefficients, name: str) -> tuple[PanelCoefficients, Floats]:
    """The coefficients that are whole, and the other frequencies. In finite depth, the longest waves often fail."""
    arrays = {"added_mass": given.added_mass, "radiation_damping": given.damping, "excitation_force": given.excitation}
    missing = {key: np.count_nonzero(~np.isfinite(array), axis=(1, 2)) for key, array in arrays.items()}
    whole = sum(missing.values()) == 0
    kept, failed = given.omegas_rad_s[whole], given.omegas_rad_s[~whole]
    gaps = np.diff([-np.inf, *kept, np.inf])[np.searchsorted(kept, failed)]
    needed = (failed > LONG_WAVE_RAD_S) & (failed < _SHORT_WAVE_RAD_S) & (gaps > _WIDEST_GAP_RAD_S + 1e-6)
    if needed.any() or len(kept) < 2:
        key = next(key for key, counts in missing.items() if counts.any())
        raise InputError(
            f"{name}: {key} has {missing[key].sum()} missing values, and the motions at "
            f"{_listed(failed[needed] if needed.any() else failed)} rad/s cannot be found without them. "
            "Solve those cases again, or drop them, and export again."
        )
    parts = {key: getattr(given, key)[whole] for key in ("omegas_rad_s", "added_mass", "damping", "excitation")}
    return replace(given, **parts), failed


def _listed(omegas: Floats) -> str:
    if len(omegas) > 6:
        return f"{len(omegas)} frequencies from {omegas[0]:.3g} to {omegas[-1]:.3g}"
    return ", ".join(f"{omega:.3g}" for omega in omegas)


def _placed(table: xr.Dataset, dataset: xr.Dataset, inertia: Floats) -> xr.Dataset:
    if "rotation_center" in dataset.variables and (centre := dataset["rotation_center"].to_numpy()).shape == (3,):
        table = with_wave_at(table, centre).assign_attrs(point_m=tuple(centre.tolist()), point_frame="waterline")
    if len(inertia) < len(DOFS) or inertia[0, 0] <= 0:
        return table
    # About any point but G, the matrix couples translation and rotation by the mass times G's offset.
    return at_centre_of_gravity(table, np.array([inertia[1, 5], inertia[2, 3], inertia[0, 4]]) / inertia[0, 0])
