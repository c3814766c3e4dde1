"""Subtrees' totals that were rounded one by one, made to fit inside each other."""

import numpy as np

from .shape import Shape


def rounding_slack(totals: np.ndarray) -> np.ndarray:
    """How far floating point may have moved each total."""
    with np.errstate(over="ignore"):
        were_single = (totals.astype(np.float32) == totals).all()
    are_exact = (totals == np.floor(totals)).all() and totals.max(initial=0) <= 2**24
    return totals * (2.0**-22 if were_single and not are_exact else 1e-9)


def fitted_totals(parents: np.ndarray, totals: np.ndarray, slack: np.ndarray) -> np.ndarray:
    """Lower children's totals within their slack until they fit their parent's.

    ``du -m`` gives a thousand small files 1 MB each, and their folder 1 MB too.
    """
    shape = Shape(parents)
    order = np.argsort(shape.depths, kind="stable").tolist()
    above, most = parents.tolist(), totals.tolist()
    least = np.maximum(totals - slack, 0).tolist()
    # The last entries are those of the roots' parent, -1.
    least_inside, most_inside = [0.0] * (len(most) + 1), [0.0] * (len(most) + 1)
    for node in reversed(order):
        least[node] = max(least[node], least_inside[node])
        most[node] = max(most[node], least[node])
        least_inside[above[node]] += least[node]
        most_inside[above[node]] += most[node]
    fitted = [*most, np.inf]
    for node in order:
        parent = above[node]
        play = most_inside[parent] - least_inside[parent]
        if fitted[parent] < most_inside[parent] and play > 0:
            kept = (fitted[parent] - least_inside[parent]) / play
            fitted[node] = least[node] + kept * (most[node] - least[node])
    return np.array(fitted[:-1])
