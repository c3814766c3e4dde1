"""The summary tree."""

import keyword
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, Unpack, get_args

from ...data.checks import check_flag, check_integer, check_positive
from ...data.tree import Tree, TreeLike
from ...internal import internal
from ...models.summary_tree import Summaries
from ...models.summary_tree.costs import MAX_SUMMARY_NODES, Criterion
from ...models.summary_tree.own_distortion import name_of
from ...models.summary_tree.summarize import CRITERIA, check_beta, check_criterion, summarize_part
from ..base.cache import Cache
from ..base.cluster_view import ClusterView, ClusterViewArguments, ClusterViewOptions
from ..base.options import (
    ColumnNames,
    Option,
    Options,
    choice,
    column_name,
    column_names,
    integer,
    text,
)
from ..base.selection import USUAL_THRESHOLD, Selection
from ..export.exportable import Exportable
from ..export.preview import Preview
from .index import MAX_IN_A_PAGE, TreeMarks, search_answer, shown_name, tree_marks
from .outline import Outline
from .picture import TreePicture
from .rows import NodeTable, find_node, same_nodes, tree_rows, with_paths
from .scene import entries_of, measure_of, tree_scene
from .selection import LazySelection, SummaryClusters, selecting_levels, with_descendants
from .source import TreeSource

if TYPE_CHECKING:
    import altair as alt
    import pandas as pd

# Up to this size every criterion is quick, so a saved page stores all three.
_SMALL_TREE = 1_000
#: The still preview lists this many nodes.
_MAX_OUTLINED = 40

ColorBy = Literal["kind", "branch"]
Style = Literal["tree", "icicle", "treemap"]
#: A node's position in the input, or its name.
Node = int | str


class SummaryTreeOptions(ClusterViewOptions, total=False):
    """The options of ``SummaryTree``."""

    levels: ColumnNames | None
    weight: Hashable | None
    style: Style
    n_nodes: int | None
    max_nodes: int
    criterion: Criterion
    beta: float | None
    root: Node | None
    exclude: Node | Iterable[Node]
    color_by: ColorBy
    unit: str | None
    search: str
    time_limit: float | None


def _node(name: str, value: Any) -> int | str:
    return str(value) if isinstance(value, str) else check_integer(name, value, 0)


def _nodes(name: str, value: Any) -> list[int | str]:
    several = isinstance(value, Iterable) and not isinstance(value, str)
    return [_node(f"Each of {name}", item) for item in (value if several else [value])]


def _criterion_name(value: Criterion, _view: object) -> str:
    """The browser only needs to know that a function is in force."""
    return "own" if callable(value) else value


def _levels(name: str, value: Any) -> list[Hashable]:
    if isinstance(value, set | frozenset):
        raise ValueError(f"{name} must be a list, from the top level down; found a set.")
    return column_names(name, value)


