"""The user's names belong to rows, so they follow those rows when the clusters change."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ...data.table import Table
from .explaining import Subject
from .matching import cluster_counts, matched_labels


@dataclass(frozen=True, eq=False)
class _Anchor:
    """A name, with the cluster that it was given to: its number, and a mask of the matched rows."""

    text: str
    number: int
    table: Table
    rows: np.ndarray


@dataclass(frozen=True, eq=False)
class OwnNames:
    """``placed`` has the anchors that name a cluster now. The others wait for their rows."""

    anchors: tuple[_Anchor, ...] = ()
    placed: Mapping[int, _Anchor] = field(default_factory=dict)

    @property
    def texts(self) -> dict[int, str]:
        return {number: anchor.text for number, anchor in self.placed.items()}

    def renamed(self, names: Mapping[int, str], subject: Subject) -> "OwnNames":
        """With these names for the subject's clusters, in place of those that are placed."""
        labels = matched_labels(subject)
        placed = {
            number: _Anchor(text, number, subject.rows.table, labels == number)
            for number, text in names.items()
        }
        unchanged = {
            number: anchor
            for number, anchor in self._placed_among(subject, labels).items()
            if names.get(number) == anchor.text
        }
        placed |= unchanged
        waiting = [
            anchor
            for anchor in self.anchors
            if anchor not in self.placed.values() and anchor.text not in names.values()
        ]
        return OwnNames((*placed.values(), *waiting), placed)

    def following(self, subject: Subject) -> "OwnNames":
        """With each name placed among the subject's clusters."""
        return OwnNames(self.anchors, self._placed_among(subject, matched_labels(subject)))

    def _placed_among(self, subject: Subject, labels: np.ndarray) -> dict[int, _Anchor]:
        """A name goes to the cluster with most of its rows, among those made mostly of them."""
        n_clusters = len(subject.clusters.merged_into)
        sizes = cluster_counts(labels, n_clusters)
        offers = []
        for anchor in self.anchors:
            if anchor.table is not subject.rows.table:  # another sample of a lazy table
                continue
            shared = cluster_counts(labels[anchor.rows], n_clusters)
            offers += [(shared[n], int(n), anchor) for n in np.flatnonzero(2 * shared > sizes)]
            is_empty = anchor.number < n_clusters and not sizes[anchor.number]
            if is_empty and not anchor.rows.any():  # too small for the sample, then and now
                offers.append((0, anchor.number, anchor))
        placed: dict[int, _Anchor] = {}
        for _, number, anchor in sorted(offers, key=lambda offer: -offer[0]):
            if number not in placed and anchor not in placed.values():
                placed[number] = anchor
        return placed
