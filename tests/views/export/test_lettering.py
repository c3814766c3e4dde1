"""The size of a figure's text, its caption, its titles and its numbers."""

import pytest

import perclust_widget as pc
from perclust_widget.views.base.axes import AxisScene
from perclust_widget.views.base.ticks import number_ticks
from perclust_widget.views.export.lettering import shortened_name, text_width
from tests.views.export.test_charts import SVG, drawn
from tests.views.export.views import VIEWS, example

PENGUINS = pc.datasets.penguins().dropna()


def texts(picture):
    return ["".join(text.itertext()) for text in picture.iter(f"{SVG}text")]


def sizes(picture):
    return {float(text.get("font-size").removesuffix("px")) for text in picture.iter(f"{SVG}text")}


@pytest.mark.parametrize("name", [*VIEWS, "RateDistortion"])
def test_all_text_grows_in_proportion_and_the_status_can_go(name):
    view, _ = example(name)
    view.update(font_size=22, caption=False, title="Heading")
    picture = drawn(view.to_altair())
    assert {22, 28} <= sizes(picture) <= {20, 22, 24, 28}
    heading = [g for g in picture.iter(f"{SVG}g") if "role-title-" in g.get("class", "")]
    assert [text for part in heading for text in texts(part)] == ["Heading"]


def test_a_long_caption_wraps_and_legends_take_over_from_the_notes():
    view = pc.Parallel(PENGUINS, n_clusters=2, caption=False)
    bare = drawn(view.to_altair())
    assert {"middle half", "ρ: rank correlation"} <= set(texts(bare))
    view.caption = "word " * 200
    captioned = drawn(view.to_altair())
    assert captioned.get("width") == bare.get("width")
    assert "".join(texts(captioned)).count("word") == 200


def test_titles_reach_a_glyphs_legend_and_a_colour_bar_has_round_ticks():
    glyph = ["bill_depth_mm", "flipper_length_mm", "bill_length_mm"]
    titles = dict(zip(glyph, ["Depth", "Flipper", "Bill"], strict=True))
    view = pc.Scatter(PENGUINS, *glyph[:2], glyph=glyph, color="body_mass_g", titles=titles)
    found = texts(drawn(view.to_altair()))
    assert {"Depth (13.1 to 21.5)", "3000", "4000", "5000", "6000"} <= set(found)
    assert not [text for text in found if "_mm" in text]


@pytest.mark.parametrize(
    ("low", "high", "labels"),
    [
        (1e4, 1e7, ["1e4", "1e5", "1e6", "1e7"]),
        (1e-6, 1e-3, ["1e-6", "1e-5", "1e-4", "1e-3"]),
        (0.5, 2000, ["1", "10", "100", "1,000"]),
    ],
)
def test_the_ticks_of_a_log_axis_share_one_format(low, high, labels):
    ticks = number_ticks(AxisScene("", "number", "log", low, high, ()), 4)
    assert [label for _, label in ticks] == labels


@pytest.mark.parametrize(
    ("before", "after"),
    [("", " ≥ 1"), ("2.5 ≤ ", " ≤ 17"), ("", " = 60"), ("", " is missing"), ("", " yes")],
)
def test_a_long_name_keeps_its_condition(before, after):
    name = f"{before}public_record_of_being_bankrupt{after}"
    assert shortened_name(name, 400) == name
    assert text_width(shortened_name(name, 160)) <= 160
    assert shortened_name(name, 1) == f"{before}pub…upt{after}"
