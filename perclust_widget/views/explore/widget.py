"""``explore``: a scatterplot, parallel coordinates and one panel, linked."""

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Unpack

import ipywidgets
import numpy as np

from ...data.checks import check_keywords
from ...data.inputs import as_table
from ...data.table import PandasTable, Table, TableLike
from ...internal import internal
from ...models.explain import Explanation
from ...perception.channels import Color, Hue
from ...threads import one_blas_thread
from ..base.link import Link
from ..base.selection import USUAL_THRESHOLD
from ..base.view import WidgetArguments
from ..export.code import source, view_code
from ..export.static_pages import CaptionedPage
from ..export.writing import save_as
from ..parallel.widget import Parallel
from ..scatter.options import ScatterDesign
from ..scatter.widget import Scatter
from .bar import Bar
from .bridge import SampleLink
from .choices import Chooser
from .page import linked_page
from .profile import FEW_VALUES
from .scene import N_OFFERED, ExploreScene, color_column, explore_scene, thumbnail

if TYPE_CHECKING:
    import altair as alt
    import pandas as pd

#: In pixels, so that both views fit on one screen.
_SCATTER_HEIGHT = 320
_PARALLEL_HEIGHT = 240
#: So small a plot shows no more discs than this apart. A table needs so many rows to earn them.
_MAX_CLUSTERS = 30
_MANY_ROWS = 4 * _MAX_CLUSTERS**2
_FIGURE_GAP = 30
#: The options that go to both views.
_SHARED = ("label", "hover", "show_controls", "titles", "font_size", "caption")
#: The options of parallel coordinates that follow a choice of axes. The others follow the colour.
_OF_AXES = ("columns", "order", "scales")


class ExploreArguments(ScatterDesign, WidgetArguments):
    """The keywords of ``explore``."""


@one_blas_thread
def explore(
    data: TableLike,
    x: Hashable | None = None,
    y: Hashable | None = None,
    **options: Unpack[ExploreArguments],
) -> "Exploration":
    """Look at a table: a scatterplot, parallel coordinates and an explanation panel, linked.

    It chooses the columns, their scales and a colour, and says why. Each choice is a menu.

    Parameters
    ----------
    data : table
        A pandas, Polars or PyArrow table, a lazy table, a dict of columns, a 2-D array, or the
        path of a file.
    x, y : column name, optional
        The scatterplot's axes. By default a map, an embedding, or else the two most related columns
        that are not near copies of each other.
    **options
        Options of ``Scatter``, which replace the choices. ``color=None`` asks for no colour.

    Returns
    -------
    Exploration
        A widget with ``scatter`` and ``parallel``, and the members that every view has.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> view = pc.explore(pc.datasets.penguins())
    >>> view.scatter.color
    'species'
    """
    check_keywords("explore", options, [*Scatter.option_traits(), "layout"])
    if hasattr(data, "to_frame") and not hasattr(data, "columns"):
        raise ValueError(
            "data must be a table; found a single series. In pandas, reset_index() makes a table "
            "of it and its index."
        )
    path = os.fspath(data) if isinstance(data, str | os.PathLike) else None
    return Exploration(as_table(data).require_rows().snapshot(), x, y, dict(options), path)


