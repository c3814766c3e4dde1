"""Leaves as many discs as it can at their centres, and moves the rest to the nearest free places.

Places are complex numbers here: with a hundred discs the cost is the number of NumPy's calls.
"""

import math
from collections.abc import Iterator

import numpy as np

#: Where discs may overlap, the smaller ones lie on top and cover at most this share of a disc.
_MAX_COVERED = 0.5
#: A disc looks for a place along these angles, which never repeat.
_GOLDEN_ANGLE = np.pi * (3 - 5**0.5)
#: A disc that must move tries so many places in a ring round it, then in one so much wider.
_TRIES = 128
_WIDER = 1.25
_LAST_TRIES = 2_048


def separated(
    places: np.ndarray,
    radii: np.ndarray,
    screen: np.ndarray,
    may_overlap: np.ndarray | bool = False,
) -> np.ndarray:
    """New places, discs by (x, y). Small discs give way, and no middle leaves the screen.

    Two discs that both ``may_overlap`` stay if enough of them shows. A moved disc touches no other.
    """
    spots = places[:, 0] + 1j * places[:, 1]
    order = np.argsort(-radii, kind="stable")
    is_placed = _staying(spots, radii, np.broadcast_to(may_overlap, len(radii)), order)
    for disc in order[~is_placed[order]]:
        offsets = spots[is_placed] - spots[disc]
        wanted = radii[is_placed] + radii[disc]
        spots[disc] += _free_step(spots[disc], radii[disc], offsets, wanted, screen)
        is_placed[disc] = True
    return np.column_stack([spots.real, spots.imag])


def _staying(
    spots: np.ndarray, radii: np.ndarray, may_overlap: np.ndarray, order: np.ndarray
) -> np.ndarray:
    """A mask of the discs that can stay at their centres. ``order`` has the largest first."""
    distances = np.abs(spots[:, None] - spots)
    touches = distances < radii[:, None] + radii
    np.fill_diagonal(touches, False)
    stays = ~touches.any(axis=1)
    covered = np.zeros(len(radii))
    for disc in order[~stays[order]]:
        under = np.flatnonzero(touches[disc] & stays)
        if len(under):
            gaps = distances[disc, under]
            # Each disc's middle stays in sight, to be read and clicked.
            if not (may_overlap[disc] and may_overlap[under].all()) or gaps.min() <= radii[disc]:
                continue
            shares = covered[under] + _covered_shares(radii[under], radii[disc], gaps)
            if shares.max() > _MAX_COVERED:
                continue
            covered[under] = shares
        stays[disc] = True
    return stays


def _covered_shares(radii: np.ndarray, top: float, distances: np.ndarray) -> np.ndarray:
    """How much of each disc lies under one of radius ``top``: two segments of circles."""
    area = np.zeros(len(radii))
    for own, other in (radii, top), (top, radii):
        cosine = (distances**2 + own**2 - other**2) / (2 * distances * own)
        angle = 2 * np.arccos(cosine.clip(-1, 1))
        area += own**2 * (angle - np.sin(angle)) / 2
    return area / (np.pi * radii**2)


def _free_step(
    spot: complex, radius: float, offsets: np.ndarray, wanted: np.ndarray, screen: np.ndarray
) -> complex:
    """The shortest step that keeps the ``wanted`` distances from the others at these offsets."""
    distances = np.abs(offsets)
    # No step is free that is too short to leave the deepest overlap.
    shortest = (wanted - distances).max(initial=0)
    if shortest <= 0:
        return 0
    for steps, inner, outer in _steps(spot, radius, screen):
        if outer < shortest:
            continue
        near = np.flatnonzero((distances - wanted < outer) & (distances + wanted > inner))
        gaps = steps - offsets[near, None]
        is_free = (gaps.real**2 + gaps.imag**2 >= wanted[near, None] ** 2).all(axis=0)
        ends = spot + steps[is_free]
        x = ends.real
        y = ends.imag
        found = ends[(x >= 0) & (x <= screen[0]) & (y >= 0) & (y <= screen[1])]
        if len(found):
            return found[0] - spot
    return 0


def _steps(
    spot: complex, radius: float, screen: np.ndarray
) -> Iterator[tuple[np.ndarray, float, float]]:
    """Batches of steps, shortest first, and the lengths that they lie between."""
    inner = 0.0
    outer = radius
    while inner < math.hypot(*screen):
        yield (inner + (outer - inner) * _OUTWARDS) * _WAYS, inner, outer
        inner = outer
        outer = max(_WIDER * outer, outer + radius)
    # Wide rings mostly miss a narrow screen.
    x, y = (np.random.default_rng(0).random((_LAST_TRIES, 2)) * screen).T
    anywhere = x + 1j * y - spot
    yield anywhere[np.argsort(np.abs(anywhere))], 0, np.inf


def _directions(steps: np.ndarray) -> np.ndarray:
    """Those of a sunflower's seeds, which never crowd each other. Step 1 points right."""
    return np.exp(1j * _GOLDEN_ANGLE * (steps - 1))


_OUTWARDS = np.arange(_TRIES) / _TRIES
_WAYS = _directions(np.arange(_TRIES))
