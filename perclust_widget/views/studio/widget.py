"""The design studio."""

from collections.abc import Hashable, Mapping
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Any, Generic, Literal, Unpack, overload

import ipywidgets
import numpy as np
from typing_extensions import TypeVar

from ...data.checks import check_choice, check_flag, listing, suggestion
from ...data.table import TableLike
from ...internal import internal
from ..base.options import text
from ..base.view import WidgetArguments
from ..export.static_pages import CaptionedPage
from ..parallel.options import ParallelOptions
from ..parallel.widget import Parallel
from ..scatter.options import ScatterDesign
from ..scatter.widget import Scatter
from ..tree.widget import SummaryTree, SummaryTreeOptions
from .comparison import Comparison
from .cross_scores import CrossScorer
from .kind import Kind
from .panel import Panel
from .parallel_kind import ParallelKind
from .scatter_kind import ScatterKind
from .scene import ReportScene
from .slot import Slot
from .tree_kind import TreeKind

if TYPE_CHECKING:
    import pandas as pd

MAX_PINS = 4
_CURRENT = "current"
_LATEST = "pinned"
_KINDS: dict[str, type[Kind[Any]]] = {
    "scatter": ScatterKind,
    "parallel": ParallelKind,
    "tree": TreeKind,
}

Designed = TypeVar("Designed", default=Scatter)


class StudioArguments(ScatterDesign, WidgetArguments):
    """The keywords of a studio for a scatterplot."""


class ParallelStudioArguments(ParallelOptions, WidgetArguments):
    """The keywords of a studio for parallel coordinates."""


class TreeStudioArguments(SummaryTreeOptions, WidgetArguments):
    """The keywords of a studio for a tree."""


