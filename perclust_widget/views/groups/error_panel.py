"""What the panel adds when the true classes are known."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...data.checks import counted
from ...data.column import Column
from ..base.explaining import Explaining
from ..base.panel import PagedPanel, Panel, bare_rows, paged_panel
from ..base.selection import USUAL_THRESHOLD
from .errors import Errors, percent
from .truth import ErrorKind, Truth

#: A remark names so many classes, or pairs of them.
_MAX_NAMED = 3
#: An error is confident if the predicted class has at least this probability.
_CONFIDENT = 0.9
#: A page explains more joins than it draws at first, while they read no more values than this.
_SPARE_VALUES = 20_000_000
_MAX_SPARE_PANELS = 40


@dataclass(frozen=True)
class ErrorPanel:
    """For a saved page: the panel of one kind of error, by its classes' texts."""

    kind: list[str | None]
    panel: Panel


def with_truth(paged: PagedPanel, truth: Truth, weights: np.ndarray) -> PagedPanel:
    """The panel of any selection, with its count of errors and each row's classes."""
    chosen = (weights >= USUAL_THRESHOLD) & truth.known
    found = truth.confusions(chosen)
    n_known = int(np.count_nonzero(chosen))
    remarks = []
    if n_known:
        share = percent(len(found.rows) / n_known)
        wrong = f"Wrong in {len(found.rows):,} of the {counted(n_known, 'row')} listed ({share})."
        remarks = [" ".join([wrong, *_commonest(truth, chosen)])]
    panel = replace(paged.panel, remarks=[*remarks, *paged.panel.remarks])
    return PagedPanel(panel, paged.order, _row_columns(truth, paged.columns))


def of_errors(
    paged: PagedPanel, truth: Truth, weights: np.ndarray, is_compared: bool
) -> PagedPanel:
    """The panel of some errors, the most confident first.

    It ``is_compared`` if its columns set them against the right rows of their true classes.
    """
    chosen = weights >= USUAL_THRESHOLD
    rows = np.flatnonzero(chosen)
    if len(rows) == 0:
        return paged
    right = truth.right_like(chosen)
    classes = np.unique(truth.true[rows])
    whose = _names([truth.labels[number] for number in classes])
    n_true = int(truth.class_sizes()[classes].sum())
    n_right = int(np.count_nonzero(right))
    share = percent(len(rows) / n_true)
    remarks = [
        f"These errors are {share} of the {counted(n_true, 'row')} of {whose}.",
        _sureness(truth, rows, right),
    ]
    is_one_pair = len(classes) == len(np.unique(truth.predicted[rows])) == 1
    remarks += [] if is_one_pair else _commonest(truth, chosen)
    # What the rule was compared with comes first, as the rule stands just above.
    compared = [f"Compared with the {counted(n_right, 'row')} of {whose} that are right."]
    remarks = [*compared * bool(is_compared and n_right), *paged.panel.remarks, " ".join(remarks)]
    panel = replace(paged.panel, name=_title(truth, rows), gist=None, remarks=remarks)
    panel = replace(panel, rows=replace(panel.rows, sorting="Most confident first"))
    order = rows[np.argsort(-truth.probabilities[0][rows], kind="stable")]
    return PagedPanel(panel, order, _row_columns(truth, paged.columns))


def saved_error_panels(
    explaining: Explaining,
    truth: Truth,
    errors: Errors,
    positions: Sequence[int],
    n_joins: int,
    selected: list[ErrorKind],
) -> list[ErrorPanel]:
    """Of all errors and of the worst pairs, explained by the columns at ``positions`` alone."""
    table = explaining.table
    labels = truth.labels
    n_spare = min(_SPARE_VALUES // (table.n_rows * (len(positions) + 1)), _MAX_SPARE_PANELS)
    pairs = list(zip(errors.true, errors.predicted, strict=True))[: max(n_joins, n_spare)]
    kinds: list[ErrorKind] = [(None, None), *selected[:1]]
    kinds += [(labels[true], labels[predicted]) for true, predicted in pairs]
    shown = explaining.subject.rows.shown
    panels = []
    for kind in dict.fromkeys(kinds):
        chosen = truth.errors_of([kind]) & (True if shown is None else shown)
        weights = 1.0 * chosen
        if positions:
            names = [table.names[position] for position in positions]
            study = explaining.study(weights, 1.0 * truth.right_like(chosen), names, int)
            paged = paged_panel(study, weights, table, positions, table.n_rows)
        else:
            paged = bare_rows(
                weights, table, table.n_rows, "This page has no columns to explain by."
            )
        texts = [None if label is None else str(label) for label in kind]
        panel = of_errors(paged, truth, weights, bool(positions)).at(0)
        panels.append(ErrorPanel(texts, explaining.as_saved(panel)))
    return panels


def _title(truth: Truth, rows: np.ndarray) -> str:
    true, predicted = (
        [truth.labels[number] for number in np.unique(numbers[rows])]
        for numbers in (truth.true, truth.predicted)
    )
    if len(true) == 1:
        return f"{true[0]} taken for {predicted[0] if len(predicted) == 1 else 'other classes'}"
    if len(predicted) == 1:
        return f"Other classes taken for {predicted[0]}"
    is_swap = len(true) == 2 and true == predicted
    return f"{true[0]} and {true[1]} taken for each other" if is_swap else "Errors"


def _sureness(truth: Truth, rows: np.ndarray, right: np.ndarray) -> str:
    """Whether the classifier knew that it was unsure."""
    of_predicted, of_true = truth.probabilities
    text = (
        f"The median probability is {np.median(of_predicted[rows]):.2f} for the predicted class "
        f"and {np.median(of_true[rows]):.2f} for the true one"
    )
    if right.any():
        text += f". In the rows that are right it is {np.median(of_predicted[right]):.2f}"
    if n_sure := int(np.count_nonzero(of_predicted[rows] >= _CONFIDENT)):
        text += f". Errors made with {_CONFIDENT} or more: {n_sure:,}"
    return f"{text}."


def _commonest(truth: Truth, among: np.ndarray) -> list[str]:
    found = truth.confusions(among)
    labels = truth.labels
    worst = list(zip(found.true, found.predicted, found.counts, strict=True))[:_MAX_NAMED]
    texts = [f"{labels[true]} → {labels[predicted]} ({n:,})" for true, predicted, n in worst]
    return [f"Most often: {', '.join(texts)}."] if texts else []


def _names(labels: Sequence[object]) -> str:
    if len(labels) > _MAX_NAMED:
        return f"these {len(labels)} classes"
    return f"{'class' if len(labels) == 1 else 'classes'} {', '.join(map(str, labels))}"


def _row_columns(truth: Truth, others: Sequence[Column]) -> list[Column]:
    titles = ("prob. of predicted", "prob. of true")
    pairs = zip(titles, truth.probabilities, strict=True)
    shares = [Column(title, "number", values.round(2)) for title, values in pairs]
    own = [truth.row_labels, *truth.columns(), *shares]
    taken = [column.name for column in own]
    taken += [] if isinstance(truth.source, np.ndarray) else [truth.source]
    return [*own, *(column for column in others if column.name not in taken)]
