"""A tree from a file: which format it has, and the reader for it."""

import re
import warnings
from collections.abc import Mapping
from inspect import signature
from typing import Any

from ..checks import check_choice, check_flag, check_keywords
from ..files import file_format, read_table, read_text
from ..files.records import MAX_DEPTH, looks_like_json, parse_json
from ..files.source import FilePath, reading
from ..inputs import as_table
from ..warning import warn_user
from .deep_json import parse_deep_json
from .disk import du_nodes, looks_like_du
from .keys import all_usual, usual
from .listings import folded_nodes, listed_nodes, looks_like_folded, looks_like_paths
from .nested import holds_records, nested_nodes
from .newick import newick_nodes
from .nodes import Nodes, check_count
from .tables import Roles, table_nodes

_SUFFIXES = {
    **dict.fromkeys((".xlsx", ".xlsm", ".xls", ".ods", ".parquet"), "table"),
    **dict.fromkeys((".json", ".jsonl", ".ndjson"), "json"),
    **dict.fromkeys((".nwk", ".newick", ".nw", ".nhx", ".nex", ".nexus"), "newick"),
    **dict.fromkeys((".folded", ".collapsed"), "folded"),
    ".du": "du",
}
_ROLES = ("id", "parent", "weight", "name")
_OWN_OPTIONS = {
    "json": {"name", "weight", "children", "cumulative"},
    "newick": {"weight", "index"},
    "du": set(),
    "folded": set(),
    "paths": set(),
}
_LOOKS_LIKE_NEWICK = re.compile(r"\s*(?:#NEXUS|(?:\[[^\]]*\]\s*)*\()", re.IGNORECASE)


def check_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that have a value."""
    of_tables = [name for name in signature(read_table).parameters if name not in ("path", "text")]
    own = [*_ROLES, "cumulative", "path_separator", "children", "index"]
    check_keywords("Tree.read", options, ["format", *own, *of_tables])
    check_flag("cumulative", options.get("cumulative", False))
    return {name: value for name, value in options.items() if value is not None}


def file_nodes(path: FilePath, kind: str | None, options: dict[str, Any]) -> Nodes:
    check_choice("format", kind, (None, "table", *_OWN_OPTIONS))
    kind = kind or _SUFFIXES.get(file_format(path))
    if kind == "table":
        return _table_file_nodes(path, options)
    with warnings.catch_warnings(record=True) as on_decoding:
        warnings.simplefilter("always")
        text = read_text(path, options.get("encoding"))
    with reading(path) as (_, notes):
        kind = kind or _format_of(text, file_format(path), set(options) <= {"encoding"})
        data = _parse_json(text) if kind == "json" else None
        if kind != "table" and not is_flat(data, options.get("parent")):
            for caught in on_decoding:
                warn_user(str(caught.message))
            _refuse_others(kind, options, {"encoding", *_OWN_OPTIONS[kind]})
            return _text_nodes(kind, text, data, options, notes)
    del text, data
    return _table_file_nodes(path, options)


def _format_of(text: str, suffix: str, may_be_listing: bool) -> str:
    """A listing takes no options, so a file that comes with some is a table."""
    if looks_like_json(text):
        return "json"
    if suffix != ".csv" and looks_like_du(text):
        return "du"
    is_newick = suffix not in (".csv", ".tsv") and _LOOKS_LIKE_NEWICK.match(text[:20_000])
    if is_newick:
        return "newick"
    check_count(text.count("\n") - 1)
    if may_be_listing and suffix != ".csv" and looks_like_folded(text):
        return "folded"
    return "paths" if may_be_listing and looks_like_paths(text) else "table"


def _parse_json(text: str) -> Any:
    check_count(max(text.count("{"), text.count(",") // 16))
    try:
        return parse_json(text)
    except ValueError:
        if text.count("{") + text.count("[") <= MAX_DEPTH:
            raise
    return parse_deep_json(text)


def is_flat(data: Any, parent: Any = None) -> bool:
    """Whether this holds a table's records or columns, rather than nodes inside nodes."""
    if isinstance(data, Mapping):
        if parent in data or isinstance(data.get(usual("parent", list(data))), list | tuple):
            return not _holds_nodes(data)
        lists = [value for value in data.values() if isinstance(value, list)]
        data = lists[0] if len(lists) == 1 and not all_usual(["children"], data) else None
        return is_flat(data, parent) and any(usual("parent", list(r)) for r in data[:100])
    if not isinstance(data, list | tuple) or not data:
        return False
    return all(
        isinstance(record, Mapping)
        and not any(isinstance(value, Mapping) for value in record.values())
        and not _holds_nodes(record)
        for record in data
    ) and any(parent in record or usual("id", list(record)) for record in data[:100])


def _holds_nodes(record: Mapping[Any, Any]) -> bool:
    """Whether it has children inside it. Other lists in a record that names its parent are not."""
    lists = [key for key, value in record.items() if isinstance(value, list | tuple)]
    if not lists or all_usual(["children"], lists):
        return bool(lists)
    return usual("parent", record) is None and any(holds_records(record[key]) for key in lists)


def _refuse_others(kind: str, options: Mapping[str, Any], known: set[str]) -> None:
    for name in options:
        if name not in known:
            raise ValueError(f"{name}= does not apply to a file in the {kind} format.")


def _text_nodes(
    kind: str, text: str, data: Any, options: dict[str, Any], notes: list[str]
) -> Nodes:
    if kind == "newick":
        return newick_nodes(text, options.get("weight"), options.get("index"))
    if kind in ("folded", "paths"):
        return folded_nodes(text) if kind == "folded" else listed_nodes(text)
    if kind == "du":
        nodes, left_out = du_nodes(text)
        notes += left_out
        return nodes
    keys = options.get("children", "children"), options.get("name"), options.get("weight")
    return nested_nodes(data, *keys, options.get("cumulative", False))


def _table_file_nodes(path: FilePath, options: dict[str, Any]) -> Nodes:
    with reading(path):
        _refuse_others("table", options, set(options) - {"index", "children"})
    given = Roles(*(options.pop(role, None) for role in _ROLES))
    cumulative, separator = options.pop("cumulative", False), options.pop("path_separator", None)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        names = list(read_table(path, **{**options, "text": True}).columns)
    # Ids stay as written; only the weights are read as numbers.
    roles = given.among(names)
    numbers = [roles.weight]
    if roles.parent is None and roles.weight is None and names[-1] != roles.id:
        numbers = names[-1:]  # a table of levels ends with its weights, under any name
    frame = read_table(path, **{**options, "text": [name for name in names if name not in numbers]})
    with reading(path):
        return table_nodes(as_table(frame), given, cumulative, separator, from_file=True)
