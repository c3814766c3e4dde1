"""Places for the arrows' counts, in pixels. js/src/groups/counts.ts has the same rules.

A box is a row of four numbers: the x and y of its middle, its width and its height.
"""

import numpy as np

from ..export.labels import nearest_points

#: An arrow is given as this many points, evenly along it.
N_CORNERS = 25
#: The points that a count tries, from the middle outwards. The ends are left to the arrowheads.
_STOPS = sorted(range(3, N_CORNERS - 3), key=lambda stop: abs(stop - N_CORNERS // 2))
#: A count lies on its arrow, or else touches its outer or its inner side.
_SIDES = 0, 1, -1
#: An arrow shorter than so many times its count's width would be hidden by it.
_SHORT = 2
#: Between a count and anything else.
_GAP = 2
#: A bare count keeps this share of its height from other arrows: on its own, and beside it.
_CLEAR_ON = 0.25
_CLEAR_BESIDE = 0.8
#: A count that names its pair may be near so many other arrows. More would be hard to follow.
_MAX_CROSSED = 2
#: The side of a square at an arrow's end that no count may cover.
_HEAD = 6
#: Other arrows are looked for at so many points between two corners.
_FINER = 4
#: A count that is further from its arrow gets a leader line.
_MAX_LOOSE = 6
#: A count at the end of a leader line tries so many directions, at these distances.
_N_DIRECTIONS = 24
_LEADER_LENGTHS = range(10, 201, 10)
#: A leader would rather be so many pixels longer than have its count hide an arrow, or a box.
_ARROW_COST = 60
_BOX_COST = 1000
#: The same for a box that the leader itself crosses.
_CROSSING_COST = 50


def place_counts(
    curves: np.ndarray,
    sizes: np.ndarray,
    named_sizes: np.ndarray,
    obstacles: np.ndarray,
    frame: np.ndarray,
    is_required: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each count's box or NaN; whether it must name its classes; and its leader's ends or NaN.

    Earlier arrows choose first. A count stays inside the box ``frame``, and off the ``obstacles``,
    the other counts and the earlier arrows. It is bare only where no other arrow is near.
    Otherwise it has its size in ``named_sizes``, and lies where the fewest arrows are.
    If a required count has no such place, it lies further away, with a leader line.
    """
    boxes = np.full((len(curves), 4), np.nan)
    is_named = np.zeros(len(curves), bool)
    leaders = np.full((len(curves), 2, 2), np.nan)
    lines = np.linspace(curves[:, :-1], curves[:, 1:], _FINER, endpoint=False, axis=1)
    lines = lines.reshape(len(curves), -1, 2)
    heads = np.column_stack([curves[:, -1], np.full((len(curves), 2), _HEAD)])
    taken = np.vstack([obstacles, heads])
    for arrow, curve in enumerate(curves):
        others = np.delete(lines, arrow, axis=0)
        for names_pair, size in (False, sizes[arrow]), (True, named_sizes[arrow]):
            places, clearances = _candidates(curve, size)
            is_free = _is_free(places, size, taken, frame)
            is_under = 2 * np.abs(places[:, None, None] - lines[:arrow]) < size
            is_free &= ~is_under.all(axis=3).any(axis=(1, 2))
            if not is_free.any():
                continue
            reaches = size / 2 + clearances[is_free, None]
            offsets = np.abs(places[is_free, None, None] - others)
            n_near = (offsets < reaches[:, None, None]).all(axis=3).any(axis=2).sum(axis=1)
            if n_near.min() <= (_MAX_CROSSED if names_pair else 0):
                boxes[arrow] = [*places[is_free][n_near.argmin()], *size]
                is_named[arrow] = names_pair
                leaders[arrow] = _leader_to(boxes[arrow], curve)
                break
        if is_required[arrow] and np.isnan(boxes[arrow, 0]):
            is_named[arrow] = named_sizes[arrow, 0] <= frame[2]
            size = (named_sizes if is_named[arrow] else sizes)[arrow]
            if away := _place_away(curve, size, lines, taken, frame):
                boxes[arrow], leaders[arrow] = away
        start, end = leaders[arrow]
        dots = np.pad(np.linspace(start, end, N_CORNERS), [(0, 0), (0, 2)])
        added = np.vstack([boxes[arrow], dots])
        taken = np.vstack([taken, added[~np.isnan(added[:, 0])]])
    return boxes, is_named, leaders


def _leader_to(box: np.ndarray, curve: np.ndarray) -> np.ndarray:
    """Beside a slanting arrow, a wide count may not touch it. A line from its middle, or NaN."""
    ends = nearest_points(box[:2], box[2:], curve)
    if np.linalg.norm(ends - curve, axis=1).min() <= _MAX_LOOSE:
        return np.full((2, 2), np.nan)
    return np.array([curve[N_CORNERS // 2], ends[N_CORNERS // 2]])


def _place_away(
    curve: np.ndarray, size: np.ndarray, lines: np.ndarray, taken: np.ndarray, frame: np.ndarray
) -> tuple[np.ndarray, np.ndarray] | None:
    """The nearest and freest box for a count, and its leader; None if the arrow is out of sight."""
    in_sight = [at for at in curve[_STOPS] if (2 * np.abs(at - frame[:2]) <= frame[2:]).all()]
    if not in_sight:
        return None
    anchor = in_sight[0]
    angles = np.linspace(0, 2 * np.pi, _N_DIRECTIONS, endpoint=False)
    directions = np.column_stack([np.cos(angles), -np.sin(angles)])  # y is up
    spare = (frame[2:] - size) / 2
    padded = size + 2 * _GAP
    best = None
    least = np.inf
    for length in _LEADER_LENGTHS:
        if length >= least:
            break
        places = (anchor + directions * (length + size / 2)).clip(
            frame[:2] - spare, frame[:2] + spare
        )
        ends = nearest_points(places, size, anchor)
        dots = np.linspace(anchor, ends, N_CORNERS, axis=1)
        on_box = (2 * np.abs(places[:, None] - taken[:, :2]) < padded + taken[:, 2:]).all(axis=2)
        on_arrow = (2 * np.abs(places[:, None, None] - lines) < padded).all(axis=3).any(axis=2)
        crossed = (
            (2 * np.abs(dots[:, :, None] - taken[:, :2]) < taken[:, 2:]).all(axis=3).any(axis=1)
        )
        costs = (
            length
            + _BOX_COST * on_box.sum(axis=1)
            + _ARROW_COST * on_arrow.sum(axis=1)
            + _CROSSING_COST * crossed.sum(axis=1)
        )
        cheapest = costs.argmin()
        if costs[cheapest] < least:
            least = costs[cheapest]
            best = np.r_[places[cheapest], size], np.array([anchor, ends[cheapest]])
    return best


def _is_free(
    places: np.ndarray, size: np.ndarray, taken: np.ndarray, frame: np.ndarray
) -> np.ndarray:
    is_inside = (2 * np.abs(places - frame[:2]) + size <= frame[2:]).all(axis=1)
    distances = 2 * np.abs(places[:, None] - taken[:, :2])
    return is_inside & ~(distances < size + taken[:, 2:] + 2 * _GAP).all(axis=2).any(axis=1)


def _candidates(curve: np.ndarray, size: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Middles, best first, and how far other arrows should be from a count at each."""
    ahead = np.gradient(curve, axis=0)[_STOPS]
    ahead /= np.maximum(np.linalg.norm(ahead, axis=1, keepdims=True), 1e-9)
    right = ahead[:, ::-1] * [1, -1]  # y is up
    aside = right * (np.abs(right) @ size / 2)[:, None]
    is_short = np.linalg.norm(curve[-1] - curve[0]) < _SHORT * size[0]
    sides = _SIDES[1:] if is_short else _SIDES
    places = np.concatenate([curve[_STOPS] + side * aside for side in sides])
    shares = np.repeat([_CLEAR_BESIDE if side else _CLEAR_ON for side in sides], len(_STOPS))
    return places, shares * size[1]
