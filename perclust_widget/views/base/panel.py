"""What the panel beside a plot says of the selection."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...data.column import Column
from ...data.table import Table
from ...models.explain import Rule, Study
from ...models.explain.coding import Coded
from .column_charts import ColumnChart, column_chart, shortened
from .selection import USUAL_THRESHOLD
from .tooltips import Details, row_details

PAGE_ROWS = 6
_MAX_CHARTS = 6
#: A weight this near to 0 or 1 does not make a selection soft.
_NEGLIGIBLE = 0.01
_MAX_TABLE_COLUMNS = 12
#: The options that select, as the panel speaks of them.
_PARTS = {
    "selected": "the clusters",
    "region": "the region",
    "brushes": "the brushes",
    "selected_errors": "the errors",
    "classes": "the classes",
    "search": "the search",
}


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
    #: For the heading, such as "mostly Gentoo". If there is none, the name is the heading.
    gist: str | None
    n_rows: int
    n_all: int
    #: The mean weight, if some rows are partly selected. ``n_rows`` then adds up their parts.
    soft_share: float | None
    is_compared: bool
    is_sample: bool
    charts: list[ColumnChart]
    n_more_columns: int
    rule: RuleText | None
    remarks: list[str]
    rows: RowPage


@dataclass(frozen=True)
class SavedSelection:
    """A page shows this panel while the options that select have these values."""

    clusters: list[int]
    narrowing: dict[str, Any]
    panel: Panel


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
        texts = tuple([shortened(text) for text in column] for column in details.texts)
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
        name=explanation.name,
        gist=explanation.gist,
        n_rows=explanation.n_rows,
        n_all=n_all,
        soft_share=_soft_share(weights),
        is_compared=is_compared,
        is_sample=table.n_rows < n_all,
        charts=[
            column_chart(study, evidence, said.inside, said.outside) for evidence, said in pairs
        ],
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


def overlap_remarks(options: Sequence[str], n_rows: int) -> list[str]:
    """Where several ``options`` select at once, say that a row must pass them all."""
    if len(options) < 2:
        return []
    *others, last = (text for name, text in _PARTS.items() if name in options)
    parts = f"{', '.join(others)} and {last}"
    if n_rows:
        return [f"These are the rows that {parts} have in common."]
    return [f"No row is common to {parts}. Press Esc, or click the background, to start again."]


def _soft_share(weights: np.ndarray) -> float | None:
    is_partial = (weights > _NEGLIGIBLE) & (weights < 1 - _NEGLIGIBLE)
    return float(weights.mean()) if is_partial.any() else None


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
