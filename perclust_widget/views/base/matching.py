"""Which clusters of one fit hold the rows of some clusters of another."""

from collections.abc import Sequence

import numpy as np

from ...models.sampling import sample_rows
from .explaining import Subject

#: Clusters are matched on this many of the table's rows, so many at a time.
_N_MATCHED = 20_000
_BLOCK = 2_000
_SET_ASIDE = -1


def matched_labels(subject: Subject) -> np.ndarray:
    """The likeliest cluster of each matched row. They are the same rows for every fit."""
    shown = subject.rows.shown
    rows = sample_rows(subject.rows.table.n_rows, _N_MATCHED)
    places = np.arange(len(rows)) if shown is None else np.flatnonzero(shown[rows])
    positions = rows if shown is None else shown.cumsum()[rows] - 1
    labels = np.full(len(rows), _SET_ASIDE)
    for start in range(0, len(places), _BLOCK):
        block = places[start : start + _BLOCK]
        numbers, memberships = subject.memberships(positions[block])
        labels[block] = numbers[memberships.argmax(axis=0)]
    return labels


def cluster_counts(labels: np.ndarray, n_clusters: int) -> np.ndarray:
    return np.bincount(labels[labels != _SET_ASIDE], minlength=n_clusters)


def successors(clusters: Sequence[int], before: Subject, after: Subject) -> list[int]:
    """The new clusters made mostly of these clusters' rows; or else the one with most of them."""
    labels = matched_labels(after)
    n_clusters = len(after.clusters.merged_into)
    shared = cluster_counts(labels[np.isin(matched_labels(before), clusters)], n_clusters)
    found: list[int] = np.flatnonzero(2 * shared > cluster_counts(labels, n_clusters)).tolist()
    return found or ([int(shared.argmax())] if shared.any() else [])
