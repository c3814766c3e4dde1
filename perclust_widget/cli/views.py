"""From the command's arguments to a saved view."""

import os
import warnings
from argparse import Namespace
from pathlib import Path
from typing import Any

from ..data.checks import listing
from ..data.files import read_table
from ..data.inputs import as_table
from ..data.tree.tidy import check_levels
from ..views.base.options import column_names
from ..views.export.images import IMAGE_SUFFIXES
from ..views.export.page import is_our_page
from ..views.export.writing import SUFFIXES, check_destination
from .arguments import UsageError, gathered

_LABEL_NAMES = ("id", "index", "row", "name", "label")
#: These say how a file lists a tree's nodes, which a table of levels does not.
_NODE_FLAGS = (
    "format",
    "id",
    "parent",
    "name",
    "cumulative",
    "path_separator",
    "children",
    "index",
)


def save_view(arguments: Namespace) -> None:
    target = check_destination(arguments.output or _page_beside(arguments.file), SUFFIXES)
    options = gathered(arguments, "view")
    listed = {name: values for name, values in options.items() if isinstance(values, tuple)}
    stored = {name: list(values) for name, values in listed.items() if len(values) > 1}
    if stored and target.suffix.lower() in IMAGE_SUFFIXES:
        flag = next(iter(stored)).replace("_", "-")
        raise UsageError(f"--{flag} takes several values only for an .html page; give one.")
    options |= {name: values[0] for name, values in listed.items()}
    options |= dict(options.pop("set", ()))
    view = _BUILDERS[arguments.view](arguments, gathered(arguments, "file"), options)
    try:
        view.save(target, **stored)
    finally:
        view.close()
    if arguments.output is None:
        print(target)


def _page_beside(file: str) -> Path:
    """Nobody asked for this name, so only an earlier page of ours may be replaced."""
    path = Path(file.removesuffix(".gz")).with_suffix(".html")
    if path.is_file() and not is_our_page(path):
        raise UsageError(
            f"{str(path)!r} exists, and is not a page of ours. Name the output with -o."
        )
    return path


def _explore(arguments: Namespace, reading: dict[str, Any], options: dict[str, Any]) -> Any:
    from ..views.explore.widget import explore

    return explore(read_table(arguments.file, **reading), **options)


def _scatter(arguments: Namespace, reading: dict[str, Any], options: dict[str, Any]) -> Any:
    from ..views.scatter.widget import Scatter

    return Scatter(read_table(arguments.file, **reading), **options)


def _parallel(arguments: Namespace, reading: dict[str, Any], options: dict[str, Any]) -> Any:
    from ..views.parallel.widget import Parallel

    options = {"columns": arguments.columns or None, **options}
    return Parallel(read_table(arguments.file, **reading), **options)


def _tree(arguments: Namespace, reading: dict[str, Any], options: dict[str, Any]) -> Any:
    from ..data.tree import Tree
    from ..views.tree.widget import SummaryTree

    if "levels" in options and not os.path.isdir(arguments.file):
        return _tree_of_levels(arguments.file, reading, options)
    if not os.path.isdir(arguments.file):
        return SummaryTree(Tree.read(arguments.file, **reading), **options)
    if reading:
        raise UsageError(f"--{next(iter(reading)).replace('_', '-')} does not apply to a folder.")
    return SummaryTree(Tree.from_directory(arguments.file), **options)


def _tree_of_levels(path: str, reading: dict[str, Any], options: dict[str, Any]) -> Any:
    from ..views.tree.widget import SummaryTree

    for name in reading:
        if name in _NODE_FLAGS:
            raise UsageError(f"--{name.replace('_', '-')} does not apply with --levels.")
    weight = reading.pop("weight", None)
    with warnings.catch_warnings():  # the second reading gives them
        warnings.simplefilter("ignore")
        table = as_table(read_table(path, **reading, text=True))
    words = column_names("levels", options["levels"])
    split = [[word] if table.has(word) else str(word).split(",") for word in words]
    levels = check_levels(table, [name for names in split for name in names])
    # Levels stay as written, so that 1.1 and 1.10 differ.
    frame = read_table(path, **reading, text=[str(name) for name in levels if name != weight])
    return SummaryTree(frame, **{"weight": weight, **options, "levels": levels})


def _groups(arguments: Namespace, reading: dict[str, Any], options: dict[str, Any]) -> Any:
    from ..views.groups.widget import GroupMap

    table = read_table(arguments.file, **reading)
    truth = options.get("truth")
    if truth is None and not options.get("hover") and not options.get("label"):
        return GroupMap(_memberships(table, arguments.columns), **options)
    named = [*filter(None, [truth]), *(options.get("hover") or ())]
    for name in named:
        as_table(table).position(name, "truth" if name == truth else "hover")
    others = table.drop(columns=[name for name in named if name not in arguments.columns])
    memberships = _memberships(others, arguments.columns)
    return GroupMap(memberships, data=table.set_axis(memberships.index), **options)


def _memberships(table: Any, chosen: list[str]) -> Any:
    """The clusters' columns, with the rows' labels as the index."""
    names = list(table.columns)
    for name in chosen:
        as_table(table).position(name, "COLUMN")
    words = [name for name in names if table[name].dtype.kind not in "iufb"]
    unnamed = names[0] == "column 1" and "column 2" not in names
    ids = names[:1] if unnamed or names[0].casefold() in _LABEL_NAMES else []
    labels = [name for name in dict.fromkeys(words + ids) if name not in chosen]
    clusters = list(dict.fromkeys(chosen)) or [name for name in names if name not in labels]
    if not clusters:
        raise ValueError(
            f"A column of numbers is needed for each cluster; found only {listing(names)}."
        )
    if not chosen and labels[1:]:
        warnings.warn(f"These columns were not taken as clusters: {listing(labels)}.", stacklevel=1)
    return (table.set_index(labels[0]) if labels else table)[clusters]


_BUILDERS = {
    "explore": _explore,
    "scatter": _scatter,
    "parallel": _parallel,
    "tree": _tree,
    "groups": _groups,
}
