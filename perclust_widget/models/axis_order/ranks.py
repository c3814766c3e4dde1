"""Ranks of values that may tie or be missing."""

import numpy as np

#: Two quantities whose ranks correlate this well are one measurement.
NEAR_COPY = 0.98


def rank_codes(values: np.ndarray) -> np.ndarray:
    """Whole numbers from 0 in the order of the values, and -1 for a gap."""
    return np.where(np.isnan(values), -1, np.unique(values, return_inverse=True)[1])


def quantile_bins(codes: np.ndarray, n_bins: int) -> np.ndarray:
    """Codes with no gaps, in at most so many bins of about equal counts. Ties stay together."""
    return rank_codes(np.floor(_mean_ranks(codes) * n_bins / len(codes)))


def rank_scores(codes: np.ndarray) -> np.ndarray:
    """Ranks with mean 0 and length 1, of codes with no gaps; NaN for a constant."""
    ranks = _mean_ranks(codes) - len(codes) / 2
    return ranks / (np.linalg.norm(ranks) or np.nan)


def _mean_ranks(codes: np.ndarray) -> np.ndarray:
    counts = np.bincount(codes)
    return (counts.cumsum() - counts / 2)[codes]
