"""Split text into rows of fields, and find the character that does so."""

import csv
import re
from collections import Counter
from itertools import chain, islice

from ..progress import progress
from .header import is_comment
from .numerals import numeral

# Of two that fit equally, the comma is the likelier to be part of a value.
_SEPARATORS = "\t;|,"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_QUOTED = re.compile(r'"(?<![^\s,;|]")[^"]*(?:""[^"]*)*"')
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_END = "\ufeff"  # decoding has removed it from the text
_SAMPLE_CHARACTERS = 1 << 18


def split_rows(text: str, separator: str, most: int | None = None) -> list[list[str]]:
    """The first ``most`` rows, or all of them."""
    lines = chain((line.group() for line in _LINE.finditer(text)), [_END])
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    limit = csv.field_size_limit(2**31 - 1)
    try:
        rows = list(islice(reader if most else progress(reader, "Reading rows"), most))
    finally:
        csv.field_size_limit(limit)
    if rows[-1] == [_END]:
        return rows[:-1]
    if rows[-1] and rows[-1][-1].endswith(_END):
        raise ValueError(
            f'row {len(rows):,} opens a quotation mark (") that is never closed. '
            "Remove it, or check that the file was saved whole."
        )
    return rows


def declared_separator(text: str) -> tuple[str | None, str]:
    """The separator that a first line such as ``sep=;`` gives, and the text without it."""
    match = _DECLARED.match(text)
    return (match[1], text[match.end() - 1 :]) if match and match[1] != '"' else (None, text)


def preamble_end(text: str) -> int:
    """Where the last of the comments and empty lines at the top begins; it could hold names."""
    start = position = 0
    while (end := text.find("\n", position)) >= 0:
        if end > position and not is_comment(text[position:end]):
            break
        start, position = position, end + 1
    return start


def unwrapped(text: str) -> str:
    """A spreadsheet that did not know the separator saves each whole line in quotation marks."""
    lines = text[:_SAMPLE_CHARACTERS].split("\n")[:-1]
    if not lines or not all(_QUOTED.fullmatch(line) for line in lines):
        return text
    inner = "\n".join(line[1:-1].replace('""', '"') for line in lines)
    mark = find_separator(inner, ".csv")
    if not mark or mark not in lines[0] or not all(mark in line for line in lines):
        return text
    return re.sub(r'(?m)^"(.*)"$', lambda line: line[1].replace('""', '"'), text)


def find_separator(text: str, suffix: str) -> str | None:
    """The separator that gives most rows one number of fields; None for a single column."""
    start = preamble_end(text)
    lines = text[start : start + _SAMPLE_CHARACTERS].split("\n")
    lines = [line for line in lines[: -1 if len(lines) > 500 else None] if line.strip()]
    lines = ([line for line in lines if not is_comment(line)] or lines)[:500]
    unquoted = _QUOTED.sub("", "\n".join(lines)).split("\n")
    scores = {mark: _agreement(unquoted, mark) for mark in _SEPARATORS}
    best = max(scores, key=lambda mark: scores[mark])
    if best == "," and len(lines) > 1 and _is_column_of_numbers(lines):
        return None
    if scores[best]:
        return best
    fields = [line.split() for line in lines[len(lines) // 2 :]]
    aligned = len(set(map(len, fields))) == 1 and len(fields[0]) > 1
    numbers = aligned and all(any(map(numeral, row)) for row in fields)
    if suffix != ".csv" and numbers and len(lines[0].split()) > 1:
        return " "
    return None


def _agreement(lines: list[str], mark: str) -> float:
    """How many lines have the commonest number of fields, if this mark splits them at all."""
    counts = [line.count(mark) for line in lines]
    split = [count for count in counts if count]
    if not split or (2 * len(split) < len(counts) and not counts[0]):
        return 0
    return Counter(split).most_common(1)[0][1] + len(split) + 0.5 * bool(counts[0])


def _is_column_of_numbers(lines: list[str]) -> bool:
    """One name over 1,5 and 2,25 is one column with decimal commas."""
    if "," in lines[0] or numeral(lines[0].strip()):
        return False
    values = [line.strip() for line in lines[1:] if "," in line]
    return all(numeral(value) and not value.endswith(",") for value in values)
