"""Marks that fall in the same pixel look the same, so they are one weighted mark: a cell."""

import math
from collections.abc import Callable, Iterable, Sized
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from .pruning import Pruning

SCREEN_RESOLUTION = 512
#: With fewer cells than this, the grid is refined: an outlier may have squeezed the rest.
_ENOUGH_CELLS = 6_000
FINEST_RESOLUTION = 2**30
_DENSE_KEYS = 2**22
_DENSE_FLAGS = 2**26
_CHUNK = 2**18
_CACHED_ROWS = 2**15

Binned = TypeVar("Binned", bound=Sized)


@dataclass(frozen=True, eq=False)
class Cells:
    """Weighted points: each cell's true mean, and its total weight.

    ``pruning`` is set where neighbours in the arrays are neighbours in space.
    """

    points: np.ndarray
    mass: np.ndarray
    pruning: Pruning | None = None

    def __len__(self) -> int:
        return len(self.mass)


def sum_by(labels: np.ndarray, points: np.ndarray, weights: np.ndarray, size: int) -> Cells:
    """One cell for each label below ``size``; every label must have some weight."""
    mass = np.bincount(labels, weights, size)
    sums = np.array([np.bincount(labels, weights * axis, size) for axis in points.T])
    return Cells((sums / mass).T, mass)


def distinct(points: np.ndarray, weights: np.ndarray | None) -> Cells:
    """The distinct points, sorted, so that a fit cannot tell weights from repeated rows."""
    order = np.argsort(points[:, 0])
    if (np.diff(points[order, 0]) == 0).any():
        order = np.lexsort(points.T[::-1])
    ordered = points[order]
    starts = np.flatnonzero(np.r_[True, (ordered[1:] != ordered[:-1]).any(axis=1)])
    mass = np.add.reduceat(np.ones(len(order)) if weights is None else weights[order], starts)
    return Cells(np.asfortranarray(ordered[starts]), mass)


@dataclass(frozen=True, eq=False)
class Grid:
    """Cubic cells, ``resolution`` of them along the widest axis; a category has its own."""

    low: np.ndarray
    high: np.ndarray
    resolution: int
    discrete: tuple[int, ...] = ()

    @classmethod
    def around(cls, points: np.ndarray, resolution: int, discrete: tuple[int, ...] = ()) -> "Grid":
        low, high = np.array([(axis.min(), axis.max()) for axis in points.T]).T
        return cls(low, high, resolution, discrete)

    @cached_property
    def density(self) -> np.ndarray:
        """Cells to a unit of length, on each axis."""
        widest = np.delete(self.high - self.low, self.discrete).max(initial=0) or 1.0
        density = np.full(len(self.low), self.resolution * (1 - 1e-12) / widest)
        density[list(self.discrete)] = 1
        return density

    @cached_property
    def shape(self) -> list[int]:
        return [int(extent) + 1 for extent in (self.high - self.low) * self.density]

    @property
    def size(self) -> int:
        """The number of cells, occupied or not. It may pass 64 bits."""
        return math.prod(self.shape)

    def indices(self, points: np.ndarray) -> list[np.ndarray]:
        axes = zip(points.T, self.low, self.density, strict=True)
        return [((axis - low) * density).astype(np.int64) for axis, low, density in axes]

    def keys(self, points: np.ndarray) -> np.ndarray:
        """Numbers that are equal just for points of the same cell, in the cells' order."""
        keys, *others = self.indices(points)
        n_keys = self.shape[0]
        for index, size in zip(others, self.shape[1:], strict=True):
            if n_keys * size >= 2**62:
                found, keys = np.unique(keys, return_inverse=True)
                keys = keys.astype(np.int64, copy=False)
                n_keys = len(found)
            keys *= size
            keys += index
            n_keys *= size
        # NumPy counts and takes only by its index type, which has 32 bits in Pyodide.
        return keys.astype(np.intp, copy=False) if n_keys <= np.iinfo(np.intp).max else keys

    def n_occupied(self, points: np.ndarray) -> int:
        if self.size > _DENSE_FLAGS:
            return len(np.unique(self.keys(points)))
        is_used = np.zeros(self.size, bool)
        for start in range(0, len(points), _CACHED_ROWS):
            is_used[self.keys(points[start : start + _CACHED_ROWS])] = True
        return int(np.count_nonzero(is_used))

    def coarsened(self, points: np.ndarray, resolutions: Iterable[int], most: int) -> "Grid":
        """At the first resolution that leaves at most so many cells occupied, or else the last."""
        for resolution in resolutions:
            grid = replace(self, resolution=resolution)
            if grid.n_occupied(points) <= most:
                break
        return grid

    def bin(self, points: np.ndarray, weights: np.ndarray | None) -> Cells:
        """The occupied cells. Weights must be positive."""
        size = self.size
        if size > min(_DENSE_KEYS, 16 * len(points)):
            found, labels = np.unique(self.keys(points), return_inverse=True)
            weights = np.ones(len(points)) if weights is None else weights
            return sum_by(labels, points, weights, len(found))
        totals = np.zeros((1 + points.shape[1], size))
        chunk = max(_CHUNK, size)
        for start in range(0, len(points), chunk):
            block = points[start : start + chunk]
            mass = None if weights is None else weights[start : start + chunk]
            keys = self.keys(block)
            totals[0] += np.bincount(keys, mass, size)
            for total, axis in zip(totals[1:], block.T, strict=True):
                total += np.bincount(keys, axis if mass is None else axis * mass, size)
        totals = totals.take(np.flatnonzero(totals[0]), axis=1)
        return Cells((totals[1:] / totals[0]).T, totals[0])


