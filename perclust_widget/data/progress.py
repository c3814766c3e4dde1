"""One progress bar, which appears only once work has taken a second, and leaves nothing behind."""

import html
import sys
import time
from collections.abc import Iterable, Iterator, Sized
from contextlib import ExitStack
from threading import Lock
from typing import Any, TypeVar

Item = TypeVar("Item")

#: Seconds of work before the bar appears.
_PATIENCE = 1.0
#: The bar's length in a notebook, in characters.
_WIDTH = 72
#: Held by the one bar on show, so that nested loops do not stack theirs.
_on_show = Lock()


class _CellOutput:
    """A stream for tqdm that is one output of the running cell, however many bars use it in turn.

    tqdm's own notebook bar turns red and stays if its loop ends early, as a converged fit does.
    """

    encoding = "utf-8"

    def __init__(self) -> None:
        self._handle: Any = None
        self._cell: object = None

    def write(self, text: str) -> None:
        if text.strip():
            self._show({"text/html": f"<pre>{html.escape(text.strip())}</pre>"})

    def flush(self) -> None:
        """Each write is sent at once."""

    def clear(self) -> None:
        self._show({"text/html": ""})

    def _show(self, bundle: dict[str, str]) -> None:
        from IPython.display import display

        cell = kernel_request()["header"]["msg_id"]
        if cell == self._cell:
            self._handle.update(bundle, raw=True)
        else:
            self._handle = display(bundle, raw=True, display_id=True)
            self._cell = cell


_cell_output = _CellOutput()


def kernel_request() -> Any:
    """The message that a notebook's kernel is serving; None outside a notebook."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    # JupyterLite's shell does not know it, but its kernel does.
    owner = shell if hasattr(shell, "get_parent") else getattr(shell, "kernel", None)
    get_parent = getattr(owner, "get_parent", None)
    return get_parent and get_parent()


def _bar(stack: ExitStack, label: str, done: int, total: int | None) -> Any:
    """The bar, or None for a change from the browser, where the view itself says that it works."""
    from tqdm import tqdm

    class Bar(tqdm):
        monitor_interval = 0  # no thread: Pyodide has none

    request = kernel_request()
    place: dict[str, Any] = {}
    if request and request["header"]["msg_type"] != "execute_request":
        return None
    if request:
        place = {"file": _cell_output, "ncols": _WIDTH}
        stack.callback(_cell_output.clear)
    return stack.enter_context(Bar(desc=label, total=total, initial=done, leave=False, **place))


def progress(items: Iterable[Item], label: str, total: int | None = None) -> Iterator[Item]:
    """The items, one by one. Quick work neither shows a bar nor imports one."""
    begun = time.monotonic()
    bar = None
    with ExitStack() as stack:
        for done, item in enumerate(items):
            if bar is not None:
                bar.update()
            elif time.monotonic() - begun > _PATIENCE and _on_show.acquire(blocking=False):
                stack.callback(_on_show.release)
                size = len(items) if total is None and isinstance(items, Sized) else total
                bar = _bar(stack, label, done, size)
            yield item
