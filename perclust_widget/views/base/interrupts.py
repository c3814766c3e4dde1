"""Lets the kernel's interrupt stop work that the browser started.

ipykernel 7 runs a widget's callbacks on a thread of their own, which signals never reach, and it
ignores them between cells. So the main thread is asked to pass them on.
"""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_working: set[int] = set()
_guard = threading.RLock()


@contextmanager
def interruptible() -> Iterator[None]:
    """Within it, interrupting the kernel raises KeyboardInterrupt, on whichever thread it runs."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    loop = getattr(getattr(shell, "kernel", None), "io_loop", None)
    if loop is None or threading.current_thread() is threading.main_thread():
        yield
        return
    thread = threading.get_ident()
    loop.add_callback(_listen)
    _working.add(thread)
    try:
        yield
    finally:
        with _guard:
            _working.discard(thread)


def _listen() -> None:
    on_main = threading.current_thread() is threading.main_thread()
    if on_main and signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
        signal.signal(signal.SIGINT, _pass_on)


def _pass_on(_number: int, _frame: Any) -> None:
    import ctypes

    with _guard:
        while _working:
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(_working.pop()), ctypes.py_object(KeyboardInterrupt)
            )
