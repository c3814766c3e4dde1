"""The studio's steps for a scatterplot."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...data.table import TableLike
from ...perception.channels import Channel
from ..base.cache import Cache
from ..base.options import Options
from ..scatter.channels import DRAWN_BY
from ..scatter.widget import Scatter
from .channel_changes import changed_channel, changed_glyph, kind_of, name_at
from .columns import column_choices, first_design
from .comparison import Comparison, compare_spaces
from .kind import TableKind, table_in_memory
from .scene import ChannelChoice, ScatterDesign

_SETTINGS = (
    *("x_scale", "y_scale", "distortion", "integrality", "hard", "n_clusters"),
    *("centroid", "init", "beta", "centroid_style", "show_points"),
)
#: A glyph is the whole mark, so it takes the place of these.
_PARTS_OF_A_MARK = ("size", "shape", "tilt", "ellipse")


class ScatterKind(TableKind):
    #: The user's last glyph, which the panel offers to go back to.
    _own_glyph: Channel | None = None

    def first_view(self, data: TableLike, x: Any, y: Any, options: Options) -> Scatter:
        table = table_in_memory(data)
        self._columns = column_choices(table)
        return Scatter(table, **{**first_design(table, self._columns, x, y), **options})

    def copy(self, view: Scatter) -> Scatter:
        return Scatter(view.picture.rows.table, **view.option_values())

    def design(self, view: Scatter) -> ScatterDesign:
        table = view.picture.rows.table
        scene = view.picture.scene
        shares = view.error_shares
        drawn = view.picture.channels
        channels = {
            option: ChannelChoice(
                [table.position(name) for name in channel.columns],
                kind_of(channel),
                channel.weight,
                shares[option],
            )
            for option, channel in drawn.items()
        }
        if "glyph" in drawn and drawn["glyph"].holds_own_code:
            self._own_glyph = drawn["glyph"]
        settings = {name: getattr(view, name) for name in _SETTINGS}
        settings |= {"n_clusters": scene.n_clusters, "beta": scene.beta}
        settings["centroid_style"] = scene.layout.style
        return ScatterDesign(
            settings=settings,
            n_drawn=len(scene.centroids.number),
            columns=self._columns,
            x=table.position(view.x),
            y=table.position(view.y),
            channels=channels,
            has_own_glyph=self._own_glyph is not None,
            position_share=shares["position"],
            max_clusters=scene.max_clusters,
            beta_range=scene.beta_range,
        )

    def options_for(self, view: Scatter, change: Mapping[str, Any]) -> Options:
        """Columns come as positions, since names may be anything.

        A channel changes by the keys ``<option>``, ``<option>_kind`` and ``<option>_weight``.
        """
        options = {name: change[name] for name in _SETTINGS if name in change}
        if view.rate is not None and {"beta", "hard"} & set(options):
            options.setdefault("n_clusters", view.model.n_clusters)
        for axis in "xy":
            if axis in change:
                fresh = {axis: name_at(view, change[axis]), f"{axis}_scale": "linear"}
                options = {**fresh, f"{axis}_domain": None, **options}
        current = view.picture.channels
        for option in DRAWN_BY:
            if not {option, f"{option}_kind", f"{option}_weight"} & set(change):
                continue
            if option == "glyph":
                options[option] = changed_glyph(view, self._own_glyph, change)
            else:
                options[option] = changed_channel(view, option, current.get(option), change)
        if options.get("glyph") is not None:
            options |= dict.fromkeys(_PARTS_OF_A_MARK)
        return options

    def comparison(self, view: Scatter, cache: Cache) -> Comparison:
        result = view.picture.clusters
        key = view.picture.rows, view.weight, len(result.numbers), view.random_state
        usual = cache.get("comparison", key, lambda: compare_spaces(*key))
        return usual.beside(result)

    def _weights(self, view: Scatter) -> np.ndarray | None:
        weights = view.picture.rows.weights
        return None if weights is None else weights / weights.max()
