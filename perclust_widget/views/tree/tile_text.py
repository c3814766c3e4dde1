"""As much as fits of a tile's name, amount and contents. js/src/tree/tile-text.ts is the same."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ..export.lettering import text_width
from .tiles import LINE

# In pixels.
_INSET = 6
_BETWEEN = 6
_PITCH = 14
#: ``text_width`` is generous, and bold text is wider.
_REGULAR = 0.88
_BOLD = 0.95
#: More lines of what a node holds would outweigh the names of the nodes shown.
_MAX_LINES = 4


@dataclass(frozen=True)
class TextLine:
    """``x`` and ``y`` are the middle of its left end, from the tile's corner."""

    role: Literal["label", "weight", "holds"]
    text: str
    x: float
    y: float


def _width(text: str, is_bold: bool = False) -> float:
    return text_width(text) * (_BOLD if is_bold else _REGULAR)


def _shortened(text: str, room: float, is_bold: bool) -> str:
    if _width(text, is_bold) <= room:
        return text
    while len(text) > 1 and _width(f"{text}…", is_bold) > room:
        text = text[:-1]
    return f"{text.rstrip()}…"


def tile_text(
    label: str,
    is_bold: bool,
    amounts: Sequence[str],
    held: Sequence[str],
    n_held: int,
    size: tuple[float, float],
) -> list[TextLine]:
    """``amounts`` are its total and its share. ``held`` are the heaviest of its ``n_held``."""
    room = size[0] - 2 * _INSET
    n_lines = 1 + int((size[1] - LINE + 1) / _PITCH)
    name = _shortened(label, room, is_bold)
    lines = [TextLine("label", name, _INSET, LINE / 2)]
    start = _width(name, is_bold) + _BETWEEN if label else 0
    row = 0
    if amounts:
        row = int(n_lines > 1 and bool(label))
        start = 0 if row else start
        # All on one line; or a line each; or only the last, which is the shortest.
        texts = [" · ".join(amounts)]
        if start + _width(texts[0]) > room:
            texts = [text for text in amounts if start + _width(text) <= room][row - n_lines :]
        for i, text in enumerate(texts, row):
            lines.append(TextLine("weight", text, _INSET + start, LINE / 2 + _PITCH * i))
        row += max(len(texts) - 1, 0)
        start = start + _width(texts[-1]) + _BETWEEN if texts else room
    # What it holds gets lines of its own, or else the rest of the last one.
    n_free = min(n_lines - 1 - row, _MAX_LINES)
    start = 0 if n_free else start + _BETWEEN
    listed = _wrapped(held, n_held, room - start, max(n_free, 1))
    for i, text in enumerate(listed, row + bool(n_free)):
        lines.append(TextLine("holds", text, _INSET + start, LINE / 2 + _PITCH * i))
    return [line for line in lines if line.text]


def _wrapped(names: Sequence[str], count: int, room: float, n_lines: int) -> list[str]:
    """Whole names in lines, ending in an ellipsis if they are fewer than ``count``."""
    mark = ";" if any("," in name for name in names) else ","
    lines: list[list[str]] = []
    for name in names:
        if lines and _width(f"{mark} ".join([*lines[-1], name, "…"])) <= room:
            lines[-1].append(name)
        elif len(lines) < n_lines and _width(f"{name}, …") <= room:
            lines.append([name])
        else:
            break
    if lines and sum(map(len, lines)) < count:
        lines[-1].append("…")
    return [f"{mark} ".join(line) + ("" if line is lines[-1] else mark) for line in lines]
