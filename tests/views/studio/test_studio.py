import gc
import weakref

import numpy as np
import pandas as pd
import pytest
from sklearn.cluster import KMeans
from sklearn.preprocessing import scale

import perclust_widget as pc
from perclust_widget import channels as ch


@pytest.fixture
def studio():
    return pc.Studio(pc.datasets.iris(), n_clusters=4)


def press(studio, **change):
    studio._steps.set_state({"_change": change, "_request": "t"})
    return studio._steps._reply["error"]


def test_the_first_design_needs_no_options(studio):
    view = studio.view
    assert (view.x, view.y, view.color) == ("sepal_length", "sepal_width", "species")


def test_the_comparison_agrees_with_scikit_learn():
    table = pc.datasets.iris()[["sepal_length", "petal_length", "petal_width"]]
    studio = pc.Studio(table, size=ch.Size("petal_width", weight=2), n_clusters=2)
    labels = KMeans(2, n_init=10, random_state=0).fit_predict(scale(table))
    both = pd.concat([table, table.groupby(labels).mean()])
    gaps = studio.view.model.distortion.pairwise(both)[:150, 150:]
    found = studio.compare().loc["current"]
    assert found.data_space_distortion == pytest.approx(gaps[np.arange(150), labels].mean())
    assert found.perceptual_distortion < found.data_space_distortion
    assert found.misplaced > 0
    pd.testing.assert_frame_equal(studio.misplaced_rows(), table[gaps.argmin(axis=1) != labels])


def test_the_panel_and_the_view_follow_each_other(studio):
    assert press(studio, size=2, color=3, color_kind="Luminance", color_weight=0.5, y=3) is None
    view = studio.view
    assert (view.size, view.y) == ("petal_length", "petal_width")
    assert view.color == ch.Luminance("petal_width", weight=0.5)
    view.update(hard=True, size=None)
    assert studio._steps._scene["settings"]["hard"] is True
    assert list(studio._steps._scene["channels"]) == ["color"]
    assert studio._steps._scene["code"] == view.to_code() == studio.to_code()
    assert "at most 10" in press(studio, shape=0)


def test_a_pinned_design_stays_as_it_was(studio):
    press(studio, pin=True)
    before = studio.compare()
    studio.view.update(color=None, n_clusters=7)
    after = studio.compare()
    assert after.loc["pinned"].tolist() == before.loc["current"].tolist()
    assert after.n_clusters.tolist() == [7, 4]
    pinned = studio.pinned
    studio.unpin()
    assert (studio.pinned, pinned.comm) == (None, None)


def test_odd_tables_are_ordinary_input():
    table = pd.DataFrame(
        {
            0: pd.date_range("2024", periods=40, tz="Asia/Tokyo"),
            ("a", 1): np.r_[np.nan, np.arange(-9.0, 30)],
            "flag": np.arange(40) % 2 == 0,
            "paint": ["#ff0000", "#0000ff"] * 20,
            "complex": np.full(40, 1j),
            "kind": ["a", None, "b", "b"] * 10,
            "n": np.arange(40) % 3,
        }
    )
    studio = pc.Studio(table, weight="n", hard=True, n_clusters=1)
    for change in {"color": 3, "shape": 5}, {"size": 1, "tilt": 0}, {"x": 2, "depth": 2}:
        assert press(studio, **change) is None
    assert studio.compare().notna().all(axis=None)
    with pytest.raises(ValueError, match="only text"):
        pc.Studio({"word": ["a", "b"]})


def test_a_closed_studio_is_freed():
    studio = pc.Studio(pc.datasets.iris(), n_clusters=1)
    studio.pin()
    references = [weakref.ref(part) for part in (studio, studio.view, studio.pinned)]
    studio.close()
    del studio
    gc.collect()
    assert [reference() for reference in references] == [None] * 3


@pytest.mark.parametrize("options", [{}, {"layout": {"width": "500px"}}])
def test_a_closed_studio_leaves_no_widget(options):
    from ipywidgets.widgets.widget import _instances

    before = set(_instances)
    studio = pc.Studio(pc.datasets.iris(), **options)
    studio.pin()
    studio.close()
    assert set(_instances) <= before
