"""The estimator that a scatterplot's options stand for."""

import math

import numpy as np

from ...models.clustering.base import Clustering
from ...models.clustering.hard import HardClustering
from ...models.clustering.rate import model_for_rate
from ...models.clustering.soft import SoftClustering
from ..base.cache import Cache
from ..base.options import Options
from ..export.stored_fits import Ladder
from .channels import ChannelRows
from .discs import PIXEL
from .picture import ScatterPicture
from .rows import ScatterRows

#: A square of this side has room for about one disc. One that shows other channels is larger.
_ROOM_SIDE = 8 * PIXEL
_CHANNEL_ROOM_SIDE = 16 * PIXEL
#: This share of the discs may find no room where they lie. Each try has so many times fewer.
_MOST_CROWDED = 0.25
_FEWER = 0.85
_FEWEST = 3
#: A saved page has at most so many stops of β on either side of the view's own.
_LADDER_STEPS = 4


def default_n_clusters(rows: ScatterRows) -> int:
    """More rows earn more clusters, up to the hundred that a plot can show apart.

    Where the rows are squeezed there are fewer, or their discs would be moved far from them.
    """
    count = min(max(round(math.sqrt(rows.n_shown) / 2), _FEWEST), 100, rows.n_distinct)
    channels = rows.channels.values() if isinstance(rows, ChannelRows) else ()
    cells = rows.problem.working_cells
    side = _CHANNEL_ROOM_SIDE if channels else _ROOM_SIDE
    x, y = (cells.points[:, :2] / side).astype(np.intp).T
    squares = x * (y.max() + 1) + y
    mass = np.bincount(squares, cells.mass)
    n_places = np.bincount(squares)
    # Discs that differ in another channel are worth moving apart.
    room = 1 + sum(channel.weight > 0 for channel in channels)

    def n_crowded_out(count: int) -> float:
        return float(np.maximum(np.minimum(count * mass, n_places) - room, 0).sum())

    while count > _FEWEST and n_crowded_out(count) > _MOST_CROWDED * count:
        count = max(int(_FEWER * count), _FEWEST)
    return count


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


def beta_ladder(picture: ScatterPicture, keeps_count: bool) -> Ladder | None:
    """The fit's own β, then halves and doubles of it in turn, as far as the slider goes."""
    result = picture.clusters
    if result.hard:
        return None
    low, high = picture.scene.beta_range
    factors = (2.0 ** (sign * step) for step in range(1, _LADDER_STEPS + 1) for sign in (-1, 1))
    others = (float(f"{result.beta * factor:.2g}") for factor in factors)
    values = [result.beta, *(beta for beta in others if low <= beta <= high)]
    return Ladder("beta", values, {"n_clusters": result.n_clusters} if keeps_count else {})
