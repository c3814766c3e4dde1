"""What the panel beside a plot says of the selection."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ...data.column import Column
from ...data.table import Table
from ...models.explain import Rule, Study
from ...models.explain.coding import Coded
from ...models.explain.evidence import Evidence
from .selection import USUAL_THRESHOLD
from .status import brief
from .tooltips import Details, row_details

PAGE_ROWS = 6
_MAX_CHARTS = 6
_MAX_TABLE_COLUMNS = 12
_MAX_TEXT = 120
_N_BINS = 20
_N_BARS = 4
#: A bar shorter than this share of the longest is left out.
_LEAST_BAR = 0.02
#: A histogram leaves out this share of each side at either end, where far rows would squeeze it.
_TRIMMED = 0.01


@dataclass(frozen=True)
class ColumnChart:
    """Shares of each side, by bin or by bar. A histogram's ``labels`` are its two ends."""

    title: str
    bits: float
    inside_text: str
    outside_text: str
    kind: Literal["histogram", "bars"]
    labels: list[str]
    inside: list[float]
    outside: list[float]


@dataclass(frozen=True)
class RuleText:
    """``query`` is None where pandas cannot name a column."""

    text: str
    query: str | None
    sql: str
    precision: float
    recall: float


@dataclass(frozen=True)
class RowPage:
    """Rows from number ``first`` on, of the ``total`` that are at least half selected."""

    first: int
    total: int
    size: int
    details: Details
    sorting: str = "Most typical first"


@dataclass(frozen=True)
class Panel:
    """The selection is set against all other rows, or ``is_compared`` with a pinned one."""

    name: str | None
    n_rows: int
    n_all: int
    is_compared: bool
    is_sample: bool
    charts: list[ColumnChart]
    n_more_columns: int
    rule: RuleText | None
    remarks: list[str]
    rows: RowPage


@dataclass(frozen=True, eq=False)
class PagedPanel:
    """A panel, with the selected rows in order and the columns of their table."""

    panel: Panel
    order: np.ndarray
    columns: Sequence[Column]

    def at(self, page: int) -> Panel:
        n_pages = -(-len(self.order) // PAGE_ROWS)
        first = PAGE_ROWS * max(min(page, n_pages - 1), 0)
        details = row_details(self.columns, self.order[first : first + PAGE_ROWS])
        texts = tuple([_shortened(text) for text in column] for column in details.texts)
        shown = replace(details, texts=texts)
        rows = replace(self.panel.rows, first=first, total=len(self.order), details=shown)
        return replace(self.panel, rows=rows)


def paged_panel(
    study: Study,
    weights: np.ndarray,
    table: Table,
    positions: Sequence[int],
    n_all: int,
    is_compared: bool = False,
) -> PagedPanel:
    """``positions`` are the columns that the table of rows may show, the most wanted first."""
    explanation = study.explanation
    pairs = zip(study.evidence[:_MAX_CHARTS], explanation.differences, strict=False)
    panel = Panel(
        name=explanation.heading,
        n_rows=explanation.n_rows,
        n_all=n_all,
        is_compared=is_compared,
        is_sample=table.n_rows < n_all,
        charts=[_chart(study, evidence, said.inside, said.outside) for evidence, said in pairs],
        n_more_columns=max(len(study.evidence) - _MAX_CHARTS, 0),
        rule=_rule_text(explanation.rule) if explanation.rule else None,
        remarks=explanation.remarks,
        rows=RowPage(0, 0, PAGE_ROWS, Details((), ())),
    )
    columns = [table.column_at(position) for position in positions[:_MAX_TABLE_COLUMNS]]
    return PagedPanel(panel, _most_typical_first(study, weights), columns)


def bare_rows(weights: np.ndarray, table: Table, n_all: int, remark: str) -> PagedPanel:
    """A panel that only counts the selection, and says why it does no more."""
    return paged_panel(
        Study.of_nothing(round(float(weights.sum())), remark), weights, table, [], n_all
    )


def _shortened(text: str) -> str:
    return text if len(text) <= _MAX_TEXT else text[: _MAX_TEXT - 1] + "…"


def _rule_text(rule: Rule) -> RuleText:
    try:
        query = rule.to_query()
    except ValueError:
        query = None
    return RuleText(str(rule), query, rule.to_sql(), rule.precision, rule.recall)


def _most_typical_first(study: Study, weights: np.ndarray) -> np.ndarray:
    """By how selected a row is, times how common its values are within the selection."""
    rows = np.flatnonzero(weights >= USUAL_THRESHOLD)
    scores = np.log(weights[rows])
    for evidence in study.evidence[:_MAX_CHARTS]:
        if isinstance(evidence.source, Coded):
            scores += np.log(evidence.counts[0] + 0.5)[evidence.source.codes[rows]]
    return rows[np.argsort(-scores.astype(np.float32), kind="stable")]


def _chart(study: Study, evidence: Evidence, inside: str, outside: str) -> ColumnChart:
    source = evidence.source
    kind: Literal["histogram", "bars"] = "bars"
    if not isinstance(source, Coded):
        labels, shares = [", ".join(evidence.words)], evidence.shares[:, :1]
    elif (histogram := _histogram(study, source)) is not None:
        kind = "histogram"
        labels, shares = histogram
    else:
        sizes = np.where(np.isnan(np.append(source.starts, 0)), 0, evidence.shares.max(axis=0))
        sizes[sizes < _LEAST_BAR * sizes.max()] = 0
        codes = np.argsort(-sizes, kind="stable")[: min(_N_BARS, np.count_nonzero(sizes))]
        codes = codes[np.argsort(codes if source.is_ordered else -evidence.shares[0, codes])]
        labels, shares = [evidence.label(code) for code in codes], evidence.shares[:, codes]
    title = source.column.title
    labels = list(map(_shortened, labels))
    return ColumnChart(
        title, evidence.bits, inside, outside, kind, labels, *shares.round(4).tolist()
    )


def _histogram(study: Study, source: Coded) -> tuple[list[str], np.ndarray] | None:
    """The texts of its ends and each side's shares; None where bars serve better."""
    if not source.is_ordered or len(source.starts) <= _N_BARS:
        return None
    values = source.column.values[study.rows]
    present = np.flatnonzero(np.isfinite(values))
    present = present[np.argsort(values[present])]
    values = values[present]
    wholes = study.sample.inside, study.sample.outside
    sides = [side[present] / side.sum() for side in wholes]
    if not sides[0].any():  # its missing values are what tells
        return None
    sums = (side.cumsum() / side.sum() for side in sides if side.any())
    ends = np.array([values[each.searchsorted([_TRIMMED, 1 - _TRIMMED])] for each in sums])
    low, high = float(ends.min()), float(ends.max())
    if not 0 < high - low < np.inf:
        return None
    is_whole = high - low < 2 * _N_BINS and (values == np.floor(values)).all()
    n_bins = int(high - low) + 1 if is_whole else _N_BINS
    bins = np.minimum((values.clip(low, high) - low) / (high - low) * n_bins, n_bins - 1)
    shares = np.array([np.bincount(bins.astype(np.intp), side, n_bins) for side in sides])
    column = source.column
    is_short = column.kind == "number" and not column.unit and max(-low, high) < 20 * (high - low)
    return [brief(low), brief(high)] if is_short else column.texts(np.array([low, high])), shares
