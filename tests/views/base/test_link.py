import numpy as np
import polars as pl
import pytest

import perclust_widget as pc

IRIS = pc.datasets.iris()


def petals(data=IRIS):
    return pc.Scatter(data, "petal_length", "petal_width", n_clusters=3)


def sepals(data=IRIS):
    return pc.Scatter(data, "sepal_length", "sepal_width", n_clusters=3)


def shown(view):
    """The opacity that a scatterplot was sent, by input row."""
    if view._linked is None:
        return None
    by_row = np.zeros(len(view.membership))
    by_row[view.picture.rows.mark_rows] = (
        np.frombuffer(view._linked["opacity"]["buffer"], np.uint8) / 255
    )
    return by_row


def test_a_selection_becomes_opacity_and_follows_the_fit():
    a, b = petals(), sepals(pl.from_pandas(IRIS))
    linked = pc.link(a, b)
    a.selected = [1]
    np.testing.assert_allclose(shown(b), a.membership, atol=0.002)
    a.beta = 6
    b.x_scale = "log"
    np.testing.assert_allclose(shown(b), a.membership, atol=0.002)
    assert shown(a) is None
    linked.unlink()
    a.selected = [0]
    assert shown(b) is None


def test_the_latest_selection_leads():
    a, b, c = petals(), sepals(), sepals()
    a.selected = [0]
    pc.link(a, b, c)
    np.testing.assert_allclose(shown(c), a.membership, atol=0.002)
    b.selected = [2]
    assert (a.selected, shown(b)) == ([], None)
    np.testing.assert_allclose(shown(a), b.membership, atol=0.002)
    b.close()
    assert shown(a) is shown(c) is None


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        (IRIS, IRIS[:100], "100 rows against 150"),
        (IRIS[1:51], IRIS[51:101], "indexes differ"),
        (IRIS, IRIS[::-1].reset_index(drop=True), "'sepal_length' holds other values"),
        (IRIS, pl.from_pandas(IRIS).lazy(), "lazy table"),
    ],
)
def test_views_of_other_rows_are_refused(first, second, message):
    with pytest.raises(ValueError, match=message):
        pc.link(petals(first), sepals(second))


def test_it_needs_two_views():
    view = petals()
    for views in [view], [view, view]:
        with pytest.raises(ValueError, match="two or more"):
            pc.link(*views)
    with pytest.raises(TypeError, match="found a list"):
        pc.link([view, sepals()])


def test_the_latest_selection_clears_a_brush_and_followers_give_its_rows():
    iris = pc.datasets.iris()
    scatter = pc.Scatter(iris, "petal_length", "petal_width", n_clusters=3, hard=True)
    lines = pc.Parallel(iris, brushes={"sepal_length": [(7, 8)]})
    linked = pc.link(scatter, lines)
    assert scatter.selected_rows().equals(iris[iris.sepal_length >= 7])
    scatter.selected = [0]
    assert lines.brushes == {}
    assert lines.selected_rows().equals(iris[iris.species == "setosa"])
    assert lines.membership.tolist() == [1] * 50 + [0] * 100
    linked.unlink()
    assert len(lines.selected_rows()) == 0