class Exploration(ipywidgets.VBox):
    """What ``explore`` returns. The selection is that of the view in which it was last made.

    Attributes
    ----------
    scatter : Scatter
        The scatterplot. Set its options, and the menus follow.
    parallel : Parallel
        The parallel coordinates.
    """

    def __init__(
        self,
        table: Table,
        x: Hashable | None,
        y: Hashable | None,
        options: dict[str, Any],
        path: str | None = None,
    ) -> None:
        self._path = path
        layout = {"layout": options.pop("layout")} if "layout" in options else {}
        title = Scatter.title.coerce(options.pop("title", None))
        axes = {"x": x, "y": y}.items()
        given = [table.names[table.position(n, axis)] for axis, n in axes if n is not None]
        self._chooser = Chooser.of(table, given)
        # A scatterplot takes categories as an axis, but not text.
        self._table = table.with_categories(self._chooser.classes)
        self._scatter, self._parallel = self._views(*self._chooser.pair_with(x, y), options)
        views = self._scatter, self._parallel
        self._link = SampleLink(*views) if table.lazy else Link(views)
        self._has_panel = self._scatter.show_panel
        self._thumbnails = [thumbnail(self._chooser, p) for p in self._chooser.offered(N_OFFERED)]
        self._bar = Bar(self._apply, lambda: self._page({}))
        self._bar.title = title
        self._bar.show_controls = self._scatter.show_controls
        self._bar.font_size = self._scatter.font_size
        super().__init__([self._bar, *views], **layout)
        self.add_class("perclust-exploration")
        self._own_layout = None if layout else self.layout
        self._refresh()
        self._scatter.observe(self._refresh, "_marks")
        self._parallel.observe(self._refresh, ["_marks", "color"])
        for view in views if table.lazy else ():
            view.observe(self._move_panel, "_linked")

    @property
    def scatter(self) -> Scatter:
        return self._scatter

    @property
    def parallel(self) -> Parallel:
        return self._parallel

    @property
    def selected(self) -> list[int]:
        """The scatterplot's selected clusters. It can be set."""
        return self._scatter.selected

    @selected.setter
    def selected(self, clusters: Iterable[int]) -> None:
        self._scatter.selected = clusters

    @property
    def model(self) -> Any:
        """The scatterplot's fitted model."""
        return self._scatter.model

    @property
    def membership(self) -> np.ndarray:
        """How much each input row is selected, in either view, from 0 to 1."""
        return self._leader.membership

    def selected_rows(self, min_probability: float = USUAL_THRESHOLD) -> Any:
        """The rows selected in either view, in a table of the kind that came in.

        Parameters
        ----------
        min_probability : float, default 0.5
            A row's ``membership`` must be at least this, and above 0.
        """
        return self._leader.selected_rows(min_probability)

    def explain(
        self, against: Any = None, columns: Hashable | Iterable[Hashable] | None = None
    ) -> Explanation:
        """What sets the selection apart, according to the view in which it was made.

        Parameters
        ----------
        against : list of int, or array, optional
            That view's cluster numbers, or a weight for each row. By default, all other rows.
        columns : column name or list of them, optional
            The columns to use.
        """
        return self._leader.explain(against, columns)

    def describe(self) -> "pd.DataFrame":
        """The names and rules of the scatterplot's clusters."""
        return self._scatter.describe()

    def to_frame(self) -> "pd.DataFrame":
        """One row per cluster of the scatterplot."""
        return self._scatter.to_frame()

    def to_altair(self) -> "alt.VConcatChart":
        """Both views as one Altair chart."""
        import altair as alt

        from ..export.charts import WIDEST, title_of

        charts = self._scatter.to_altair(), self._parallel.to_altair()
        caption = self._parallel.caption
        if isinstance(caption, str) and caption == self._scatter.caption:  # it is said once
            charts[1].title = title_of(
                {**self._parallel.option_values(), "caption": False}, [], [], WIDEST
            )
        both = alt.vconcat(*charts, spacing=_FIGURE_GAP)
        kinds = ("color", "fill", "stroke", "opacity", "size", "shape", "strokeWidth", "strokeDash")
        apart: Any = dict.fromkeys(kinds, "independent")
        both = both.resolve_scale(**apart)
        heading = {**self._scatter.option_values(), "title": self._bar.title, "caption": False}
        both.title = title_of(heading, [], [], WIDEST)
        return both

    def to_code(self) -> str:
        """Python source that makes the plain views from a variable ``data``, and links them.

        If the table came from a file, the code reads that file into ``data`` first.
        """
        steps = [
            *([] if self._path is None else [f"data = pc.read_table({source(self._path)})"]),
            *self._conversion(),
            f"scatter = {self._scatter.call_source()}",
            f"parallel = {self._parallel.call_source()}",
            *([] if self._table.lazy else ["link = pc.link(scatter, parallel)"]),
        ]
        return view_code("ipywidgets.VBox([scatter, parallel])", steps)

    @one_blas_thread
    def save(self, path: str | os.PathLike[str], **stored: Any) -> None:
        """Write both views to one file. In a page, their link works with no Python.

        Parameters
        ----------
        path : str or path
            End it in ``.html``, ``.svg``, ``.png`` or ``.pdf``, as for a view's ``save``.
        **stored : list
            For a page, lists of the scatterplot's ``beta``, ``n_clusters`` or ``hard`` to store.
        """
        save_as(path, stored, self.to_altair, self._page)

    def close(self) -> None:
        """Close it, and every widget in it."""
        if self.comm is not None:
            self._link.unlink()
            parts = self._bar.layout, self._bar, self._scatter, self._parallel, self._own_layout
            for widget in filter(None, parts):
                widget.close()
        super().close()

    @internal
    def static_pages(self) -> list[CaptionedPage]:
        return [("", self._page({}))]

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        preview = self._scatter.still_preview().mime_bundle()
        return {**super()._repr_mimebundle_(**kwargs), **preview}

    @property
    def _leader(self) -> Scatter | Parallel:
        return self._parallel if self._link.source is self._parallel else self._scatter

    def _views(self, x: Hashable, y: Hashable, given: dict[str, Any]) -> tuple[Scatter, Parallel]:
        chooser = self._chooser
        # Groups that are compared use colour for more and fewer.
        color = given.get("color", chooser.color(x, y) if given.get("facet") is None else None)
        name = color.columns[0] if hasattr(color, "columns") else color
        if name is not None:
            self._table.position(name, "color")
        # The lines take two numbers for two classes, so the points must too.
        is_two_valued = (
            color is name and name in chooser.usable and chooser.usable[name].n_values == 2
        )
        if "color" not in given or is_two_valued or self._table.lazy:
            given = {**given, "color": self._point_color(name)}
        chosen = {**chooser.layout(x, y), "height": _SCATTER_HEIGHT}
        if self._table.n_rows > _MANY_ROWS and "rate" not in given:
            chosen["n_clusters"] = _MAX_CLUSTERS
        scatter = Scatter(self._table, **{**chosen, **given})
        try:
            axes = chooser.axes([x, y] if name is None else [x, y, name])
            shared = {n: given[n] for n in _SHARED if n in given}
            parallel = Parallel(
                self._table,
                **self._line_options(axes, name),
                **shared,
                height=_PARALLEL_HEIGHT,
                show_panel=False,
            )
        except BaseException:
            scatter.close()
            raise
        return scatter, parallel

    def _point_color(self, name: Hashable | None) -> Any:
        """A number that stands for a class gets hues. A lazy scatterplot has no colour."""
        if name is None or self._table.lazy:
            return None
        usable = self._chooser.usable.get(name)
        if usable is None or not usable.is_number:
            return name
        if not usable.is_quantity:
            return Hue(name, weight=0)
        return name if usable.scale == "linear" else Color(name, scale=usable.scale)

    def _line_options(self, axes: list[Hashable], color: Hashable | None) -> dict[str, Any]:
        """The same colour must not mean two things on one screen."""
        usable = self._chooser.usable.get(color)
        is_hue = usable is not None and not usable.is_number and usable.n_values <= FEW_VALUES
        # Both views give two numbers, such as 0 and 1, the first two hues.
        is_hue |= usable is not None and usable.n_values == 2
        is_shared = color in axes and (is_hue or (self._table.lazy and color is not None))
        return {
            "columns": axes,
            "order": "auto",
            "scales": self._chooser.axis_scales(axes),
            "mode": "bands" if color is None else "lines",
            **(
                {"color": color}
                if is_shared
                else {"color": None, "color_by": None if color is None else "plain"}
            ),
        }

    def _apply(self, change: Mapping[str, Any]) -> None:
        """A choice from a menu. Columns are given by their positions."""
        names = self._table.names
        scatter = self._scatter
        x = names[change["x"]] if "x" in change else scatter.x
        y = names[change["y"]] if "y" in change else scatter.y
        color = self._parallel.color if self._table.lazy else color_column(scatter)
        options = {} if (x, y) == (scatter.x, scatter.y) else self._chooser.layout(x, y)
        if options:
            options |= {"selected": []}  # they are other clusters
        if "color" in change:
            color = None if change["color"] is None else names[change["color"]]
            options["color"] = self._point_color(color)
        axes = [column.name for column in self._parallel.picture.rows.columns]
        if "axes" in change:
            axes = [names[position] for position in change["axes"]]
        if options:
            scatter.update(**options)
        # The lines of a lazy table are all that its link and its colour have.
        if options or self._table.lazy:
            needed = [x, y] if color is None else [x, y, color]
            axes += filter(self._chooser.can_be_axis, needed)
        axes = sorted(set(axes), key=self._table.position)
        lines = self._line_options(axes, color)
        if set(axes) == {column.name for column in self._parallel.picture.rows.columns}:
            lines = {name: lines[name] for name in lines if name not in _OF_AXES}
        if "color" not in change and self._parallel.color in (None, *axes):
            lines = {name: lines[name] for name in lines if name in _OF_AXES}
        self._parallel.update(**lines)

    def _scene(self) -> ExploreScene:
        return explore_scene(self._chooser, self._scatter, self._parallel, self._thumbnails)

    def _refresh(self, _change: Any = None) -> None:
        self._scatter.share_columns([c.name for c in self._parallel.picture.rows.columns])
        self._bar.show(self._scene())

    def _move_panel(self, _change: Any) -> None:
        """Of a lazy table, only the view that made a selection can explain it."""
        for view in self._scatter, self._parallel:
            is_shown = self._has_panel and view is self._leader
            if view.show_panel != is_shown:
                view.show_panel = is_shown

    def _conversion(self) -> list[str]:
        """The code that makes categories of the text on the scatterplot's axes."""
        texts = [n for n in (self._scatter.x, self._scatter.y) if n in self._table.categorized]
        if texts and isinstance(self._table, PandasTable):
            return [f"data = data.astype({source(dict.fromkeys(texts, 'category'))})"]
        return [f"# First give these columns a categorical type: {source(texts)}"] if texts else []

    def _page(self, wanted: Mapping[str, Any]) -> bytes:
        reasons = self._scene().reasons
        return linked_page(self._scatter, self._parallel, self._bar.title, reasons, wanted)
