"""The scatterplot in outline, for outputs whose widgets cannot start."""

import numpy as np

from ...perception.color import rgb_of
from ...perception.encoding import ChannelValues
from ..base import theme
from ..export.canvas import Canvas
from ..export.frame import Frame
from .colors import color_places, colors_of
from .density import Density
from .linked import LinkedSelection
from .outliers import OutlierMarks
from .picture import ScatterPicture
from .scene import ScatterMarks

#: Up to this many rows are drawn three pixels wide, and more are drawn two.
_FEW_MARKS = 3_000
_SHADES = 32
#: Under a linked selection, this much of the other rows' colour is left.
_DIMMED = 0.3
#: In pixels, the radius of the dot at a moved disc's true centre.
_CENTER_DOT = 1.75


def sketch(picture: ScatterPicture, linked: LinkedSelection | None) -> bytes:
    """A PNG of the rows, the discs over them, and the outliers on top."""
    marks = picture.marks
    canvas = Canvas(marks.width, marks.height)
    x, y = _on_screen(marks, marks)
    values = marks.channel_values or ChannelValues()
    if values.color is None:
        shades = [theme.on_ramp(theme.CLOUD_RAMP, at) for at in np.linspace(0, 1, _SHADES)]
        codes = (Density.of_rows(x, y, marks.counts).levels() * (_SHADES - 1)).astype(np.intp)
        colors = rgb_of(shades).T[codes]
    else:  # marks come sorted by class, and none should always be on top
        order = np.random.default_rng(0).permutation(len(x))
        x, y = x[order], y[order]
        palette, places = color_places(values, order)
        colors = rgb_of(palette).T[places]
    side = 3 if len(x) <= _FEW_MARKS else 2
    canvas.specks(x, y, colors if linked is None else 1 - _DIMMED * (1 - colors), side)
    if linked is not None:
        _draw_linked(canvas, picture, linked)
        _draw_true_centers(canvas, picture)
        return canvas.png()
    _draw_discs(canvas, picture)
    _draw_true_centers(canvas, picture)
    if values.color is None:
        _draw_plain(canvas, *_on_screen(marks, picture.scene.outliers), theme.OUTLIER)
    return canvas.png()


def with_axes(png: bytes, marks: ScatterMarks, has_colors: bool) -> str:
    """An SVG of a sketch with its axes, and with a legend if its colours stand for a column."""
    frame = Frame.around(png)
    frame.axes(marks.x_axis, marks.y_axis)
    key = next((key for key in marks.keys if key.option == "color"), None)
    if has_colors and key is not None:
        colors = colors_of(key.legend.samples)
        if key.legend.ramp:
            last = len(colors) - 1
            entries = [(tick.label, colors[round(tick.at * last)]) for tick in key.ticks[::-1]]
        else:
            entries = list(zip(key.legend.labels, colors, strict=True))
        frame.legend(key.title, entries)
    return frame.svg()


def _on_screen(
    marks: ScatterMarks, some: ScatterMarks | OutlierMarks
) -> tuple[np.ndarray, np.ndarray]:
    return some.x * np.float32(marks.width / 65535), some.y * np.float32(marks.height / 65535)


def _draw_plain(canvas: Canvas, x: np.ndarray, y: np.ndarray, color: str) -> None:
    canvas.specks(x, y, np.broadcast_to(rgb_of([color]).T, (len(x), 3)), 2)


def _discs(picture: ScatterPicture) -> list[tuple[float, float, float]]:
    """Each disc's x, y and radius."""
    centroids = picture.scene.centroids
    layout = picture.scene.layout
    radii = layout.body if layout.style == "area" else layout.radius
    return list(zip(centroids.x + layout.shift_x, centroids.y + layout.shift_y, radii, strict=True))


def _draw_discs(canvas: Canvas, picture: ScatterPicture) -> None:
    discs = _discs(picture)
    values = picture.scene.channel_values or ChannelValues()
    slices = picture.scene.slices
    if slices is None:
        places = np.arange(len(discs))
        colors = colors_of(values) or [theme.SUMMARY] * len(discs)
        starts = np.zeros(len(discs))
        ends = np.ones(len(discs))
    else:
        places = slices.disc.astype(int)
        colors = colors_of(values, slices.disc, slices.color)
        starts, ends = slices.turns()
    for i in np.argsort(-picture.scene.layout.radius[places], kind="stable"):  # small ones on top
        x, y, radius = discs[places[i]]
        canvas.disc(x, y, radius, colors[i], (starts[i], ends[i]))


def _draw_true_centers(canvas: Canvas, picture: ScatterPicture) -> None:
    """A line from each disc that was moved aside to a dot at its cluster's centre."""
    centroids = picture.scene.centroids
    layout = picture.scene.layout
    for disc in layout.moved:
        center = np.array([centroids.x[disc], centroids.y[disc]])
        shift = np.array([layout.shift_x[disc], layout.shift_y[disc]])
        canvas.line(center, center + shift, theme.INK)
        canvas.disc(center[0], center[1], _CENTER_DOT / canvas.scale, theme.INK)


def _draw_linked(canvas: Canvas, picture: ScatterPicture, linked: LinkedSelection) -> None:
    """The selected rows lie over the discs, but for those discs that would be lost among them."""
    discs = _discs(picture)

    def draw(some: np.ndarray) -> None:
        for place in np.flatnonzero(some):
            canvas.disc(*discs[place], theme.RULE)
            canvas.disc(*discs[place], theme.ACCENT, (0, float(linked.shares[place])))

    x, y = _on_screen(picture.marks, picture.marks)
    chosen = linked.opacity > 127
    draw(linked.backing < 0.5)
    _draw_plain(canvas, x[chosen], y[chosen], theme.ACCENT)
    draw(linked.backing >= 0.5)
