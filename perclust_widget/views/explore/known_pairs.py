"""Pairs of columns whose names say that they belong together: a map, or an embedding."""

import math
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from .profile import Usable, words_of

_LONGITUDES = {"longitude", "lon", "lng", "long"}
_LATITUDES = {"latitude", "lat"}
#: Best first: a projection that keeps neighbours shows more than a linear one.
_METHODS = ("umap", "tsne", "sne", "pacmap", "phate", "mds", "isomap", "embedding", "pca", "pc")
_AXIS_WORDS = (("0", "1"), ("1", "2"), ("x", "y"))
_MAX_LATITUDE = 90
_MAX_LONGITUDE = 360
#: A map's core leaves out this share of the rows on each side, and gets this margin.
_TRIMMED = 0.02
_MARGIN = 0.12
#: The core alone is framed if the whole has so many times its area.
_WORTH_FRAMING = 4
#: The limits of the plot's width over its height.
_ASPECTS = (0.7, 2.0)


class KnownPair(NamedTuple):
    x: Hashable
    y: Hashable
    kind: Literal["map", "embedding"]


def named_pairs(names: Sequence[Hashable]) -> list[KnownPair]:
    """Maps first. The two names must be the same but for the word that tells the axis."""
    words = {name: words_of(name) for name in names}
    maps = [KnownPair(*pair, "map") for pair in _twins(words, _LONGITUDES, _LATITUDES)]
    embeddings = []
    for method in _METHODS:
        own = {name: parts for name, parts in words.items() if method in parts}
        twins = (pair for first, second in _AXIS_WORDS for pair in _twins(own, {first}, {second}))
        if (pair := next(twins, None)) is not None:
            embeddings.append(KnownPair(*pair, "embedding"))
    return list(dict.fromkeys([*maps, *embeddings]))


def holds_its_kind(pair: KnownPair, usable: dict[Hashable, Usable]) -> bool:
    """Whether the values bear the names out."""
    if not all(name in usable and usable[name].column.kind == "number" for name in pair[:2]):
        return False
    x, y = (abs(usable[name].sorted_values[[0, -1]]).max() for name in pair[:2])
    return pair.kind != "map" or bool(x <= _MAX_LONGITUDE and y <= _MAX_LATITUDE)


def true_frame(x: Usable, y: Usable, is_map: bool) -> dict[str, Any]:
    """A scatterplot's options that keep shapes true. A few far places must not squeeze a map."""
    spans = np.array([[each.use.scale.low, each.use.scale.high] for each in (x, y)])
    options: dict[str, Any] = {}
    if is_map:
        core = np.array([_core(each) for each in (x, y)])
        if 0 < _WORTH_FRAMING * np.diff(core).prod() < np.diff(spans).prod():
            spans = core
            options = {"x_domain": tuple(core[0].tolist()), "y_domain": tuple(core[1].tolist())}
    # A degree of longitude is shorter away from the equator.
    shrinking = math.cos(math.radians(spans[1].mean())) if is_map else 1
    aspect = shrinking * np.ptp(spans[0]) / np.ptp(spans[1])
    return {**options, "aspect": round(float(np.clip(aspect, *_ASPECTS)), 2)}


def _core(usable: Usable) -> np.ndarray:
    """With round ends."""
    ends = np.quantile(usable.sorted_values, [_TRIMMED, 1 - _TRIMMED])
    width = np.ptp(ends)
    if width == 0:
        return ends
    return (ends + _MARGIN * width * np.array([-1, 1])).round(1 - math.floor(math.log10(width)))


def _twins(
    words: dict[Hashable, list[str]], firsts: set[str], seconds: set[str]
) -> Iterator[tuple[Hashable, Hashable]]:
    def by_rest(wanted: set[str]) -> dict[tuple[str, ...], Hashable]:
        return {
            (*parts[:i], "", *parts[i + 1 :]): name
            for name, parts in words.items()
            for i, word in enumerate(parts)
            if word in wanted
        }

    others = by_rest(seconds)
    return ((name, others[rest]) for rest, name in by_rest(firsts).items() if rest in others)
