"""One level of a group map: which rows and clusters it shows, and their embedding."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...data.checks import listing
from ...models.embedding import GroupEmbedding
from ...models.embedding.target import Target

#: One cluster makes no map, so it is shown against this many of its runners-up.
_RUNNERS_UP = 3


@dataclass(frozen=True, eq=False)
class Level:
    """``rows`` are positions in ``target``, or None for all; ``clusters`` are the model's columns.

    The model has a row for each input row, and ``shown`` is a mask of those on the map, or None.
    """

    target: Target
    rows: np.ndarray | None
    clusters: np.ndarray
    model: GroupEmbedding
    shown: np.ndarray | None

    @property
    def numbers(self) -> np.ndarray:
        """The clusters that are drawn: those that some row uses."""
        return self.clusters[self.model.weights_ > 0]

    @property
    def prototypes(self) -> np.ndarray:
        return self.model.prototypes_[self.model.weights_ > 0]

    def read(self, positions: slice | np.ndarray) -> np.ndarray:
        """The given memberships of shown rows, as all clusters by those rows."""
        return self.target.read(positions if self.rows is None else self.rows[positions])


def embed_level(target: Target, drill: Sequence[Sequence[int]], model: GroupEmbedding) -> Level:
    """Fit the model to the rows whose best cluster is in the last step of ``drill``."""
    if not drill:
        model.fit_target(target)
        return Level(target, None, np.arange(target.n_clusters), model, target.kept)
    _check_path(target, drill)
    clusters = np.array(drill[-1])
    rows = np.flatnonzero(np.isin(target.labels, clusters))
    if len(rows) == 0:
        raise ValueError(
            f"drill: no row is most probable in cluster {listing(drill[-1])}; choose others."
        )
    if len(clusters) == 1:
        mass = target.part(rows, np.arange(target.n_clusters)).weights
        clusters = np.union1d(clusters, np.argsort(-mass, kind="stable")[: 1 + _RUNNERS_UP])
    part = target.part(rows, clusters)
    return Level(target, rows, clusters, model.fit_target(part), part.kept)


def _check_path(target: Target, drill: Sequence[Sequence[int]]) -> None:
    if max(max(step) for step in drill) >= target.n_clusters:
        raise ValueError(
            f"drill: there is no cluster {max(max(step) for step in drill)}; "
            f"numbers run from 0 to {target.n_clusters - 1}."
        )
    for outer, inner in pairwise(drill):
        if not set(inner) < set(outer):
            raise ValueError(
                f"drill: each step must keep some of the clusters of the one before; "
                f"found {list(inner)} after {list(outer)}."
            )
