"""What a view was given, and the tree that its ``levels`` and ``weight`` make of that."""

from collections.abc import Hashable, Sequence

from ...data.inputs import as_table
from ...data.table import Table
from ...data.tree import Tree, TreeLike, as_tree
from ...data.tree.tidy import check_levels
from .rows import NodeTable


class TreeSource:
    """``table`` holds the view's rows, and stays the same however they are grouped."""

    def __init__(self, data: TreeLike, has_levels: bool, weight: Hashable | None) -> None:
        self._tree: Tree | None = None
        self.table: Table
        if has_levels and not isinstance(data, Tree):
            self.table = as_table(data).snapshot()
        else:
            if not has_levels:  # before reading, whose refusal would only mislead
                _refuse_weight(weight)
            self._tree = as_tree(data)
            self.table = self._tree.source_table or NodeTable(self._tree)

    def tree(self, levels: Sequence[Hashable] | None, weight: Hashable | None) -> Tree:
        if levels is None and self._tree is not None:
            _refuse_weight(weight)
            return self._tree
        if isinstance(self.table, NodeTable):
            raise ValueError(
                "levels names columns of a table, but this tree came from none. Pass the table "
                "itself, as in SummaryTree(table, levels=['continent', 'country'])."
            )
        return Tree.from_levels(self.table, check_levels(self.table, levels), weight)


def _refuse_weight(weight: Hashable | None) -> None:
    if weight is not None:
        raise ValueError(
            f"weight={weight!r} needs levels, the columns to group by. For a table of ids and "
            f"parents, pass Tree.from_frame(table, weight={weight!r})."
        )
