"""Trees in any of their usual forms. Each reader gives ``Nodes``, which ``Tree`` checks."""

from .tree import Tree, as_tree

__all__ = ["Tree", "as_tree"]