def refined_cells(bin_at: Callable[[int], Binned]) -> Binned:
    """Cells at the screen's resolution, or finer where too few of those are occupied."""
    resolution = SCREEN_RESOLUTION
    cells = bin_at(resolution)
    while len(cells) < _ENOUGH_CELLS and resolution < FINEST_RESOLUTION:
        growth = max(4, 2 ** round(np.log2(4 * _ENOUGH_CELLS / len(cells)) / 2))
        resolution = min(resolution * growth, FINEST_RESOLUTION)
        finer = bin_at(resolution)
        if len(finer) == len(cells) and resolution < FINEST_RESOLUTION:
            # Either the values are discrete or they are squeezed far tighter: settle which.
            resolution = FINEST_RESOLUTION
            finer = bin_at(resolution)
        cells = finer
    return cells


def pooled(cells: Cells, sizes: list[int], discrete: tuple[int, ...] = ()) -> list[Cells]:
    """Coarser versions of ``cells``, of at most about the given increasing sizes.

    Starting from one cell (a category), the cells of largest squared error are cut at their mean
    across their widest axis, so detail goes where the mass is, however skewed the data.
    """
    points, mass = cells.points, cells.mass
    labels = np.zeros(len(cells), np.intp)
    if discrete:
        labels = np.unique(points[:, discrete], axis=0, return_inverse=True)[1].ravel()
    count, levels, rows = int(labels.max()) + 1, [], np.arange(len(cells))
    for size in sizes:
        while True:
            level = sum_by(labels, points, mass, count)
            if count >= 0.9 * size:
                break
            gaps = np.array(
                [a - m.take(labels) for a, m in zip(points.T, level.points.T, strict=True)]
            )
            errors = np.array([np.bincount(labels, mass * gap * gap, count) for gap in gaps])
            errors[list(discrete)] = 0
            above = gaps.take(errors.argmax(axis=0).take(labels) * len(rows) + rows) > 0
            n_above = np.bincount(labels, above, count)
            whole = (n_above == 0) | (n_above == np.bincount(labels, minlength=count))
            error = np.where(whole, 0, errors.sum(axis=0))
            worst = np.argsort(-_rounded(error), kind="stable")[: size - count]
            worst = worst[error[worst] > error.sum() / size / 2]
            if len(worst) == 0:
                break
            new_label = np.arange(count)
            new_label[worst] = count + np.arange(len(worst))
            labels = np.where(above, new_label.take(labels), labels)
            count += len(worst)
        level.points[:, list(discrete)] = np.round(level.points[:, list(discrete)])
        levels.append(level)
    return levels


def _rounded(values: np.ndarray) -> np.ndarray:
    """Values without their last bits, so that rounding noise cannot reorder equal ones."""
    return (values / (values.max() or 1)).astype(np.float32)
