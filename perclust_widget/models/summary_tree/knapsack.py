"""Sharing a number of summary nodes among sibling subtrees."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .costs import Costs

_BLOCK = 1 << 17


@dataclass(frozen=True, eq=False)
class Family:
    """The children of one node, which may use up to ``room`` summary nodes.

    ``table(child)[j - 1]`` is the cost of a child's subtree in j nodes, for j up to its width.
    """

    costs: Costs
    children: np.ndarray
    room: int
    widths: np.ndarray
    table: Callable[[int], np.ndarray]


class Plans:
    """The best cost found for each number of nodes, and how many of them each child gets."""

    def __init__(self, room: int) -> None:
        self.cost = np.full(room + 1, np.inf)
        self._offers: list[tuple[np.ndarray, np.ndarray]] = []
        self._source = np.zeros((room + 1, 2), np.int16)

    def improved_by(self, cost: np.ndarray) -> np.ndarray:
        """The numbers of nodes at which these costs are better."""
        size = min(len(cost), len(self.cost))
        return (cost[:size] < self.cost[:size]).nonzero()[0]

    def take(
        self, totals: np.ndarray, cost: np.ndarray, children: np.ndarray, shares: np.ndarray
    ) -> None:
        """``shares`` is totals by children. A child with no share, or not listed, is grouped."""
        self.cost[totals] = cost[totals]
        self._source[totals, 0] = len(self._offers)
        self._source[totals, 1] = np.arange(len(totals))
        self._offers.append((children, shares.astype(np.int16)))

    def shares(self, total: int) -> list[tuple[int, int]]:
        """The children outside the group, each with its number of nodes."""
        offer, row = self._source[total]
        children, shares = self._offers[offer]
        outside = np.flatnonzero(shares[row])
        return list(zip(children[outside].tolist(), shares[row, outside].tolist(), strict=True))


def entries(widths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For tables of these widths laid end to end: each entry's table, and its number of nodes."""
    owner = np.repeat(np.arange(len(widths)), widths)
    return owner, np.arange(1, len(owner) + 1) - (widths.cumsum() - widths)[owner]


def convolve(rows: np.ndarray, table: np.ndarray, most: int) -> tuple[np.ndarray, np.ndarray]:
    """The least ``rows[r, k - j] + table[j]`` for each r and each k below ``most``, and its j."""
    table = table[:most]
    (n_rows, width), reach = rows.shape, len(table) - 1
    size = min(width + reach, most)
    if reach == 0:
        return rows[:, :size] + table[0], np.broadcast_to(np.int16(0), (n_rows, size))
    padded = np.full((n_rows, size + reach), np.inf)
    padded[:, reach : reach + min(width, size)] = rows[:, :size]
    windows = np.ndarray(
        (n_rows, size, reach + 1), float, padded, 0, (*padded.strides, padded.itemsize)
    )
    least, taken = np.empty((n_rows, size)), np.empty((n_rows, size), np.int16)
    step = max(1, _BLOCK // (size * len(table)))
    for start in range(0, n_rows, step):
        sums = (windows[start : start + step] + table[::-1]).reshape(-1, reach + 1)
        best = sums.argmin(axis=1)
        least[start : start + step] = sums[np.arange(len(best)), best].reshape(-1, size)
        taken[start : start + step] = reach - best.reshape(-1, size)
    return least, taken


def unwind(steps: Sequence[np.ndarray], spare: np.ndarray) -> np.ndarray:
    """Undo convolutions of one row: each child's share, from the nodes beyond one each."""
    shares = np.empty((len(spare), len(steps)), np.int16)
    for child in reversed(range(len(steps))):
        taken = steps[child][0, spare]
        shares[:, child] = taken + 1
        spare = spare - taken
    return shares
