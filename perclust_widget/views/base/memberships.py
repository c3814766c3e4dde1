"""p(c|x) for every mark, small enough to send, so that highlighting needs no kernel."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from .wire import Uint8, Uint16, Uint32, quantized

TILE = 32


@dataclass(frozen=True, eq=False)
class Memberships:
    """A sparse 8-bit matrix of clusters by groups. A group is a run of marks that share a value.

    Only tiles of ``TILE`` groups that are not all zero are kept: tile ``i`` holds ``values[i]``
    for cluster ``cluster[i]``, from group ``TILE * tile[i]`` on. Bit ``m`` of ``group_starts``
    says that mark ``m`` begins a group; without it, every mark is its own.
    """

    cluster: Uint16
    tile: Uint32
    values: Uint8
    group_starts: Uint8 | None = None

    def of(self, cluster: int, n_marks: int) -> np.ndarray:
        """One cluster's probability at each mark, as the browser will draw it."""
        tiles = np.zeros((-(-n_marks // TILE), TILE))
        tiles[self.tile[self.cluster == cluster]] = self.values[self.cluster == cluster] / 255
        if self.group_starts is None:
            return tiles.ravel()[:n_marks]
        starts = np.unpackbits(self.group_starts, count=n_marks, bitorder="little")
        return tiles.ravel()[starts.cumsum(dtype=np.intp) - 1]


def pack_memberships(
    runs: Iterable[tuple[slice, np.ndarray, np.ndarray]], starts: np.ndarray | None = None
) -> Memberships:
    """Pack runs of (groups, cluster numbers, p as those clusters by those groups).

    Every run must begin at a multiple of ``TILE``. ``starts`` is True at each group's first mark.
    """
    clusters, tiles, values = [], [], []
    for groups, numbers, p in runs:
        n_tiles = -(-p.shape[1] // TILE)
        padded = np.zeros((len(p), n_tiles * TILE), np.uint8)
        padded[:, : p.shape[1]] = quantized(p, np.uint8)
        tiled = padded.reshape(len(p), n_tiles, TILE)
        row, column = np.nonzero(np.bitwise_or.reduce(tiled.view(np.uint64), axis=2))
        clusters.append(numbers[row].astype(np.uint16))
        tiles.append((column + groups.start // TILE).astype(np.uint32))
        values.append(tiled[row, column])
    return Memberships(
        np.concatenate(clusters),
        np.concatenate(tiles),
        np.concatenate(values),
        None if starts is None else np.packbits(starts, bitorder="little"),
    )
