"""The records of a scatterplot whose groups are compared, and what its status line says of them."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from ...data.checks import counted
from ...models.clustering.outliers import Outliers
from ...models.clustering.result import ClusterResult
from ...perception.encoding import ChannelValues
from ..base.status import Caution, Remedy, Status, brief
from ..base.wire import Float64, Int8, Uint8
from .channels import ChannelRows
from .discs import PIXEL, DiscLayout
from .groups import Groups
from .outliers import OutlierMarks, drawn_outliers
from .pies import Slices, slices_of
from .rows import ScatterRows

if TYPE_CHECKING:  # SciPy is slow to import
    import pandas as pd

    from ...models.clustering.differences import Differences

#: A group may have most of its rows in one cluster. That disc has at most this radius.
_MAX_RADIUS = 0.1
#: A group with fewer rows than this in a cluster has no glyph there, where area cannot say so.
_LEAST_ROWS = 0.5
#: The least radius of a difference that is beyond chance, and of one that is not.
_LEAST_MARKED = 3 * PIXEL
_LEAST_UNMARKED = 1.5 * PIXEL


@dataclass(frozen=True, eq=False)
class FacetMarks:
    """``group`` has each mark's place among the ``labels``."""

    title: str
    labels: tuple[str, ...]
    n_rows: tuple[int, ...]
    group: Uint8


@dataclass(frozen=True, eq=False)
class GroupPanel:
    """One group's share of each disc. ``verdict`` is 1 or −1 for more or fewer beyond chance.

    ``usual_radius`` is what a disc's radius would be at the share that all rows have.
    ``difference_radius`` is its radius in the panel of differences.
    """

    share: Float64
    z: Float64
    verdict: Int8
    layout: DiscLayout
    usual_radius: Float64
    difference_radius: Float64
    slices: Slices | None
    outliers: OutlierMarks


@dataclass(frozen=True, eq=False)
class FacetScene:
    """``difference_unit`` is the radius of a gap of 1. ``most_unlike`` is a panel's place."""

    panels: tuple[GroupPanel, ...]
    expected: Float64
    difference_unit: float
    most_unlike: int


def facet_marks(rows: ScatterRows) -> FacetMarks | None:
    groups = rows.groups
    if groups is None:
        return None
    n_rows = tuple(map(round, groups.cells.by_group(0).tolist()))
    return FacetMarks(groups.column.title, groups.labels, n_rows, rows.mark_groups.astype(np.uint8))


def facet_scene(
    rows: ScatterRows,
    result: ClusterResult,
    differences: "Differences",
    layout: DiscLayout,
    values: ChannelValues | None,
    outliers: Outliers,
    outlier_marks: OutlierMarks,
) -> FacetScene:
    """Every panel has the places of ``layout``, which is that of all rows, and one scale."""
    groups = rows.groups
    assert groups is not None
    unit = min(layout.unit, _MAX_RADIUS / float(np.sqrt(differences.share.max())))
    of_all = _resized(layout, values, unit, differences.expected)
    usual = of_all.body if layout.style == "area" else of_all.radius
    gaps = np.abs(differences.share - differences.expected)
    is_marked = differences.verdict != 0
    difference_unit = unit
    if is_marked.any():  # a small difference may be real, and must then be seen
        widest = layout.unit * np.sqrt(differences.expected.max())
        difference_unit = max(unit, float(widest / np.sqrt(gaps[is_marked].max())))
        difference_unit = min(difference_unit, _MAX_RADIUS / float(np.sqrt(gaps.max())))
    least = np.where(is_marked, _LEAST_MARKED, _LEAST_UNMARKED)
    difference_radii = np.maximum(difference_unit * np.sqrt(gaps), least)
    # Which groups a lazy table's outlying cells hold is not known.
    of_outliers = np.full(len(outlier_marks.x), -1)
    if groups.of_rows is not None:
        of_outliers = groups.of_rows[drawn_outliers(outliers)]

    def panel(group: int, n_rows: float) -> GroupPanel:
        share = differences.share[group]
        slices = None
        if isinstance(rows, ChannelRows) and values is not None:
            slices = slices_of(rows, result, values, groups.cells.as_cells(group))
        is_own = of_outliers == group
        return GroupPanel(
            share=share,
            z=differences.z[group],
            verdict=differences.verdict[group],
            layout=_resized(layout, values, unit, share, share * n_rows >= _LEAST_ROWS),
            usual_radius=usual,
            difference_radius=difference_radii[group],
            slices=slices,
            outliers=OutlierMarks(outlier_marks.x[is_own], outlier_marks.y[is_own]),
        )

    panels = tuple(panel(*each) for each in enumerate(groups.cells.by_group(0)))
    evidence = differences.bits * (is_marked.any(axis=1) | ~is_marked.any())
    # Of two groups, the second is usually the later one.
    most_unlike = 1 if len(panels) == 2 else int(evidence.argmax())
    return FacetScene(panels, differences.expected, difference_unit, most_unlike)


def _resized(
    layout: DiscLayout,
    values: ChannelValues | None,
    unit: float,
    shares: np.ndarray,
    is_present: np.ndarray | bool = True,
) -> DiscLayout:
    """No disc is raised to a least size, which would show rows where a group has none."""
    radii = unit * np.sqrt(shares)
    if layout.style == "area":
        body = radii
        hole = radii if values is None else radii * layout.hole / layout.body
    else:
        body = layout.body * is_present
        hole = layout.hole * is_present
    outer = np.hypot(hole, radii) if layout.style == "ring" else hole
    return replace(layout, unit=unit, body=body, hole=hole, radius=outer, least_share=None)


def with_finding(status: Status, groups: Groups, differences: "Differences") -> Status:
    """Differences are the last fact. That there are none is a note, as the eye will find some."""
    n_marked = np.count_nonzero(differences.verdict)
    if n_marked == 0:
        note = "no difference between the groups is beyond chance"
        if len(groups.labels) == 1:
            note = f"column {groups.column.title} has one value, so there is nothing to compare"
        return replace(status, notes=[note, *status.notes])
    shares = f"{n_marked:,} of {counted(differences.verdict.size, 'share')}"
    verb = "differs" if n_marked == 1 else "differ"
    bits = brief(float(f"{differences.bits.sum():.2g}"))
    fact = f"{shares} {verb} beyond chance (the groups differ by {bits} bits)"
    return replace(status, facts=[*status.facts, fact])


def circular_warnings(rows: ScatterRows) -> list[Caution]:
    """Clusters that were made by the groups' own column must differ between the groups."""
    assert rows.groups is not None
    column = rows.groups.column
    channels = rows.channels if isinstance(rows, ChannelRows) else {}
    options = [o for o, each in channels.items() if each.weight and column.name in each.columns]
    if not options:
        return []
    text = f"The clusters were made with {column.title} itself, so its groups are bound to differ."
    return [Caution(text, [Remedy("Give it no weight", {o: {"weight": 0} for o in options})])]


def difference_frame(
    groups: Groups, result: ClusterResult, differences: "Differences", marked_only: bool
) -> "pd.DataFrame":
    import pandas as pd

    group, cluster = np.nonzero((differences.verdict != 0) | (not marked_only))
    columns = {
        "group": groups.as_given()[group],
        "cluster": result.numbers[cluster],
        "share": differences.share[group, cluster],
        "expected": differences.expected[cluster],
        "z": differences.z[group, cluster],
    }
    return pd.DataFrame(columns)
