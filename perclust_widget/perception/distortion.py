"""Channels combined into one perceptual distortion."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..data.checks import check_number, counted, suggests_keywords
from ..data.column import Column
from ..data.inputs import as_table
from ..data.table import Table
from ..internal import internal
from .channels.channel import Channel
from .distances.combined import Combined, Term
from .encoding import Encoding
from .metric import blocks

MAX_PAIRWISE_ROWS = 10_000


class Distortion:
    """How different two marks look: (Σ wᵢ·dᵢⁿ)^(1/n) over their visual channels.

    Give it to ``SoftClustering`` or ``HardClustering`` as ``distortion``. It reads only the
    columns that its channels name, and takes its scales from the table that is fitted.

    Parameters
    ----------
    channels : list of Channel
        Each has its distance dᵢ and its weight wᵢ.
    integrality : float, default 1
        The exponent n: from 1, for channels that the eye judges one by one, to 2, for those that it
        sees as a whole.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> seen = pc.Distortion([pc.channels.Position("x"), pc.channels.Hue("kind", weight=0.5)])
    >>> seen.pairwise({"x": [0, 1, 4], "kind": ["a", "b", "a"]})[0].tolist()
    [0.0, 0.75, 1.0]
    """

    @suggests_keywords
    def __init__(self, channels: Iterable[Channel], integrality: float = 1) -> None:
        several = isinstance(channels, Iterable) and not isinstance(channels, str)
        self.channels: tuple[Any, ...] = tuple(channels) if several else (channels,)
        if not self.channels or not all(isinstance(each, Channel) for each in self.channels):
            raise ValueError(
                "channels must be a list of one channel or more, such as "
                f"[pc.channels.Position('x', 'y')]; found {channels!r}."
            )
        if not any(channel.weight for channel in self.channels):
            raise ValueError("channels all have weight 0; at least one weight must be above 0.")
        self.integrality = check_number("integrality", integrality, 1, 2)

    def pairwise(self, table: Any) -> np.ndarray:
        """The distortion between every two rows, with the scales taken from this table.

        Parameters
        ----------
        table : table
            At most 10,000 rows.
        """
        table = as_table(table).require_rows()
        if table.n_rows > MAX_PAIRWISE_ROWS:
            raise ValueError(
                f"pairwise takes at most {MAX_PAIRWISE_ROWS:,} rows; found {table.n_rows:,}. "
                "Give it a sample, or cluster the table, which needs no such matrix."
            )
        space = self.make_space(table, None, "optimal")
        points = space.encode(table)
        result = np.empty((len(points), len(points)))
        for rows in blocks(len(points), len(points)):
            result[rows] = space.metric.distances(points[rows], points).T
        return result

    @internal
    def make_space(self, table: Table, weights: np.ndarray | None, centroid: str) -> "ChannelSpace":
        encodings = []
        for channel in self.channels:
            columns = channel.checked_columns(table)
            if weights is not None and not weights.all() and not channel.is_nominal(columns):
                columns = [replace(c, values=c.values[weights > 0]) for c in columns]
            encodings.append(channel.make_encoding(columns))
        return ChannelSpace(self, encodings, centroid)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Distortion) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((self.channels, self.integrality))

    def __repr__(self) -> str:
        integrality = "" if self.integrality == 1 else f", integrality={self.integrality!r}"
        return f"pc.Distortion({list(self.channels)!r}{integrality})"


class ChannelSpace:
    """The axes of every channel, one channel after another."""

    def __init__(
        self, distortion: Distortion, encodings: Sequence[Encoding], centroid: str
    ) -> None:
        self.channels = distortion.channels
        self.encodings = encodings
        ends = np.cumsum([encoding.n_axes for encoding in encodings]).tolist()
        self.axes = [slice(end - e.n_axes, end) for e, end in zip(encodings, ends, strict=True)]
        parts = zip(encodings, self.axes, self.channels, strict=True)
        terms = [Term(encoding.distance, axes, channel.weight) for encoding, axes, channel in parts]
        self.metric = Combined(terms, distortion.integrality, centroid)

    def encode(self, table: Table) -> np.ndarray:
        places = []
        for channel, encoding in zip(self.channels, self.encodings, strict=True):
            columns = channel.checked_columns(table.require_rows(), encoding.takes_gaps)
            places.append(encoding.place(columns))
            lost = ~np.isfinite(places[-1]).all(axis=0)
            if lost.any():
                raise ValueError(
                    f"{channel!r} has no place for {counted(int(lost.sum()), 'row')}, "
                    f"first at position {lost.argmax()}. Drop those rows, or give a domain."
                )
        return np.concatenate(places).T

    def read(self, centers: np.ndarray) -> list[Column]:
        """Centres as columns. One that a second channel shows again has that channel's name too."""
        found: dict[Hashable, Column] = {}
        for channel, encoding, axes in zip(self.channels, self.encodings, self.axes, strict=True):
            for column in encoding.read(centers.T[axes]):
                name = column.name
                while name in found:
                    name = f"{name} ({type(channel).__name__.lower()})"
                found[name] = replace(column, name=name)
        return list(found.values())

    def decode(self, centers: np.ndarray) -> Any:
        import pandas as pd

        return pd.DataFrame({c.name: c.from_numbers(c.values) for c in self.read(centers)})
