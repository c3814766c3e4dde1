"""Text with a path on each line: a list of files, or a profiler's folded stacks."""

import re

from .keys import USUAL_NAMES, plain_name
from .nodes import Nodes, brief, check_count
from .paths import path_nodes, split_path, summed

_STACK = re.compile(r"(?P<frames>\S.*?)[ \t]+(?P<count>\d+(?:\.\d+)?)")
_HEADINGS = {*USUAL_NAMES["id"], "paths", "file", "files", "filename", "filepath"}
_N_STUDIED = 200


def _first_lines(text: str) -> list[str]:
    lines = text[: 1 << 20].split("\n")[: -1 if len(text) > 1 << 20 else None]
    return [line.strip() for line in lines if line.strip()][:_N_STUDIED]


def looks_like_folded(text: str) -> bool:
    lines = _first_lines(text)
    return any(";" in line for line in lines) and all(map(_STACK.fullmatch, lines))


def folded_nodes(text: str) -> Nodes:
    """A line is ``main;read;parse 30``. A stack that recurs is added up."""
    check_count(text.count("\n"))
    stacks, counts = [], []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if match := _STACK.fullmatch(line):
            stacks.append(tuple(frame.strip() or "(unknown)" for frame in match[1].split(";")))
            counts.append(float(match["count"]))
        elif line:
            raise ValueError(
                f"line {number:,} is not a folded stack, such as 'main;read 30': {brief(line)}."
            )
    return path_nodes(summed(stacks, counts), None, ";")


def looks_like_paths(text: str) -> bool:
    """Lines with slashes, which no mark splits into the fields of a table."""
    lines = _first_lines(text)
    if not lines or plain_name(lines[0]) in USUAL_NAMES["id"]:
        return False
    is_table = any(2 * sum(mark in line for line in lines) > len(lines) for mark in "\t,;|")
    return not is_table and any("/" in line or "\\" in line for line in lines)


def listed_nodes(text: str) -> Nodes:
    """Each line weighs 1, so a path that recurs weighs more."""
    check_count(text.count("\n"))
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    lines = lines[1:] if lines and plain_name(lines[0]) in _HEADINGS else lines
    separator = "\\" if "\\" in text and "/" not in text else "/"
    paths = [tuple(split_path(line, separator, row)) for row, line in enumerate(lines)]
    return path_nodes(summed(paths, [1] * len(paths)), None, separator)
