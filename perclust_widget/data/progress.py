"""A progress bar that appears only once work has taken a second."""

import time
from collections.abc import Iterable, Iterator, Sized
from contextlib import ExitStack
from threading import Lock
from typing import TypeVar

Item = TypeVar("Item")

_PATIENCE = 1.0
#: Held by the one bar on show, so that nested loops do not stack theirs.
_on_show = Lock()


def progress(items: Iterable[Item], label: str, total: int | None = None) -> Iterator[Item]:
    """The items, one by one. Quick work neither shows a bar nor imports one."""
    begun, bar = time.monotonic(), None
    with ExitStack() as stack:
        for done, item in enumerate(items):
            if bar is not None:
                bar.update()
            elif time.monotonic() - begun > _PATIENCE and _on_show.acquire(blocking=False):
                stack.callback(_on_show.release)
                from tqdm.auto import tqdm

                size = len(items) if total is None and isinstance(items, Sized) else total
                bar = stack.enter_context(tqdm(desc=label, total=size, initial=done, leave=False))
            yield item
