"""The names of a picture's clusters, from a sample of its rows."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from ...data.checks import check_integer, listing, suggestion
from ...data.column import Column
from ...data.inputs import as_table
from ...data.table import Table
from ...models.axis_order.ranks import NEAR_COPY, rank_codes, rank_scores
from ...models.explain import Explainer
from ...models.sampling import sample_rows
from .options import ColumnNames, column_names
from .rows import Rows

#: Names come from this many rows, and from fewer if rows × clusters would exceed the second.
_N_SAMPLED = 20_000
_MAX_MEMBERSHIPS = 4_000_000
#: Columns are compared with the axes on this many of those rows.
_N_RANKED = 2_000
#: Unless the user chooses, names come from so many of the first columns.
MAX_NAMING_COLUMNS = 100

#: Columns; None to choose them; True to do so for saved files too; False for no names.
Label: TypeAlias = list[Hashable] | bool | None
LabelLike: TypeAlias = ColumnNames | bool | None


@dataclass(frozen=True)
class ClusterNames:
    """By cluster number. ``withheld`` says that a saved file would draw on fewer columns."""

    texts: list[str | None]
    is_range: list[bool]
    withheld: bool = False

    @classmethod
    def blank(cls, n_clusters: int) -> "ClusterNames":
        return cls([None] * n_clusters, [False] * n_clusters)

    def with_own(self, own: Mapping[int, str]) -> "ClusterNames":
        """The user's names over ours. An empty one hides ours."""
        texts = [own.get(number, text) or None for number, text in enumerate(self.texts)]
        is_range = [each and number not in own for number, each in enumerate(self.is_range)]
        return ClusterNames(texts, is_range, self.withheld)


def check_label(name: str, value: Any) -> Label:
    return bool(value) if isinstance(value, bool | np.bool_) else column_names(name, value)


def check_names(name: str, value: Any) -> dict[int, str]:
    if not isinstance(value, Mapping) or not all(isinstance(v, str) for v in value.values()):
        raise ValueError(
            f"{name} must map cluster numbers to text, such as {{3: 'Commuters'}}; found {value!r}."
        )
    # The browser's keys are text.
    numbers = (int(key) if isinstance(key, str) and key.isdecimal() else key for key in value)
    checked = [check_integer(f"Each key of {name}", number, 0) for number in numbers]
    return dict(zip(checked, value.values(), strict=True))


@dataclass(frozen=True, eq=False)
class NamingSample:
    """Some of the shown rows: their ``positions`` among those, and their own explainer."""

    positions: np.ndarray
    explainer: Explainer

    @classmethod
    def of(cls, rows: Rows, table: Table, size: int, weight: Hashable | None) -> "NamingSample":
        positions = sample_rows(rows.n_shown, size)
        part = as_table(table.take(rows.in_table(positions)))
        return cls(positions, Explainer(part, weight))

    def without_copies(self, positions: Sequence[int], of: Sequence[Hashable]) -> list[int]:
        """Leave out the columns that nearly repeat these: they too would only say where it is."""
        table = self.explainer.table
        axes = [_rank_scores(table.column(name)) for name in of]

        def is_copy(position: int) -> bool:
            scores = _rank_scores(table.column_at(position))
            return any(abs(scores @ axis) >= NEAR_COPY for axis in axes)

        return [position for position in positions if not (axes and is_copy(position))]

    def names(
        self,
        numbers: np.ndarray,
        memberships: np.ndarray,
        n_clusters: int,
        choices: Sequence[Sequence[int]],
    ) -> ClusterNames:
        """``choices`` are lists of columns; a later one names what the earlier ones cannot."""
        texts: list[str | None] = [None] * n_clusters
        is_range = [False] * n_clusters
        for positions in reversed(choices):
            found = self.explainer.names(memberships, positions)
            for number, name in zip(numbers.tolist(), found, strict=True):
                if name is not None:
                    texts[number] = name.text
                    is_range[number] = name.kind == "range"
        return ClusterNames(texts, is_range)


def _rank_scores(column: Column) -> np.ndarray:
    """The product of two is their rank correlation. Categories and gaps count as 0."""
    values = column.values[:: len(column.values) // _N_RANKED + 1]
    is_ranked = np.isfinite(values) & (not column.categories)
    scores = np.zeros(len(values))
    if is_ranked.any():
        scores[is_ranked] = np.nan_to_num(rank_scores(rank_codes(values[is_ranked])))
    return scores


def sample_size(n_shown: int, n_clusters: int) -> int:
    return min(n_shown, _N_SAMPLED, _MAX_MEMBERSHIPS // n_clusters)


def numbered(argument: str, clusters: Any, names: Sequence[tuple[int, str]]) -> Any:
    """A list with each name replaced by the numbers of the clusters that have it."""
    if not names or not isinstance(clusters, Iterable):
        return clusters
    numbers: list[Any] = []
    for item in [clusters] if isinstance(clusters, str) else clusters:
        found = (
            [number for number, name in names if name == item] if isinstance(item, str) else [item]
        )
        if not found:
            known = list(dict.fromkeys(name for _, name in names))
            advice = suggestion(item, known) or f" The names are {listing(known)}."
            raise ValueError(f"{argument}: no cluster is named {str(item)!r}.{advice}")
        numbers += found
    return numbers
