"""The group map's two records: its marks, and the clusters drawn over them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...data.images import Images
from ...models.embedding.placement import log_modeled
from ..base.centroids import Centroids, centroid_discs
from ..base.memberships import Memberships, pack_memberships
from ..base.status import Status
from ..base.theme import PALETTE
from ..base.tooltips import Details
from ..base.wire import Float32, Float64, Uint8, Uint16, Uint32, fingerprint, quantized
from .contours import Contour, contours
from .errors import Errors
from .level import Level
from .rows import GroupRows, TooltipData
from .screen import Screen
from .status import MISFIT_KL, close_pairs, map_status
from .thumbnails import ThumbnailSet, thumbnails

#: A row counts as misplaced only if its own cluster is ahead of the map's by more than this.
_TIE = 0.01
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
    #: The marks that are drawn on the edge, though they lie beyond it.
    beyond: Uint32
    #: Where a region finds those, as (x, y) from 0 to 1 within the frame.
    beyond_places: Float32
    #: The values of the embedding at the lower left and the upper right corner.
    low: list[float]
    high: list[float]
    tooltip_data: TooltipData | None
    thumbnails: ThumbnailSet | None
    #: Whether the rows are spread along y only to be seen.
    is_strip: bool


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
    confused: list[list[int]]
    misfit_kl: float
    path: list[list[int]]
    status: Status
    errors: Errors | None = None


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
    misplaced = np.empty(rows.n_marks, bool)

    def runs() -> Iterator[tuple[slice, np.ndarray, np.ndarray]]:
        """One pass over the marks, which also fills ``best``, ``shared`` and ``misplaced``."""
        for start in range(0, rows.n_marks, _RUN):
            run = slice(start, start + _RUN)
            block = rows.read(run)
            drawn = block[numbers]
            best[run] = numbers[drawn.argmax(axis=0)]
            wins = log_modeled(rows.points[run].T, level.prototypes).argmax(axis=0)
            lead = drawn.max(axis=0) - drawn[wins, np.arange(len(wins))]
            misplaced[run] = lead > _TIE
            shared[:] += (drawn if rows.counts is None else drawn * rows.counts[run]) @ drawn.T
            yield run, np.arange(target.n_clusters), block

    memberships = pack_memberships(runs())
    marks = _marks(level, screen, rows, colors[best], images)
    places, weights = screen.place(level.prototypes), target.weights[numbers]
    names = [str(name) for name in target.names or range(target.n_clusters)]
    pairs = close_pairs(shared, numbers)
    steps = [list(step) for step in path]
    n_beyond = len(marks.beyond) if rows.counts is None else int(rows.counts[marks.beyond].sum())
    misplaced_share = float(np.average(misplaced, weights=rows.counts))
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
        overlaps=pairs.overlapping,
        confused=pairs.confused,
        misfit_kl=MISFIT_KL,
        path=steps,
        status=map_status(level, steps, names, pairs, n_beyond, misplaced_share),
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
    x, y, *z = (quantized(axis) for axis in (screen.place_within(rows.points) / screen.size).T)
    beyond = np.flatnonzero(screen.beyond(rows.points) > 1)
    beyond_places = screen.place(screen.as_selected(rows.points[beyond])) / screen.size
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
        beyond=beyond.astype(np.uint32),
        beyond_places=beyond_places[:, :2].astype(np.float32),
        low=screen.read(0 * screen.size).tolist(),
        high=screen.read(screen.size).tolist(),
        misfits=np.flatnonzero(rows.kl > MISFIT_KL).astype(np.uint32),
        tooltip_data=rows.tooltips(np.arange(rows.n_marks)) if few else None,
        thumbnails=None if images is None else _thumbnails(level, rows, images),
        is_strip=screen.is_strip,
    )


def _thumbnails(level: Level, rows: GroupRows, images: Images) -> ThumbnailSet:
    points = rows.of_shown(rows.places)
    return thumbnails(images, points, level.prototypes, rows.of_row, rows.in_table)
