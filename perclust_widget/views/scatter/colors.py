"""The colours that a scatterplot's marks have in exports."""

from ...perception.encoding import ChannelValues
from ..base import theme


def palette_of(channel_values: ChannelValues) -> tuple[str, ...]:
    return channel_values.palette or theme.CATEGORY_COLORS


def colors_of(channel_values: ChannelValues) -> list[str]:
    """One for each mark; none if colour carries no data."""
    palette = palette_of(channel_values)
    codes = [] if channel_values.color is None else channel_values.color.tolist()
    return [palette[code] for code in codes]
