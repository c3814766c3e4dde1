"""The mix of classes in each disc, and the names of classes that are too many to look up."""

from dataclasses import dataclass

import numpy as np

from ...models.clustering.result import ClusterResult
from ...perception.cells import Cells
from ...perception.channels.gaps import Gapped
from ...perception.encoding import ChannelValues
from ...perception.metric import blocks
from ..base.centroids import Centroids
from ..base.wire import Float32, Uint16
from .channels import ChannelRows

#: A slice less than this share of its disc's largest would not show.
_LEAST_SLICE = 0.01
#: With more classes than this, each is named at the disc that holds most of it, if it leads there.
_FEW_CLASSES = 10


@dataclass(frozen=True, eq=False)
class Slices:
    """Disc after disc, clockwise from the top. ``color`` is as in the centroids' channel values."""

    disc: Uint16
    color: Uint16
    share: Float32

    def turns(self) -> tuple[np.ndarray, np.ndarray]:
        """Where each slice starts and ends, from 0 to 1."""
        before = np.cumsum(self.share, dtype=float) - self.share
        starts = before - before[np.searchsorted(self.disc, self.disc)]
        return starts, np.minimum(starts + self.share, 1)


@dataclass(frozen=True)
class ClassLabel:
    """A class's name, and the disc that it stands beside."""

    text: str
    disc: int


def slices_of(
    rows: ChannelRows, result: ClusterResult, centers: ChannelValues, cells: Cells
) -> Slices | None:
    """By class; or for a quantity with gaps, into the centre's colour and what is missing."""
    drawn = next((each for each in rows.drawn if each.option == "color"), None)
    if drawn is None or not drawn.encoding.distance.discrete:
        return None
    assert centers.color is not None
    if isinstance(drawn.encoding, Gapped):
        assert centers.palette is not None
        parts = cells.points[:, drawn.axes.start].round().astype(np.intp)
        colors = np.column_stack(
            [centers.color, np.full_like(centers.color, len(centers.palette) - 1)]
        )
    else:
        found = drawn.channel_values(cells.points).color
        assert found is not None
        used, parts = np.unique(found, return_inverse=True)
        colors = np.broadcast_to(used, (len(result.centers), len(used)))
    mass = np.zeros(colors.shape)
    for block in blocks(len(cells), len(result.centers)):
        joint = result.memberships(cells.points[block]) * cells.mass[block]
        starts = np.flatnonzero(np.diff(np.sort(parts[block]), prepend=-1))
        order = np.argsort(parts[block], kind="stable")
        mass[:, parts[block][order[starts]]] += np.add.reduceat(joint[:, order], starts, axis=1)
    mass[mass <= _LEAST_SLICE * mass.max(axis=1, keepdims=True)] = 0
    disc, part = np.nonzero(mass)
    share = mass[disc, part] / mass.sum(axis=1)[disc]
    return Slices(disc.astype(np.uint16), colors[disc, part], share.astype(np.float32))


def class_labels(
    rows: ChannelRows, slices: Slices | None, centroids: Centroids
) -> tuple[ClassLabel, ...]:
    """Each class at the disc that holds most of it, among those in which it leads."""
    key = next((key for key in rows.keys() if key.option == "color"), None)  # noqa: SIM118
    if slices is None or key is None or len(key.legend.labels) <= _FEW_CLASSES:
        return ()
    legend = key.legend
    assert legend.samples.color is not None
    names = dict(zip(legend.samples.color.tolist(), legend.labels, strict=True))
    mass = slices.share * centroids.weight[slices.disc]
    led = np.flatnonzero(slices.share > 0.5)
    discs = {int(slices.color[i]): int(slices.disc[i]) for i in led[np.argsort(mass[led])]}
    labels = (ClassLabel(names[color], disc) for color, disc in discs.items())
    return tuple(label for label in labels if label.text in key.classes)  # "20 others" is no class
