"""Visual channels and representative samples

Distortion is the mean perceptual distortion from a row to its centroid, under the same channels.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

import perclust_widget as pc
from benchmarks.measure import Figure, blobs, reference, seconds, timed
from perclust_widget import channels as ch
from perclust_widget.data.inputs import as_table

_TARGET_SECONDS = 2
_STAR_SECONDS = 3


def _designs() -> Iterator[tuple[str, Any, int, list[Any]]]:
    """A name, the complete rows of a real table, a number of clusters and the channels."""
    import pandas as pd

    diamonds = pd.read_csv(reference("tables/diamonds.csv.gz"))
    wine = pd.read_csv(reference("tables/wine.csv"))
    designs = [
        ("diamonds", diamonds, 50, ("carat", "price"), [ch.Hue("cut"), ch.Size("table")]),
        (
            "penguins",
            pc.datasets.penguins(),
            12,
            ("bill_length_mm", "bill_depth_mm"),
            [ch.Hue("species"), ch.Size("body_mass_g")],
        ),
        (
            "cars",
            pc.datasets.cars(),
            12,
            ("horsepower", "mpg"),
            [ch.Shape("origin"), ch.Color("weight")],
        ),
        ("wine", wine, 10, ("x1", "x7"), [ch.Luminance("x10"), ch.Size("x13")]),
        ("flights", pc.datasets.flights(), 30, ("distance", "delay"), [ch.Tilt("time", period=24)]),
    ]
    for name, table, k, axes, others in designs:
        channels = [ch.Position(*axes), *others]
        yield name, table[[c for each in channels for c in each.columns]].dropna(), k, channels


def _k_means(table: Any, k: int) -> tuple[np.ndarray, Any]:
    """Labels and centroids; numbers are standardised, and categories become indicators."""
    import pandas as pd
    from sklearn.cluster import KMeans
    from sklearn.preprocessing import scale

    numbers = table.select_dtypes("number")
    names = [pd.get_dummies(table[name]) for name in table if name not in numbers]
    labels = KMeans(k, n_init=3, random_state=0).fit_predict(np.hstack([scale(numbers), *names]))
    rules = {name: "mean" if name in numbers else lambda v: v.mode().iloc[0] for name in table}
    return labels, table.groupby(labels).agg(rules)


def _quality(name: str, table: Any, k: int, channels: list[Any]) -> Iterator[Figure]:
    distortion = pc.Distortion(channels)
    model = pc.HardClustering(k, distortion=distortion).fit(table)
    space = model.result.space
    points = space.encode(as_table(table))

    def cost(centers: Any, labels: np.ndarray | None = None) -> float:
        places = space.encode(as_table(centers))
        labels = space.metric.nearest(points, places) if labels is None else labels
        return float(space.metric.paired(points, places[labels]).mean())

    labels, centroids = _k_means(table, k)
    ours, theirs = cost(model.cluster_centers_), cost(centroids, labels)
    shown = ", ".join(type(channel).__name__.lower() for channel in channels)
    yield Figure(
        f"Distortion over that of scikit-learn's KMeans: {name} ({shown}), k = {k}",
        f"{ours / theirs:.3f} ({ours:.4f} against {theirs:.4f})",
        "below 1",
        ours < theirs,
    )
    ours = cost(pc.representative_sample(table, k, distortion=distortion).rows)
    best = min(cost(table.sample(k, random_state=seed)) for seed in range(20))
    yield Figure(
        f"A sample's distortion over the best of 20 random ones: {name}, n = {k}",
        f"{ours / best:.3f} ({ours:.4f} against {best:.4f})",
        "below 1",
        ours < best,
    )


def _stars() -> Iterator[Figure]:
    """The ready-made star, and a designer's own with a notch between each two points."""
    from sklearn.cluster import KMeans

    rows = blobs(50_000, 8)
    table = dict(zip("xyabcdef", rows.T, strict=True))
    angles = np.arange(12) * np.pi / 6

    def notched(values: np.ndarray) -> np.ndarray:
        radii = np.full((len(values), 12), 0.2)
        radii[:, ::2] += 0.8 * values
        return radii[:, :, None] * np.column_stack([np.sin(angles), np.cos(angles)])

    yardstick, _ = timed(lambda: KMeans(50, n_init=1, random_state=0).fit(rows))
    for name, glyph in (
        ("`Star`", ch.Star(*"abcdef")),
        ("a `Glyph`", ch.Glyph([*"abcdef"], notched)),
    ):
        took, _ = timed(lambda g=glyph: pc.Scatter(table, "x", "y", glyph=g, n_clusters=50).close())
        what = f"Scatter of 50,000 six-pointed stars, k = 50, as {name}"
        measured = f"{seconds(took)} (KMeans on the columns: {seconds(yardstick)})"
        yield Figure(what, measured, "under 3 s", took < _STAR_SECONDS)


def run() -> Iterator[Figure]:
    designs = list(_designs())
    diamonds = designs[0][1]

    def draw(**options: Any) -> None:
        shown = {"color": "cut", "size": "table", "n_clusters": 50}
        pc.Scatter(diamonds, "carat", "price", **shown, **options).close()

    what = "Scatter of 53,940 diamonds with position, hue and size, k = 50"
    for kind, options in ("soft", {}), ("hard", {"hard": True}):
        took, _ = timed(lambda options=options: draw(**options))
        yield Figure(f"{what}, {kind}", seconds(took), "under 2 s", took < _TARGET_SECONDS)
    yield Figure(f"{what}, integrality 1.5", seconds(timed(lambda: draw(integrality=1.5))[0]))
    yield from _stars()
    for design in designs:
        yield from _quality(*design)
