"""Checks of single arguments. Each error names the argument, what was found and what would work."""

import difflib
import functools
import inspect
import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from numbers import Integral, Real
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])
#: What scikit-learn takes as a ``random_state``.
Seed: TypeAlias = "int | np.random.Generator | np.random.RandomState | None"
_LEAST_ABBREVIATION = 3


def suggestion(found: object, known: Iterable[object]) -> str:
    """A sentence that offers the nearest known name, or nothing if none is near."""
    names = {str(name).casefold(): name for name in known}
    text = str(found).casefold()
    # An abbreviation is far from its whole word by the number of letters that differ.
    longer = [name for name in names if len(text) >= _LEAST_ABBREVIATION and name.startswith(text)]
    nearest = difflib.get_close_matches(text, longer or names, n=1, cutoff=0 if longer else 0.5)
    return f" Did you mean {names[nearest[0]]!r}?" if nearest else ""


def listing(names: Iterable[object], most: int = 12) -> str:
    """Names for a message, cut short if there are many."""
    shown = [repr(name) for name in names]
    rest = f" and {len(shown) - most:,} more" if len(shown) > most else ""
    return ", ".join(shown[:most]) + rest


def counted(count: int, noun: str) -> str:
    """``1 row`` or ``1,200 rows``."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def no_columns(name: str, n_rows: int) -> ValueError:
    """scikit-learn's tools know this refusal by its last sentence."""
    return ValueError(
        f"{name} has no columns; at least one is needed. "
        f"Found 0 feature(s) (shape=({n_rows}, 0)) while a minimum of 1 is required."
    )


def check_choice(name: str, value: Any, choices: Sequence[Any]) -> Any:
    if (value is None or isinstance(value, str)) and value in choices:
        return value
    raise ValueError(
        f"{name} must be one of {listing(choices)}; found {value!r}.{suggestion(value, choices)}"
    )


def check_flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{name} must be True or False; found {value!r}.")
    return bool(value)


def check_integer(name: str, value: Any, low: int = 1, high: int | None = None) -> int:
    whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not whole or value < low or (high is not None and value > high):
        span = f", {low:,} or more" if high is None else f" from {low:,} to {high:,}"
        raise ValueError(f"{name} must be a whole number{span}; found {value!r}.")
    return int(value)


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)


def check_number(name: str, value: Any, low: float = 0, high: float = math.inf) -> float:
    if not _is_number(value) or not low <= value <= high:
        span = f", {low:g} or more" if high == math.inf else f" from {low:g} to {high:g}"
        raise ValueError(f"{name} must be a finite number{span}; found {value!r}.")
    return float(value)


def check_positive(name: str, value: Any) -> float:
    if not _is_number(value) or value <= 0:
        raise ValueError(f"{name} must be a finite number above 0; found {value!r}.")
    return float(value)


def check_seed(value: Any) -> int:
    """A seed from scikit-learn's kinds of ``random_state``; None draws a fresh one."""
    if value is None or isinstance(value, np.random.Generator):
        return int(np.random.default_rng(value).integers(2**31))
    if isinstance(value, np.random.RandomState):
        return int(value.randint(2**31 - 1))
    return check_integer("random_state", value, low=0)


def check_keywords(owner: str, given: Iterable[str], known: Iterable[str]) -> None:
    known = list(known)
    for name in given:
        if name not in known:
            advice = suggestion(name, known) or f" It takes {listing(known, 40)}."
            raise TypeError(f"{owner} has no argument {name!r}.{advice}")


def suggests_keywords(function: Function) -> Function:
    """Make a function answer a mistyped keyword with the nearest name."""
    parameters = inspect.signature(function).parameters.values()
    known = [p.name for p in parameters if p.name != "self" and p.kind is not p.VAR_KEYWORD]
    owner = function.__qualname__.removesuffix(".__init__")

    @functools.wraps(function)
    def checked(*args: Any, **kwargs: Any) -> Any:
        check_keywords(owner, kwargs, known)
        return function(*args, **kwargs)

    return cast(Function, checked)


def check_betas(name: str, values: Any) -> list[float]:
    """A series of β: at least one, each above 0, in increasing order."""
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise ValueError(f"{name} must be a list of increasing numbers; found {values!r}.")
    betas = [check_positive(f"Each of {name}", value) for value in values]
    if not betas or any(low >= high for low, high in itertools.pairwise(betas)):
        raise ValueError(
            f"{name} must be one or more increasing numbers; found [{listing(betas)}]."
        )
    return betas
