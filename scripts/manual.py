"""The manual's pages and their examples, which the tests, the pictures and the site all run."""

import re
from contextlib import chdir
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
EXAMPLE = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)


def run_examples(text: str, folder: Path) -> dict[str, Any]:
    """Run the Python examples of some Markdown in order, in a folder. Returns their variables."""
    scope: dict[str, Any] = {}
    with chdir(folder):
        for example in EXAMPLE.findall(text):
            exec(compile(example, "<example>", "exec"), scope)
    return scope
