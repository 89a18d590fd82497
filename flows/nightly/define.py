"""Read everything that is not a log, and store what analysts need of it."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd
import shapely

from ...models.climate.climate import Climate
from ...models.climate.distributions import WeibullWaves
from ...models.core.digests import digest
from ...models.logs.flags import FLAGS
from ...models.voyage.quantities import QUANTITIES
from .context import RunContext
from .declared import remember_voyages
from .fingerprints import code_version
from .fleet_priors import store_fleet_priors
from .obstacles import account_for_obstacles
from .renames import follow_renames


def define(night: RunContext) -> None:
    project, store = night.project, night.store
    night.summary.simulated = project.settings.simulated
    _account_for_files(night)
    account_for_obstacles(night)
    remember_voyages(store, night.intake, project.transports, {source.name for source in night.files.refused})
    follow_renames(night)
    store_fleet_priors(night)
    climate = project.climate
    names = [area.name for area in climate.areas.by_number.values()]
    every_setting = project.settings.model_dump_json()
    wanted = {"all": digest(climate.digests, climate.areas.digest, names, every_setting, code_version())}
    if store.fingerprints("define") == wanted:
        return
    settings = dict(_flattened(project.settings.model_dump(mode="json")))
    store.replace("store.settings", {"name": [*settings], "value": [*settings.values()]})
    quantities = pd.DataFrame(map(asdict, QUANTITIES.values())).rename(columns={"name": "quantity"})
    declared = quantities[["quantity", "label", "unit", "design_key", "judged", "against", "worse", "description"]]
    store.replace("store.quantities", declared.assign(position=quantities.index + 1))
    store.replace("store.flag_kinds", {"code": [*FLAGS], "meaning": [kind.meaning for kind in FLAGS.values()]})
    outlines = [shapely.to_wkt(area.outline) for area in climate.areas.by_number.values()]
    store.replace(
        "store.areas",
        {
            "area": [*climate.areas.by_number],
            "name": names,
            "outline_wkt": outlines,
            "southern": [shapely.centroid(area.outline).y < 0 for area in climate.areas.by_number.values()],
        },
    )
    store.replace("store.climate", _climate_table(climate, project.settings.design.storm_height_m))
    store.remember("define", wanted)


def _account_for_files(night: RunContext) -> None:
    """Store which version of each file is in use, and which were refused."""
    refused = {
        (source.name, source.sha256): reason for source, reason in night.files.refused.items() if source.known_sha256
    }
    salvaged = {(source.name, source.sha256) for source in night.files.salvaged}
    outcomes: dict[int, str | None] = {}
    standing: dict[tuple[str, int | None], str] = {}
    warnings: list[tuple[str | None, str | None, str]] = [(None, None, text) for text in night.project.climate.warnings]
    for name in sorted(
        night.files.offered.union(*(each.used for each in night.project.transports.remembered.values()))
    ):
        versions = night.intake.versions.get(name, [])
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
        elif versions and not night.intake.is_present(name):
            warnings.append((None, name, "It is no longer on the disk, and its archived copy is used."))
    for declared in night.project.transports.declared.values():
        warnings += [(declared.id, declared.file, text) for text in declared.warnings]
    night.store.replace("store.definitions", {"file_id": [*outcomes], "refusal": [*outcomes.values()]})
    night.set_refusals("define", standing)
    night.set_warnings("define", warnings)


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
