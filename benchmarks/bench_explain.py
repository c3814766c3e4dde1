"""Explaining a selection"""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from sklearn import datasets
from sklearn.tree import DecisionTreeClassifier

import perclust_widget as pc
from benchmarks.measure import Figure, peak_megabytes, seconds, timed


def f1_of_rule(data: pd.DataFrame, selected: np.ndarray) -> float:
    rule = pc.explain(data, selected).rule
    return 0 if rule is None else 2 / (1 / rule.precision + 1 / rule.recall)


def f1_of_tree(data: pd.DataFrame, selected: np.ndarray) -> float:
    """That of the best node."""
    tree = DecisionTreeClassifier(max_depth=3, random_state=0).fit(data, selected)
    in_node = tree.decision_path(data).toarray()
    return float((2 * (selected @ in_node) / (selected.sum() + in_node.sum(axis=0))).max())


def normal_table(n_rows: int, n_columns: int) -> pd.DataFrame:
    return pd.DataFrame(np.random.default_rng(0).normal(size=(n_rows, n_columns))).add_prefix("c")


def planted(data: pd.DataFrame) -> np.ndarray:
    return ((data["c1"] > 0.53) & (data["c4"] < 0.11) & data["c7"].between(-1.07, 0.36)).to_numpy()


def quality() -> Iterator[Figure]:
    for name in ("wine", "breast_cancer", "digits"):
        known = getattr(datasets, f"load_{name}")(as_frame=True)
        classes = [(known.target == each).to_numpy() for each in np.unique(known.target)]
        ours = np.mean([f1_of_rule(known.data, each) for each in classes])
        theirs = np.mean([f1_of_tree(known.data, each) for each in classes])
        what = (
            f"Mean F1 of the rules for {name.replace('_', ' ')}, against a depth-3 tree's best node"
        )
        yield Figure(what, f"{ours:.3f} against {theirs:.3f}", "higher", bool(ours > theirs))
    data = normal_table(100_000, 20)
    ours, theirs = f1_of_rule(data, planted(data)), f1_of_tree(data, planted(data))
    what = "F1 of a planted rule of three conditions, 100,000 × 20, against the tree"
    yield Figure(what, f"{ours:.3f} against {theirs:.3f}", "0.97", bool(ours >= 0.97))


def false_alarms() -> Iterator[Figure]:
    rng = np.random.default_rng(1)
    data = normal_table(2_000, 20).assign(kind=rng.choice(list("abcdefgh"), 2_000))
    selections = (rng.permutation(2_000) < 100 for _ in range(1_000))
    share = np.mean([not pc.explain(data, each).columns.empty for each in selections])
    what = "Of 1,000 random selections of 100 among 2,000 × 21, those explained"
    yield Figure(what, f"{share:.1%}", "2% at most", bool(share <= 0.02))


def speed() -> Iterator[Figure]:
    data = normal_table(1_000_000, 20)
    selected = planted(data)
    yardstick, _ = timed(lambda: f1_of_tree(data[:100_000], selected[:100_000]), 1)
    time, _ = timed(lambda: pc.explain(data, selected))
    what = "The first explanation of a million rows × 20, against the tree on a tenth of them"
    yield Figure(what, f"{seconds(time)} against {seconds(yardstick)}", "1.5 s", time <= 1.5)
    memory = peak_megabytes(lambda: pc.explain(data, selected))
    yield Figure("Its extra memory", f"{memory:.0f} MB", "under 300 MB", memory < 300)
    view = pc.Parallel(data, ["c1", "c4", "c7"], brushes={"c1": [(0.5, 9)], "c4": [(-9, 0)]})
    view.explain()
    view.brushes = {"c1": [(-1, 0)], "c4": [(0, 1)], "c7": [(0, 9)]}
    # With the brushed columns, or there would be no rule to search for.
    time, _ = timed(lambda: view.explain(columns=list(data)))
    yield Figure("A later one, of a brush in a view", seconds(time), "0.4 s", time <= 0.4)


def run() -> Iterator[Figure]:
    yield from quality()
    yield from false_alarms()
    yield from speed()
