"""Deterministic annealing for clusterings that know no coordinates.

One cluster is cooled until it splits, then the next, until there are enough. Memberships are
clusters by objects.
"""

from abc import ABC, abstractmethod

import numpy as np

from ...data.progress import progress
from ...perception.medians import lower_median

#: A split is made at this multiple of its critical β, where the halves part quickly.
_PAST_CRITICAL = 2.0
#: The default β starts where a typical object prefers its own cluster by this many nats. It is
#: raised in steps until each cluster holds this share of its members' membership.
_PREFERENCE, _HELD = 3.5, 0.75
_RAISE, _MAX_RAISES = 1.3, 60
#: A few clusters that are not distinct merge rather than raise β by more than this.
_MAX_HARDENING = 3.0
_POWER_STEPS, _HARD_STEPS, _FAILED_SWAPS = 10, 30, 3


class Objects(ABC):
    """What annealing asks of the objects. ``mass`` sums to 1."""

    mass: np.ndarray
    #: The size of a large distortion, against which rounding is judged.
    unit = 1.0

    @abstractmethod
    def distortions(self, memberships: np.ndarray) -> np.ndarray:
        """From each object to each of the clusters that these memberships make."""

    @abstractmethod
    def relax(self, memberships: np.ndarray, beta: float) -> np.ndarray:
        """The memberships after some iterations at one β."""

    @abstractmethod
    def respond(self, shares: np.ndarray, changes: np.ndarray) -> np.ndarray:
        """How much nearer each cluster comes to each object as its p(x|c) changes a little."""

    def shares(self, memberships: np.ndarray) -> np.ndarray:
        """p(x|c)."""
        joint = memberships * self.mass
        return joint / np.maximum(joint.sum(axis=1, keepdims=True), 1e-300)


def mean_field_partition(objects: Objects, n_clusters: int, rng: np.random.Generator) -> np.ndarray:
    """Hard memberships of ``n_clusters`` clusters, or of fewer if the objects allow no more."""
    memberships, beta = np.ones((1, len(objects.mass))), 0.0
    for _ in progress(range(n_clusters - 1), "Annealing"):
        count = len(memberships)
        if count == n_clusters:
            break
        wanted = min(n_clusters - count, 1 + count // 8)
        memberships, critical = _split(objects, memberships, wanted, rng)
        if len(memberships) == count:
            break
        beta = max(beta, _PAST_CRITICAL * critical)
        memberships = objects.relax(memberships, beta)
    best, least = _quench(objects, memberships)
    # An early split may prove a poor one, so trade the least useful cluster for a new split.
    failures = 0
    for _ in progress(range(2 * n_clusters + _FAILED_SWAPS), "Refining"):
        wanted = max(n_clusters - len(best), 1 + failures)
        trial, cost = _quench(objects, _split(objects, best, wanted, rng)[0])
        while len(trial) > n_clusters:
            trial, cost = _quench(objects, _without_least_useful(objects, trial))
        if cost < least - 1e-9 * abs(least):
            best, least, failures = trial, cost, 0
        elif (failures := failures + 1) == _FAILED_SWAPS:
            break
    return best[np.argsort(best.argmax(axis=1))]


def default_beta(objects: Objects, partition: np.ndarray) -> float:
    """A round β at which memberships are visibly soft and the clusters stay apart."""
    if len(partition) == 1:
        return 1.0
    own, runner_up = np.sort(objects.distortions(partition), axis=0)[:2]
    margins, shares = runner_up - own, objects.shares(partition)
    beta = _PREFERENCE / (lower_median(margins, objects.mass) or float(margins.max()) or 1.0)
    distinct = np.array([lower_median(margins, p) > 2 * lower_median(own, p) for p in shares])
    distinct &= partition.sum(axis=1) > 2
    softest = None
    for _ in range(_MAX_RAISES):
        relaxed = objects.relax(objects.relax(partition, beta), beta)
        held = (relaxed * shares).sum(axis=1) > _HELD
        if held.all():
            return float(f"{beta:.2g}")
        if softest is None and held[distinct].all() and held @ partition @ objects.mass > 0.5:
            softest = beta
        if softest is not None and beta * _RAISE > _MAX_HARDENING * softest:
            break
        beta *= _RAISE
    return float(f"{softest or beta:.2g}")


def _split(
    objects: Objects, memberships: np.ndarray, count: int, rng: np.random.Generator
) -> tuple[np.ndarray, float]:
    """Halve the clusters that gain most by it. Also returns the β at which all of those would."""
    shares = objects.shares(memberships)

    def mean(values: np.ndarray) -> np.ndarray:
        return (shares * values).sum(axis=1, keepdims=True)

    # Power iteration finds each cluster's least stable direction; 1/strength is its critical β.
    sides = rng.standard_normal(memberships.shape)
    for _ in range(_POWER_STEPS):
        sides -= mean(sides)
        sides /= np.maximum(np.sqrt(mean(sides**2)), 1e-100)
        response = objects.respond(shares, shares * sides)
        strength = mean(sides * response)
        # Dissimilarities may have negative directions, which the shift keeps from winning.
        sides = response + sides * np.maximum(-strength, 0)
        sides *= shares > 1e-12 * shares.max(axis=1, keepdims=True)
    above = sides > mean(sides)
    balance, strength = mean(above).ravel(), strength.ravel()
    divisible = (np.minimum(balance, 1 - balance) > 1e-9) & (strength > 1e-12 * objects.unit)
    gains = np.where(divisible, strength * (memberships @ objects.mass), 0)
    chosen = np.argsort(-gains, kind="stable")[: min(count, np.count_nonzero(gains))]
    result = np.vstack([memberships, memberships[chosen] * above[chosen]])
    result[chosen] *= ~above[chosen]
    return result, 1 / strength[chosen].min(initial=np.inf)


def _quench(objects: Objects, memberships: np.ndarray) -> tuple[np.ndarray, float]:
    """Hard memberships that no reassignment improves, and their mean distortion."""
    best, least = memberships, np.inf
    distortions = objects.distortions(memberships)
    for _ in range(_HARD_STEPS):
        labels = distortions.argmin(axis=0)
        trial = (labels == np.unique(labels)[:, None]).astype(float)
        distortions = objects.distortions(trial)
        cost = float((trial * distortions).sum(axis=0) @ objects.mass)
        if cost >= least:
            break
        best, least = trial, cost
    return best, least


def _without_least_useful(objects: Objects, partition: np.ndarray) -> np.ndarray:
    own, runner_up = np.sort(objects.distortions(partition), axis=0)[:2]
    return np.delete(partition, (partition @ ((runner_up - own) * objects.mass)).argmin(), axis=0)
