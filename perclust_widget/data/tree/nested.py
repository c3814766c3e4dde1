"""Trees given as dicts inside dicts: d3's form, or names that map to what they hold."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from ..checks import listing
from .nodes import Nodes, as_weight, brief, check_count
from .tables import USUAL_NAMES

#: A name, a weight (None if it has none), and what is below it (None for a leaf).
_Entry = tuple[str, Any, Any]


def _is_record(item: Any, children: str) -> bool:
    if not isinstance(item, Mapping):
        return False
    below = item.get(children)
    if isinstance(below, list | tuple):
        return isinstance(item.get("name"), str) or all(isinstance(c, Mapping) for c in below)
    return isinstance(item.get("name"), str)


def _first_key(record: Mapping[Any, Any], keys: Iterable[Any]) -> Any:
    return next((record[key] for key in keys if record.get(key) is not None), None)


def nested_nodes(data: Any, children: str, name: Any, weight: Any, cumulative: bool) -> Nodes:
    if not isinstance(data, Mapping | list | tuple):
        raise ValueError(f"data must be a dict, or a list of them; found {brief(data)}.")
    names = (*USUAL_NAMES["name"], "id") if name is None else (name,)
    weights = USUAL_NAMES["weight"] if weight is None else () if weight is False else (weight,)

    def records(items: Any, owner: str) -> list[_Entry]:
        if not isinstance(items, list | tuple):
            raise ValueError(f"The {children!r} of {owner} must be a list; found {brief(items)}.")
        entries: list[_Entry] = []
        for item in items:
            if not isinstance(item, Mapping):
                raise ValueError(f"Each child of {owner} must be a dict; found {brief(item)}.")
            label = _label(_first_key(item, names), owner)
            entries.append((label, _first_key(item, weights), item.get(children)))
        return entries

    def plain(items: Any, owner: str) -> list[_Entry]:
        entries: list[_Entry] = []
        for item in [items] if isinstance(items, Mapping) else items:
            pairs = item.items() if isinstance(item, Mapping) else [(item, None)]
            for key, value in pairs:
                holds = isinstance(value, Mapping | list | tuple)
                own = None if holds or weight is False else value
                entries.append((_label(key, owner), own, value if holds else None))
        return entries

    tops = [data] if isinstance(data, Mapping) else data
    named = name is not None or weight not in (None, False) or children != "children"
    as_records = named or any(_is_record(top, children) for top in tops)
    nodes, stated, is_leaf = _walk(tops, records if as_records else plain)
    if not stated.any():
        if weight not in (None, False):
            raise ValueError(f"weight: no node has {weight!r}; the root has {listing(tops[0])}.")
        nodes.weights[:] = 1
    elif cumulative:
        nodes.subtract_children()
    else:
        nodes.weights[~stated & ~is_leaf] = 0
    return nodes


def _label(value: Any, owner: str) -> str:
    if isinstance(value, Mapping | list):
        raise ValueError(f"A name under {owner} must be text; found {brief(value)}.")
    return "" if value is None else str(value).strip()


def _walk(
    tops: Any, entries: Callable[[Any, str], list[_Entry]]
) -> tuple[Nodes, np.ndarray, np.ndarray]:
    """The nodes in preorder, which of them state a weight, and which cannot hold others."""
    parents: list[int] = []
    names, weights, stated, is_leaf = [], [], [], []
    stack = [(-1, id(tops), iter(entries(tops, "the top level")))]
    inside = {id(tops)}
    while stack:
        parent, _, siblings = stack[-1]
        for name, weight, below in siblings:
            owner = f"node {brief(name)}"
            parents.append(parent)
            names.append(name)
            weights.append(as_weight(weight, owner))
            stated.append(weight is not None)
            is_leaf.append(below is None)
            if below is not None:
                if id(below) in inside:
                    raise ValueError(f"The dicts form a cycle: {owner} is inside itself.")
                check_count(len(names) + (len(below) if hasattr(below, "__len__") else 0))
                inside.add(id(below))
                stack.append((len(names) - 1, id(below), iter(entries(below, owner))))
                break
        else:
            inside.discard(stack.pop()[1])
    nodes = Nodes(np.array(parents, np.intp), names, np.array(weights, float))
    return nodes, np.array(stated, bool), np.array(is_leaf, bool)
