"""The channels, one to a file. Users reach them through ``perclust_widget.channels``."""

from .channel import Channel
from .color import Color
from .depth import Depth
from .ellipse import Ellipse
from .glyph import Glyph
from .hue import Hue
from .length import Length
from .luminance import Luminance
from .position import Position
from .saturation import Saturation
from .shape import Shape
from .size import Size
from .star import Star
from .tilt import Tilt
from .volume import Volume

__all__ = [
    "Channel",
    "Color",
    "Depth",
    "Ellipse",
    "Glyph",
    "Hue",
    "Length",
    "Luminance",
    "Position",
    "Saturation",
    "Shape",
    "Size",
    "Star",
    "Tilt",
    "Volume",
]
