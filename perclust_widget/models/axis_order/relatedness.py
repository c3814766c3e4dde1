"""How strongly each two columns are related, in any shape, on the scale of a correlation."""

from collections.abc import Sequence

import numpy as np

from .ranks import quantile_bins, rank_codes, rank_scores

#: Numbers are cut into at most this many bins, with so many rows to a cell of a pair's table.
_MAX_BINS = 16
_ROWS_PER_CELL = 8
#: Beyond this many categories, the rarest are taken as one.
_MAX_CATEGORIES = 32
#: A relation counts if it is this many standard deviations beyond chance.
_LEAST_DEVIATIONS = 4
_LEAST_RANK_DEVIATIONS = 3


def relatedness(points: np.ndarray, nominal: Sequence[bool]) -> np.ndarray:
    """Columns by columns, from 0 to 1; 0 on the diagonal and for what chance would give.

    It is the larger of two measures. One is the size of Spearman's correlation. The other is
    √(1 − exp(−2·I)) of the mutual information I in nats, which is the size of the correlation for
    a Gaussian, and also sees curves and unordered (``nominal``) categories. NaN is a gap.
    """
    codes = [rank_codes(values) for values in points.T]
    strength = np.maximum(_by_information(codes, nominal), _by_rank(codes, nominal))
    np.fill_diagonal(strength, 0)
    return strength


def _by_information(codes: list[np.ndarray], nominal: Sequence[bool]) -> np.ndarray:
    n_rows = len(codes[0])
    n_bins = int(np.clip(np.sqrt(n_rows / _ROWS_PER_CELL), 2, _MAX_BINS))
    n_categories = int(np.clip(n_rows / n_bins / _ROWS_PER_CELL, n_bins + 1, _MAX_CATEGORIES))
    bins = np.array(
        [
            _binned(own, n_categories if named else n_bins, named)
            for own, named in zip(codes, nominal, strict=True)
        ]
    )
    entropies = _joint_entropies(bins)
    own = np.diag(entropies)
    statistic = 2 * n_rows * (own[:, None] + own - entropies)
    # Under independence the statistic is χ², whose mean is its degrees of freedom.
    freedom = np.outer(bins.max(axis=1), bins.max(axis=1))
    excess = statistic - freedom
    is_real = (freedom > 0) & (excess > _LEAST_DEVIATIONS * np.sqrt(2 * freedom))
    return np.sqrt(-np.expm1(-np.where(is_real, excess, 0) / n_rows))


def _binned(codes: np.ndarray, n_bins: int, nominal: bool) -> np.ndarray:
    """Bins from 0, none of them empty. The gaps have one of their own, as on the screen."""
    present = codes >= 0
    bins = codes.copy()
    if codes.max() >= n_bins and nominal:
        by_count = np.argsort(-np.bincount(codes[present]), kind="stable")
        bins[present] = np.minimum(np.argsort(by_count), n_bins - 1)[codes[present]]
    elif codes.max() >= n_bins:
        bins[present] = quantile_bins(codes[present], n_bins)
    return bins - bins.min()


def _joint_entropies(bins: np.ndarray) -> np.ndarray:
    """In nats, for each two rows of ``bins``. The diagonal has each one's own entropy."""
    n_columns, n_rows = bins.shape
    width = int(bins.max()) + 1
    # Each column has its own run of cells, so that one count serves all of a column's pairs.
    cells = bins + width**2 * np.arange(n_columns)[:, None]
    entropies = np.zeros((n_columns, n_columns))
    for column, own in enumerate(bins):
        n_pairs = column + 1
        counts = np.bincount((cells[:n_pairs] + width * own).ravel(), minlength=n_pairs * width**2)
        sums = (counts * np.log(np.maximum(counts, 1))).reshape(n_pairs, -1).sum(axis=1)
        entropies[column, :n_pairs] = entropies[:n_pairs, column] = np.log(n_rows) - sums / n_rows
    return entropies


def _by_rank(codes: list[np.ndarray], nominal: Sequence[bool]) -> np.ndarray:
    """A gap has the middle rank, so a pair counts for less the fewer lines it has."""
    scores = np.zeros((len(codes), len(codes[0])))
    for row, own, named in zip(scores, codes, nominal, strict=True):
        if own.max() > 0 and not named:
            row[own >= 0] = rank_scores(own[own >= 0])
    size = np.minimum(np.abs(scores @ scores.T), 1)
    return np.where(size * np.sqrt(scores.shape[1]) > _LEAST_RANK_DEVIATIONS, size, 0)
