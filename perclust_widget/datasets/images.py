"""The example images."""

from importlib.resources import files
from typing import NamedTuple

import numpy as np

from ..data.checks import check_integer


class Textures(NamedTuple):
    """Grey patches of shape (n, size, size), and the name of each one's texture."""

    images: np.ndarray
    names: np.ndarray


def textures(*, size: int = 64) -> Textures:
    """Photographs of brick, grass and gravel, cut into square patches: 192 of them by default.

    Parameters
    ----------
    size : int, default 64
        The side of a patch in pixels, from 8 to 512, which is a whole photograph.

    Examples
    --------
    >>> images, names = textures()
    >>> images.shape, str(names[0])
    ((192, 64, 64), 'brick')
    """
    check_integer("size", size, 8, 512)
    path = files("perclust_widget.datasets") / "files" / "textures.npz"
    with path.open("rb") as file, np.load(file) as archive:
        names, photographs = list(archive), np.stack(list(archive.values()))
    across = photographs.shape[1] // size
    grid = photographs[:, : across * size, : across * size].reshape(-1, across, size, across, size)
    return Textures(grid.swapaxes(2, 3).reshape(-1, size, size), np.repeat(names, across**2))
