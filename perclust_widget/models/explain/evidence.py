"""What one column tells of a selection."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ...data.column import Column
from . import chance
from .coding import Coded
from .contrast import Contrast
from .words import Words

MISSING = "missing"
#: Up to this many values or categories each keep a bin of their own when bits are counted.
_FEW_VALUES = 16
_FEW_CATEGORIES = 32
_FEWEST_BINS = 4


@dataclass(frozen=True, eq=False)
class Evidence:
    """``counts`` has the weight inside and outside for each code, or with and without ``words``."""

    source: Coded | Words
    counts: np.ndarray
    bits: float
    words: tuple[str, ...] = ()

    @property
    def name(self) -> Hashable:
        return self.source.column.name

    @property
    def shares(self) -> np.ndarray:
        return self.counts / self.counts.sum(axis=1, keepdims=True)

    def leading_code(self) -> int:
        """The code that is commoner inside by the most. The rare categories are not one thing."""
        assert isinstance(self.source, Coded)
        leads = self.shares[0] - self.shares[1]
        leads[:-1][np.isnan(self.source.starts)] = -np.inf
        return int(leads.argmax())

    def label(self, code: int) -> str:
        assert isinstance(self.source, Coded)
        if code == len(self.source.starts):
            return MISSING
        return self.source.column.texts(self.source.starts[[code]])[0]

    def described(self, contrast: Contrast, rows: np.ndarray) -> tuple[str, str]:
        """The column inside and outside the selection, in words, from a sample at ``rows``."""
        shares = self.shares
        if isinstance(self.source, Words):
            quoted = " or ".join(f"“{word}”" for word in self.words)
            texts = [f"{shares[0, 0]:.0%} have {quoted}", f"{shares[1, 0]:.0%} do"]
        elif self.source.is_ordered:
            values = self.source.column.values[rows]
            sides = zip((contrast.inside, contrast.outside), shares[:, -1], strict=True)
            texts = [_spread(self.source.column, values, *side) for side in sides]
        else:
            code = self.leading_code()
            texts = [f"{share:.0%} {self.label(code)}" for share in shares[:, code]]
        return texts[0], texts[1]


def _spread(column: Column, values: np.ndarray, weights: np.ndarray, missing: float) -> str:
    """The median and the quartiles."""
    present = np.flatnonzero(~np.isnan(values) & (weights > 0))
    gaps = f"{missing:.0%} {MISSING}"
    if not len(present):
        return gaps
    order = present[np.argsort(values[present])]
    sums = weights[order].cumsum()
    quartiles = values[order[sums.searchsorted(sums[-1] * np.array([0.25, 0.5, 0.75]))]]
    low, median, high = column.texts(
        _few_digits(quartiles) if column.kind == "number" else quartiles
    )
    text = median if low == high else f"{median} ({low} to {high})"
    return f"{text}; {gaps}" if missing >= 0.005 else text


def _few_digits(quartiles: np.ndarray) -> np.ndarray:
    """Rounded to about a hundredth of their span."""
    if not np.isfinite(quartiles).all() or quartiles[0] == quartiles[2]:
        return quartiles
    digits = 1 - int(np.floor(np.log10(quartiles[2] - quartiles[0])))
    return np.array(
        [value if value.is_integer() else round(value, digits) for value in quartiles.tolist()]
    )


def weigh(source: Coded | Words, contrast: Contrast, level: float) -> Evidence | None:
    """None unless chance would give as much less often than ``level``."""
    if isinstance(source, Words):
        return _of_words(source, *source.telling(contrast.at(source.rows), level))
    return _of_codes(source, contrast.counts(source.codes, source.totals), level)


def weigh_all(
    source: Coded | Words, parts: np.ndarray, mass: np.ndarray, level: float, least_lead: float
) -> Iterator[Evidence | None]:
    """As ``weigh`` for each of many selections, which are selections by rows, with one product.

    ``mass`` is each row's whole weight. A column whose sides differ by less than ``least_lead``
    of their rows is passed over.
    """
    if isinstance(source, Words):
        parts, mass = parts[:, source.rows], mass[source.rows]
        totals = source.has @ mass
        for part, inside in zip(parts, (source.has @ parts.T).T, strict=True):
            counts = np.array([inside, np.maximum(totals - inside, 0)])
            yield _of_words(source, *source.telling(Contrast(part, mass - part), level, counts))
        return
    n_rows = len(source.codes)
    shape = len(source.totals), n_rows
    by_code = sparse.csc_array((np.ones(n_rows), source.codes, np.arange(n_rows + 1)), shape)
    totals = by_code @ mass
    for inside in (by_code @ parts.T).T:
        counts = np.array([inside, np.maximum(totals - inside, 0)])
        sides = counts.sum(axis=1)
        leads = sides.all() and np.abs(counts[0] / sides[0] - counts[1] / sides[1]).sum() / 2
        yield _of_codes(source, counts, level) if leads >= least_lead else None


def _of_words(source: Words, words: list[str], counts: np.ndarray) -> Evidence | None:
    return Evidence(source, counts, chance.bits(counts), tuple(words)) if words else None


def _of_codes(source: Coded, counts: np.ndarray, level: float) -> Evidence | None:
    if not chance.beats_chance(counts, source.is_ordered, level):
        return None
    return Evidence(source, counts, chance.bits(_few_bins(source, counts, level)))


def _few_bins(source: Coded, counts: np.ndarray, level: float) -> np.ndarray:
    """Many bins would find information in noise, and rank a column too high."""
    totals = counts.sum(axis=0)
    if np.count_nonzero(totals[:-1]) <= (_FEW_VALUES if source.is_ordered else _FEW_CATEGORIES):
        return counts
    if source.is_ordered:
        present, _ = chance.merged(counts[:, :-1], max(chance.fitting_bins(counts), _FEWEST_BINS))
        return np.column_stack([present, counts[:, -1]])
    is_kept = chance.stands_out(counts, counts.sum(axis=1), level)
    is_kept[np.argsort(-totals, kind="stable")[:_FEW_VALUES]] = True
    return np.column_stack([counts[:, is_kept], counts[:, ~is_kept].sum(axis=1)])
