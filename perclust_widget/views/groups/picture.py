"""All that is worked out to draw one level of a group map."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...data.column import Column
from ...models.embedding import GroupEmbedding
from ...models.embedding.target import Target
from ..base.cluster_view import ClusterPicture
from .errors import error_status, errors_on
from .rows import GroupRows
from .scene import GroupMarks, GroupScene
from .screen import Screen
from .status import with_errors
from .truth import Truth


@dataclass(frozen=True, eq=False)
class GroupPicture(ClusterPicture):
    marks: GroupMarks
    scene: GroupScene
    model: GroupEmbedding
    rows: GroupRows
    clusters: Target
    screen: Screen
    truth: Truth | None = None


def annotated(plain: GroupPicture, truth: Truth | None, hover: Sequence[Column]) -> GroupPicture:
    """The same map, with its errors if the truth is known, and with more in its tooltips."""
    rows = plain.rows
    marks = plain.marks
    scene = plain.scene
    if truth is not None:
        is_truth = not isinstance(truth.source, np.ndarray)
        hover = [*truth.columns(), *(c for c in hover if not (is_truth and c.name == truth.source))]
        errors = errors_on(rows, truth)
        pairs = np.column_stack([errors.true, errors.predicted])
        pairs = pairs[np.isin(pairs, rows.level.numbers).all(axis=1)]
        told = error_status(rows, truth)
        status = with_errors(scene.status, told, scene.path, scene.names, pairs.tolist())
        scene = replace(scene, errors=errors, confused=[], status=status)
    if hover and marks.tooltip_data is not None:
        marks = replace(marks, tooltip_data=rows.tooltips(np.arange(rows.n_marks), hover))
    return replace(plain, marks=marks, scene=scene, hover=hover, truth=truth)
