"""Boxes inside boxes, with areas by weight. js/src/tree/treemap.ts has the same rules.

Siblings are packed in strips, as in a squarified treemap. That alone leaves slivers, and takes
the headings out of the children's areas. So here the strips only give the arrangement. Each tile
is then as high as its area and its label need, and widths shift until neighbours end level.
"""

import math
from dataclasses import dataclass, field
from typing import Literal

from .outline import Outline
from .tiles import LINE, Tile, Tiling, fill_of, label_room

#: Pixels between a parent's edge and its children.
_FRAME = 3
#: Text runs across, so tiles aim at this width over height.
_ASPECT = 1.5
#: A strip stands upright only if it and the rest would get this share of the width they need.
_WIDE_ENOUGH = 0.8
#: A last sibling is heavy if it has this many times the area of the one before it.
_HEAVY = 2
#: Widths are shared again this many times.
_ROUNDS = 12
#: Equal weights give ties, which rounding must not decide.
_TIE = 1 + 1e-9
#: The whole weight takes this share of the view's height; the rest is for headings.
_WHOLE = 0.6


@dataclass(eq=False)
class _Block:
    """A leaf's tile, a parent's own weight or its frame; or blocks in a row, a stack or a heap.

    A heap is still to be arranged. If it is narrow it can become a stack, so it always fits.
    """

    kind: Literal["tile", "own", "frame", "row", "stack", "heap"]
    node: int = -1
    parts: list["_Block"] = field(default_factory=list)
    #: The area that its weight is due, and an estimate of the area that it takes.
    due: float = 0
    area: float = 0
    heading: float = 0
    least_width: float = 0
    x: float = 0
    y: float = 0
    width: float = 0
    height: float = 0


def treemap(outline: Outline, room: float, tallest: float) -> Tiling:
    root = _nested(outline, room * _WHOLE * tallest)
    root.width = max(room, root.least_width)
    blocks = [root]
    for block in blocks:  # the list grows as it is read, with parents first
        _arrange(block)
        _share_width(block)
        blocks += block.parts
    for block in reversed(blocks):
        _settle_least_width(block)
    for _ in range(_ROUNDS):
        for block in blocks:
            _share_width(block)
        for block in reversed(blocks):
            block.height = _height_needed(block)
            block.area = block.width * block.height
    for block in blocks:
        _place_parts(block)
    tiles = {block.node: _tile(block) for block in blocks if block.kind in ("tile", "frame")}
    own = {block.node: _tile(block) for block in blocks if block.kind == "own"}
    return Tiling([tiles[node] for node in range(len(tiles))], own, root.width, root.height)


def _nested(outline: Outline, whole_area: float) -> _Block:
    """Each frame holds one heap of all its children."""
    blocks: dict[int, _Block] = {}
    for node in reversed(range(len(outline.parents))):
        due = whole_area * float(outline.weights[node] / outline.totals[0])
        least = label_room(outline.labels[node])
        parts = [blocks[child] for child in outline.children[node]]
        if not parts:
            area = max(due, least * LINE)
            blocks[node] = _Block("tile", node, due=due, area=area, least_width=least)
            continue
        if due >= LINE * LINE:  # less than that is no more than the heading's area
            parts.append(_Block("own", node, due=due, area=due, least_width=_FRAME))
        inside = _joined("heap", parts)
        heading = _FRAME if outline.is_fork(node) else LINE
        side = math.sqrt(inside.area * _ASPECT)
        area = inside.area + side * (heading + _FRAME)
        least = max(least, inside.least_width + 2 * _FRAME)
        blocks[node] = _Block("frame", node, [inside], 0, area, heading, least)
    return blocks[0]


def _joined(kind: Literal["row", "stack", "heap"], parts: list[_Block]) -> _Block:
    if len(parts) == 1:
        return parts[0]
    block = _Block(kind, parts=parts, area=sum(part.area for part in parts))
    _settle_least_width(block)
    return block


