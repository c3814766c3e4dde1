"""The user's names belong to rows, so they follow those rows when the clusters change."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ...data.table import Table
from ...models.sampling import sample_rows
from .explaining import Subject

#: Clusters are matched on this many of the table's rows, so many at a time.
_N_MATCHED = 20_000
_BLOCK = 2_000
_SET_ASIDE = -1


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
        labels = _labels(subject)
        placed = {
            number: _Anchor(text, number, subject.rows.table, labels == number)
            for number, text in names.items()
        }
        unchanged = {
            number: anchor
            for number, anchor in self.following(subject).placed.items()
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
        """A name goes to the cluster with most of its rows, among those made mostly of them."""
        labels = _labels(subject)
        n_clusters = len(subject.clusters.merged_into)
        is_shown = labels != _SET_ASIDE
        sizes = np.bincount(labels[is_shown], minlength=n_clusters)
        offers = []
        for anchor in self.anchors:
            if anchor.table is not subject.rows.table:  # another sample of a lazy table
                continue
            shared = np.bincount(labels[anchor.rows & is_shown], minlength=n_clusters)
            offers += [(shared[n], int(n), anchor) for n in np.flatnonzero(2 * shared > sizes)]
            is_empty = anchor.number < n_clusters and not sizes[anchor.number]
            if is_empty and not anchor.rows.any():  # too small for the sample, then and now
                offers.append((0, anchor.number, anchor))
        placed: dict[int, _Anchor] = {}
        for _, number, anchor in sorted(offers, key=lambda offer: -offer[0]):
            if number not in placed and anchor not in placed.values():
                placed[number] = anchor
        return OwnNames(self.anchors, placed)


def _labels(subject: Subject) -> np.ndarray:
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
