"""Icicles and treemaps: tiles that can be read, that do not overlap, and that are to scale."""

import numpy as np
import pytest

import perclust_widget as pc
from perclust_widget.views.tree.icicle import icicle
from perclust_widget.views.tree.outline import Outline
from perclust_widget.views.tree.treemap import treemap
from tests.models.test_summary_tree import random_tree

SLACK = 1e-6


def outlines():
    rng = np.random.default_rng(1)
    trees = [pc.datasets.flare(), *(random_tree(rng, 40) for _ in range(12))]
    for tree in trees:
        scene = pc.SummaryTree(tree, max_nodes=40, criterion="entropy").picture.scene
        yield from (Outline.of(scene, count) for count in (1, 2, 9, 40))


@pytest.mark.parametrize("layout", [icicle, treemap])
@pytest.mark.parametrize("room", [340, 1000])
def test_tiles_are_readable_apart_and_to_scale(layout, room):
    for outline in outlines():
        tiling = layout(outline, room, 720)
        x, y, width, height, fill = np.array([[*vars(t).values()] for t in tiling.tiles]).T
        assert height.min() >= 18 - SLACK
        assert width.min() >= 48 - SLACK
        assert (x + width).max() <= tiling.width + SLACK
        assert (y + height).max() <= tiling.height + SLACK
        assert tiling.width <= room + SLACK or max(outline.depths) > 4

        apart = ((x + width)[:, None] <= x + SLACK) | ((y + height)[:, None] <= y + SLACK)
        is_above = np.eye(len(x), dtype=bool)
        for node, parent in enumerate(outline.parents[1:], 1):
            assert y[parent] - SLACK <= y[node] <= y[parent] + height[parent] - height[node] + SLACK
            is_above[node] |= is_above[parent] & (layout is treemap)
        assert ((apart | apart.T) == ~(is_above | is_above.T)).all()

        is_leaf = np.array([not children for children in outline.children])
        colored = (fill * height * (width if layout is treemap else 1))[is_leaf]
        whole = 0.6 * 720 * room if layout is treemap else 0.75 * 720
        due = whole * outline.totals[is_leaf] / outline.totals[0]
        assert (due <= colored + SLACK).all()
        assert (due >= 0.85 * colored - SLACK).all()


def test_a_treemap_with_room_enlarges_nothing():
    view = pc.SummaryTree(pc.datasets.flare(), n_nodes=25)
    outline = Outline.of(view.picture.scene, 25)
    tiles = treemap(outline, 1000, 720).tiles
    leaves = [n for n in range(25) if not outline.children[n]]
    per_weight = [tiles[n].width * tiles[n].height / outline.totals[n] for n in leaves]
    assert max(per_weight) / min(per_weight) < 1.02


@pytest.mark.parametrize("style", ["icicle", "treemap"])
def test_a_style_changes_no_summary_and_exports_labels_as_text(style, tmp_path):
    pytest.importorskip("vl_convert")
    view = pc.SummaryTree({"<b>'top": {"a.b[0]": 2, "c": 1, "d": 1}}, n_nodes=3, selected=[2])
    scene = view._scene
    view.style = style
    assert view._scene is scene
    assert (view.to_altair() | view.to_altair()).to_dict()["hconcat"]
    view.save(tmp_path / "tree.svg")
    drawn = (tmp_path / "tree.svg").read_text(encoding="utf-8")
    for text in ("&lt;b&gt;'top", "a.b[0]", "2 others", "2 · 50%", "c, d"):
        assert f">{text}</text>" in drawn
    view.save(tmp_path / "tree.pdf")
    assert (tmp_path / "tree.pdf").read_bytes().startswith(b"%PDF")
    with pytest.raises(ValueError, match="Did you mean 'treemap'"):
        view.style = "tremap"