def _arrange(block: _Block) -> None:
    """Split a heap in two, side by side if it is wide and both sides can be read."""
    if block.kind != "heap":
        return
    parts = block.parts
    height = block.area / block.width
    # A heavy group comes last, where it would squeeze the lightest siblings. It goes apart.
    is_apart = len(parts) > 2 and parts[-1].area > _HEAVY * parts[-2].area * _TIE
    if block.width > _ASPECT * height * _TIE:
        count = len(parts) - 1 if is_apart else _strip_length(parts, height, is_upright=True)
        if count < len(parts):
            first = _joined("heap" if is_apart else "stack", parts[:count])
            sides = [first, _joined("heap", parts[count:])]
            fits = sum(side.least_width for side in sides) <= block.width * _TIE
            if fits and all(s.area / height * _TIE >= _WIDE_ENOUGH * s.least_width for s in sides):
                block.kind = "row"
                block.parts = sides
                return
    count = len(parts) - 1 if is_apart else _strip_length(parts, block.width, is_upright=False)
    if count == len(parts):
        block.kind = "row"
    else:
        block.kind = "stack"
        first = _joined("heap" if is_apart else "row", parts[:count])
        block.parts = [first, _joined("heap", parts[count:])]


def _strip_length(parts: list[_Block], side: float, is_upright: bool) -> int:
    """How many go along a side: as long as the worst shape improves, and their widths fit."""
    area = 0.0
    width = 0.0
    best = math.inf
    for count, part in enumerate(parts):
        area += part.area
        width += part.least_width
        strip = parts[: count + 1]
        depth = area / side
        worst = max(_badness(each, depth if is_upright else each.area / depth) for each in strip)
        if count and (worst > best * _TIE or (not is_upright and width > side * _TIE)):
            return count
        best = worst
    return len(parts)


def _badness(block: _Block, width: float) -> float:
    """How far it would be from the best shape, and much more if too narrow for its label."""
    shape = width * width / (block.area * _ASPECT)
    lack = max(block.least_width / width, 1)
    return max(shape, 1 / shape) * lack * lack * lack


def _settle_least_width(block: _Block) -> None:
    widths = [part.least_width for part in block.parts]
    if block.kind == "frame":
        block.least_width = max(block.least_width, widths[0] + 2 * _FRAME)
    elif widths:
        block.least_width = sum(widths) if block.kind == "row" else max(widths)


def _share_width(block: _Block) -> None:
    """In a row it goes by area, except to those that would then be too narrow."""
    if block.kind != "row":
        for part in block.parts:
            part.width = block.width - (2 * _FRAME if block.kind == "frame" else 0)
        return
    width = block.width
    area = sum(part.area for part in block.parts)
    for part in sorted(block.parts, key=lambda part: part.area / part.least_width):
        part.width = max(width * part.area / area, part.least_width)
        width -= part.width
        area -= part.area


def _height_needed(block: _Block) -> float:
    heights = [part.height for part in block.parts]
    if block.kind == "frame":
        return block.heading + heights[0] + _FRAME
    if heights:
        return max(heights) if block.kind == "row" else sum(heights)
    return max(block.due / block.width, LINE if block.kind == "tile" else 0)


def _place_parts(block: _Block) -> None:
    """Parts stretch to fill the block, which may itself have been stretched."""
    x = block.x
    y = block.y
    needed = sum(part.height for part in block.parts)
    for part in block.parts:
        part.x = x
        part.y = y
        if block.kind == "frame":
            part.x += _FRAME
            part.y += block.heading
            part.height = block.height - block.heading - _FRAME
        elif block.kind == "row":
            part.height = block.height
            x += part.width
        else:
            part.height *= block.height / needed
            y += part.height


def _tile(block: _Block) -> Tile:
    fill = fill_of(block.due / (block.width * block.height)) if block.kind == "tile" else 1
    return Tile(block.x, block.y, block.width, block.height, fill)
