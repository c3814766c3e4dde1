"""Texture as histograms of the responses to a bank of Gabor filters."""

from typing import Any

import numpy as np

from ..data.checks import check_integer, suggests_keywords
from ..data.images import Images
from ..data.progress import progress

MAX_PIXELS = 2048**2
#: The finest filter's frequency in cycles a pixel; each further scale is an octave lower.
_FINEST = 0.25
#: The response, in standard deviations of the image, at which the last bin ends.
_STRONGEST = 0.8


@suggests_keywords
def gabor_histograms(
    images: Any, *, n_scales: int = 3, n_orientations: int = 4, n_bins: int = 40
) -> np.ndarray:
    """For each image, how many pixels respond how strongly to each Gabor filter.

    Brightness and contrast do not matter, and the bins are fixed, so that histograms from
    separate calls can be compared.

    Parameters
    ----------
    images : array or list
        An array of shape (n, height, width) or (n, height, width, 3), or a list of arrays, Pillow
        images or paths, which may differ in size. Colour is read as grey.
    n_scales : int, default 3
        Wavelengths of 4, 8, 16, … pixels.
    n_orientations : int, default 4
        Directions over half a turn, the first of which responds to vertical stripes.
    n_bins : int, default 40
        Bins for each filter, from the weakest response to the strongest.

    Returns
    -------
    ndarray
        Counts, with a row per image, that reshape to (n, n_scales, n_orientations, n_bins).

    Examples
    --------
    >>> import perclust_widget as pc
    >>> gabor_histograms(pc.datasets.textures().images[:5]).shape
    (5, 480)
    """
    from scipy import fft

    check_integer("n_scales", n_scales, 1, 6)
    check_integer("n_orientations", n_orientations, 1, 16)
    check_integer("n_bins", n_bins, 2, 1_000)
    source = Images(images)
    counts = np.empty((len(source), n_scales * n_orientations, n_bins), np.int64)
    margin, bank = 2 ** (n_scales + 1), np.empty((0, 0, 0))
    for position in progress(range(len(source)), "Filtering"):
        image = _standardized(source.gray(position), position)
        height, width = image.shape
        # Mirrored margins keep opposite edges from meeting in the Fourier transform.
        pads = [(margin, fft.next_fast_len(n + 2 * margin) - n - margin) for n in image.shape]
        spectrum = fft.fft2(np.pad(image, pads, "symmetric"))
        if bank.shape[1:] != spectrum.shape:
            bank = _bank(spectrum.shape, n_scales, n_orientations)
        for histogram, gain in zip(counts[position], bank, strict=True):
            response = fft.ifft2(spectrum * gain)[margin : margin + height, margin : margin + width]
            # Bins are even in the root of the response, since most responses are weak.
            bins = (np.sqrt(np.abs(response) / _STRONGEST) * n_bins).astype(np.intp)
            histogram[:] = np.bincount(np.minimum(bins, n_bins - 1).ravel(), minlength=n_bins)
    return counts.reshape(len(source), -1)


def _standardized(image: np.ndarray, position: int) -> np.ndarray:
    if min(image.shape) < 4 or image.size > MAX_PIXELS:
        raise ValueError(
            f"images[{position}] must be at least 4 pixels a side and at most {MAX_PIXELS:,} "
            f"pixels in all; found {image.shape}. For one colour image, pass [image]."
        )
    if image.min() == image.max():
        return np.zeros(image.shape, np.float32)
    return ((image - image.mean()) / image.std()).astype(np.float32)


def _bank(shape: tuple[int, ...], n_scales: int, n_orientations: int) -> np.ndarray:
    """Gaussians in frequency, each of which meets its neighbours at about half its height."""
    down, across = np.meshgrid(*(np.fft.fftfreq(n) for n in shape), indexing="ij", sparse=True)
    half_height = np.sqrt(2 * np.log(2))
    radial = 1 / 3 / half_height
    angular = np.tan(np.pi / 2 / max(n_orientations, 3)) / half_height
    bank = np.empty((n_scales, n_orientations, *shape), np.float32)
    for scale, orientation in np.ndindex(n_scales, n_orientations):
        frequency, angle = _FINEST / 2**scale, np.pi * orientation / n_orientations
        along = (across * np.cos(angle) - down * np.sin(angle)) / frequency
        aside = (across * np.sin(angle) + down * np.cos(angle)) / frequency
        exponent = ((along - 1) / radial) ** 2 + (aside / angular) ** 2
        bank[scale, orientation] = np.exp(-np.minimum(exponent / 2, 30))
    bank[..., 0, 0] = 0
    return bank.reshape(-1, *shape)
