import pandas as pd
import pytest

from perclust_widget.data.inputs import as_table

SIZES = ["small", "large"]
FRAME = pd.DataFrame(
    {
        "ranked": pd.Categorical(SIZES, SIZES, ordered=True),
        "named": pd.Categorical(SIZES),
        "text": SIZES,
        "flag": [True, False],
        "number": [1, 2],
    }
)


@pytest.mark.parametrize(
    "library", ["pandas", "pyarrow", "polars", "lazy polars", "dask", "duckdb"]
)
def test_only_categories_without_an_order_are_nominal(library):
    data = FRAME
    if library == "pyarrow":
        data = pytest.importorskip("pyarrow").table(FRAME)
    elif library == "duckdb":
        data = pytest.importorskip("duckdb").from_df(FRAME)
    elif library == "dask":
        data = pytest.importorskip("dask.dataframe").from_pandas(FRAME)
    elif library != "pandas":
        pl = pytest.importorskip("polars")
        data = pl.from_pandas(FRAME).cast({"ranked": pl.Enum(SIZES)})
        data = data if library == "polars" else data.lazy()
    table = as_table(data)
    read = table.describe if table.lazy else table.column
    assert [name for name in FRAME if read(name).nominal] == ["named", "text", "flag"]
