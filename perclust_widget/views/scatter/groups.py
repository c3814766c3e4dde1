"""The groups that a ``facet`` column makes of a scatterplot's shown rows."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...data.checks import listing, suggestion
from ...data.column import Column
from ...models.clustering.problem import Problem
from ...perception.cells import Grid, refined_cells
from ...perception.encoding import bare
from ...perception.group_cells import GroupCells
from ..base.rows import MAX_ROW_MARKS

MAX_GROUPS = 24
#: A float holds every whole number below this.
EXACT_LIMIT = 2**53
#: Stands for a missing value, so that it sorts last and an engine can group by it.
NO_VALUE = np.inf


@dataclass(frozen=True, eq=False)
class Groups:
    """``values`` has each group's number in ``column``. ``of_rows`` is None for a lazy table."""

    column: Column
    values: np.ndarray
    cells: GroupCells
    of_rows: np.ndarray | None

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """No two are alike."""
        labels: list[str] = []
        for text in replace(self.column, values=self.numbers).texts(self.numbers):
            while text in labels:
                text += "′"
            labels.append(text)
        return tuple(labels)

    @property
    def numbers(self) -> np.ndarray:
        """``values`` as a column holds them."""
        return np.where(self.values == NO_VALUE, np.nan, self.values)

    @cached_property
    def drawn(self) -> GroupCells:
        """The cells; on a coarser grid if they are too many, as the panels are then small."""
        cells = self.cells
        while len(cells.place) > MAX_ROW_MARKS and cells.grid and cells.places.shape[1] == 2:
            cells = cells.on_grid(replace(cells.grid, resolution=cells.grid.resolution // 2))
        return cells

    def as_given(self) -> Any:
        """Each group's value in the column's own units."""
        numbers = self.numbers
        is_whole = self.column.kind == "number" and (np.abs(numbers) < EXACT_LIMIT).all()
        if is_whole and (numbers == numbers.round()).all():
            return numbers.astype(np.int64)
        return self.column.from_numbers(numbers)

    def label_of(self, value: Any) -> str:
        """Of a group that was given by its label or by its value."""
        if str(value) in self.labels:
            return str(value)
        try:
            is_code = self.column.categories and value not in self.column.categories
            found = [] if is_code else self.values == self.column.to_number("facet_group", value)
            return self.labels[list(found).index(True)]
        except ValueError:
            advice = suggestion(value, self.labels) or f" It has {listing(self.labels)}."
            raise ValueError(
                f"facet_group: column {self.column.name!r} has no group {value!r}.{advice}"
            ) from None


def too_many_groups(column: Column, count: str) -> ValueError:
    name = column.name
    advice = "Join the rare values into one, or keep only the rows of some."
    if column.kind == "number":
        advice = f"Cut it into a few ranges first, such as with pd.qcut(data[{name!r}], 4)."
    elif column.kind == "date":
        advice = f"Group by a longer period, such as data[{name!r}].dt.year."
    return ValueError(
        f"facet: column {name!r} makes {count} groups, but at most {MAX_GROUPS} can be compared. "
        f"{advice}"
    )


def with_all_digits(column: Column) -> Column:
    """Long whole numbers become categories, as a float would take two of them for one."""
    if column.exact is None:
        return column
    is_known = np.isfinite(column.values)
    found, codes = np.unique(column.exact[is_known], return_inverse=True)
    values = np.full(len(is_known), np.nan)
    values[is_known] = codes
    return Column(column.name, "category", values, tuple(found.tolist()))


def groups_of(
    column: Column, values: np.ndarray, problem: Problem, weights: np.ndarray | None
) -> Groups:
    """``values`` are the column's, at the rows of the problem."""
    values = np.where(np.isfinite(values), values, NO_VALUE)
    found = np.unique(values)
    if len(found) > MAX_GROUPS:
        raise too_many_groups(column, f"{len(found):,}")
    codes = np.searchsorted(found, values)
    assert problem.points is not None
    rows = GroupCells.of_rows(problem.points, codes, weights, len(found))
    if len(rows) <= MAX_ROW_MARKS:
        return Groups(bare(column), found, rows, codes)
    box = Grid.around(problem.points, 1, problem.space.metric.discrete)
    cells = refined_cells(lambda resolution: rows.on_grid(replace(box, resolution=resolution)))
    return Groups(bare(column), found, cells, codes)
