"""Visual channels. Each knows its scale, its distance, its centre rule and how it is drawn.

>>> import perclust_widget as pc
>>> pc.channels.Hue("species", weight=0.5)
pc.channels.Hue('species', weight=0.5)
"""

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


def __dir__() -> list[str]:
    return __all__
