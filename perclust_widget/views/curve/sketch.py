"""The curve in outline, for outputs whose widgets cannot start."""

from ..base import theme
from ..export.frame import Frame
from .scene import CurvePoint, CurveScene

_WIDTH = 360


def sketch_curve(scene: CurveScene) -> str:
    """An SVG of the fits along the curve, and of the one on screen."""

    def place(point: CurvePoint) -> tuple[float, float]:
        return point.distortion / scene.x_axis.high, point.rate / scene.y_axis.high

    frame = Frame(_WIDTH, round(_WIDTH * scene.height / scene.width))
    frame.axes(scene.x_axis, scene.y_axis)
    frame.line(map(place, scene.points), theme.SUMMARY, 1.5)
    for point in scene.points:
        frame.dot(*place(point), theme.SUMMARY, 2.5)
    frame.dot(*place(scene.current), theme.ACCENT, 5)
    frame.legend("", [("a fit", theme.SUMMARY), ("now", theme.ACCENT)])
    return frame.svg()
