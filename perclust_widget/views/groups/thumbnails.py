"""Small copies of the images, in an order in which any first few are spread over the map."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...data.images import Images
from ...data.progress import progress
from ..base.wire import Uint8, Uint32

MAX_THUMBNAILS = 1_000
_MAX_BYTES = 4_000_000
_SIDE = 64
_CANDIDATES = 20_000


@dataclass(frozen=True, eq=False)
class ThumbnailSet:
    """``pixels`` is thumbnails by ``side`` by ``side`` by ``bands``; each stands on a ``mark``."""

    mark: Uint32
    side: int
    bands: int
    pixels: Uint8


def thumbnails(
    images: Images,
    points: np.ndarray,
    prototypes: np.ndarray,
    marks: np.ndarray,
    input_rows: Callable[[np.ndarray], np.ndarray],
) -> ThumbnailSet:
    """For the shown rows, which lie at ``points`` and are drawn by ``marks``."""
    chosen = _spread_out(points, prototypes)
    squares: list[np.ndarray] = []
    side = bands = 1
    for row in progress(input_rows(chosen).tolist(), "Shrinking"):
        image = images.pixels(row)
        square = _shrunk(image, min(*image.shape[:2], _SIDE))
        side, bands = max(side, len(square)), max(bands, square.shape[2])
        squares.append(square if image.dtype != np.uint8 else (square + 0.5).astype(np.uint8))
        if len(squares) * side**2 * bands >= _MAX_BYTES:
            break
    others = [square for square in squares if square.dtype != np.uint8]
    low = min([0.0, *(float(square.min()) for square in others)])
    high = max([1.0, *(float(square.max()) for square in others)])
    pixels = np.empty((len(squares), side, side, bands), np.uint8)
    for target, square in zip(pixels, squares, strict=True):
        levels = square if square.dtype == np.uint8 else (square - low) / (high - low) * 255
        target[:] = _shrunk(levels, side) + 0.5
    return ThumbnailSet(marks[chosen[: len(pixels)]].astype(np.uint32), side, bands, pixels)


def _spread_out(points: np.ndarray, prototypes: np.ndarray) -> np.ndarray:
    """The row nearest to each prototype, and then always the farthest from those chosen."""
    rows = np.arange(len(points))
    if len(points) > _CANDIDATES:
        rows = np.random.default_rng(0).choice(len(points), _CANDIDATES, replace=False)
    axes, gaps, order = points[rows].T.copy(), np.full(len(rows), np.inf), []
    nearest = (int(np.square(axes - place[:, None]).sum(axis=0).argmin()) for place in prototypes)
    first = list(dict.fromkeys(nearest))
    for rank in range(min(len(rows), MAX_THUMBNAILS)):
        order.append(first[rank] if rank < len(first) else int(gaps.argmax()))
        np.minimum(gaps, np.abs(axes - axes[:, order[-1], None]).max(axis=0), out=gaps)
        gaps[order[-1]] = -1
    return rows[order]


def _shrunk(image: np.ndarray, side: int) -> np.ndarray:
    """The middle square, as means of blocks of pixels; a smaller one has its pixels repeated."""
    length = min(image.shape[:2])
    top, left = ((extent - length) // 2 for extent in image.shape[:2])
    square = image[top : top + length, left : left + length].astype(float)
    if length == side:
        return square
    edges = np.arange(side + 1) * length // side
    widths = np.maximum(np.diff(edges), 1)
    sums = np.add.reduceat(np.add.reduceat(square, edges[:-1], axis=0), edges[:-1], axis=1)
    return sums / np.outer(widths, widths)[..., None]
