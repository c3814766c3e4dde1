"""What a view was given, and the tree that its ``levels`` and ``weight`` make of that."""

import os
from collections.abc import Hashable, Mapping, Sequence

from ...data.engines import lazy_engine
from ...data.inputs import as_table
from ...data.table import Table
from ...data.tree import Tree, TreeLike, as_tree
from .rows import NodeTable


class TreeSource:
    """``table`` holds the view's rows, and stays the same however they are grouped or weighed."""

    def __init__(self, data: TreeLike, has_levels: bool, weight: Hashable | None) -> None:
        # How a finished tree was read from its table is not known, so it cannot be read again.
        self._is_finished = isinstance(data, Tree)
        self._weight = None if has_levels else weight
        self._tree: Tree | None = None
        self.table: Table
        if has_levels and not self._is_finished:
            self.table = as_table(data).snapshot()
        else:
            self._tree = _read(data, self._weight)
            self.table = self._tree.source_table or NodeTable(self._tree)

    def tree(self, levels: Sequence[Hashable] | None, weight: Hashable | None) -> Tree:
        if levels is None and self._tree is not None:
            return self._tree if weight == self._weight else self._weighed(weight)
        if isinstance(self.table, NodeTable):
            raise ValueError(
                "levels names columns of a table, but this tree came from none, or kept none. Pass "
                "both at the start, as in SummaryTree(table, levels=['continent', 'country'])."
            )
        return Tree.from_levels(self.table, levels, weight)

    def _weighed(self, weight: Hashable | None) -> Tree:
        if not (self._is_finished or isinstance(self.table, NodeTable)):
            tree = Tree.from_frame(self.table, weight=weight)
            if tree.source_table is self.table:
                return tree
        raise _no_columns(weight)


def _read(data: TreeLike, weight: Hashable | None) -> Tree:
    if lazy_engine(data):
        raise ValueError(
            "A lazy table needs levels, the columns to group by in its engine. Without them, this "
            "would fetch every row; bring a table of ids and parents into memory first."
        )
    if weight is None:
        return as_tree(data)
    if isinstance(data, str | os.PathLike) and os.path.isfile(os.path.expanduser(data)):
        return Tree.read(data, weight=weight)
    has_weights = isinstance(data, Mapping) and hasattr(data.get(weight), "__len__")
    if hasattr(data, "columns") or has_weights:
        return Tree.from_frame(data, weight=weight)
    raise _no_columns(weight)


def _no_columns(weight: Hashable | None) -> ValueError:
    return ValueError(
        f"weight={weight!r} needs levels, or a table with a row for each node. For another kind of "
        "tree, give the weights to its constructor, such as Tree.from_nested."
    )
