"""Contours of the largest modelled membership.

The region where one membership exceeds a level is convex, so each contour is the hull of the
places where it crosses the lines of a grid.
"""

from dataclasses import dataclass

import numpy as np

from ...models.embedding.placement import log_modeled
from ...perception.metric import blocks
from ..base.theme import CONTOUR_OPACITY
from ..base.wire import Float32
from .screen import Screen

LEVELS = tuple(CONTOUR_OPACITY)
_NODES = 161
#: The grid reaches past the plot's padding, so that the hulls close out of sight.
_BEYOND = 0.07


@dataclass(frozen=True, eq=False)
class Contour:
    """A polygon on the screen, as x and y in turn."""

    cluster: int
    level: float
    corners: Float32


def contours(numbers: np.ndarray, prototypes: np.ndarray, screen: Screen) -> list[Contour]:
    if len(numbers) == 1 or prototypes.shape[1] == 3:
        return []
    sides = [np.linspace(-_BEYOND, side + _BEYOND, _NODES) for side in screen.size]
    nodes = np.stack(np.meshgrid(*sides, indexing="ij"), axis=-1).reshape(-1, 2)
    points = screen.read(nodes)
    best, largest = np.empty(len(nodes), np.intp), np.empty(len(nodes))
    for run in blocks(len(nodes), len(numbers)):
        logs = log_modeled(points[run].T, prototypes)
        best[run], largest[run] = logs.argmax(axis=0), logs.max(axis=0)

    grid = np.arange(len(nodes)).reshape(_NODES, _NODES)
    ends = [(grid[:-1], grid[1:]), (grid[:, :-1], grid[:, 1:])]
    first, second = (np.concatenate([pair[side].ravel() for pair in ends]) for side in (0, 1))
    first, second = np.r_[first, second], np.r_[second, first]
    border = np.r_[grid[0], grid[-1], grid[:, 0], grid[:, -1]]
    found = []
    for level in LEVELS:
        owner = np.where(largest > np.log(level), best, -1)
        crossed = (owner[first] >= 0) & (owner[first] != owner[second])
        inner, outer = first[crossed], second[crossed]
        share = _crossings(points[inner], points[outer], owner[inner], prototypes, level)
        places = nodes[inner] + share[:, None] * (nodes[outer] - nodes[inner])
        places, owners = np.r_[places, nodes[border]], np.r_[owner[inner], owner[border]]
        for cluster in np.unique(owner[inner]):
            corners = _hull(places[owners == cluster])
            found.append(Contour(int(numbers[cluster]), level, corners.astype(np.float32).ravel()))
    return found


def _crossings(
    inner: np.ndarray, outer: np.ndarray, owners: np.ndarray, prototypes: np.ndarray, level: float
) -> np.ndarray:
    """How far along each edge the level is met; the log-odds are nearly linear along it."""

    def excess(points: np.ndarray) -> np.ndarray:
        logs, own = log_modeled(points.T, prototypes), (owners, np.arange(len(owners)))
        odds = logs[own]
        logs[own] = -np.inf
        return odds - np.logaddexp.reduce(logs, axis=0) - np.log(level / (1 - level))

    above, below = excess(inner), excess(outer)
    return np.clip(above / np.maximum(above - below, 1e-300), 0, 1)


def _hull(places: np.ndarray) -> np.ndarray:
    """Points of a convex outline in order, without those at which it hardly turns."""
    offsets = places - places.mean(axis=0)
    ordered = places[np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))]
    ordered = ordered[np.r_[True, np.abs(np.diff(ordered, axis=0)).sum(axis=1) > 1e-5]]
    sides = np.roll(ordered, -1, axis=0) - ordered
    heading = np.unwrap(np.arctan2(sides[:, 1], sides[:, 0]))
    return ordered[np.r_[True, np.diff(np.floor(heading / 0.02 + 0.5)) != 0]]
