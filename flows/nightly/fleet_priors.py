"""Store what the view `fleet_climate` measures the fleet's reports against."""

from ...analytics.fleet_priors import fleet_priors
from ...models.records.digests import digest
from .fingerprints import code_version
from .night import Night


def store_fleet_priors(night: Night) -> None:
    climate, settings = night.project.climate, night.project.settings
    wanted = {"all": digest(climate.digests, settings.study, code_version())}
    if night.store.fingerprints("fleet_priors") != wanted:
        night.store.replace("store.fleet_priors", fleet_priors(climate, settings))
        night.store.remember("fleet_priors", wanted)
