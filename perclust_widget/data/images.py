"""A user's images, read one at a time."""

import copy
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .table import snapshot_of

#: One array of them all, or arrays, Pillow images or paths one by one.
ImagesLike = Iterable[Any]

_FORMS = (
    "an array of shape (n, height, width) or (n, height, width, 3), or a list of images or paths"
)
_LUMA = np.array([0.2126, 0.7152, 0.0722])


class Images:
    """Arrays, Pillow images or paths, which may differ in size."""

    def __init__(self, images: Any) -> None:
        if isinstance(images, str | os.PathLike | Mapping) or not hasattr(images, "__iter__"):
            raise ValueError(f"images must be {_FORMS}; found a {type(images).__name__}.")
        if isinstance(images, np.ndarray) and images.dtype.kind in "biuf" and images.ndim < 3:
            raise ValueError(
                f"images must be {_FORMS}; found shape {images.shape}. "
                "Put a single image in a list, and reshape flattened ones."
            )
        self._items = images if isinstance(images, np.ndarray) else list(images)
        if len(self._items) == 0:
            raise ValueError("images is empty; at least one image is needed.")

    def snapshot(self) -> "Images":
        """The images as they are now. Those given by path stay in their files."""
        items = self._items
        return Images(_kept(items) if isinstance(items, np.ndarray) else list(map(_kept, items)))

    def __len__(self) -> int:
        return len(self._items)

    def pixels(self, position: int) -> np.ndarray:
        """Height by width by 1 or 3 bands, in the image's own type; transparency lies on white."""
        item = self._items[position]
        if isinstance(item, str | os.PathLike):
            item = _opened(item)
        elif hasattr(item, "getexif"):
            item = _upright(item)
        if hasattr(item, "convert") and item.mode not in ("L", "RGB", "F", "I", "I;16"):
            item = item.convert("RGBA")
        image = np.asarray(item)
        image = image[..., None] if image.ndim == 2 else image
        shaped = image.ndim == 3 and image.shape[2] in (1, 3, 4) and image.size > 0
        if image.dtype.kind not in "biuf" or not shaped:
            raise ValueError(
                f"images[{position}] must hold numbers, height by width, with 1, 3 or 4 bands "
                f"last; found {image.dtype} of shape {image.shape}."
            )
        if not np.isfinite(image).all() or np.ma.is_masked(item):
            raise ValueError(
                f"images[{position}] holds NaN, infinity or a mask; fill those pixels."
            )
        if image.shape[2] == 4:
            white = 255 if image.max() > 1 else 1
            opacity = image[..., 3:] / white
            return (image[..., :3] * opacity + white * (1 - opacity)).astype(image.dtype)
        return image

    def gray(self, position: int) -> np.ndarray:
        image = self.pixels(position)
        return image @ _LUMA if image.shape[2] == 3 else image[..., 0].astype(float)


def _kept(item: Any) -> Any:
    if isinstance(item, np.ndarray):
        return snapshot_of(item)
    if hasattr(item, "getexif"):
        return _upright(item)
    return item if isinstance(item, str | os.PathLike) else copy.deepcopy(item)


def _opened(path: Any) -> Any:
    try:
        from PIL import Image
    except ImportError:
        raise ImportError("Reading image files needs Pillow: pip install pillow") from None
    # Given a path, Pillow maps a plain TIFF into memory, and scrambles one that is turned.
    with open(path, "rb") as file, Image.open(file) as image:
        return _upright(image)


def _upright(image: Any) -> Any:
    """A copy, turned as its EXIF orientation says: cameras store a photograph as the sensor lay."""
    from PIL import ImageOps

    return ImageOps.exif_transpose(image)
