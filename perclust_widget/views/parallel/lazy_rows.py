"""A lazy table as lines: a sample is fitted and drawn; the engine gives bands and counts."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import or_
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from ...data.column import Column
from ...data.lazy import LazyTable, all_of, fetch, present, totals
from ...models.clustering.base import Clustering
from ...perception.lazy import placed
from ...perception.scales import Scale, ScaleKind
from .brushes import Brush
from .rows import (
    ClusterStatistics,
    Lines,
    draws_all,
    no_place,
    placeable,
    sample_size,
    scaled_columns,
)


@dataclass(frozen=True, eq=False)
class LazyLines(Lines):
    """``points`` and the columns' values are those of the sample.

    ``frame`` has the rows with any value, and on axis i their value ``v{i}`` and height ``h{i}``.
    """

    frame: Any

    def column(self, name: Hashable, argument: str) -> Column:
        for column in self.columns:
            if column.name == name:
                return column
        self.table.position(name, argument)
        raise ValueError(
            f"{argument}: only the axes are fetched from a lazy table, and {name!r} is not one. "
            "Add it to columns."
        )

    def labels(self, model: Clustering) -> np.ndarray:
        return model._label(self.points)

    def statistics(self, model: Clustering, quantiles: tuple[float, float]) -> ClusterStatistics:
        frame, scores = self._scored(self.frame, model)
        # The lowest number among the best: each of the others is pushed past every number.
        ranks = [
            (nw.col(score) < nw.col("best")).cast(nw.Float64) * model.n_clusters + int(number)
            for number, score in zip(model._numbers, scores, strict=True)
        ]
        frame = frame.with_columns(cluster=nw.min_horizontal(ranks))
        # Dask has no exact quantile over several partitions.
        exact = not frame.implementation.is_dask() or quantiles == (0, 1)
        axes = range(len(self.columns))
        ends = {
            f"end{side}_{axis}": _quantile(nw.col(f"h{axis}"), share)
            for side, share in enumerate(quantiles if exact else (0, 1))
            for axis in axes
        }
        frame = frame.select("cluster", *(f"h{axis}" for axis in axes))
        found = fetch(frame.group_by("cluster").agg(nw.len().alias("count"), **ends))
        clusters = found["cluster"].astype(int)
        counts = np.zeros(model.n_clusters, int)
        counts[clusters] = found["count"]
        if not exact:
            sampled = super().statistics(model, quantiles)
            return replace(sampled, counts=counts, exact_bands=len(self.points) == self.n_shown)
        bands = np.full((2, model.n_clusters, len(axes)), np.nan)
        for side, axis in np.ndindex(2, len(axes)):
            bands[side, clusters, axis] = found[f"end{side}_{axis}"]
        return ClusterStatistics(counts, *bands)

    def membership(
        self, model: Clustering, clusters: list[int], brushes: Sequence[Brush]
    ) -> np.ndarray:
        raise ValueError(
            "membership would fetch every row of a lazy table. Use selected_rows(), which stays "
            "lazy, or model.predict_proba on rows that you have in memory."
        )

    def count(self, model: Clustering, clusters: list[int], brushes: Sequence[Brush]) -> int:
        return int(totals(self._chosen(model, clusters, brushes, 0.5), [nw.len()])[0])

    def rows(
        self, model: Clustering, clusters: list[int], brushes: Sequence[Brush], least: float
    ) -> Any:
        return self.table.restored(self._chosen(model, clusters, brushes, least))

    def _chosen(
        self, model: Clustering, clusters: list[int], brushes: Sequence[Brush], least: float
    ) -> Any:
        frame = self.frame
        for brush in brushes:
            values = nw.col(f"v{self.axis(brush.axis)}")
            frame = frame.filter(all_of([brush.passes(values, ~values.is_null())]))
        chosen = np.isin(model._numbers, clusters)
        if chosen.all() or (brushes and not clusters):
            return frame
        if not chosen.any():
            return frame.filter(nw.col("h0") < -1)
        frame, scores = self._scored(frame, model)
        if math.isinf(model.beta_):
            ranks = [
                (nw.col(score) < nw.col("best")).cast(nw.Float64) * len(scores) + place
                for place, score in enumerate(scores)
            ]
            frame = frame.with_columns(place=nw.min_horizontal(ranks))
            return frame.filter(
                nw.col("place").is_in(np.flatnonzero(chosen).astype(float).tolist())
            )
        odds = [(nw.col(score) - nw.col("best")).exp() for score in scores]
        ours = _total([each for each, wanted in zip(odds, chosen, strict=True) if wanted])
        frame = frame.with_columns(share=ours / _total(odds))
        return frame.filter((nw.col("share") >= least) & (nw.col("share") > 0))

    def _scored(self, frame: Any, model: Clustering) -> tuple[Any, list[str]]:
        """The frame with a score for each remaining cluster, and their greatest as ``best``."""
        scores = {}
        for number, center in zip(model._numbers, model._centers.tolist(), strict=True):
            terms = []
            for axis, at in enumerate(center):
                gap = nw.col(f"h{axis}") - at
                term = gap.abs() if model.distortion == "manhattan" else gap * gap
                terms.append(term.fill_null(0.0) if self.n_gaps[axis] else term)
            prior = math.log(max(model.weights_[number], 1e-300))
            hard = math.isinf(model.beta_)
            scores[f"s{number}"] = (
                _total(terms) * -1 if hard else _total(terms) * -model.beta_ + prior
            )
        frame = frame.with_columns(**scores)
        return frame.with_columns(best=nw.max_horizontal(list(scores))), list(scores)


def _quantile(heights: nw.Expr, share: float) -> nw.Expr:
    if share in (0, 1):
        return heights.max() if share else heights.min()
    return heights.quantile(share, interpolation="linear")


def _total(terms: list[nw.Expr]) -> nw.Expr:
    """A sum from left to right as in memory, so that ties agree; long ones by halves."""
    if len(terms) > 32:
        return _total(terms[: len(terms) // 2]) + _total(terms[len(terms) // 2 :])
    return reduce(lambda total, term: total + term, terms)


def without_values(table: LazyTable, names: Sequence[Hashable]) -> list[Hashable]:
    """The columns that have no finite value. The first rows usually show that there are none."""
    doubtful = list(names)
    for frame in (table.frame.head(1_000), table.frame):
        if doubtful:
            counts = [present(table.number(name)).cast(nw.Float64).sum() for name in doubtful]
            n_rows, *found = totals(frame, [nw.len(), *counts])
            doubtful = [name for name, count in zip(doubtful, found, strict=True) if not count > 0]
    return doubtful if n_rows else []


def lay_out_lazily(
    table: LazyTable, names: Sequence[Hashable], kinds: Mapping[Hashable, ScaleKind]
) -> LazyLines:
    """Two queries: the ranges and counts, then the sample."""
    axes = scaled_columns(table, names, kinds)
    numbers = [table.number(name) for name in names]
    fits = [
        all_of([present(number), number > 0]) if kind == "log" else present(number)
        for number, (_, kind) in zip(numbers, axes, strict=True)
    ]
    values = {f"v{i}": nw.when(fits[i]).then(number) for i, number in enumerate(numbers)}
    frame = table.frame.with_columns(**values)
    has_any = reduce(or_, [~nw.col(key).is_null() for key in values])
    odd = [
        (~ok & all_of([number.abs() >= 0, ~number.is_nan()])).cast(nw.Float64)
        for number, ok in zip(numbers, fits, strict=True)
    ]
    facts = [(nw.col(key).min(), nw.col(key).max(), nw.col(key).count()) for key in values]
    found = totals(
        frame.with_columns(shown=has_any.cast(nw.Float64), odd=_total(odd)),
        [nw.len(), nw.col("shown").sum(), nw.col("odd").sum(), *(f for fs in facts for f in fs)],
    )
    if found[0] == 0:
        raise ValueError("The table is empty; at least one row is needed.")
    n_rows, n_shown, n_unplaced = (int(total) for total in found[:3])
    table.n_rows = n_rows
    scales = []
    for (column, kind), (low, high, count) in zip(axes, found[3:].reshape(-1, 3), strict=True):
        if count == 0:
            raise no_place(column, kind)
        scales.append(Scale(float(low), float(high), kind))

    size = n_rows if draws_all(n_rows, len(axes)) else sample_size(len(axes))
    drawn = np.array(table.sample(numbers, min(size * n_rows // n_shown, 10 * size)))
    # Engines return rows in any order, and the picture must not depend on it.
    drawn = drawn[:, np.lexsort(drawn)]
    points = np.array(
        [
            scale.place(np.where(placeable(own, scale.kind), own, np.nan))
            for own, scale in zip(drawn, scales, strict=True)
        ]
    )
    kept = ~np.isnan(points).all(axis=0)
    if not kept.any():
        raise ValueError(
            f"Only {n_shown:,} of {n_rows:,} rows have a value, too few to sample; "
            "filter the others out in the engine first."
        )
    heights = {f"h{i}": placed(scale, nw.col(f"v{i}")) for i, scale in enumerate(scales)}
    return LazyLines(
        table,
        tuple(replace(c, values=own[kept]) for (c, _), own in zip(axes, drawn, strict=True)),
        tuple(scales),
        points.compress(kept, axis=1).T,
        None,
        n_rows,
        n_shown,
        tuple(n_shown - int(count) for count in found[5::3]),
        n_unplaced,
        (frame.filter(has_any) if n_shown < n_rows else frame).with_columns(**heights),
    )
