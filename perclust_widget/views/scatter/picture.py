"""All that is worked out to draw a scatterplot."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...models.clustering.base import Clustering
from ...models.clustering.result import ClusterResult
from ...perception.channels import Channel
from ..base.table_view import TablePicture
from .rows import ScatterRows
from .scene import ScatterMarks, ScatterScene

if TYPE_CHECKING:
    from ...models.clustering.differences import Differences


@dataclass(frozen=True, eq=False)
class ScatterPicture(TablePicture):
    """``channels`` are those other than position, by the option that draws each."""

    marks: ScatterMarks
    scene: ScatterScene
    model: Clustering
    rows: ScatterRows
    clusters: ClusterResult
    channels: dict[str, Channel]
    differences: "Differences | None" = None
