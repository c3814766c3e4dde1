"""Python source that makes a view again."""

import ast
import datetime
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

_IMPORTS = {
    "datetime": "import datetime",
    "decimal": "import decimal",
    "ipywidgets": "import ipywidgets",
    "np": "import numpy as np",
    "pd": "import pandas as pd",
}
_LINE = 88


def source(value: Any) -> str:
    """An expression for a value, under the imports that ``view_code`` writes."""
    if isinstance(value, np.datetime64):
        return f"np.datetime64({str(value)!r})"
    if isinstance(value, np.timedelta64):
        return "np." + repr(value).partition(".")[2]
    if isinstance(value, np.ndarray):
        return source(list(value))
    if isinstance(value, np.generic):
        return source(value.item())
    if isinstance(value, float) and not math.isfinite(value):
        return f"float({str(value)!r})"
    if isinstance(value, list | tuple):
        items = ", ".join(source(item) for item in value)
        return f"[{items}]" if isinstance(value, list) else f"({items}{',' * (len(value) == 1)})"
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{source(k)}: {source(v)}" for k, v in value.items()) + "}"
    if isinstance(value, datetime.datetime) and value.tzinfo is not None:
        return f"pd.Timestamp({value.isoformat()!r})"
    home = type(value).__module__.partition(".")[0]
    return {"pandas": "pd.", "decimal": "decimal."}.get(home, "") + repr(value)


def call_code(name: str, arguments: Mapping[str, str], leading: str = "data") -> str:
    """A call of ``pc.<name>``, on one line if it fits."""
    parts = [leading, *(f"{keyword}={text}" for keyword, text in arguments.items())]
    line = f"pc.{name}({', '.join(parts)})"
    if len(f"view = {line}") <= _LINE:
        return line
    return "\n".join([f"pc.{name}(", *(f"    {part}," for part in parts), ")"])


def view_code(call: str, steps: Sequence[str] = ()) -> str:
    """A script, with its imports, that names the call's result ``view`` and shows it."""
    body = "\n".join([*steps, f"view = {call}", "view", ""])
    names = {node.id for node in ast.walk(ast.parse(body)) if isinstance(node, ast.Name)}
    imports = [line for name, line in _IMPORTS.items() if name in names]
    return "\n".join([*imports, "import perclust_widget as pc", "", body])
