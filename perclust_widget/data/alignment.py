"""Rows are matched by position. A pandas index that says otherwise is refused."""

from typing import Any


def require_aligned(name: str, values: Any, index: Any, others: str) -> None:
    """Refuse a series whose index names rows of ``index``, but at other positions."""
    if index is None or not hasattr(values, "iloc") or values.index.equals(index):
        return
    if not set(values.index).isdisjoint(index):
        raise ValueError(
            f"{name} has another index than {others}, so its values do not line up. Match them by "
            "label with .reindex(), or by position with .to_numpy()."
        )
