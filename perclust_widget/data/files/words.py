"""Cells of text: how they are tidied, which mean "missing", and the order of categories."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

# Only these are missing among words, where "None" or "-" may be an answer.
ALWAYS_MISSING = frozenset(
    {"", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "#N/A", "<NA>", "\\N"}
)
_MISSING_VALUE = frozenset(word.casefold() for word in ALWAYS_MISSING) | {
    *("none", "nil", "missing", "unknown", "nat", "-nan", "n.a.", "n.a", "n.d.", "nd", "k.a."),
    *("(null)", "(blank)", "#na", "-", "--", "---", "–", "—", "−", "?", ".", "..", "...", "…", ":"),
}
_ERROR = re.compile(r"#[^\W\d][\w/¡¿]*[!?]|#¡[\w/]+!|#NV|Err:\d+|[\W_]+")
_SPACES = str.maketrans("\xa0\u202f\u2009\u2007", "    ", "\u200b\u200e\u200f")

MONTHS = "january february march april may june july august september october november december"
_DAYS = "monday tuesday wednesday thursday friday saturday sunday"
_SCALES = [
    MONTHS.split(),
    [month[:3] for month in MONTHS.split()],
    _DAYS.split(),
    [day[:3] for day in _DAYS.split()],
    ["none", "very low", "low", "medium", "moderate", "high", "very high"],
    ["small", "medium", "large"],
    ["strongly disagree", "disagree", "neutral", "agree", "strongly agree"],
    ["never", "rarely", "sometimes", "often", "always"],
]
MAX_CATEGORIES = 60


def tidy(text: str) -> str:
    """Text without spaces round it, and spelled one way where two look the same."""
    if text.isascii():
        return text.strip()
    text = text.encode("utf-8", "replace").decode()  # JSON can hold half of a surrogate pair
    return unicodedata.normalize("NFC", text.translate(_SPACES)).strip()


def as_text(cell: Any) -> str:
    """Any cell as tidy text. A whole number has no decimals, so that ids match."""
    if isinstance(cell, str):
        return tidy(cell)
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**63:
        return str(int(cell))
    return str(cell)


def is_missing_value(text: str) -> bool:
    """Whether this says "missing" where a number or a date is expected."""
    return text.casefold() in _MISSING_VALUE


def is_error(text: str) -> bool:
    """Whether this is a spreadsheet's error, or a filler such as ``***``."""
    return _ERROR.fullmatch(text) is not None


def missing_words(texts: Sequence[str]) -> frozenset[str]:
    """The spellings of "missing" for a column of these words."""
    others = (text for text in texts if text not in ALWAYS_MISSING)
    if "NA" in texts and all(
        len(text) == 2 and text.isalpha() and text.isupper() for text in others
    ):
        return ALWAYS_MISSING - {"NA"}  # Namibia or North America, among codes like it
    return ALWAYS_MISSING


def are_categories(n_distinct: int, n_cells: int) -> bool:
    return n_distinct <= MAX_CATEGORIES and 3 * n_distinct <= 2 * n_cells


def near_twins(categories: Iterable[str]) -> tuple[str, str] | None:
    """Two words that differ only in case or a full stop. Short codes such as Aa may mean to."""
    seen: dict[str, str] = {}
    for word in categories:
        key = unicodedata.normalize("NFKC", word).casefold().rstrip(".")
        if len(key) > 2 and seen.setdefault(key, word) != word:
            return seen[key], word
    return None


def in_order(categories: Sequence[str]) -> list[str]:
    """Months, weekdays and common scales in their own order; else "Year 2" before "Year 10"."""
    for scale in _SCALES:
        if all(category.casefold() in scale for category in categories):
            return sorted(categories, key=lambda category: scale.index(category.casefold()))
    return sorted(
        categories,
        key=lambda text: (re.sub(r"\d+", lambda n: n.group().zfill(20), text.casefold()), text),
    )
