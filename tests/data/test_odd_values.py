"""Values that are not what they seem, tables that change later, and what is shown of them."""

import datetime as dt
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from dateutil import tz
from PIL import Image
from scipy.sparse import csr_array

import perclust_widget as pc
from perclust_widget.data.images import Images
from perclust_widget.data.inputs import as_table

DAY = 86_400_000
LAST_DAY = (dt.date.max - dt.date(1970, 1, 1)).days * DAY
NAN = np.nan
MASK = [False, True]
COLUMNS = {
    "mixed numbers": (
        [1, Decimal("1.5"), Fraction(1, 4), np.float32(2), None],
        [1, 1.5, 0.25, 2, NAN],
    ),
    "masked": (np.ma.array([1, -999], mask=MASK), [1, NAN]),
    "masked dates": (np.ma.array(np.array([1, 2], "M8[D]"), mask=MASK), [DAY, NAN]),
    "masked flags": (np.ma.array([True, True], mask=MASK), [1, NAN]),
    "masked in a list": ([1.0, np.ma.masked], [1, NAN]),
    "far dates": ([dt.date.max, dt.datetime(1970, 1, 2)], [LAST_DAY, DAY]),
    "zoned objects": ([dt.datetime(1970, 1, 2, 1, tzinfo=tz.gettz("Europe/Paris"))], [DAY]),
    "months": (np.array(["1970-02", "NaT"], "M8[M]"), [31 * DAY, NAN]),
    "periods": (pd.period_range("1970-01-02", periods=1), [DAY]),
    "infinite date": (pa.array([2**31 - 1, 1], pa.date32()), [np.inf, DAY]),
    "infinite date in Polars": (pl.Series([2**31 - 1, 1]).cast(pl.Date), [np.inf, DAY]),
    "mixed durations": ([dt.timedelta(1), np.timedelta64(5, "ms")], [86_400, 0.005]),
    "Int128": (pl.Series([2**100, None], dtype=pl.Int128), [2.0**100, NAN]),
    "time in seconds": (pa.array([1_800, None], pa.time32("s")), [0.5, NAN]),
    "interval": (pa.array([(1, 1, 10**9), None], pa.month_day_nano_interval()), [2_678_401, NAN]),
    "sparse": (pd.arrays.SparseArray([0, 3]), [0, 3]),
    "no values": (pa.nulls(1), [NAN]),
    "null in a dictionary": (pa.array(["b", None]).dictionary_encode("encode"), [0, NAN]),
    "chunked dictionary": (
        pa.chunked_array([pa.array(words).dictionary_encode() for words in (["a"], ["b", "a"])]),
        [0, 1, 0],
    ),
}


@pytest.mark.parametrize("name", COLUMNS)
def test_a_column_is_read_as_what_it_means(name):
    values, expected = COLUMNS[name]
    table = as_table({"v": values}).snapshot()
    assert table.column("v").kind != "text"
    np.testing.assert_array_equal(table.column("v").values, expected)
    np.testing.assert_array_equal(
        as_table(table.take(np.array([0]))).column("v").values, expected[:1]
    )


def test_a_mask_is_kept_in_rows_and_weights():
    rows = list(np.ma.array([[1, 2], [3, 4]], mask=[[0, 1], [0, 0]]))
    np.testing.assert_array_equal(as_table(rows).column(1).values, [NAN, 4])
    with pytest.raises(ValueError, match=r"sample_weight.*position 1"):
        pc.HardClustering(1).fit([[0], [1]], sample_weight=np.ma.array([1, 9], mask=MASK))


def test_series_in_another_order_are_refused():
    frame = pd.DataFrame({"a": [1.0, 2, 9], "b": [2.0, 1, 1]})
    turned = frame["a"][::-1]
    with pytest.raises(ValueError, match="'y' has another index"):
        as_table({"x": frame["a"], "y": turned})
    with pytest.raises(ValueError, match="A row has another index"):
        as_table([frame["a"], turned])
    for model in (pc.SoftClustering(2), pc.KMedians(2), pc.HistogramClustering(2)):
        with pytest.raises(ValueError, match="sample_weight has another index"):
            model.fit(frame, sample_weight=turned)
    assert as_table({"x": frame["a"][:1], "y": frame["a"][2:]}).n_rows == 1


