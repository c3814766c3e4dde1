"""Places for the arrows' counts, in pixels. js/src/groups/counts.ts has the same rules.

A box is a row of four numbers: the x and y of its middle, its width and its height.
"""

import numpy as np

#: An arrow is given as this many points, evenly along it.
N_CORNERS = 25
#: The points that a count tries, from the middle outwards. The ends are left to the arrowheads.
_STOPS = sorted(range(3, N_CORNERS - 3), key=lambda stop: abs(stop - N_CORNERS // 2))
#: A count lies on its arrow, or else touches its outer or its inner side.
_SIDES = 0, 1, -1
#: An arrow shorter than so many times its count's width would be hidden by it.
_SHORT = 2.5
#: Between a count and anything else.
_GAP = 2
#: Other arrows are looked for at so many points between two corners.
_FINER = 4


def place_counts(
    curves: np.ndarray, sizes: np.ndarray, obstacles: np.ndarray, frame: np.ndarray
) -> np.ndarray:
    """The middle of each count, or NaN where there is no room. Earlier arrows choose first.

    A count stays inside the box ``frame``, and off the other counts and the ``obstacles``. Of such
    places it takes the first that the fewest other arrows cross.
    """
    middles = np.full((len(curves), 2), np.nan)
    lines = np.linspace(curves[:, :-1], curves[:, 1:], _FINER, endpoint=False, axis=1)
    lines = lines.reshape(len(curves), -1, 2)
    taken = obstacles
    for arrow, (curve, size) in enumerate(zip(curves, sizes, strict=True)):
        places = _candidates(curve, size)
        is_inside = (2 * np.abs(places - frame[:2]) + size <= frame[2:]).all(axis=1)
        distances = 2 * np.abs(places[:, None] - taken[:, :2])
        covers = (distances < size + taken[:, 2:] + 2 * _GAP).all(axis=2).any(axis=1)
        free = places[is_inside & ~covers]
        if len(free) == 0:
            continue
        others = np.delete(lines, arrow, axis=0)
        is_under = (2 * np.abs(free[:, None, None] - others) < size + 2 * _GAP).all(axis=3)
        middles[arrow] = free[is_under.any(axis=2).sum(axis=1).argmin()]
        taken = np.vstack([taken, [*middles[arrow], *size]])
    return middles


def _candidates(curve: np.ndarray, size: np.ndarray) -> np.ndarray:
    ahead = np.gradient(curve, axis=0)[_STOPS]
    ahead /= np.maximum(np.linalg.norm(ahead, axis=1, keepdims=True), 1e-9)
    right = ahead[:, ::-1] * [1, -1]  # y is up
    aside = right * (np.abs(right) @ size / 2 + _GAP)[:, None]
    is_short = np.linalg.norm(curve[-1] - curve[0]) < _SHORT * size[0]
    sides = _SIDES[1:] if is_short else _SIDES
    return np.concatenate([curve[_STOPS] + side * aside for side in sides])
