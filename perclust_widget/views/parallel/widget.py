"""Parallel coordinates."""

import itertools
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Unpack, get_args

import numpy as np
import traitlets

from ...data.checks import check_flag, check_positive, counted
from ...data.inputs import as_table
from ...data.table import Table, TableLike
from ...internal import internal
from ...models.bundling import lines as bundling
from ...models.clustering.outliers import Outliers
from ...perception.axis_weights import AxisWeights, read_axis_weights, weights_in_order
from ...perception.scales import ScaleKind
from ..base.cache import Cache
from ..base.cluster_table import cluster_frame
from ..base.explained_view import ExplainedViewArguments
from ..base.explaining import ColumnRoles
from ..base.options import (
    ColumnNames,
    Option,
    Options,
    choice,
    column_name,
    column_names,
    integer,
    number,
)
from ..base.selection import USUAL_THRESHOLD
from ..base.table_view import TableView
from ..base.wire import to_wire
from ..export.exportable import Exportable
from ..export.preview import Preview
from .auto_order import AutoOrder, auto_order
from .brushes import Brush, as_brush, drawn_items, standard_items
from .bundles import Arrangement
from .columns import Choice, axis_column, default_choice, named_choice, require_readable_width
from .fits import MAX_CLUSTERS, FitChoice, Fits, LineDistance, default_n_clusters
from .levels import find_levels
from .options import (
    TRANSFER,
    Brushes,
    ColorBy,
    Mode,
    Order,
    ParallelOptions,
    Scales,
    Transfer,
    as_text,
    axis_brushes,
    axis_names,
    axis_scales,
    on_axes,
    quantile_pair,
    spelled,
    transfer_points,
    weights_on_axes,
)
from .outlier_lines import outlier_lines, worst_rows
from .picture import ParallelPicture, drawn_lines, parallel_scene
from .rows import ParallelRows, lay_out_lines
from .scaling import log_axes
from .scene import ParallelMarks, Tally, center_values, parallel_marks
from .sketch import sketch_bands, with_axes

if TYPE_CHECKING:
    import altair as alt
    import pandas as pd

#: A page saved as bundles holds those of every order and flip, up to this many axes.
_MAX_SPARE_AXES = 8
#: A page holds the rows' tooltips if they come to at most this many values.
_MAX_PAGE_DETAILS = 400_000


