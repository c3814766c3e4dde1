"""All that is worked out to draw one level of a group map."""

from dataclasses import dataclass

from ...models.embedding import GroupEmbedding
from ...models.embedding.target import Target
from ..base.cluster_view import ClusterPicture
from .rows import GroupRows
from .scene import GroupMarks, GroupScene
from .screen import Screen


@dataclass(frozen=True, eq=False)
class GroupPicture(ClusterPicture):
    marks: GroupMarks
    scene: GroupScene
    model: GroupEmbedding
    rows: GroupRows
    clusters: Target
    screen: Screen
