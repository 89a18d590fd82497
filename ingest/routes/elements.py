"""What the two XML formats of a route share."""

from typing import Any
from xml.etree.ElementTree import Element

from ...models.core.errors import InputError
from ...models.navigation.inputs import Waypoint
from ..files.documents import validated


def number(element: Element, attribute: str, place: str) -> float:
    text = element.get(attribute)
    if text is None:
        raise InputError(f"{place}: {attribute} is missing. Export the route again.")
    try:
        return float(text)
    except ValueError:
        raise InputError(f'{place}: {attribute}="{text:.40}" is not a number. Write one such as 12.5.') from None


def waypoint_at(position: Element, name: str | None, place: str, **leg: Any) -> Waypoint:
    given = {axis: number(position, axis, place) for axis in ("lat", "lon")}
    return validated({**given, "name": (name or "").strip() or None, **leg}, Waypoint, place)
