"""Trees given as a table with one row for each node."""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

import numpy as np

from ..checks import listing
from ..table import Table
from .cells import column_texts, column_weights
from .keys import CHILD_NAMES, USUAL_NAMES, plain_name, usual
from .levels import guessed_level_nodes
from .nodes import Nodes, brief, check_count, unused_numbers
from .paths import likely_separator, path_nodes

_NO_PARENT = {"0", "-1", "na", "n/a", "#n/a", "nan", "none", "null", "-", "\\n"}
_NUMERAL = re.compile(r"[-$€£]?\d[\d\s.,']*")
_WHOLE = re.compile(r"-?\d+[.,]0+")


@dataclass(frozen=True)
class Roles:
    """The columns that the user named. None finds one by its name; False uses no weights."""

    id: Any = None
    parent: Any = None
    weight: Any = None
    name: Any = None

    def among(self, names: Sequence[Hashable]) -> "Roles":
        chosen = {role: getattr(self, role) for role in USUAL_NAMES}
        for role, given in chosen.items():
            if given is None:
                taken = [
                    c for r, c in chosen.items() if c is not False and {r, role} != {"id", "name"}
                ]
                chosen[role] = usual(role, [name for name in names if name not in taken])
        return Roles(**chosen)


def table_nodes(
    table: Table,
    given: Roles,
    cumulative: bool = False,
    separator: str | None = None,
    from_file: bool = False,
) -> Nodes:
    """In a file, any inner node's weight may be left blank; in memory, NaN is often a fault."""
    check_count(table.require_rows().n_rows)
    roles = given.among(table.names)
    if _may_hold_levels(table, given, roles) and not (separator or cumulative):
        levels = guessed_level_nodes(table, roles.weight)
        if levels is not None:
            return levels
    if roles.id is None:
        raise ValueError(
            f"id: no column is plainly the nodes' ids; the table has {listing(table.names)}. "
            "Name the columns, as in id='node', parent='boss'. If each level has a column of its "
            "own, list those in levels=."
        )
    ids = column_texts(table, roles.id, "id")
    if None in ids:
        raise ValueError(f"id: column {roles.id!r} is empty at position {ids.index(None)}.")
    keys = [str(key) for key in ids]
    weights = column_weights(table, roles.weight, keys)
    names = [] if roles.name in (None, roles.id) else column_texts(table, roles.name, "name")
    if roles.parent is not None and separator is None:
        labels = [name or key for key, name in zip_longest(keys, names)]
        nodes = Nodes(np.empty(0, np.intp), labels, weights, ids=keys)
        _link(
            nodes,
            keys,
            column_texts(table, roles.parent, "parent"),
            plain_name(roles.id) in CHILD_NAMES,
        )
    elif separator := separator or _path_separator(table, roles, keys):
        nodes = path_nodes(keys, weights, separator, cumulative)
        for node, name in enumerate(names):
            nodes.names[node] = name or nodes.names[node]
    else:
        raise ValueError(
            f"parent: no column is plainly the nodes' parents, and {roles.id!r} does not hold "
            f"paths; the table has {listing(table.names)}. Name it, as in parent='boss'. "
            "If each level has a column of its own, list those in levels=."
        )
    if roles.weight is None and (unused := next(_numeric(table, roles), None)) is not None:
        nodes.doubts.append(unused_numbers(unused, "column", "row"))
    nodes.table = table
    nodes.settle_weights(cumulative, from_file)
    return nodes


def _may_hold_levels(table: Table, given: Roles, roles: Roles) -> bool:
    """Whether nothing tells of parents or of paths."""
    if given.id is not None or roles.parent is not None:
        return False
    return roles.id is None or not _path_separator(
        table, roles, column_texts(table, roles.id, "id")
    )


def _numeric(table: Table, roles: Roles) -> Iterator[Hashable]:
    """The columns of numbers that have no role."""
    for position, name in enumerate(table.names):
        if name not in (roles.id, roles.parent, roles.name):
            column = table.column_at(position)
            sample = [str(value) for value in column.categories[:20]]
            if column.kind == "number" or (sample and all(map(_NUMERAL.fullmatch, sample))):
                yield name


def _path_separator(table: Table, roles: Roles, keys: Sequence[str | None]) -> str | None:
    return None if table.column(roles.id).kind == "number" else likely_separator(keys)


def _link(nodes: Nodes, ids: list[str], parents: list[str | None], is_edge_list: bool) -> None:
    positions = {key: node for node, key in enumerate(ids)}
    if len(positions) < len(ids):
        first = next(node for node, key in enumerate(ids) if positions[key] != node)
        raise ValueError(
            f"The id {brief(ids[first])} is repeated, at positions {first} and "
            f"{positions[ids[first]]}. Each node needs one row and an id of its own."
        )
    found = [-1 if key is None else positions.get(key, -2) for key in parents]
    nodes.parents = np.array(found, np.intp)
    unknown: dict[str, list[int]] = {}
    for node in np.flatnonzero(nodes.parents == -2).tolist():
        key = str(parents[node])
        # pandas writes the whole numbers of a column that has a gap as 7.0.
        key = re.split("[.,]", key)[0] if _WHOLE.fullmatch(key) else key
        if key in positions:
            nodes.parents[node] = positions[key]
        else:
            unknown.setdefault(key, []).append(node)

    if not (nodes.parents == -1).any():
        _find_roots(nodes, unknown, is_edge_list)
    for key, (node, *_) in unknown.items():
        raise ValueError(
            f"The parent of {nodes.describe(node)} is unknown: no row has the id {brief(key)}. "
            "Add that row, or leave a root's parent empty."
        )


def _find_roots(nodes: Nodes, unknown: dict[str, list[int]], is_edge_list: bool) -> None:
    """With no empty parent, a root has a mark such as 0, or is its own parent, or has no row."""
    marks = [key for key in unknown if key.casefold() in _NO_PARENT]
    own_parent = np.flatnonzero(nodes.parents == np.arange(len(nodes.parents)))
    if len(own_parent) == 1 and not marks:
        nodes.parents[own_parent] = -1
    elif is_edge_list and not any(len(unknown[key]) == 1 for key in marks):
        children = list(unknown.values())
        first = len(nodes.names)
        nodes.names += list(unknown)
        nodes.parents = np.append(nodes.parents, np.full(len(unknown), -1))
        nodes.weights = np.append(nodes.weights, np.zeros(len(unknown)))
        for root, below in enumerate(children, first):
            nodes.parents[below] = root
        if len(unknown) > 1:
            nodes.doubts.append(
                f"The edges have {len(unknown):,} roots, {listing(list(unknown))}, which now share "
                "a common one. If there should be one, check how the parents are spelled."
            )
        unknown.clear()
    elif marks:
        nodes.parents[unknown.pop(marks[0])] = -1
