"""A tidy table's rows, grouped by its levels into a tree."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from ..checks import counted, listing
from ..table import Table
from .grouping import Grouping
from .nodes import Nodes, check_count
from .records import Level, Records, bad_weights, coded_level


def check_levels(table: Table, levels: Any) -> list[Hashable]:
    """The names of one or more different columns."""
    is_one = isinstance(levels, str) or (isinstance(levels, tuple) and table.has(levels))
    if isinstance(levels, set | frozenset):
        raise ValueError("levels must be a list, from the top level down; found a set.")
    names = list(levels) if isinstance(levels, Iterable) and not is_one else [levels]
    if levels is None or not names:
        raise ValueError(
            f"levels must name at least one column, from the top level down; found {levels!r}. "
            f"The table has {listing(table.names)}."
        )
    positions = [table.position(name, "levels") for name in names]
    for place, position in enumerate(positions):
        if position in positions[:place]:
            raise ValueError(f"levels: column {names[place]!r} is listed twice; list it once.")
    return [table.names[position] for position in positions]


def _row_records(table: Table, levels: list[Hashable], weight: Hashable | None) -> Records:
    weights = np.ones(table.require_rows().n_rows)
    if weight is not None:
        weights = table.column(weight, "weight").require("weight", "number").values
    if len(bad := np.flatnonzero((weights < 0) | np.isinf(weights))):
        raise bad_weights(weight, len(bad), f"{weights[bad[0]]:g} at position {bad[0]:,}")
    coded = [coded_level(table.column(name, "levels")) for name in levels]
    return Records(coded, weights, np.ones(table.n_rows), ~np.isnan(weights))


def grouped_nodes(table: Table, levels: Any, weight: Any) -> Nodes:
    """The nodes level by level, each level in the order of its paths."""
    levels = check_levels(table, levels)
    weight = None if weight is False else weight
    if table.lazy:
        from .lazy_levels import path_records

        records = path_records(table, levels, weight)
    else:
        records = _row_records(table, levels, weight)
    kept = records.is_weighed
    if not records.weights[kept].any():
        raise ValueError(
            f"weight: column {weight!r} is 0 or missing in every row; at least one row needs a "
            "positive weight. Leave weight out to count the rows."
        )
    nodes, reached, code_of = _branches(records.levels, kept)
    n_nodes = len(nodes.names)
    nodes.weights = np.bincount(reached, records.weights[kept], n_nodes)
    nodes.table = table
    leaves = np.full(len(kept), -1, np.intp)
    leaves[kept] = reached
    of_rows = slice(0 if table.lazy else None)
    nodes.grouping = Grouping(
        levels=levels,
        weight=weight,
        leaves=leaves[of_rows],
        weights=np.where(kept, records.weights, 0)[of_rows],
        counts=np.bincount(reached, records.counts[kept], n_nodes),
        level_of=np.repeat(np.arange(len(levels)), [len(codes) for codes in code_of]),
        code_of=np.concatenate(code_of),
        keys=[level.keys for level in records.levels],
        n_unweighed=int(records.counts[~kept].sum()),
        n_missing=[int(records.counts[kept & level.is_missing].sum()) for level in records.levels],
    )
    if n_unweighed := nodes.grouping.n_unweighed:
        nodes.doubts.append(
            f"weight: column {weight!r} is missing in {counted(n_unweighed, 'row')}, which the "
            "tree leaves out."
        )
    return nodes


def _branches(levels: list[Level], kept: np.ndarray) -> tuple[Nodes, np.ndarray, list[np.ndarray]]:
    """Nodes with no weights yet; the leaf of each record kept; the nodes' codes, by level."""
    reached = np.full(np.count_nonzero(kept), -1, np.int64)
    names: list[str] = []
    parents = []
    code_of = []
    for level in levels:
        pairs = reached * len(level.names) + level.codes[kept]
        distinct, places = np.unique(pairs, return_inverse=True)
        check_count(len(names) + len(distinct))
        above, codes = np.divmod(distinct, len(level.names))
        reached = len(names) + places.astype(np.int64)
        names += [level.names[code] for code in codes.tolist()]
        parents.append(above.astype(np.intp))
        code_of.append(codes)
    return Nodes(np.concatenate(parents), names, np.empty(0)), reached.astype(np.intp), code_of
