"""What the studio's two panels hold: the choices of a design, and how it measures up."""

from dataclasses import dataclass, field
from typing import Any

from ...data.column import Kind
from ..base.wire import Float32, Float64, Uint16


@dataclass(frozen=True, eq=False, kw_only=True)
class Design:
    """``settings`` holds the view's plain options, with the values that are really drawn.

    ``n_drawn`` counts the clusters that remain. ``pins`` names the pinned designs.
    """

    settings: dict[str, Any]
    n_drawn: int
    pins: list[str] = field(default_factory=list)
    is_full: bool = False
    code: str | None = None
    code_problem: str | None = None


@dataclass(frozen=True)
class ColumnChoice:
    """A column, by its position in the table, and what it can be drawn as."""

    position: int
    title: str
    kind: Kind
    few: bool  # whether each of its values can have a colour or a shape of its own


@dataclass(frozen=True)
class ChannelChoice:
    """``kind`` is the channel's class, or "Own"."""

    columns: list[int]
    kind: str
    weight: float
    share: float


@dataclass(frozen=True, eq=False, kw_only=True)
class ScatterDesign(Design):
    columns: tuple[ColumnChoice, ...]
    x: int
    y: int
    channels: dict[str, ChannelChoice]
    has_own_glyph: bool
    position_share: float
    max_clusters: int
    beta_range: tuple[float, float]


@dataclass(frozen=True)
class AxisChoice:
    """A column that can be an axis. It has a ``share`` of the error if it is one."""

    position: int
    title: str
    is_number: bool
    scale: str = "linear"
    weight: float = 1
    share: float | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class ParallelDesign(Design):
    axes: list[AxisChoice]


@dataclass(frozen=True, eq=False, kw_only=True)
class TreeDesign(Design):
    """``by_level`` is the distortion of a node 0, 1, … levels below its summary node's top."""

    max_nodes: int
    own_name: str | None
    by_level: list[float]
    is_proved: bool


@dataclass(frozen=True)
class Measures:
    """One design's numbers. The last three compare hard clusterings with its number of clusters."""

    n_clusters: int
    rate: float
    distortion: float
    perceptual_distortion: float
    data_space_distortion: float
    misplaced: int


@dataclass(frozen=True, eq=False)
class Misplacements:
    """Places on the screen, as (x, y) pairs: a sample of the rows, and the data-space centroids.

    Row ``i`` of ``rows`` is given to centroid ``given[i]``, though ``nearest[i]`` looks nearer.
    """

    width: float
    height: float
    context: Float32
    centroids: Float32
    rows: Float32
    given: Uint16
    nearest: Uint16


@dataclass(frozen=True, eq=False)
class ReportScene:
    """The current design comes first. ``scores`` are the relative cross-scores, row after row."""

    names: list[str]
    measures: list[Measures]
    scores: Float64 | None
    n_scored: int
    n_shown: int
    figure: Misplacements | None
    lit: bool
