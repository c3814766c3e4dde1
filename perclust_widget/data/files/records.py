"""JSON and JSON Lines."""

import json
import re
from collections import Counter
from typing import Any

import numpy as np

from .grid import Grid, check_shape, columns_of, name_of, objects
from .header import find_header
from .options import Options
from .source import quoted

MAX_DEPTH = 500
_MAX_FLATTENED_NAME = 200
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_SPACE = re.compile(r"\s*")
_LOOKS_LIKE_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*"|\s*\[\s*\[\s*["\d-]')


def looks_like_json(text: str) -> bool:
    return _LOOKS_LIKE_JSON.match(text) is not None


def parse_json(text: str) -> Any:
    too_deep = f"it is nested too deeply; the limit is {MAX_DEPTH} levels."
    if _depth(text) > MAX_DEPTH:
        raise ValueError(too_deep)
    decoder = json.JSONDecoder(object_pairs_hook=_object, strict=False)
    values, position = [], _after_space(text, 0)
    try:
        while position < len(text):
            value, position = decoder.raw_decode(text, position)
            values.append(value)
            position = _after_space(text, position)
    except json.JSONDecodeError as error:
        near = text[error.pos : error.pos + 20].partition("\n")[0]
        raise ValueError(
            f"line {error.lineno:,}, column {error.colno:,} is not valid JSON: {error.msg}, at "
            f"{quoted(near) if near else 'the end'}. JSON allows no comments, single quotes or "
            "comma after the last item."
        ) from None
    except RecursionError:
        raise ValueError(too_deep) from None
    return values[0] if len(values) == 1 else values


def _after_space(text: str, position: int) -> int:
    space = _SPACE.match(text, position)
    return space.end() if space else position


def _depth(text: str) -> int:
    unescaped = text.encode().replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _NOT_STRUCTURE), np.uint8)
    quotes = marks == ord('"')
    brackets = marks[~(quotes | np.logical_xor.accumulate(quotes))]
    steps = np.where((brackets == ord("[")) | (brackets == ord("{")), np.int8(1), np.int8(-1))
    return int(np.cumsum(steps, dtype=np.int32).max(initial=0))


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise ValueError(f"an object has the key {quoted(key)} twice; give each its own name.")
    return found


def json_grid(value: Any, lines: bool, options: Options, notes: list[str]) -> Grid:
    """The table in records, rows or columns, or in the one list of records in an object."""
    if isinstance(value, dict):
        value = [value] if lines else _unwrapped(value, notes)
    if isinstance(value, Grid):
        options.refuse("JSON with named columns", "header_row")
        return value
    if isinstance(value, list) and _all(value, list):
        rows = [list(map(_cell, row)) for row in value]
        header = find_header(rows, options, notes)
        return _grid(header.names, columns_of(rows[header.start :], len(header.names)))
    if isinstance(value, list) and _all(value, dict):
        options.refuse("JSON records", "header_row")
        return _records(value)
    if value == []:
        raise ValueError("the table is empty.")
    odd = (
        next((v for v in value if not isinstance(v, dict)), None)
        if isinstance(value, list)
        else value
    )
    raise ValueError(
        'a table in JSON is a list of records, such as [{"x": 1, "y": 2}]; '
        f"found {quoted(json.dumps(odd))}."
    )


def _all(values: Any, kind: type) -> bool:
    return bool(values) and all(isinstance(value, kind) for value in values)


def _unwrapped(value: dict[str, Any], notes: list[str]) -> Any:
    lists = {key: item for key, item in value.items() if isinstance(item, list)}
    if "columns" in lists and _all(lists.get("data"), list):
        names = list(map(name_of, lists["columns"]))
        return _grid(
            names, columns_of([list(map(_cell, row)) for row in lists["data"]], len(names))
        )
    tables = [key for key, item in lists.items() if _all(item, dict)]
    if tables:
        key = max(tables, key=lambda key: len(lists[key]))
        if len(tables) > 1:
            notes.append(f"it has several lists of records; the longest, {quoted(key)}, was read.")
        return lists[key]
    if lists and len(lists) == len(value):
        if len(lengths := {len(item) for item in lists.values()}) > 1:
            raise ValueError(f"its columns must have one length; found {sorted(lengths)[:12]}.")
        columns = [objects(list(map(_cell, item))) for item in lists.values()]
        return _grid(list(map(name_of, lists)), columns)
    if _all(value.values(), dict):
        numbered = all(key.isdecimal() for item in value.values() for key in item)
        if not numbered:
            return [{"": key, **item} for key, item in value.items()]
        rows: dict[str, dict[str, Any]] = {}  # as pandas writes a table: by column, then by row
        for name, item in value.items():
            for row, cell in item.items():
                rows.setdefault(row, {})[name] = cell
        return list(rows.values())
    return [value] if value else []


def _records(records: list[dict[str, Any]]) -> Grid:
    flat = [_flattened(r) if dict in map(type, r.values()) else r for r in records]
    keys = list(dict.fromkeys(key for record in flat for key in record))
    check_shape(len(flat), len(keys), sum(map(len, flat)))
    columns = [objects([_cell(record.get(key)) for record in flat]) for key in keys]
    return _grid(list(map(name_of, keys)), columns)


def _flattened(record: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    pairs: list[tuple[str, Any]] = []
    for key, value in record.items():
        if isinstance(value, dict) and value and len(prefix + key) < _MAX_FLATTENED_NAME:
            pairs += _flattened(value, f"{prefix}{key}.").items()
        else:
            pairs.append((prefix + key, value))
    return _object(pairs)


def _cell(value: Any) -> Any:
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False)
    # Python holds True equal to 1, and no array holds a whole number of any length.
    if isinstance(value, bool) or (isinstance(value, int) and abs(value) >= 2**63):
        return str(value)
    return value


def _grid(names: list[str], columns: list[np.ndarray]) -> Grid:
    n_rows = len(columns[0]) if columns else 0
    check_shape(n_rows, len(columns))
    names = names + [""] * (len(columns) - len(names))
    return Grid(names, columns, np.arange(1, n_rows + 1), row_word="record")
