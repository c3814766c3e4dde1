"""How an exercise answers a student: "Correct.", or "Not yet." with a hint."""

import functools
import reprlib
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any

import numpy as np


class NotYet(Exception):
    """A wrong answer. The message is the hint."""


def exercise(judge: Callable[..., None]) -> Callable[..., None]:
    """Turn a function that raises `NotYet` into one that prints its verdict."""

    @functools.wraps(judge)
    def report(answer: Any, *context: Any) -> None:
        if answer is None:
            print("Not answered yet.")
            return
        try:
            judge(answer, *context)
        except NotYet as hint:
            print(f"Not yet. {hint}")
        else:
            print("Correct.")

    return report


def require(condition: Any, hint: str) -> None:
    if not condition:
        raise NotYet(hint)


def number(answer: Any) -> float:
    is_number = isinstance(answer, Real) and not isinstance(answer, bool)
    require(
        is_number and np.isfinite(float(answer)),
        f"The answer must be one number, not {reprlib.repr(answer)}.",
    )
    return float(answer)


def positive(answer: Any) -> float:
    value = number(answer)
    require(value > 0, "The answer must be above 0.")
    return value


def whole(answer: Any, highest: int) -> int:
    value = number(answer)
    require(
        value.is_integer() and 1 <= value <= highest,
        f"The answer is a whole number from 1 to {highest}.",
    )
    return int(value)


def probabilities(answer: Any, shape: tuple[int, ...]) -> np.ndarray:
    """The answer as an array of that shape, with a distribution along its last axis."""
    size = " by ".join(map(str, shape))
    try:
        values = np.asarray(answer, dtype=float)
    except (TypeError, ValueError):
        raise NotYet(f"The answer must hold {size} numbers, not {reprlib.repr(answer)}.") from None
    require(values.shape == shape, f"The answer must hold {size} numbers, not {values.shape}.")
    require(np.all(values >= 0), "A probability cannot be negative or missing.")
    totals = np.atleast_1d(values.sum(axis=-1))
    worst = totals[np.abs(totals - 1).argmax()]
    # The tolerance lets a student round to three decimals.
    require(abs(worst - 1) < 0.005, f"Probabilities must add up to 1. Yours add up to {worst:g}.")
    return values


def near(
    answer: Any,
    expected: float,
    tolerance: float,
    hint: str,
    mistakes: Mapping[float, str] | None = None,
) -> None:
    """Require a number. `mistakes` has a hint of its own for each common wrong answer."""
    value = number(answer)
    if abs(value - expected) <= tolerance:
        return
    for mistake, reason in (mistakes or {}).items():
        require(abs(value - mistake) > tolerance, reason)
    raise NotYet(hint)