class Studio(ipywidgets.VBox, Generic[Designed]):
    """Design a clustered picture in four steps, around a live view.

    The steps are: what looks different (the distortion), soft or hard, how to fit, and how to draw.
    A report under the view compares the design with plain k-means and with pinned designs.

    Parameters
    ----------
    data : table or tree
        A table in memory; for a tree, whatever ``SummaryTree`` takes.
    x, y : column name, optional
        A scatterplot's first axes. By default, the first two quantities.
    kind : {"scatter", "parallel", "tree"}, default "scatter"
        The view to design: a ``Scatter``, a ``Parallel`` or a ``SummaryTree``.
    **options
        The first design, as options of that view.

    Attributes
    ----------
    view : Scatter, Parallel or SummaryTree
        The live view. Set its options, and the panel follows.
    pins : dict
        The views of the pinned designs by name, oldest first.
    pinned : view or None
        The view of the design that was pinned last.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> studio = pc.Studio(pc.datasets.iris(), "petal_length", "petal_width")
    >>> studio.pin()
    >>> studio.view.color = "species"
    >>> studio.compare().index.tolist()
    ['current', 'pinned']
    """

    @overload
    def __init__(
        self: "Studio[Scatter]",
        data: TableLike,
        x: Hashable | None = None,
        y: Hashable | None = None,
        *,
        kind: Literal["scatter"] = "scatter",
        **options: Unpack[StudioArguments],
    ) -> None: ...

    @overload
    def __init__(
        self: "Studio[Parallel]",
        data: TableLike,
        *,
        kind: Literal["parallel"],
        **options: Unpack[ParallelStudioArguments],
    ) -> None: ...

    @overload
    def __init__(
        self: "Studio[SummaryTree]",
        data: TableLike,
        *,
        kind: Literal["tree"],
        **options: Unpack[TreeStudioArguments],
    ) -> None: ...

    def __init__(
        self,
        data: TableLike,
        x: Hashable | None = None,
        y: Hashable | None = None,
        *,
        kind: Literal["scatter", "parallel", "tree"] = "scatter",
        **options: Any,
    ) -> None:
        self._kind = _KINDS[check_choice("kind", kind, tuple(_KINDS))]()
        layout = {"layout": options.pop("layout")} if "layout" in options else {}
        self._live = Slot(_CURRENT, self._kind.first_view(data, x, y, options))
        try:
            self._comparison(self._live)
        except BaseException:
            self._live.close()
            raise
        self._pins: list[Slot] = []
        self._scorer = CrossScorer(self._kind)
        self._lit = False
        self._steps = Panel("steps", kind, self._apply)
        self._report = Panel("report", kind, self._apply)
        columns = f"repeat(auto-fit, minmax(min({self._kind.least_width}px, 100%), 1fr))"
        self._grid = ipywidgets.GridBox(layout={"grid_template_columns": columns})
        super().__init__([self._steps, self._grid, self._report], **layout)
        self._own_layout = None if self.layout is layout.get("layout") else self.layout
        self.add_class("perclust-studio-box")
        self._refresh()
        self._live.view.observe(self._refresh, list(self._live.view.option_traits()))

    @property
    def view(self) -> Designed:
        return self._live.view

    @property
    def pins(self) -> dict[str, Designed]:
        return {slot.name: slot.view for slot in self._pins}

    @property
    def pinned(self) -> Designed | None:
        return self._pins[-1].view if self._pins else None

    def pin(self, name: str | None = None) -> None:
        """Keep the current design beside the live view. Beyond four, the oldest one goes.

        Parameters
        ----------
        name : str, optional
            It replaces a pinned design of that name. Without one, the new design is "pinned", and
            the one that was called so gets a number.
        """
        if name is not None and text("name", name).strip() in ("", _CURRENT):
            raise ValueError(f"name must not be empty or {_CURRENT!r}; found {name!r}.")
        view = self._kind.copy(self._live.view)
        slot = Slot(name or _LATEST, view)
        if name is None:
            self._number_latest()
        others = [each for each in self._pins if each.name != slot.name]
        self._keep([*others, slot][-MAX_PINS:])
        view.observe(self._refresh, list(view.option_traits()))

    def unpin(self, name: str | None = None) -> None:
        """Remove a pinned design.

        Parameters
        ----------
        name : str, optional
            By default, all of them.
        """
        gone = self._pins if name is None else [self._pin_named(name)]
        self._keep([slot for slot in self._pins if slot not in gone])

    def restore(self, name: str = _LATEST) -> None:
        """Make a pinned design the current one. It stays pinned.

        Parameters
        ----------
        name : str, default "pinned"
            One of the keys of ``pins``.
        """
        self._live.view.update(**self._pin_named(name).view.option_values())

    def to_code(self) -> str:
        """Python source that makes the live view again from a variable ``data``.

        A channel or a function of your own is written as a variable.
        """
        return self._kind.code(self._live.view)

    def compare(self) -> "pd.DataFrame":
        """A data frame with a row for the current design, and one for each pinned design.

        ``n_clusters``, ``rate`` and ``distortion`` describe the fit on screen.
        ``perceptual_distortion`` and ``data_space_distortion`` are those of two hard clusterings
        of that size: by what is drawn, and by k-means on the standardised columns. ``misplaced``
        counts the rows that k-means puts with a centroid that looks farther than another. In place
        of those three, a tree has the ``max_entropy_distortion`` of the usual summary.

        Each row is in its own design's distortion. ``cross_scores`` puts them on one scale.
        """
        import pandas as pd

        rows = {slot.name: asdict(self._comparison(slot).measures) for slot in self._slots()}
        frame = pd.DataFrame.from_dict(rows, orient="index").rename_axis("design")
        if not isinstance(self._kind, TreeKind):
            return frame
        frame = frame.drop(columns=["perceptual_distortion", "misplaced"])
        return frame.rename(columns={"data_space_distortion": "max_entropy_distortion"})

    def cross_scores(self, *, relative: bool = False) -> "pd.DataFrame":
        """Each design's clusters (rows), scored by each design's distortion (columns).

        Each row of the table keeps its most probable cluster, and the column's design places the
        centres. Lower is better. Compare the numbers within a column.

        Parameters
        ----------
        relative : bool, default False
            Divide each column by the distortion of a single cluster, as the panel does.
        """
        import pandas as pd

        slots = self._slots()
        scores = self._scorer.scores([s.view for s in slots], check_flag("relative", relative))
        names = [slot.name for slot in slots]
        axes = (pd.Index(names, name=title) for title in ("clusters of", "distortion of"))
        return pd.DataFrame(scores, *axes)

    def misplaced_rows(self) -> Any:
        """The rows that k-means misplaces under the current design, as the kind of table given."""
        misplaced = self._comparison(self._live).misplaced
        if misplaced is None:
            raise ValueError("misplaced_rows is about k-means, which does not apply to a tree.")
        return self._live.view.picture.rows.take(np.flatnonzero(misplaced))

    def close(self) -> None:
        """Close the studio and every widget in it."""
        if self.comm is not None:
            parts = self._steps, self._report, self._grid
            for widget in (*parts, *(p.layout for p in parts), self._own_layout, *self._slots()):
                if widget is not None:
                    widget.close()
        super().close()

    @internal
    def static_pages(self) -> list[CaptionedPage]:
        """Each design, under its name if there are several."""
        return [
            (slot.name if self._pins else "", page)
            for slot in self._slots()
            for _, page in slot.view.static_pages()
        ]

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        preview = self._live.view.still_preview().mime_bundle()
        return {**super()._repr_mimebundle_(**kwargs), **preview}

    def _slots(self) -> list[Slot]:
        return [self._live, *self._pins]

    def _pin_named(self, name: str) -> Slot:
        names = list(self.pins)
        if name not in names:
            known = f" The names are {listing(names)}." if names else " None is pinned."
            raise ValueError(
                f"name: no design is pinned as {name!r}.{suggestion(name, names) or known}"
            )
        return self._pins[names.index(name)]

    def _number_latest(self) -> None:
        """It gets the number after the highest so far."""
        endings = [name.removeprefix(f"{_LATEST} ") for name in self.pins]
        number = 1 + max((int(ending) for ending in endings if ending.isdecimal()), default=0)
        for slot in self._pins:
            if slot.name == _LATEST:
                slot.name = f"{_LATEST} {number}"

    def _keep(self, pins: list[Slot]) -> None:
        gone = [slot for slot in self._pins if slot not in pins]
        self._pins = pins
        self._refresh()
        for slot in gone:
            slot.close()

    def _apply(self, change: Mapping[str, Any]) -> None:
        view = self._live.view
        view.update(**self._kind.options_for(view, change))
        if "pin" in change:
            self.pin() if change["pin"] else self.unpin()
        if "unpin" in change:
            self.unpin(change["unpin"])
        if "restore" in change:
            self.restore(change["restore"])
        if "lit" in change:
            self._lit = bool(change["lit"])
            if self._lit:
                view.selected = []
            else:
                view.show_linked(None)
            self._refresh()

    def _refresh(self, _change: Any = None) -> None:
        slots = self._slots()
        for slot in slots:
            slot.show_caption(self._live.view if self._pins else None)
        self._grid.children = tuple(slot.box for slot in slots)
        self._show_steps()
        self._show_report()

    def _show_steps(self) -> None:
        design = self._kind.design(self._live.view)
        design = replace(design, pins=list(self.pins), is_full=len(self._pins) == MAX_PINS)
        try:
            design = replace(design, code=self.to_code())
        except ValueError as error:
            design = replace(design, code_problem=str(error))
        self._steps.show(design)

    def _show_report(self) -> None:
        view = self._live.view
        views = [slot.view for slot in self._slots()]
        comparison = self._comparison(self._live)
        if self._lit and comparison.misplaced is not None:
            view.show_linked(comparison.misplaced.astype(float))
        if not self._pins:
            self._scorer.forget()
        report = ReportScene(
            names=[slot.name for slot in self._slots()],
            measures=[self._comparison(slot).measures for slot in self._slots()],
            scores=self._scorer.scores(views, relative=True).ravel() if self._pins else None,
            n_scored=len(self._kind.scored_rows(views)) if self._pins else 0,
            n_shown=view.picture.rows.n_shown,
            figure=comparison.figure,
            lit=self._lit,
        )
        self._report.show(report)

    def _comparison(self, slot: Slot) -> Comparison:
        return self._kind.comparison(slot.view, slot.cache)
