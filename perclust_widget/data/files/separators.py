"""Split text into rows of fields, and find the character that does so."""

import csv
import re
from collections import Counter
from itertools import chain, islice

from ..progress import progress
from .comments import split_preamble
from .dates import moment
from .header import is_comment
from .numerals import numeral

# Of two that fit equally, the comma is the likelier to be part of a value.
_SEPARATORS = "\t;|,"
#: Stands for any run of two spaces or more.
WIDE_GAP = "  "
_WIDE_GAPS = re.compile(" {2,}")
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


def _studied_lines(text: str) -> list[str]:
    """The first lines below the preamble, empty ones too, without comments."""
    lines = split_preamble(text)[1][:_SAMPLE_CHARACTERS].split("\n")
    lines = lines[: -1 if len(lines) > 500 else None]
    return [line for line in lines if not is_comment(line)] or lines


def _unquoted(lines: list[str]) -> list[str]:
    return _QUOTED.sub("", "\n".join(lines)).split("\n")


def find_separator(text: str, suffix: str) -> str | None:
    """The separator that gives most rows one number of fields; None for a single column."""
    with_gaps = _studied_lines(text)
    lines = [line for line in with_gaps if line.strip()][:500]
    if not lines:
        return None
    unquoted = _unquoted(lines)
    scores = {mark: _agreement(unquoted, mark) for mark in _SEPARATORS}
    best = max(scores, key=lambda mark: scores[mark])
    if best == ",":
        if rival := _rival_of_commas(_unquoted(with_gaps[:500])):
            return rival
        if len(lines) > 1 and _is_column_of_numbers(lines) and not _names_fields(text, ","):
            return None
    if scores[best]:
        return best
    if suffix == ".csv":
        return None
    if _is_spaced_widely(lines):
        return WIDE_GAP
    fields = [line.split() for line in lines[len(lines) // 2 :]]
    aligned = len(set(map(len, fields))) == 1 and len(fields[0]) > 1
    numbers = aligned and all(any(map(numeral, row)) for row in fields)
    return " " if numbers and len(lines[0].split()) > 1 else None


def _names_fields(text: str, mark: str) -> bool:
    return any(mark in line and not is_comment(line) for line in split_preamble(text)[0])


def _rival_of_commas(lines: list[str]) -> str | None:
    """Another mark that splits the table evenly, where commas are decimal marks or prose."""
    for mark in _SEPARATORS.removesuffix(","):
        counts = Counter(line.count(mark) for line in lines if line.strip())
        usual, n_usual = counts.most_common(1)[0] if counts else (0, 0)
        if not usual or n_usual < 2:
            continue
        first = next(i for i, line in enumerate(lines) if line.count(mark) == usual)
        table = [line for line in lines[first:] if line.strip()]
        if 4 * n_usual < 3 * len(table):
            continue
        commas = {line.count(",") for line in lines[max(first - 1, 0) : first + 2]}
        has_names_above = first > 0 and len(commas) == 1
        if not has_names_above or _names_decimal_commas(table, mark):
            return mark
    return None


def _names_decimal_commas(table: list[str], mark: str) -> bool:
    """Whether the first line has a word above a number such as 592,1."""
    pairs = zip(table[0].split(mark), table[1].split(mark), strict=False)
    return any("," in cell and numeral(cell) and not numeral(name) for name, cell in pairs)


def _is_spaced_widely(lines: list[str]) -> bool:
    """Whether two spaces or more separate the fields, of which some hold several words."""
    widths = {len(_WIDE_GAPS.split(line.strip())) for line in lines}
    is_even = len({len(line.split()) for line in lines}) == 1
    return len(lines) > 1 and len(widths) == 1 and widths != {1} and not is_even


def with_tabs(text: str) -> str:
    """Fields that wide gaps separate, as fields that tabs separate."""
    return "\n".join(_WIDE_GAPS.sub("\t", line.strip()) for line in text.split("\n"))


def unused_separator(text: str, every_line: bool) -> tuple[str, str] | None:
    """A mark that could have split a single column, and a line that holds it.

    With ``every_line``, only one that the row of names holds too.
    """
    lines = [line.strip() for line in _studied_lines(text)[:500] if line.strip()]
    lines = [line for line in _unquoted(lines) if not numeral(line) and not moment(line)]
    holders = {mark: [line for line in lines if mark in line] for mark in _SEPARATORS}
    spaced = [line for line in lines if sum(bool(numeral(word)) for word in line.split()) > 1]
    holders[" "] = spaced if 2 * len(spaced) > len(lines) else []
    mark = max(holders, key=lambda mark: len(holders[mark]))
    enough = max(len(lines) - 1, 0) if every_line else 0
    return (mark, holders[mark][0]) if len(holders[mark]) > enough else None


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
