"""Trees given as a table with one row for each node."""

import re
import warnings
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

import numpy as np

from ..checks import listing
from ..table import Table
from .nodes import Nodes, as_weights, brief, check_count
from .paths import likely_separator, path_nodes

_CHILD = ("child", "childid", "target", "to")
USUAL_NAMES = {
    "id": ("id", "node", "nodeid", "key", *_CHILD, "path", "name", "label"),
    "parent": ("parent", "parentid", "parentnode", "parentname", "parents", "source", "from"),
    "weight": ("weight", "size", "value", "count", "bytes", "weights", "values"),
    "name": ("name", "label", "title", "names", "labels"),
}
_NO_PARENT = {"0", "-1", "na", "n/a", "#n/a", "nan", "none", "null", "-", "\\n"}
_NUMERAL = re.compile(r"[-$€£]?\d[\d\s.,']*")
_WHOLE = re.compile(r"-?\d+[.,]0+")


def _plain(name: Hashable) -> str:
    return re.sub(r"[\s_.-]", "", str(name)).casefold()


def usual(role: str, names: Sequence[Hashable]) -> Any:
    """The column, or the key, whose name says that it has this role."""
    known = {_plain(name): name for name in reversed(names)}
    return next((known[name] for name in USUAL_NAMES[role] if name in known), None)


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


def _texts(table: Table, name: Hashable, argument: str) -> list[str | None]:
    """A column as text, in which 7, 7.0 and "7" are one id."""
    column = table.column(name, argument)
    if column.kind == "date":
        return list(column.texts(column.values))
    values: list[Any] = column.values.tolist()
    if column.kind != "number":
        values = [None if code != code else column.categories[int(code)] for code in values]
    elif np.any(np.abs(column.values) > 2**53):  # float64 has merged some long ids
        native = table.native[name]
        values = native.to_pylist() if hasattr(native, "to_pylist") else list(native)
        values = [
            None if gap else v for v, gap in zip(values, np.isnan(column.values), strict=True)
        ]
    return [_text(value) for value in values]


def _text(value: Any) -> str | None:
    if isinstance(value, float):
        return None if value != value else f"{value:.0f}" if value.is_integer() else repr(value)
    return None if value is None else str(value).strip() or None


def _weights(table: Table, name: Any, names: list[str]) -> np.ndarray:
    if name is None or name is False:
        return np.ones(table.n_rows)
    column = table.column(name, "weight")
    if column.kind == "number":
        return column.values.copy()
    return as_weights(_texts(table, name, "weight"), names)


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
    if roles.id is None:
        raise ValueError(
            f"id: no column is plainly the nodes' ids; the table has {listing(table.names)}. "
            "Name the columns, as in id='node', parent='boss'."
        )
    ids = _texts(table, roles.id, "id")
    if None in ids:
        raise ValueError(f"id: column {roles.id!r} is empty at position {ids.index(None)}.")
    keys = [str(key) for key in ids]
    weights = _weights(table, roles.weight, keys)
    names = [] if roles.name in (None, roles.id) else _texts(table, roles.name, "name")
    if roles.parent is not None and separator is None:
        labels = [name or key for key, name in zip_longest(keys, names)]
        nodes = Nodes(np.empty(0, np.intp), labels, weights, ids=keys)
        _link(nodes, keys, _texts(table, roles.parent, "parent"), _plain(roles.id) in _CHILD)
    elif separator := separator or _path_separator(table, roles, keys):
        nodes = path_nodes(keys, weights, separator, cumulative)
        for node, name in enumerate(names):
            nodes.names[node] = name or nodes.names[node]
    else:
        raise ValueError(
            f"parent: no column is plainly the nodes' parents, and {roles.id!r} does not hold "
            f"paths; the table has {listing(table.names)}. Name it, as in parent='boss'."
        )
    if roles.weight is None:
        _note_unused_numbers(table, roles)
    nodes.table = table
    nodes.subtract_children() if cumulative else nodes.fill_inner_blanks(from_file)
    return nodes


def _note_unused_numbers(table: Table, roles: Roles) -> None:
    for position, name in enumerate(table.names):
        if name not in (roles.id, roles.parent, roles.name):
            column = table.column_at(position)
            sample = [str(value) for value in column.categories[:20]]
            if column.kind == "number" or (sample and all(map(_NUMERAL.fullmatch, sample))):
                warnings.warn(
                    f"No column is plainly the weights, so each row weighs 1. Pass weight={name!r} "
                    "or another column to use it, or weight=False to count rows.",
                    stacklevel=5,
                )
                return


def _path_separator(table: Table, roles: Roles, keys: list[str]) -> str | None:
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
        unknown.clear()
    elif marks:
        nodes.parents[unknown.pop(marks[0])] = -1
