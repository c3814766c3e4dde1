"""Each column coded once into bins, so that any selection is explained by counting."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ...data.column import Column

MAX_BINS = 64
#: Rarer categories share one code.
MAX_CATEGORIES = 4_000
#: Quantiles are those of this many rows.
_N_SAMPLED = 20_000
_BLOCK = 1 << 15
_IDENTIFIER = re.compile(
    r"(?i:(?:^|[\W_])(?:index|idx|key|row|code|zip)$|^unnamed)|[a-z]I[dD]$"
    # Not every word that ends so: "paid" and "bid" are amounts.
    r"|(?i:(?:^|[\W_])(?:[cfgopstu]|[gu]u|geo|row|user|item|object|record|case)?id$)"
)


def some_of(values: np.ndarray, size: int) -> np.ndarray:
    """A random part, since every k-th row could fall in step with a pattern."""
    if len(values) <= size:
        return values
    return values[np.sort(np.random.default_rng(0).integers(len(values), size=size))]


def bin_starts(values: np.ndarray, n_bins: int = MAX_BINS) -> np.ndarray:
    """The least value of each bin: all distinct values if they are few, else quantiles."""
    present = np.sort(values[~np.isnan(values)])
    distinct = present[np.r_[True, present[1:] != present[:-1]][: len(present)]]
    if len(distinct) <= n_bins:
        return distinct
    return np.unique(present[np.arange(n_bins) * len(present) // n_bins])


def binned(values: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """Each value's bin. Missing values get the code after the last."""
    codes = np.zeros(len(values), np.uint8)
    # For so few bins, comparing in the cache is several times faster than a binary search.
    for first in range(0, len(values), _BLOCK):
        block = np.ascontiguousarray(values[first : first + _BLOCK])
        of_block = codes[first : first + _BLOCK]
        for start in starts[1:].tolist():
            of_block += (block >= start).view(np.uint8)
        of_block[np.isnan(block)] = max(len(starts), 1)
    return codes


def is_identifier(column: Column) -> bool:
    """Whether it only numbers the rows. In a sorted table it would seem to explain all."""
    if column.kind == "date" or not _IDENTIFIER.search(str(column.name)):
        return False
    values = column.values[:_N_SAMPLED]
    values = values[~np.isnan(values)]
    return bool((values == np.floor(values)).all()) and len(np.unique(values)) == len(values)


@dataclass(frozen=True, eq=False)
class Coded:
    """``starts`` has each bin's least value, or its category's position; NaN for the rare ones.

    The last code, which has no start, is that of missing values.
    """

    column: Column
    codes: np.ndarray
    starts: np.ndarray
    totals: np.ndarray

    @property
    def is_ordered(self) -> bool:
        return not self.column.categories

    @cached_property
    def is_exact(self) -> bool:
        """Whether each bin of numbers holds one value."""
        values = some_of(self.column.values, _N_SAMPLED)
        return bool(np.isin(values[~np.isnan(values)], self.starts).all())

    @classmethod
    def of(cls, column: Column) -> Self:
        codes, starts = _category_codes(column) if column.categories else _value_codes(column)
        return cls(column, codes, starts, np.bincount(codes, minlength=len(starts) + 1))


def _value_codes(column: Column) -> tuple[np.ndarray, np.ndarray]:
    starts = bin_starts(some_of(column.values, _N_SAMPLED))
    starts = starts if len(starts) else np.zeros(1)
    return binned(column.values, starts), starts


def _category_codes(column: Column) -> tuple[np.ndarray, np.ndarray]:
    n_categories = len(column.categories)
    positions = np.nan_to_num(column.values, nan=n_categories).astype(np.intp)
    totals = np.bincount(positions, minlength=n_categories + 1)[:-1]
    kept = np.sort(np.argsort(-totals, kind="stable")[:MAX_CATEGORIES])
    codes = np.full(n_categories + 1, len(kept), np.uint16)
    codes[kept] = np.arange(len(kept))
    codes[-1] = len(kept) + 1
    return codes[positions], np.append(kept, np.nan)