class Parallel(TableView[ParallelPicture], Exportable[ParallelPicture]):
    """Parallel coordinates, summarised by k-median bands or by bundling.

    Each column is an axis, and each row is a line. Drag along an axis to brush it, and drag its
    title to move it. Every option is a trait: set it and the picture follows.

    Parameters
    ----------
    data : table
        A pandas, Polars or PyArrow table, a lazy table, a dict of columns, a 2-D array, or the
        path of a file.
    columns : list of column names, optional
        The axes from left to right. By default, every column but free text.
    order : {"auto"}, optional
        Put related axes side by side, and flip them so that fewer lines cross. The result is
        written to ``columns`` and ``flipped``. Moving or flipping an axis later turns this off.
    n_clusters : int, optional
        The number of clusters. By default it follows the number of rows.
    mode : {"bands", "lines", "bundles"}, default "bands"
        Draw a band for each cluster, a straight line for each row, or bundled lines.
    brushes : dict, optional
        By axis, a list of (low, high) ranges in the data's units, or of categories. In a range,
        None is an open end. On its own, None selects the missing values.
    flipped : column name or list of them, optional
        The axes that are upside down.
    scales : dict, optional
        "linear", "log" or "symlog", by axis. Distances are measured after the scale. If none is
        given, a column that spreads over many powers of ten gets a log axis.
    quantiles : pair of floats, default (0, 1)
        The ends of each band's outline. The default is from its minimum to its maximum. The
        ribbon inside it holds the middle half.
    hard : bool, default True
        Put each row wholly in the cluster of its nearest centre. Otherwise, selecting a band shows
        each row's probability of belonging to it, p(c|x), as opacity.
    beta : float, optional
        The level of detail, β, if ``hard`` is False. By default, clusters overlap a little.
    distortion : {"manhattan", "sqeuclidean"}, default "manhattan"
        The distance between lines. Centres are medians under the first, means under the second.
    axis_weights : dict or list of floats, optional
        How much each axis counts in that distance, such as ``{"price": 2}``. The default is 1.
        An axis of weight 0 is drawn, but does not shape the clusters.
    straightness : float, default 0.1
        How straight the bundles are, from 0 to 1.
    angle_power, distance_power : float, default 8 and 20
        How fast the pull between two lines falls with their angle and their distance.
    n_controls : int, default 3
        The points at which a line can bend between two axes.
    color : column name, optional
        A column to colour the lines by.
    color_by : {"cluster", "density", "plain"}, optional
        What colour shows in place of a column. The default suits the mode.
    transfer : list of points
        How density is drawn: points of (density, opacity), each with an optional colour.
    hover : column name or list of them, optional
        More columns for the tooltip.
    random_state : int, default 0
        The seed for the random choice of starting centres.
    show_noise : bool, default False
        Show ``shuffled()`` beside the data, to see whether noise would look the same.
    label : column name, list of them, or bool, optional
        The columns that name the clusters. None chooses them, but a saved file then uses only
        columns that you named elsewhere. True lets it use all columns. False shows no names.
    names : dict, optional
        Your own names by cluster number, such as ``{3: "Commuters"}``.
    search : str, optional
        Selects the rows that contain this text, in upper or lower case.
    classes : dict, optional
        Selects the rows with these values, such as ``{"species": ["Gentoo"]}``.
    show_panel : bool, default True
        Whether a panel explains the selection.
    selected : list of int, optional
        The numbers of the selected clusters.
    title : str, optional
        A heading.
    height : int, default 480
        The plot's height in pixels. Titles that wrap or slant add to it.
    show_controls : bool, default True
        Whether the row of controls is shown.
    titles : dict, optional
        Text to show for columns, such as ``{"mass": "Body mass (g)"}``.
    font_size : float, optional
        The size of tick labels and legends in pixels, 11 by default. All other text follows.
    caption : bool or str, default True
        Whether the status line is shown, also in figures; or your own text in its place.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> view = pc.Parallel(pc.datasets.iris(), n_clusters=3)
    >>> view.brushes = {"petal_length": [(1, 2)]}
    >>> len(view.selected_rows())
    50
    """

    _bundle = "parallel"
    _sliders = ("n_clusters", "beta", "straightness")
    # Noise is drawn on the data's own axes.
    _noise_options = MappingProxyType({"order": None})

    columns: Option[list[Hashable] | None, Iterable[Hashable] | None] = Option(None, column_names)
    order: Option[Order | None] = Option(None, choice(*get_args(Order)))
    n_clusters: Option[int | None] = Option(None, integer(1, MAX_CLUSTERS))
    mode: Option[Mode] = Option("bands", choice(*get_args(Mode)))
    brushes: Option[dict[Hashable, list[Any]], Brushes] = Option(
        {}, axis_brushes, recomputes=False, selects=True
    )
    flipped: Option[list[Hashable], ColumnNames] = Option((), axis_names)
    scales: Option[dict[Hashable, ScaleKind], Scales] = Option({}, axis_scales, sync=False)
    quantiles: Option[tuple[float, float], Sequence[float]] = Option((0, 1), quantile_pair)
    hard: Option[bool] = Option(True, check_flag)
    beta: Option[float | None] = Option(None, check_positive)
    distortion: Option[LineDistance] = Option("manhattan", choice(*get_args(LineDistance)))
    axis_weights: Option[dict[Hashable, float], AxisWeights] = Option(
        {}, read_axis_weights, sync=False
    )
    straightness: Option[float] = Option(bundling.STRAIGHTNESS, number(0, 1))
    angle_power: Option[float] = Option(bundling.ANGLE_POWER, number(0, bundling.MAX_POWER))
    distance_power: Option[float] = Option(bundling.DISTANCE_POWER, number(0, bundling.MAX_POWER))
    n_controls: Option[int] = Option(bundling.N_CONTROLS, integer(1, bundling.MAX_CONTROLS))
    color: Option[Hashable | None] = Option(None, column_name)
    color_by: Option[ColorBy | None] = Option(None, choice(*get_args(ColorBy)))
    transfer: Option[Transfer] = Option(TRANSFER, transfer_points, recomputes=False)
    hover: Option[list[Hashable] | None, ColumnNames | None] = Option(
        None, column_names, sync=False
    )
    random_state: Option[int] = Option(0, integer(0))

    # The browser knows each column by its text, and brushes by their numbers.
    columns.tag(to_json=as_text)
    flipped.tag(to_json=as_text)
    color.tag(to_json=as_text)
    brushes.tag(
        to_json=lambda _value, view: to_wire(
            [p for p in view.selection.predicates if isinstance(p, Brush)]
        )
    )
    _tally = traitlets.Any().tag(sync=True)

    def __init__(
        self,
        data: TableLike,
        columns: Iterable[Hashable] | None = None,
        *,
        order: Order | None = None,
        n_clusters: int | None = None,
        mode: Mode = "bands",
        brushes: Brushes = None,
        flipped: ColumnNames = (),
        scales: Scales = None,
        quantiles: Sequence[float] = (0, 1),
        hard: bool = True,
        beta: float | None = None,
        distortion: LineDistance = "manhattan",
        axis_weights: AxisWeights = None,
        straightness: float = bundling.STRAIGHTNESS,
        angle_power: float = bundling.ANGLE_POWER,
        distance_power: float = bundling.DISTANCE_POWER,
        n_controls: int = bundling.N_CONTROLS,
        color: Hashable | None = None,
        color_by: ColorBy | None = None,
        transfer: Transfer = TRANSFER,
        hover: ColumnNames | None = None,
        random_state: int = 0,
        show_noise: bool = False,
        **options: Unpack[ExplainedViewArguments],
    ) -> None:
        table = as_table(data).require_rows()
        if columns is None:
            require_readable_width(table)
        self._table = table.snapshot()
        self._default: Choice | None = None
        super().__init__(**self._options_among(locals()))

    if TYPE_CHECKING:

        def update(self, **options: Unpack[ParallelOptions]) -> None: ...  # type: ignore[override]

    @property
    def manhattan_errors(self) -> dict[str, float]:
        """For each ``distortion``: the mean Manhattan distance from a line to its band's centre."""
        with self._lock:
            picture = self.picture
            return {
                name: picture.fits.of(replace(picture.choice, distortion=name)).manhattan_error
                for name in get_args(LineDistance)
            }

    def to_frame(self, *, bands: bool = False) -> "pd.DataFrame":
        """One row per cluster: its centre in the data's units, its share, and where it merged.

        Parameters
        ----------
        bands : bool, default False
            Give the cluster's number of rows, and for each axis ``low``, ``center`` and ``high``.
        """
        import pandas as pd

        rows = self.picture.rows
        fit = self.picture.fit
        order = self.picture.arrangement.order
        centers = center_values(fit, self.quantiles)
        if not check_flag("bands", bands):
            columns = [(rows.columns[axis], centers[:, axis]) for axis in order]
            return cluster_frame(fit.of_table(self.quantiles), columns)
        statistics = fit.statistics(self.quantiles)
        table: dict[tuple[Hashable, str], Any] = {("rows", "count"): statistics.counts}
        for axis in order:
            column = rows.columns[axis]
            low = rows.scales[axis].read(statistics.low[:, axis])
            high = rows.scales[axis].read(statistics.high[:, axis])
            for part, values in (("low", low), ("center", centers[:, axis]), ("high", high)):
                table[column.name, part] = column.from_numbers(values)
        return pd.DataFrame(table).rename_axis("cluster")

    def _picture_of(self, table: Table, options: Options, cache: Cache) -> ParallelPicture:
        # The rows have their axes in the table's order, so that moving one refits nothing.
        axes = self._choice(options["columns"])
        rows = _rows_of(table, axes.names, options["scales"], cache)
        levels = cache.get("levels", rows, lambda: find_levels(rows))
        extra = [name for name in dict.fromkeys(options["hover"] or []) if name not in axes.names]
        hover = [rows.column(name, "hover") for name in extra]
        key = rows, hover, axes.left_out
        marks = cache.get("marks", key, lambda: parallel_marks(rows, levels, hover, axes.left_out))

        fits = cache.get("fits", rows, lambda: Fits(rows))
        choice = _fit_choice(rows, options)
        medians = fits.of(replace(choice, distortion="manhattan"))
        fit = fits.of(choice)
        errors = None if fit is medians else (medians.manhattan_error, fit.manhattan_error)
        outliers = cache.get("outliers", fit, lambda: Outliers(fit.result, rows.points))

        order = tuple(map(rows.axis, options["columns"] or axes.names))
        arrangement = Arrangement(order, frozenset(map(rows.axis, options["flipped"])))
        model = cache.get("model", (fit, order), lambda: fit.model(order, options["quantiles"]))
        lines = drawn_lines(fit, marks, options, cache)
        worst = cache.get("worst", outliers, lambda: worst_rows(fit, outliers))
        far = cache.get(
            "outlier lines",
            (worst, lines, marks),
            lambda: outlier_lines(fit, worst, levels, lines.heights, hover),
        )
        scene = parallel_scene(marks.id, fit, errors, lines, far, arrangement, options, cache)
        return ParallelPicture(
            marks,
            scene,
            model,
            rows,
            fit.result,
            hover,
            outliers,
            fits,
            choice,
            fit,
            arrangement,
            lines.bundler,
            worst,
        )

    def _validate(self, options: Options, given: Options) -> Options:
        known = self._table.names
        settled = dict(options)
        if given.get("columns") is not None:
            settled["columns"] = [spelled(name, known) for name in options["columns"]]
        if given.get("color") is not None:
            settled |= {"color": spelled(options["color"], known), "color_by": None}
        elif given.get("color_by") is not None:
            settled["color"] = None
        axes = self._choice(settled["columns"]).names
        flipped, scales, brushes = (
            on_axes(name, options[name], axes, strict=name in given)
            for name in ("flipped", "scales", "brushes")
        )
        settled["flipped"] = list(dict.fromkeys(flipped.values()))
        settled["scales"] = {axis: options["scales"][name] for name, axis in scales.items()}
        settled["axis_weights"] = weights_on_axes(
            options["axis_weights"], settled["columns"] or axes, strict="axis_weights" in given
        )
        settled["brushes"] = {}
        for name, axis in brushes.items():
            items = options["brushes"][name]
            if "brushes" in given:
                read = drawn_items if isinstance(items, Brush) else standard_items
                items = read(axis_column(self._table, axis, "brushes"), items)
            if items:
                settled["brushes"][axis] = items
        return self._arranged(settled, given) if settled["order"] == "auto" else settled

    def _arranged(self, options: Options, given: Options) -> Options:
        """The automatic order for new axes, and the user's own once they move or flip one."""
        axes = self._choice(options["columns"]).names
        is_new = (
            "order" in given or options["columns"] is None or set(axes) != set(self.columns or ())
        )
        if not is_new:
            is_same = options["columns"] == self.columns and options["flipped"] == self.flipped
            return options if is_same else {**options, "order": None}
        rows = _rows_of(self._table, axes, options["scales"], self._cache)
        found = self._auto_order(rows).options(rows)
        own = {"flipped": options["flipped"]} if given.get("flipped") else {}
        return {**options, **found, **own}

    def _auto_order(self, rows: ParallelRows) -> AutoOrder:
        return self._cache.get("auto order", rows, lambda: auto_order(rows))

    def _code_arguments(self) -> dict[str, str]:
        """What ``order="auto"`` would choose again is left to it."""
        arguments = super()._code_arguments()
        if self.order == "auto":
            rows = self.picture.rows
            found = self._auto_order(rows).options(rows)
            if self.columns != found["columns"] or (found["flipped"] and not self.flipped):
                del arguments["order"]  # the scales have changed since
                return arguments
            if self._choice(self.columns) is self._default:
                del arguments["columns"]
            if self.flipped == found["flipped"]:
                arguments.pop("flipped", None)
        return arguments

    def _choice(self, columns: list[Hashable] | None) -> Choice:
        if columns is None:
            self._default = self._default or default_choice(self._table)
            return self._default
        named = self._cache.get("choice", columns, lambda: named_choice(self._table, columns))
        # Moving an axis names them all, and what was left out still is.
        return self._default if self._default and self._default.names == named.names else named

    def _columns_used(self, options: Options) -> Sequence[Hashable]:
        return self._choice(options["columns"]).names

    def _axis_names(self, picture: ParallelPicture) -> list[Hashable]:
        return [column.name for column in picture.rows.columns]

    def _roles(self) -> ColumnRoles:
        axes = self._axis_names(self.picture)
        color = () if self.color is None else (self.color,)
        return ColumnRoles((), axes, (*(self.hover or ()), *color, *axes))

    def _own_selecting_columns(self) -> Sequence[Hashable]:
        return *super()._own_selecting_columns(), *self.brushes

    def _predicates(self) -> list[Brush]:
        """The brushes as numbers. One whose axis has just gone is about to go too."""
        columns = {column.name: column for column in self.picture.rows.columns}
        return [as_brush(columns[n], items) for n, items in self.brushes.items() if n in columns]

    def _after_change(self, before: ParallelPicture | None) -> None:
        super()._after_change(before)
        self._count_selection()

    @internal
    def show_linked(self, weights: np.ndarray | None, by: Sequence[Hashable] = ()) -> None:
        with self._lock, self.hold_sync():
            super().show_linked(weights, by)
            self._count_selection()

    def _count_selection(self) -> None:
        count = self._n_selected()
        fit = self.picture.scene.fit
        tally = Tally(self.selected, self._predicates(), fit.distortion, count or 0)
        self._tally = None if count is None else to_wire(tally)

    def _n_selected(self) -> int | None:
        selection = self.selection
        rows = self.picture.rows
        if self.linked_weights is not None:
            return int(np.count_nonzero(self.linked_weights >= USUAL_THRESHOLD))
        if not selection:
            return None
        result = self.picture.clusters
        return self._cache.get("tally", (result, selection), lambda: selection.count(rows, result))

    def _chart(self) -> "alt.LayerChart":
        from .chart import parallel_chart

        options = self.option_values()
        options["names"] = self._figure_names().texts
        weights = self._narrowed_weights() if self.selection else self.linked_weights
        return parallel_chart(
            self.picture, self._predicates(), weights, self._n_selected(), options
        )

    def _preview(self) -> Preview:
        picture = self.picture
        bands = picture.scene.fit.bands
        titles = [picture.rows.columns[axis].title for axis in picture.arrangement.order]
        rows = counted(picture.rows.n_shown, "row")
        summary = f"{rows} in {counted(len(bands.number), 'cluster')}, as {self.mode}"
        sketch = sketch_bands(picture.scene, picture.arrangement)
        figure = with_axes(sketch, picture.marks, picture.arrangement)
        lines = ", ".join(titles), summary
        return Preview(self.title or "Parallel coordinates", lines, sketch, figure)

    def _page_options(self) -> Mapping[str, Iterable[Any]]:
        return {"mode": get_args(Mode)}

    def _page_marks(self, picture: ParallelPicture) -> ParallelMarks:
        rows = picture.rows
        marks = replace(picture.marks, auto=self._auto_order(rows))
        n_axes = len(rows.columns)
        n_values = rows.n_marks * (n_axes + len(picture.hover))
        if marks.details is None and n_values <= _MAX_PAGE_DETAILS:
            marks = replace(marks, details=rows.tooltips(np.arange(rows.n_marks), picture.hover))
        if self.mode == "bundles" and n_axes <= _MAX_SPARE_AXES and rows is self.picture.rows:
            axes = itertools.combinations(range(n_axes), 2)
            pairs = [(a, b, opposed) for a, b in axes for opposed in (False, True)]
            marks = replace(marks, spare=self.picture.bundler.scene(pairs))
        return marks


