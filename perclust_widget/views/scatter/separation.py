"""Moves discs apart until none overlaps another, each as little as it can.

Places are complex numbers here: with a hundred discs the cost is the number of NumPy's calls.
"""

import math
from collections.abc import Iterator

import numpy as np

#: Overlapping discs push each other for so many rounds, and look for new neighbours so often.
_ROUNDS = 60
_LOOK_EVERY = 6
#: Each push goes a little too far, so that a pair ends clear, and not merely ever closer to it.
_OVERSHOOT = 1.02
#: Discs in the very same place part along these angles, which never repeat.
_GOLDEN_ANGLE = np.pi * (3 - 5**0.5)
#: A disc that is still covered tries so many places in a ring round it, then in one so much wider.
_TRIES = 128
_WIDER = 1.25
_LAST_TRIES = 2_048
#: With more discs than this, a second layout to choose from would take too long.
_MAX_COMPARED = 200


def separated(places: np.ndarray, radii: np.ndarray, screen: np.ndarray) -> np.ndarray:
    """New places, discs by (x, y). Small discs give way, and no middle is pushed off the screen."""
    spots = places[:, 0] + 1j * places[:, 1]
    if len(_near_pairs(spots, radii)[0]) == 0:
        return places
    best = _settled(_pushed(spots, radii, screen), radii, screen)
    assert best is not None
    # Pushing shares the way fairly, but in a tight heap it drives even the largest disc out.
    if len(radii) <= _MAX_COMPARED:
        unpushed = _settled(spots, radii, screen, radii**2 @ np.abs(best - spots) ** 2)
        best = best if unpushed is None else unpushed
    return np.column_stack([best.real, best.imag])


def _near_pairs(spots: np.ndarray, radii: np.ndarray) -> tuple[np.ndarray, ...]:
    gaps = spots[:, None] - spots
    first, second = np.nonzero(gaps.real**2 + gaps.imag**2 < (radii[:, None] + radii) ** 2)
    return first[first < second], second[first < second]


def _pushed(spots: np.ndarray, radii: np.ndarray, screen: np.ndarray) -> np.ndarray:
    count = len(radii)
    spots = spots.copy()
    for _ in range(_ROUNDS // _LOOK_EVERY):
        first, second = _near_pairs(spots, 1.5 * radii)
        wanted = radii[first] + radii[second]
        yielding = radii[second] ** 2 / (radii[first] ** 2 + radii[second] ** 2)
        both = np.r_[first, second]
        shares = np.array([yielding, yielding - 1])
        fallback = _directions(first + second)
        for _ in range(_LOOK_EVERY):
            gaps = spots[first] - spots[second]
            lengths = np.abs(gaps)
            overlaps = lengths < wanted
            if not overlaps.any():
                break
            ways = np.where(lengths > 1e-3 * wanted, gaps / np.maximum(lengths, 1e-30), fallback)
            pushes = (shares * (ways * (overlaps * (_OVERSHOOT * wanted - lengths)))).ravel()
            # Many pushes at once would throw a disc too far.
            crowds = np.bincount(both, np.concatenate([overlaps, overlaps]), count)
            damping = np.sqrt(np.maximum(crowds, 1))
            for part, end in zip((np.real, np.imag), screen, strict=True):
                moved = part(spots) + np.bincount(both, part(pushes), count) / damping
                part(spots)[:] = np.minimum(np.maximum(moved, 0), end)
        if len(_near_pairs(spots, radii)[0]) == 0:
            break
    return spots


def _settled(
    spots: np.ndarray, radii: np.ndarray, screen: np.ndarray, most_cost: float = np.inf
) -> np.ndarray | None:
    """Each disc that still overlaps another takes the nearest free place, the largest first.

    It gives None once the squared moves, each times its disc's squared radius, reach ``most_cost``.
    """
    is_placed = np.ones(len(radii), bool)
    is_placed[np.concatenate(_near_pairs(spots, radii))] = False
    spots = spots.copy()
    cost = 0.0
    for disc in sorted(np.flatnonzero(~is_placed), key=lambda each: -radii[each]):
        offsets = spots[is_placed] - spots[disc]
        step = _free_step(spots[disc], radii[disc], offsets, radii[is_placed] + radii[disc], screen)
        spots[disc] += step
        is_placed[disc] = True
        cost += abs(step * radii[disc]) ** 2
        if cost >= most_cost:
            return None
    return spots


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
