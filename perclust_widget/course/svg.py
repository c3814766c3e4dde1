"""A small plot as SVG. It needs no network and no plotting library, so it works in every host."""

from collections.abc import Iterable
from html import escape

import numpy as np
from IPython.display import HTML
from numpy.typing import ArrayLike

#: All lengths are in pixels.
MARGIN = 36
FONT_SIZE = 13
INK = "currentColor"  # follows the notebook's theme

_OUTLINES = {
    "cross": "m{n} 0h{d}m{n} {n}v{d}",
    "diamond": "m{n} 0l{r} {n}l{r} {r}l{n} {r}z",
    "square": "m{n} {n}h{d}v{d}h-{d}z",
    "circle": "m{n} 0a{r} {r} 0 1 0 {d} 0a{r} {r} 0 1 0 -{d} 0",
}


class Plot:
    """A frame that holds the points of `extent`, with the same scale on both axes."""

    def __init__(
        self, title: str, extent: ArrayLike, width: int, height: int, margin: int = MARGIN
    ) -> None:
        points = np.asarray(extent, dtype=float)
        self.title = title
        self.size = np.array([width, height])
        self._middle = (points.min(axis=0) + points.max(axis=0)) / 2
        self._scale = 1 / np.max(np.ptp(points, axis=0) / (self.size - 2 * margin))
        self._parts: list[str] = []

    def pixels(self, points: ArrayLike) -> np.ndarray:
        return (np.asarray(points) - self._middle) * self._scale * [1, -1] + self.size / 2

    def line(self, pixels: ArrayLike, color: str = INK, width: float = 1) -> None:
        corners = " ".join(f"{x:.1f},{y:.1f}" for x, y in np.asarray(pixels))
        self._parts.append(
            f'<polyline points="{corners}" fill="none" stroke="{color}" stroke-width="{width}"/>'
        )

    def marks(
        self,
        pixels: ArrayLike,
        shape: str,
        color: str,
        radius: float,
        filled: bool = False,
        opacity: float = 1,
    ) -> None:
        outline = _OUTLINES[shape].format(r=radius, n=-radius, d=2 * radius)
        places = np.atleast_2d(np.asarray(pixels))
        path = "".join(f"M{x:.1f} {y:.1f}{outline}" for x, y in places)
        paint = f'fill="{color}"' if filled else f'fill="none" stroke="{color}"'
        self._parts.append(
            f'<path d="{path}" {paint} stroke-width="{max(1, radius / 4)}" opacity="{opacity:g}"/>'
        )

    def text(self, pixel: ArrayLike, text: str, anchor: str = "middle") -> None:
        x, y = np.asarray(pixel)
        self._parts.append(
            f'<text x="{x:.1f}" y="{y:.1f}" dy="0.35em" text-anchor="{anchor}" fill="{INK}">'
            f"{escape(text)}</text>"
        )

    def markup(self) -> str:
        width, height = self.size
        title = escape(self.title)
        return (
            f'<div style="flex: 0 1 {width}px; min-width: 0"><b>{title}</b>'
            f'<svg role="img" aria-label="{title}" viewBox="0 0 {width} {height}" '
            f'font-size="{FONT_SIZE}" style="display: block; width: 100%; height: auto; '
            f'box-sizing: border-box; border: 1px solid #8885">{"".join(self._parts)}</svg></div>'
        )


def figure(*plots: Plot, legend: Iterable[tuple[str, str, str]] = ()) -> HTML:
    """Plots side by side, over a legend of (symbol, color, meaning)."""
    keys = "".join(
        f'<span><span style="color: {color}">{symbol}</span> {escape(meaning)}</span>'
        for symbol, color, meaning in legend
    )
    row = '<div style="display: flex; flex-wrap: wrap; gap: 4px 16px; margin: 4px 0">{}</div>'
    return HTML(row.format("".join(plot.markup() for plot in plots)) + row.format(keys))
