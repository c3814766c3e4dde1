import numpy as np
import pytest
import vl_convert

import perclust_widget as pc

AXES = ["petal_length", "sepal_width"]


@pytest.fixture
def scatter():
    return pc.Scatter(pc.datasets.iris(), *AXES, n_clusters=4)


def test_the_curve_runs_from_one_cluster_to_all_but_hard(scatter):
    table = pc.RateDistortion(scatter).to_frame()
    assert len(table) == 30
    assert (table.rate.iloc[0], table.n_clusters.iloc[0]) == (0, 1)
    scatter.hard = True
    assert table.rate.iloc[-1] == pytest.approx(scatter.model.rate_, abs=0.1)


def test_the_scatterplots_point_lies_on_the_curve(scatter):
    curve = pc.RateDistortion(scatter, betas=[5, 20, 80])
    for beta, rate, distortion in curve.to_frame()[["beta", "rate", "distortion"]].to_numpy():
        curve.beta = beta
        assert (scatter.beta, scatter.model.rate_, scatter.model.distortion_) == (
            beta,
            rate,
            distortion,
        )
    scatter.beta = 33
    assert curve.beta == 33
    assert [point["beta"] for point in curve._scene["points"]] == [5, 20, 33, 80]


def test_it_follows_the_scatterplot_until_closed(scatter):
    curve = pc.RateDistortion(scatter, betas=[500])
    scatter.update(n_clusters=7, hard=True)
    assert (curve._scene["points"][0]["n_clusters"], curve.beta) == (7, None)
    curve.close()
    scatter.n_clusters = 2
    assert curve._scene["points"][0]["n_clusters"] == 7


def test_the_first_critical_beta(scatter):
    curve = pc.RateDistortion(scatter, betas=[1, 200])
    assert len(curve.critical_betas) == 0
    scatter.distortion = "sqeuclidean"
    X = pc.datasets.iris()[AXES].to_numpy()
    variance = np.linalg.eigvalsh(np.cov((X / np.ptp(X, axis=0)).T, bias=True)).max()
    assert curve.critical_betas[0] == pytest.approx(1 / (2 * variance))


def test_it_leaves_the_notebook(scatter):
    curve = pc.RateDistortion(scatter, betas=[5, 20], beta=9, title="A curve")
    assert "Information kept (rate, bits)" in vl_convert.vegalite_to_svg(
        curve.to_altair().to_dict()
    )
    scope = {"data": pc.datasets.iris()}
    exec(curve.to_code(), scope)
    assert scope["view"]._scene == curve._scene


def test_bad_input(scatter):
    with pytest.raises(TypeError, match=r"pc\.anneal"):
        pc.RateDistortion(pc.datasets.iris())
    with pytest.raises(ValueError, match="at most 200"):
        pc.RateDistortion(scatter, betas=range(1, 500))
