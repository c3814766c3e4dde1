"""Where axes and colour bars have ticks in an export. js/src/core/ticks.ts has the same rules."""

import math
from dataclasses import dataclass

import numpy as np

from ...perception.scales import Scale
from .axes import AxisScene

_DATE_UNITS = (("Y", 3.15576e10), ("M", 2.6298e9), ("D", 8.64e7), ("m", 6e4), ("s", 1e3), ("ms", 1))
#: A colour bar asks for these many ticks in turn, until it has at least the first.
_RAMP_COUNTS = 3, 4, 5, 6


@dataclass(frozen=True)
class RampTick:
    """``at`` runs from 0 to 1 along a colour bar."""

    at: float
    label: str


def ramp_ticks(axis: AxisScene) -> tuple[RampTick, ...]:
    """A few round values along a colour bar."""
    for count in _RAMP_COUNTS:
        ticks = placed_ticks(axis, count)
        if len(ticks) >= _RAMP_COUNTS[0]:
            break
    return tuple(RampTick(min(max(at, 0), 1), label) for at, label in sorted(ticks))


def placed_ticks(axis: AxisScene, count: float) -> list[tuple[float, str]]:
    """About ``count`` places from 0 to 1, with their labels."""
    low, high = sorted([axis.low, axis.high])
    if axis.kind == "category":
        step = math.ceil((high - low + 1) / (6 * count))
        values = np.arange(low, high + 1, step)
        labels = [axis.categories[int(code)] for code in values]
    elif axis.kind == "date":
        span = high - low
        unit, length = next((each for each in _DATE_UNITS if span >= 2 * each[1]), _DATE_UNITS[-1])
        ends = np.array([low, high]).astype("M8[ms]").astype(f"M8[{unit}]")
        first, last = ends.astype(np.int64)
        step = max(round(span / length / count), 1)
        dates = np.arange(first, last + 1, step).astype(f"M8[{unit}]")
        values = dates.astype("M8[ms]").astype(float)
        labels = [str(date).replace("T", " ") for date in dates]
    else:
        ticks = number_ticks(axis, count)
        values = np.array([value for value, _ in ticks])
        labels = [label for _, label in ticks]
    places = Scale(axis.low, axis.high, axis.scale).place(values).tolist()
    return [(at, text) for at, text in zip(places, labels, strict=True) if -1e-9 <= at <= 1 + 1e-9]


def number_ticks(axis: AxisScene, count: float) -> list[tuple[float, str]]:
    """About ``count`` round values along the axis, with their labels."""
    powers = _round_powers(axis, count)
    if powers:
        return list(zip(powers, _power_labels(powers), strict=True))
    low, high = sorted([axis.low, axis.high])
    values = _even_values(low, high, count)
    return list(zip(values, _labels(values), strict=True))


def _round_powers(axis: AxisScene, count: float) -> list[float]:
    """Powers of ten, with multiples where there is room; none if even steps serve better."""
    if axis.scale == "linear":
        return []
    low, high = sorted([axis.low, axis.high])
    first = math.floor(math.log10(low if axis.scale == "log" else axis.constant) + 1e-9)
    last = math.ceil(math.log10(max(abs(low), abs(high))))

    def within(multiples: tuple[int, ...], stride: int = 1) -> list[float]:
        powers = range(math.ceil(first / stride) * stride, last + 1, stride)
        sizes = [float(f"{multiple}e{power}") for power in powers for multiple in multiples]
        return sorted(v for v in (0.0, *sizes, *(-size for size in sizes)) if low <= v <= high)

    sparsest = within((1,), math.ceil(len(within((1,))) / (count + 3)) or 1)
    fitting = (values for values in map(within, [(1, 2, 5), (1, 3)]) if len(values) <= count + 2)
    values = next(fitting, sparsest)
    return values if len(values) >= 3 else []


def _even_values(low: float, high: float, count: float) -> list[float]:
    """Multiples of the step of 1, 2 or 5 times a power of ten that comes nearest to ``count``."""
    wanted = (high - low) / count
    power = math.floor(math.log10(wanted))
    multiple = min((1, 2, 5, 10), key=lambda each: abs(math.log(each * 10.0**power / wanted)))
    step = multiple * 10.0**power
    places = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [float(f"{place * multiple}e{power}") for place in places]


def _power_labels(values: list[float]) -> list[str]:
    """All with exponents, if any needs one."""
    if all(1e-4 <= abs(value) < 1e7 for value in values if value):
        return [_labels([value], commas_from=1e3)[0] for value in values]
    return [_signed(_with_exponent(value, 0)) if value else "0" for value in values]


def _signed(text: str) -> str:
    return "−" + text[1:] if text.startswith("-") else text


def _labels(values: list[float], commas_from: float = 1e4) -> list[str]:
    """As many digits as tell evenly spaced values apart. Four digits are often a year."""
    largest = max(map(abs, values), default=0)
    if largest == 0:
        return ["0"] * len(values)
    step = values[1] - values[0] if len(values) > 1 else largest
    place = math.floor(math.log10(step) + 0.01)
    digits = min(math.floor(math.log10(largest) + 1e-9) - place, 16)
    if not 1e-4 <= largest < 1e15 or (largest >= 1e7 and digits < 6):
        texts = [_with_exponent(value, digits) if value else "0" for value in values]
    else:
        comma = "," if largest >= commas_from else ""
        texts = [f"{value:{comma}.{max(-place, 0)}f}" for value in values]
    return [_signed(text) for text in texts]


def _with_exponent(value: float, digits: int) -> str:
    mantissa, power = f"{value:.{digits}e}".split("e")
    return f"{repr(float(mantissa)).removesuffix('.0')}e{int(power)}"
