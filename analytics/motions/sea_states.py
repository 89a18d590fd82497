"""What a quantity's function is given, and what it gives back."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd
from numpy.typing import NDArray

from ...models.core.arrays import Floats
from ...models.seakeeping.sea_search import SeaSearch
from ...models.settings import Settings
from ..transport import Transport


@dataclass(frozen=True, eq=False)
class SeaStates:
    """Some states of sea and wind that one transport meets. Each array has a row for each; NaN is unknown."""

    kind: Literal["design", "calculated", "as_logged"]
    """`design` and `calculated` take the worst heading; `as_logged` takes what `reports` says."""
    hs_m: Floats
    mean_periods_s: Floats
    """The likely mean periods (T1), a column each, padded with NaN."""
    duration_s: Floats
    wind_10min_kn: Floats
    wind_1min_kn: Floats
    reports: pd.DataFrame | None = None
    """The log's columns, unless the kind is `design`. Values that are left out are blank, and so is a swell
    that copies the sea, and the sea and swell where a total is used alone."""
    search: SeaSearch | None = None
    """The seas that a design tries beyond `mean_periods_s`."""
    as_paper: bool = False
    """Whether a design takes Van Hoorn's few headings, and not all."""


@dataclass(frozen=True, eq=False)
class Response:
    """One quantity of one item, in each situation, in the unit that the quantity declares."""

    quantity: str
    values: Floats
    item: str = ""
    limit: float | None = None
    details: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    """What explains a design value, such as `heading_deg`, with a value for each situation."""
    warnings: Mapping[str, NDArray[Any] | None] = field(default_factory=dict)
    """Sentences for the user, each with a mask of the situations that it is about, or None for all."""


Known = Mapping[tuple[str, str], Floats]
"""The values so far, by quantity and item. An approved value replaces a computed one here as soon as the
computed one is yielded, so that what depends on it follows."""

ResponseFunction = Callable[[Transport, SeaStates, Known, Settings], Iterable[Response]]
"""Yields nothing for a transport that lacks its inputs."""
