"""Store what the view `fleet_climate` measures the fleet's reports against."""

from ...analytics.statistics.climatology import fleet_priors
from ...models.core.digests import digest
from .context import RunContext
from .fingerprints import code_version


def store_fleet_priors(night: RunContext) -> None:
    climate, settings = night.project.climate, night.project.settings
    wanted = {"all": digest(climate.digests, settings.study, code_version())}
    if night.store.fingerprints("fleet_priors") != wanted:
        night.store.replace("store.fleet_priors", fleet_priors(climate, settings))
        night.store.remember("fleet_priors", wanted)
