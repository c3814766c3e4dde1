"""Whether classes lie apart on the screen, so that colour may drive the fit.

Classes that overlap are each summarised on their own, and their centres push each other into
shapes that the data does not have: a Gaussian with random labels becomes a ring.
"""

import numpy as np

from ...models.sampling import sample_rows

#: Hue tells no more classes than this apart.
_MAX_CLASSES = 10
#: Position must tell this share of the classes' entropy.
_LEAST_TOLD = 0.1
#: Beside so few rows, or with this share told of its quartiles, a colour is worth no warning.
_FEW_ROWS = 100
_LEAST_TOLD_OF_QUANTITY = 0.03
#: It is judged on so many rows, on grids of these sides that leave a cell so many rows.
_JUDGES = 20_000
_SIDES = (2, 4, 8, 16, 32)
_ROWS_PER_CELL = 5
_SHUFFLES = 5


def reason_to_ignore(
    places: np.ndarray, classes: np.ndarray, weights: np.ndarray | None
) -> str | None:
    """Why these classes should not shape the clusters, if there is a reason."""
    counts = np.bincount(classes)
    if np.count_nonzero(counts) > _MAX_CLASSES:
        return f"it has more than {_MAX_CLASSES} classes"
    codes = (np.cumsum(counts > 0) - 1)[classes]
    return "its classes overlap" if share_told(places, codes, weights) < _LEAST_TOLD else None


def is_scattered(
    places: np.ndarray, colors: np.ndarray, is_quantity: bool, weights: np.ndarray | None
) -> bool:
    """Whether position tells so little of a colour that weighing it would push centres apart."""
    if len(places) < _FEW_ROWS:
        return False
    if is_quantity:
        return share_told(places, _quantile_bins(colors, 4), weights) < _LEAST_TOLD_OF_QUANTITY
    return share_told(places, colors.astype(np.intp), weights) < _LEAST_TOLD


def share_told(places: np.ndarray, classes: np.ndarray, weights: np.ndarray | None = None) -> float:
    """I(position; class) / H(class), both less what chance gives, on the grid that tells most."""
    rows = sample_rows(len(places), min(len(places), _JUDGES))
    mass = np.ones(len(rows)) if weights is None else weights[rows] / weights.max()
    classes = classes[rows]
    entropy = _entropy(classes, mass)
    rng = np.random.default_rng(0)
    shuffles = [rng.permutation(classes) for _ in range(_SHUFFLES)]
    told: list[float] = []
    for side in _SIDES:
        if told and side**2 * _ROWS_PER_CELL > len(rows):
            break
        x, y = (_quantile_bins(axis, side) for axis in places[rows].T)
        cells = x * side + y
        left = _entropy_given(classes, cells, mass)
        by_chance = np.mean(
            [_entropy_given(each, cells, mass) / (_entropy(each, mass) or 1) for each in shuffles]
        )
        # With one class, or a cell for each row, nothing overlaps.
        told.append(1 - left / entropy / by_chance if entropy * by_chance > 1e-9 else 1.0)
    return float(max(told))


def _quantile_bins(values: np.ndarray, count: int) -> np.ndarray:
    """Equal values share a bin: that of their middle rank."""
    _, which, repeats = np.unique(values, return_inverse=True, return_counts=True)
    middles = (repeats.cumsum() - repeats / 2) / len(values)
    return (middles * count).astype(np.intp)[which]


def _entropy(codes: np.ndarray, mass: np.ndarray) -> float:
    totals = np.bincount(codes, mass)
    shares = totals[totals > 0] / totals.sum()
    return float(-shares @ np.log2(shares))


def _entropy_given(classes: np.ndarray, cells: np.ndarray, mass: np.ndarray) -> float:
    return _entropy(cells * (classes.max() + 1) + classes, mass) - _entropy(cells, mass)
