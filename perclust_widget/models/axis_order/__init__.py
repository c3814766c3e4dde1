"""An order and flips for parallel axes, which put related ones side by side."""

from .arranging import arrange_axes
from .relatedness import relatedness

__all__ = ["arrange_axes", "relatedness"]
