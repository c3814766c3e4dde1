"""Visual channels. Each knows its scale, its distance, its centre rule and how it is drawn.

>>> import perclust_widget as pc
>>> pc.channels.Hue("species", weight=0.5)
pc.channels.Hue('species', weight=0.5)
"""

from .perception.channels import (
    Channel,
    Color,
    Depth,
    Ellipse,
    Hue,
    Luminance,
    Position,
    Saturation,
    Shape,
    Size,
    Tilt,
)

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
