"""One of each view, in a state that is not its default, and again with hostile labels."""

import numpy as np
import pandas as pd

import perclust_widget as pc

HOSTILE = "</script><img src=x onerror=alert(1)>"
#: What would break an expression, a template, a field name or an XML file.
AWKWARD = "a.b[0] \\\"'${x}{y}\n\x07\u2028 ]]><!--\\"
VIEWS = ["Scatter", "Parallel", "SummaryTree", "GroupMap"]


def memberships():
    return np.random.default_rng(0).dirichlet([0.3] * 4, 120)


def example(name):
    """The view and its data."""
    if name == "SummaryTree":
        data = pc.datasets.flare()
        return pc.SummaryTree(data, n_nodes=9, max_nodes=20, root="vis", selected=[2]), data
    if name == "GroupMap":
        data = memberships()
        return pc.GroupMap(data, selected=[2], show_contours=False), data
    data = pc.datasets.iris()
    if name == "Parallel":
        columns = ["petal_length", "sepal_width", "petal_width"]
        return pc.Parallel(data, columns, n_clusters=3, flipped=["sepal_width"], selected=[2]), data
    scatter = pc.Scatter(data, "petal_length", "sepal_width", n_clusters=4, beta=20, selected=[2])
    return (scatter if name == "Scatter" else pc.RateDistortion(scatter, betas=[1, 9, 50])), data


def hostile(name):
    """A view whose title, column names and values are all markup; and its data."""
    labels = [HOSTILE, AWKWARD, f"{HOSTILE}2", "__proto__"]
    if name == "SummaryTree":
        data = pc.Tree.from_parents([-1, 0, 0, 1], names=labels)
        return pc.SummaryTree(data, title=HOSTILE + AWKWARD), data
    data = pd.DataFrame(memberships(), columns=labels)
    if name == "GroupMap":
        return pc.GroupMap(data, title=HOSTILE + AWKWARD), data
    data[labels[2]] = pd.Categorical(np.resize(labels, len(data)))
    options = {"title": HOSTILE + AWKWARD, "n_clusters": 3, "color": labels[2], "hover": labels[3]}
    if name == "Parallel":
        return pc.Parallel(data, **options), data
    return pc.Scatter(data, labels[2], AWKWARD, **options), data
