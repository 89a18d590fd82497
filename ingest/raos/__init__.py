"""RAO files: Hindsea's own, and other programs'."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..files import Files
from .hints import RaoHints

if TYPE_CHECKING:
    import xarray as xr


def load_raos(files: Files, name: str, hints: RaoHints | None = None, others: Sequence[str] = ()) -> "xr.Dataset":
    """The RAOs in a file, as `rao_table` makes them, with the attributes `format` and `notes` besides.

    `faults` holds the reasons for which a voyage refuses it, and `phase_faults` whether its phases are wrong.
    `others` are the further files of a HydroStar run, where their names do not show them.
    """
    from .reading import read_raos  # so that a voyage with no RAOs waits for neither the readers nor xarray

    return files.read(name, read_raos, files, hints or RaoHints(), tuple(others))
