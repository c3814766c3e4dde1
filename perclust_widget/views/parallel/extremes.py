"""The lines whose colour a crowd would drown. js/src/parallel/extremes.ts has the same rule."""

import numpy as np

from .heights import GAP
from .scene import AxisMarks

#: Each end of a ramp has at most this share of the lines, and at most so many.
_END_SHARE = 0.05
_MAX_END = 25
#: Missing values, or a category, are rare within these two limits.
_RARE_SHARE = 0.1
_MAX_RARE = 100


def extremes_of(column: AxisMarks) -> dict[str, np.ndarray]:
    """Lines by kind, in the order of drawing. Lines of equal value are all taken or all left."""
    heights = column.heights
    present = heights != GAP
    rare = np.bincount(heights)[heights] <= min(_RARE_SHARE * len(heights), _MAX_RARE)
    groups = {}
    if column.axis.kind == "category":
        if np.count_nonzero(rare & present) <= 3 * _MAX_RARE:
            groups["rare"] = rare & present
    elif present.any():
        ranked = np.sort(heights[present])
        most = min(int(_END_SHARE * len(ranked)), _MAX_END)
        groups["lowest"] = heights < ranked[most]
        groups["highest"] = (heights > ranked[-1 - most]) & present
    groups["missing"] = rare & ~present
    return {kind: np.flatnonzero(mask) for kind, mask in groups.items() if mask.any()}
