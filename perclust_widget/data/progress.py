"""A progress bar that appears only once work has taken a second."""

import time
from collections.abc import Iterable, Iterator, Sized
from typing import TypeVar

Item = TypeVar("Item")

_PATIENCE = 1.0


def progress(items: Iterable[Item], label: str, total: int | None = None) -> Iterator[Item]:
    """The items, one by one. Quick work neither shows a bar nor imports one."""
    begun, bar = time.monotonic(), None
    try:
        for done, item in enumerate(items):
            if bar is not None:
                bar.update()
            elif time.monotonic() - begun > _PATIENCE:
                from tqdm import tqdm

                size = len(items) if total is None and isinstance(items, Sized) else total
                bar = tqdm(desc=label, total=size, initial=done, leave=False)
            yield item
    finally:
        if bar is not None:
            bar.close()
