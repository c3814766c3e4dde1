"""A table with every relation between its columns destroyed, and each column's values kept."""

from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from .table import PandasTable, Table

#: Of a lazy table, about this many rows are fetched and shuffled.
SAMPLED_ROWS = 100_000


def shuffled_table(table: Table, seed: int, together: Iterable[Hashable] = ()) -> Table:
    """Each column in a random order of its own; those named ``together`` share one."""
    joined = {table.position(name) for name in together}

    def order_of(position: int) -> np.ndarray:
        stream = min(joined) if position in joined else position
        return np.random.default_rng([seed, stream]).permutation(table.n_rows)

    return table.reordered(order_of).with_categories(table.categorized).as_snapshot()


def sampled_table(table: Table, names: Sequence[Hashable]) -> Table:
    """Some columns of a lazy table, at a sample of its rows, in memory."""
    import pandas as pd

    from .lazy import LazyTable

    assert isinstance(table, LazyTable)
    drawn = np.array(table.sample([table.number(name) for name in names], SAMPLED_ROWS))
    # Engines return rows in any order, and the picture must not depend on it.
    drawn = drawn[:, np.lexsort(drawn)]
    columns = zip(names, drawn, strict=True)
    frame = pd.DataFrame({name: table.with_words(name).from_numbers(v) for name, v in columns})
    return PandasTable(frame).as_snapshot()
