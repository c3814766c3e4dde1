"""What a summary tree says of weights: totals, shares, units and order."""

import numpy as np
import pytest

import perclust_widget as pc
from perclust_widget.views.tree.amounts import amount, amount_format, percent
from perclust_widget.views.tree.outline import Outline

NESTED = {"top": {"light": 1, "heavy": {"c": 3, "d": 40}, "middle": 6}}


def outline(view):
    lines = Outline.of(view.picture.scene, view.model.n_nodes).lines()
    return [line.replace("\xa0", " ") for line in lines]


@pytest.mark.parametrize(
    ("weight", "unit", "text"),
    [
        (704e9, None, "704 billion"),
        (704e9, "$", "$704 billion"),
        (704e9, "bytes", "704 GB"),
        (999_600, "bytes", "1 MB"),
        (12, "bytes", "12 B"),
        (2048, "KiB", "2.1 MB"),
        (48_716, None, "48,716"),
        (1_250_000, "people", "1.25 million people"),
        (0.0123456, "kg", "0.0123 kg"),
        (1, "files", "1 file"),
    ],
)
def test_an_amount_is_written_in_its_unit(weight, unit, text):
    assert amount(weight, amount_format(unit)) == text


def test_a_share_is_all_or_nothing_only_if_it_is():
    shares = [0, 1e-5, 0.0314, 0.0999, 0.5, 0.9999, 1]
    assert list(map(percent, shares)) == ["0%", "<0.1%", "3.1%", "10%", "50%", ">99%", "100%"]


def test_opened_nodes_show_their_totals_with_the_heaviest_first():
    assert outline(pc.SummaryTree(NESTED)) == [
        "top 50 (100%)",
        "  heavy 43 (86%)",
        "    d 40 (80%)",
        "    c 3 (6.0%)",
        "  middle 6 (12%)",
        "  light 1 (2.0%)",
    ]


def test_every_total_is_that_of_the_nodes_below():
    view = pc.SummaryTree(pc.datasets.flare(), n_nodes=40)
    totals = Outline.of(view.picture.scene, 40).totals
    single = [i for i, node in enumerate(view.model.nodes) if node.kind != "group"]
    inputs = [view.model.nodes[i].node for i in single]
    np.testing.assert_allclose(totals[single], view.tree.totals[inputs])


def test_a_group_with_no_other_sibling_is_all_of_them():
    wide = {"top": {f"leaf {i}": 100 - i for i in range(29)}}
    assert "all 29" in outline(pc.SummaryTree(wide, n_nodes=2))[1]
    assert "28 others" in outline(pc.SummaryTree(wide, n_nodes=3))[2]


def test_a_folder_is_weighed_in_bytes_unless_told_otherwise(tmp_path):
    (tmp_path / "a").write_bytes(bytes(2_500))
    view = pc.SummaryTree(tmp_path)
    assert outline(view)[1] == "  a 2.5 kB (100%)"
    view.unit = "letters"
    assert outline(view)[1] == "  a 2,500 letters (100%)"
    counted = pc.SummaryTree(pc.Tree.from_directory(tmp_path, weight="files"))
    assert outline(counted)[1] == "  a 1 file (100%)"


@pytest.mark.parametrize(
    ("sizes", "total", "is_guessed"),
    [
        (["1.0K", "2.0M", "2.1M"], "2.2 MB", False),
        ([4, 2048, 2056], "2.11 MB", True),
        ([1023, 2_000_001, 2_005_120], "2.01 MB", True),
    ],
)
def test_a_du_listing_is_in_bytes_and_says_when_that_is_a_guess(tmp_path, sizes, total, is_guessed):
    lines = (f"{size}\t{name}\n" for size, name in zip(sizes, ["t/a", "t/b", "t"], strict=True))
    (tmp_path / "du.txt").write_text("".join(lines))
    view = pc.SummaryTree(tmp_path / "du.txt")
    assert outline(view)[0] == f"t {total} (100%)"
    assert ("unit" in " ".join(view.picture.scene.statuses[-1].notes)) == is_guessed
