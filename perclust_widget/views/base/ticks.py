"""Where an axis of numbers has ticks in an export. js/src/core/ticks.ts has the same rules."""

import math

from .axes import AxisScene


def number_ticks(axis: AxisScene, count: float) -> list[tuple[float, str]]:
    """About ``count`` round values along the axis, with their labels."""
    powers = _round_powers(axis, count)
    if powers:
        return [(value, _labels([value], commas_from=1e3)[0]) for value in powers]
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
    return ["−" + text[1:] if text.startswith("-") else text for text in texts]


def _with_exponent(value: float, digits: int) -> str:
    mantissa, power = f"{value:.{digits}e}".split("e")
    return f"{repr(float(mantissa)).removesuffix('.0')}e{int(power)}"
