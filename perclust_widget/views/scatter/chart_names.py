"""The names beside a chart's discs. js/src/scatter/disc-names.ts has the same rules."""

from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np

from ..base import theme
from ..base.names import ClusterNames
from ..export import charts
from ..export.labels import nearest_points, place_labels
from ..export.lettering import USUAL_FONT, shortened_name, text_width
from .chart_centroids import drawn_places
from .chart_lines import leaders
from .picture import ScatterPicture

#: In pixels. Discs this close that have one name share a label. Ranges keep as far from any label.
_NEIGHBORS = 130
_RANGE_ROOM = 110
#: Those distances are zero with few discs, and grow to their full size with many.
_FEW_DISCS = 12
_MANY_DISCS = 25
#: Among many discs the names are a little smaller than other text.
_CROWDED_FONT = 10
#: A name's width at most; and that of its second try, if it finds no place.
_LONGEST = 220
_SHORTER = 125
_HEIGHT = 13
#: A label tries so many distances from its disc. At all but the first it has a line to it.
_MAX_STEPS = 3
_MAX_LABELS = 60


def name_layers(
    picture: ScatterPicture,
    names: ClusterNames,
    own: Mapping[int, str],
    axes: list[Any],
    size: tuple[int, int],
    unit: float,
    zoom: float,
    among: np.ndarray | None = None,
) -> list[Any]:
    """``among`` is a mask of the discs that may have a name."""
    scene, marks = picture.scene, picture.marks
    layout = scene.layout
    x = scene.centroids.x + layout.shift_x - marks.width / 2
    y = scene.centroids.y + layout.shift_y - marks.height / 2
    centers = np.column_stack([x, -y]) * unit + np.array(size) / 2
    texts = _chosen(picture, names, own, centers / zoom, among)
    if not texts:
        return []
    discs = np.array(list(texts))
    font = _CROWDED_FONT if len(centers) >= _MANY_DISCS else USUAL_FONT
    order = np.r_[discs, np.setdiff1d(np.arange(len(centers)), discs)]
    circles = centers[order], unit * layout.radius[order]
    rooms = np.full(len(texts), _LONGEST)
    for _ in range(2):
        shown = list(map(shortened_name, texts.values(), rooms))
        sizes = zoom * font / _CROWDED_FONT * np.array([[text_width(t), _HEIGHT] for t in shown])
        middles, is_away = place_labels(*circles, sizes, size, _MAX_STEPS, is_optional=True)
        rooms[np.isnan(middles[:, 0])] = _SHORTER
    placed = np.flatnonzero(~np.isnan(middles[:, 0]))
    dx, dy = (middles - centers[discs])[placed].round(1).T
    found = {"text": [shown[i] for i in placed], "dx": dx, "dy": dy}
    base = alt.Chart(charts.inline(**drawn_places(picture, discs[placed]), **found))
    base = base.encode(*axes, text="text:N")
    style: dict[str, Any] = {"dx": {"expr": "datum.dx"}, "dy": {"expr": "datum.dy"}}
    style |= {"fontSize": font, "fontWeight": 600}
    halo = base.mark_text(
        **style, stroke=theme.PAPER, strokeWidth=4, strokeJoin="round", aria=False
    )
    layers = [halo, base.mark_text(**style, color=theme.INK)]
    if is_away.any():
        away = discs[is_away]
        ends = nearest_points(middles[is_away], sizes[is_away], centers[away]) - centers[away]
        layers += leaders(picture, axes, unit, away, ends)
    return layers


def _chosen(
    picture: ScatterPicture,
    names: ClusterNames,
    own: Mapping[int, str],
    centers: np.ndarray,
    among: np.ndarray | None,
) -> dict[int, str]:
    """The text by disc: the user's names first, then classes, then words, and ranges last."""
    centroids = picture.scene.centroids
    numbers = centroids.number.tolist()
    by_class = {label.disc: label.text for label in picture.scene.class_labels}

    def rank(disc: int) -> int:
        number = numbers[disc]
        return 0 if number in own else 1 if disc in by_class else 2 + names.is_range[number]

    def repeats(text: str, earlier: int) -> bool:
        """The name "state CA" repeats the class "CA"."""
        before = chosen[earlier]
        return text == before or (rank(earlier) == 1 and text.endswith(f" {before}"))

    crowding = np.interp(len(numbers), [_FEW_DISCS, _MANY_DISCS], [0, 1])
    neighbors = crowding * _NEIGHBORS
    range_room = crowding * _RANGE_ROOM
    chosen: dict[int, str] = {}
    for disc in sorted(range(len(numbers)), key=lambda i: (rank(i), -centroids.weight[i])):
        text = by_class[disc] if rank(disc) == 1 else names.texts[numbers[disc]]
        if not text or len(chosen) == _MAX_LABELS or (among is not None and not among[disc]):
            continue
        gaps = {other: np.hypot(*(centers[other] - centers[disc])) for other in chosen}
        is_shared = any(gaps[other] < neighbors and repeats(text, other) for other in chosen)
        is_crowded = rank(disc) == 3 and min(gaps.values(), default=np.inf) < range_room
        if rank(disc) == 0 or not (is_shared or is_crowded):
            chosen[disc] = text
    return chosen
