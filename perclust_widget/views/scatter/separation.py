"""Moves discs apart until none overlaps another, each as little as it can."""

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
    if len(_near_pairs(places, radii)[0]) == 0:
        return places
    starts = [_pushed(places, radii, screen)]
    # Pushing shares the way fairly, but in a tight heap it drives even the largest disc out.
    if len(radii) <= _MAX_COMPARED:
        starts.append(places.copy())
    layouts = [_settled(start, radii, screen) for start in starts]
    return min(layouts, key=lambda moved: radii**2 @ ((moved - places) ** 2).sum(axis=1))


def _near_pairs(places: np.ndarray, radii: np.ndarray) -> tuple[np.ndarray, ...]:
    x, y = places.T
    squares = (x[:, None] - x) ** 2 + (y[:, None] - y) ** 2
    return np.nonzero(np.triu(squares < (radii[:, None] + radii) ** 2, 1))


def _pushed(places: np.ndarray, radii: np.ndarray, screen: np.ndarray) -> np.ndarray:
    count = len(radii)
    places = places.copy()
    for _ in range(_ROUNDS // _LOOK_EVERY):
        first, second = _near_pairs(places, 1.5 * radii)
        wanted = radii[first] + radii[second]
        yielding = radii[second] ** 2 / (radii[first] ** 2 + radii[second] ** 2)
        fallback = _directions(first + second)
        for _ in range(_LOOK_EVERY):
            gaps = places[first] - places[second]
            lengths = np.hypot(*gaps.T)
            overlaps = lengths < wanted
            if not overlaps.any():
                break
            apart = (lengths > 1e-3 * wanted)[:, None]
            ways = np.where(apart, gaps / np.maximum(lengths, 1e-30)[:, None], fallback)
            pushes = ways * (overlaps * (_OVERSHOOT * wanted - lengths))[:, None]
            # Many pushes at once would throw a disc too far.
            crowds = np.bincount(first, overlaps, count) + np.bincount(second, overlaps, count)
            for axis, push in zip(places.T, pushes.T, strict=True):
                total = np.bincount(first, push * yielding, count)
                total -= np.bincount(second, push * (1 - yielding), count)
                axis += total / np.sqrt(np.maximum(crowds, 1))
            np.clip(places, 0, screen, out=places)
        if len(_near_pairs(places, radii)[0]) == 0:
            break
    return places


def _settled(places: np.ndarray, radii: np.ndarray, screen: np.ndarray) -> np.ndarray:
    """Each disc that still overlaps another takes the nearest free place, the largest first."""
    is_placed = np.ones(len(radii), bool)
    is_placed[np.concatenate(_near_pairs(places, radii))] = False
    for disc in sorted(np.flatnonzero(~is_placed), key=lambda each: -radii[each]):
        others = places[is_placed]
        wanted = radii[is_placed] + radii[disc]
        distances = np.hypot(*(others - places[disc]).T)
        for tries, inner, outer in _tries(places[disc], radii[disc], screen):
            near = (distances - wanted < outer) & (distances + wanted > inner)
            x, y = (tries[:, axis, None] - others[near, axis] for axis in (0, 1))
            is_free = (x**2 + y**2 >= wanted[near] ** 2).all(axis=1)
            if is_free.any():
                places[disc] = tries[is_free.argmax()]
                break
        is_placed[disc] = True
    return places


def _tries(
    place: np.ndarray, radius: float, screen: np.ndarray
) -> Iterator[tuple[np.ndarray, float, float]]:
    """Batches of places on the screen, nearest first, and the distances that they lie between."""
    outwards = np.arange(_TRIES) / _TRIES
    ways = _directions(np.arange(_TRIES))
    inner = 0.0
    outer = radius
    while inner < np.hypot(*screen):
        tries = place + (inner + (outer - inner) * outwards)[:, None] * ways
        yield tries[((tries >= 0) & (tries <= screen)).all(axis=1)], inner, outer
        inner = outer
        outer = max(_WIDER * outer, outer + radius)
    # Wide rings mostly miss a narrow screen.
    anywhere = np.random.default_rng(0).random((_LAST_TRIES, 2)) * screen
    yield anywhere[np.argsort(np.hypot(*(anywhere - place).T))], 0, np.inf


def _directions(steps: np.ndarray) -> np.ndarray:
    """Those of a sunflower's seeds, which never crowd each other. Step 1 points right."""
    angles = (steps - 1) * _GOLDEN_ANGLE
    return np.column_stack([np.cos(angles), np.sin(angles)])
