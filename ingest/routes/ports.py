"""Ports by name or code: searoute's list, with the corrections of `port_corrections.csv`."""

import csv
import json
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from ...models.core.errors import InputError
from ...models.navigation.route import Port
from ...models.navigation.sphere import distance_nm
from .us_states import lies_in_state

_SAME_PORT_NM = 15
"""The list has some ports twice, a few miles apart."""

_COUNTRIES = {
    **dict.fromkeys(("usa", "unitedstatesofamerica"), "us"),
    **dict.fromkeys(("uk", "greatbritain", "england", "scotland", "wales", "northernireland"), "gb"),
    **dict.fromkeys(("thenetherlands", "holland"), "nl"),
    **dict.fromkeys(("korea", "republicofkorea"), "kr"),
    "uae": "ae",
    "turkiye": "tr",
    "cotedivoire": "ci",
    "russianfederation": "ru",
    "trinidad": "tt",
    "antigua": "ag",
}


def _folded(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def _folded_saints(text: str) -> str:
    return _folded(re.sub(r"(?i)\bsaint\b", "St", text))


def _short(name: str) -> str:
    return re.split(r"[,(]", name)[0]


class PortList:
    def __init__(self, ports: Iterable[Port], key: Callable[[str], str]) -> None:
        """Names are the same if `key` gives the same for them."""
        self.ports, self._key = list(ports), key
        self._by_name: dict[str, list[Port]] = {}
        for port in self.ports:
            # "Portland (Me)" is also a "Portland", so that the short name is seen to be ambiguous.
            for name in {key(port.name), key(_short(port.name))}:
                self._by_name.setdefault(name, []).append(port)
        prefixes = Counter((port.country, port.code[:2].casefold()) for port in self.ports if port.code)
        self._country_codes = dict(pair for pair, _ in reversed(prefixes.most_common()))

    def find(self, text: str, place: str) -> Port:
        """The one port that "Exmouth, Australia", "Exmouth (AU)", "Portland, Maine" or "AUPEX" means."""
        found = self._named(text) or [port for port in self.ports if port.code and _folded(port.code) == _folded(text)]
        if not found:
            raise InputError(f'{place}: no port "{text}" is known. {self._nearest(text)}Or give [latitude, longitude].')
        first = found[0]
        if any(distance_nm(first.lat, first.lon, port.lat, port.lon) > _SAME_PORT_NM for port in found):
            raise InputError(
                f'{place}: "{text}" could be {" or ".join(map(str, found))}. '
                "Write the name with its country or US state, or the code, or the position."
            )
        return first

    def _named(self, text: str) -> list[Port]:
        regions: list[str] = []
        while not (found := self._by_name.get(self._key(text))):
            if not (split := re.fullmatch(r"(.+)[,(]([^,(]+)", text)):
                return []
            text, regions = split[1], [*regions, _folded(split[2])]
        return [port for port in found if all(self._is_in(port, region) for region in regions)]

    def _is_in(self, port: Port, region: str) -> bool:
        country = self._country_codes.get(port.country)
        if _COUNTRIES.get(region, region) in (_folded(port.country), country):
            return True
        return country == "us" and lies_in_state(port.lat, port.lon, region)

    def _nearest(self, text: str) -> str:
        name = self._key(_short(text))
        names = get_close_matches(name, self._by_name, n=3, cutoff=0.75)
        names = names or [key for key in self._by_name if name and name in key]
        ports = list(dict.fromkeys(port for key in names for port in self._by_name[key]))[:4]
        return f"Did you mean {' or '.join(map(str, ports))}? " if ports else "Try its UN/LOCODE. "


@cache
def known_ports() -> PortList:
    """From searoute's file: its graph keeps one port for each position, and so has lost Boston and Saint John."""
    features = json.loads(files("searoute").joinpath("data/ports.geojson").read_bytes())["features"]
    listed = [_port(each["properties"], *each["geometry"]["coordinates"]) for each in features]
    by_entry = {(port.code, port.name): port for port in listed}
    by_prefix = Counter((port.code[:2], port.country) for port in listed)
    countries = dict(pair for pair, _ in reversed(by_prefix.most_common()))
    lines = Path(__file__).with_name("port_corrections.csv").read_text(encoding="utf-8").splitlines()
    added, wrong = [], set()
    for row in csv.DictReader(line for line in lines if not line.startswith("#")):
        wrong.add(entry := (row["listed_code"], row["listed_name"]))
        country = by_entry[entry].country if entry in by_entry else countries.get(row["code"][:2])
        if row["name"] and country:
            added.append(Port(row["name"], country, row["code"], float(row["lat"]), float(row["lon"])))
    return PortList([*(port for port in listed if (port.code, port.name) not in wrong), *added], _folded_saints)


@cache
def uncorrected_ports() -> PortList:
    """The list from which Hindsea 0.1 made its predictions."""
    from searoute import setup_P

    graph: Any = setup_P()
    return PortList((_port(entry, entry["x"], entry["y"]) for _, entry in graph.nodes(data=True)), _folded)


def _port(entry: dict[str, Any], lon: float, lat: float) -> Port:
    return Port(entry["name"], entry["cty"].replace("_", " ").title(), entry["port"], lat, lon)
