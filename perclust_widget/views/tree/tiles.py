"""What the icicle and the treemap share. js/src/tree/tiles.ts has the same rules.

Both draw at a fixed scale, and give a tile more room than its weight if its label needs that.
"""

from dataclasses import dataclass

# In pixels.
#: No tile is lower than one line of text.
LINE = 18
_LETTER = 7
_MARGINS = 16
_NARROWEST = 48
#: A longer label is cut short rather than given more room.
_MAX_LABEL = 112
#: A tile whose weight would fill less of it than this is drawn as enlarged.
_TRUE_ENOUGH = 0.85


@dataclass(frozen=True)
class Tile:
    """``fill`` is the share of it that its weight would take; 1 if that is nearly all."""

    x: float
    y: float
    width: float
    height: float
    fill: float = 1


@dataclass(frozen=True)
class Tiling:
    """A tile for each cluster number. ``own`` has the room for some parents' own weights."""

    tiles: list[Tile]
    own: dict[int, Tile]
    width: float
    height: float


def label_room(label: str) -> float:
    """By the count of letters, so that the layout is the same in every font."""
    return min(max(_LETTER * len(label) + _MARGINS, _NARROWEST), _MAX_LABEL)


def fill_of(share: float) -> float:
    return share if share < _TRUE_ENOUGH else 1
