"""What a map draws of a classifier's errors, and what it says of them."""

from dataclasses import dataclass

import numpy as np

from ...data.checks import counted
from ..base.status import Status
from ..base.wire import Float64, Uint16, Uint32
from .rows import GroupRows
from .truth import NO_CLASS, ErrorKind, Truth

#: So many pairs of classes are joined at first, and at most.
N_JOINS = 12
MAX_JOINS = 100


@dataclass(frozen=True, eq=False)
class Errors:
    """The confused pairs among the rows on the map, worst first, and the marks with errors.

    Entry i of ``mark`` has an error of pair ``pair[i]``; a cell may have several entries.
    ``labels``, ``n_true`` and ``n_missed`` are by cluster number, and count all rows.
    """

    labels: list[str]
    true: Uint16
    predicted: Uint16
    count: Float64
    mark: Uint32
    pair: Uint32
    n_true: Float64
    n_missed: Float64


def errors_on(rows: GroupRows, truth: Truth) -> Errors:
    found = truth.confusions(rows.shown)
    among_shown = found.rows if rows.shown is None else rows.shown.cumsum()[found.rows] - 1
    n_pairs = max(len(found.counts), 1)
    entries = np.unique(rows.of_row[among_shown].astype(np.int64) * n_pairs + found.pair)
    mark, pair = np.divmod(entries, n_pairs)
    return Errors(
        labels=[str(label) for label in truth.labels],
        true=found.true.astype(np.uint16),
        predicted=found.predicted.astype(np.uint16),
        count=found.counts.astype(float),
        mark=mark.astype(np.uint32),
        pair=pair.astype(np.uint32),
        n_true=truth.class_sizes().astype(float),
        n_missed=np.bincount(truth.true[truth.wrong], minlength=len(truth.labels)).astype(float),
    )


def pairs_of(errors: Errors, kinds: list[ErrorKind]) -> np.ndarray:
    """The mask of the pairs that are of any of these kinds."""
    labels = np.array(errors.labels, object)
    chosen = np.zeros(len(errors.count), bool)
    for true, predicted in kinds:
        is_from = true is None or labels[errors.true] == str(true)
        chosen |= is_from & (predicted is None or labels[errors.predicted] == str(predicted))
    return chosen


def error_status(rows: GroupRows, truth: Truth) -> Status:
    n_wrong = int(np.count_nonzero(rows.of_shown(truth.wrong)))
    n_known = int(np.count_nonzero(rows.of_shown(truth.known)))
    n_unknown = int(np.count_nonzero(rows.of_shown(truth.true) == NO_CLASS))
    fact = f"{counted(n_wrong, 'error')} ({percent(n_wrong / n_known)})" if n_wrong else "no errors"
    notes = [f"{counted(n_unknown, 'row')} with no true class"] if n_unknown else []
    return Status([fact], notes)


def percent(share: float) -> str:
    return f"{share:.1%}" if share >= 0.001 or share == 0 else "under 0.1%"
