"""The look that all charts share, and how they are saved."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.figure import Figure

from ...models.core.errors import InputError
from ..words import visible

# Okabe and Ito's colours, which the colour-blind can tell apart. In print, markers and dashes do that work.
BLUE, ORANGE, GREEN, VERMILION, SKY, PURPLE = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#56B4E9", "#CC79A7"
INK, GREY, PALE = "#1c2530", "#66717e", "#e3e7eb"

_STYLE: Any = {
    "font.size": 9.5,
    "text.color": INK,
    "text.parse_math": False,  # a dollar sign in a ship's name is a dollar sign
    "axes.formatter.use_mathtext": False,
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 10.5,
    "axes.titlelocation": "left",
    "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, VERMILION, SKY, PURPLE]),
    "grid.color": PALE,
    "legend.frameon": False,
    "date.converter": "concise",
    "svg.fonttype": "none",
    "svg.hashsalt": "hindsea",
}


@contextmanager
def chart(width_in: float = 8.0, height_in: float = 3.2, *, by_hand: bool = False) -> Iterator[Figure]:
    """A figure to draw on inside the block. It needs no display, and leaves matplotlib's own state alone.

    Its axes are laid out for it, unless everything on it is placed `by_hand`.
    """
    with mpl.rc_context(_STYLE):
        yield Figure(figsize=(width_in, height_in), layout=None if by_hand else "constrained")


def as_svg(figure: Figure) -> str:
    """An element to set in a page. The same figure always gives the same text."""
    with mpl.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # text stays text, and the reader's fonts draw it
        figure.savefig(
            text := io.StringIO(), format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
        )
    svg = visible(text.getvalue())
    # The groups' ids would repeat in a page, and a millionth of a point only fills the file.
    svg = re.sub(r'<g id="[^"]*"', "<g", svg[svg.index("<svg") :])
    return re.sub(r"<(?:path|use) [^>]*>", lambda tag: re.sub(r"(\.\d\d)\d+|\n", r"\1", tag[0]), svg)


def save(figure: Figure, path: Path) -> None:
    """In the format that the path's suffix names."""
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"{path}: a chart is saved as .png, .svg or .pdf. End the name in one of those.")
    with mpl.rc_context(_STYLE):
        figure.savefig(path, dpi=130)
