"""Axes and labels around a preview's pixels, as SVG, because ``Canvas`` cannot write text."""

import base64
import html
import struct
from collections.abc import Iterable, Sequence

from ..base import theme
from ..base.axes import AxisScene, scaled_title
from ..base.ticks import placed_ticks
from .canvas import MARGIN
from .lettering import USUAL_FONT, printable, shortened, text_width

#: Pixels: a line of text, the room beside the plot, and the least distance between ticks.
LINE = 15
_SIDE = 76
_TICK_SPACING = 64
_LEGEND_WIDTH = 130
#: Where a PNG file has its width and height.
_PNG_SIZE = slice(16, 24)


class Frame:
    """Places run from 0 to 1 across and up the plot. ``dx`` and ``dy`` are in pixels."""

    def __init__(self, width: float, height: float) -> None:
        # A very flat plot may be less than a pixel high.
        self.width = max(width, 1)
        self.height = max(height, 1)
        self._parts: list[str] = []
        self._right = _SIDE

    @classmethod
    def around(cls, png: bytes) -> "Frame":
        """With a picture from ``Canvas`` as its plot."""
        width, height = struct.unpack(">II", png[_PNG_SIZE])
        frame = cls(width - 2 * MARGIN, height - 2 * MARGIN)
        frame._parts.append(
            f'<image x="{-MARGIN}" y="{-MARGIN}" width="{width}" height="{height}" '
            f'href="data:image/png;base64,{base64.b64encode(png).decode()}"/>'
        )
        return frame

    def text(
        self,
        x: float,
        y: float,
        text: str,
        *,
        room: float,
        anchor: str = "middle",
        dx: float = 0,
        dy: float = 0,
        is_title: bool = False,
        angle: int = 0,
    ) -> None:
        """It is cut to ``room`` pixels."""
        look = f'fill="{theme.INK}" font-weight="600"' if is_title else f'fill="{theme.MUTED}"'
        self._parts.append(
            f'<text transform="translate({self._at(x, y, dx, dy)}) rotate({angle})" dy="0.35em" '
            f'text-anchor="{anchor}" {look}>{html.escape(shortened(printable(text), room))}</text>'
        )

    def line(self, points: Iterable[tuple[float, float]], color: str, width: float = 1) -> None:
        path = " ".join(self._at(x, y) for x, y in points)
        self._parts.append(
            f'<polyline points="{path}" fill="none" stroke="{color}" stroke-width="{width}"/>'
        )

    def dot(self, x: float, y: float, color: str, radius: float, dx: float = 0) -> None:
        self._parts.append(
            f'<circle transform="translate({self._at(x, y, dx)})" r="{radius}" fill="{color}"/>'
        )

    def axes(self, across: AxisScene, up: AxisScene) -> None:
        self.line([(0, 1), (0, 0), (1, 0)], theme.RULE)
        ticks = placed_ticks(across, max(self.width / _TICK_SPACING, 2))
        widest = max((text_width(label) for _, label in ticks), default=0)
        for at, label in thinned(ticks, min(widest, _SIDE) / self.width):
            self.text(at, 0, label, room=_SIDE, dy=LINE)
        ticks = placed_ticks(up, max(self.height / _TICK_SPACING, 2))
        for at, label in thinned(ticks, LINE / self.height):
            self.text(0, at, label, room=_SIDE - LINE, anchor="end", dx=-6)
        self.text(
            0.5, 0, scaled_title(across), room=self.width + _SIDE, dy=2.2 * LINE, is_title=True
        )
        room = self.height + 2 * LINE
        self.text(
            0, 0.5, scaled_title(up), room=room, dx=LINE / 2 - _SIDE, is_title=True, angle=-90
        )

    def legend(self, title: str, entries: Sequence[tuple[str, str]]) -> None:
        """Labels and their colours, at the right. Those that find no room are counted."""
        self._right = _LEGEND_WIDTH + 3 * LINE
        n_lines = max(int(self.height / LINE), 2)
        shown = entries if len(entries) <= n_lines else entries[: n_lines - 1]
        self.text(1, 1, title, room=_LEGEND_WIDTH, anchor="start", dx=LINE, is_title=True)
        rest = [(f"and {len(entries) - len(shown)} more", "none")] * (len(shown) < len(entries))
        for line, (label, color) in enumerate([*shown, *rest], start=1):
            y = 1 - line * LINE / self.height
            self.dot(1, y, color, 4, dx=LINE + 4)
            self.text(1, y, label, room=_LEGEND_WIDTH, anchor="start", dx=2 * LINE)

    def svg(self) -> str:
        width = _SIDE + self.width + self._right
        height = self.height + 6 * LINE
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="{USUAL_FONT}">'
            f"<style>text{{paint-order:stroke;stroke:{theme.PAPER};stroke-width:2px}}</style>"
            f'<rect width="100%" height="100%" fill="{theme.PAPER}"/>'
            f'<g transform="translate({_SIDE},{3 * LINE})">{"".join(self._parts)}</g></svg>'
        )

    def _at(self, x: float, y: float, dx: float = 0, dy: float = 0) -> str:
        return f"{x * self.width + dx:.1f},{(1 - y) * self.height + dy:.1f}"


def thinned(ticks: Iterable[tuple[float, str]], gap: float) -> list[tuple[float, str]]:
    """The ticks without those that are nearer than ``gap`` to the one before."""
    kept: list[tuple[float, str]] = []
    for tick in sorted(ticks):
        if not kept or tick[0] - kept[-1][0] >= gap:
            kept.append(tick)
    return kept
