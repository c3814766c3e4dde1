"""Trees in any of their usual forms. Each reader gives ``Nodes``, which ``Tree`` checks."""

from .tree import Tree, TreeLike, as_tree

__all__ = ["Tree", "TreeLike", "as_tree"]
