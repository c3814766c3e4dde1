"""The estimator that a scatterplot's options stand for."""

import math

from ...models.clustering.base import Clustering
from ...models.clustering.hard import HardClustering
from ...models.clustering.rate import model_for_rate
from ...models.clustering.soft import SoftClustering
from ..base.cache import Cache
from ..base.options import Options
from .channels import ChannelRows
from .rows import ScatterRows


def default_n_clusters(rows: ScatterRows) -> int:
    """More rows earn more clusters, up to the hundred that a plot can show apart."""
    return min(max(round(math.sqrt(rows.n_shown) / 2), 3), 100, len(rows.problem.cells))


def unfitted_model(rows: ScatterRows, options: Options, cache: Cache) -> Clustering:
    shared = {name: options[name] for name in ("centroid", "init", "random_state")}
    if isinstance(rows, ChannelRows):
        shared["distortion"] = rows.distortion
    else:
        shared.update(distortion=options["distortion"], normalize=rows.screen.scales)
    asked = options["n_clusters"]
    n_clusters = asked or default_n_clusters(rows)
    if options["hard"]:
        return HardClustering(n_clusters, **shared)
    soft = SoftClustering(n_clusters, beta=options["beta"], **shared)
    rate = options["rate"]
    if rate is None:
        return soft
    key = rows, repr(soft), rate, asked
    return cache.get("rate", key, lambda: model_for_rate(soft, rows.problem, rate, asked))
