"""The rows that the summary stands for worst, as the scatterplot draws and counts them."""

from dataclasses import dataclass

import numpy as np

from ...data.checks import counted
from ...models.clustering.outliers import Outliers
from ..base.wire import Uint16, quantized
from .rows import ScatterRows

#: More would be a cloud of their own.
MAX_DRAWN = 300


@dataclass(frozen=True, eq=False)
class OutlierMarks:
    """Worst first. ``x`` and ``y`` run from 0 to 65535, as those of all marks do."""

    x: Uint16
    y: Uint16


def drawn_outliers(outliers: Outliers) -> np.ndarray:
    return outliers.worst(min(outliers.count, MAX_DRAWN))


def outlier_marks(rows: ScatterRows, outliers: Outliers) -> OutlierMarks:
    points = rows.problem.cells.points if rows.problem.points is None else rows.problem.points
    worst = points[drawn_outliers(outliers)]
    x, y = (quantized(worst[:, i] / scale.length) for i, scale in enumerate(rows.screen.scales))
    return OutlierMarks(x, y)


def outlier_facts(rows: ScatterRows, outliers: Outliers) -> list[str]:
    if outliers.count == 0:
        return []
    fact = counted(outliers.count, "outlier")
    if rows.problem.points is None:  # only the cells of a lazy table are known
        share = rows.problem.cells.mass[outliers.worst()].sum()
        fact = "about " + counted(max(round(share * rows.n_shown), outliers.count), "outlier")
    return [fact if outliers.count <= MAX_DRAWN else f"{fact} (the worst {MAX_DRAWN} marked)"]
