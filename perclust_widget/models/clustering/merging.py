"""At low β, centres meet or lose their mass. Here they become one cluster."""

from dataclasses import dataclass, replace

import numpy as np

from ...perception.cells import Cells
from ...perception.metric import Metric
from .alternation import Mixture, Pass, Stop, alternate, one_pass, rounding_error

#: Separations, in units of the blur 1/β, below which a merger is tried: boldly, then safely.
_SEPARATIONS = (0.5, 0.05)
#: A cluster that holds less than this share of the lightest cell has faded away.
_FADED = 0.02


@dataclass(frozen=True, eq=False)
class Settled:
    """A finished soft fit. ``place`` is each starting centre's position in the last mixture."""

    last: Pass
    place: np.ndarray
    history: list[float]
    converged: bool


def merger(
    metric: Metric, mixture: Mixture, beta: float, separation: float, least_weight: float
) -> tuple[Mixture, np.ndarray]:
    """Join close or faded centres. Returns the new mixture and each old centre's place in it."""
    centers, weights = mixture.centers, mixture.weights
    gaps = beta * metric.distances(centers, centers)
    close = gaps <= separation ** (metric.power or 2)
    faded = weights < min(least_weight, weights.max())
    leader = np.arange(len(weights))
    free = ~faded
    for heavy in np.argsort(-weights, kind="stable"):
        if free[heavy]:
            leader[close[heavy] & free] = heavy
            free &= ~close[heavy]
    lasting = np.flatnonzero(~faded)
    leader[faded] = leader[lasting[gaps[np.ix_(lasting, faded)].argmin(axis=0)]]

    # Groups keep the order of their lowest members, whose numbers they will bear.
    leaders, lowest, group = np.unique(leader, return_index=True, return_inverse=True)
    order = np.argsort(lowest)
    place = np.argsort(order)[group]
    joined, total = centers[leaders[order]], np.bincount(place, weights)
    if metric.continuous:
        shifts = np.zeros_like(joined)
        np.add.at(shifts, place, weights[:, None] * (centers - joined[place]))
        joined = joined + shifts / total[:, None]
    return Mixture(joined, total / total.sum()), place


def settle(
    metric: Metric,
    cells: Cells,
    mixture: Mixture,
    beta: float,
    stop: Stop,
    lightest: float,
    rounds: int | None = None,
) -> Settled:
    """Alternate until convergence, merging centres wherever that does not raise the objective."""
    least_weight = _FADED * lightest
    place = np.arange(len(mixture.weights))
    last, history, converged = alternate(metric, cells, mixture, beta, stop)
    for _ in range(rounds or len(place)):
        for separation in _SEPARATIONS:
            joined, moved_to = merger(metric, last.mixture, beta, separation, least_weight)
            if len(joined.weights) == len(last.mixture.weights):
                return Settled(last, place, history, converged)
            trial = one_pass(metric, cells, joined, beta)
            if trial.objective > last.objective:
                trial = one_pass(metric, cells, trial.successor, beta)
            harmless = trial.objective <= last.objective + rounding_error(cells, last)
            if harmless or (not metric.descends and separation == _SEPARATIONS[-1]):
                break
        else:
            return Settled(last, place, history, converged)
        place = moved_to[place]
        spent = len(history)
        rest = replace(stop, max_iter=max(stop.max_iter - spent, 0), patience=stop.patience - spent)
        last, more, converged_again = alternate(metric, cells, trial.mixture, beta, rest)
        converged = converged_again if rest.max_iter else converged
        history = (history + more) if rest.max_iter else [*history[:-1], *more]
    return Settled(last, place, history, converged)
