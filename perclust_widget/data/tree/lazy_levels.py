"""Levels of a lazy table: one query that groups it, and the filter that gives some leaves' rows."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from ..lazy import LazyTable, no_rows, present
from ..lazy_columns import is_worded
from ..series import from_array
from ..table import Table
from .grouping import Grouping
from .nodes import MAX_TREE_NODES, check_count
from .records import Level, Records, bad_weights, coded_level
from .shape import Shape

#: A row's weight is good, bad, or else missing (0). Rows are grouped by this too, so that one
#: query counts each kind.
_GOOD = 1
_BAD = 2


def _key(table: LazyTable, name: Hashable) -> nw.Expr:
    """What a level is grouped by: text, whole numbers as they are, or floats with null for NaN."""
    position = table.position(name, "levels")
    dtype = table.frame.collect_schema()[f"c{position}"]
    if dtype.is_nested():
        raise ValueError(
            f"levels: column {name!r} holds lists or records, but a level needs one value in each "
            "row. Make a column for each level first."
        )
    if dtype.is_integer():
        return nw.col(f"c{position}")
    working = nw.col(f"w{position}")
    if is_worded(table.declared(name)):
        return working
    return nw.when(~working.is_nan()).then(working)


def path_records(table: Table, levels: list[Hashable], weight: Hashable | None) -> Records:
    """Only a total for each distinct path leaves the engine."""
    assert isinstance(table, LazyTable)
    keys = {f"k{i}": _key(table, name) for i, name in enumerate(levels)}
    frame = table.frame.with_columns(**keys, weight=_weight(table, weight))
    frame = frame.select(*keys, "weight").with_columns(state=_state(nw.col("weight")))
    grouped = frame.group_by(*keys, "state").agg(nw.col("weight").sum(), count=nw.len())
    *values, states, sums, counts = _fetched(grouped.select(*keys, "state", "weight", "count"))
    state = np.array(states, int)
    weights = np.array([np.nan if each is None else each for each in sums], float)
    n_rows = np.array(counts, float)
    table.n_rows = int(n_rows.sum())
    coded = [_level(table, name, found) for name, found in zip(levels, values, strict=True)]
    if len(bad := np.flatnonzero(state == _BAD)):
        path = " › ".join(level.names[level.codes[bad[0]]] for level in coded)
        raise bad_weights(weight, int(n_rows[bad].sum()), f"under {path!r}")
    return Records(coded, weights, n_rows, state == _GOOD)


def _weight(table: LazyTable, weight: Hashable | None) -> nw.Expr:
    if weight is None:
        return nw.lit(1.0, nw.Float64)
    table.declared(weight, "weight").require("weight", "number")
    return table.number(weight)


def _state(weight: nw.Expr) -> nw.Expr:
    is_good = present(weight) & (weight >= 0).fill_null(False)
    is_known = ~(weight.is_null() | weight.is_nan().fill_null(True))
    return is_known.cast(nw.Int64) * _BAD - is_good.cast(nw.Int64) * (_BAD - _GOOD)


def _fetched(grouped: Any) -> list[list[Any]]:
    """The result's columns, with None for what is missing."""
    limited = grouped.head(MAX_TREE_NODES + 1)
    if limited.implementation.is_duckdb():  # this way needs no PyArrow
        columns = [list(each) for each in zip(*limited.to_native().fetchall(), strict=True)]
    else:
        columns = [
            [None if gap else v for v, gap in zip(each.to_list(), each.is_null(), strict=True)]
            for each in limited.collect().iter_columns()
        ]
    if not columns or not columns[0]:
        raise ValueError("The table is empty; at least one row is needed.")
    check_count(len(columns[0]))
    return columns


def _level(table: LazyTable, name: Hashable, found: list[Any]) -> Level:
    """As the same values would be coded and named in memory."""
    declared = table.declared(name)
    column = from_array(name, found)
    if not is_worded(declared):
        exact = column.exact
        column = replace(declared, values=column.values)
        column = column if exact is None else column.with_exact(exact)
    elif declared.categories:
        places = {str(each): place for place, each in enumerate(declared.categories)}
        column = replace(declared, values=np.array([places.get(v, np.nan) for v in found], float))
    level = coded_level(column)
    keys: list[list[Any]] = [[] for _ in level.names]
    for value, code in dict(zip(found, level.codes.tolist(), strict=True)).items():
        keys[code].append(value)
    return replace(level, keys=keys)


def rows_at(table: Table, grouping: Grouping, shape: Shape, chosen: np.ndarray) -> Any:
    """A filtered ``table.frame``: the rows whose leaves are in this mask of the nodes."""
    assert isinstance(table, LazyTable)
    keys = [_key(table, name) for name in grouping.levels]
    is_leaf = shape.n_children == 0
    has_any = shape.over_subtrees(is_leaf & chosen, np.logical_or)
    has_all = ~shape.over_subtrees(is_leaf & ~chosen, np.logical_or)

    def among(siblings: np.ndarray) -> nw.Expr:
        level = grouping.level_of[siblings[0]]
        codes = grouping.code_of[siblings].tolist()
        return _is_in(keys[level], [key for code in codes for key in grouping.keys[level][code]])

    def below(node: int) -> nw.Expr:
        """Of the rows under a node that is partly chosen, those that are."""
        children = shape.children(node)
        whole = children[has_all[children]]
        others = children[~has_all[children]]
        tests = [among(np.array([child])) & below(child) for child in others[has_any[others]]]
        if len(whole):  # a group may hold a million siblings, so name the fewer
            tests.append(among(whole) if len(whole) <= len(others) else ~among(others))
        return _any_of(tests)

    frame = table.frame
    if not has_any[shape.root]:
        return no_rows(frame)
    if grouping.n_unweighed:
        frame = frame.filter(present(table.number(grouping.weight)))
    return frame if has_all[shape.root] else frame.filter(below(shape.root))


def _is_in(key: nw.Expr, values: Sequence[Any]) -> nw.Expr:
    """Never null. None among the values matches a null."""
    known = [value for value in values if value is not None]
    tests = [key.is_in(known).fill_null(False)] if known else []
    return _any_of([*tests, key.is_null()] if len(known) < len(values) else tests)


def _any_of(tests: Sequence[nw.Expr]) -> nw.Expr:
    """By halves, since engines limit how deep an expression may be."""
    half = len(tests) // 2
    return _any_of(tests[:half]) | _any_of(tests[half:]) if half else tests[0]
