"""The light theme of ``theme.json``, which the front end reads too. Exports are always light."""

import json
from collections.abc import Sequence
from importlib.resources import files

import numpy as np

from ...perception.color import hex_of, rgb_of

_THEME = json.loads(files(__package__).joinpath("theme.json").read_text(encoding="utf-8"))
_LIGHT = _THEME["light"]

COLORS: dict[str, str] = _LIGHT["colors"]
PAPER = "#ffffff"
#: Text; quieter text; borders; grid lines.
INK = COLORS["ink"]
MUTED = COLORS["muted"]
RULE = COLORS["rule"]
GRID = COLORS["grid"]
#: The faint data; centroids and other summaries; what is selected.
DATA = COLORS["data"]
SUMMARY = COLORS["summary"]
ACCENT = COLORS["accent"]
OUTLIER = COLORS["outlier"]
#: Categories. The first ones stay apart under the common colour blindnesses.
PALETTE: tuple[str, ...] = tuple(_LIGHT["palette"])
#: After the palette, colours that lie far apart in ΔE. The dark theme has their likes.
CATEGORY_COLORS: tuple[str, ...] = (*PALETTE, *_LIGHT["more_categories"])
#: A scatterplot's rows, from a lone one to the densest place.
CLOUD_RAMP: tuple[str, ...] = tuple(_LIGHT["cloud_ramp"])
DENSITY_RAMP: tuple[str, ...] = tuple(_LIGHT["density_ramp"])
VALUE_RAMP: tuple[str, ...] = tuple(_LIGHT["value_ramp"])
#: The share of a plot's side that is left free at each end.
PADDING: float = _THEME["padding"]
#: In pixels: how far the nearest centroid's shadow falls, and the room inside a centroid's ring.
LONGEST_SHADOW: float = _THEME["longest_shadow"]
RING_GAP: float = _THEME["ring_gap"]
#: The levels of a group map's contours, and how strongly each is drawn.
CONTOUR_OPACITY = {float(level): float(a) for level, a in _THEME["contour_opacity"].items()}
#: The corners of each shape but the circle, with y down. Each has the area of the unit disc.
OUTLINES: dict[str, list[list[float]]] = _THEME["outlines"]


def category_color(code: int) -> str:
    """Forty colours, which then repeat."""
    return CATEGORY_COLORS[code % len(CATEGORY_COLORS)]


def on_ramp(ramp: Sequence[str], share: float) -> str:
    """The colour at a place from 0 to 1 along evenly spaced colours."""
    stops = np.linspace(0, 1, len(ramp))
    levels = [np.floor(255 * np.interp(share, stops, band) + 0.5 + 1e-9) for band in rgb_of(ramp)]
    return hex_of(np.array(levels)[:, None] / 255)[0]
