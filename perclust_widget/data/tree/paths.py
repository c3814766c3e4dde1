"""Trees given as one path for each node."""

import os
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from .nodes import Nodes, as_weights, brief, check_count

_SEPARATORS = ("/", "\\", "::", ">", "|", ";", ".")
MISSING_LEVEL = "(missing)"
#: How the libraries' missing values print. Text that reads the same is a name.
_MISSING_OBJECTS = {"None", "nan", "<NA>", "NaT", "--"}


def likely_separator(paths: Sequence[Any]) -> str | None:
    """The first usual separator that at least half of the paths hold."""
    sample = [str(path) for path in paths[:: max(1, len(paths) // 1000)]]
    counts = Counter(mark for path in sample for mark in _SEPARATORS if mark in path)
    return next((mark for mark in _SEPARATORS if 2 * counts[mark] >= max(len(sample), 1)), None)


def level_names(levels: Iterable[Any]) -> list[str]:
    """Missing levels at the end shorten the path. One above others keeps its place."""
    names = [_level_name(level) for level in levels]
    while names and not names[-1]:
        names.pop()
    return [name or MISSING_LEVEL for name in names]


def _level_name(level: Any) -> str:
    if isinstance(level, str):
        return level
    if isinstance(level, float | np.floating) and float(level).is_integer():
        return f"{level:.0f}"  # a gap among whole numbers has made them floats
    name = str(level)
    return "" if name in _MISSING_OBJECTS else name


def summed(paths: Iterable[Hashable], weights: Iterable[float]) -> dict[Any, float]:
    """Each path once, with the sum of its weights."""
    sums: dict[Any, float] = {}
    for path, weight in zip(paths, weights, strict=True):
        sums[path] = sums.get(path, 0) + weight
    return sums


def split_path(path: Any, separator: str, row: int) -> list[str]:
    if isinstance(path, os.PathLike):
        path, separator = os.fspath(path), os.sep
    if isinstance(path, str):
        # Spaces round a slash belong to a file's name; round other marks they are decoration.
        parts = path.split(separator)
        parts = parts if separator in "/\\" else [part.strip() for part in parts]
        start = [separator] if path.startswith(separator) else []
        found = start + [part for part in parts if part]
    elif isinstance(path, list | tuple | np.ndarray):
        found = level_names(path)
    else:
        found = [str(path)] if isinstance(path, int) else []
    if not found:
        raise ValueError(f"The path at position {row} is empty or not text; found {brief(path)}.")
    return found


def path_nodes(paths: Any, weights: Any, separator: str, cumulative: bool = False) -> Nodes:
    """Ancestors that are not listed come last. They have no weight: NaN if ``cumulative``."""
    if not isinstance(separator, str) or not separator:
        raise ValueError(f"separator must be some text, such as '/'; found {separator!r}.")
    if isinstance(paths, Mapping) and weights is None:
        paths, weights = list(paths), list(paths.values())
    if isinstance(paths, str) or not isinstance(paths, Iterable):
        raise ValueError(f"paths must be a list of paths; found {brief(paths)}.")
    found: dict[tuple[int, str], int] = {}
    listed: dict[int, Any] = {}
    check_count(len(paths) if hasattr(paths, "__len__") else 0)  # type: ignore[arg-type]
    for row, path in enumerate(paths):
        check_count(path.count(separator) if isinstance(path, str) else 0)
        node = -1
        for part in split_path(path, separator, row):
            node = found.setdefault((node, part), len(found))
        check_count(len(found))
        if node in listed:
            raise ValueError(f"The path {brief(path, 200)} is repeated; list each node once.")
        listed[node] = path

    order = np.array([*listed, *(node for node in range(len(found)) if node not in listed)], int)
    numbers = np.append(order.argsort(), -1)
    keys = list(found)
    parents = numbers[[keys[node][0] for node in order.tolist()]]
    names = [keys[node][1] for node in order.tolist()]
    own = np.full(len(names), np.nan if cumulative else 0.0)
    own[: len(listed)] = as_weights(weights, names[: len(listed)])
    return Nodes(parents, names, own, ids=list(listed.values()), separator=separator)
