"""The times of a table that a program wrote, read block by block."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from ....models.core.arrays import Floats, Times
from ....models.core.errors import InputError
from ....models.core.units import DAY_S, HOUR_S
from ...text.cells import compute, text_at
from ...text.date_columns import StampColumn, days_in_order, read_timestamps, shown_order
from .cells import Cells


@dataclass
class Stamps:
    """Reads the times of one file, with one order of day and month throughout."""

    order: str
    """As the setting `date_order`."""
    offset_h: float = 0
    """Taken off a time that has no zone."""
    met_no_zone: bool = False

    def read(self, cells: Cells, *names: str) -> Times:
        """From one column, or one for the date and one for the time. A row without a real time is rejected."""
        text = cells.text(names[0])
        if len(names) > 1:
            date = compute.replace_substring_regex(text, r"[T ]00:00(:00)?$", "")
            text = compute.binary_join_element_wise(date, cells.text(names[1]), " ")
        stamps = read_timestamps(text, bare_hours=False)
        days = self._days(cells, text, stamps)
        real = np.isfinite(days + stamps.seconds)
        no_zone = np.isnan(stamps.offset_h) & ~stamps.utc
        self.met_no_zone |= bool((no_zone & real).any())
        seconds = stamps.seconds - HOUR_S * np.where(no_zone, self.offset_h, np.nan_to_num(stamps.offset_h))
        time_utc = np.full(len(real), "NaT", "datetime64[us]")
        time_utc[real] = days[real].astype(np.int64) * DAY_S * 10**6 + np.rint(seconds[real] * 1e6).astype(np.int64)
        cells.draft.reject(
            ~real,
            lambda row: (
                f"{' and '.join(cells.quote(name, row) for name in names)} cannot be read as a date and time. "
                "Write them as 2024-01-31 18:00."
            ),
        )
        return time_utc

    def _days(self, cells: Cells, text: pa.Array, stamps: StampColumn) -> Floats:
        if self.order != "auto":
            return days_in_order(stamps, self.order)
        # A row that is already rejected may have its cells in the wrong columns, and has no say.
        certain = stamps.in_any_order
        stamps = replace(stamps, days=np.where((cells.draft.kept | certain)[:, None], stamps.days, np.nan))
        if np.count_nonzero(stamps.dated & ~certain) < np.count_nonzero(certain):
            return np.where(certain, stamps.days[:, 0], np.nan)  # The few others are damaged.
        # One date may be a slip, so it takes two to decide.
        order = shown_order(text, stamps, least=2)
        self.order, days = order or "auto", days_in_order(stamps, order)
        if (unsettled := np.isnan(days) & stamps.dated).any():
            example = text_at(text, int(unsettled.argmax()))
            raise InputError(
                f'{cells.sheet.place}: the order of day, month and year in "{example}" cannot be told. '
                'Set date_order to "dmy", "mdy" or "ymd", under [logs] in hindsea.toml or in a mapping file.'
            )
        return days
