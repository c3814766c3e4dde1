"""The studio's steps for parallel coordinates."""

from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ...data.table import Table, TableLike
from ..base.cache import Cache
from ..base.options import Options
from ..parallel.columns import default_choice
from ..parallel.fits import Fit
from ..parallel.widget import Parallel
from .comparison import Comparison, compare_lines
from .kind import TableKind, refuse_axes, table_in_memory
from .scene import AxisChoice, ParallelDesign

_SETTINGS = ("distortion", "hard", "n_clusters", "beta", "mode", "quantiles")
#: The axes' shares of the error are measured on this many lines, and on fewer if axes are many.
_N_MEASURED = 10_000
_MAX_MEASURED_VALUES = 20_000_000


class ParallelKind(TableKind):
    least_width = 460

    def first_view(self, data: TableLike, x: Any, y: Any, options: Options) -> Parallel:
        refuse_axes("parallel", x, y, "columns")
        table = table_in_memory(data)
        self._offered = _possible_axes(table)
        return Parallel(table, **options)

    def copy(self, view: Parallel) -> Parallel:
        return Parallel(view.picture.rows.table, **view.option_values())

    def design(self, view: Parallel) -> ParallelDesign:
        picture = view.picture
        rows = picture.rows
        table = rows.table
        shares = error_shares(picture.fit)
        shown = _axes_of(view)
        self._offered += [name for name in shown if name not in self._offered]
        axes = []
        for name in sorted(self._offered, key=table.position):
            column = table.column(name)
            choice = AxisChoice(table.position(name), column.title, column.kind == "number")
            if name in shown:
                axis = rows.axis(name)
                choice = replace(
                    choice,
                    scale=rows.scales[axis].kind,
                    weight=view.axis_weights.get(name, 1),
                    share=float(shares[axis]),
                )
            axes.append(choice)
        fit = picture.scene.fit
        settings = {name: getattr(view, name) for name in _SETTINGS}
        settings |= {"n_clusters": fit.n_clusters, "beta": fit.beta}
        settings["auto_order"] = view.order == "auto"
        return ParallelDesign(settings=settings, n_drawn=len(fit.bands.number), axes=axes)

    def options_for(self, view: Parallel, change: Mapping[str, Any]) -> Options:
        """An axis changes by the keys ``shown_<i>``, ``scale_<i>`` and ``weight_<i>``."""
        options = {name: change[name] for name in _SETTINGS if name in change}
        rows = view.picture.rows

        def changed(part: str) -> dict[Hashable, Any]:
            keys = ((name, f"{part}_{i}") for i, name in enumerate(rows.table.names))
            return {name: change[key] for name, key in keys if key in change}

        wanted = dict.fromkeys(_axes_of(view), True) | changed("shown")
        axes = [name for name, is_shown in wanted.items() if is_shown]
        if axes != _axes_of(view):
            options["columns"] = axes
        if "auto_order" in change:
            options["order"] = "auto" if change["auto_order"] else None
            if not change["auto_order"]:
                options |= {"columns": sorted(axes, key=rows.table.position), "flipped": []}
        if weights := changed("weight"):
            options["axis_weights"] = _on(axes, view.axis_weights | weights)
        if scales := changed("scale"):
            # Naming one scale turns off those that the view chose, so they are named too.
            kinds = zip(rows.columns, rows.scales, strict=True)
            chosen = {column.name: s.kind for column, s in kinds if s.kind != "linear"}
            options["scales"] = _on(axes, view.scales | chosen | scales)
        return options

    def comparison(self, view: Parallel, cache: Cache) -> Comparison:
        picture = view.picture
        n_drawn = len(picture.clusters.numbers)
        choice = replace(picture.choice, hard=True, beta=None, n_clusters=n_drawn)
        key = picture.rows, choice
        usual = cache.get("comparison", key, lambda: compare_lines(picture.fits.of(choice)))
        return usual.beside(picture.clusters)


def error_shares(fit: Fit) -> np.ndarray:
    """Each axis's part of the distortion from the lines to their most probable centres."""
    result = fit.result
    affordable = _MAX_MEASURED_VALUES // len(fit.rows.columns) ** 2
    points = fit.rows.drawn_points[: min(_N_MEASURED, affordable)]
    centers = result.centers_by_number[result.label(points)]
    errors = np.zeros(points.shape[1])
    # A gap adds nothing to a distance, so lines with one value each measure that axis alone.
    alone = np.full(points.shape, np.nan)
    for axis in range(len(errors)):
        alone[:, axis] = points[:, axis]
        errors[axis] = result.space.metric.paired(alone, centers).sum()
        alone[:, axis] = np.nan
    return errors / (errors.sum() or 1)


def _possible_axes(table: Table) -> list[Hashable]:
    with suppress(ValueError):  # too many, or too few; the view then says which
        return list(default_choice(table).names)
    return []


def _axes_of(view: Parallel) -> list[Hashable]:
    picture = view.picture
    return [picture.rows.columns[axis].name for axis in picture.arrangement.order]


def _on(axes: list[Hashable], values: Mapping[Hashable, Any]) -> dict[Hashable, Any]:
    return {name: value for name, value in values.items() if name in axes}
