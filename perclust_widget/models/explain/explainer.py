"""A table that is coded once, and then explains any selection of its rows."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ...data.checks import check_integer, suggests_keywords
from ...data.column import Column
from ...data.inputs import as_table
from ...data.table import Table, TableLike
from ...threads import one_blas_thread
from .chance import FALSE_ALARM_RATE
from .coding import Coded, is_identifier
from .conditions import Contains, bare
from .contrast import Contrast, check_weights
from .evidence import Evidence, weigh, weigh_all
from .explanation import Difference, Explanation
from .naming import LEAST_DIFFERENCE, Name, name_of
from .search import MAX_CONDITIONS, find_rule
from .words import Words, is_free_text

#: A rule is sought among so many of the best columns.
_MAX_SEARCHED = 64
#: Quartiles are those of about this many rows.
_N_DESCRIBED = 20_000
NOTHING_FOUND = "No column sets these rows apart beyond chance."
#: With fewer rows than this on a side, finding nothing says little.
_FEW_ROWS = 20
_TOO_FEW = "With so few rows, only a very strong difference would show."


@dataclass(frozen=True, eq=False)
class Study:
    """An explanation with its evidence, and a ``sample`` of both sides at some ``rows``."""

    explanation: Explanation
    evidence: Sequence[Evidence]
    rows: np.ndarray
    sample: Contrast

    @classmethod
    def of_nothing(cls, n_rows: int, remark: str) -> Self:
        nothing = Contrast(np.empty(0), np.empty(0))
        return cls(Explanation(n_rows, None, None, (), remark), (), np.empty(0, np.intp), nothing)


class Explainer:
    """The column ``weight`` multiplies every selection. The table must not change."""

    def __init__(self, table: Table, weight: Hashable | None = None) -> None:
        if table.lazy:
            raise ValueError(
                "Explaining would fetch every row of a lazy table. Sample it in its engine, and "
                "bring that into memory first."
            )
        self.table = table.require_rows()
        self._row_weights = None
        if weight is not None:  # a view sets rows with unusable weights aside
            values = table.column(weight, "weight").values
            self._row_weights = np.where(np.isfinite(values) & (values > 0), values, 0)
        self._coded: dict[int, Coded | Words] = {}

    def positions(self, columns: Any, without: Iterable[Hashable] = ()) -> list[int]:
        """Of the columns that the user named; or of all but identifiers and those left out."""
        table = self.table
        if columns is None:
            left_out = {table.position(name) for name in without}
            return [i for i in range(len(table.names)) if i not in left_out and self._may_tell(i)]
        is_one = isinstance(columns, str) or not isinstance(columns, Iterable)
        if is_one or (isinstance(columns, tuple) and table.has(columns)):
            columns = [columns]
        return list(dict.fromkeys(table.position(name, "columns") for name in columns))

    def study(
        self,
        weights: np.ndarray,
        against: np.ndarray | None,
        positions: Sequence[int],
        max_conditions: int = 3,
    ) -> Study:
        n_rows = round(float(weights.sum()))
        contrast = Contrast.of(weights, against, self._row_weights)
        if not contrast.n_inside:
            return Study.of_nothing(n_rows, "Nothing is selected.")
        if not contrast.n_outside:
            return Study.of_nothing(n_rows, "There are no other rows to compare with.")
        if not positions:
            return Study.of_nothing(n_rows, "The table has no other columns to explain it by.")
        level = FALSE_ALARM_RATE / len(positions)
        evidence = _ranked(weigh(self._source(position), contrast, level) for position in positions)
        if not evidence:
            is_few = min(contrast.n_inside, contrast.n_outside) < _FEW_ROWS
            return Study.of_nothing(
                n_rows, f"{NOTHING_FOUND} {_TOO_FEW}" if is_few else NOTHING_FOUND
            )
        rule = find_rule(_searched(evidence[:_MAX_SEARCHED]), contrast, max_conditions)
        rows, sample = contrast.sample(_N_DESCRIBED)
        differences = (Difference(e.name, e.bits, *e.described(sample, rows)) for e in evidence)
        name = name_of(evidence)
        text, gist = (name.text, name.gist) if name else (None, None)
        explanation = Explanation(n_rows, text, rule, tuple(differences), _gist=gist)
        if rule and against is not None:
            passes = rule.mask(self.table)
            if (passes & (weights + against == 0)).any():
                explanation = explanation.among_some(int(np.count_nonzero(passes)))
        return Study(explanation, evidence, rows, sample)

    def names(self, memberships: np.ndarray, positions: Sequence[int]) -> list[Name | None]:
        """For each row of a matrix of clusters by rows."""
        if not positions:
            return [None] * len(memberships)
        mass = Contrast.of(np.ones(self.table.n_rows), None, self._row_weights).inside
        parts = memberships * mass
        level = FALSE_ALARM_RATE / len(positions)
        by_column = [
            weigh_all(self._source(position), parts, mass, level, LEAST_DIFFERENCE)
            for position in positions
        ]
        return [name_of(_ranked(found)) for found in zip(*by_column, strict=True)]

    def _may_tell(self, position: int) -> bool:
        try:
            return not is_identifier(self.table.column_at(position))
        except ValueError:  # such as complex numbers, which are refused only if they are named
            return False

    def _source(self, position: int) -> Coded | Words:
        if position not in self._coded:
            column = self.table.column_at(position)
            self._coded[position] = Words.of(column) if is_free_text(column) else Coded.of(column)
        return self._coded[position]


def _ranked(found: Iterable[Evidence | None]) -> list[Evidence]:
    return sorted(filter(None, found), key=lambda each: -each.bits)


def _searched(evidence: Sequence[Evidence]) -> list[tuple[Coded | Contains, Column]]:
    sources: list[tuple[Coded | Contains, Column]] = []
    for each in evidence:
        column = each.source.column
        if isinstance(each.source, Coded):
            sources.append((each.source, column))
        if each.words:
            in_objects = column.printed or not all(isinstance(c, str) for c in column.categories)
            sources += [(Contains(bare(column), word, in_objects), column) for word in each.words]
    return sources


@suggests_keywords
@one_blas_thread
def explain(
    data: TableLike,
    weights: Any,
    *,
    against: Any = None,
    columns: Hashable | Iterable[Hashable] | None = None,
    max_conditions: int = 3,
) -> Explanation:
    """Say what sets some rows apart: the most informative columns, a rule, and a name.

    Only what beats chance is reported, so a random selection gets no explanation.

    Parameters
    ----------
    data : table
        Any table in memory. Numbers, dates, categories, flags, missing values and text all count.
    weights : array
        The selection: a mask, or a number from 0 to 1 for each row.
    against : array, optional
        The rows to compare with, in the same form. By default, all other rows.
    columns : column name or list of them, optional
        The columns to use. By default, all but identifiers.
    max_conditions : int, default 3
        The most conditions that the rule may have, up to 10.

    Returns
    -------
    Explanation
        With ``n_rows``, ``name``, ``columns`` and ``rule``. It displays in a notebook.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> iris = pc.datasets.iris()
    >>> explanation = pc.explain(iris, iris["petal_length"] < 2.5, columns=["species"])
    >>> print(explanation.name, explanation.rule.to_sql())
    setosa "species" IN ('setosa')
    """
    max_conditions = check_integer("max_conditions", max_conditions, 1, MAX_CONDITIONS)
    table = as_table(data)
    explainer = Explainer(table)
    inside = check_weights("weights", weights, table)
    outside = None if against is None else check_weights("against", against, table)
    return explainer.study(
        inside, outside, explainer.positions(columns), max_conditions
    ).explanation
