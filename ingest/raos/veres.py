"""VERES (ShipX) motion transfer functions, `.re1`: x aft, y to starboard, heading 0 in head seas."""

from collections.abc import Iterator

import xarray as xr

from ...models.core.errors import InputError
from ...models.core.units import KNOT_MS
from ...models.seakeeping.rao_table import DOFS, at_centre_of_gravity
from .printout import COPY_AGAIN, Printout
from .samples import RaoValue, described, tabulate

_TITLE_LINES = 6
_SIGNS = (-1, -1, 1, -1, -1, 1)


def is_veres(printout: Printout) -> bool:
    title = printout.lines[0].upper()
    return len(printout.lines) > 1 and ("VERES VERSION" in title or title.strip().startswith("MOTION TRANSFER FUNC"))


class _Records:
    """The lines of numbers, each taken once."""

    def __init__(self, printout: Printout) -> None:
        self.printout = printout
        self.left = (index for index, line in enumerate(printout.lines) if index >= _TITLE_LINES and line.strip())
        self.place = printout.name

    def take(self, count: int) -> list[float]:
        if (index := next(self.left, None)) is None:
            raise InputError(f"{self.place}: the file ends before all that its header promises. {COPY_AGAIN}")
        self.place = self.printout.place(index)
        return self.printout.numbers(index, count)


def read_veres(printout: Printout) -> xr.Dataset:
    if "MOTION TRANSFER" not in (title := " ".join(printout.lines[0].split())).upper():
        raise InputError(f'{printout.name} is headed "{title[:80]}", and holds no motions. Give the run\'s .re1 file.')
    records = _Records(printout)
    records.take(2)  # density and gravity
    size_m = records.take(3)
    lcg, vcg = records.take(2)
    speeds, *counts = map(int, records.take(4))
    if min(speeds, *counts) < 1:
        raise InputError(f"{records.place}: a count of speeds, headings, frequencies or modes is 0. {COPY_AGAIN}")
    tables = []
    for _ in range(speeds):
        speed_ms, _sinkage, _trim, x, z = records.take(5)
        table = tabulate(
            _samples(records, speed_ms / KNOT_MS, *counts), printout.name, point_frame="unknown", size_m=size_m
        )
        # VERES measures aft from midships, and up from the base line.
        table = table.assign_attrs(point_m=(-x, 0.0, z), **({"from_midships_m": (-x, 0.0, z)} if size_m[0] > 0 else {}))
        tables.append(at_centre_of_gravity(table, (x - lcg, 0, vcg - z)))
    _check_end(records)
    try:
        table = xr.concat(tables, "speed_kn", join="exact").sortby("speed_kn").drop_duplicates("speed_kn")
    except ValueError:
        raise InputError(f"{printout.name}: its speeds differ in their headings or frequencies. {COPY_AGAIN}") from None
    return described(table, "VERES")


def _samples(records: _Records, speed_kn: float, headings: int, omegas: int, modes: int) -> Iterator[RaoValue]:
    for _ in range(headings):
        (heading,) = records.take(1)
        for _ in range(omegas):
            (omega,) = records.take(1)
            for mode in range(modes):
                label, real, imaginary = records.take(3)
                if label != mode + 1:
                    raise InputError(f"{records.place}: mode {label:g} is where {mode + 1} belongs. {COPY_AGAIN}")
                if mode < len(DOFS):
                    value = _SIGNS[mode] * complex(real, imaginary)
                    yield RaoValue(round(speed_kn, 2), heading + 180, omega, DOFS[mode], value, records.place)


def _check_end(records: _Records) -> None:
    if (index := next(records.left, None)) is not None:
        raise InputError(f"{records.printout.place(index)}: there is more than the header promises. {COPY_AGAIN}")
    records.printout.check_last_number()
