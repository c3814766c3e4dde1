"""A view made by the recipe in docs/architecture.md gets all that the recipe promises."""

from dataclasses import dataclass

import numpy as np
import pytest

import perclust_widget as pc
from perclust_widget.data.inputs import as_table
from perclust_widget.data.row_mask import RowMask
from perclust_widget.views.base.cluster_view import ClusterPicture, ClusterView
from perclust_widget.views.base.options import Option, column_name, integer
from perclust_widget.views.base.rows import Rows
from perclust_widget.views.export.exportable import Exportable
from perclust_widget.views.export.preview import Preview


@dataclass(frozen=True, eq=False, kw_only=True)
class StripRows(Rows):
    places: np.ndarray

    @property
    def n_marks(self):
        return len(self.places)

    def at_marks(self, row_values):
        return self.of_shown(row_values)


@dataclass(frozen=True, eq=False)
class Record:
    id: int
    x: np.ndarray


class Strip(ClusterView, Exportable):
    """One column along a line."""

    _bundle = "scatter"
    x = Option(None, column_name, sync=False)
    n_clusters = Option(2, integer(1))

    def __init__(self, data, x, *, n_clusters=2, **options):
        self._table = as_table(data).snapshot()
        super().__init__(**self._options_among(locals()))

    def _compute(self, options, cache):
        rows = cache.get("rows", options["x"], lambda: self._lay_out(options["x"]))
        marks = cache.get("marks", rows, lambda: Record(0, rows.places))
        model = pc.HardClustering(options["n_clusters"])
        problem, names = model.prepare(rows.places[:, None])
        result = model.solve(problem, fitted_rows=rows.shown)
        scene = Record(0, result.centers)
        return ClusterPicture(marks, scene, model.adopt(result, names), rows, result, ())

    def _lay_out(self, name):
        values = self._table.column(name, "x").values
        mask = RowMask(len(values))
        mask.keep(np.isfinite(values), "missing")
        kept = {"shown": mask.shown, "set_aside": mask.reasons}
        return StripRows(table=self._table, places=mask.of(values), **kept)

    def _preview(self):
        return Preview("Strip")


def test_selecting_linking_refusing_and_saving(tmp_path):
    table = {"a": [0, 1, np.nan, 9], "b": [5.0, 5, 0, 0]}
    first, second = Strip(table, "a", selected=[0]), Strip(table, "b")
    assert first.membership.tolist() == [1, 1, 0, 0]
    assert first.selected_rows() == {"a": [0, 1], "b": [5, 5]}
    pc.link(first, second)
    assert list(second._linked["buffer"]) == [255, 255, 0, 0]
    with pytest.raises(ValueError, match="no column 'c'"):
        first.update(x="c", n_clusters=3)
    assert first.n_clusters == 2
    assert "(data, x='a', selected=[0])" in first.to_code()
    first.save(tmp_path / "strip.html", n_clusters=[1, 2])
    assert "<strong>Strip</strong>" in (tmp_path / "strip.html").read_text("utf-8")
