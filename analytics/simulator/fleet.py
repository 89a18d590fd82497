"""The simulated fleet's routes, ships and voyage plans, as the contents of their files."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from typing import Any, Literal

import numpy as np

from ...models.navigation.route import Route

_GULF_TO_CUBA = ((28.0, -92.0), (24.1, -83.0))
_FLORIDA = ((24.2, -80.7), (25.3, -79.8), (28.0, -79.5))
_OLD_BAHAMA_CHANNEL = ((23.8, -80.8), (22.9, -78.4), (22.1, -77.2), (20.6, -74.0), (20.6, -66.0))
_CHANNEL_TO_MAAS = ((49.2, -6.0), (50.3, -0.5), (50.6, 1.1), (51.1, 1.7), (52.0, 3.4))
_MAAS_TO_CHANNEL = _CHANNEL_TO_MAAS[::-1]
_FINISTERRE_TO_GIBRALTAR = ((43.3, -10.2), (38.6, -10.1), (36.6, -9.3), (35.95, -5.9), (36.0, -5.0))
_MEDITERRANEAN = ((37.4, 3.0), (37.8, 9.8), (37.3, 11.5), (36.2, 15.0), (31.8, 31.8))
_WEST_AFRICA = ((31.0, -14.0), (28.0, -19.5), (13.0, -19.0), (7.0, -14.5), (3.6, -8.0), (4.3, -2.0))
_ADEN_TO_SUEZ = ((13.5, 51.0), (12.2, 44.5), (12.5, 43.4), (13.7, 43.05), (14.3, 42.8), (17.0, 40.7), (27.2, 34.4))
_HORMUZ_TO_DUBAI = ((25.6, 57.0), (26.6, 56.6), (26.3, 55.8), (25.4, 54.9))
_EAST_AFRICA = ((22.6, 60.5), (12.0, 57.0), (-3.0, 45.0), (-11.5, 41.8), (-16.0, 41.8), (-26.0, 36.5), (-33.5, 29.5))
_CAPE = ((-35.4, 21.0), (-35.4, 18.0))
_MALACCA = ((1.4, 103.0), (2.3, 101.6), (3.3, 100.4), (5.7, 97.8), (6.2, 95.0))
_CEYLON = ((5.4, 80.5), (7.6, 75.0))
_INDIAN_OCEAN = ((5.5, 93.0), (-19.0, 60.0), (-27.0, 47.0), (-33.5, 30.0))
_SOUTH_CHINA_SEA = ((1.6, 104.8), (5.5, 106.5), (12.0, 111.5), (19.5, 118.0), (21.2, 121.4))
_SHANGHAI_TO_JAPAN = ((31.2, 123.0), (29.2, 128.5), (29.2, 131.0), (33.5, 141.0))
_KOREA_TO_MINDANAO = ((34.6, 129.0), (31.0, 127.5), (25.6, 126.3), (12.0, 127.6), (5.0, 127.2))
_MAKASSAR_AND_LOMBOK = ((3.0, 123.5), (1.0, 119.5), (-3.0, 118.4), (-7.6, 116.2), (-8.8, 115.75))

TRADES: dict[tuple[str, str], tuple[tuple[float, float], ...]] = {
    ("Gulf of Mexico", "Rotterdam"): (*_GULF_TO_CUBA, *_FLORIDA, (35.0, -68.0), (42.0, -42.0), *_CHANNEL_TO_MAAS),
    ("Gulf of Mexico", "Angola"): (*_GULF_TO_CUBA, *_OLD_BAHAMA_CHANNEL, (17.0, -56.0), (1.0, -20.0), (-8.4, 12.6)),
    ("Singapore", "Dubai"): (*_MALACCA, *_CEYLON, (22.8, 60.4), *_HORMUZ_TO_DUBAI),
    ("Singapore", "Red Sea"): (*_MALACCA, *_CEYLON, (8.6, 72.5), (13.5, 55.0), *_ADEN_TO_SUEZ),
    ("Singapore", "Geoje"): (*_SOUTH_CHINA_SEA, (25.0, 123.4), (34.6, 129.0)),
    ("Singapore", "Rio de Janeiro"): (*_MALACCA, *_INDIAN_OCEAN, *_CAPE, (-23.4, -42.6)),
    ("Dubai", "Nigeria"): (*_HORMUZ_TO_DUBAI[::-1], *_EAST_AFRICA, *_CAPE, (-28.0, 12.5), (-2.0, 4.0), (3.6, 5.6)),
    ("Rotterdam", "Ghana"): (*_MAAS_TO_CHANNEL, (43.3, -10.5), *_WEST_AFRICA),
    ("Rotterdam", "Egypt"): (*_MAAS_TO_CHANNEL, *_FINISTERRE_TO_GIBRALTAR, *_MEDITERRANEAN),
    ("Shanghai", "Vancouver"): (*_SHANGHAI_TO_JAPAN, (39.0, 180.0), (45.0, -145.0), (48.5, -125.2)),
    ("Geoje", "North-west Australia"): (*_KOREA_TO_MINDANAO, *_MAKASSAR_AND_LOMBOK, (-19.6, 116.0)),
    ("Rotterdam", "Newfoundland"): (*_MAAS_TO_CHANNEL, (48.5, -30.0), (46.6, -50.5)),
}
"""Usual routes of the heavy-lift trade, as latitude and longitude."""


@dataclass(frozen=True)
class FleetOptions:
    """The defaults are the demo's. The same options always give the same fleet."""

    voyages: int = 57
    seed: int = 1
    report_every_h: int = 6
    voyage_h: float | None = None
    """How long every plan takes, at whatever speed that needs; by default the speed is a usual one."""
    persistence_h: float = 30
    """How long weather is remembered; 0 gives independent sea states."""
    avoids_storms: bool = True
    rounds: bool = True
    """Whether crews round what they log, as to half metres."""
    typing_errors: float = 0.002
    """The share of reports with one."""
    under_way: int = 1
    """How many of the ships are still at sea on their last voyage."""
    motions: Literal["as_logged", "calculated"] | None = "as_logged"
    """Which recomputed response the ships' true motions follow; None for voyages with no loading condition."""
    motion_factors: Mapping[str, float] = field(default_factory=dict)
    """A truth to plant: the true roll or pitch over that response."""
    wave_bias: Mapping[str, float] = field(default_factory=dict)
    """A truth to plant: by vessel, the height that her crew logs over the true one."""
    routing: Mapping[str, float] = field(default_factory=dict)
    """A truth to plant: by vessel, the height that she is routed into over the climate's."""
    measuring: Collection[str] = ()
    """The vessels whose whole log is an instrument's."""
    with_radar: Collection[str] = ()
    """The vessels that measure the waves beside their crew's log, for the first third of each voyage."""
    fleets: int = 1
    """How many sets of the four ships share the voyages. Those after the first have their set's number."""
    own_conditions: bool = False
    """Whether each voyage has a draught, GM and gyradius of its own, and every other one no stated roll damping."""


