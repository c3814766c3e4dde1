"""Colours in CIELab under D65, and the differences between them. The three bands come first."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

# From linear sRGB to XYZ, with each row divided by the white point's value.
_TO_XYZ = np.array(
    [
        [0.4124564, 0.3575761, 0.1804375],
        [0.2126729, 0.7151522, 0.0721750],
        [0.0193339, 0.1191920, 0.9503041],
    ]
)
_TO_XYZ /= _TO_XYZ.sum(axis=1, keepdims=True)
_KNEE = 6 / 29
_HEX = re.compile(r"#[0-9a-fA-F]{6}")
# cmap reads these as colours, but in a column they are more likely ordinary names.
_AMBIGUOUS = re.compile(r"[0-9a-f]+|.|none|transparent", re.IGNORECASE)


def is_hex(value: Any) -> bool:
    return isinstance(value, str) and _HEX.fullmatch(value) is not None


def to_hex(name: str, value: Any) -> str:
    """``#rrggbb`` from a CSS colour."""
    if is_hex(value):
        return value.lower()
    import cmap

    if not _AMBIGUOUS.fullmatch(str(value).strip()):
        with suppress(TypeError, ValueError):
            return "#{:02x}{:02x}{:02x}".format(*cmap.Color(str(value)).rgba8[:3])
    raise ValueError(
        f"{name}: {value!r} is not a colour; one such as '#2a6fb5' or 'teal' would work."
    )


def color_map(name: str, colors: str | Sequence[str], steps: int) -> np.ndarray:
    """sRGB at even steps along a named map, or along a list of colours."""
    import cmap

    try:
        found = cmap.Colormap(
            cmap.Catalog().resolve(colors) if isinstance(colors, str) else list(colors)
        )
    except (KeyError, TypeError, ValueError):
        raise ValueError(
            f"{name} must name a colour map, such as 'viridis', 'magma' or 'RdBu', "
            f"or list colours; found {colors!r}."
        ) from None
    return np.rint(found(np.linspace(0, 1, steps), N=steps)[:, :3].T * 255) / 255


def rgb_of(colors: Iterable[str]) -> np.ndarray:
    packed = np.array([int(color[1:], 16) for color in colors], dtype=int)
    return np.array([packed >> 16, packed >> 8 & 255, packed & 255]) / 255


def hex_of(rgb: np.ndarray) -> tuple[str, ...]:
    bands = np.rint(rgb.clip(0, 1) * 255).astype(int).T.tolist()
    return tuple(f"#{red:02x}{green:02x}{blue:02x}" for red, green, blue in bands)


def rgb_to_lab(rgb: np.ndarray) -> np.ndarray:
    xyz = _TO_XYZ @ np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    x, y, z = np.where(xyz > _KNEE**3, np.cbrt(xyz), xyz / (3 * _KNEE**2) + 4 / 29)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def lab_to_rgb(lab: np.ndarray) -> np.ndarray:
    """sRGB, clipped to what a screen can show."""
    y = (lab[0] + 16) / 116
    roots = np.array([y + lab[1] / 500, y, y - lab[2] / 200])
    xyz = np.where(roots > _KNEE, roots**3, 3 * _KNEE**2 * (roots - 4 / 29))
    linear = (np.linalg.inv(_TO_XYZ) @ xyz).clip(0, 1)
    return np.where(linear <= 0.0031308, 12.92 * linear, 1.055 * linear ** (1 / 2.4) - 0.055)


def delta_e_1976(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return np.sqrt(((one - other) ** 2).sum(axis=0))


def delta_e_2000(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """CIEDE2000, with the three parametric factors at 1."""
    stretch = 1.5 - _vividness((np.hypot(one[1], one[2]) + np.hypot(other[1], other[2])) / 2) / 2
    c1, c2 = (np.hypot(lab[1] * stretch, lab[2]) for lab in (one, other))
    h1, h2 = (np.degrees(np.arctan2(lab[2], lab[1] * stretch)) % 360 for lab in (one, other))
    # Opposite hues must not pass for more than half a turn apart through rounding.
    wraps = np.abs(h2 - h1) > 180 + 1e-10
    turn = np.where(wraps, h2 - h1 - np.copysign(360, h2 - h1), h2 - h1)
    hue, chroma = ((h1 + h2) / 2 + 180 * wraps) % 360, (c1 + c2) / 2
    waves = ((-0.17, 1, -30), (0.24, 2, 0), (0.32, 3, 6), (-0.20, 4, -63))
    ripple = 1 + sum(size * np.cos(np.radians(n * hue + phase)) for size, n, phase in waves)
    off_gray = ((one[0] + other[0]) / 2 - 50) ** 2
    d_light = (other[0] - one[0]) / (1 + 0.015 * off_gray / np.sqrt(20 + off_gray))
    d_chroma = (c2 - c1) / (1 + 0.045 * chroma)
    d_hue = 2 * np.sqrt(c1 * c2) * np.sin(np.radians(turn / 2)) / (1 + 0.015 * chroma * ripple)
    blue = np.radians(60) * np.exp(-(((hue - 275) / 25) ** 2))
    rotation = -2 * _vividness(chroma) * np.sin(blue)
    return np.sqrt(d_light**2 + d_chroma**2 + d_hue**2 + rotation * d_chroma * d_hue)


def _vividness(chroma: np.ndarray) -> np.ndarray:
    seventh = chroma**7
    return np.sqrt(seventh / (seventh + 25.0**7))
