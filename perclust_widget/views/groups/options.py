"""The types of a group map's options, and their checks."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal

import numpy as np

from ...data.checks import check_number
from ..base.explained_view import ExplainedViewOptions
from ..base.options import ColumnNames, cluster_numbers, column_name
from ..base.region import RegionLike, check_region, polygons_of, shaped_like
from .truth import ErrorKind

Dimensions = Literal[2, 3]
Drill = Iterable[Sequence[int | str]]
#: The name of a column, or a class for each row.
TruthLike = Any
ErrorKinds = Iterable[Sequence[Hashable | None]]


class GroupMapOptions(ExplainedViewOptions, total=False):
    """The options of ``GroupMap``."""

    truth: TruthLike
    hover: ColumnNames | None
    selected_errors: ErrorKinds
    n_joins: int
    show_errors: bool
    n_components: Dimensions
    drill: Drill
    rotation: Sequence[float]
    show_contours: bool
    show_misfits: bool
    show_images: bool
    random_state: int
    region: RegionLike


def check_drill(name: str, value: Any) -> list[list[int]]:
    steps = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [None]
    if not all(isinstance(step, Sequence | np.ndarray) and len(step) for step in steps):
        raise ValueError(
            f"{name} must be a list of steps, each a list of cluster numbers, such as [[0, 2]]; "
            f"found {value!r}."
        )
    return [sorted(cluster_numbers(f"the steps of {name}", step)) for step in steps]


def check_rotation(name: str, value: Any) -> list[float]:
    if not isinstance(value, Sequence | np.ndarray) or len(value) != 2:
        raise ValueError(f"{name} must be two angles in degrees, (turn, tilt); found {value!r}.")
    turn = check_number(f"The turn of {name}", value[0], -180, 180)
    return [turn, check_number(f"The tilt of {name}", value[1], -90, 90)]


def map_region(name: str, value: Any) -> list[Any] | None:
    region = check_region(name, value)
    if region is None:
        return None
    bounds = -np.finfo(float).max, np.finfo(float).max
    polygons = [
        [
            tuple(check_number(f"Each point of {name}", v, *bounds) for v in corner)
            for corner in each
        ]
        for each in polygons_of(region)
    ]
    return shaped_like(region, polygons)


def check_truth(name: str, value: Any) -> Hashable | np.ndarray:
    """A column's name, or a copy of the classes that nobody can change."""
    if isinstance(value, str) or not isinstance(value, Iterable):
        return column_name(name, value)
    is_plain = isinstance(value, list | tuple)
    classes = np.array(value, object) if is_plain else np.array(value, subok=True)
    if classes.ndim != 1 or isinstance(value, Mapping):
        found = f"shape {classes.shape}" if classes.ndim else f"a {type(value).__name__}"
        raise ValueError(
            f"{name} must be the name of a column of data, or one class for each row; "
            f"found {found}."
        )
    classes.flags.writeable = False
    return classes


def error_kinds(name: str, value: Any) -> list[ErrorKind]:
    is_list = isinstance(value, Iterable) and not isinstance(value, str)
    pairs = list(value) if is_list else [value]
    if not all(_is_pair(pair) for pair in pairs):
        raise ValueError(
            f"{name} must be a list of (true, predicted) classes, such as [('cat', 'dog')], where "
            f"None is any class; found {value!r}."
        )
    return [(column_name(name, true), column_name(name, predicted)) for true, predicted in pairs]


def _is_pair(value: Any) -> bool:
    return isinstance(value, list | tuple | np.ndarray) and len(value) == 2


def kinds_as_text(kinds: list[ErrorKind], _view: Any) -> list[list[str | None]]:
    """The browser knows each class by its text."""
    return [[None if label is None else str(label) for label in kind] for kind in kinds]
