"""The usual names of the columns and keys that hold a tree's parts."""

import re
from collections.abc import Hashable, Iterable
from typing import Any

CHILD_NAMES = ("child", "childid", "target", "to")
USUAL_NAMES = {
    "id": ("id", "node", "nodeid", "key", *CHILD_NAMES, "path", "name", "label"),
    "parent": ("parent", "parentid", "parentnode", "parentname", "parents", "source", "from"),
    "weight": ("weight", "size", "value", "count", "bytes", "weights", "values"),
    "name": ("name", "label", "title", "names", "labels"),
}


def plain_name(name: Hashable) -> str:
    return re.sub(r"[\s_.-]", "", str(name)).casefold()


def all_usual(wanted: Iterable[str], names: Iterable[Hashable]) -> list[Any]:
    """The names that are among those wanted, whatever their case; the most wanted first."""
    plain = [(plain_name(name), name) for name in names]
    return [name for word in wanted for spelling, name in plain if spelling == word]


def usual(role: str, names: Iterable[Hashable]) -> Any:
    """The column, or the key, whose name says that it has this role."""
    return next(iter(all_usual(USUAL_NAMES[role], names)), None)
