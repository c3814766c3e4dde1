"""Another view's selection, as a scatterplot draws it."""

from dataclasses import dataclass

import numpy as np

from ..base.memberships import TILE, Memberships
from ..base.wire import Float32, Uint8, quantized
from .picture import ScatterPicture

#: A disc is clear, so that a few selected rows show through it. Between these shares it turns
#: opaque, or its slice would be lost among them.
_BACKED_SHARES = (0.05, 0.15)


@dataclass(frozen=True, eq=False)
class LinkedSelection:
    """Each mark's opacity, and the share of each disc's rows that is selected.

    A cell is as opaque as the most selected of its rows, so that no crowd hides that row.
    ``backing`` is how opaque the rest of each disc is.
    """

    opacity: Uint8
    shares: Float32
    backing: Float32

    @classmethod
    def of(cls, opacity: np.ndarray, shares: np.ndarray) -> "LinkedSelection":
        backing = np.interp(shares, _BACKED_SHARES, (0, 0.9)).astype(np.float32)
        return cls(quantized(opacity, np.uint8), shares.astype(np.float32), backing)


def linked_selection(picture: ScatterPicture, weights: np.ndarray) -> LinkedSelection:
    """``weights`` has one for each row of the table."""
    rows = picture.rows
    memberships = picture.scene.memberships
    count = picture.clusters.n_clusters
    whole = _cluster_sums(memberships, rows.mark_mass, count)
    chosen = _cluster_sums(memberships, rows.mark_mass * rows.at_marks(weights), count)
    shares = (chosen / np.where(whole > 0, whole, 1))[picture.clusters.numbers]
    return LinkedSelection.of(rows.greatest_at_marks(weights), shares)


def _cluster_sums(memberships: Memberships, values: np.ndarray, n_clusters: int) -> np.ndarray:
    """Σ p(c | mark) × value over the marks, for each cluster number, up to a factor."""
    if memberships.group_starts is not None:
        starts = np.unpackbits(memberships.group_starts, count=len(values), bitorder="little")
        values = np.add.reduceat(values, np.flatnonzero(starts))
    tiles = np.pad(values, (0, -len(values) % TILE)).reshape(-1, TILE)
    sums = np.einsum("ij,ij->i", memberships.values, tiles[memberships.tile.astype(np.intp)])
    return np.bincount(memberships.cluster, sums, n_clusters)
