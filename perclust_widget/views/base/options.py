"""The one trait class of every option: it coerces, validates and serialises."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any

import numpy as np
from traitlets import TraitError, TraitType
from typing_extensions import TypeVar

from ...data import checks
from ...data.scalars import check_pair
from .watched import watched
from .wire import to_wire

Coerce = Callable[[str, Any], Any]
#: The values of a view's options, by name.
Options = dict[str, Any]
#: The name of one column, or of several.
ColumnNames = Hashable | Iterable[Hashable]

Value = TypeVar("Value")
Accepted = TypeVar("Accepted", default=Value)


class OptionError(TraitError, ValueError):
    """A refused option. It is a ValueError, and a TraitError for code that works with traits."""


class Option(TraitType[Value, Accepted]):
    """An option of a view. Setting it goes through the view's ``update``: all or nothing.

    ``Option[A, B]`` reads as an A and can be set to a B; ``Option[A]`` reads and takes an A.

    Parameters
    ----------
    default : object
        None is accepted as a value only if it is the default.
    coerce : callable
        Takes the option's name and a value; returns the value in standard form, or raises.
    recomputes : bool
        False if the browser can follow a change with no new scene.
    sync : bool
        False if the browser has no use for the value.
    selects : bool
        True if the option is part of the view's selection, which links follow.
    """

    def __init__(
        self,
        default: object,
        coerce: Coerce,
        *,
        recomputes: bool = True,
        sync: bool = True,
        selects: bool = False,
    ) -> None:
        super().__init__(allow_none=True)
        self.initial = default
        self.recomputes = recomputes
        self.selects = selects
        self._coerce = coerce
        if sync:
            self.tag(sync=True, to_json=lambda value, _view: to_wire(value))

    def default(self, obj: Any = None) -> Any:
        return self.coerce(self.initial)

    def coerce(self, value: Any) -> Any:
        if value is None and self.initial is None:
            return None
        return self._coerce(str(self.name), value)

    def get(self, obj: Any, cls: Any = None) -> Any:
        return watched(self.stored(obj), lambda changed: self.set(obj, changed))

    def stored(self, obj: Any) -> Any:
        """The very value that the view holds, which must not be changed."""
        return super().get(obj)

    def set(self, obj: Any, value: Any) -> None:
        obj.update(**{str(self.name): value})

    def store(self, obj: Any, value: Any) -> None:
        """Take a value that the view has accepted, and tell the observers."""
        super().set(obj, value)


def choice(*choices: Any) -> Coerce:
    return lambda name, value: checks.check_choice(name, value, choices)


def integer(low: int, high: int | None = None) -> Coerce:
    return lambda name, value: checks.check_integer(name, value, low, high)


def number(low: float, high: float) -> Coerce:
    return lambda name, value: checks.check_number(name, value, low, high)


def text(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{name} must be text; found {value!r}.")
    return value


def column_name(name: str, value: Any) -> Hashable:
    if not isinstance(value, Hashable):
        raise ValueError(f"{name} must be the name of a column; found a {type(value).__name__}.")
    return value.item() if isinstance(value, np.number | np.str_) else value


def column_names(name: str, value: Any) -> list[Hashable]:
    """A list of names, from one name or several."""
    several = isinstance(value, Iterable) and not isinstance(value, str)
    return [column_name(name, item) for item in (value if several else [value])]


def pair(name: str, value: Any) -> tuple[Any, Any]:
    """Two values, such as the ends of a range."""
    return check_pair(name, value)


def cluster_numbers(name: str, value: Any) -> list[int]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise ValueError(f"{name} must be a list of cluster numbers, such as [0]; found {value!r}.")
    return list(dict.fromkeys(checks.check_integer(f"Each of {name}", item, 0) for item in value))
