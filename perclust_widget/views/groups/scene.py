"""The group map's two records: its marks, and the clusters drawn over them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...data.checks import counted
from ...data.images import Images
from ..base.centroids import Centroids, centroid_discs
from ..base.memberships import Memberships, pack_memberships
from ..base.status import Status
from ..base.theme import PALETTE
from ..base.tooltips import Details
from ..base.wire import Float32, Float64, Uint8, Uint16, Uint32, fingerprint, quantized
from .contours import Contour, contours
from .level import Level
from .rows import GroupRows, TooltipData
from .screen import Screen
from .thumbnails import ThumbnailSet, thumbnails

#: A row is poorly fitted if its KL is above this many nats.
MISFIT_KL = 0.1
#: Two clusters overlap almost wholly if the cosine between their memberships is above this.
OVERLAP = 0.9
N_COLORS = len(PALETTE)
_MAX_SENT_TOOLTIPS = 5_000
_RUN = 1_024


@dataclass(frozen=True, eq=False)
class GroupMarks:
    """``x``, ``y`` and ``z`` run from 0 to 65535 along the screen's sides."""

    id: int
    width: float
    height: float
    x: Uint16
    y: Uint16
    z: Uint16 | None
    box: list[float]
    counts: Float32 | None  # rows for each mark, where marks are cells
    color: Uint8
    misfits: Uint32
    tooltip_data: TooltipData | None
    thumbnails: ThumbnailSet | None


@dataclass(frozen=True, eq=False)
class GroupScene:
    """``names`` and ``colors`` have an entry for every cluster number."""

    marks_id: int
    centroids: Centroids
    z: Float64 | None
    names: list[str]
    named: bool
    colors: list[int]
    memberships: Memberships
    contours: list[Contour]
    overlaps: list[list[int]]
    misfit_kl: float
    path: list[list[int]]
    status: Status


def draw_level(
    rows: GroupRows,
    screen: Screen,
    path: Sequence[Sequence[int]],
    colors: np.ndarray,
    images: Images | None,
) -> tuple[GroupMarks, GroupScene]:
    level = rows.level
    target = level.target
    numbers = level.numbers
    best, shared = np.empty(rows.n_marks, np.intp), np.zeros((len(numbers), len(numbers)))

    def runs() -> Iterator[tuple[slice, np.ndarray, np.ndarray]]:
        """One pass over the marks, which also fills ``best`` and ``shared``."""
        for start in range(0, rows.n_marks, _RUN):
            run = slice(start, start + _RUN)
            block = rows.read(run)
            drawn = block[numbers]
            best[run] = numbers[drawn.argmax(axis=0)]
            shared[:] += (drawn if rows.counts is None else drawn * rows.counts[run]) @ drawn.T
            yield run, np.arange(target.n_clusters), block

    memberships = pack_memberships(runs())
    marks = _marks(level, screen, rows, colors[best], images)
    places, weights = screen.place(level.prototypes), target.weights[numbers]
    names = [str(name) for name in target.names or range(target.n_clusters)]
    overlaps = numbers[_overlapping(shared)].tolist()
    overlapping_names = [[names[number] for number in pair] for pair in overlaps]
    area = 0.4 * marks.width * marks.height  # small discs, since the rows gather under them
    scene = GroupScene(
        marks_id=marks.id,
        centroids=centroid_discs(numbers, places[:, :2], weights, area, Details((), ())),
        z=None if marks.z is None else places[:, 2],
        names=names,
        named=target.names is not None,
        colors=colors.tolist(),
        memberships=memberships,
        contours=contours(numbers, level.prototypes, screen),
        overlaps=overlaps,
        misfit_kl=MISFIT_KL,
        path=[list(step) for step in path],
        status=Status(_facts(level), _notes(level, overlapping_names)),
    )
    return marks, scene


