"""Heights along an axis as they travel: whole numbers up to ``TOP``, or ``GAP`` if missing."""

import numpy as np

TOP = 65_534
GAP = 65_535


def coded(heights: np.ndarray) -> np.ndarray:
    return np.where(np.isnan(heights), GAP, np.clip(heights, 0, 1) * TOP + 0.5).astype(np.uint16)


def decoded(codes: np.ndarray) -> np.ndarray:
    return np.where(codes == GAP, np.nan, codes / TOP)
