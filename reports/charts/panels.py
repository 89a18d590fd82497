"""Plain panels for the charts that a night draws by the hundred.

matplotlib's Axes spend most of their time on ticks and layout. A panel puts lines and text straight on the figure,
at a place given in points.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D, Bbox, BboxTransform, TransformedBbox
from numpy.typing import ArrayLike

from .style import GREY, INK, PALE, chart

WIDTH = 576
MARGIN = 34
"""For the numbers of a vertical axis."""
KEY_LINE = 15
"""The height of one line of the key."""

Style = Mapping[str, Any]
"""The properties of a line, or of a patch if it has a `facecolor`."""

_SIZE = 8
_LETTER = 4.5


@contextmanager
def sheet(height: float, key: Mapping[str, Style], width: float = WIDTH) -> Iterator[Figure]:
    """A figure with room for panels up to `height`, and its key above that."""
    places, x, line = [], 0.0, 0
    for label in key:
        entry = 34 + _LETTER * len(label)
        if x and x + entry > width + 12:
            x, line = 0, line + 1
        places.append((x, line))
        x += entry
    top = height + (KEY_LINE * (line + 1) + 4 if key else 0)
    with chart(width / 72, top / 72, by_hand=True) as figure:
        whole = Panel(figure, (0, 0, width, top), (0, width), (0, top))
        for (label, style), (x, line) in zip(key.items(), places, strict=True):
            y = top - KEY_LINE * (line + 0.5)
            if "facecolor" in style:
                whole.bars([x + 4], [x + 15], [y + 4], style, bottom=y - 4)
            else:
                whole.line([x + 1, x + 9, x + 17], [y] * 3, {**style, "markevery": [1]})
            whole.text(x + 22, y, label, ha="left", color=INK)
        yield figure


def grid(count: int, columns: int, height: float, below: float) -> tuple[float, list[tuple[float, ...]]]:
    """The height of all, and each panel's box. A panel has room `below` it for its axis, and above for its title."""
    pitch, rows = height + below + 22, -(-count // columns)
    width = WIDTH / columns
    return rows * pitch, [
        (index % columns * width + MARGIN, (rows - 1 - index // columns) * pitch + below, width - MARGIN - 12, height)
        for index in range(count)
    ]


def round_ticks(*values: ArrayLike, most: int = 4) -> list[float]:
    """Round numbers that span zero and all the values."""
    known = np.concatenate([np.asarray(each, dtype=float).ravel() for each in (*values, [0])])
    known = known[np.isfinite(known)]
    low, high = known.min(), known.max() * 1.03
    return [
        float(tick)
        for tick in MaxNLocator(most, steps=[1, 2, 2.5, 3, 4, 5, 6, 10]).tick_values(low, high if high > low else 1)
    ]


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


class _Label(Text):
    """In SVG the viewer aligns a line of text, so matplotlib need not measure it, which is half of a chart's time."""

    def draw(self, renderer: RendererBase) -> None:
        text, (x, y) = self.get_text(), self.get_transform().transform(self.get_position())
        is_plain = text and "\n" not in text and not self.get_rotation() and self.get_verticalalignment() == "baseline"
        if not (is_plain and np.isfinite(x + y) and self.figure.canvas.get_default_filetype() == "svg"):
            super().draw(renderer)
            return
        pen, height = renderer.new_gc(), renderer.get_canvas_width_height()[1]
        pen.set_foreground(self.get_color())
        renderer.open_group("text")
        renderer.draw_text(pen, x, height - y, text, self.get_fontproperties(), 0.0, mtext=self)
        renderer.close_group("text")


class Panel:
    def __init__(self, figure: Figure, box: Sequence[float], x: Sequence[float], y: Sequence[float]) -> None:
        """`box` is left, bottom, width and height. The first and last of `x` and of `y` are the values at its edges."""
        self.figure, self.x, self.y = figure, (x[0], x[-1]), (y[0], y[-1])
        self._box = Bbox.from_bounds(*box)
        self._points = Affine2D().scale(1 / 72) + figure.dpi_scale_trans
        self._placed = BboxTransform(Bbox.from_extents(x[0], y[0], x[-1], y[-1]), self._box).frozen()
        self._data = self._placed + self._points
        self._clip = TransformedBbox(self._box, self._points)

    def line(self, x: ArrayLike, y: ArrayLike, style: Style, *, clip: bool = False) -> None:
        """Broken where a value is missing."""
        x, y = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
        if np.isfinite(y).any():
            line = Line2D(x, y, transform=self._data, clip_box=self._clip if clip else None, **style)
            self.figure.add_artist(line).set_zorder(2)

    def strokes(self, x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike, style: Style) -> None:
        x0, y0, x1, y1 = np.broadcast_arrays(*(np.asarray(each, dtype=float) for each in (x0, y0, x1, y1)))
        self.line(np.c_[x0, x1, x0 * np.nan].ravel(), np.c_[y0, y1, y0 * np.nan].ravel(), style)

    def bars(self, left: ArrayLike, right: ArrayLike, top: ArrayLike, style: Style, bottom: float = 0) -> None:
        sides = np.c_[left, right, np.asarray(top, dtype=float)]
        self.shapes([[(a, bottom), (a, c), (b, c), (b, bottom), (a, bottom)] for a, b, c in sides if c == c], style)

    def shapes(self, rings: Sequence[Any], style: Style) -> None:
        if len(rings):
            path = Path.make_compound_path(*(Path(np.asarray(ring, dtype=float), closed=True) for ring in rings))
            self.figure.add_artist(PathPatch(path, transform=self._data, **style)).set_zorder(2)

    def text(self, x: float, y: float, text: str, dx: float = 0, dy: float = 0, **style: Any) -> None:
        """Centred on a point, and moved from there by some points."""
        left, up = self._placed.transform((x, y))
        style = {"size": _SIZE, "color": GREY, "ha": "center", "va": "baseline", **style}
        self.figure.add_artist(_Label(left + dx, up + dy - 0.35 * style["size"], text, transform=self._points, **style))

    def title(self, text: str) -> None:
        most = int((self._box.width + MARGIN) / 5.4)
        self.text(
            self.x[0], self.y[1], shortened(text, most), 1 - MARGIN, 12, ha="left", size=8.5, color=INK, weight="bold"
        )

    def y_axis(self, ticks: Sequence[float], labels: Sequence[str] = ()) -> None:
        self.strokes(self.x[0], ticks, self.x[1], ticks, {"color": PALE, "lw": 0.6})
        for tick, label in zip(ticks, labels or [f"{tick:z,.10g}" for tick in ticks], strict=True):
            self.text(self.x[0], tick, label, -4, ha="right", size=_SIZE if len(label) < 7 else 6)

    def x_axis(self, ticks: Sequence[float], labels: Sequence[str], title: str = "", *, lines: bool = False) -> None:
        if lines:
            self.strokes(ticks, self.y[0], ticks, self.y[1], {"color": PALE, "lw": 0.6})
        self.line(self.x, [self.y[0]] * 2, {"color": GREY, "lw": 0.7})
        for tick, label in zip(ticks, labels, strict=False):
            self.text(tick, self.y[0], label, dy=-8)
        if title:
            self.text(sum(self.x) / 2, self.y[0], title, dy=-20)
