"""Parallel coordinates: k-medians and bundling"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

import perclust_widget as pc
from benchmarks.measure import Figure, Skip, blobs, peak_megabytes, reference, seconds, timed


def run() -> Iterator[Figure]:
    pc.KMedians(2).fit(blobs(100, 3))  # imports are not part of any figure
    pc.bundle_lines(blobs(100, 3))
    for part in (_on_reference_tables, _beside_biopython, _growth, _auto_order):
        try:
            yield from part()
        except Skip as reason:
            yield Figure(part.__name__.strip("_").replace("_", " "), f"skipped: {reason}")


def _on_reference_tables() -> Iterator[Figure]:
    for _, known in pd.read_csv(reference("reference/kmedians_best_known.csv")).iterrows():
        table = pd.read_csv(reference(f"tables/{known['table']}")).select_dtypes("number")
        if known["columns"].startswith("first"):
            table = table.iloc[:, : int(known["columns"].split()[1])]
        model = pc.KMedians(known["k"])
        took, _ = timed(lambda model=model, table=table: model.fit(table), 1)
        excess = model.distortion_ / known["mean_manhattan_distortion"] - 1
        yield Figure(
            f"KMedians on {known['table'].split('.')[0]}, k = {known['k']}, over the best known",
            f"{excess:+.2%} in {seconds(took)}",
            "at most +0.3%",
            bool(excess <= 0.003),
        )
    out5d = pd.read_csv(reference("tables/xmdv_out5d.csv"))
    took, _ = timed(lambda: pc.bundle_lines(out5d))
    yield Figure("bundle_lines on out5d, 16,384 × 5", seconds(took), "under 1 s", took < 1)


def _beside_biopython() -> Iterator[Figure]:
    try:
        from Bio.Cluster import clustercentroids, kcluster
    except ImportError:
        raise Skip("Biopython is not installed") from None
    X = blobs(500_000, 8)
    X = (X - X.min(axis=0)) / np.ptp(X, axis=0)

    def our_fit() -> tuple[np.ndarray, np.ndarray]:
        model = pc.KMedians(8).fit(X)
        return model.cluster_centers_, model.labels_

    ours, (centers, labels) = timed(our_fit)
    theirs, (their_labels, _, _) = timed(lambda: kcluster(X, 8, method="m", dist="b"), 1)
    their_centers = clustercentroids(X, clusterid=their_labels, method="m")[0]
    error = np.abs(X - centers[labels]).sum(axis=1).mean()
    their_error = np.abs(X - their_centers[their_labels]).sum(axis=1).mean()
    yield Figure(
        "KMedians beside Biopython's kcluster, 500,000 × 8, k = 8",
        f"{seconds(ours)} against {seconds(theirs)} ({theirs / ours:.1f}×); "
        f"distortion {error:.4f} against {their_error:.4f}",
        "3× faster, at no higher distortion",
        bool(theirs >= 3 * ours and error <= their_error * (1 + 1e-9)),
    )


def _growth() -> Iterator[Figure]:
    large = blobs(10_000_000, 5)
    small = large[:1_000_000]
    works: dict[str, Callable[[np.ndarray], Any]] = {
        "KMedians": lambda X: pc.KMedians(8).fit(X).labels_,
        "bundle_lines": pc.bundle_lines,
    }
    for name, work in works.items():
        times = [timed(lambda X=X, work=work: work(X) is None, 1)[0] for X in (small, large)]
        peaks = [peak_megabytes(lambda X=X, work=work: work(X)) for X in (small, large)]
        if name == "bundle_lines":
            yield Figure(
                f"{name}, a million rows × 5", seconds(times[0]), "under 3 s", times[0] < 3
            )
        ratios = times[1] / times[0], peaks[1] / peaks[0]
        yield Figure(
            f"{name}, from one to ten million rows × 5",
            f"{seconds(times[0])} to {seconds(times[1])} ({ratios[0]:.1f}×); "
            f"{peaks[0]:,.0f} to {peaks[1]:,.0f} MB ({ratios[1]:.1f}×)",
            "at most 12× each",
            max(ratios) <= 12,
        )


def _auto_order() -> Iterator[Figure]:
    X = blobs(1_000_000, 20)
    whole, view = timed(lambda: pc.Parallel(X), 1)
    took, _ = timed(lambda: view.update(order="auto"), 1)
    view.close()
    yield Figure(
        'order="auto" on a million rows × 20, beside making the view',
        f"{seconds(took)} against {seconds(whole)}",
        "under 0.2 s",
        took < 0.2,
    )
