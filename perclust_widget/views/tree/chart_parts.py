"""What the charts of all three styles share: colours, captions and tooltips."""

from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np

from ..base import theme
from ..base.ticks import RampTick
from ..export import charts
from ..export.keys import ramp_key, text_key
from .index import MAX_LISTED, TreeMarks
from .scene import TreeScene

#: A tooltip names this many of the subtrees that a node holds.
_MAX_NAMED = 6
_LINKED_TINT = 0.5
_KIND_COLORS = {
    "shown alone": theme.COLORS["alone-edge"],
    "contracted": theme.COLORS["contracted-edge"],
}


def node_colors(scene: TreeScene, item: np.ndarray, by: str) -> tuple[list[int], alt.Scale, Any]:
    """Each node's key, the scale of the keys, and their legend."""
    if by == "kind":
        keys = (scene.items.kind[item] > 0).astype(int)
        names, colors = list(_KIND_COLORS), list(_KIND_COLORS.values())
    else:
        names = [*(name or "Unnamed" for name in scene.branches), "others"]
        colors = [*theme.PALETTE[: len(scene.branches)], theme.DATA]
        keys = scene.items.branch[item].astype(int) % len(names)
    used = np.unique(keys).tolist()
    legend = charts.legend_style(
        "Nodes" if by == "kind" else "Branch",
        labelExpr=charts.label_lookup(names),
        orient="bottom",
        columns=5,
        symbolType="square",
        symbolOpacity=0.6,
    )
    return keys.tolist(), alt.Scale(domain=used, range=[colors[key] for key in used]), legend


def captions(scene: TreeScene, count: int, is_linked: bool) -> tuple[list[str], list[str]]:
    """The status line, with what the live view's controls and breadcrumb say."""
    status = scene.statuses[count - 1]
    price = [] if scene.beta is None else [f"by {scene.criterion} at β = {scene.beta:g}"]
    trail = [" › ".join(name for _, name in scene.crumbs)] if len(scene.crumbs) > 1 else []
    key = ["Orange: the share selected in the linked view"] if is_linked else []
    warnings = [each.text for each in status.warnings]
    return [*status.facts, *price], [*trail, *charts.sentences(status.notes), *warnings, *key]


def caption_keys(scene: TreeScene, is_linked: bool, words: list[str]) -> list[Any]:
    """The legends that stand for the notes where the caption is not the usual one."""
    trail = [" › ".join(name for _, name in scene.crumbs)] if len(scene.crumbs) > 1 else []
    found = [text_key(text) for text in (*words, *trail)]
    if is_linked:
        ticks = [RampTick(share, f"{share:.0%}") for share in (0, 0.5, 1)]
        found.append(ramp_key("Share selected", linked_fills(np.array([0, 1])), ticks))
    return found


def framing(options: Mapping[str, Any]) -> dict[str, Any]:
    """Arguments of ``finish``. Vega can place the usual figure's one legend itself."""
    is_usual = options["font_size"] is None and options["caption"] is True
    return {"frame": False, "legends_below": not is_usual}


def held_names(marks: TreeMarks, scene: TreeScene, item: np.ndarray) -> list[list[str]]:
    """For each contracted node, the names of the heaviest subtrees in it."""
    indexes = marks.index, scene.more
    rank, parent, total = (
        np.concatenate([getattr(index, name) for index in indexes])
        for name in ("rank", "parent", "total")
    )
    names, ranks = [*marks.index.name, *scene.more.name], scene.items.rank[item]
    texts = []
    for number in range(len(item)):
        held = np.flatnonzero((parent == ranks[number]) & ~np.isin(rank, ranks))
        heaviest = held[np.lexsort((rank[held], -total[held]))[:MAX_LISTED]]
        is_contracted = scene.items.kind[item[number]] > 0
        texts.append([names[i] for i in heaviest if names[i]] if is_contracted else [])
    return texts


def linked_fills(shares: np.ndarray) -> list[str]:
    """Colours for how much of each node a linked view has selected."""
    return [theme.on_ramp([theme.GRID, theme.ACCENT], _LINKED_TINT * share) for share in shares]


def holds_text(names: list[str]) -> str:
    return ", ".join([*names[:_MAX_NAMED], *["…"] * (len(names) > _MAX_NAMED)])


def node_tooltips() -> list[alt.Tooltip]:
    return [
        charts.tooltip("name", "node"),
        charts.tooltip("total", "total", ",.6~g"),
        charts.tooltip("share", "share", ".2~p"),
        charts.tooltip("size", "nodes", ",d"),
        charts.tooltip("holds", "holds"),
    ]
