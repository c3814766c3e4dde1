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
    Glyph,
    Hue,
    Length,
    Luminance,
    Position,
    Saturation,
    Shape,
    Size,
    Star,
    Tilt,
    Volume,
)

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


def __dir__() -> list[str]:
    return __all__
