"""The arrows of a figure: their shapes between close discs, and their counts in a crowd."""

import re

import numpy as np
import pytest

import perclust_widget as pc
from perclust_widget.views.groups.bows import clear_bow
from perclust_widget.views.groups.counts import N_CORNERS, place_counts
from tests.views.groups.test_truth import TABLE, P


@pytest.mark.parametrize("radii", [(20, 40), (40, 20), (3, 3), (5, 900)])
@pytest.mark.parametrize("length", [0, 5, 40, 62, 300])
def test_an_arrow_has_a_shaft_outside_both_discs(length, radii):
    points = clear_bow(length, radii, 5).points(radii, 5_000)
    beyond = np.linalg.norm(points[:, None] - [[0, 0], [length, 0]], axis=2) - radii
    assert [beyond[0, 0], beyond[-1, 1]] == pytest.approx([0, 0], abs=1e-6)
    steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
    assert steps[(beyond[1:] > 0).all(axis=1)].sum() > 30


def test_a_required_count_goes_to_a_free_place_with_a_leader():
    curves = np.array([np.linspace([0, y], [240, y], N_CORNERS) for y in (110, 130)])
    sizes = np.array([[20, 10]] * 2), np.array([[50, 10]] * 2)
    wall = np.array([[120, 120, 240, 80]])
    frame = np.array([120, 120, 240, 240])
    boxes, is_named, leaders = place_counts(curves, *sizes, wall, frame, np.array([False, True]))
    assert np.isnan(boxes[0]).all()
    assert is_named[1]
    assert boxes[1, 1] > 165
    assert leaders[1, 0].tolist() == [120, 130]
    assert leaders[1, 1, 1] == pytest.approx(boxes[1, 1] - 5)


def test_the_worst_arrow_and_the_selected_ones_keep_their_counts_in_a_crowd():
    view = pc.GroupMap(P, truth=TABLE["kind"], font_size=22, height=220)
    pairs = view.confusions()[["true", "predicted", "n_rows"]].to_numpy().tolist()

    def counts():
        found = re.findall(r"'text': '(?:\w+→\w+ )?(\d+)'", str(view.to_altair().to_dict()))
        return list(map(int, found))

    assert len(counts()) < len(pairs)
    view.selected_errors = [pair[:2] for pair in pairs[1:]]
    assert sorted(counts()) == sorted(pair[2] for pair in pairs)
