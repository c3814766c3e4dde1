"""The scatterplot."""

import math
from collections.abc import Hashable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Unpack, get_args

from ...data.checks import check_flag, check_positive
from ...data.column import Column
from ...data.inputs import as_table
from ...data.table import Table, TableLike
from ...internal import internal
from ...models.clustering.base import INIT_NAMES, InitName
from ...models.clustering.problem import MAX_CLUSTERS
from ...perception.channels import Channel, Position
from ...perception.channels.position import Aspect, check_aspect
from ...perception.minkowski import CENTROID_RULES, CentroidRule, MetricName, named_metric
from ...perception.scales import SCALE_KINDS, ScaleKind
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
    pair,
)
from ..base.region import Region, RegionLike, check_region
from ..base.stops import KEPT_FITS
from ..base.table_view import TableView
from ..base.titles import Record
from ..base.wire import to_wire
from ..export.exportable import Exportable
from ..export.preview import Preview
from ..export.stored_fits import Ladder
from .advice import warnings_for
from .axes import AxisChoice
from .channels import DRAWN_BY, ChannelRows, channel_for, lay_out_channels
from .faceting import compared, settled_group, with_groups
from .facets import difference_frame
from .fit import beta_ladder, unfitted_model
from .linked import LinkedSelection, linked_selection
from .options import (
    CentroidStyle,
    Domain,
    Drawn,
    FacetStyle,
    Glyphs,
    Reweighing,
    ScatterOptions,
    Tensor,
    channel_option,
    check_drawable,
    group_option,
    position_distance,
)
from .own_channels import own_source
from .picture import ScatterPicture
from .region import region_of, standard_region
from .rows import ScatterRows, lay_out_rows
from .scene import (
    ScatterMarks,
    center_columns,
    figure_facts,
    scatter_marks,
    scatter_scene,
)
from .sketch import sketch, with_axes

if TYPE_CHECKING:
    import altair as alt
    import pandas as pd

#: The options that decide where on the screen each row lies, and what it weighs.
_LAYOUT = ("x", "y", "x_scale", "y_scale", "x_domain", "y_domain", "aspect", "weight")


def _leaves_color_weight(options: Options) -> bool:
    """A bare column name, unlike a channel, says nothing of how much colour should count."""
    return options["color"] is not None and not isinstance(options["color"], Channel)


