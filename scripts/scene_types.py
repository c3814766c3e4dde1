"""The TypeScript types of the records that Python sends, from their dataclasses.

`python -m scripts.scene_types` writes js/src/scenes.ts. A test fails if that file is out of date.
"""

import dataclasses
import json
import types
from pathlib import Path
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

from perclust_widget.views.base.names import ClusterNames
from perclust_widget.views.base.panel import Panel, SavedSelection
from perclust_widget.views.curve.scene import CurveScene
from perclust_widget.views.explore.scene import ExploreScene
from perclust_widget.views.groups.error_panel import ErrorPanel
from perclust_widget.views.groups.scene import GroupMarks, GroupScene
from perclust_widget.views.parallel.scene import ParallelMarks, ParallelScene, Tally
from perclust_widget.views.scatter.linked import LinkedSelection
from perclust_widget.views.scatter.scene import ScatterMarks, ScatterScene
from perclust_widget.views.studio.scene import (
    Design,
    ParallelDesign,
    ReportScene,
    ScatterDesign,
    TreeDesign,
)
from perclust_widget.views.tree.index import SearchAnswer, TreeMarks
from perclust_widget.views.tree.scene import TreeScene

TARGET = Path(__file__).parents[1] / "js" / "src" / "scenes.ts"
#: What travels whole. The records inside these are found from their fields.
SENT = (
    *(ScatterMarks, ScatterScene, LinkedSelection),
    *(ParallelMarks, ParallelScene, Tally),
    *(TreeMarks, TreeScene, SearchAnswer),
    *(GroupMarks, GroupScene, ErrorPanel),
    *(ClusterNames, Panel, SavedSelection),
    CurveScene,
    ExploreScene,
    *(Design, ScatterDesign, ParallelDesign, TreeDesign, ReportScene),
)
_SIMPLE = {int: "number", float: "number", str: "string", bool: "boolean", type(None): "null"}


def is_array(hint: Any) -> bool:
    """Whether the hint is an ``NDArray[...]``. From NumPy 2.5, that is a type of its own."""
    return get_origin(hint) in (np.ndarray, NDArray)


def dtype_of(hint: Any) -> np.dtype:
    """The type of the entries of an ``NDArray[...]``."""
    last = get_args(hint)[-1]
    return np.dtype(get_args(last)[0] if get_origin(last) is np.dtype else last)


def typescript(hint: Any, records: list[type]) -> str:
    """The type as TypeScript. Records that it mentions are added to ``records``."""
    origin = get_origin(hint)
    arguments = get_args(hint)
    if hint in _SIMPLE:
        return _SIMPLE[hint]
    if hint is Any:
        return "unknown"
    if dataclasses.is_dataclass(hint):
        if hint not in records:
            records.append(hint)
        return hint.__name__
    if is_array(hint):
        return f"{dtype_of(hint).name.capitalize()}Array"
    if origin is Literal:
        return " | ".join(map(json.dumps, arguments))
    if origin in (Union, types.UnionType):
        return " | ".join(typescript(each, records) for each in arguments)
    if origin is dict:
        return f"Record<string, {typescript(arguments[1], records)}>"
    if origin is list or (origin is tuple and arguments[-1] is ...):
        item = typescript(arguments[0], records)
        return f"({item})[]" if " | " in item and item[0] != "[" else f"{item}[]"
    if origin is tuple:
        return f"[{', '.join(typescript(each, records) for each in arguments)}]"
    raise TypeError(f"{hint} has no TypeScript type. Give an array its type from wire.py.")


def source() -> str:
    records: list[type] = list(SENT)
    parts = [
        "// Written by `python -m scripts.scene_types`. Change the dataclasses, not this file."
    ]
    for record in records:  # it grows as more are found
        fields = get_type_hints(record).items()
        lines = [f"  {name}: {typescript(hint, records)};" for name, hint in fields]
        home = record.__module__.removeprefix("perclust_widget.").replace(".", "/")
        head = f"/** {home}.py */\nexport interface {record.__name__} {{"
        parts.append("\n".join([head, *lines, "}"]))
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    TARGET.write_text(source(), encoding="utf-8")
