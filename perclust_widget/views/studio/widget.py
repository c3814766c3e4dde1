"""The design studio."""

from collections.abc import Hashable, Mapping
from dataclasses import asdict
from typing import TYPE_CHECKING, Any, Unpack

import ipywidgets
import numpy as np

from ...data.inputs import as_table
from ...data.table import TableLike
from ..base.cache import Cache
from ..base.view import WidgetArguments
from ..scatter.options import ScatterDesign
from ..scatter.widget import Scatter
from .comparison import Comparison, compare_spaces
from .panel import Panel, design_scene, options_for
from .scene import Measures, ReportScene, column_choices, first_design

if TYPE_CHECKING:
    import pandas as pd


class StudioArguments(ScatterDesign, WidgetArguments):
    """The keywords of ``Studio``."""


class Studio(ipywidgets.VBox):
    """Design a clustered scatterplot in four steps, around a live view.

    The steps are the distortion, soft or hard, the optimiser, and how centroids are drawn.
    Under the view is what clustering in the data space would have cost.

    Parameters
    ----------
    data : table
        A table in memory, as for ``Scatter``.
    x, y : column name, optional
        The first axes. By default, the first two quantities.
    **options
        The first design, as options of ``Scatter``.

    Attributes
    ----------
    view : Scatter
        The live view. Set its options, and the panel follows.
    pinned : Scatter or None
        The view of the pinned design.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> studio = pc.Studio(pc.datasets.iris(), "petal_length", "petal_width")
    >>> studio.pin()
    >>> studio.view.color = "species"
    >>> studio.compare().index.tolist()
    ['current', 'pinned']
    """

    def __init__(
        self,
        data: TableLike,
        x: Hashable | None = None,
        y: Hashable | None = None,
        **options: Unpack[StudioArguments],
    ) -> None:
        table = as_table(data).snapshot()
        if table.lazy:
            raise ValueError("Studio needs its rows in memory; take a sample in the engine first.")
        layout = {"layout": options.pop("layout")} if "layout" in options else {}
        self._columns = column_choices(table.require_rows())
        self._view = Scatter(table, **{**first_design(table, self._columns, x, y), **options})
        self._pinned: Scatter | None = None
        self._cache = Cache()
        try:
            self._comparison("current")
        except BaseException:
            self._view.close()
            raise
        self._lit = False
        self._steps = Panel("steps", self._apply)
        self._report = Panel("report", self._apply)
        self._captions = [ipywidgets.Label(text) for text in ("Current design", "Pinned design")]
        self._slots = [ipywidgets.VBox(layout={"flex": "1 1 340px"}) for _ in self._captions]
        self._row = ipywidgets.HBox(layout={"flex_flow": "row wrap"})
        super().__init__([self._steps, self._row, self._report], **layout)
        self._own_layout = None if self.layout is layout.get("layout") else self.layout
        self.add_class("perclust-studio-box")
        self._arrange()
        self._view.observe(self._refresh, list(Scatter.option_traits()))

    @property
    def view(self) -> Scatter:
        return self._view

    @property
    def pinned(self) -> Scatter | None:
        return self._pinned

    def pin(self) -> None:
        """Keep the current design beside the live view, in place of any that was pinned."""
        copy = Scatter(self._view.picture.rows.table, **self._view.option_values())
        self._replace_pinned(copy)
        copy.observe(self._refresh, "_scene")

    def unpin(self) -> None:
        """Remove the pinned design."""
        self._replace_pinned(None)

    def to_code(self) -> str:
        """Python source that makes the live view again from a variable ``data``."""
        return self._view.to_code()

    def compare(self) -> "pd.DataFrame":
        """A data frame with a row for the current design, and one for the pinned design.

        ``n_clusters``, ``rate`` and ``distortion`` describe the fit on screen.
        ``perceptual_distortion`` and ``data_space_distortion`` are those of two hard clusterings
        of that size: by what is drawn, and by k-means on the standardised columns. ``misplaced``
        counts the rows that k-means puts with a centroid that looks farther than another.
        """
        import pandas as pd

        rows = {design: asdict(self._measures(design)) for design in self._designs()}
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("design")

    def misplaced_rows(self) -> Any:
        """The rows that k-means misplaces under the current design, in a table of their kind."""
        return self._view.picture.rows.take(np.flatnonzero(self._comparison("current").misplaced))

    def close(self) -> None:
        """Close the studio and every widget in it."""
        if self.comm is not None:
            parts = self._steps, self._report, self._row, *self._slots, *self._captions
            helpers = [*(part.layout for part in parts), *(c.style for c in self._captions)]
            for widget in (*parts, *helpers, self._own_layout, self._view, self._pinned):
                if widget is not None:
                    widget.close()
        super().close()

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        return {**super()._repr_mimebundle_(**kwargs), **self._view.still_preview().mime_bundle()}

    def _replace_pinned(self, view: Scatter | None) -> None:
        before, self._pinned = self._pinned, view
        self._arrange()
        if before is not None:
            before.close()

    def _arrange(self) -> None:
        if self._pinned is None:
            self._slots[0].children, self._slots[1].children = (self._view,), ()
        else:
            views = self._view, self._pinned
            for slot, caption, view in zip(self._slots, self._captions, views, strict=True):
                slot.children = caption, view
        self._row.children = tuple(slot for slot in self._slots if slot.children)
        self._refresh()

    def _apply(self, change: Mapping[str, Any]) -> None:
        self._view.update(**options_for(self._view, change))
        if "pin" in change:
            self.pin() if change["pin"] else self.unpin()
        if "lit" in change:
            self._lit = bool(change["lit"])
            if self._lit:
                self._view.selected = []
            else:
                self._view.show_linked(None)
            self._refresh()

    def _refresh(self, _change: Any = None) -> None:
        view = self._view
        self._steps.show(design_scene(view, self._columns, self._pinned is not None))
        comparison = self._comparison("current")
        if self._lit:
            view.show_linked(comparison.misplaced.astype(float))
        report = ReportScene(
            current=self._measures("current"),
            pinned=None if self._pinned is None else self._measures("pinned"),
            n_shown=view.picture.rows.n_shown,
            figure=comparison.figure,
            lit=self._lit,
        )
        self._report.show(report)

    def _designs(self) -> dict[str, Scatter]:
        pinned = {} if self._pinned is None else {"pinned": self._pinned}
        return {"current": self._view, **pinned}

    def _comparison(self, design: str) -> Comparison:
        view = self._designs()[design]
        key = view.picture.rows, view.weight, view.picture.clusters.n_clusters, view.random_state
        return self._cache.get(design, key, lambda: compare_spaces(*key))

    def _measures(self, design: str) -> Measures:
        result = self._designs()[design].picture.clusters
        comparison = self._comparison(design)
        return Measures(
            n_clusters=result.n_clusters,
            rate=result.rate,
            distortion=result.distortion,
            perceptual_distortion=comparison.perceptual,
            data_space_distortion=comparison.data_space,
            misplaced=int(comparison.misplaced.sum()),
        )
