"""A user's functions as a channel distance, with their results checked."""

from typing import Any, Protocol

import numpy as np

from ..distances.base import ChannelDistance
from ..distances.lookup import Kernel
from ..distances.searched import Ruled, Searched
from ..encoding import Encoding
from ._categories import Categories
from ._numbers import Numbers


class OwnChannel(Protocol):
    """A ``Channel`` that has a user's functions."""

    columns: tuple[Any, ...]
    distance: Any
    center: Any
    normalize: Any


def own_distance(channel: OwnChannel, encoding: Encoding) -> ChannelDistance:
    if isinstance(encoding, Categories):
        names = np.fromiter(encoding.names, object)
        a, b = np.broadcast_arrays(names[:, None], names)
        return Kernel(_distances(channel, a, b, a.shape))
    scales = encoding.scales if isinstance(encoding, Numbers) and not channel.normalize else ()

    def shown(places: np.ndarray) -> np.ndarray:
        if scales:
            places = np.array([s.read(axis) for s, axis in zip(scales, places, strict=True)])
        return places

    def as_given(places: np.ndarray) -> np.ndarray:
        given = places[0] if len(places) == 1 else np.moveaxis(places, 0, -1)
        given.flags.writeable = False
        return given

    def distance(a: np.ndarray, b: np.ndarray) -> np.ndarray:
        a, b = np.broadcast_arrays(shown(a), shown(b))
        return _distances(channel, as_given(a), as_given(b), a.shape[1:])

    def rule(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
        center = _called(channel, "center", as_given(shown(values)), weights.copy()).ravel()
        if len(center) != len(values) or not np.isfinite(center).all():
            raise ValueError(
                f"The center of {_named(channel)} must be one finite number a column; "
                f"found {center}."
            )
        if scales:
            return np.concatenate([s.place(center[[i]]) for i, s in enumerate(scales)])
        return center

    return Searched(distance) if channel.center is None else Ruled(distance, rule)


def _named(channel: OwnChannel) -> str:
    return f"{type(channel).__name__}({', '.join(map(repr, channel.columns))})"


def _called(channel: OwnChannel, name: str, *arrays: np.ndarray) -> np.ndarray:
    try:
        with np.errstate(all="ignore"):
            return np.array(getattr(channel, name)(*arrays), dtype=float)
    except Exception as error:
        raise ValueError(
            f"The {name} of {_named(channel)} raised {type(error).__name__}: {error}. "
            "It is called with NumPy arrays, and must return numbers."
        ) from error


def _distances(channel: OwnChannel, a: Any, b: Any, shape: tuple[int, ...]) -> np.ndarray:
    found = _called(channel, "distance", a, b)
    if found.shape != shape:
        raise ValueError(
            f"The distance of {_named(channel)} must return one number a pair, in shape {shape}; "
            f"found shape {found.shape}. With several columns, reduce over axis=-1."
        )
    if found.size and not (found.min() >= 0 and found.max() < np.inf):
        at = tuple(np.argwhere(~(np.isfinite(found) & (found >= 0)))[0])
        value = "NaN" if np.isnan(found[at]) else f"{found[at]:g}"
        raise ValueError(
            f"The distance of {_named(channel)} returned {value} between {a[at]} and {b[at]}; "
            "it must be finite and not negative."
        )
    return found
