"""A check for each exercise, in the order of the lessons."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.spatial.distance import pdist

import perclust_widget as pc

from .exercise import (
    NotYet,
    exercise,
    near,
    number,
    positive,
    probabilities,
    require,
    whole,
)


def _two_remain(weights: np.ndarray) -> None:
    count = np.count_nonzero(weights)
    require(count > 1, "All clusters have merged into one. Raise β.")
    require(count == 2, f"There are still {count} clusters. Lower β.")


# Lesson 1


@exercise
def three_outcomes(answer: Any) -> None:
    bits = pc.info.entropy(probabilities(answer, (3,)))
    advice = "less" if bits > 1.5 else "more"
    require(
        abs(bits - 1.5) < 0.001, f"Its entropy is {bits:.3f} bits. Make the chances {advice} equal."
    )


@exercise
def sex_and_species(answer: Any) -> None:
    penguins = pc.datasets.penguins()
    counts = penguins.groupby(["sex", "species"], observed=False).size().unstack()
    near(
        answer,
        pc.info.mutual_information(counts),
        0.001,
        "Count the penguins by sex and species. Is one species more often female than another?",
        {
            pc.info.conditional_entropy(counts): "That is what remains unknown. How much is saved?",
            1: "That is the entropy of the sex itself. How much of it is about the species?",
        },
    )


@exercise
def noisy_coin(answer: Any) -> None:
    wrong = pc.info.blahut_arimoto([0.5, 0.5], 1 - np.eye(2), positive(answer)).distortion
    advice = "Raise" if wrong > 0.1 else "Lower"
    require(abs(wrong - 0.1) < 0.005, f"It is wrong {wrong:.1%} of the time. {advice} β.")


# Lesson 2


@exercise
def two_iris_clusters(answer: Any) -> None:
    petals = pc.datasets.iris()[["petal_length", "petal_width"]]
    _two_remain(pc.SoftClustering(8, beta=positive(answer)).fit(petals).weights_)


@exercise
def highest_rate(answer: Any) -> None:
    near(
        answer,
        np.log2(8),
        0.005,
        "How many yes-or-no questions does it take to find one of eight equal clusters?",
        {np.log(8): "That is in nats. For bits, use the logarithm to base 2."},
    )


@exercise
def share_of_rows(answer: Any, view: Any) -> None:
    require(view.selected, "First select a cluster in the plot.")
    near(
        answer,
        view.model.weights_[view.selected].sum(),
        0.001,
        "Every row counts a little, by its membership. What is the average over all rows?",
    )


# Lesson 3


@exercise
def least_gaps(answer: Any) -> None:
    heights = np.array([0, 0.1, 0.2, 0.3, 1])
    total = np.abs(heights - number(answer)).sum()
    near(
        answer,
        float(np.median(heights)),
        0.001,
        f"The gaps add up to {total:.3g}. Move toward the side that has more lines.",
        {heights.mean(): "That is the mean, which is best only for squared gaps."},
    )


@exercise
def thrifty_cars(answer: Any) -> None:
    require(isinstance(answer, Mapping), "The answer must be a dict, with a list for each axis.")
    cars = pc.datasets.cars()
    try:
        view = pc.Parallel(cars, brushes=answer)
    except (TypeError, ValueError, KeyError) as error:
        raise NotYet(str(error)) from None
    found = view.selected_rows()
    view.close()
    wanted = cars[(cars["origin"] == "Japan") & (cars["mpg"] >= 35)]
    require((found["origin"] == "Japan").all(), "Some of these cars are not from Japan.")
    require((found["mpg"] >= 35).all(), "Some of these cars do not reach 35 miles per gallon.")
    require(
        len(found) == len(wanted),
        f"You have {len(found)} of the {len(wanted)} cars. Use None for an open end.",
    )


@exercise
def fewest_bands(answer: Any) -> None:
    count = whole(answer, 20)
    sizes = pc.datasets.iris().drop(columns="species")
    error = pc.KMedians(count).fit(sizes).distortion_
    require(error < 0.3, f"The error is still {error:.3f}. Use more bands.")
    require(pc.KMedians(count - 1).fit(sizes).distortion_ >= 0.3, "Fewer bands are enough.")


# Lesson 4


@exercise
def depth_distortion(answer: Any) -> None:
    weights = np.array([1, 2, 3, 5])  # of H, I, J and K
    levels = np.arange(4)
    total = weights @ (1 + levels)
    near(
        answer,
        total / 41,
        0.01,
        "Multiply the weight of each folded node by its cost. H costs 1, and I costs 2.",
        {
            total: "Now divide by the total weight.",
            weights.sum() / 41: "That is the Hamming distortion. Deeper nodes must cost more.",
            weights @ levels / 41: "Each folded node costs 1, plus its levels below H.",
        },
    )


@exercise
def four_bits(answer: Any) -> None:
    count = whole(answer, 40)
    best = pc.summarize_tree(pc.datasets.flare(), count, criterion="entropy")
    bits = best[count].entropy
    require(bits >= 4, f"That gives only {bits:.2f} bits. Use more nodes.")
    require(best[count - 1].entropy < 4, "Fewer nodes are enough.")


# Lesson 5


@exercise
def membership(answer: Any) -> None:
    near(
        answer,
        1 / (1 + np.exp(-2)),
        0.005,
        "Find the two squared distances, and put them into the formula at the top of the lesson.",
        {1 / (1 + np.exp(2)): "That is the membership in the second cluster."},
    )


@exercise
def twin_clusters(answer: Any, target: Any) -> None:
    n_rows, n_clusters = np.shape(target)
    columns = probabilities(answer, (n_rows, n_clusters + 1)).T
    require(columns.any(axis=1).all(), "One of the clusters is empty. Give it a share of another.")
    # A group map marks two clusters whose columns have a cosine above 0.9.
    require(
        1 - pdist(columns, "cosine").min() > 0.9,
        "No two clusters hold the same rows. Divide one column between two.",
    )


@exercise
def two_textures(answer: Any, counts: np.ndarray) -> None:
    _two_remain(pc.HistogramClustering(5, positive(answer)).fit(counts).weights_)


# Lesson 6


@exercise
def real_groups(answer: Any, tables: Mapping[str, Any]) -> None:
    require(
        isinstance(answer, str) and answer in tables,
        f"The answer is one of {', '.join(map(repr, tables))}.",
    )
    gains = {}
    for name, table in tables.items():
        view = pc.Parallel(table, n_clusters=3)
        noise = view.shuffled()
        gains[name] = noise.model.distortion_ / view.model.distortion_
        noise.close()
        view.close()
    require(
        gains[answer] == max(gains.values()),
        f"Shuffling that table multiplies its error by only {gains[answer]:.2f}. Try the others.",
    )


@exercise
def wrong_row(answer: Any, view: Any) -> None:
    near(
        answer,
        view.outliers(1).index[0],
        0,
        "Each value of that row is ordinary; only the pair is not. Ask the view for its outliers.",
    )


@exercise
def rule_precision(answer: Any) -> None:
    near(
        answer,
        30 / 50,
        0.005,
        "Of the rows that match the rule, what share is selected? Give a number from 0 to 1.",
        {30 / 40: "That is the recall. Precision divides by the rows that match the rule."},
    )


# Lesson 7


@exercise
def fused_channels(answer: Any) -> None:
    near(
        answer,
        np.hypot(0.3, 0.4),
        0.005,
        "Put n = 2 into the formula for D.",
        {0.7: "That is the answer for an integrality of 1.", 0.25: "Now take the square root."},
    )


@exercise
def middle_needle(answer: Any) -> None:
    near(
        number(answer) % 360,
        355,
        0.5,
        "Draw the three needles. Which one lies between the other two?",
        {
            (350 + 355 + 20) / 3: "That is the mean of the numbers, but angles go around a circle.",
            350: "That is the median of the numbers, but 20 degrees comes after 355 on a circle.",
        },
    )


@exercise
def color_error(answer: Any) -> None:
    require(isinstance(answer, pc.Scatter), "The answer must be a pc.Scatter.")
    require("color" in answer.error_shares, 'Give it a colour: pc.channels.Hue("sex", weight=…).')
    share = answer.error_shares["color"]
    require(
        share > 0.1,
        f"Colour has {share:.0%} of the error. Try a weight a little above 0, and fewer clusters.",
    )


# Lesson 8


@exercise
def most_marks(answer: Any) -> None:
    near(
        answer,
        512**2,
        0,
        "All rows in a cell become one mark. How many cells are there?",
        {512: "That is only one line of cells."},
    )


@exercise
def cluster_size(answer: Any, view: Any, n_rows: int) -> None:
    require(view.hard and len(view.selected) == 1, "First press Hard, and select one cluster.")
    estimate = positive(answer)
    count = len(view.selected_rows())
    from_cells = n_rows * view.model.weights_[view.selected[0]]
    # Cells on the cluster's edge can put the taught estimate well away from the count.
    tolerance = abs(from_cells - count) + 0.05 * count
    near(estimate, count, tolerance, "view.model.weights_ has each cluster's share of the rows.")
