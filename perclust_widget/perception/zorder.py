"""An order in which the points of every cell, at every resolution, follow one another."""

from functools import cache

import numpy as np

from .cells import Grid


@cache
def _spread(n_axes: int) -> np.ndarray:
    """Each byte, with its bits ``n_axes`` places apart."""
    byte = np.arange(256, dtype=np.int64)
    return sum(((byte >> bit) & 1) << (bit * n_axes) for bit in range(8) if bit * n_axes < 62)  # type: ignore[return-value]


def z_keys(points: np.ndarray, discrete: tuple[int, ...] = (), bits: int = 24) -> np.ndarray:
    """Morton keys: the bits of the continuous axes interleaved, below those of the categories."""
    keys = np.zeros(len(points), np.int64)
    if discrete:
        keys = Grid.around(points[:, discrete], 1, tuple(range(len(discrete)))).keys(
            points[:, discrete]
        )
        keys = np.unique(keys, return_inverse=True)[1].astype(np.int64)
        points = np.delete(points, discrete, axis=1)
    n_axes = points.shape[1]
    bits = min(bits, (52 - int(keys.max()).bit_length()) // max(n_axes, 1))
    if n_axes == 0 or bits == 0:
        return keys
    keys <<= bits * n_axes
    for axis, index in enumerate(Grid.around(points, 2**bits).indices(points)):
        for low in range(0, bits, 8):
            keys |= _spread(n_axes).take(((index >> low) & 255).astype(np.intp)) << (
                low * n_axes + axis
            )
    return keys
