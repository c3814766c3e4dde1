"""The front door in JupyterLab"""

from collections.abc import Iterator

from benchmarks.browser_clock import first_picture
from benchmarks.measure import Figure, reference, seconds
from tests.browser.lab import open_lab

_ALL_READY = "() => document.querySelectorAll('.perclust[data-state=ready]').length === 3"
_MILLION = """
rng = np.random.default_rng(0)
kind = rng.integers(5, size=1_000_000)
values = rng.normal(size=(1_000_000, 19)) + rng.normal(size=(5, 19))[kind]
data = pd.DataFrame(values).add_prefix("c")
data["kind"] = pd.Categorical.from_codes(kind, list("abcde"))
"""


def run() -> Iterator[Figure]:
    diamonds = f"data = pd.read_csv({str(reference('tables/diamonds.csv.gz'))!r})"
    cases = (
        ("diamonds", diamonds, "'carat', 'price'", 2),
        ("a million rows × 20", _MILLION, "'c0', 'c1'", 4),
    )
    with open_lab() as lab:
        for name, setup, axes, target in cases:
            lab.run(setup)
            yardstick = first_picture(lab, f"pc.Scatter(data, {axes}, label=False)")
            time = first_picture(lab, "pc.explore(data)", _ALL_READY)
            yield Figure(
                f"`explore` of {name}, until both views are drawn, against one plain scatterplot",
                f"{seconds(time)} against {seconds(yardstick)}",
                f"{target} s",
                time <= target,
            )
