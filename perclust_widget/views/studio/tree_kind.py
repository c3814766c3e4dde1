"""The studio's steps for summary trees."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...data.checks import check_number
from ...data.table import TableLike
from ...models.summary_tree import Summary
from ...models.summary_tree.costs import Criterion
from ...models.summary_tree.own_distortion import OwnDistortion, distortion_table, name_of
from ...models.summary_tree.summarize import summarize_part
from ..base.cache import Cache
from ..base.options import Options
from ..export.code import view_code
from ..tree.rows import TreeRows, same_nodes
from ..tree.widget import SummaryTree
from .comparison import Comparison
from .kind import Kind, refuse_axes
from .scene import Measures, TreeDesign

_SETTINGS = ("n_nodes", "beta", "style", "color_by")
_MAX_POWER = 4
_FIRST_POWER = 2.0
#: The panel draws the distortion of so many levels.
_N_DRAWN_LEVELS = 6


@dataclass(frozen=True)
class PowerOfDepth:
    """Hamming's distortion at a power of 0, and that of depth at 1."""

    power: float
    __name__ = "distortion"

    def __call__(self, levels: int) -> float:
        return (1 + levels) ** self.power

    def __repr__(self) -> str:
        return f"(1 + levels) ** {self.power:g}"

    def source(self) -> str:
        return f"def {self.__name__}(levels):\n    return (1 + levels) ** {self.power!r}"


class TreeKind(Kind[SummaryTree]):
    least_width = 460
    #: The user's last function, which the panel offers to go back to.
    _own: OwnDistortion | None = None

    def first_view(self, data: TableLike, x: Any, y: Any, options: Options) -> SummaryTree:
        refuse_axes("tree", x, y, "levels")
        return SummaryTree(data, **options)

    def copy(self, view: SummaryTree) -> SummaryTree:
        source = view.tree if view.levels is None else view.picture.rows.table
        return SummaryTree(source, **view.option_values())

    def design(self, view: SummaryTree) -> TreeDesign:
        criterion = view.criterion
        summary = view.picture.model
        settings: dict[str, Any] = {name: getattr(view, name) for name in _SETTINGS}
        settings |= {"n_nodes": summary.n_nodes, "beta": summary.beta, "criterion": criterion}
        if isinstance(criterion, PowerOfDepth):
            settings |= {"criterion": "power", "power": criterion.power}
        elif callable(criterion):
            self._own = criterion
            settings["criterion"] = "own"
        deepest = min(int(view.tree.topology.depths.max()), _N_DRAWN_LEVELS - 1)
        return TreeDesign(
            settings=settings,
            n_drawn=summary.n_nodes,
            max_nodes=len(view.summaries),
            own_name=None if self._own is None else name_of(self._own),
            by_level=_by_level(criterion, deepest).tolist(),
            is_proved=summary.gap == 0,
        )

    def options_for(self, view: SummaryTree, change: Mapping[str, Any]) -> Options:
        options = {name: change[name] for name in _SETTINGS if name in change}
        criterion = change.get("criterion", "power" if "power" in change else None)
        if criterion == "power":
            power = check_number("power", change.get("power", _FIRST_POWER), 0, _MAX_POWER)
            criterion = PowerOfDepth(power)
        elif criterion == "own":
            criterion = self._own
        return options if criterion is None else {**options, "criterion": criterion}

    def comparison(self, view: SummaryTree, cache: Cache) -> Comparison:
        """The usual practice is the summary of greatest entropy."""
        picture = view.picture
        rows = picture.rows
        summary = picture.model
        nodes = None if len(rows.nodes) == len(rows.tree) else rows.nodes
        problem: Any = len(picture.summaries), "entropy", None, "exact", view.time_limit
        usual = picture.summaries
        if view.criterion != "entropy":
            key = rows, problem
            usual = cache.get("entropy", key, lambda: summarize_part(rows.tree, nodes, *problem))

        def compare() -> Comparison:
            theirs = tree_distortion(usual[summary.n_nodes], rows, view.criterion)
            ours = summary.distortion
            return Comparison(Measures(summary.n_nodes, summary.entropy, ours, ours, theirs, 0))

        return cache.get("comparison", summary, compare)

    def fit_of(self, view: SummaryTree) -> Hashable:
        return view.picture.model

    def scored_rows(self, views: Sequence[SummaryTree]) -> np.ndarray:
        """A tree is always scored whole."""
        return np.empty(0, np.intp)

    def score(self, view: SummaryTree | None, judge: SummaryTree, rows: np.ndarray) -> float:
        part = judge.picture.rows
        if view is None:
            return tree_distortion(judge.summaries[1], part, judge.criterion)
        own = view.picture.rows
        if not (same_nodes(own.tree, part.tree) and np.array_equal(own.holds, part.holds)):
            return np.nan
        return tree_distortion(view.picture.model, part, judge.criterion)

    def code(self, view: SummaryTree) -> str:
        if not isinstance(view.criterion, PowerOfDepth):
            return view.to_code()
        return view_code(view.call_source(), ["", view.criterion.source(), "", ""])


def tree_distortion(summary: Summary, rows: TreeRows, criterion: Criterion) -> float:
    """The expected distortion of any summary of these nodes, under their weights."""
    depths = rows.tree.topology.depths
    # The tops of a group are the children of its node.
    tops = np.array([depths[node.node] + (node.kind == "group") for node in summary.nodes])
    is_contracted = np.array([node.kind != "node" for node in summary.nodes])
    labels = summary.labels[rows.nodes]
    levels = depths[rows.nodes] - tops[labels]
    errors = _by_level(criterion, int(levels.max()))[levels] * is_contracted[labels]
    return float(np.average(errors, weights=rows.tree.weights[rows.nodes]))


def _by_level(criterion: Criterion, deepest: int) -> np.ndarray:
    """Entropy is no distortion, so its summaries are measured by Hamming's."""
    function = criterion if callable(criterion) else PowerOfDepth(float(criterion == "depth"))
    return distortion_table(function, deepest)
