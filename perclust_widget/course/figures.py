"""The lessons' figures that no view draws."""

from collections.abc import Mapping, Sequence

import numpy as np
from IPython.display import HTML
from numpy.typing import ArrayLike

from ..info import RateDistortionPoint
from ..views.base.theme import PALETTE
from .labels import place_labels
from .svg import INK, Plot, figure

BLUE = "#3f86cf"  # these three can be read in both themes
ORANGE = "#e0620d"
GRAY = "#8a94a0"
#: Opacities are drawn in steps of this size, which the eye can just tell apart.
FAINTEST = 0.04


def membership_table(values: Sequence[float], point: RateDistortionPoint) -> str:
    """p(c|x) and p(c) as an HTML table, in which a stronger color is a higher probability."""

    def row(label: str, shares: np.ndarray, color: str) -> str:
        cells = "".join(
            f'<td style="background: {color}; opacity: {share:.2f}; width: 28px"></td>'
            for share in shares
        )
        return f'<tr style="line-height: 18px"><th scope="row">{label}</th>{cells}</tr>'

    head = "".join(f"<th>{value:.0f}</th>" for value in values)
    rows = [f"<tr><th>shown as c =</th>{head}</tr>"]
    for value, shares in zip(values, point.channel, strict=True):
        rows.append(row(f"x = {value:.0f}", shares, ORANGE))
    rows.append(row("p(c)", point.marginal / point.marginal.max(), BLUE))
    return f'<table style="font-size: 11px; border-spacing: 1px">{"".join(rows)}</table>'


def close_ups(points: ArrayLike, memberships: Mapping[str, ArrayLike]) -> HTML:
    """The surroundings of one cluster in several fits, with membership as opacity."""
    places = np.asarray(points, dtype=float)
    is_member = np.stack(list(memberships.values())).max(axis=0) > FAINTEST
    extent = places[is_member]
    plots = []
    for title, membership in memberships.items():
        plot = Plot(title, extent, 290, 290, margin=6)
        pixels = plot.pixels(places)
        is_inside = np.all((pixels > 0) & (pixels < plot.size), axis=1)
        plot.marks(pixels[is_inside], "circle", GRAY, 0.7, filled=True)
        levels = np.round(np.asarray(membership) / FAINTEST) * FAINTEST
        for level in np.unique(levels[levels > 0]):
            plot.marks(pixels[levels == level], "circle", ORANGE, 3, filled=True, opacity=level)
        plots.append(plot)
    return figure(
        *plots, legend=[("●", ORANGE, "the stronger the colour, the higher the membership")]
    )


def two_pictures(row: ArrayLike, centers: Mapping[str, ArrayLike]) -> HTML:
    """A row D and some centers, with values from 0 to 1, as points and as lines."""
    square = [(0, 0), (1, 1)]
    points = Plot("Scatterplot", square, 340, 340)
    points.line(points.pixels([(0, 1), (0, 0), (1, 0)]), GRAY)
    points.text(points.pixels((0.5, -0.06)), "X")
    points.text(points.pixels((-0.06, 0.5)), "Y")
    lines = Plot("Parallel coordinates", square, 340, 340)
    for side, axis in enumerate("XY"):
        lines.line(lines.pixels([(side, 0), (side, 1)]), GRAY)
        lines.text(lines.pixels((side, -0.06)), axis)

    for name, values in {**centers, "D": row}.items():
        color = ORANGE if name == "D" else BLUE
        x, y = np.asarray(values)
        points.marks(points.pixels((x, y)), "circle", color, 6, filled=True)
        points.text(points.pixels((x + 0.04, y)), name, "start")
        lines.line(lines.pixels([(0, x), (1, y)]), color, 2.5)
        lines.text(lines.pixels((1.02, y)), name, "start")
    return figure(points, lines, legend=[("●", ORANGE, "the row"), ("●", BLUE, "a centre")])


def overlay(
    points: np.ndarray, prototypes: np.ndarray, found: np.ndarray, found_prototypes: np.ndarray
) -> HTML:
    """True and recovered positions, with the marks of Figure 1 of Held et al. (1998)."""
    everything = np.vstack([points, prototypes, found, found_prototypes])
    plot = Plot(f"True and recovered positions, {len(prototypes)} prototypes", everything, 640, 440)
    for pair in zip(plot.pixels(points), plot.pixels(found), strict=True):
        plot.line(pair, GRAY)
    plot.marks(plot.pixels(points), "cross", BLUE, 4)
    plot.marks(plot.pixels(found), "diamond", ORANGE, 4)
    plot.marks(plot.pixels(prototypes), "circle", INK, 9)
    plot.marks(plot.pixels(found_prototypes), "square", ORANGE, 9)
    legend = [
        ("+", BLUE, "true point"),
        ("◇", ORANGE, "recovered point"),
        ("○", INK, "true prototype"),
        ("□", ORANGE, "recovered prototype"),
    ]
    return figure(plot, legend=legend)


def maps(places: Mapping[str, np.ndarray], clusters: np.ndarray, names: Sequence[str]) -> HTML:
    """Several maps of the same objects, drawn alike, with a color for each cluster."""
    plots = []
    for title, points in places.items():
        plot = Plot(title, points, 440, 320, margin=16)
        for cluster in range(len(names)):
            members = plot.pixels(points[clusters == cluster])
            plot.marks(members, "circle", PALETTE[cluster], 3.5, filled=True)
        plots.append(plot)
    return figure(*plots, legend=[("●", PALETTE[i], name) for i, name in enumerate(names)])


def word_map(words: Sequence[str], places: np.ndarray, clusters: np.ndarray) -> HTML:
    """A dot for each word in its cluster's color, and a line from the dot to the word."""
    plot = Plot("A group map of words", places, 760, 560, margin=70)
    dots = plot.pixels(places)
    labels = place_labels(dots, words, plot.size)
    for word, dot, label, cluster in zip(words, dots, labels, clusters, strict=True):
        plot.line([dot, label.nearest(dot)], GRAY, 0.6)
        plot.marks(dot, "circle", PALETTE[cluster], 4, filled=True)
        plot.text(label.center, word)
    return figure(plot)
