"""A tree's figure in a narrow column."""

import perclust_widget as pc


def test_with_a_font_size_a_wide_tree_is_indented_to_fit_a_column():
    view = pc.SummaryTree(pc.datasets.flare(), n_nodes=16, caption=False)
    assert view.to_altair().width > 40 * 11
    view.font_size = 22
    chart = view.to_altair()
    assert chart.width <= 40 * 22
    assert chart.height == 16 * 2 * 22
