"""Trees given as a table with a column for each level, such as region, country and city."""

from collections.abc import Hashable, Sequence
from itertools import permutations
from typing import Any

import numpy as np

from ..checks import listing
from ..table import Table
from .cells import column_texts, column_weights
from .nodes import Nodes, as_weights, check_count, unused_numbers
from .paths import MISSING_LEVEL, level_names, likely_separator, path_nodes, summed

#: A table with more columns of text than this is not taken for one of levels.
_MAX_GUESSED = 12


def level_nodes(
    table: Table, levels: Sequence[Hashable], weights: Any = None, cumulative: bool = False
) -> Nodes:
    """Each row is a path, and rows with the same path are added up."""
    check_count(table.require_rows().n_rows)
    columns = [column_texts(table, level, "paths") for level in levels]
    paths = [tuple(level_names(row)) or (MISSING_LEVEL,) for row in zip(*columns, strict=True)]
    names = [path[-1] for path in paths]
    of_rows = Nodes(np.full(len(paths), -1), names, as_weights(weights, names))
    of_rows.check_weights()
    sums = summed(paths, of_rows.weights.tolist())
    nodes = path_nodes(sums, None, "/", cumulative)
    nodes.table = table if len(sums) == len(paths) else None
    return nodes


def guessed_level_nodes(table: Table, weight: Any) -> Nodes | None:
    """The columns of text as levels, from left to right; None if they cannot be that."""
    numbers = [name for name in table.names if table.column(name).kind == "number"]
    levels = [name for name in table.names if name not in numbers and name != weight]
    if not 1 <= len(levels) <= _MAX_GUESSED:
        return None
    texts = [column_texts(table, level, "paths") for level in levels]
    if any(_are_parents(parents, ids) for parents, ids in permutations(texts, 2)):
        return None
    if weight is None and len(numbers) == 1 and table.names[-1] == numbers[0]:
        weight = numbers[0]
    weights = column_weights(table, weight, [text or "" for text in texts[-1]])
    if len(levels) > 1:
        nodes = level_nodes(table, levels, weights)
    elif (separator := likely_separator(texts[0])) and separator != ".":
        nodes = path_nodes(texts[0], weights, separator)
        nodes.table = table
    else:
        return None
    read_as = "levels" if len(levels) > 1 else "paths"
    weighed = "" if weight is None or weight is False else f", weighed by {weight!r}"
    nodes.doubts.append(
        f"No column is plainly the nodes' parents, so the {read_as} were taken from "
        f"{listing(levels)}{weighed}. To choose them, pass levels= and weight=."
    )
    if weight is None and numbers:
        nodes.doubts.append(unused_numbers(numbers[-1], "column", "row"))
    nodes.settle_weights(cumulative=False)
    return nodes


def _are_parents(parents: list[str | None], ids: list[str | None]) -> bool:
    """Whether the one column mostly names other rows, by the other column."""
    rows = {key: row for row, key in enumerate(ids)}
    named = {key: row for row, key in enumerate(parents) if key is not None}
    n_others = sum(
        rows.get(key, row) != row and parents[rows[key]] != key for key, row in named.items()
    )
    return len(rows) == len(ids) and 2 * n_others >= len(named) > 0
