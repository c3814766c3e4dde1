"""Very many marks as pixels. js/src/points/raster.ts has the same rules."""

import math
from collections.abc import Callable

import numpy as np

from ..base import theme
from .raster import levels_of, pixel_ratio

#: The share of a pixel, so far across and down from each of some marks, that the mark covers.
Stamp = Callable[[np.ndarray, int, int], np.ndarray]

#: An edge has this many steps of opacity. More would not show, and would not pack.
_EDGE_STEPS = 3
#: The opacity of a lone row among coloured ones, and of the densest place.
_SINGLE = 0.28
_MOST = 0.72
_LEAST_PEAK = 8
#: Mixed colours and opacities are rounded to multiples of this, of 255.
_COARSE = 8
#: In pixels: the least radius of a row that is selected among many.
LEAST_LINKED_RADIUS = 1.4


def mark_radius(count: int, size: tuple[int, int]) -> float:
    """In pixels: smaller as more marks share the plot."""
    room = math.sqrt(size[0] * size[1] / max(count, 1))
    return min(max(0.55 * room**0.55, 0.9), 3)


class Dots:
    """Marks at ``places``, in the chart's pixels from its top left corner.

    Marks whose centres share a pixel share a bin. A pixel belongs to the nearest bin that covers
    it. ``radius`` is one for all marks, or the farthest that a ``stamp`` reaches.
    """

    def __init__(
        self,
        places: np.ndarray,
        size: tuple[int, int],
        radius: float,
        counts: np.ndarray | None = None,
        stamp: Stamp | None = None,
    ) -> None:
        ratio = pixel_ratio(size)
        self._reach = reach = math.ceil(radius * ratio)
        # A margin takes what lies over the edge.
        self._shape = size[1] * ratio + 2 * reach, size[0] * ratio + 2 * reach
        columns, rows = (places * ratio).astype(np.intp).clip(0, np.multiply(size, ratio) - 1).T
        pixels = (rows + reach) * self._shape[1] + columns + reach
        # Marks come sorted by class, and none should always be the one that shows.
        order = np.random.default_rng(0).permutation(len(pixels))
        bins, first = np.unique(pixels[order], return_index=True)
        self._shown = order[first]
        self._bin_of = np.searchsorted(bins, pixels)
        rows_in_bin = self._summed(None if counts is None else np.maximum(counts, 1))

        owner = np.full(self._shape[0] * self._shape[1], -1, np.int32)
        density = np.zeros(len(owner), np.float32)
        coverage = np.zeros(len(owner), np.float32)
        offsets = [(dx - reach, dy - reach) for dx, dy in np.ndindex(2 * reach + 1, 2 * reach + 1)]
        for dx, dy in sorted(offsets, key=lambda offset: math.hypot(*offset)):
            cover = np.full(len(bins), min(radius * ratio + 0.5 - math.hypot(dx, dy), 1))
            if stamp is not None:
                cover = stamp(self._shown, dx, dy)
            inked = np.flatnonzero(cover > 0.5 / _EDGE_STEPS)
            at = bins[inked] + dy * self._shape[1] + dx
            density[at] += rows_in_bin[inked] * cover[inked]
            coverage[at] += cover[inked]
            is_free = owner[at] < 0
            owner[at[is_free]] = inked[is_free]
        self._inked = np.flatnonzero(owner >= 0)
        self._owner = owner[self._inked]
        self._density = density[self._inked]
        self._coverage = np.round(np.minimum(coverage[self._inked], 1) * _EDGE_STEPS) / _EDGE_STEPS

    def opaque(self, colors: np.ndarray, opacity: np.ndarray | None = None) -> np.ndarray:
        """Each mark in its very colour, at its own opacity. Marks that overlap do not add up."""
        alpha = self._coverage
        if opacity is not None:
            mean = self._summed(opacity) / self._summed(None)
            alpha = alpha * mean[self._owner]
        return self._image(colors[self._shown], 255 * alpha)

    def blended(self, colors: np.ndarray) -> np.ndarray:
        """The mean colour of each bin, more opaque with the logarithm of the rows over a pixel."""
        sums = np.column_stack([self._summed(band) for band in colors.T])
        growth = (_MOST - _SINGLE) / math.log(self._density.max(initial=_LEAST_PEAK))
        alpha = _SINGLE * self._coverage + growth * np.log(np.maximum(self._density, 1))
        return self._image(sums / self._summed(None)[:, None], _coarse(255 * alpha))

    def _summed(self, values: np.ndarray | None) -> np.ndarray:
        return np.bincount(self._bin_of, values, len(self._shown))

    def _image(self, colors: np.ndarray, alpha: np.ndarray) -> np.ndarray:
        image = np.zeros((self._shape[0] * self._shape[1], 4), np.uint8)
        opacity = np.round(alpha).astype(np.uint8)
        image[self._inked, :3] = np.round(colors).astype(np.uint8)[self._owner]
        image[self._inked, 3] = opacity
        image[self._inked[opacity == 0]] = 0
        inner = slice(self._reach, -self._reach)
        return image.reshape(*self._shape, 4)[inner, inner]


def _coarse(levels: np.ndarray) -> np.ndarray:
    return np.round(levels / _COARSE) * _COARSE


def accent_for(count: int) -> np.ndarray:
    """The colour of what is selected, for each of so many marks."""
    return levels_of([theme.ACCENT]).repeat(count, axis=0)