def _rows_of(
    table: Table, names: Sequence[Hashable], kinds: dict[Hashable, ScaleKind], cache: Cache
) -> ParallelRows:
    return cache.get("rows", (names, kinds), lambda: _lay_out(table, names, kinds))


def _lay_out(
    table: Any, names: Sequence[Hashable], kinds: dict[Hashable, ScaleKind]
) -> ParallelRows:
    """With no scale given, an axis that would be unreadable becomes a log axis."""
    rows = _lay_out_as(table, names, kinds)
    chosen = {} if kinds else log_axes(rows)
    return _lay_out_as(table, names, chosen) if chosen else rows


def _lay_out_as(
    table: Any, names: Sequence[Hashable], kinds: dict[Hashable, ScaleKind]
) -> ParallelRows:
    if not table.lazy:
        return lay_out_lines(table, names, kinds)
    from .lazy_rows import lay_out_lazily

    return lay_out_lazily(table, names, kinds)


def _fit_choice(rows: ParallelRows, options: Options) -> FitChoice:
    return FitChoice(
        n_clusters=options["n_clusters"] or default_n_clusters(rows.n_shown),
        distortion=options["distortion"],
        hard=options["hard"],
        beta=None if options["hard"] else options["beta"],
        random_state=options["random_state"],
        axis_weights=weights_in_order(options["axis_weights"], [c.name for c in rows.columns]),
    )
