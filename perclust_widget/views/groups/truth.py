"""Each row's true class beside the predicted one, which is its most probable cluster."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ...data.checks import listing, suggestion
from ...data.column import Column
from ...data.row_mask import spread
from ...data.scalars import plain
from ...data.series import from_array
from ...data.table import Table
from ...models.embedding.target import Target

if TYPE_CHECKING:
    import pandas as pd

#: In place of a class's number: a row has no true class, or the model has set it aside.
NO_CLASS = -1
#: A true and a predicted class, by their labels. None stands for any class.
ErrorKind = tuple[Hashable | None, Hashable | None]


@dataclass(frozen=True, eq=False)
class Confusions:
    """The pairs of a true and another, predicted class, worst first, and the rows that have them.

    ``pair`` has the place among the pairs of each of ``rows``.
    """

    true: np.ndarray
    predicted: np.ndarray
    counts: np.ndarray
    rows: np.ndarray
    pair: np.ndarray


@dataclass(frozen=True, eq=False)
class Truth:
    """``true`` and ``predicted`` have a cluster number for every input row.

    ``source`` is the option's value: a column's name, or an array.
    """

    source: Any
    target: Target
    true: np.ndarray
    predicted: np.ndarray

    @property
    def labels(self) -> list[Hashable]:
        return class_labels(self.target)

    @cached_property
    def known(self) -> np.ndarray:
        return (self.true != NO_CLASS) & (self.predicted != NO_CLASS)

    @cached_property
    def wrong(self) -> np.ndarray:
        return self.known & (self.true != self.predicted)

    @cached_property
    def probabilities(self) -> tuple[np.ndarray, np.ndarray]:
        """Of the predicted and of the true class, for every input row; NaN where there is none."""
        target = self.target
        true = self.true if target.kept is None else self.true[target.kept]
        found = np.empty((2, target.n_rows))
        for rows in target.blocks():
            block = target.read(rows)
            found[0, rows] = block.max(axis=0)
            found[1, rows] = block[true[rows], np.arange(block.shape[1])]
        found[1, true == NO_CLASS] = np.nan
        return spread(found[0], target.kept, np.nan), spread(found[1], target.kept, np.nan)

    @cached_property
    def row_labels(self) -> Column:
        """The memberships' index, or else each row's position."""
        index = self.target.index
        is_plain = index is None or index.nlevels > 1
        return from_array("row", np.arange(len(self.true)) if is_plain else index)

    def columns(self) -> list[Column]:
        """The true and the predicted class, for tooltips and tables."""
        labels = tuple(self.labels)
        return [
            Column(name, "category", np.where(numbers == NO_CLASS, np.nan, numbers), labels)
            for name, numbers in (("true", self.true), ("predicted", self.predicted))
        ]

    def confusions(self, among: np.ndarray | None = None) -> Confusions:
        """Of all rows, or of a mask of them. Pairs with as many rows are in the classes' order."""
        rows = np.flatnonzero(self.wrong if among is None else self.wrong & among)
        n_classes = self.target.n_clusters
        keys = self.true[rows] * n_classes + self.predicted[rows]
        keys, pair, counts = np.unique(keys, return_inverse=True, return_counts=True)
        order = np.argsort(-counts, kind="stable")
        true, predicted = np.divmod(keys[order], n_classes)
        return Confusions(true, predicted, counts[order], rows, np.argsort(order)[pair])

    def class_sizes(self) -> np.ndarray:
        """How many rows are truly of each class."""
        return np.bincount(self.true[self.known], minlength=self.target.n_clusters)

    def frame(self) -> "pd.DataFrame":
        import pandas as pd

        found = self.confusions()
        labels = pd.Index(self.labels, tupleize_cols=False)
        sure = np.bincount(found.pair, self.probabilities[0][found.rows], len(found.counts))
        return pd.DataFrame(
            {
                "true": labels[found.true],
                "predicted": labels[found.predicted],
                "n_rows": found.counts,
                "share": found.counts / self.class_sizes()[found.true],
                "confidence": sure / found.counts,
            }
        )

    def errors_of(self, kinds: Iterable[ErrorKind]) -> np.ndarray:
        """The mask of the rows with any of these errors."""
        labels = self.labels
        wanted = np.zeros((len(labels), len(labels)), bool)
        for kind in kinds:
            wanted[tuple(slice(None) if c is None else labels.index(c) for c in kind)] = True
        return self.wrong & wanted[self.true, self.predicted]

    def right_like(self, rows: np.ndarray) -> np.ndarray:
        """The mask of the rightly classified rows whose true class occurs in a mask of rows."""
        return self.known & ~self.wrong & np.isin(self.true, np.unique(self.true[rows]))


def class_labels(target: Target) -> list[Hashable]:
    """The clusters' names, or else their numbers."""
    return list(target.names or range(target.n_clusters))


def class_number(argument: str, value: Any, labels: Sequence[Hashable]) -> int:
    """The class that has this label, or a label that is written the same."""
    value = plain(value)
    if value in labels:
        return labels.index(value)
    text = str(int(value) if isinstance(value, float) and value.is_integer() else value)
    texts = [str(label) for label in labels]
    if text in texts:
        return texts.index(text)
    advice = suggestion(text, texts) or f" The columns are {listing(labels)}."
    if list(labels) == list(range(len(labels))):
        advice = (
            f" The columns are only numbered, from 0 to {len(labels) - 1}. Name them, as in "
            "pd.DataFrame(memberships, columns=classifier.classes_)."
        )
    shown = text if isinstance(value, float) else repr(value)
    raise ValueError(f"{argument}: class {shown} has no column in memberships.{advice}")


def read_truth(source: Any, table: Table, target: Target) -> Truth:
    """``source`` is the name of one of the table's columns, or an array with a class per row."""
    is_array = isinstance(source, np.ndarray)
    if is_array and len(source) != table.n_rows:
        raise ValueError(
            f"truth needs one class for each of the {table.n_rows:,} rows of memberships; "
            f"found {len(source):,}."
        )
    labels = class_labels(target)
    texts = [str(label) for label in labels]
    if twice := [text for text in texts if texts.count(text) > 1]:
        raise ValueError(
            f"truth needs a name of its own for each column of memberships; found {twice[0]!r} "
            "more than once."
        )
    column = from_array("truth", source) if is_array else table.column(source, "truth")
    column.require("truth", "number", "category", "text")
    present = ~np.isnan(column.values)
    used, places = np.unique(column.values[present], return_inverse=True)
    values = [column.categories[int(code)] for code in used] if column.categories else used
    numbers = np.array([class_number("truth", value, labels) for value in values], np.intp)
    predicted = spread(target.labels.astype(np.intp), target.kept, NO_CLASS)
    truth = Truth(source, target, spread(numbers[places], present, NO_CLASS), predicted)
    if not truth.known.any():
        raise ValueError("truth is missing in every row; give at least one row its true class.")
    return truth
