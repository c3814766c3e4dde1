"""The mix of classes in each disc, and the names of classes that are too many to look up."""

from dataclasses import dataclass

import numpy as np

from ...models.clustering.result import ClusterResult
from ...perception.channels.gaps import Gapped
from ...perception.encoding import ChannelValues
from ...perception.metric import blocks
from ..base.centroids import Centroids
from ..base.wire import Float32, Uint16
from .channels import ChannelRows
from .discs import PIXEL, DiscLayout

#: A slice less than this share of its disc's largest would not show.
_LEAST_SLICE = 0.01
#: With more classes than this, each is named at the disc that holds most of it, if it leads there.
_FEW_CLASSES = 10
#: A name's longest length in letters; the room for a letter and for a line.
_MAX_LETTERS = 24
_LETTER_WIDTH = 6.2 * PIXEL
_LINE_HEIGHT = 13 * PIXEL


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
    """A class's name, over a disc if ``side`` is 1 and under it if -1."""

    text: str
    disc: int
    side: int


def slices_of(rows: ChannelRows, result: ClusterResult, centers: ChannelValues) -> Slices | None:
    """By class; or for a quantity with gaps, into the centre's colour and what is missing."""
    drawn = next((each for each in rows.drawn if each.option == "color"), None)
    if drawn is None or not drawn.encoding.distance.discrete:
        return None
    assert centers.color is not None
    cells = rows.problem.working_cells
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
    rows: ChannelRows, slices: Slices | None, centroids: Centroids, layout: DiscLayout
) -> tuple[ClassLabel, ...]:
    """The largest classes first. A name that would cover another is left out."""
    legend = next((key.legend for key in rows.keys() if key.option == "color"), None)  # noqa: SIM118
    if slices is None or legend is None or len(legend.labels) <= _FEW_CLASSES:
        return ()
    assert legend.samples.color is not None
    names = dict(zip(legend.samples.color.tolist(), legend.labels, strict=True))
    mass = slices.share * centroids.weight[slices.disc]
    totals = np.bincount(slices.color, mass)
    labels: list[ClassLabel] = []
    taken: list[tuple[float, float, float]] = []
    for color in np.argsort(-totals, kind="stable")[: np.count_nonzero(totals)].tolist():
        led = np.flatnonzero((slices.color == color) & (slices.share > 0.5))
        text = names[color]
        text = text if len(text) <= _MAX_LETTERS else text[: _MAX_LETTERS - 1] + "…"
        half = len(text) * _LETTER_WIDTH / 2
        discs = slices.disc[led[np.argsort(-mass[led], kind="stable")]].tolist()
        for disc, side in ((disc, side) for disc in discs for side in (1, -1)):
            x = centroids.x[disc] + layout.shift_x[disc]
            y = centroids.y[disc] + layout.shift_y[disc]
            y += side * (layout.radius[disc] + _LINE_HEIGHT / 2)
            if all(abs(x - u) > half + w or abs(y - v) > _LINE_HEIGHT for u, v, w in taken):
                taken.append((x, y, half))
                labels.append(ClassLabel(text, disc, side))
                break
    return tuple(labels)
