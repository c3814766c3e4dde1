"""Clusters drawn as discs whose area is p(c)."""

from dataclasses import dataclass

import numpy as np

from .tooltips import Details
from .wire import Float64, Uint16

#: The discs cover at most this share of the screen, and the largest radius lies in this range.
_INK = 0.09
_LARGEST_RADIUS = (0.018, 0.06)


@dataclass(frozen=True, eq=False)
class Centroids:
    """The clusters that remain, on a screen whose longer side is 1 and whose y points up.

    A disc's radius is ``unit_radius * sqrt(weight)``.
    """

    number: Uint16
    x: Float64
    y: Float64
    weight: Float64
    unit_radius: float
    details: Details


def centroid_discs(
    numbers: np.ndarray, places: np.ndarray, weights: np.ndarray, area: float, details: Details
) -> Centroids:
    """Discs as large as they can be while most stay clear of their neighbours."""
    roots = np.sqrt(weights)
    unit_radius = np.sqrt(_INK * area / np.pi)
    if len(weights) > 1:
        gaps = np.linalg.norm(places[:, None] - places, axis=2) / (roots[:, None] + roots)
        np.fill_diagonal(gaps, np.inf)
        unit_radius = min(unit_radius, 0.95 * np.quantile(gaps.min(axis=1), 0.25))
    largest = np.clip(unit_radius * roots.max(), *_LARGEST_RADIUS)
    x, y = places.T.astype(float)
    return Centroids(
        numbers.astype(np.uint16), x, y, weights, float(largest / roots.max()), details
    )
