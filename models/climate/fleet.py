"""The fleet climate: a climate whose areas are scaled by what the fleet has observed in them."""

from dataclasses import replace

from .climate import MONTHS, Climate
from .inputs import FleetSnapshot


def with_fleet(prior: Climate, snapshot: FleetSnapshot, file: str) -> Climate:
    """A factor is relative to the climate that it was measured against, and holds for no other."""
    waves, wind = dict(prior.waves), dict(prior.wind)
    fleet = f"{'simulated ' * snapshot.simulated}fleet to {snapshot.until:%Y-%m-%d}"
    valid = [each for each in snapshot.factors if prior.digests.get(each.area) == each.prior]
    for each in valid:
        for key in ((each.area, month) for month in MONTHS):
            if each.quantity == "wave_height":
                waves[key] = waves[key].scaled(each.factor, f"{fleet} (x{each.factor:.2f}) and {waves[key].source}")
            else:
                wind[key] = wind[key].scaled(each.factor, f"{fleet} (x{each.factor:.2f}) and {wind[key].source}")
    warnings = [
        f"{file} scales the climate by the fleet's reports up to {snapshot.until:%Y-%m-%d}. "
        "Voyages until then are no independent test of it."
    ] * bool(valid)
    if lowered := _areas({each.area for each in valid if each.factor < 1}):
        warnings.append(
            f"{file} lowers the climate of area {lowered}. Ships avoid storms, so their logs are milder than the sea, "
            "and a factor below 1 is on the unsafe side. `hindsea climate fleet --use` leaves those out."
        )
    if lapsed := _areas({each.area for each in snapshot.factors} - {each.area for each in valid}):
        warnings.append(
            f"{file} is not applied to area {lapsed}, whose statistics have changed since. "
            "Renew it with `hindsea run` and `hindsea climate fleet --use`."
        )
    return replace(prior, waves=waves, wind=wind, warnings=(*prior.warnings, *warnings), prior=prior)


def _areas(numbers: set[int]) -> str:
    return ", ".join(map(str, sorted(numbers)))
