"""Numbers as people write them: 1,234.5 or 1.234,5, (12) or 12-, $3 or 40%."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

_ASCII = str.maketrans("０１２３４５６７８９．，＋－％−–’", "0123456789.,+-%--'")
_CURRENCY = r"(?:US|[RAC])?\$|[€£¥₹₩₽₺₪]"
_DRESSED = re.compile(
    rf"([-+]?) ?({_CURRENCY})? ?([-+]?)([\d.,](?:[\d.,' ]*[\d.,])?)([eE][-+]?\d{{1,3}})?"
    rf" ?({_CURRENCY}|%)?(-?)",
    re.ASCII,
)
_PLAIN = re.compile(r"[-+]?\d{1,18}", re.ASCII)
_PLAIN_FRACTION = re.compile(r"-?(?:0\.\d+|\d+\.(?:\d\d?|\d{4,}))", re.ASCII)  # not 1.234
_CODE = re.compile(r"\+?0\d+", re.ASCII)
_INFINITY = re.compile(r"([-+]?)(?:inf|infinity|∞)", re.IGNORECASE)
_MAX_LENGTH = 400


def _digits(decimal: str, group: str) -> re.Pattern[str]:
    western = rf"[1-9]\d{{0,2}}([{group} '])\d{{3}}(?:\1\d{{3}})*"
    indian = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if group == "," else ""
    return re.compile(rf"(?:\d+|{western}{indian})(?:[{decimal}]\d*)?|[{decimal}]\d+")


_WITH_POINT, _WITH_COMMA = _digits(".", ","), _digits(",", ".")
_UNGROUPED = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


class Numeral(NamedTuple):
    """What a cell is worth with a decimal point and with a decimal comma; None if nothing."""

    point: float | None
    comma: float | None
    unit: str = ""

    def value(self, decimal: str) -> float | None:
        return self.point if decimal == "." else self.comma

    @property
    def is_ambiguous(self) -> bool:
        return self.point is not None and self.comma is not None and self.point != self.comma


def numeral(text: str) -> Numeral | None:
    if _PLAIN.fullmatch(text):
        return Numeral(int(text), int(text))
    if len(text) > _MAX_LENGTH:
        return None
    if _PLAIN_FRACTION.fullmatch(text):
        return Numeral(float(text), None)
    text = text if text.isascii() else text.translate(_ASCII)
    bracketed = text.startswith("(") and text.endswith(")")
    if not (match := _DRESSED.fullmatch(text[1:-1].strip() if bracketed else text)):
        if infinite := _INFINITY.fullmatch(text):
            value = -math.inf if infinite[1] == "-" else math.inf
            return Numeral(value, value)
        return None
    sign, before, inner_sign, digits, exponent, after, last_sign = match.groups("")
    signs = sign + inner_sign + last_sign + "-" * bracketed
    if len(signs) > 1 or (before and after):
        return None
    if after == "%":  # in the exponent, since 7 / 100 in floating point is not always 0.07
        exponent = f"e{int(exponent[1:] or 0) - 2}"
    point = _value(signs, digits, exponent, ".") if _WITH_POINT.fullmatch(digits) else None
    comma = _value(signs, digits, exponent, ",") if _WITH_COMMA.fullmatch(digits) else None
    if exponent and after != "%" and point is not None and comma is not None and point != comma:
        point, comma = (point, None) if "." in digits else (None, comma)  # 1.234e5 has no groups
    return None if point is None and comma is None else Numeral(point, comma, before or after)


def _value(sign: str, digits: str, exponent: str, decimal: str) -> float:
    plain = sign + digits.translate(_UNGROUPED[decimal]) + exponent
    return float(plain) if exponent or "." in plain else int(plain)


def is_code(text: str) -> bool:
    """Whether these digits begin with a zero that a number would lose."""
    return _CODE.fullmatch(text) is not None


def shown_decimal(numerals: Iterable[Numeral | None]) -> str | None:
    """The decimal mark that most of these cells need, if any needs one."""
    lead = sum((found.comma is None) - (found.point is None) for found in numerals if found)
    return None if lead == 0 else "." if lead > 0 else ","
