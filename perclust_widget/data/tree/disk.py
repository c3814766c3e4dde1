"""Folders, and what ``du`` prints about them."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..checks import check_choice
from ..progress import progress
from .nodes import Nodes, Unit, brief, check_count
from .paths import path_nodes

# A spreadsheet that has opened the listing may have added quotes, decimals or exponents.
_DU_LINE = re.compile(
    r' *("?)(?P<digits>\d{1,20}(?:[.,]\d{1,20})?)(?:[eE](?P<power>\+?\d\d?))?'
    r"(?:(?P<prefix>[BKkMGTPE])(?P<suffix>i?B)?)?\1(?:\t| +)"
    r"(?:\d{4}-\d\d-\d\d \d\d:\d\d\t)?\1(?P<path>.*\S)\1"
)


class _Entry(NamedTuple):
    """A folder has no ``size``. ``shared_file`` identifies a file that has several hard links."""

    name: str
    size: int | None
    shared_file: tuple[int, int] | None


def directory_nodes(path: str | os.PathLike[str], weight: str, hard_links: str) -> Nodes:
    check_choice("weight", weight, ("bytes", "files"))
    check_choice("hard_links", hard_links, ("once", "each"))
    top = Path(path).expanduser()
    if not top.is_dir():
        if top.exists():
            raise NotADirectoryError(f"{path}: this is a file; Tree.read reads a tree from one.")
        raise FileNotFoundError(f"{path}: there is no such folder.")
    parents, names, weights = [-1], [top.resolve().name or str(top)], [0]
    n_unreadable = 0
    n_repeated = 0
    counted_files: set[tuple[int, int]] = set()
    folders = [(0, os.fspath(top))]

    def pending() -> Iterator[tuple[int, str]]:
        while folders:
            yield folders.pop()

    for node, folder in progress(pending(), "Reading folders"):
        try:
            entries = _entries(folder)
        except OSError as error:
            if node == 0:
                raise type(error)(f"{path}: the folder cannot be read: {error.strerror}.") from None
            n_unreadable += 1
            continue
        check_count(len(names) + len(entries))
        for name, size, shared_file in entries:
            if size is None:
                folders.append((len(names), os.path.join(folder, name)))
            elif shared_file and weight == "bytes" and hard_links == "once":
                is_repeated = shared_file in counted_files
                counted_files.add(shared_file)
                n_repeated += is_repeated
                size = 0 if is_repeated else size
            parents.append(node)
            names.append(name)
            weights.append(0 if size is None else size if weight == "bytes" else 1)
    return Nodes(
        np.array(parents),
        names,
        np.array(weights, float),
        n_unreadable=n_unreadable,
        n_repeated_links=n_repeated,
        unit=Unit(weight),
        separator=os.sep,
        folder=str(top.resolve()),
    )


def _entries(folder: str) -> list[_Entry]:
    """In the order of their names. A symbolic link counts as a small file."""
    entries = []
    with os.scandir(folder) as listed:
        for entry in listed:
            try:
                status = entry.stat(follow_symlinks=False)
            except FileNotFoundError:  # deleted since it was listed
                continue
            is_junction = getattr(status, "st_reparse_tag", 0) == 0xA0000003
            is_folder = entry.is_dir(follow_symlinks=False) and not is_junction
            shared_file = (status.st_dev, status.st_ino) if status.st_nlink > 1 else None
            entries.append(_Entry(entry.name, None if is_folder else status.st_size, shared_file))
    return sorted(entries)


def looks_like_du(text: str) -> bool:
    """Most of the first lines, and the very first, are a size and one more field."""
    lines = [line for line in text[:20_000].split("\n")[:20] if line.strip()]
    matches = (_DU_LINE.fullmatch(line.rstrip()) for line in lines if not line.startswith("du: "))
    fits = [m is not None and "\t" not in m["path"] and not m["path"].isdigit() for m in matches]
    return bool(fits) and fits[0] and 2 * sum(fits) > len(fits)


def _size(line: re.Match[str], number: int) -> tuple[float, float]:
    """The size, and how far du may have rounded it up."""
    digits, prefix = line["digits"].replace(",", "."), line["prefix"]
    value = float(f"{digits}e{line['power'] or 0}")
    if not prefix:
        if not value.is_integer() or (len(digits.partition(".")[2]) == 3 and not line["power"]):
            raise ValueError(
                f"line {number:,} has the size {line['digits']}; du prints plain whole numbers."
            )
        return value, 1
    unit = (1000 if line["suffix"] == "B" else 1024) ** "BKMGTPE".index(prefix.upper())
    return value * unit, unit / 10 ** len(digits.partition(".")[2])


def du_nodes(text: str) -> tuple[Nodes, list[str]]:
    """The tree, and notes on lines that were left out."""
    check_count(text.count("\n"))
    paths, sizes, steps, n_unreadable = [], [], [], 0
    for number, line in enumerate(text.split("\n"), 1):
        if line.startswith("du: "):
            n_unreadable += 1
        elif match := _DU_LINE.fullmatch(line.rstrip()):
            size, step = _size(match, number)
            paths.append(match["path"])
            sizes.append(size)
            steps.append(step)
        elif line.strip():
            raise ValueError(
                f"line {number:,} is not a size and a path, as du prints them: {brief(line)}."
            )
    notes = []
    if len(paths) > 1 and paths[-1] == "total" and not any(p.startswith("total/") for p in paths):
        del paths[-1], sizes[-1], steps[-1]
        notes.append("the last line, 'total', was left out.")
    on_windows = not any("/" in path for path in paths) and any("\\" in path for path in paths)
    separator = "\\" if on_windows else "/"
    nodes = path_nodes(paths, sizes, separator, cumulative=True)
    nodes.subtract_children(np.append(steps, np.zeros(len(nodes.names) - len(steps))))
    nodes.n_unreadable = n_unreadable
    nodes.unit = Unit("bytes") if max(steps) > 1 else _likely_unit(np.array(sizes))
    _drop_folders_above(nodes, paths)
    return nodes, notes


def _likely_unit(sizes: np.ndarray) -> Unit:
    """Plain numbers do not say which of du's options made them. Disks have blocks of 4 KiB."""
    if np.median(sizes) <= 1:
        return Unit("MiB", guessed=True)
    in_kibibytes = not (sizes % 4).any() and (sizes % 4096).any()
    return Unit("KiB" if in_kibibytes else "bytes", guessed=True)


def _drop_folders_above(nodes: Nodes, paths: list[str]) -> None:
    """The tree of ``du /usr/lib`` begins at /usr/lib, not at /."""
    parents = nodes.parents[: len(paths)]
    tops = np.flatnonzero((parents < 0) | (parents >= len(paths)))
    if len(tops) == 1:
        parents[tops] = -1
        nodes.parents, nodes.weights = parents, nodes.weights[: len(paths)]
        nodes.names = nodes.names[: len(paths)]
        nodes.names[tops[0]] = paths[tops[0]]
