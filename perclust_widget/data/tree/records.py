"""A tidy table's levels as codes and names, alike for rows in memory and for an engine's totals."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..checks import counted
from ..column import Column


@dataclass(frozen=True, eq=False)
class Level:
    """A column as codes into ``names``. The last code stands for no value.

    ``keys`` lists, for each code, what a lazy table's engine holds for it.
    """

    codes: np.ndarray
    names: list[str]
    keys: Sequence[Sequence[Any]] = ()

    @property
    def is_missing(self) -> np.ndarray:
        return self.codes == len(self.names) - 1


@dataclass(frozen=True, eq=False)
class Records:
    """The rows of a table in memory, or the distinct paths of a lazy one.

    ``counts`` is how many rows each stands for. ``is_weighed`` is False where they have no weight.
    """

    levels: list[Level]
    weights: np.ndarray
    counts: np.ndarray
    is_weighed: np.ndarray


def bad_weights(weight: Hashable, count: int, example: str) -> ValueError:
    return ValueError(
        f"weight: column {weight!r} is negative or infinite in {counted(count, 'row')}, such as "
        f"{example}. Weights must be finite and not negative; correct or remove those rows."
    )


def coded_level(column: Column) -> Level:
    """Values in their column's order. Blank text counts as missing."""
    present = np.flatnonzero(~np.isnan(column.values))
    # Floats would merge long ids.
    values = column.values if column.exact is None else _exact_values(column)
    _, firsts, places = np.unique(values[present], return_index=True, return_inverse=True)
    texts = _texts(column, present[firsts])
    is_named = np.array([bool(text.strip()) for text in texts], bool)
    names = [text for text in texts if text.strip()]
    codes = np.full(len(values), len(names), np.intp)
    codes[present] = np.where(is_named, is_named.cumsum() - 1, len(names))[places]
    return Level(codes, [*names, _placeholder(column.name, names)])


def _exact_values(column: Column) -> np.ndarray:
    assert column.exact is not None
    if column.exact.dtype != object:
        return column.exact
    return np.where([whole is None for whole in column.exact], column.values, column.exact)


def _texts(column: Column, rows: np.ndarray) -> list[str]:
    """With the digits that tell just these rows apart, however often each is repeated."""
    distinct = replace(column, values=column.values[rows])
    if column.exact is not None:
        distinct = distinct.with_exact(column.exact[rows])
    texts = distinct.texts_at(np.arange(len(rows)))
    return texts if column.time_zone is None else [f"{text} UTC" for text in texts]


def _placeholder(level: Hashable, names: list[str]) -> str:
    """It gains brackets until no real value reads the same."""
    taken = {name.strip() for name in names}
    name = f"(missing {level})"
    while name in taken:
        name = f"({name})"
    return name
