"""The climate that a workspace's predictions use."""

from dataclasses import replace

from ...models.climate.builtin import builtin_climate
from ...models.climate.climate import Climate, with_fleet
from ...models.climate.precedence import combine
from ...models.settings import Settings
from ..files import Files
from .inventory import FLEET_FILE, Inventory, take_inventory


def load_climate(files: Files, settings: Settings) -> Climate:
    """The user's tables and the stored statistics of their hindcasts, over the built-in climate."""
    return climate_of(take_inventory(files, settings), settings)


def climate_of(inventory: Inventory, settings: Settings) -> Climate:
    climate = builtin_climate()
    if inventory.own_areas or inventory.waves or inventory.wind:
        climate = combine(inventory.areas, inventory.waves, inventory.wind, settings)
    if inventory.warnings:
        climate = replace(climate, warnings=(*inventory.warnings, *climate.warnings))
    return with_fleet(climate, inventory.fleet, FLEET_FILE) if inventory.fleet else climate
