"""A girder, with the tables that its section names."""

from collections.abc import Callable, Hashable
from typing import TypeVar

import numpy as np

from ...models.core.errors import InputError
from ...models.girder.balance import Bonjean
from ...models.girder.girder import Girder
from ...models.girder.weights import GirderLoading
from ...models.hulls.hull import Hull
from ...models.hulls.hydrostatics import SEAWATER_TM3
from ...models.settings.checks import CheckSettings
from ...models.ship.vessel import Vessel
from ...models.voyage.sections import Study
from ...models.voyage.voyage import Voyage
from ..files import Files, Source
from .tables import read_bonjean, read_inertia, read_weights

T = TypeVar("T")


def load_girder(
    sections: Study | Voyage,
    vessel: Vessel,
    hull: Callable[[], Hull | None],
    source: Source,
    files: Files,
    settings: CheckSettings,
) -> Girder | None:
    """None for a file with no `[girder]`. The hull is asked for only where there are no Bonjean curves."""
    if (given := sections.girder) is None:
        return None

    def read(key: str, parser: Callable[..., T], *arguments: Hashable) -> T:
        if not files.versions(name := source.beside(getattr(given, key))):
            raise InputError(f"{source.name}, girder.{key}: there is no file {name}. Check its name and folder.")
        return files.read(name, parser, *arguments)

    form = None if given.bonjean else hull()
    if not (lpp_m := form.lpp_m if form else vessel.lpp_m):
        raise InputError(f"{source.name}, girder: the ship has no length. Give the vessel its lpp_m.")
    if not (form or given.bonjean):
        raise InputError(
            f"{source.name}, girder: there is no buoyancy. Give the vessel a hull, or name a bonjean table."
        )
    bonjean = Bonjean.of_hull(form) if form else read("bonjean", read_bonjean, lpp_m, vessel.depth_m)
    inertia = np.array([[0, given.inertia_m4]]) if given.inertia_m4 else None
    if given.inertia:
        inertia = read("inertia", read_inertia, lpp_m)
    columns = read("weights", read_weights, lpp_m) if given.weights else {}
    loading = GirderLoading(given, sections.cargo, columns, lpp_m, given.water_density_t_m3 or SEAWATER_TM3)
    displacement_t = sections.condition.displacement_t if sections.condition else None
    return Girder(loading, bonjean, form, inertia, settings, displacement_t)