class Scatter(TableView[ScatterPicture], Exportable[ScatterPicture]):
    """A scatterplot summarised by one disc per cluster, whose area is its share of the rows.

    Select a disc, and each point's opacity shows how surely that row belongs to the cluster. Every
    option is a trait: set it and the picture follows.

    Parameters
    ----------
    data : table
        A pandas, Polars or PyArrow table, a lazy table, a dict of columns, a 2-D array, or the
        path of a file.
    x, y : column name
        Columns of numbers, dates or categories.
    n_clusters : int, optional
        The number of clusters. By default it follows the number of rows.
    beta : float, optional
        The level of detail, β. Low gives a few clusters that overlap; high gives more clusters with
        sharp borders. By default, clusters overlap a little.
    rate : float, optional
        How much information the summary keeps, in bits. Give this or ``beta``, not both. With
        ``n_clusters=None``, enough clusters are chosen for it.
    hard : bool, default False
        Put each row wholly in the cluster of its nearest centre.
    weight : column name, optional
        A column of row weights.
    x_scale, y_scale : {"linear", "log", "symlog"}, default "linear"
        The scales of the axes. Distances are measured after the scale.
    aspect : float or "equal", default 1
        The plot's width over its height, or "equal" for the same units on both axes.
    x_domain, y_domain : pair of values, optional
        The range to draw and fit. Rows outside it are set aside.
    hover : column name or list of them, optional
        More columns for the tooltip.
    color, size, shape, tilt, depth : column name or Channel, optional
        Rows and centroids are drawn with these, and clustered by them. See ``pc.channels``.
        Classes that overlap, or number more than ten, get weight 0 unless ``color`` is a channel.
    ellipse : three column names or Channel, optional
        The columns (xx, xy, yy) of a tensor, which is drawn as an ellipse.
    glyph : Glyph, or column name or list of them, optional
        Draws each row and centroid as a polygon, and clusters by it. One column gives a
        ``Length``, and several give a ``Star``.
    luminance : column name or Channel, optional
        A quantity as lightness. It can go with a ``color`` of at most ten classes.
    facet : column name, optional
        Compares the groups that this column makes, at most 24, under one fit of all rows.
    facet_style : {"panels", "differences"}, default "panels"
        A panel for each group, or one panel of how ``facet_group`` differs from all rows.
    facet_group : value, optional
        The group in the panel of differences. By default, the one that differs most clearly.
    integrality : float, default 1
        How channels combine, as in ``Distortion``.
    distortion : {"euclidean", "sqeuclidean", "manhattan"}, default "euclidean"
        The distance between positions.
    centroid : {"optimal", "mean"}, default "optimal"
        The centre that minimises the distortion, or the mean.
    init : {"breathing", "annealed"}, default "breathing"
        How the fit starts, as in ``SoftClustering``.
    random_state : int, default 0
        The seed for the random choice of starting centres.
    centroid_style : {"area", "ring", "plain"}, default "area"
        How a centroid shows its share of the rows: by its area, by an outer ring, or not at all.
        Where size carries data, "area" gives the ring.
    show_points : bool, default True
        Draw the rows under the centroids.
    show_noise : bool, default False
        Show ``shuffled()`` beside the data, to see whether noise would look the same.
    region : list, optional
        Selects the rows inside a polygon, ``[(x, y), …]`` in the data's units, or inside any of
        a list of them. Dragging on the plot sets it.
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
        The plot's greatest height in pixels.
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
    >>> view = pc.Scatter(pc.datasets.iris(), "petal_length", "petal_width", n_clusters=3)
    >>> view.selected = [0]
    >>> len(view.selected_rows())
    50
    """

    _bundle = "scatter"
    _sliders = ("n_clusters", "beta")

    x: Option[Hashable] = Option(None, column_name, sync=False)
    y: Option[Hashable] = Option(None, column_name, sync=False)
    n_clusters: Option[int | None] = Option(None, integer(1, MAX_CLUSTERS))
    beta: Option[float | None] = Option(None, check_positive)
    rate: Option[float | None] = Option(None, check_positive)
    hard: Option[bool] = Option(False, check_flag)
    weight: Option[Hashable | None] = Option(None, column_name, sync=False)
    x_scale: Option[ScaleKind] = Option("linear", choice(*SCALE_KINDS))
    y_scale: Option[ScaleKind] = Option("linear", choice(*SCALE_KINDS))
    aspect: Option[Aspect] = Option(1, check_aspect)
    x_domain: Option[Domain] = Option(None, pair)
    y_domain: Option[Domain] = Option(None, pair)
    hover: Option[list[Hashable] | None, ColumnNames | None] = Option(
        None, column_names, sync=False
    )
    color: Option[Drawn] = Option(None, channel_option)
    size: Option[Drawn] = Option(None, channel_option)
    shape: Option[Drawn] = Option(None, channel_option)
    tilt: Option[Drawn] = Option(None, channel_option)
    depth: Option[Drawn] = Option(None, channel_option)
    ellipse: Option[Tensor] = Option(None, channel_option)
    glyph: Option[Glyphs] = Option(None, channel_option)
    luminance: Option[Drawn] = Option(None, channel_option)
    facet: Option[Hashable | None] = Option(None, column_name, sync=False)
    facet_style: Option[FacetStyle] = Option(
        "panels", choice(*get_args(FacetStyle)), recomputes=False
    )
    facet_group: Option[str | None, Hashable | None] = Option(None, group_option, recomputes=False)
    integrality: Option[float] = Option(1, number(1, 2))
    distortion: Option[MetricName] = Option("euclidean", position_distance)
    centroid: Option[CentroidRule] = Option("optimal", choice(*CENTROID_RULES))
    init: Option[InitName] = Option("breathing", choice(*INIT_NAMES))
    random_state: Option[int] = Option(0, integer(0))
    centroid_style: Option[CentroidStyle] = Option("area", choice(*get_args(CentroidStyle)))
    show_points: Option[bool] = Option(True, check_flag, recomputes=False)
    region: Option[list[Any] | None, RegionLike] = Option(
        None, check_region, recomputes=False, selects=True
    )

    def __init__(
        self,
        data: TableLike,
        x: Hashable,
        y: Hashable,
        *,
        n_clusters: int | None = None,
        beta: float | None = None,
        rate: float | None = None,
        hard: bool = False,
        weight: Hashable | None = None,
        x_scale: ScaleKind = "linear",
        y_scale: ScaleKind = "linear",
        aspect: Aspect = 1,
        x_domain: Domain = None,
        y_domain: Domain = None,
        hover: ColumnNames | None = None,
        color: Drawn = None,
        size: Drawn = None,
        shape: Drawn = None,
        tilt: Drawn = None,
        depth: Drawn = None,
        ellipse: Tensor = None,
        glyph: Glyphs = None,
        luminance: Drawn = None,
        facet: Hashable | None = None,
        facet_style: FacetStyle = "panels",
        facet_group: Hashable | None = None,
        integrality: float = 1,
        distortion: MetricName = "euclidean",
        centroid: CentroidRule = "optimal",
        init: InitName = "breathing",
        random_state: int = 0,
        centroid_style: CentroidStyle = "area",
        show_points: bool = True,
        show_noise: bool = False,
        region: RegionLike = None,
        **options: Unpack[ExplainedViewArguments],
    ) -> None:
        self._table = as_table(data).snapshot()
        super().__init__(**self._options_among(locals()))

    if TYPE_CHECKING:

        def update(self, **options: Unpack[ScatterOptions]) -> None: ...  # type: ignore[override]

    @property
    def error_shares(self) -> dict[str, float]:
        """Each channel's share of the distortion, by ``"position"`` and the options' names."""
        uses = self.picture.scene.channels
        return {use.option: use.share for use in uses} or {"position": 1.0}

    def to_frame(self) -> "pd.DataFrame":
        """One row per cluster: its centre in the data's units, its share, and where it merged."""
        result = self.picture.clusters
        columns = center_columns(self.picture.rows, result.centers_by_number)
        return cluster_frame(result, [(column, column.values) for column in columns])

    def differences(self, marked_only: bool = False) -> "pd.DataFrame":
        """With ``facet``, one row per group and cluster: group, cluster, share, expected and z.

        ``share`` is the part of the group's rows that is in the cluster, and ``expected`` the
        part of all rows. ``z`` is their gap, in standard deviations of a random group's.

        Parameters
        ----------
        marked_only : bool, default False
            Keep only the differences that are beyond chance, which the picture marks.

        Examples
        --------
        >>> import perclust_widget as pc
        >>> iris = pc.datasets.iris()
        >>> view = pc.Scatter(iris, "petal_length", "petal_width", n_clusters=3, facet="species")
        >>> view.differences().round(1).head(1)
            group  cluster  share  expected     z
        0  setosa        0    1.0       0.3  12.2
        """
        marked_only = check_flag("marked_only", marked_only)
        picture = self.picture
        groups = picture.rows.groups
        if groups is None or picture.differences is None:
            raise ValueError("differences needs groups to compare; name their column as facet=.")
        return difference_frame(groups, picture.clusters, picture.differences, marked_only)

    @internal
    def linked_record(self, picture: ScatterPicture) -> Any:
        weights = self._linked_weights
        return None if weights is None else to_wire(linked_selection(picture, weights))

    def _picture_of(self, table: Table, options: Options, cache: Cache) -> ScatterPicture:
        channels = self._channels(options)
        layout = [options[name] for name in _LAYOUT]
        blend = options["integrality"] if channels else None
        key: tuple[object, ...] = (
            layout,
            options["distortion"],
            options["centroid"],
            channels,
            blend,
        )
        key += (_leaves_color_weight(options),)
        rows = cache.get("rows", key, lambda: self._lay_out(table, options, channels))
        # Groups change the marks, but not the fit.
        facet = options["facet"]
        grouped = cache.get("groups", (rows, facet), lambda: with_groups(rows, options))

        # Channels' weights change the fit but not the marks, which need not travel again.
        drawn = {option: channel.with_weight(1) for option, channel in channels.items()}
        hover = self._hover_columns(table, options, channels)
        marks_key = (layout, drawn, facet) if channels else grouped, hover
        limited = [axis for axis in "xy" if options[f"{axis}_domain"] is not None]
        marks = cache.get("marks", marks_key, lambda: scatter_marks(grouped, hover, limited))

        unfitted = unfitted_model(rows, options, cache)
        fits = cache.get("fits", rows, lambda: Cache(KEPT_FITS))
        result = fits.get(
            "fit", repr(unfitted), lambda: unfitted.solve(rows.problem, fitted_rows=rows.shown)
        )
        model = fits.get(
            "model", result, lambda: unfitted.with_params().adopt(result, rows.column_names)
        )
        outliers = fits.get("outliers", result, lambda: rows.outliers(result))
        domains = options["x_domain"], options["y_domain"]
        warnings = cache.get("warnings", rows, lambda: warnings_for(rows, domains))
        style = options["centroid_style"]
        scene = fits.get(
            "scene",
            (result, marks.id, style),
            lambda: scatter_scene(grouped, marks, result, outliers, style, warnings),
        )
        channels = rows.channels if isinstance(rows, ChannelRows) else {}
        picture = ScatterPicture(marks, scene, model, grouped, result, hover, outliers, channels)
        return picture if facet is None else compared(picture, fits)

    def _validate(self, options: Options, given: Options) -> Options:
        if given.get("rate") is not None:
            if given.get("beta") is not None:
                raise ValueError("rate and beta both set how soft the fit is; give one of them.")
            if given.get("hard"):
                raise ValueError("rate sets β, which a hard fit lacks; give n_clusters with hard.")
            options = {**options, "beta": None, "hard": False}
        elif given.get("beta") is not None or given.get("hard"):
            options = {**options, "rate": None}
        for option, value in given.items():
            if isinstance(value, Reweighing):
                channel = self._channels(self.option_values()).get(option)
                options = {**options, option: value.of(option, channel)}
        return options

    def _columns_used(self, options: Options) -> list[Hashable]:
        named = (options[option] for option in ("x", "y", "weight", "facet"))
        return [name for name in named if name is not None]

    def _evaluate(
        self, current: Options, given: Options, before: ScatterPicture | None, cache: Cache
    ) -> tuple[Options, ScatterPicture]:
        options, picture = super()._evaluate(current, given, before, cache)
        options = {**options, "facet_group": settled_group(picture, options, given, current)}
        if given.get("region") is not None:
            region = standard_region(given["region"], picture.rows.screen.columns)
            return {**options, "region": region}, picture
        has_other_axes = any(options[axis] != current[axis] for axis in "xy")
        return {**options, "region": None} if has_other_axes else options, picture

    def _predicates(self) -> list[Region]:
        region = type(self).region.stored(self)
        return [] if region is None else [region_of(region, self.picture.rows.screen.columns)]

    def _axis_names(self, picture: ScatterPicture) -> list[Hashable]:
        return [column.name for column in picture.rows.screen.columns]

    def _roles(self) -> ColumnRoles:
        drawn = [name for channel in self.picture.channels.values() for name in channel.columns]
        evident = (self.x, self.y) if self.facet is None else (self.x, self.y, self.facet)
        return ColumnRoles(evident, (), (*(self.hover or ()), *drawn), self.weight)

    def _columns_joined(self, options: Options) -> tuple[Hashable, ...]:
        tensor = self._channels(options).get("ellipse")
        return () if tensor is None else tensor.columns

    def _channels(self, options: Options) -> dict[str, Channel]:
        used = [option for option in DRAWN_BY if options[option] is not None]
        check_drawable(self._table, used, options["hover"])
        return {option: channel_for(option, options[option], self._table) for option in used}

    def _lay_out(self, table: Any, options: Options, channels: dict[str, Channel]) -> ScatterRows:
        axes = [
            AxisChoice(axis, options[axis], options[f"{axis}_scale"], options[f"{axis}_domain"])
            for axis in "xy"
        ]
        if channels:
            named = ("x_scale", "y_scale", "x_domain", "y_domain", "aspect", "distortion")
            position = Position(options["x"], options["y"], **{n: options[n] for n in named})
            blend = options["integrality"], options["centroid"], _leaves_color_weight(options)
            return lay_out_channels(table, axes, position, options["weight"], channels, *blend)
        metric = named_metric(options["distortion"], options["centroid"])
        if not table.lazy:
            return lay_out_rows(table, axes, options["aspect"], options["weight"], metric)
        from .lazy_rows import lay_out_lazily

        return lay_out_lazily(table, axes, options["aspect"], options["weight"], metric)

    def _hover_columns(
        self, table: Table, options: Options, channels: dict[str, Channel]
    ) -> list[Column]:
        if table.lazy:
            return []
        shown = [name for channel in channels.values() for name in channel.columns]
        weight = [] if options["weight"] is None else [options["weight"]]
        names = [*(options["hover"] or []), options["x"], options["y"], *shown, *weight]
        return [table.column(name, "hover") for name in dict.fromkeys(names)]

    def _retitled(self, record: Record, options: Options | None = None) -> Record:
        titled: Any = super()._retitled(record, options)
        texts = self._title_texts(options or self.option_values())
        if texts and isinstance(titled, ScatterMarks):
            titled = replace(titled, keys=tuple(key.with_titles(texts) for key in titled.keys))
        return titled

    def _chart(self) -> "alt.LayerChart | alt.HConcatChart":
        from .chart import Highlights, scatter_chart
        from .chart_facets import facet_chart

        options = self.option_values()
        if self._narrowed_weights(self._predicates()) is not None:
            options["selected"] = []  # the selected rows are drawn one by one instead
        names = self._figure_names()
        highlights = Highlights(names, self._predicates(), self._followed(), bool(self.selection))
        draw = scatter_chart if self.facet is None else facet_chart
        return draw(self.picture, options, highlights)

    def _preview(self) -> Preview:
        marks = self.picture.marks
        scene = self.picture.scene
        axes = f"{marks.y_axis.title} against {marks.x_axis.title}"
        warnings = (each.text for each in scene.status.warnings)
        lines = axes, " · ".join([*figure_facts(scene), *scene.status.notes]), *warnings
        linked = self._followed()
        png = sketch(self.picture, linked)
        figure = with_axes(png, marks, has_colors=linked is None)
        return Preview(self.title or "Scatterplot", lines, png, figure)

    def _followed(self) -> LinkedSelection | None:
        """A selection that is not one of whole clusters. Only another view's fills the discs."""
        is_own = bool(self.selection)
        weights = self._narrowed_weights(self._predicates()) if is_own else self.linked_weights
        if weights is None:
            return None
        found = linked_selection(self.picture, weights)
        return (
            replace(found, shares=0 * found.shares, backing=0 * found.backing) if is_own else found
        )

    def _page_marks(self, picture: ScatterPicture) -> ScatterMarks:
        if picture.marks.details is not None or not picture.rows.draws_rows:
            return picture.marks
        return scatter_marks(picture.rows, picture.hover, picture.marks.cropped, math.inf)

    def _page_ladder(self) -> Ladder | None:
        return beta_ladder(self.picture, keeps_count=self.rate is not None)

    def _code_arguments(self) -> dict[str, str]:
        arguments = super()._code_arguments()
        for option, channel in self.picture.channels.items():
            if channel.holds_own_code:
                arguments[option] = own_source(option, channel)
        return arguments