@dataclass(frozen=True)
class _Ship:
    name: str
    call_sign: str
    lpp_m: float
    beam_m: float
    depth_m: float
    draft_m: float


_SHIPS = (
    _Ship("Simulated Alpha", "SIMA", 160, 40, 12, 7.9),
    _Ship("Simulated Bravo", "SIMB", 160, 40, 12, 7.9),
    _Ship("Simulated Charlie", "SIMC", 130, 32, 8.5, 6.0),
    _Ship("Simulated Delta", "SIMD", 130, 32, 8.5, 6.0),
)

VESSELS = tuple(ship.name for ship in _SHIPS)

_CARGOES = {"jack-up": (0.20, 0.59), "module": (0.17, 0.42), "dredger": (0.24, 0.38)}
"""GM and the roll gyradius, as shares of the beam."""

_SECURED_RIG = {
    "cargo": {"type": "jack-up", "weight_t": 8200, "cog_m": [70, 0, 31.4]},
    "windage": [
        {"name": "rig, with its legs", "side_area_m2": 2100, "front_area_m2": 2000, "z_m": 48},
        {"name": "carrier", "on": "carrier", "side_area_m2": 1200, "z_m": 14},
    ],
    "seafastening": {
        "overhang": True,
        "stoppers": [
            {"name": "port aft", "at_m": [50, 19], "pushes": "starboard"},
            {"name": "port fore", "at_m": [90, 12], "pushes": "starboard"},
            {"name": "starboard aft", "at_m": [50, -19], "pushes": "port"},
            {"name": "starboard fore", "at_m": [90, -12], "pushes": "port"},
            {"name": "bow", "at_m": [106, 0], "pushes": "aft"},
            {"name": "stern", "at_m": [44, 0], "pushes": "forward"},
        ],
        "types": {"standard": {"fender": [[10, 250], [20, 900], [30, 2500]], "capacity_t": 2200}},
    },
    "stability": {
        "load_line_draft_m": 9,
        "downflooding_deg": 50,
        "righting_arms": [[10, 1.4], [20, 2.9], [30, 3.4], [40, 2.7], [50, 1.4], [60, -0.1]],
    },
}
"""The first jack-up on one of the large ships also has its seafastenings and stability checked."""

