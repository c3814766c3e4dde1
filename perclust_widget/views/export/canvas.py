"""A small picture drawn with NumPy alone, quickly enough to go with every display."""

from typing import Any

import numpy as np

from .png import png_bytes

#: Pixels around the plot, into which discs may reach.
MARGIN = 14


class Canvas:
    """Places are on a screen of the given shape, whose y points up. Colours are ``#rrggbb``."""

    def __init__(self, width: float, height: float, most: tuple[int, int] = (480, 320)) -> None:
        self.scale = min(most[0] / width, most[1] / height)
        self._top = height
        shape = [round(side * self.scale) + 2 * MARGIN for side in (height, width)]
        self._pixels = np.full((*shape, 3), 255, np.float32)

    def dots(self, x: np.ndarray, y: np.ndarray, color: str, radius: float) -> None:
        """Darker where more of them fall."""
        height, width, _ = self._pixels.shape
        columns, rows = (values.astype(np.intp) for values in self._at(x, y))
        counts = np.bincount(rows * width + columns, minlength=height * width).astype(np.float32)
        density = np.zeros_like(counts)
        for down in range(-2, 3):
            for across in range(-2, 3):
                if (cover := min(radius + 0.5 - np.hypot(down, across), 1)) > 0:
                    density += np.float32(cover) * np.roll(counts, down * width + across)
        inked = np.flatnonzero(density)
        rows_over = density[inked]
        more = np.log(np.maximum(rows_over, 1)) / np.log(rows_over.max(initial=8))
        alpha = (0.35 * np.minimum(rows_over, 1) + 0.35 * more)[:, None]
        pixels = self._pixels.reshape(-1, 3)
        pixels[inked] += alpha * (_rgb(color) - pixels[inked])

    def specks(self, x: np.ndarray, y: np.ndarray, colors: np.ndarray, side: int) -> None:
        """Opaque squares, the later on top. ``colors`` is marks by (red, green, blue), on 0..1."""
        columns, rows = (values.astype(np.intp) - side // 2 for values in self._at(x, y))
        height, width, _ = self._pixels.shape
        topmost = np.full((height, width), -1)
        topmost[rows, columns] = np.arange(len(rows))
        rows, columns = np.nonzero(topmost >= 0)
        shades = 255 * colors[topmost[rows, columns]]
        for down, across in np.ndindex(side, side):
            self._pixels[rows + down, columns + across] = shades

    def disc(
        self, x: float, y: float, radius: float, color: str, turns: tuple[float, float] = (0, 1)
    ) -> None:
        """Or its slice between two ``turns``, clockwise from the top."""
        (column, row), size = self._at(x, y), radius * self.scale
        rows, columns = (
            np.arange(max(int(middle - size) - 2, 0), min(int(middle + size) + 3, limit))
            for middle, limit in zip((row, column), self._pixels.shape, strict=False)
        )
        if len(rows) and len(columns):
            inside = size - np.hypot(rows[:, None] + 0.5 - row, columns + 0.5 - column)
            if turns != (0, 1):
                at = np.arctan2(columns + 0.5 - column, row - 0.5 - rows[:, None]) / (2 * np.pi) % 1
                inside[(at < turns[0]) | (at >= turns[1])] = -np.inf
            region = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
            self._paint(region, 0.8 * np.clip(inside + 1.25, 0, 1), "#ffffff")
            self._paint(region, 0.85 * np.clip(inside + 0.5, 0, 1), color)

    def line(self, start: np.ndarray, end: np.ndarray, color: str) -> None:
        """One pixel wide, between two places on the screen."""
        places = np.linspace(start, end, int(np.hypot(*(end - start)) * self.scale) + 2)
        columns, rows = (values.astype(np.intp) for values in self._at(*places.T))
        self._pixels[rows, columns] = _rgb(color)

    def band(
        self, x: np.ndarray, low: np.ndarray, high: np.ndarray, color: str, alpha: float
    ) -> None:
        """Fill between two broken lines over rising ``x``."""
        (knots, bottom), (_, top) = self._at(x, low), self._at(x, high)
        columns = np.arange(round(knots[0]), round(knots[-1]) + 1)
        above, below = (
            np.interp(columns, knots, side).astype(np.float32) for side in (top, bottom)
        )
        rows = np.arange(len(self._pixels), dtype=np.float32)[:, None]
        cover = np.clip(np.minimum(below, rows + 1) - np.maximum(above, rows), 0, 1)
        self._paint(np.s_[:, columns[0] : columns[-1] + 1], alpha * cover, color)

    def png(self) -> bytes:
        return png_bytes(self._pixels.astype(np.uint8) | 7)  # fewer shades pack well

    def _at(self, x: Any, y: Any) -> tuple[Any, Any]:
        return MARGIN + x * self.scale, MARGIN + (self._top - y) * self.scale

    def _paint(self, region: tuple[slice, slice], alpha: np.ndarray, color: str) -> None:
        pixels, inked = self._pixels[region], alpha > 0
        pixels[inked] += alpha[inked][:, None] * (_rgb(color) - pixels[inked])


def _rgb(color: str) -> np.ndarray:
    return np.frombuffer(bytes.fromhex(color[1:]), np.uint8).astype(np.float32)
