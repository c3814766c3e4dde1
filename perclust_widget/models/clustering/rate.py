"""Soft fits of one problem at many β: the whole curve, or the β that spends a given rate."""

import math
from collections.abc import Sequence

import numpy as np

from ...data.progress import progress
from .annealing import Annealing
from .curve import Curve
from .hard import HardClustering
from .problem import MAX_CLUSTERS, Problem
from .soft import SoftClustering

#: The search ends within this many bits, and fails if a jump keeps it further off than the second.
_CLOSE, _TOO_FAR = 0.002, 0.1
#: With the number of clusters left to us, a hard fit must have this many bits to spare.
_HEADROOM = 0.5
_SHOWN_SPLITS = 8


def useful_betas(template: SoftClustering, problem: Problem, count: int) -> list[float]:
    """Round values from where one cluster remains to where memberships are all but hard."""
    start = problem.start(template.n_clusters, template.random_state)
    low = Annealing(start.metric, start.levels[0], 1).beta
    for _ in range(3):  # groups that lie far apart stay apart down to a lower β
        if template.with_params(beta=low).solve(problem).rate < _CLOSE:
            break
        low /= 2
    spread = np.geomspace(low, max(8 * start.default_beta, 10 * low), count)
    digits = 2 if spread[1] > 1.11 * spread[0] else 4
    return sorted({float(f"{beta:.{digits}g}") for beta in spread})


def direct_curve(template: SoftClustering, problem: Problem, betas: Sequence[float]) -> Curve:
    """The template's own fit at each β, so that a view of it always lies on the curve."""
    unfitted = (template.with_params(beta=beta) for beta in progress(betas, "Fitting"))
    models = [model.adopt(model.solve(problem)) for model in unfitted]
    critical: list[float] = []
    if problem.space.metric.power == 2:
        cells = problem.start(template.n_clusters, template.random_state).levels[0]
        most = min(template.n_clusters, _SHOWN_SPLITS + 1)
        annealing = Annealing(problem.space.metric, cells, most)
        annealing.raise_to(betas[-1])
        critical = annealing.critical_betas
    return Curve(tuple(models), np.array(critical))


def model_for_rate(
    template: SoftClustering, problem: Problem, rate: float, n_clusters: int | None
) -> SoftClustering:
    """An unfitted copy of the template that spends ``rate`` bits on this problem."""
    if n_clusters is None:
        n_clusters = _enough_clusters(template, problem, rate)
    template = template.with_params(n_clusters=n_clusters)
    most = _hard_rate(template, problem, n_clusters)
    if rate > most + _CLOSE:
        raise ValueError(
            f"rate={rate:g} is out of reach: {n_clusters:,} clusters spend at most "
            f"{math.floor(most * 100) / 100} bits here. Ask for less, or for more clusters."
        )
    tried = _search(template, problem, rate)
    beta = min(tried, key=lambda beta: abs(tried[beta] - rate))
    if abs(tried[beta] - rate) > _TOO_FAR:
        raise ValueError(
            f"rate={rate:g} is out of reach: the rate jumps past it as clusters merge. "
            f"The nearest is {tried[beta]:.2f} bits, at beta={beta:g}."
        )
    return template.with_params(beta=beta)


def _hard_rate(template: SoftClustering, problem: Problem, n_clusters: int) -> float:
    hard = HardClustering(n_clusters, random_state=template.random_state)
    return hard.solve(problem).rate


def _enough_clusters(template: SoftClustering, problem: Problem, rate: float) -> int:
    limit = min(len(problem.cells), MAX_CLUSTERS)
    if rate > math.log2(limit):
        raise ValueError(
            f"rate={rate:g} is out of reach: these rows allow at most {limit:,} clusters, "
            f"so the rate must be below {math.log2(limit):.2f} bits."
        )
    count = min(max(template.n_clusters, math.ceil(2 ** (rate + _HEADROOM))), limit)
    while count < limit and _hard_rate(template, problem, count) < rate + _HEADROOM:
        count = min(math.ceil(1.5 * count), limit)
    return count


def _search(template: SoftClustering, problem: Problem, rate: float) -> dict[float, float]:
    """The rate at each β tried: by steps until the target is passed, then by interpolation."""
    beta = problem.start(template.n_clusters, template.random_state).default_beta
    tried: dict[float, float] = {}
    low, high = 0.0, math.inf
    for attempt in progress(range(40), "Finding β"):
        tried[beta] = template.with_params(beta=beta).solve(problem).rate
        if abs(tried[beta] - rate) <= _CLOSE:
            break
        low, high = (beta, high) if tried[beta] < rate else (low, beta)
        if low == 0 or high == math.inf:
            beta = high / 3 if low == 0 else low * 3
        else:
            share = (rate - tried[low]) / (tried[high] - tried[low])
            share = 0.5 if attempt % 3 == 2 else min(max(share, 0.05), 0.95)
            beta = low * (high / low) ** share
        beta = float(f"{beta:.4g}")
        if beta in tried:
            break
    return tried
