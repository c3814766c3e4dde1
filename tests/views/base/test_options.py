"""A list or a dict that is changed in place counts as set."""

import copy
import pickle

import pytest

import perclust_widget as pc

IRIS = pc.datasets.iris()


def sent_by(view):
    """The options that the browser is sent from now on."""
    state = {}
    view._send = lambda message, buffers=None: state.update(message.get("state", {}))
    return state


def test_changes_in_place_reach_the_browser_and_the_observers():
    view = pc.Parallel(IRIS, n_clusters=3, selected=[0])
    sent, seen = sent_by(view), []
    view.observe(lambda change: seen.append((change["old"], change["new"])), "selected")
    view.selected += [1]
    assert sent["selected"] == [0, 1]
    view.selected.remove(0)
    assert seen == [([0], [0, 1]), ([0, 1], [1])]
    view.brushes["petal_length"] = [(1, 2)]
    view.brushes["petal_length"].append((6, 7))
    assert sent["brushes"][0]["ranges"] == [[1, 2], [6, 7]]


def test_a_refused_change_in_place_leaves_the_view_as_it_was():
    view = pc.Parallel(IRIS, n_clusters=3, selected=[0])
    with pytest.raises(ValueError, match="no cluster 7"):
        view.selected += [7]
    assert view.selected == [0]


def test_a_copy_is_plain_and_tells_no_view():
    view = pc.Parallel(IRIS, brushes={"petal_length": [(1, 2)]})
    for duplicate in copy.deepcopy(view.brushes), pickle.loads(pickle.dumps(view.brushes)):
        assert type(duplicate) is dict
        duplicate["petal_length"].clear()
    assert view.brushes == {"petal_length": [(1, 2)]}
