"""What histogram clustering and pairwise clustering share: their options and their answers."""

import math
from typing import Any

import numpy as np

from ... import info
from ...data.checks import (
    Seed,
    check_integer,
    check_number,
    check_positive,
    check_seed,
    suggests_keywords,
)
from ...data.nonnegative import row_blocks
from ...internal import internal
from ..estimator import Estimator
from .mean_field import Objects, default_beta, mean_field_partition
from .result import mergers

MAX_CLUSTERS = 200


class MeanFieldClustering(Estimator):
    """A soft clustering that starts from an annealed partition, whatever its β."""

    _estimator_type = "clusterer"
    _index: Any

    @suggests_keywords
    def __init__(
        self,
        n_clusters: int = 8,
        beta: float | None = None,
        *,
        max_iter: int = 300,
        tol: float = 1e-8,
        random_state: Seed = 0,
    ) -> None:
        self.n_clusters = n_clusters
        self.beta = beta
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state

    @property
    @internal
    def row_index(self) -> Any:
        """The index of the fitted table, if it had one."""
        return self._index

    def _checked_generator(self) -> np.random.Generator:
        check_integer("n_clusters", self.n_clusters, 1, MAX_CLUSTERS)
        check_integer("max_iter", self.max_iter)
        check_number("tol", self.tol)
        if self.beta is not None:
            check_positive("beta", self.beta)
        return np.random.default_rng(check_seed(self.random_state))

    def _start(self, objects: Objects, rng: np.random.Generator) -> np.ndarray:
        """The annealed partition; it also settles ``beta_``."""
        partition = mean_field_partition(objects, self.n_clusters, rng)
        self.beta_ = default_beta(objects, partition) if self.beta is None else float(self.beta)
        return partition

    def _number(self, place: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """Number the remaining clusters; ``place`` says which one each starting cluster became.

        Returns the place of every number.
        """
        self.merged_into_ = mergers(place, self.n_clusters)
        self._numbers = np.unique(self.merged_into_)
        self.weights_ = np.zeros(self.n_clusters)
        self.weights_[self._numbers] = weights
        return np.searchsorted(self._numbers, self.merged_into_)

    def _record(
        self,
        memberships: np.ndarray,
        mass: np.ndarray,
        distortion: float,
        history: list[float],
        converged: bool,
    ) -> None:
        self.memberships_ = memberships
        self.labels_ = memberships.argmax(axis=1)
        self.distortion_ = distortion
        self.objective_ = history[-1]
        self.rate_ = _rate(memberships, mass)
        self.history_ = np.array(history)
        self.n_iter_ = len(history)
        self.converged_ = converged


def _rate(memberships: np.ndarray, mass: np.ndarray) -> float:
    """H(C) − H(C|X) in bits, which stays exact however large β × distortion is."""
    from scipy.special import entr

    runs = row_blocks(*memberships.shape)
    equivocation = sum(mass[rows] @ entr(memberships[rows]).sum(axis=1) for rows in runs)
    return max(info.entropy(mass @ memberships) - float(equivocation) / math.log(2), 0.0)
