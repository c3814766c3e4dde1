"""Each node's path as text, such as a file's path on its disk."""

from collections.abc import Sequence

import numpy as np

from .nodes import COMMON_ROOT
from .shape import Shape

#: The paths of a very deep tree grow with the square of its depth, and would fill the memory.
MAX_CHARACTERS = 2_000_000_000


def full_paths(
    shape: Shape, names: Sequence[str], nodes: np.ndarray, separator: str, folder: str | None
) -> np.ndarray:
    """The paths of some nodes. ``folder`` is the root's own path, for a tree read from a disk."""
    is_wanted = np.zeros(len(names), np.intp)
    is_wanted[nodes] = 1
    needed = np.flatnonzero(shape.over_subtrees(is_wanted))
    lengths = np.fromiter(map(len, names), np.int64, len(names)) + len(separator)
    if (total := int(shape.from_root(lengths)[needed].sum())) > MAX_CHARACTERS:
        raise ValueError(
            f"paths=True would make {total:,} characters of text, and the limit is "
            f"{MAX_CHARACTERS:,}. Use tree.path(node) for the nodes that you need."
        )

    root = shape.root
    # The root that only joins several trees is no part of their paths.
    is_joining = folder is None and names[root] == COMMON_ROOT
    paths = [""] * len(names)
    paths[root] = "" if is_joining else folder or names[root]
    below = needed[np.argsort(shape.depths[needed], kind="stable")][1:]  # parents come first
    for node, parent in zip(below.tolist(), shape.parents[below].tolist(), strict=True):
        above = paths[parent]
        is_open = not above or above.endswith(separator)  # as the root "/" is
        paths[node] = above + names[node] if is_open else above + separator + names[node]
    return np.array(paths, object)[nodes]
