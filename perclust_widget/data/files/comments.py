"""Comments above a table. They are blanked, not removed, so that rows keep their numbers."""

import re

from .header import is_comment, is_unit
from .numerals import numeral

_PREAMBLE = re.compile(r"(?:[ \t]*(?:(?:#|// ).*)?\n)*")
_MARKS = "#/ \t"


def split_preamble(text: str) -> tuple[list[str], str]:
    """The lines at the top that are empty or begin with ``#``, and the rest, if there is any."""
    preamble = _PREAMBLE.match(text)
    end = preamble.end() if preamble else 0
    if text[end : end + 1] in ("", "#"):
        return [], text
    return text[:end].split("\n")[:-1], text[end:]


def preamble_end(text: str) -> int:
    """Where the last of the comments and empty lines at the top begins; it could hold names."""
    start = position = 0
    while (end := text.find("\n", position)) >= 0:
        if end > position and not is_comment(text[position:end]):
            break
        start, position = position, end + 1
    return start


def without_remarks(text: str, separator: str) -> str:
    """``#Station: North`` is a remark, but ``#id,name`` and ``#ff0000,red`` have fields."""
    preamble, body = split_preamble(text)
    n_marks = body[: body.find("\n")].count(separator)
    if not n_marks:
        return text
    kept = [
        line if is_comment(line) or line.count(separator) >= n_marks else "" for line in preamble
    ]
    return text if kept == preamble else "\n".join([*kept, body])


def spaced_lines(text: str) -> str:
    """Fields that spaces separate, with no comments but for one that names the columns."""
    preamble, body = split_preamble(text.replace("\t", " "))
    lines = [line.strip() for line in body.split("\n")]
    lines = ["" if line == "#" or is_comment(line) else line for line in lines]
    above = [""] * len(preamble)
    if (names := _names_among(preamble, lines[0].split())) is not None:
        above[names] = preamble[names].strip(_MARKS)
    return "\n".join(above + lines)


def _names_among(comments: list[str], first_row: list[str]) -> int | None:
    """The last comment with words, if it has one for each value; or the one above its units."""
    if not any(map(numeral, first_row)):
        return None
    words = [line.strip(_MARKS).split() for line in comments]
    worded = [i for i, line in enumerate(comments) if re.search(r"\w", line)]
    fitting = [i for i in worded[-2:] if len(words[i]) == len(first_row)]
    if not fitting or fitting[-1] != worded[-1]:
        return None
    last = words[worded[-1]]
    n_units = sum(is_unit(word) and word not in ("year", "day") for word in last)
    return fitting[0] if 3 * n_units >= len(last) else fitting[-1]
