"""Deterministic annealing (Rose 1998): begin with one cluster, raise β, and let clusters split."""

from dataclasses import dataclass, field

import numpy as np

from ...data.progress import progress
from ...perception.cells import Cells
from ...perception.metric import Metric
from .alternation import Mixture, Stop, alternate, memberships, one_pass
from .lloyd import lloyd
from .merging import settle

_STEP = 1.2
_SETTLE = Stop(max_iter=60, tol=1e-5)
_TRIAL = Stop(max_iter=6, tol=1e-3)


@dataclass(frozen=True, eq=False)
class Split:
    """What one cluster could become, and how much that is worth."""

    cluster: int
    halves: Mixture
    gain: float
    critical_beta: float | None = None


@dataclass(eq=False)
class Annealing:
    """A mixture that follows β upwards. ``critical_betas`` is kept for squared distance only."""

    metric: Metric
    cells: Cells
    max_clusters: int
    critical_betas: list[float] = field(default_factory=list)

    def __post_init__(self) -> None:
        heaviest = self.cells.points[[self.cells.mass.argmax()]]
        whole = lloyd(self.metric, self.cells, np.array(heaviest, float), Stop(100, 1e-12))[0]
        self.mixture = Mixture(whole.centers, np.ones(1))
        # Under squared distance nothing splits below 1 / (2 × the total variance).
        self.beta = 0.45 / (whole.distortion or 1)
        self._variances: dict[int, float] = {}

    def raise_to(self, beta: float) -> Mixture:
        """Go up to this β in small steps, which lengthen once no more clusters can form."""
        for _ in progress(iter(lambda: self.beta < beta, False), "Annealing"):
            room = min(self.max_clusters, len(self.cells)) - len(self.mixture.weights)
            before, self.beta = self.beta, min(self.beta * (_STEP if room else 2), beta)
            self._settle()
            if room:
                self._split(before, room)
        return self.mixture

    def _settle(self) -> None:
        lightest = float(self.cells.mass.min())
        found = settle(self.metric, self.cells, self.mixture, self.beta, _SETTLE, lightest)
        if len(found.last.mixture.weights) < len(self.mixture.weights):
            self._variances = {}
            del self.critical_betas[len(found.last.mixture.weights) - 1 :]
        self.mixture = found.last.mixture

    def _split(self, before: float, room: int) -> None:
        joint = memberships(self.metric, self.cells.points, self.mixture, self.beta)
        joint *= self.cells.mass
        splits = []
        for cluster, mass in enumerate(joint):
            held = mass > 1e-6 * mass.max()
            own = Cells(np.asfortranarray(self.cells.points[held]), mass[held] / mass[held].sum())
            exact = self.metric.power == 2 and self.metric.continuous
            split = (
                self._by_variance(cluster, own, before) if exact else self._by_trial(cluster, own)
            )
            if split is not None:
                splits.append(split)
        centers, weights = self.mixture.centers.copy(), self.mixture.weights.copy()
        for split in sorted(splits, key=lambda split: -split.gain)[:room]:
            shares = weights[split.cluster] * split.halves.weights
            centers[split.cluster], weights[split.cluster] = split.halves.centers[0], shares[0]
            centers, weights = np.r_[centers, split.halves.centers[1:]], np.r_[weights, shares[1]]
            self._variances.pop(split.cluster, None)
            if split.critical_beta is not None:
                self.critical_betas.append(split.critical_beta)
        self.critical_betas.sort()
        self.mixture = Mixture(centers, weights)

    def _by_variance(self, cluster: int, own: Cells, before: float) -> Split | None:
        """A cluster parts along its widest axis once 2·β·variance passes 1."""
        center = own.mass @ own.points
        gaps = own.points - center
        variances, axes = np.linalg.eigh(gaps.T * own.mass @ gaps)
        variance = float(variances[-1])
        earlier = 2 * before * self._variances.get(cluster, variance) - 1
        excess = 2 * self.beta * variance - 1
        self._variances[cluster] = variance
        if excess <= 0:
            return None
        share = -earlier / (excess - earlier) if earlier < 0 else 0
        axis = axes[:, -1] * np.sign(axes[np.abs(axes[:, -1]).argmax(), -1])
        offset = axis * np.sqrt(variance * min(excess, 0.6))
        halves = Mixture(np.array([center - offset, center + offset]), np.full(2, 0.5))
        return Split(cluster, halves, excess, before + share * (self.beta - before))

    def _by_trial(self, cluster: int, own: Cells) -> Split | None:
        """No formula is known: try two centres on the cluster's own points."""
        metric, center = self.metric, self.mixture.centers[[cluster]]
        costs = own.mass * metric.distances(own.points, center)[0]
        if self.beta * costs.sum() < 0.3 and self.beta * (costs / own.mass).max() < 5:
            return None  # far too tight to part
        seeds = np.r_[center, own.points[[costs.argmax()]]]
        parts = lloyd(metric, own, seeds, _TRIAL)[0]
        shares = np.bincount(parts.labels, own.mass, 2)
        if not shares.all():
            return None
        two = alternate(metric, own, Mixture(parts.centers, shares), self.beta, _TRIAL)[0]
        gain = (
            one_pass(metric, own, Mixture(center, np.ones(1)), self.beta).objective - two.objective
        )
        worth = gain * float(self.mixture.weights[cluster])
        return Split(cluster, two.mixture, worth) if gain > 1e-3 else None
