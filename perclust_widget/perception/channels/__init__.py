"""The channels, one to a file. Users reach them through ``perclust_widget.channels``."""

from .channel import Channel
from .color import Color
from .depth import Depth
from .ellipse import Ellipse
from .hue import Hue
from .luminance import Luminance
from .position import Position
from .saturation import Saturation
from .shape import Shape
from .size import Size
from .tilt import Tilt

__all__ = [
    "Channel",
    "Color",
    "Depth",
    "Ellipse",
    "Hue",
    "Luminance",
    "Position",
    "Saturation",
    "Shape",
    "Size",
    "Tilt",
]
