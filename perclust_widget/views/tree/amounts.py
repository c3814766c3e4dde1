"""Weights as people write them. js/src/tree/amounts.ts has the same rules."""

from dataclasses import dataclass

from ..base.status import brief

#: The bytes in each unit of storage.
_BYTES = {"bytes": 1, "B": 1, "kB": 10**3, "MB": 10**6, "GB": 10**9}
_BYTES |= {"KiB": 2**10, "MiB": 2**20, "GiB": 2**30}
_BYTE_STEPS = ["B", "kB", "MB", "GB", "TB", "PB"]
#: Thousands are written in digits.
_WORD_STEPS = ["", "", "million", "billion", "trillion"]
#: These go before the number.
_CURRENCIES = set("$€£¥₹₩")


@dataclass(frozen=True)
class AmountFormat:
    """A weight times ``factor`` is written in steps of a thousand, between the two affixes."""

    factor: float
    steps: list[str]
    prefix: str = ""
    suffix: str = ""


def amount_format(unit: str | None) -> AmountFormat:
    if unit in _BYTES:
        return AmountFormat(_BYTES[unit], _BYTE_STEPS)
    if unit and unit[-1] in _CURRENCIES:
        return AmountFormat(1, _WORD_STEPS, prefix=unit)
    return AmountFormat(1, _WORD_STEPS, suffix=f" {unit}" if unit else "")


def amount(weight: float, form: AmountFormat) -> str:
    value = weight * form.factor
    rounded = float(f"{value:.3g}")
    step = (len(f"{rounded:.0f}") - 1) // 3
    word = form.steps[step] if step < len(form.steps) else ""
    number = f"{brief(rounded / 1000**step)} {word}" if word else brief(value)
    suffix = " file" if form.suffix == " files" and value == 1 else form.suffix
    return f"{form.prefix}{number}{suffix}"


def percent(share: float) -> str:
    """In whole numbers from 10%, and never as 0% or 100% unless it is."""
    if 0 < share < 0.001:
        return "<0.1%"
    if 0.995 <= share < 1 - 1e-9:
        return ">99%"
    return f"{100 * share:.0f}%" if share >= 0.0995 or share == 0 else f"{100 * share:.1f}%"