@pytest.mark.parametrize("model", [pc.HardClustering(3), pc.KMedians(3, missing="partial")])
def test_categories_given_back_as_numbers(model):
    table = pd.DataFrame({"gears": [1, 2, 8, 8]})
    labels = model.fit_predict(table.astype("category")).tolist()
    assert model.predict(table).tolist() == model.predict(table.to_numpy()).tolist() == labels
    assert model.predict(model.cluster_centers_).tolist() == [0, 1, 2]
    for stranger in (table - 1, (table - 1).astype("category")):
        with pytest.raises(ValueError, match="not a value of the category column 'gears'"):
            model.predict(stranger)
    with pytest.raises(ValueError, match="'gears' holds dates"):
        model.fit(table).predict(table.astype("M8[s]"))


def test_a_tuple_is_one_name_or_one_category():
    frame = pd.DataFrame({("p", "min"): [0.0, 1, 2, 3], ("p", "max"): [1.0, 3, 4, 9]})
    frame["k", ""] = pd.Series([(1, 2), (1, 2), (3, 4), (3, 4)])
    low, high, kind = frame.columns
    assert pc.Scatter(frame, low, high, hover=high, color=kind).hover == [high]
    assert pc.Scatter(frame, low, high, hover=(low, high)).hover == [low, high]
    view = pc.Parallel(frame, n_clusters=2, flipped=low, brushes={kind: [(3, 4)]})
    assert view.flipped == [low]
    assert view.selected_rows().equals(frame[2:])
    assert set(view.to_frame()[kind]) == {(1, 2), (3, 4)}
    made = {"data": frame}
    exec(view.to_code(), made)
    assert made["view"].membership.tolist() == [0, 0, 1, 1]


def test_records_come_back_as_records():
    records = [{"x": 1, "y": 1}, {"y": 2, "x": 2, "note": "a"}, {"x": 9, "y": 9}, {"x": 5}]
    view = pc.Scatter(records, "x", "y", n_clusters=2, selected=[0], hard=True)
    expected = [dict(record) for record in records[:2]]
    records[0]["x"] = 100
    assert view.selected_rows() == expected
    assert view.shuffled().picture.rows.table.n_rows == 4


def test_arrow_views_and_names_given_twice():
    words = pa.array(list("abcd"), pa.string_view())
    table = pa.table([[0.0, 1, 10, 11], [0.0] * 4, words, words], names=["x", "y", "k", "k"])
    view = pc.Scatter(table, "x", "y", n_clusters=2, selected=[0])
    assert view.selected_rows().equals(table.slice(0, 2))
    assert view.shuffled().outliers(1).schema == table.schema


ENDS = {
    "durations": pd.Series(pd.to_timedelta([0, 1, 2, 3], unit="m").as_unit("ns")),
    "dates": pd.Series(pd.date_range("2024-01-01", periods=4, freq="1001us", unit="ns")),
    "zoned": pd.Series(pd.date_range("2024-11-03 00:30", periods=4, freq="h", tz="US/Eastern")),
    "far": pd.Series(np.array(["0001-01-01", "1500-01-01", "9999-12-31", "12000"], "M8[s]")),
    "periods": pd.Series(pd.period_range("2024-01", periods=4, freq="M")),
    "times": pd.Series([dt.time(hour, 7) for hour in range(4)]),
    "decimals": pd.Series([Decimal(i) / 10 for i in range(4)]),
    "float32": pd.Series([0.1, 0.2, 0.3, 0.4], dtype="f4"),
    "bins": pd.Series(pd.cut(range(4), 4)),
}


@pytest.mark.parametrize("name", ENDS)
@pytest.mark.parametrize("form", [list, pd.Series.to_numpy, pd.Series])
def test_a_columns_own_values_end_a_range(name, form):
    data = {"v": ENDS[name], "y": np.arange(4)}
    ends = form(ENDS[name][1:3])
    views = [pc.Parallel(data, n_clusters=1, brushes={"v": [ends]})]
    views.append(pc.Scatter(data, "v", "y", n_clusters=1, x_domain=ends, selected=[0]))
    for view in views:
        made = {"data": data}
        exec(view.to_code(), made)
        assert view.membership.tolist() == made["view"].membership.tolist() == [0, 1, 1, 0]


def test_a_constant_places_no_row():
    frame = pd.DataFrame({"unit": "kg", "a": [2, 2.1, 7, NAN, NAN], "b": [1, NAN, 5, NAN, NAN]})
    assert pc.Parallel(frame, n_clusters=2).model.labels_[3:].tolist() == [-1, -1]
    for data in (frame, pl.from_pandas(frame).lazy()):
        rows = pc.Parallel(data, n_clusters=2).picture.rows
        assert (rows.n_shown, rows.n_gaps) == (3, (0, 0, 1))


