"""Trees given as dicts inside dicts: d3's form, or names that map to what they hold."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from numbers import Real
from typing import Any

import numpy as np

from ..checks import listing
from .keys import USUAL_NAMES, all_usual, plain_name
from .nodes import Nodes, as_weight, brief, check_count, unused_numbers

#: A name, a weight (None if it has none), and what is below it (None for a leaf).
_Entry = tuple[str, Any, Any]
_NAME_KEYS = (*USUAL_NAMES["name"], "id")


def nested_nodes(data: Any, children: str, name: Any, weight: Any, cumulative: bool) -> Nodes:
    if not isinstance(data, Mapping | list | tuple):
        raise ValueError(f"data must be a dict, or a list of them; found {brief(data)}.")
    tops = [data] if isinstance(data, Mapping) else data
    records = _Records(tops, children, name, weight)

    def plain(items: Any, owner: str) -> list[_Entry]:
        entries: list[_Entry] = []
        for item in [items] if isinstance(items, Mapping) else items:
            pairs = item.items() if isinstance(item, Mapping) else [(item, None)]
            for key, value in pairs:
                holds = isinstance(value, Mapping | list | tuple)
                own = None if holds or weight is False else value
                entries.append((_label(key, owner), own, value if holds else None))
        return entries

    named = name is not None or weight not in (None, False) or children != "children"
    as_records = named or any(_is_record(top, children) for top in tops)
    nodes, stated, is_leaf = _walk(tops, records.entries if as_records else plain)
    if not stated.any():
        if weight not in (None, False):
            raise ValueError(f"weight: no node has {weight!r}; the root has {listing(tops[0])}.")
        nodes.weights[:] = 1
        if weight is None and records.number_key is not None:
            nodes.doubts.append(unused_numbers(records.number_key, "key", "node"))
    elif cumulative:
        nodes.subtract_children()
    else:
        nodes.weights[~stated & ~is_leaf] = 0
        nodes.doubt_if_cumulative()
    if records.passed_over is not None:
        nodes.doubts.append(
            f"The dicts under {records.passed_over!r} were not read as nodes, since the children "
            f"are under {children!r}. If they are nodes, give them that key too."
        )
    return nodes


def holds_records(value: Any) -> bool:
    return isinstance(value, list | tuple) and bool(value) and isinstance(value[0], Mapping)


def _is_record(item: Any, children: str) -> bool:
    """Whether its keys are a node's parts, and not the names of nodes."""
    if not isinstance(item, Mapping):
        return False
    for key in all_usual([children], item):
        if isinstance(below := item[key], list | tuple) and all(
            isinstance(child, Mapping) for child in below
        ):
            return True
    texts = [key for key, value in item.items() if isinstance(value, str)]
    has_name = bool(all_usual(_NAME_KEYS, texts))
    return has_name or (bool(texts) and any(map(holds_records, item.values())))


@dataclass(frozen=True)
class _Keys:
    """The keys of a record that may hold each part, the likeliest first, and the rest."""

    names: list[Any]
    weights: list[Any]
    children: list[Any]
    others: list[Any]


class _Records:
    """Reads nodes in d3's form, and remembers what it passed over that may have mattered."""

    def __init__(self, tops: Any, children: str, name: Any, weight: Any) -> None:
        self.children, self.name, self.weight = children, name, weight
        self.keys_of = cache(self._keys_of)
        # Without the usual key, any list of dicts holds children: "teams", and then "members".
        self.any_list = children == "children" and not any(
            isinstance(top, Mapping) and self.keys_of(tuple(top)).children for top in tops
        )
        self.number_key: Any = None
        self.passed_over: Any = None

    def _keys_of(self, keys: tuple[Any, ...]) -> _Keys:
        names = all_usual(_NAME_KEYS, keys) if self.name is None else [self.name]
        weights = all_usual(USUAL_NAMES["weight"], keys) if self.weight is None else [self.weight]
        children = all_usual([plain_name(self.children)], keys)
        others = [key for key in keys if key not in (*names, *weights, *children)]
        return _Keys(names, [] if self.weight is False else weights, children, others)

    def entries(self, items: Any, owner: str) -> list[_Entry]:
        if not isinstance(items, list | tuple):
            raise ValueError(
                f"The {self.children!r} of {owner} must be a list; found {brief(items)}."
            )
        return [self._entry(item, owner) for item in items]

    def _entry(self, item: Any, owner: str) -> _Entry:
        if not isinstance(item, Mapping):
            raise ValueError(f"Each child of {owner} must be a dict; found {brief(item)}.")
        keys = self.keys_of(tuple(item))
        label, below = _first(item, keys.names), _first(item, keys.children)
        for key in keys.others:
            value = item[key]
            if holds_records(value) and self.any_list:
                below = [*(below or ()), *value]
            elif holds_records(value) and not below:
                self.passed_over = key
            elif isinstance(value, str) and label is None and not keys.names:
                label = value
            elif isinstance(value, Real) and not isinstance(value, bool):
                self.number_key = key if self.number_key is None else self.number_key
        return _label(label, owner), _first(item, keys.weights), below


def _first(record: Mapping[Any, Any], keys: Iterable[Any]) -> Any:
    return next((record[key] for key in keys if record.get(key) is not None), None)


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