class SummaryTree(ClusterView[TreePicture], Exportable[TreePicture]):
    """A large tree in a few nodes. Single nodes are blue; those that hold many are green.

    The clusters are the summary's nodes, numbered from the root down, and the rows are the input
    nodes, or with ``levels`` the table's own. Every option is a trait: set it and the picture
    follows.

    Parameters
    ----------
    tree : Tree or other
        A ``Tree``; the path of a file or a folder; a table of ids and parents; nested dicts; a
        list of paths or of parents; a linkage matrix; or Newick text. With ``levels``, any table,
        also a lazy one.
    levels : column name or list of them, optional
        The columns to group the table's rows by, from the top level down.
    weight : column name, optional
        With ``levels``, the column to add up; by default, rows are counted. Without them, the
        weights of a table of nodes, as in ``Tree.from_frame``.
    style : {"tree", "icicle", "treemap"}, default "tree"
        How the same summary is drawn: with links, in columns, or as boxes inside boxes.
    n_nodes : int, optional
        The number of nodes shown. By default, up to 25.
    max_nodes : int, default 100
        The end of the slider. Every summary up to it is found at once.
    criterion : {"depth", "hamming", "entropy"} or callable, default "depth"
        What makes a summary the best, as in ``summarize_tree``. ``to_code`` writes a function as a
        variable of its name.
    beta : float, optional
        The level of detail, β: higher hides less. By default it grows with the tree.
    root : int or str, optional
        The node whose subtree is summarised, by position or name. A double-click sets it.
    exclude : list of int or str, optional
        Nodes whose subtrees are left out. A double-click on a group sets it.
    color_by : {"kind", "branch"}, default "kind"
        Colour a node by whether it is a single node or holds many, or by its branch.
    unit : str, optional
        What the weights count: "bytes" (or "KiB", "MB" and so on), a currency sign such as "$",
        or any word. Folders and the output of ``du`` have their own by default.
    search : str, optional
        Text to find in the nodes' names.
    time_limit : float, optional
        Seconds after which the search finishes with what it has, and says so.
    selected : list of int, optional
        The numbers of the selected summary nodes. They follow when the summary changes.
    title : str, optional
        A heading.
    height : int, default 720
        The height in pixels beyond which the tree scrolls. Icicles and treemaps scale with it.
    show_controls : bool, default True
        Whether the row of controls is shown.
    titles : dict, optional
        Text to show for the columns in ``levels``, and for the weights (``"weight"``).
    font_size : float, optional
        The size of tick labels and legends in pixels, 11 by default. All other text follows.
    caption : bool or str, default True
        Whether the status line is shown, also in figures; or your own text in its place.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> view = pc.SummaryTree(pc.datasets.flare(), n_nodes=12, root="vis")
    >>> view.selected = [0]
    >>> view.selected_rows()["name"].tolist()
    ['vis']
    """

    _bundle = "tree"
    _titled_fields = ("levels", "measure")

    levels: Option[list[Hashable] | None, ColumnNames | None] = Option(None, _levels, sync=False)
    weight: Option[Hashable | None] = Option(None, column_name, sync=False)
    style: Option[Style] = Option("tree", choice(*get_args(Style)), recomputes=False)
    n_nodes: Option[int | None] = Option(None, integer(1))
    max_nodes: Option[int] = Option(100, integer(1))
    criterion: Option[Criterion] = Option("depth", check_criterion).tag(to_json=_criterion_name)
    beta: Option[float | None] = Option(None, check_beta)
    root: Option[int | None, Node | None] = Option(None, _node)
    exclude: Option[list[int], Node | Iterable[Node]] = Option((), _nodes)
    color_by: Option[ColorBy] = Option("kind", choice(*get_args(ColorBy)), recomputes=False)
    unit: Option[str | None] = Option(None, text, sync=False)
    search: Option[str] = Option("", text, recomputes=False)
    time_limit: Option[float | None] = Option(None, check_positive, sync=False)
    height: Option[int] = Option(720, integer(120, 40_000), recomputes=False)

    def __init__(
        self,
        tree: TreeLike,
        *,
        levels: ColumnNames | None = None,
        weight: Hashable | None = None,
        style: Style = "tree",
        n_nodes: int | None = None,
        max_nodes: int = 100,
        criterion: Criterion = "depth",
        beta: float | None = None,
        root: Node | None = None,
        exclude: Node | Iterable[Node] = (),
        color_by: ColorBy = "kind",
        unit: str | None = None,
        search: str = "",
        time_limit: float | None = None,
        **options: Unpack[ClusterViewArguments],
    ) -> None:
        self._source = TreeSource(tree, levels is not None, weight)
        super().__init__(**self._options_among(locals()))

    if TYPE_CHECKING:

        def update(self, **options: Unpack[SummaryTreeOptions]) -> None: ...  # type: ignore[override]

    @property
    def tree(self) -> Tree:
        """The input, as a ``Tree``."""
        return self.picture.rows.tree

    @property
    def summaries(self) -> Summaries:
        """The summary for each stop of the slider; ``model`` is the one on screen."""
        return self.picture.summaries

    def to_frame(self, *, paths: bool = False) -> "pd.DataFrame":
        """One row per summary node: its kind, name, input node, parent, weight, size and share.

        Parameters
        ----------
        paths : bool, default False
            Add a column ``path``, as in ``Tree.to_frame``. A group has no path.
        """
        picture = self.picture
        frame = picture.model.to_frame()
        if not check_flag("paths", paths):
            return frame
        return with_paths(frame, picture.rows.tree, frame["node"][frame["kind"] != "group"])

    def selected_rows(
        self,
        min_probability: float = USUAL_THRESHOLD,
        *,
        paths: bool = False,
        below: bool = False,
    ) -> Any:
        """The selected rows: those of your table, or else those of ``tree.to_frame()``.

        Parameters
        ----------
        min_probability : float, default 0.5
            A row's ``membership`` must be at least this, and above 0.
        paths : bool, default False
            Add a column ``path``, as in ``Tree.to_frame``. It is for a tree that came from no
            table, such as a folder.
        below : bool, default False
            Also give all that lies below the selected nodes, such as everything in a folder that
            is drawn open. With ``levels``, that is always so.
        """
        if check_flag("paths", paths) and not isinstance(self._source.table, NodeTable):
            raise ValueError(
                "paths=True adds no column to the rows of your own table. "
                "view.tree.to_frame(paths=True) has the path of each node."
            )
        with self._lock:
            rows = super().selected_rows(min_probability)
            if check_flag("below", below) and self.selected:
                picture = self.picture
                branches = with_descendants(picture.model, self.selected)
                rows = replace(self.selection, clusters=branches).take(
                    picture.rows, picture.clusters
                )
        return with_paths(rows, self.tree, rows.index.to_series()) if paths else rows

    @property
    @internal
    def selection(self) -> Selection:
        is_lazy = self._source.table.lazy
        return LazySelection(tuple(self.selected)) if is_lazy else super().selection

    def _own_selecting_columns(self) -> Sequence[Hashable]:
        return selecting_levels(self.tree, self.picture.model, self.selected)

    def _tree_for(self, options: Options) -> Tree:
        grouping = options["levels"], options["weight"]
        return self._cache.get("tree", grouping, lambda: self._source.tree(*grouping))

    def _compute(self, options: Options, cache: Cache) -> TreePicture:
        tree = self._tree_for(options)
        part = options["root"], options["exclude"]
        rows = cache.get("rows", (tree, part), lambda: tree_rows(self._source.table, tree, *part))
        marks = cache.get("marks", rows, lambda: tree_marks(rows))

        nodes = None if len(rows.nodes) == len(tree) else rows.nodes
        most = min(options["max_nodes"], len(rows.nodes))
        beta = None if options["criterion"] == "entropy" else options["beta"]
        problem: Any = most, options["criterion"], beta, "exact", options["time_limit"]
        summaries = cache.get("fit", (rows, problem), lambda: summarize_part(tree, nodes, *problem))

        unit = options["unit"]
        key = summaries, unit
        scene = cache.get("scene", key, lambda: tree_scene(rows, marks.id, summaries, unit))
        summary = summaries[min(options["n_nodes"] or scene.default_n_nodes, most)]
        clusters = SummaryClusters(summary, rows)
        return TreePicture(marks, scene, summary, rows, clusters, (), summaries)

    def _validate(self, options: Options, given: Options) -> Options:
        tree = self._tree_for(options)
        changes: Options = {}
        is_built = hasattr(self, "_picture")
        if is_built and not same_nodes(tree, self.tree):  # positions now mean other nodes
            changes = {"root": None, "exclude": []}
        for name in ("n_nodes", "max_nodes"):
            if min(given.get(name) or 0, len(tree)) > MAX_SUMMARY_NODES:
                raise ValueError(
                    f"{name} must be at most {MAX_SUMMARY_NODES:,} for a tree of {len(tree):,} "
                    f"nodes; found {given[name]:,}."
                )
        if (options["n_nodes"] or 0) > options["max_nodes"]:
            if "n_nodes" in given:
                changes["max_nodes"] = options["n_nodes"]
            else:
                changes["n_nodes"] = options["max_nodes"]
        if given.get("root") is not None:
            changes["root"] = find_node(tree, "root", given["root"])
        if "exclude" in given:
            changes["exclude"] = sorted({find_node(tree, "exclude", n) for n in given["exclude"]})
        return {**options, **changes}

    def _default_title(self, name: Hashable, options: Options) -> str:
        """Any tree's weights may be called "weight"."""
        tree = self._tree_for(options)
        if name == "weight" and not self._source.table.has(name):
            return measure_of(tree)
        self._source.table.position(name, "titles")
        return shown_name(str(name))

    def _answer(self, question: Mapping[str, Any]) -> object:
        wanted = question.get("search")
        return search_answer(self.picture.rows, wanted) if isinstance(wanted, str) else None

    def _chart(self) -> "alt.LayerChart":
        from .chart import tree_chart
        from .chart_tiles import tile_chart

        picture = self.picture
        draw = tree_chart if self.style == "tree" else tile_chart
        count = picture.model.n_nodes
        weights = self.linked_weights
        linked = None if weights is None else picture.at_marks(weights)[entries_of(count)]
        return draw(picture.marks, picture.scene, count, self.option_values(), linked)

    def _preview(self) -> Preview:
        scene = self.picture.scene
        count = self.picture.model.n_nodes
        about = scene.statuses[count - 1].facts[: 2 if scene.levels else 1]
        outline = Outline.of(scene, count).lines()
        n_more = len(outline) - _MAX_OUTLINED
        rest = [f"… and {n_more} more"] if n_more > 0 else []
        return Preview(self.title or "SummaryTree", (*about, *outline[:_MAX_OUTLINED], *rest))

    def _page_marks(self, picture: TreePicture) -> TreeMarks:
        is_whole = len(picture.rows.indexed) == len(picture.rows.nodes)
        return picture.marks if is_whole else tree_marks(picture.rows, MAX_IN_A_PAGE)

    def _page_options(self) -> Mapping[str, Iterable[Any]]:
        is_quick = self.picture.marks.n_shown <= _SMALL_TREE and len(self.summaries) <= 200
        return {"criterion": CRITERIA} if is_quick and not callable(self.criterion) else {}

    def _page(self, wanted: Mapping[str, Any]) -> bytes:
        listed = wanted.get("criterion")
        listed = list(listed) if isinstance(listed, list | tuple | set) else [listed]
        if any(map(callable, listed)):
            raise ValueError(
                "save: criterion can list only the named criteria, since a function has no control "
                "in a page. Set view.criterion before saving."
            )
        return super()._page(wanted)

    def _code_arguments(self) -> dict[str, str]:
        arguments = super()._code_arguments()
        if callable(self.criterion):
            name = name_of(self.criterion)
            is_taken = keyword.iskeyword(name) or name in ("data", "pc", "view")
            arguments["criterion"] = "f" if is_taken else name
        return arguments