@pytest.mark.parametrize("n_declared", [100, 400])
def test_only_categories_in_use_count_against_an_axis(n_declared):
    declared = [f"c{i}" for i in range(n_declared)]
    kinds = pl.Series(["c1", "c2", "c30"] * 4, dtype=pl.Enum(declared))
    frame = pl.DataFrame({"k": kinds, "a": range(12)})
    for data in (frame, frame.lazy()):
        assert set(pc.Parallel(data, n_clusters=12).to_frame()["k"]) == {"c1", "c2", "c30"}


def test_an_index_as_a_column_is_copied():
    values = np.array([1.0, 2])
    table = as_table({"v": pd.Index(values, copy=False)}).snapshot()
    values[:] = 0
    assert table.column("v").values.tolist() == [1, 2]


def test_the_last_second_in_a_zone_can_be_shown():
    moments = pa.array([253_402_300_799], pa.timestamp("s", "Asia/Tokyo"))
    view = pc.Scatter({"t": moments, "y": [1]}, "t", "y")
    assert "9999-12-31 23:59:59" in repr(view.to_frame())


def test_a_masked_kernel_is_refused():
    with pytest.raises(ValueError, match="kernel must be finite"):
        pc.channels.Hue("k", kernel=np.ma.array([[0, 9], [9, 0]], mask=[[0, 1], [1, 0]]))


def test_what_was_fitted_outlives_its_input():
    rng = np.random.default_rng(0)
    rows, weights, start = rng.random((30, 3)), rng.random(30), rng.random((2, 3))
    counts = csr_array(rows)
    shares = rows / rows.sum(axis=1, keepdims=True)

    def fitted():
        hard = pc.HardClustering(2, init=start).fit(rows, sample_weight=weights)
        histograms = pc.HistogramClustering(2).fit(counts, sample_weight=weights)
        views = pc.GroupMap(shares), pc.Scatter(pa.table({"x": weights, "y": weights}), "x", "y")
        return hard, histograms, *views

    def answers(hard, histograms, groups, scatter):
        groups.update(selected=[0], n_components=3)
        scatter.update(selected=[0], x_scale="symlog")
        return (
            hard.labels_,
            histograms.memberships_,
            groups.membership,
            scatter.selected_rows()["x"],
        )

    expected = [np.array(each) for each in answers(*fitted())]
    later = fitted()
    for array in (rows, weights, start, counts.data, shares):
        array[:] = array[::-1].copy()
    for found, wanted in zip(answers(*later), expected, strict=True):
        np.testing.assert_array_equal(found, wanted)


@pytest.mark.parametrize(
    "values, texts",
    [
        ([1234567.89, 12345678.5, 0.1 + 0.2], ["1234567.89", "12345678.5", "0.3"]),
        ([-122.4194155, -122.4194156], ["-122.4194155", "-122.4194156"]),
        ([1 / 3, 2 / 3], ["0.3333333", "0.6666667"]),
        ([1.7e9 + 1 / 3, 1.7e9 + 2 / 3], ["1700000000.3", "1700000000.7"]),
        (np.array([0.1, 47.60621], "f4"), ["0.1", "47.60621"]),
        (np.array([2**60 + 1, 7]), [str(2**60 + 1), "7"]),
        ([2**60 + 1, None], [str(2**60 + 1), "missing"]),
        (pl.Series([2**60 + 1, None]), [str(2**60 + 1), "missing"]),
        (pa.array([2**60 + 1, None]), [str(2**60 + 1), "missing"]),
        (pd.array([2**60 + 1, None]), [str(2**60 + 1), "missing"]),
        ([dt.time(9, 5), dt.time(23, 59, 59, 500_000)], ["09:05:00", "23:59:59.500"]),
        (
            [dt.datetime(2024, 1, 1, 0, 0, 0, 1), dt.date.max],
            ["2024-01-01 00:00:00.000001", "9999-12-31"],
        ),
    ],
)
def test_a_tooltip_tells_values_apart(values, texts):
    assert as_table({"v": values}).column("v").texts_at(np.arange(len(texts))) == texts


@pytest.mark.parametrize("suffix", ["png", "tiff"])
def test_a_photograph_is_turned_upright(tmp_path, suffix):
    stored = np.arange(6, dtype=np.uint8).reshape(2, 3)
    exif = Image.Exif()
    exif[0x0112] = 6  # turn it clockwise to view it
    path = tmp_path / f"photo.{suffix}"
    Image.fromarray(stored).save(path, exif=exif)
    with path.open("rb") as file, Image.open(file) as opened:
        for images in (Images([path]), Images([opened]), Images([opened]).snapshot()):
            np.testing.assert_array_equal(images.gray(0), np.rot90(stored, -1))
