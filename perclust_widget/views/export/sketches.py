"""The views in outline, without labels, for outputs whose widgets cannot start."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...data.checks import counted
from .canvas import Canvas
from .colors import DATA, PALETTE, RULE, SUMMARY

_MAX_BANDS = 12


def scatter_facts(marks: Any, scene: Any) -> list[str]:
    remaining, clusters = len(scene.centroids.number), counted(scene.n_clusters, "cluster")
    return [
        counted(marks.n_shown, "row"),
        f"{remaining} of {clusters} remain" if remaining < scene.n_clusters else clusters,
        "hard" if scene.beta is None else f"β = {scene.beta:,.4g}",
        f"rate {scene.rate:.2f} bits",
        f"distortion {scene.distortion:.3g}",
    ]


def _dots_and_discs(picture: Any, colors: list[str]) -> Canvas:
    marks, discs = picture.marks, picture.scene.centroids
    canvas = Canvas(marks.width, marks.height)
    x, y = marks.x * np.float32(marks.width / 65535), marks.y * np.float32(marks.height / 65535)
    canvas.dots(x, y, DATA, 2 if len(x) < 3_000 else 0.9)
    for i in np.argsort(-discs.weight):
        canvas.disc(discs.x[i], discs.y[i], discs.unit_radius * discs.weight[i] ** 0.5, colors[i])
    return canvas


def _scatter(picture: Any) -> Canvas:
    channel_values = picture.scene.channel_values
    if channel_values is None or channel_values.color is None:
        return _dots_and_discs(picture, [SUMMARY] * len(picture.scene.centroids.number))
    palette = channel_values.palette or PALETTE
    return _dots_and_discs(
        picture, [palette[i % len(palette)] for i in channel_values.color.tolist()]
    )


def _groups(picture: Any) -> Canvas:
    places = [picture.scene.colors[number] for number in picture.scene.centroids.number]
    return _dots_and_discs(picture, [PALETTE[place % len(PALETTE)] for place in places])


def _parallel(picture: Any) -> Canvas:
    bands, arrangement = picture.scene.fit.bands, picture.arrangement
    canvas = Canvas(2, 1)
    x = np.linspace(0, 2, len(arrangement.order))
    for at in x:
        canvas.band(np.array([at, at]), np.zeros(2), np.ones(2), RULE, 1)
    centers, *ends = (arrangement.heights(h) for h in (bands.center, bands.low, bands.high))
    low, high = np.minimum(*ends), np.maximum(*ends)
    heaviest = np.argsort(-bands.weight)[:_MAX_BANDS]
    half = (0.6 + 2 * bands.weight / bands.weight.max()) / canvas.scale
    layers = (low, high, 0.14), (centers - half[:, None], centers + half[:, None], 0.9)
    for bottom, top, alpha in layers:
        for i in heaviest:
            known = np.isfinite(bottom[i] + top[i])
            if known.any():
                color = PALETTE[bands.number[i] % len(PALETTE)]
                canvas.band(x[known], bottom[i, known], top[i, known], color, alpha)
    return canvas


_SKETCHES: dict[str, Callable[[Any], Canvas]] = {
    "scatter": _scatter,
    "groups": _groups,
    "parallel": _parallel,
}


def sketch(bundle: str, picture: Any) -> bytes | None:
    """A PNG of the picture that this front end would draw; None where text serves better."""
    return _SKETCHES[bundle](picture).png() if bundle in _SKETCHES else None
