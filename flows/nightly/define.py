"""Read everything that is not a log, and store what analysts need of it."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd
import shapely

from ...analytics.statistics.climatology import fleet_priors
from ...models.climate.climate import Climate
from ...models.climate.distributions import WeibullWaves
from ...models.core.digests import digest
from ...models.logs.flags import FLAGS
from ...models.settings import Settings
from ...models.voyage.quantities import QUANTITIES
from ...warehouse.store import Rows
from ...warehouse.tables import DEFINITIONS, FLEET_PRIORS, Private
from .collect import refuse_obstacles
from .context import RunContext
from .fingerprints import code_version, remember_voyages
from .renames import follow_renames
from .update import Update


def define(context: RunContext) -> None:
    project, store = context.project, context.store
    context.summary.simulated = project.settings.simulated
    _store_file_outcomes(context)
    refuse_obstacles(context)
    remember_voyages(store, context.intake, project.transports, {source.name for source in context.files.refused})
    follow_renames(context)
    climate, settings = project.climate, project.settings
    names = [area.name for area in climate.areas.by_number.values()]
    inputs = digest(climate.digests, climate.areas.digest, names, settings.model_dump_json(), code_version())
    with Update(context, DEFINITIONS, {"all": inputs}) as update:
        if update.stale:
            update.insert(**_definitions(climate, settings))
    with Update(context, FLEET_PRIORS, {"all": digest(climate.digests, settings.study, code_version())}) as update:
        if update.stale:
            update.insert(fleet_priors=fleet_priors(climate, settings))


def _definitions(climate: Climate, settings: Settings) -> dict[str, Rows]:
    """The tables that tell analysts the settings, the quantities, the flags, the areas and the climate."""
    flat = dict(_flattened(settings.model_dump(mode="json")))
    quantities = pd.DataFrame(map(asdict, QUANTITIES.values())).rename(columns={"name": "quantity"})
    declared = quantities[["quantity", "label", "unit", "design_key", "judged", "against", "worse", "description"]]
    areas = climate.areas.by_number
    return {
        "settings": {"name": [*flat], "value": [*flat.values()]},
        "quantities": declared.assign(position=quantities.index + 1),
        "flag_kinds": {"code": [*FLAGS], "meaning": [kind.meaning for kind in FLAGS.values()]},
        "areas": {
            "area": [*areas],
            "name": [area.name for area in areas.values()],
            "outline_wkt": [shapely.to_wkt(area.outline) for area in areas.values()],
            "southern": [shapely.centroid(area.outline).y < 0 for area in areas.values()],
        },
        "climate": _climate_table(climate, settings.design.storm_height_m),
    }


def _store_file_outcomes(context: RunContext) -> None:
    """Store which version of each file is in use, and which were refused."""
    refused = {
        (source.name, source.sha256): reason for source, reason in context.files.refused.items() if source.known_sha256
    }
    salvaged = {(source.name, source.sha256) for source in context.files.salvaged}
    outcomes: dict[int, str | None] = {}
    standing: dict[tuple[str, int | None], str] = {}
    warnings: list[tuple[str | None, str | None, str]] = [
        (None, None, text) for text in context.project.climate.warnings
    ]
    for name in sorted(
        context.files.offered.union(*(each.used for each in context.project.transports.remembered.values()))
    ):
        versions = context.intake.versions.get(name, [])
        for version in versions:
            outcomes[version.file_id] = reason = refused.get((name, version.sha256))
            if reason is None or (name, version.sha256) in salvaged:
                break
        if versions and (reason := outcomes[versions[0].file_id]):
            fell_back = any(outcomes.get(version.file_id, "") is None for version in versions)
            if fell_back:
                reason += "\nIts last good version stays in use."
            elif any((name, version.sha256) in salvaged for version in versions):
                reason += (
                    "\nThe predictions that were made from it stand, and what can still be read of it stays in use."
                )
            standing[name, versions[0].file_id] = reason
        elif versions and not context.intake.is_present(name):
            warnings.append((None, name, "It is no longer on the disk, and its archived copy is used."))
    for declared in context.project.transports.declared.values():
        warnings += [(declared.id, declared.file, text) for text in declared.warnings]
    context.store.replace(Private.DEFINITIONS, {"file_id": [*outcomes], "refusal": [*outcomes.values()]})
    context.set_refusals("define", standing)
    context.set_warnings("define", warnings)


def _flattened(settings: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in settings.items():
        yield from (
            _flattened(value, f"{prefix}{key}.") if isinstance(value, dict) else [(prefix + key, json.dumps(value))]
        )


def _climate_table(climate: Climate, storm_height_m: float) -> pd.DataFrame:
    rows = []
    for (area, month), waves in climate.waves.items():
        wind = climate.wind[area, month]
        median_m, p90_m, p99_m = waves.height_m(np.array([0.5, 0.1, 0.01]))
        rows.append(
            {
                "area": area,
                "month": month,
                "wave_source": waves.source,
                "weibull_scale_m": waves.scale_m if isinstance(waves, WeibullWaves) else None,
                "weibull_shape": waves.shape if isinstance(waves, WeibullWaves) else None,
                "hs_median_m": median_m,
                "hs_p90_m": p90_m,
                "hs_p99_m": p99_m,
                "storm_share": waves.storm_share(storm_height_m),
                "wind_source": wind.source,
                "wind_mean_ms": wind.mean_ms,
                "wind_std_ms": wind.std_ms,
            }
        )
    return pd.DataFrame(rows)
