"""A designer's marks in a scatterplot, and hue with luminance."""

import sys

import numpy as np
import pytest

import perclust_widget as pc
from perclust_widget import channels as ch
from perclust_widget.perception.color import rgb_of, rgb_to_lab
from perclust_widget.views.scatter.colors import colors_of
from tests.perception.test_glyphs import arrow, triangle

X, Y = "bill_length_mm", "bill_depth_mm"
COLUMNS = ["flipper_length_mm", "body_mass_g"]


@pytest.fixture(scope="module")
def data():
    return pc.datasets.penguins()


@pytest.fixture
def view(data):
    return pc.Scatter(data, X, Y, glyph=ch.Glyph(COLUMNS, arrow), n_clusters=4)


def test_rows_and_centroids_have_the_designers_outlines(view, data):
    def outlines(rows):
        low, high = data[COLUMNS].min(), data[COLUMNS].max()
        return arrow(((rows[COLUMNS] - low) / (high - low)).to_numpy())

    picture = view.picture
    rows = data.iloc[picture.rows.mark_rows]
    np.testing.assert_allclose(
        picture.marks.channel_values.outline / 127, outlines(rows), atol=0.004
    )
    centers = outlines(view.to_frame())
    np.testing.assert_allclose(picture.scene.channel_values.outline / 127, centers, atol=0.004)
    assert picture.marks.keys[0].legend.labels[:2] == tuple(
        f"flipper_length_mm {end}" for end in (172, 231)
    )
    assert 0 < view.error_shares["glyph"] < 1


def test_names_stand_for_a_bar_or_a_star(view):
    view.glyph = "body_mass_g"
    assert view.picture.channels["glyph"] == ch.Length("body_mass_g")
    view.glyph = (X, *COLUMNS)
    assert view.picture.channels["glyph"] == ch.Star(X, *COLUMNS)


@pytest.mark.parametrize(
    ("outline", "message"),
    [
        (lambda v: v, r"rows × vertices × 2.*found shape \(1, 2\)"),
        (lambda v: None, "rows × vertices × 2"),
        (lambda v: triangle(v)[:1], r"here \(342, vertices, 2\)"),
        (lambda v: triangle(v)[:, :2], "from 3 to 64 vertices; found 2"),
        (lambda v: np.zeros((len(v), 65, 2)), "from 3 to 64 vertices; found 65"),
        (lambda v: np.zeros((len(v), 3 + (len(v) > 1), 2)), "the same number of vertices"),
        (lambda v: triangle(np.sqrt(v - 0.01)), "returned NaN for the values"),
        (lambda v: 10 * triangle(v), "within the unit disc"),
        (lambda v: triangle(v - v.mean(axis=0)), "that row's values alone"),
        (lambda v: 1j * triangle(v), "complex"),
        (lambda v: v[:, 5], "raised IndexError"),
    ],
)
@pytest.mark.slow
def test_a_bad_outline_names_the_channel_and_changes_nothing(view, outline, message):
    before = view.get_state()
    with pytest.raises(
        ValueError, match=rf"Glyph\('flipper_length_mm', 'body_mass_g'\).*{message}"
    ):
        view.glyph = ch.Glyph(COLUMNS, outline)
    assert view.get_state() == before


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"size": "year"}, "size cannot be drawn too"),
        ({"glyph": arrow}, r"Glyph\(columns, outline\)"),
        ({"glyph": None, "size": ch.Length("year")}, "Give it as glyph="),
        ({"color": [ch.Hue("sex"), ch.Luminance("year")]}, "color= and luminance="),
        ({"color": "year", "luminance": "year"}, "a color of classes"),
        ({"color": ch.Hue("body_mass_g"), "luminance": "year"}, "at most 10 classes"),
    ],
)
@pytest.mark.slow
def test_a_refused_design_changes_nothing(view, options, message):
    before = view.get_state()
    with pytest.raises(ValueError, match=message):
        view.update(**options)
    assert view.get_state() == before


def test_limits_on_glyphs_drawn():
    table = {"x": np.arange(300_001.0)}
    with pytest.raises(ValueError, match="at most 300,000 rows; found 300,001"):
        pc.Scatter(table, "x", "x", glyph="x")
    round_one = ch.Glyph("x", lambda v: np.zeros((len(v), 64, 2)))
    with pytest.raises(ValueError, match="5,000,000 vertices in all; found 80,000 rows of 64"):
        pc.Scatter({"x": table["x"][:80_000]}, "x", "x", glyph=round_one)


def test_the_code_names_a_users_channel_as_a_variable(data, monkeypatch):
    data = data[::12]
    view = pc.Scatter(data, X, Y, glyph=ch.Glyph(COLUMNS, triangle), n_clusters=2, hard=True)

    def rerun(**variables):
        scope = {"data": data, **variables}
        exec(view.to_code(), scope)
        assert scope["view"]._scene == view._scene

    arrows = view.glyph
    rerun(my_glyph=arrows)
    view.set_state({"glyph": {"weight": 0.3}, "_request": "t"})
    rerun(my_glyph=arrows)
    monkeypatch.setattr(sys.modules["__main__"], "arrows", arrows, raising=False)
    assert "glyph=arrows.with_weight(0.3)" in view.to_code()
    view.glyph = arrows
    rerun(arrows=arrows)
    for ready_made in ch.Star(X, *COLUMNS, weight=2), ch.Volume(X, exponent=0.5), [X, *COLUMNS]:
        view.glyph = ready_made
        rerun()


def test_a_chart_draws_the_outlines_with_y_up():
    table = {"x": [0, 1], "a": [0, 1], "b": [0, 1]}
    view = pc.Scatter(table, "x", "x", glyph=ch.Glyph(["a", "b"], triangle), n_clusters=2)
    tables = view.to_altair().to_dict()["datasets"].values()
    shapes = [{row["shape"] for row in each} for each in tables if each and "shape" in each[0]]
    base = "M-0.504,0.504L0.504,0.504L"
    assert shapes == [{f"{base}0.000,0.000Z", f"{base}0.598,-0.598Z"}] * 2


@pytest.mark.parametrize("color", ["sex", ch.Hue("sex", colors=["teal", "orange"])])
def test_hue_tells_the_class_and_lightness_the_quantity(data, color):
    view = pc.Scatter(data, X, Y, color=color, luminance="body_mass_g")
    rows = data.iloc[view.picture.rows.mark_rows]
    lightness, a, b = rgb_to_lab(rgb_of(colors_of(view.picture.marks.channel_values)))
    np.testing.assert_allclose(
        lightness, np.interp(rows.body_mass_g, (2700, 6300), (80, 26)), atol=1
    )
    hues = (a + 1j * b) / np.maximum(np.hypot(a, b), 1e-9)
    female, male = (hues[(rows.sex == sex).to_numpy()] for sex in ("female", "male"))
    assert min(abs(female.mean()), abs(male.mean())) > 0.995
    assert abs(female.mean() - male.mean()) > 1
    assert set(view.error_shares) == {"position", "color", "luminance"}
