"""Where the progress bar goes."""

import sys
from types import SimpleNamespace

import IPython.display

from perclust_widget.data import progress


def test_in_jupyterlite_it_is_an_output_that_is_emptied_and_never_red_text(monkeypatch, capsys):
    request = {"header": {"msg_id": "lite", "msg_type": "execute_request"}}
    shell = SimpleNamespace(kernel=SimpleNamespace(get_parent=lambda: request))
    shown = []

    def display(bundle, **_):
        shown.append(bundle["text/html"])
        return SimpleNamespace(update=display)

    monkeypatch.setattr(sys.modules["IPython"], "get_ipython", lambda: shell)
    monkeypatch.setattr(IPython.display, "display", display)
    monkeypatch.setattr(progress, "_PATIENCE", -1)
    assert list(progress.progress(range(3), "Fitting")) == [0, 1, 2]
    assert "Fitting" in shown[0]
    assert shown[-1] == ""
    assert capsys.readouterr().err == ""
