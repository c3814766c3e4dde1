"""A stop that is fitted ahead is the one that choosing it gives, and changes nothing until then."""

import pytest

import perclust_widget as pc
from perclust_widget.views.base.cache import Cache


def scatter(**options):
    return pc.Scatter(pc.datasets.penguins(), "bill_length_mm", "body_mass_g", **options)


def ahead(view, changes):
    view._receive({"question": {"ahead": changes, "token": 7}}, [])
    return view._ahead


@pytest.mark.parametrize("options", [{}, {"color": "species"}, {"facet": "island"}])
@pytest.mark.parametrize("changes", [{"beta": 3}, {"n_clusters": 4}])
def test_it_is_the_scene_of_the_options_alone(options, changes):
    view = scatter(selected=[8], **options)
    model = view.model
    state = view.get_state()
    answer = ahead(view, changes)
    assert view.model is model
    assert {**view.get_state(), "_ahead": None} == state
    assert answer["scene"] == scatter(**options, **changes)._scene
    view.update(**changes)
    assert answer == {**view._stop, "scene": view._scene, "token": 7}


def test_choosing_it_needs_no_second_fit(monkeypatch):
    view = scatter()
    for beta in (3, 4, 5):
        ahead(view, {"beta": beta})
    monkeypatch.delattr(pc.SoftClustering, "_solve")
    view.beta = 3
    assert view.model.beta_ == 3


@pytest.mark.parametrize("changes", [{"beta": -1}, {"x": "year"}, {"nope": 1}, [3], None])
def test_only_a_sliders_sound_values_are_answered(changes):
    assert ahead(scatter(), changes) == {"token": 7}


def test_the_context_changes_with_all_that_a_scene_depends_on_besides_the_sliders():
    view = scatter()
    contexts = [view._stop["context"]]
    view.update(beta=9, n_clusters=4, selected=[1], height=300)
    assert view._stop == {"context": contexts[0], "values": {"n_clusters": 4, "beta": 9}}
    others = {"hard": True, "x_scale": "log", "color": "sex", "titles": {"sex": "Sex"}, "rate": 1}
    for name, value in others.items():
        view.update(**{name: value})
        contexts.append(view._stop["context"])
    assert len(set(contexts)) == len(contexts)


def test_a_cache_forgets_what_was_used_longest_ago():
    cache = Cache(2)
    built = []
    for key in "abacab":
        cache.get("step", key, lambda key=key: built.append(key))
    assert built == list("abcb")
