"""Keeping the stored tables of each hindcast in step with its files."""

from contextlib import suppress
from pathlib import Path

from ...ingest.climate.hindcasts.hindcast import HindcastFiles
from ...ingest.climate.inventory import read_statistics
from ...ingest.files import Source
from ...ingest.files.layout import Layout, writable
from ...models.climate.areas import Areas
from ...models.climate.inputs import HindcastStatistics
from ...models.core.errors import InputError, refusing
from ...warehouse.durable import replacing


def current_statistics(root: Path, hindcast: HindcastFiles, areas: Areas) -> HindcastStatistics | None:
    """The stored statistics, unless the hindcast, the areas or the settings have changed since."""
    with suppress(InputError, OSError):
        stored = read_statistics(Source(hindcast.statistics_file, Layout(root).path(hindcast.statistics_file)))
        if stored.fingerprint == hindcast.statistics_fingerprint(areas):
            return stored
    return None


def make_statistics(root: Path, hindcast: HindcastFiles, areas: Areas) -> HindcastStatistics:
    """Read the whole hindcast, and store its tables in `climate/`, where a run archives them as any other file."""
    from ...ingest.climate.hindcasts.statistics import derive_statistics  # most nights have no use for the coastlines

    with refusing(f"The hindcast {hindcast.name}"):
        statistics = derive_statistics(hindcast, areas)
    with replacing(writable(root, hindcast.statistics_file)) as draft:
        draft.write_text(statistics.model_dump_json(), encoding="utf-8")
    return statistics
