"""The estimator that a scatterplot's options stand for."""

import math

import numpy as np

from ...models.clustering.base import Clustering
from ...models.clustering.hard import HardClustering
from ...models.clustering.rate import model_for_rate
from ...models.clustering.soft import SoftClustering
from ..base.cache import Cache
from ..base.options import Options
from .channels import ChannelRows
from .discs import PIXEL
from .rows import ScatterRows

#: A square of this side has room for about so many discs.
_ROOM_SIDE = 8 * PIXEL
_DISCS_IN_ROOM = 2


def default_n_clusters(rows: ScatterRows) -> int:
    """More rows earn more clusters, up to the hundred that a plot can show apart.

    Where the rows are so squeezed that most discs would have no room, there are only those that do.
    """
    wanted = min(max(round(math.sqrt(rows.n_shown) / 2), 3), 100, rows.n_distinct)
    room = _room_for(wanted, rows)
    return wanted if 2 * room > wanted else max(round(room), 3)


def _room_for(wanted: int, rows: ScatterRows) -> float:
    """How many of the clusters, spread as the rows are, can be drawn where they lie."""
    cells = rows.problem.working_cells
    x, y = (cells.points[:, :2] / _ROOM_SIDE).astype(np.intp).T
    mass = np.bincount(x * (y.max() + 1) + y, cells.mass)
    # Discs that differ in another channel are worth moving apart.
    kinds = rows.channels.values() if isinstance(rows, ChannelRows) else ()
    most = _DISCS_IN_ROOM * (1 + 2 * sum(channel.weight > 0 for channel in kinds))
    return float(np.minimum(wanted * mass, most).sum())


def unfitted_model(rows: ScatterRows, options: Options, cache: Cache) -> Clustering:
    shared = {name: options[name] for name in ("centroid", "init", "random_state")}
    if isinstance(rows, ChannelRows):
        shared["distortion"] = rows.distortion
    else:
        shared.update(distortion=options["distortion"], normalize=rows.screen.scales)
    asked = options["n_clusters"]
    n_clusters = asked or cache.get("n_clusters", rows, lambda: default_n_clusters(rows))
    if options["hard"]:
        return HardClustering(n_clusters, **shared)
    soft = SoftClustering(n_clusters, beta=options["beta"], **shared)
    rate = options["rate"]
    if rate is None:
        return soft
    key = rows, repr(soft), rate, asked
    return cache.get("rate", key, lambda: model_for_rate(soft, rows.problem, rate, asked))
