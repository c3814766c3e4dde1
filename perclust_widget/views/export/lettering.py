"""The text of a figure: what it may hold, the room that it takes, and its size.

Charts are written for text of ``USUAL_FONT`` pixels. ``magnify_text`` then scales all of it, so a
chart itself needs ``text_zoom`` only where it lays something out around text.
"""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from typing import Any

#: The size of tick labels and legends in pixels, unless ``font_size`` says otherwise.
USUAL_FONT = 11
#: Running text takes about this share of its ``text_width``.
RUNNING = 0.9
#: Vega's own area of a legend's sample.
SYMBOL_SIZE = 100
#: The lengths that follow the size of the text: of an axis or a legend, and of a text mark.
_OF_GUIDES = (
    *("titleFontSize", "titlePadding", "labelFontSize", "labelPadding", "labelLimit"),
    *("labelSeparation", "gradientLength", "gradientThickness", "labelLineHeight"),
)
_OF_LEGENDS = (*_OF_GUIDES, "titleLimit")
_OF_TEXT_MARKS = "fontSize", "dx", "dy", "limit", "strokeWidth"
#: A name such as "2 ≤ mass ≤ 4", "mass ≥ 2" or "mass is missing".
_CONDITION = re.compile(r"(.+? ≤ (?=.+ ≤ ))?(.+)( [≤≥=] .+| is (?:not )?missing)")
#: One such as "plan yes". With a comma it is a list of words, whose first tell most.
_SHORT_VALUE = re.compile(r"()([^,]+)( \S{1,7})")
#: So many letters stay at each end of a column's name, at the least and at the most.
_MIN_END = 3
_MAX_END = 200

# XML cannot hold most control characters, and a Vega expression cannot hold a line break.
_UNPRINTABLE = {
    **dict.fromkeys([*range(32), 0x2028, 0x2029], " "),
    **dict.fromkeys([*range(0xD800, 0xE000), 0xFFFE, 0xFFFF], "\ufffd"),
}
# Vega reads these strings as variables. A space after them prevents that, and is not drawn.
_MISREAD = {
    *("if", "constructor", "toString", "toLocaleString", "valueOf", "hasOwnProperty"),
    *("isPrototypeOf", "propertyIsEnumerable", "__proto__", "__defineGetter__"),
    *("__defineSetter__", "__lookupGetter__", "__lookupSetter__"),
}


def printable(text: object) -> str:
    """A user's label, on one line and in characters that an SVG file can hold."""
    line = str(text).translate(_UNPRINTABLE)
    return f"{line} " if line in _MISREAD else line


def text_width(text: str) -> float:
    """Generous for 11 px text, since the font is the renderer's choice."""
    wide = sum(c in "MWmw@%…" or unicodedata.east_asian_width(c) in "WF" for c in text)
    narrow = sum(c in "fijlrtI.,:;!|' " for c in text)
    return 6.9 * len(text) + 4.2 * wide - 2.6 * narrow + sum(map(str.isupper, text))


def shortened(text: str, room: float) -> str:
    """Cut with an ellipsis, if it is wider than ``room`` pixels."""
    text = printable(text)
    if text_width(text) <= room:
        return text
    ends = range(min(len(text), int(room)), 0, -1)
    cuts = (text[:end].rstrip() + "…" for end in ends)
    return next((cut for cut in cuts if text_width(cut) <= room), "…")


def shortened_name(text: str, room: float) -> str:
    """A cluster's name, with the middle of its column's name cut out if it is wider than ``room``.

    The condition or the value stays whole. js/src/core/text.ts has the same rules.
    """
    text = printable(text)
    parts = _CONDITION.fullmatch(text) or _SHORT_VALUE.fullmatch(text)
    if parts is None:
        return shortened(text, room)
    before, column, after = parts.groups("")
    for count in range(min(len(column) // 2 - 1, _MAX_END), _MIN_END - 1, -1):
        if text_width(text) <= room:
            break
        text = f"{before}{column[:count].rstrip()}…{column[-count:].lstrip()}{after}"
    return text


def wrapped(text: str, room: float, cuts_words: bool = True) -> list[str]:
    """Lines of at most ``room`` pixels. A status line breaks between its facts where it can."""

    def fits(line: str) -> bool:
        return RUNNING * text_width(line) <= room

    def broken(piece: str, joints: list[str]) -> list[str]:
        if fits(piece) or not joints:
            return [piece]
        joint, *finer = joints
        lines: list[str] = []
        for part in piece.split(joint) if joint else piece:
            if lines and fits(lines[-1] + joint + part):
                lines[-1] += joint + part
            else:
                lines += broken(part, finer)
        return lines

    joints = [" · ", " ", ""] if cuts_words else [" · ", " "]
    return [printable(line) for line in broken(printable(text), joints)]


def text_zoom(options: Mapping[str, Any]) -> float:
    """How many times larger than usual the text is."""
    return float(options["font_size"] or USUAL_FONT) / USUAL_FONT


def properties(part: Any) -> dict[str, Any]:
    """What is set on a part of a chart, be it an Altair object or a dict. Changes go through."""
    from altair import SchemaBase  # not at the top, as previews must not wait for it

    if isinstance(part, SchemaBase):
        return vars(part)["_kwds"]
    return part if isinstance(part, dict) else {}


def unit_charts(layers: list[Any]) -> Iterator[dict[str, Any]]:
    """The properties of each layer that has a mark, at any depth."""
    for layer in map(properties, layers):
        if "layer" in layer:
            yield from unit_charts(layer["layer"])
        else:
            yield layer


def magnify_text(layers: list[Any], zoom: float) -> None:
    """Scale the text of axes, legends and text marks, in place."""
    # By identity, as layers share parts.
    found: dict[int, tuple[dict[str, Any], tuple[str, ...]]] = {}
    swatches = set()
    for unit in unit_charts(layers):
        parts: list[tuple[dict[str, Any], tuple[str, ...]]] = []
        if (mark := properties(unit["mark"])).get("type") == "text":
            parts.append((mark, _OF_TEXT_MARKS))
        for name, channel in properties(unit["encoding"]).items():
            legend = properties(properties(channel).get("legend"))
            parts += [
                (properties(properties(channel).get("axis")), _OF_GUIDES),
                (legend, _OF_LEGENDS),
            ]
            if name != "size":
                swatches.add(id(legend))
        found |= {id(part): (part, names) for part, names in parts}
    for part, names in found.values():
        # A sample that shows a size has one of its own, which must stay.
        if id(part) in swatches and not isinstance(part.get("symbolSize"), int | float):
            part["symbolSize"] = round(SYMBOL_SIZE * zoom**2)
        for name in names:
            if isinstance(part.get(name), int | float):
                part[name] = round(part[name] * zoom, 2)
