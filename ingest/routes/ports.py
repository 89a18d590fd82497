"""Ports by name, from the list that comes with searoute."""

import re
import unicodedata
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from typing import Any

from ...models.core.errors import InputError
from ...models.navigation.sphere import distance_nm

_SAME_PORT_NM = 15
"""The list has some ports twice, a few miles apart."""

_COUNTRIES = {"usa": "us", "uk": "gb", "uae": "ae", "korea": "kr", "thenetherlands": "nl"}


@dataclass(frozen=True)
class Port:
    name: str
    country: str
    code: str
    """Its UN/LOCODE."""
    lat: float
    lon: float

    def __str__(self) -> str:
        return f'"{self.name}, {self.country}" ({self.code}, [{self.lat:.2f}, {self.lon:.2f}])'

    def is_in(self, country: str) -> bool:
        return _COUNTRIES.get(country, country) in (_folded(self.country), self.code[:2].casefold())


def find_port(text: str, place: str) -> Port:
    """The one port that "Exmouth, Australia", "Exmouth (AU)" or "AUPEX" means."""
    found = _matches(text)
    if not found:
        raise InputError(f'{place}: no port "{text}" is known. {_nearest(text)}Or give [latitude, longitude].')
    first = found[0]
    if any(distance_nm(first.lat, first.lon, port.lat, port.lon) > _SAME_PORT_NM for port in found):
        raise InputError(
            f'{place}: "{text}" could be {" or ".join(map(str, found))}. '
            "Write the name with its country, or the code, or the position."
        )
    return first


def _matches(text: str) -> list[Port]:
    by_name = _by_name()
    if found := by_name.get(_folded(text)):
        return found
    if split := re.fullmatch(r"(.+)[,(]([^,(]+)", text):
        return [port for port in by_name.get(_folded(split[1]), []) if port.is_in(_folded(split[2]))]
    return [port for port in _ports() if port.code.casefold() == _folded(text)]


def _nearest(text: str) -> str:
    by_name, name = _by_name(), _folded(re.split(r"[,(]", text)[0])
    names = get_close_matches(name, by_name, n=3, cutoff=0.75) or [key for key in by_name if name and name in key]
    ports = list(dict.fromkeys(port for key in names for port in by_name[key]))[:4]
    return f"Did you mean {' or '.join(map(str, ports))}? " if ports else "Try its UN/LOCODE. "


def _folded(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


@cache
def _ports() -> list[Port]:
    from searoute import setup_P

    ports: Any = setup_P()
    return [
        Port(port["name"], port["cty"].replace("_", " ").title(), port["port"], port["y"], port["x"])
        for _, port in ports.nodes(data=True)
    ]


@cache
def _by_name() -> dict[str, list[Port]]:
    """A port such as "Portland (Me)" is also a "Portland", so that the short name is seen to be ambiguous."""
    by_name: dict[str, list[Port]] = {}
    for port in _ports():
        for name in {_folded(port.name), _folded(re.split(r"[,(]", port.name)[0])}:
            by_name.setdefault(name, []).append(port)
    return by_name
