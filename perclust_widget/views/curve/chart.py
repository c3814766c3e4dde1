"""The rate–distortion curve as an Altair chart."""

from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt

from ..base import theme
from ..export import charts, keys
from ..export.lettering import text_zoom
from .scene import CurvePoint, CurveScene


def curve_chart(scene: CurveScene, options: Mapping[str, Any]) -> alt.LayerChart:
    size = charts.plot_size(scene.width, scene.height, options)
    zoom = text_zoom(options)

    def layer(points: Sequence[CurvePoint]) -> alt.Chart:
        fields = "beta", "rate", "distortion", "n_clusters"
        data = charts.inline(**{field: [getattr(p, field) for p in points] for field in fields})
        return alt.Chart(data).encode(
            x=charts.position("x", "distortion", scene.x_axis, size[0], zoom),
            y=charts.position("y", "rate", scene.y_axis, size[1], zoom),
            tooltip=[
                charts.tooltip("beta", "detail β", ".3~r"),
                charts.tooltip("rate", "information kept (bits)", ".2f"),
                charts.tooltip("distortion", "visual error", ".3~r"),
                charts.tooltip("n_clusters", "clusters", "d"),
            ],
        )

    layers = [
        layer(scene.points).mark_line(color=theme.SUMMARY).encode(order="beta:Q"),
        layer(scene.points).mark_circle(color=theme.SUMMARY, size=26, opacity=1),
        layer([scene.current]).mark_circle(color=theme.ACCENT, size=150, opacity=1),
    ]
    facts = list(scene.status.facts)
    marked = [
        keys.filled_key(
            f"β = {scene.current.beta:,.4g}" if scene.current.beta else "hard fit", theme.ACCENT
        )
    ]
    if scene.splits:
        layers.insert(2, layer(scene.splits).mark_point(shape="diamond", color=theme.INK, size=50))
        facts.append("◇ a cluster splits")
        marked.append(keys.stroked_key("a cluster splits", theme.INK, "diamond"))
    below = charts.axis_height(scene.x_axis, size[0], zoom)
    return charts.finish(layers, size, options, facts, keys=marked, axis_height=below)
