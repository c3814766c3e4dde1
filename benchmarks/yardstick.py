"""A fixed piece of work, by which times on different machines can be compared."""

import numpy as np

from benchmarks.measure import Figure, blobs, seconds, timed

#: The goals are stated for a machine on which one binning pass takes this long.
USUAL_PASS = 0.04
_SIDE = 512


class Yardstick:
    """One pass that puts a million rows in cells: their keys, then three ``bincount``s."""

    def __init__(self) -> None:
        x, y = np.ascontiguousarray(blobs(1_000_000).T)
        x, y = ((axis - axis.min()) / (1.001 * np.ptp(axis)) for axis in (x, y))

        def binned() -> list[np.ndarray]:
            keys = (x * _SIDE).astype(np.intp) * _SIDE + (y * _SIDE).astype(np.intp)
            return [np.bincount(keys, weights, _SIDE**2) for weights in (None, x, y)]

        self.time = timed(binned, 15)[0]

    def own_figure(self) -> Figure:
        return Figure("The yardstick: one binning pass over a million rows", seconds(self.time))

    def figure(self, what: str, time: float, goal: float) -> Figure:
        """``goal`` is for the usual machine, and is scaled to this one."""
        scaled = goal * self.time / USUAL_PASS
        measured = f"{seconds(time)} ({time / self.time:.1f} passes)"
        return Figure(what, measured, f"{seconds(goal)}, here {seconds(scaled)}", time <= scaled)
