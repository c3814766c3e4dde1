"""What each column of a table is good for, judged on a sample of its rows."""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...data.column import Column
from ...data.inputs import as_table
from ...data.table import Table
from ...models.explain.coding import is_identifier
from ...models.sampling import sample_rows
from ...perception.scales import Scale, ScaleKind
from ..base.engine_sample import sampled_columns
from ..scatter.advice import AxisUse

N_SAMPLED = 5_000
#: So many of the first columns are looked at, besides those that are asked for.
MAX_COLUMNS = 120
#: With more distinct values than this a column is a quantity. With no more it may be a class.
FEW_VALUES = 10
_MOST_CLASSES = 60
#: A scale is not judged on fewer distinct values than this, and must use so much more of its axis.
_LEAST_SCALED = 30
_LEAST_GAIN = 1.3
#: Where more of the values than this are 0, no scale would spread them.
_MOST_ZEROS = 0.5
#: Whole numbers under such a name are labels, even where they repeat.
_CODE = re.compile(
    r"(?:^| )(?:id|uuid|zip|zipcode|postcode|postal|fips|isbn|phone|code"
    r"|(?:iso|serial|part|order|account|customer|invoice|phone) (?:no|num|number|numeric))$"
)
#: A column of such a name is a time, and may count the rows without being an identifier.
_TIMES = {"t", "time", "step", "epoch", "iteration", "day", "week", "month", "year"}
_TIMES |= {"date", "datetime", "timestamp"}
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")


def words_of(name: Hashable) -> list[str]:
    """The parts of a name, such as "tSNE_1" or "pickupLat", in lower case."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[^\W\d_])(?=\d)", " ", str(name))
    return re.findall(r"[^\W_]+", parted.lower())


@dataclass(frozen=True, eq=False)
class Usable:
    """A column at the sample's rows. ``whole_range`` gives its ends in the whole table."""

    column: Column
    whole_range: Callable[[], tuple[float, float]]

    @property
    def name(self) -> Hashable:
        return self.column.name

    @cached_property
    def present(self) -> np.ndarray:
        return np.isfinite(self.column.values)

    @cached_property
    def sorted_values(self) -> np.ndarray:
        return np.sort(self.column.values[self.present])

    @cached_property
    def n_values(self) -> int:
        return len(np.unique(self.sorted_values))

    @property
    def is_number(self) -> bool:
        """Dates count too."""
        return self.column.kind in ("number", "date")

    @property
    def is_quantity(self) -> bool:
        return self.is_number and self.n_values > FEW_VALUES

    @property
    def is_time(self) -> bool:
        return self.column.kind == "date" or bool(_TIMES.intersection(words_of(self.name)))

    @cached_property
    def use(self) -> AxisUse:
        ends = self.whole_range() if self.is_number else self.sorted_values[[0, -1]].tolist()
        return AxisUse(str(self.name), self.column, Scale(*ends), self.sorted_values)

    @cached_property
    def scale(self) -> ScaleKind:
        """The scale that spreads a skewed column out."""
        if self.n_values < _LEAST_SCALED or np.mean(self.sorted_values == 0) > _MOST_ZEROS:
            return "linear"
        return self.use.other_kind if self.use.gains(_LEAST_GAIN) else "linear"


@dataclass(frozen=True, eq=False)
class Profile:
    """``left_out`` has the reason for each column that is not usable."""

    usable: dict[Hashable, Usable]
    left_out: dict[Hashable, str]
    n_unread: int


def profile_of(table: Table, wanted: Sequence[Hashable]) -> Profile:
    """The ``wanted`` columns are looked at wherever they stand."""
    names = list(dict.fromkeys([*table.names[:MAX_COLUMNS], *wanted]))
    usable: dict[Hashable, Usable] = {}
    left_out: dict[Hashable, str] = {}
    sample = _sample(table, names)
    ranges = _lazy_ranges(table, sample) if table.lazy else {}
    for name in names:
        found = _usable(table, sample, name, ranges)
        if isinstance(found, str):
            left_out[name] = found
        else:
            usable[name] = found
    return Profile(usable, left_out, len(set(table.names)) - len(names))


def _sample(table: Table, names: Sequence[Hashable]) -> Table:
    if table.lazy:
        return sampled_columns(table, names, N_SAMPLED)
    return as_table(table.take(sample_rows(table.n_rows, N_SAMPLED)))


def _lazy_ranges(table: Any, sample: Table) -> dict[Hashable, tuple[float, float]]:
    """In one query."""
    columns = map(sample.column_at, range(len(sample.names)))
    names = [
        c.name for c in columns if c.kind in ("number", "date") and table.names.count(c.name) == 1
    ]
    return dict(zip(names, table.ranges(names), strict=True))


def _range(values: np.ndarray) -> tuple[float, float]:
    finite = values[np.isfinite(values)]
    return float(finite.min()), float(finite.max())


def _usable(
    table: Table, sample: Table, name: Hashable, ranges: dict[Hashable, tuple[float, float]]
) -> Usable | str:
    """Or else the reason why it is not."""
    if table.names.count(name) > 1:
        return "several columns have this name"
    try:
        column = sample.column(name)
    except ValueError:
        return "not readable"
    found = Usable(column, lambda: ranges.get(name) or _range(table.column(name).values))
    almost = "" if sample.n_rows == table.n_rows else "almost "
    if found.n_values < 2:
        return f"{almost}constant" if found.n_values else f"{almost}empty"
    if _only_labels(found, table.n_rows):
        return "an identifier"
    if column.kind != "text":
        return "many categories" if column.categories and found.n_values > _MOST_CLASSES else found
    if found.n_values > min(_MOST_CLASSES, max(len(found.sorted_values) // 2, 2)):
        is_dated = _ISO_DATE.match(str(column.categories[0]))
        return "text, until pd.to_datetime makes it dates" if is_dated else "text"
    return replace(found, column=replace(column, kind="category"))


def _only_labels(found: Usable, n_rows: int) -> bool:
    """By its name, or because it counts the table's rows from 0 or 1."""
    column = found.column
    values = found.sorted_values
    if is_identifier(column):
        return True
    if column.kind != "number" or not found.is_quantity or (values != np.floor(values)).any():
        return False
    is_rising = found.n_values == len(column.values) and (np.diff(column.values) > 0).all()
    stride = n_rows / len(values)
    spans_rows = 0 <= values[0] <= stride + 1 and n_rows - stride - 1 <= values[-1] <= n_rows
    words = words_of(column.name)
    counts_rows = is_rising and spans_rows and not found.is_time and words != ["x"]
    return bool(counts_rows or _CODE.search(" ".join(words)))