def cluster_colors(level: Level) -> np.ndarray:
    """A place in the palette for each cluster. Where they must repeat, neighbours differ."""
    colors = np.arange(level.target.n_clusters) % N_COLORS
    if len(colors) > N_COLORS:
        nearest = np.full((len(level.numbers), N_COLORS), np.inf)
        for place, number in enumerate(level.numbers):
            colors[number] = color = nearest[place].argmax()
            gaps = np.linalg.norm(level.prototypes - level.prototypes[place], axis=1)
            nearest[:, color] = np.minimum(nearest[:, color], gaps)
    return colors


def _marks(
    level: Level, screen: Screen, rows: GroupRows, color: np.ndarray, images: Images | None
) -> GroupMarks:
    x, y, *z = (quantized(axis) for axis in (screen.place(rows.points) / screen.size).T)
    few = rows.n_marks <= _MAX_SENT_TOOLTIPS
    return GroupMarks(
        id=fingerprint(x, y, *z, level.clusters),
        width=float(screen.size[0]),
        height=float(screen.size[1]),
        x=x,
        y=y,
        z=z[0] if z else None,
        box=screen.box.tolist(),
        counts=None if rows.counts is None else rows.counts.astype(np.float32),
        color=color.astype(np.uint8),
        misfits=np.flatnonzero(rows.kl > MISFIT_KL).astype(np.uint32),
        tooltip_data=rows.tooltips(np.arange(rows.n_marks)) if few else None,
        thumbnails=None if images is None else _thumbnails(level, rows, images),
    )


def _thumbnails(level: Level, rows: GroupRows, images: Images) -> ThumbnailSet:
    points = rows.of_shown(level.model.embedding_)
    return thumbnails(images, points, level.prototypes, rows.of_row, rows.in_table)


def _overlapping(shared: np.ndarray) -> np.ndarray:
    """Each cluster and its closest match, if they overlap almost wholly; the closest pair first."""
    sizes = np.sqrt(np.maximum(shared.diagonal(), 1e-100))
    cosines = shared / sizes / sizes[:, None]
    np.fill_diagonal(cosines, 0)
    matches = np.column_stack([np.arange(len(sizes)), cosines.argmax(axis=1)])
    pairs = np.unique(np.sort(matches[cosines.max(axis=1) > OVERLAP], axis=1), axis=0)
    return pairs[np.argsort(-cosines[pairs[:, 0], pairs[:, 1]], kind="stable")]


def _facts(level: Level) -> list[str]:
    target, model = level.target, level.model
    all_rows, clusters = counted(target.n_rows, "row"), counted(target.n_clusters, "cluster")
    kl = "below 1e-9" if model.kl_divergence_ < 1e-9 else f"{model.kl_divergence_:.2g}"
    n_misfits = int(np.count_nonzero(model.row_kl_divergence_ > MISFIT_KL))
    return [
        all_rows if level.rows is None else f"{len(level.rows):,} of {all_rows}",
        clusters
        if len(level.numbers) == target.n_clusters
        else f"{len(level.numbers)} of {clusters}",
        f"mean KL {kl.replace('e-0', 'e-')}",
        f"rank order kept in {int(model.rank_agreement_ * 1000 + 1e-9) / 10:g}%",
        *([f"{counted(n_misfits, 'row')} poorly fitted"] if n_misfits else []),
    ]


def _notes(level: Level, overlaps: list[list[str]]) -> list[str]:
    target, notes = level.target, []
    if overlaps:
        more = f", as do {counted(len(overlaps) - 1, 'more pair')}" if overlaps[1:] else ""
        more = more.replace("do 1 ", "does 1 ")
        notes.append(f"clusters {' and '.join(overlaps[0])} overlap almost wholly{more}")
    unused = int(np.count_nonzero(target.weights == 0))
    if unused and level.rows is None:
        notes.append(
            f"{counted(unused, 'cluster')} {'unused' if target.merged_into is None else 'merged'}"
        )
    if target.rescaled:
        notes.append("rows normalised to sum to 1")
    if target.kept is not None:
        notes.append(f"{counted(len(target.kept) - target.n_rows, 'row')} set aside by the model")
    return notes