_BLOCK_COEFFICIENT = 0.76
_FIRST_DEPARTURE = datetime(2019, 1, 7, 8, tzinfo=UTC)

LEEWAY = 1.3
"""A voyage takes at most this many times its plan."""


def _ships(fleets: int) -> list[_Ship]:
    further = [
        replace(ship, name=f"{ship.name} {number}", call_sign=f"{ship.call_sign}{number}")
        for number in range(2, fleets + 1)
        for ship in _SHIPS
    ]
    return [*_SHIPS, *further]


def vessel_files(options: FleetOptions) -> Iterator[tuple[str, dict[str, Any]]]:
    for ship in _ships(options.fleets):
        particulars = {"lpp_m": ship.lpp_m, "beam_m": ship.beam_m, "depth_m": ship.depth_m}
        yield ship.name.lower().replace(" ", "-"), {"name": ship.name, "aliases": [ship.call_sign], **particulars}


def voyage_files(options: FleetOptions) -> list[tuple[str, dict[str, Any]]]:
    """Each voyage's id and plan, in order of departure. The ship that is free first takes the next."""
    rng = np.random.default_rng([options.seed, 0])
    free = {ship: _FIRST_DEPARTURE + timedelta(days=int(rng.integers(60))) for ship in _ships(options.fleets)}
    trades, plans, secured = list(TRADES.items()), [], False
    for number in range(1, options.voyages + 1):
        ship = min(free, key=free.__getitem__)
        (ports, waypoints), way = trades[rng.integers(len(trades))], int(rng.choice([1, -1]))
        cargo, speed_kn = str(rng.choice(list(_CARGOES))), float(rng.choice([11, 12, 13]))
        lat, lon = np.array(waypoints).T
        distance_nm = float(Route.at_speed(lat, lon, speed_kn).legs_nm.sum())
        speed_kn = round(distance_nm / options.voyage_h, 3) if options.voyage_h else speed_kn
        plan = {
            "title": f"Simulated {cargo}, {' to '.join(ports[::way])}",
            "vessel": ship.name,
            "departure": free[ship],
            "speed_kn": speed_kn,
            "waypoints": [list(point) for point in waypoints[::way]],
            "cargo": {"type": cargo},
            **({"condition": _condition(ship, cargo)} if options.motions else {}),
        }
        if options.motions and options.own_conditions:
            plan["condition"] = _varied(plan["condition"], number, options.seed)
        if options.motions and not secured and cargo == "jack-up" and ship in _SHIPS[:2]:
            plan, secured = plan | _SECURED_RIG, True
        plans.append((f"sim-{number:0{len(str(options.voyages))}}", plan))
        at_sea_days = LEEWAY * distance_nm / speed_kn / 24
        free[ship] += timedelta(days=int(at_sea_days + rng.integers(12, 90)))
    return plans


def _condition(ship: _Ship, cargo: str) -> dict[str, float]:
    gm, gyradius = _CARGOES[cargo]
    return {
        "displacement_t": round(1.025 * _BLOCK_COEFFICIENT * ship.lpp_m * ship.beam_m * ship.draft_m, -1),
        "draft_m": ship.draft_m,
        "gm_m": round(gm * ship.beam_m, 1),
        "roll_gyradius_m": round(gyradius * ship.beam_m, 1),
        "roll_damping": 0.07,
    }


def _varied(usual: Mapping[str, float], number: int, seed: int) -> dict[str, float]:
    draft, gm, gyradius = np.random.default_rng([seed, 0, number]).uniform((0.8, 0.75, 0.9), (1.05, 1.25, 1.1)).tolist()
    return {
        "displacement_t": round(usual["displacement_t"] * draft**1.1, -1),
        "draft_m": round(usual["draft_m"] * draft, 2),
        "gm_m": round(usual["gm_m"] * gm, 2),
        "roll_gyradius_m": round(usual["roll_gyradius_m"] * gyradius, 1),
        **({"roll_damping": usual["roll_damping"]} if number % 2 else {}),
    }
