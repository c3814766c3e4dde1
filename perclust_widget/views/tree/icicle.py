"""A column for each level, and heights by weight. js/src/tree/icicle.ts has the same rules."""

from itertools import accumulate

from .outline import Outline
from .tiles import LINE, Tile, Tiling, fill_of, label_room

# In pixels.
#: The column of forks that have no names.
_FORK = 14
#: A column of names is no narrower than this, and the last one asks for more, to hold amounts.
_NARROWEST = 62
_LAST = 90
_LAST_WISH = 220
#: The whole weight takes this share of the view's height; the rest is for enlarged tiles.
_WHOLE = 0.75


def icicle(outline: Outline, room: float, tallest: float) -> Tiling:
    """Leaves reach to the right edge, and a parent spans its children."""
    count = len(outline.parents)
    dues = _WHOLE * tallest * (outline.weights / outline.totals[0])
    heights = [0.0] * count
    for node in reversed(range(count)):
        below = sum(heights[child] for child in outline.children[node])
        heights[node] = max(dues[node] + below, LINE)
    tops = [0.0] * count
    for node, children in enumerate(outline.children):
        top = tops[node]
        for child in children:
            tops[child] = top
            top += heights[child]
    lefts = _column_edges(outline, room)
    tiles = []
    for node, depth in enumerate(outline.depths):
        right = lefts[depth + 1] if outline.children[node] else lefts[-1]
        fill = 1 if outline.children[node] else fill_of(dues[node] / heights[node])
        tiles.append(Tile(lefts[depth], tops[node], right - lefts[depth], heights[node], fill))
    return Tiling(tiles, {}, lefts[-1], heights[0])


def _column_edges(outline: Outline, room: float) -> list[float]:
    needs = [0.0] * max(outline.depths) + [_LAST_WISH]
    for node, depth in enumerate(outline.depths):
        if outline.children[node] and not outline.is_fork(node):
            needs[depth] = max(needs[depth], label_room(outline.labels[node]), _NARROWEST)
    least = [_NARROWEST if need else _FORK for need in needs[:-1]] + [_LAST]
    share = max(room - sum(least), 0) / sum(needs)
    return [0, *accumulate(low + share * need for low, need in zip(least, needs, strict=True))]
