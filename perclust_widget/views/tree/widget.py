"""The summary tree."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...data.checks import check_integer, check_positive, counted
from ...data.table import Table, as_table
from ...data.tree import Tree, as_tree
from ...models.summary_tree import Summaries, Summary
from ...models.summary_tree.summarize import CRITERIA, MAX_SUMMARY_NODES, check_beta, summarize_part
from ..base.cluster_view import ClusterPicture, ClusterView
from ..base.options import Option, choice, integer, text
from ..base.view import Options
from ..export.preview import Preview
from .rows import (
    MAX_IN_A_PAGE,
    TreePart,
    find_node,
    search_answer,
    shown_name,
    tree_marks,
)
from .scene import mean_over_nodes, tree_scene

# Up to this size every criterion is quick, so a saved page stores all three.
_SMALL_TREE = 1_000


def _node(name: str, value: Any) -> int | str:
    return str(value) if isinstance(value, str) else check_integer(name, value, 0)


def _nodes(name: str, value: Any) -> list[int | str]:
    several = isinstance(value, Iterable) and not isinstance(value, str)
    return [_node(f"Each of {name}", item) for item in (value if several else [value])]


@dataclass(frozen=True, eq=False)
class TreePicture(ClusterPicture):
    part: TreePart
    summaries: Summaries


class SummaryTree(ClusterView[TreePicture]):
    """A large tree in a few nodes. Those shown alone are blue; contracted ones green and bold.

    The clusters are the summary's nodes, numbered from the root down, and the rows are the input
    nodes. Every option is a trait: set it and the picture follows.

    Parameters
    ----------
    tree : a ``Tree``; the path of a file or a folder; a table of ids and parents; nested dicts;
        a list of paths or of parents; a linkage matrix; or Newick text.
    n_nodes : the number of nodes shown; None shows up to 25.
    max_nodes : the end of the slider. Every summary up to it is found at once.
    criterion, beta : as in ``summarize_tree``.
    root : the node whose subtree is summarised, by position or name; a double-click sets it.
    exclude : nodes whose subtrees are left out; a double-click on a group sets it.
    color_by : "kind" (alone or contracted) or "branch".
    search : text to find in the nodes' names.
    time_limit : seconds after which the search finishes with what it has, and says so.
    selected : the numbers of the selected summary nodes. They follow when the summary changes.
    title, height, show_controls : a heading, the height in pixels beyond which the tree scrolls,
        and whether the row of controls is shown.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> view = pc.SummaryTree(pc.datasets.flare(), n_nodes=12, root="vis")
    >>> view.selected = [0]
    >>> view.selected_rows()["name"].tolist()
    ['vis']
    """

    _bundle = "tree"

    n_nodes = Option(None, integer(1))
    max_nodes = Option(100, integer(1))
    criterion = Option("depth", choice(*CRITERIA))
    beta = Option(None, check_beta)
    root = Option(None, _node)
    exclude = Option((), _nodes)
    color_by = Option("kind", choice("kind", "branch"), recomputes=False)
    search = Option("", text, recomputes=False)
    time_limit = Option(None, check_positive, sync=False)
    height = Option(720, integer(120, 40_000), recomputes=False)

    def __init__(
        self,
        tree: Any,
        *,
        n_nodes: int | None = None,
        max_nodes: int = 100,
        criterion: str = "depth",
        beta: float | None = None,
        root: int | str | None = None,
        exclude: Sequence[int | str] = (),
        color_by: str = "kind",
        **options: Any,
    ) -> None:
        self._tree = as_tree(tree)
        self._rows: Table | None = self._tree._table
        super().__init__(
            n_nodes=n_nodes,
            max_nodes=max_nodes,
            criterion=criterion,
            beta=beta,
            root=root,
            exclude=exclude,
            color_by=color_by,
            **options,
        )

    @property
    def tree(self) -> Tree:
        """The input, as a ``Tree``."""
        return self._tree

    @property
    def summaries(self) -> Summaries:
        """The summary for each stop of the slider; ``model`` is the one on screen."""
        return self._picture.summaries

    @property
    def _table(self) -> Table:  # type: ignore[override]
        """The table that the tree came from, or else one of all its nodes."""
        if self._rows is None:
            self._rows = as_table(self._tree.to_frame())
        return self._rows

    def to_frame(self) -> Any:
        """One row a summary node: its kind, name, input node, parent, weight, size and share."""
        return self.model.to_frame()

    def _reconcile(self, options: Options, given: Options) -> Options:
        tree, changes = self._tree, dict[str, Any]()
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

    def _paint(self, options: Options) -> TreePicture:
        tree, place = self._tree, (options["root"], options["exclude"])
        part = self._stage("part", place, lambda: TreePart(tree, *place))
        marks = self._stage("marks", part, lambda: tree_marks(part))
        most = min(options["max_nodes"], len(part.nodes))
        beta = None if options["criterion"] == "entropy" else options["beta"]
        problem = most, options["criterion"], beta, "exact", options["time_limit"]

        def solve() -> tuple[Summaries, Any]:
            nodes = None if len(part.nodes) == len(tree) else part.nodes
            summaries = summarize_part(tree, nodes, *problem)
            return summaries, tree_scene(part, marks.id, summaries)

        summaries, scene = self._stage("fit", (part, problem), solve)
        count = min(options["n_nodes"] or scene.default_n_nodes, most)
        return TreePicture(marks, scene, summaries[count], np.arange(count), part, summaries)

    def _settle(
        self, current: Options, given: Options, before: TreePicture | None
    ) -> tuple[Options, TreePicture]:
        options, picture = super()._settle(current, given, before)
        if before is not None and "selected" not in given and picture.model is not before.model:
            options["selected"] = _followed(current["selected"], before.model, picture.model)
        return options, picture

    def _membership(self, clusters: list[int]) -> np.ndarray:
        n_rows = len(self._tree) if self._rows is None else self._rows.n_rows
        return np.isin(self.model.labels[:n_rows], clusters).astype(float)

    def _per_mark(self, row_values: np.ndarray) -> np.ndarray:
        values = np.pad(np.asarray(row_values, float), (0, len(self._tree) - len(row_values)))
        return mean_over_nodes(self._picture.part, self._picture.scene, values)

    def _respond(self, question: Mapping[str, Any]) -> Any:
        wanted = question.get("search")
        return search_answer(self._picture.part, wanted) if isinstance(wanted, str) else None

    def _page_marks(self, picture: TreePicture) -> Any:
        is_whole = len(picture.part.indexed) == len(picture.part.nodes)
        return picture.marks if is_whole else tree_marks(picture.part, MAX_IN_A_PAGE)

    def _page_options(self) -> Mapping[str, Any]:
        is_quick = self._picture.marks.n_shown <= _SMALL_TREE and len(self.summaries) <= 200
        return {"criterion": CRITERIA} if is_quick else {}

    def _chart(self) -> Any:
        from .chart import tree_chart

        picture = self._picture
        return tree_chart(picture.marks, picture.scene, picture.model.n_nodes, self._options())

    def _fallback(self) -> Preview:
        facts = f"{counted(self._picture.marks.n_shown, 'node')} shown as {self.model.n_nodes}"
        # No-break spaces keep the outline's indents in a page.
        outline = [
            shown_name(line).replace("  ", "\xa0\xa0") for line in str(self.model).split("\n")
        ]
        rest = [f"… and {len(outline) - 40} more"] if len(outline) > 40 else []
        return Preview(self.title or "SummaryTree", (facts, *outline[:40], *rest))


def _followed(selected: list[int], before: Summary, after: Summary) -> list[int]:
    """A group stays its parent's group, while there is one; else, whatever holds the node."""
    if not selected:
        return []
    labels = after.labels
    groups = {node.node: number for number, node in enumerate(after.nodes) if node.kind == "group"}
    numbers = (
        groups[node.node] if node.kind == "group" and node.node in groups else labels[node.node]
        for node in (before.nodes[number] for number in selected)
    )
    return list(dict.fromkeys(int(number) for number in numbers if number >= 0))
