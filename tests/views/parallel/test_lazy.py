import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pytest

import perclust_widget as pc
from perclust_widget.views.parallel import rows as parallel_rows

ENGINES = {
    "duckdb": (duckdb.from_df, lambda rows: rows.df()),
    "polars": (lambda data: pl.from_pandas(data).lazy(), lambda rows: rows.collect().to_pandas()),
    "dask": (
        lambda data: pytest.importorskip("dask.dataframe").from_pandas(data, npartitions=2),
        lambda rows: rows.compute(),
    ),
}
SIZE = 'size"; --'
AXES = ["x", SIZE, "day", "kind"]


@pytest.fixture(scope="module")
def data():
    rng, group = np.random.default_rng(0), np.arange(1500) % 3
    table = pd.DataFrame(
        {
            "id": range(1500),
            "x": rng.normal(2 * group),
            SIZE: rng.lognormal(group),
            "day": pd.Timestamp("2024-01-01") + pd.to_timedelta(rng.integers(300, size=1500), "D"),
            "kind": pd.Categorical.from_codes(group // 2, ["a", "b"]),
        }
    )
    table.loc[::11, "x"] = np.nan
    table.loc[5:7, SIZE] = [0, np.inf, -1]
    table.loc[9, AXES] = None
    return table


@pytest.mark.parametrize("engine", ENGINES)
def test_a_sample_is_fitted_and_the_engine_gives_exact_bands_and_rows(data, engine, monkeypatch):
    monkeypatch.setattr(parallel_rows, "MAX_LINES", 500)
    monkeypatch.setattr(parallel_rows, "SAMPLED_LINES", 300)
    make, collect = ENGINES[engine]
    lazy = make(data)
    view = pc.Parallel(lazy, AXES, n_clusters=3, scales={SIZE: "log"})
    marks = view.picture.marks
    assert 200 < len(marks.axes[0].heights) < 400
    assert (marks.n_shown, view.picture.rows.n_unplaced, marks.axes[0].n_gaps) == (1499, 3, 137)

    rows = data.drop(9)
    rows[SIZE] = rows[SIZE].where(rows[SIZE].between(0, np.inf, "neither"))
    labels = view.model.predict(rows[AXES])
    groups, bands = rows.groupby(labels)[["x", SIZE]], view.to_frame(bands=True)
    np.testing.assert_array_equal(bands["rows", "count"], groups.size())
    np.testing.assert_allclose(view.model.weights_, groups.size() / 1499)
    for part, expected in (("low", groups.min()), ("high", groups.max())):
        np.testing.assert_allclose(
            bands.xs(part, axis=1, level=1)[["x", SIZE]].astype(float), expected
        )

    view.update(selected=[0, 2], brushes={"x": [(0, 3), None], "day": ("2024-03-01", None)})
    inside = (rows.x.between(0, 3) | rows.x.isna()) & (rows.day >= "2024-03-01")
    chosen = view.selected_rows()
    assert type(chosen) is type(lazy)
    assert list(collect(chosen)) == list(data)
    assert sorted(collect(chosen).id) == rows.id[inside & (labels != 1)].tolist()
    assert view._tally["count"] == np.count_nonzero(inside & (labels != 1))

    view.update(quantiles=(0.25, 0.75), selected=[], brushes={})
    assert len(collect(view.selected_rows())) == 0
    exact = view.picture.scene.fit.bands.exact
    assert exact == (engine != "dask")
    lower = view.to_frame(bands=True)["x", "low"]
    np.testing.assert_allclose(lower, groups.quantile(0.25).x, atol=1e-9 if exact else 0.6)

    view.update(hard=False, beta=5, selected=[1], quantiles=(0, 1))
    likely = rows.id[view.model.predict_proba(rows[AXES])[:, 1] >= 0.7]
    assert len(likely) > 50
    assert sorted(collect(view.selected_rows(0.7)).id) == likely.tolist()
    with pytest.raises(ValueError, match="Use selected_rows"):
        _ = view.membership
    with pytest.raises(ValueError, match="Call predict"):
        _ = view.model.labels_


@pytest.mark.parametrize("engine", ENGINES)
def test_defaults_and_errors_are_as_in_memory(engine):
    make = ENGINES[engine][0]
    data = pc.datasets.cars()[["name", "mpg", "weight"]].assign(empty=np.nan)
    view, eager = pc.Parallel(make(data), n_clusters=2), pc.Parallel(data, n_clusters=2)
    pd.testing.assert_frame_equal(view.to_frame(bands=True), eager.to_frame(bands=True))
    assert view.picture.marks.left_out == eager.picture.marks.left_out
    with pytest.raises(ValueError, match="'name' holds text"):
        view.columns = ["mpg", "name"]
    with pytest.raises(ValueError, match="The table is empty"):
        pc.Parallel(make(data[:0]))
