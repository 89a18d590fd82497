"""The pictures of a voyage's report."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...analytics.comparison.stated_limits import limit_at_reports
from ...analytics.comparison.verdicts import is_beyond
from ...models.core.arrays import Floats
from ...models.navigation.clock import to_times
from ...models.voyage.limits import InForce
from ...models.voyage.quantities import QUANTITIES
from ..charts import maps
from ..charts.maps import MapLayer
from ..charts.style import as_svg
from ..charts.voyage import Series, area_chart, time_chart
from ..document import Picture
from ..reading import Basis, Row, Rows, column
from .voyage_data import VoyageData

MAIN = ("wave_height", "wind_speed", "roll", "pitch")
_FAR_ABOVE = 70
_BESIDE = ("area_threshold", "left_out")
"""The lines of a series that are no usable value."""


def event_layers(events: Rows) -> Iterator[MapLayer]:
    kinds = {
        "area": ("Area's design exceeded", maps.BEYOND_AREA),
        "voyage": ("Voyage's design or limit exceeded", maps.BEYOND_DESIGN),
    }
    for level, (label, style) in kinds.items():
        own = [row for row in events if (row.level == "area") == (level == "area") and not row.left_out]
        yield MapLayer(label, column(own, "lat"), column(own, "lon"), style)


def route_layers(data: VoyageData) -> list[MapLayer]:
    """The planned and the sailed route, and where she started. Empty if it has neither."""
    layers, start = [], None
    for route in (row for row in data.routes if row.lat):
        lat, lon = np.array(route.lat, float), np.array(route.lon, float)
        if route.route == "engineering":
            layers.append(MapLayer("Planned", *maps.great_circles(lat, lon), maps.PLANNED))
        else:
            assumed = np.array(route.assumed[1:], bool)
            layers.append(MapLayer("Sailed", *maps.great_circles(lat, lon, ~assumed), maps.SAILED))
            layers.append(MapLayer("Assumed", *maps.great_circles(lat, lon, assumed), maps.ASSUMED))
        start = MapLayer("Start", lat[:1], lon[:1], maps.START)
    return [*layers, start] if start else []


def last_fix_layers(data: VoyageData) -> list[MapLayer]:
    fix = data.last_fix
    return [MapLayer("Last fix", np.array([fix.lat]), np.array([fix.lon]), maps.LAST_FIX)] if fix else []


def route_picture(data: VoyageData, basis: Basis) -> Picture | None:
    if not (layers := route_layers(data)):
        return None
    outlines = {row.area: basis.areas[row.area].outline_wkt for row in data.crossings if row.area in basis.areas}
    if data.voyage.status == "under_way":
        layers += last_fix_layers(data)
    figure = maps.route_map([*layers, *event_layers(data.events)], outlines)
    caption = "The route, with the numbers of the areas that it crosses."
    if any(each.label == "Assumed" and len(each.lat) for each in layers):
        caption += " An assumed stretch is one that no log covers."
    return figure and Picture(as_svg(figure), caption, is_map=True)


def areas_in_order(data: VoyageData) -> list[int]:
    """The sailed route's by time of entry, and then those that only the plan has."""
    crossed = sorted(data.crossings, key=lambda row: (row.route != "sailed", row.entered_utc))
    return list(dict.fromkeys(row.area for row in (*crossed, *data.comparisons) if row.area))


def area_picture(data: VoyageData, basis: Basis) -> Picture | None:
    panels = {
        basis.axis_title(rows[0]): rows
        for name in MAIN
        if (rows := [row for row in data.comparisons if row.quantity == name and not row.item])
    }
    if not panels:
        return None
    caption = (
        "Predicted against observed, in the order of the route; areas that are only planned come last. "
        "A question mark is an area sailed with no usable value."
    )
    return Picture(as_svg(area_chart(areas_in_order(data), panels)), caption)


def series_of(value: Row, data: VoyageData, basis: Basis) -> Series | None:
    """None where no report has a value of it, and for a sum, which has a chart of its own."""
    book, quantity = data.book, QUANTITIES.get(value.quantity)
    if quantity is None or quantity.summed or not len(book.ids):
        return None
    values: dict[str, Floats] = {}
    proven = np.full(len(book), np.nan)
    if quantity.judged == "observed" and quantity.observed and not value.item:
        proven, logged = book.counted(quantity.observed), book.logged(quantity.observed)
        values |= {"observed": proven, "left_out": np.where(logged == proven, np.nan, logged)}
    responses = data.responses
    own = responses[(responses["quantity"] == value.quantity) & (responses["item"] == (value.item or ""))]
    if len(own):
        own = own.set_index("report_id").reindex(book.ids)
        values |= {
            "calculated": own["calculated"].to_numpy(float),
            "as_logged": own["calculated_as_logged"].to_numpy(float),
        }
        if quantity.judged == "calculated":
            values["observed"], proven = own["observed"].to_numpy(float), own["proven"].to_numpy(float)
    if quantity.worse == "lower" and value.threshold:
        # A light wind's area ratio runs into thousands, and would flatten all that is near the limit.
        values = {name: np.where(each > _FAR_ABOVE * value.threshold, np.nan, each) for name, each in values.items()}
    values = {name: np.where(np.isinf(each), np.nan, each) for name, each in values.items()}
    if not any(np.isfinite(each).any() for each in values.values()):
        return None
    by_area = {
        row.area: row.threshold for row in data.comparisons if (row.quantity, row.item) == (value.quantity, value.item)
    }
    local = np.array([by_area.get(area) for area in book.area.tolist()], float)
    if not basis.is_limited(value):
        values["area_threshold"] = local
    whole = np.full(len(local), np.nan if value.threshold is None else value.threshold)
    beyond = is_beyond(quantity, proven, local) | is_beyond(quantity, proven, whole)
    if not basis.is_limited(value) and (stated := _stated_limit(value, data)):
        # A limit by heading or period is a step at each report; without them it is drawn at its lowest.
        known = np.logical_or.reduce([np.isfinite(each) for name, each in values.items() if name not in _BESIDE])
        values["stated_limit"] = np.where(known, stated.strictest, np.nan)
        beyond |= is_beyond(quantity, proven, stated.laxest)
    values["exceeded"] = np.where(beyond, proven, np.nan)
    return Series(basis.axis_title(value), quantity.sign, values, value.threshold, basis.is_limited(value))


def _stated_limit(value: Row, data: VoyageData) -> InForce | None:
    """The limit under `[limits]` at each report."""
    limits, count = data.limits, len(data.book)
    if not limits:
        return None
    if limits.varies(value.quantity):
        return limit_at_reports(limits, value.quantity, data.book.conditions, np.arange(count))
    return limits.in_force(value.quantity, value.item or "", period_s=np.full(count, np.nan))


def varies(series: Series) -> bool:
    return any(len(np.unique(each[np.isfinite(each)])) > 1 for each in series.values.values())


def time_picture(all_series: Sequence[Series], data: VoyageData, basis: Basis, caption: str) -> Picture | None:
    if not all_series:
        return None
    gap_h = 2 * basis.settings["comparison.coverage_h"]
    changes = [row.from_utc for row in data.conditions[1:]]
    return Picture(as_svg(time_chart(to_times(data.book.hours), all_series, gap_h=gap_h, changes=changes)), caption)
