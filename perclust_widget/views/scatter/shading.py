"""Hue and luminance together: each class keeps one hue, and a quantity sets its lightness."""

from dataclasses import dataclass, replace

import numpy as np

from ...perception.channels.luminance import LIGHTNESS
from ...perception.color import hex_of, lab_to_rgb, rgb_of, rgb_to_lab
from ...perception.encoding import N_SHADES, ChannelValues, Legend
from ..base.filters import MISSING

#: At one lightness, more hues than this cannot be told apart.
MAX_HUES = 10
#: Our hues are evenly spaced from this angle in CIELab, a blue, and at most this vivid.
_FIRST_HUE = np.radians(265)
_CHROMA = 50
#: A screen cannot show every hue that vivid at every lightness. These shares of it are tried.
_VIVIDNESS = np.linspace(1, 0, 26)
_MAX_LAB_ERROR = 0.5


@dataclass(frozen=True, eq=False)
class Shading:
    """``shades`` has ``N_SHADES`` colours for each of a hue channel's codes, from light to dark."""

    shades: tuple[str, ...]

    def of_hues(self, hues: ChannelValues) -> ChannelValues:
        """At a middle lightness, as in the legend."""
        return replace(hues, palette=self.shades[N_SHADES // 2 :: N_SHADES])

    def of_both(self, hues: ChannelValues, grays: ChannelValues) -> ChannelValues:
        assert grays.color is not None and grays.palette is not None
        steps = np.rint(grays.color / (len(grays.palette) - 1) * (N_SHADES - 1))
        return replace(self.of_hues(hues), shade=steps.astype(np.uint8), shades=self.shades)


def shading_for(legend: Legend, title: str) -> Shading:
    """The theme's colours differ by lightness too, so they give way to evenly spaced hues."""
    codes = legend.samples.color
    assert codes is not None
    if len(codes) > MAX_HUES:
        raise ValueError(
            f"luminance: with it, color shows at most {MAX_HUES} classes, and {title!r} has more. "
            "Group the rare ones into one."
        )
    if legend.samples.palette is not None:
        chromas = rgb_to_lab(rgb_of(legend.samples.palette))[1:]
    else:
        named = codes[[label != MISSING for label in legend.labels]]  # that stays grey
        angles = _FIRST_HUE + 2 * np.pi * np.arange(len(named)) / max(len(named), 1)
        chromas = np.zeros((2, codes.max() + 1))
        chromas[:, named] = _CHROMA * np.array([np.cos(angles), np.sin(angles)])
    lightness = np.tile(np.linspace(*LIGHTNESS, N_SHADES), chromas.shape[1])
    wanted = chromas.repeat(N_SHADES, axis=1)
    colors = np.zeros((3, len(lightness)))
    for share in _VIVIDNESS[::-1]:
        lab = np.vstack([lightness, share * wanted])
        rgb = lab_to_rgb(lab)
        is_shown = np.abs(rgb_to_lab(rgb) - lab).max(axis=0) < _MAX_LAB_ERROR
        colors[:, is_shown] = rgb[:, is_shown]
    return Shading(hex_of(colors))
