"""The record of the bar over an exploration: its menus, its thumbnails, and the reasons."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from ...data.checks import counted
from ...perception.scales import Scale
from ..base.wire import Uint8, quantized
from ..parallel.widget import Parallel
from ..scatter.axes import OUTSIDE
from ..scatter.widget import Scatter
from .choices import Chooser, Pair, are_both_outcomes, index_advice

THUMBNAIL_SIZE = (44, 32)
N_OFFERED = 6
#: In a thumbnail, the opacity of a lone row.
_FAINTEST = 0.35
_MAX_LISTED = 4


@dataclass(frozen=True)
class MenuColumn:
    """``position`` is the column's in the table."""

    position: int
    title: str


@dataclass(frozen=True, eq=False)
class Thumbnail:
    """The opacities of its pixels, in rows from the top."""

    x: int
    y: int
    width: int
    pixels: Uint8


@dataclass(frozen=True, eq=False)
class ExploreScene:
    """Columns are given by their positions."""

    columns: list[MenuColumn]
    x: int
    y: int
    color: int | None
    axes: list[int]
    thumbnails: list[Thumbnail]
    reasons: list[str]


def color_column(scatter: Scatter) -> Hashable | None:
    channel = scatter.picture.channels.get("color")
    return None if channel is None else channel.columns[0]


def thumbnail(chooser: Chooser, pair: Pair) -> Thumbnail:
    layout = chooser.layout(*pair)
    places = []
    for axis, name in zip("xy", pair, strict=True):
        usable = chooser.usable[name]
        low, high = layout[f"{axis}_domain"] or (usable.use.scale.low, usable.use.scale.high)
        values = np.where(usable.present, usable.column.values, np.nan)
        places.append(Scale(low, high, layout[f"{axis}_scale"]).place(values))
    x, y = np.array(places)[:, np.isfinite(places).all(axis=0)]
    counts = np.histogram2d(1 - y, x, THUMBNAIL_SIZE[::-1], [(-0.03, 1.03)] * 2)[0]
    depth = np.log(np.maximum(counts, 1)) / np.log(max(counts.max(), 2))
    pixels = quantized((counts > 0) * (_FAINTEST + (1 - _FAINTEST) * depth), np.uint8)
    across, up = map(chooser.table.position, pair)
    return Thumbnail(across, up, THUMBNAIL_SIZE[0], pixels.ravel())


def explore_scene(
    chooser: Chooser, scatter: Scatter, parallel: Parallel, thumbnails: list[Thumbnail]
) -> ExploreScene:
    table = chooser.table
    axes = [column.name for column in parallel.picture.rows.columns]
    color = parallel.color if table.lazy else color_column(scatter)
    in_use = [scatter.x, scatter.y, *axes, *([] if color is None else [color])]
    columns = [
        MenuColumn(table.position(name), str(name))
        for name in dict.fromkeys([*chooser.usable, *in_use])
    ]
    return ExploreScene(
        columns=sorted(columns, key=lambda column: column.position),
        x=table.position(scatter.x),
        y=table.position(scatter.y),
        color=None if color is None else table.position(color),
        axes=list(map(table.position, axes)),
        thumbnails=thumbnails,
        reasons=[
            _of_pair(chooser, scatter.x, scatter.y),
            *_of_scales(scatter),
            *_of_color(chooser, scatter, color),
            *_of_the_rest(chooser, in_use),
        ],
    )


def _of_pair(chooser: Chooser, x: Hashable, y: Hashable) -> str:
    both = f"{x} and {y}"
    relation = chooser.relations.of(x, y)
    if kind := chooser.kind_of(x, y):
        return f"{both} {'make a map' if kind == 'map' else 'are an embedding'}."
    if x == y or x not in chooser.usable or y not in chooser.usable:
        return f"You chose {both}."
    if relation.is_near_copy:
        return f"{both} are near copies of each other."
    is_best = {x, y} == set(chooser.pairs[0])
    if not relation.bits:
        are_quantities = chooser.usable[x].is_quantity and chooser.usable[y].is_quantity
        who = "Apart from near copies, no two" if chooser.copies else "No two"
        who = f"{who} quantities are" if is_best and are_quantities else f"{both} are not"
        return f"{who} related beyond chance."
    bits = f"one tells {relation.bits:.2g} bits about the other"
    if not is_best:
        return f"{both} are related ({bits})."
    outcomes = (chooser.relations.of(*pair) for pair in filter(are_both_outcomes, chooser.pairs))
    but = " that is not two outcomes" if any(o.bits > relation.bits for o in outcomes) else ""
    return f"{both} are the most related pair{but} ({bits})."


def _of_scales(scatter: Scatter) -> list[str]:
    scales = {scatter.x: scatter.x_scale, scatter.y: scatter.y_scale}
    spread = [name for name, scale in scales.items() if scale != "linear"]
    found = []
    if spread:
        kinds = " and ".join(dict.fromkeys(scales[name] for name in spread))
        whose = (
            f"axes spread out {_listed(spread)}" if spread[1:] else f"scale spreads out {spread[0]}"
        )
        found.append(f"{kinds.capitalize()} {whose}.")
    if n_outside := scatter.picture.rows.set_aside.get(OUTSIDE):
        found.append(f"The frame leaves out {counted(n_outside, 'row')}; Reset view shows all.")
    return found


def _of_color(chooser: Chooser, scatter: Scatter, color: Hashable | None) -> list[str]:
    if color is None or color not in chooser.classes:
        return []
    told = chooser.share_told(scatter.x, scatter.y, color)
    if not told:
        return [f"Position says nothing about {color} beyond chance."]
    is_best = color == chooser.color(scatter.x, scatter.y)
    why = "of the category columns, it follows position best" if is_best else "it follows position"
    return [f"Colour is {color}: {why}."]


def _of_the_rest(chooser: Chooser, in_use: Sequence[Hashable]) -> list[str]:
    profile = chooser.profile
    reasons = profile.left_out | dict.fromkeys(chooser.sparse, "mostly missing")
    reasons |= {name: f"like {first}" for name, first in chooser.copies.items()}
    by_reason = defaultdict(list)
    for name in (*profile.left_out, *profile.usable):
        if name not in in_use:
            by_reason[reasons.get(name, "less related")].append(name)
    parts = [f"{_listed(names)} ({why})" for why, names in by_reason.items()]
    if profile.n_unread:
        parts.append(f"the last {counted(profile.n_unread, 'column')} (not looked at)")
    found = [f"Not drawn: {'; '.join(parts)}."] if parts else []
    if chooser.holds_probabilities:
        found.append(f"Each row adds up to 1: {_map_call(chooser)} draws them all as one map.")
    return [*found, *index_advice(chooser.table)]


def _map_call(chooser: Chooser) -> str:
    """A column whose values are other columns' names holds the true classes."""
    for name in chooser.classes:
        categories = chooser.usable[name].column.categories
        if categories and all(map(chooser.table.has, categories)):
            return f"pc.GroupMap(data, truth={name!r})"
    return "pc.GroupMap(data)"


def _listed(names: Sequence[Hashable]) -> str:
    texts = list(map(str, names))
    if len(texts) > _MAX_LISTED:
        texts[_MAX_LISTED - 1 :] = [f"{len(texts) - _MAX_LISTED + 1} more"]
    return " and ".join(filter(None, [", ".join(texts[:-1]), texts[-1]]))
