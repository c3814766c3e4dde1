import subprocess
import sys

import pytest

import perclust_widget as pc
from perclust_widget.cli import main
from perclust_widget.data import progress
from perclust_widget.views.export.exportable import Exportable

FILES = {
    "marks.csv": "Marks\n\nname;hours;mark;day\n"
    + "".join(f"P{i};{i},5;{40 + i * i % 50};2024-03-{i + 1:02}\n" for i in range(20)),
    "budget.csv": "item,under,euros\nall,,0\nfood,all,5\nrent,all,20\nfruit,food,2\n",
    "topics.csv": ",cats,dogs,fish\n0,0.8,0.1,0.1\n1,0.1,0.7,0.2\n2,0.3,0.3,0.4\n3,0.1,0.1,0.8\n",
    "days.csv": "day,n\n03/04/2024,1\n05/06/2024,2\n07/08/2024,***\n",
}
COMMANDS = [
    "scatter marks.csv hours mark",
    "parallel marks.csv",
    "tree budget.csv --id item --parent under --weight euros",
    "groups topics.csv",
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    for name, content in FILES.items():
        (tmp_path / name).write_text(content)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(progress, "_PATIENCE", float("inf"))  # no bars, however slow the machine
    return tmp_path


@pytest.fixture
def made(monkeypatch):
    """Run a command, and give the view that it saved and the fits that it stored."""
    saved = []
    monkeypatch.setattr(
        Exportable, "save", lambda view, path, **stored: saved.append((view, stored))
    )

    def run(command, *more):
        assert main([*command.split(), *more, "-o", "page.html"]) == 0
        return saved[-1]

    return run


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.slow
def test_each_view_saves_a_page_and_a_figure_in_silence(command, folder, capsys):
    for name in ("page.html", "figure.svg"):
        assert main([*command.split(), "-o", name, "--title", "Our class"]) == 0
        assert "Our class" in (folder / name).read_text(encoding="utf-8")
    assert capsys.readouterr() == ("", "")


def test_long_work_shows_a_bar(monkeypatch, capsys):
    monkeypatch.setattr(progress, "_PATIENCE", -1)
    assert main([*COMMANDS[0].split(), "--beta", "10,30", "-o", "page.html"]) == 0
    assert "Storing fits" in capsys.readouterr().err


def test_flags_are_the_options_of_python(made):
    view, stored = made(
        "scatter marks.csv hours mark -k 3 --beta 30,10 --y-scale log --aspect 1.5 "
        "--hover name --hover day --set selected=[1] --set centroid=mean"
    )
    options = {"y_scale": "log", "aspect": 1.5, "hover": ["name", "day"], "centroid": "mean"}
    same = pc.Scatter("marks.csv", "hours", "mark", n_clusters=3, beta=30, selected=[1], **options)
    assert view.to_code() == same.to_code()
    assert view.to_frame().equals(same.to_frame())
    assert stored == {"beta": [30, 10]}


def test_columns_may_follow_a_flag(made):
    view, _ = made("parallel marks.csv mark --mode lines hours")
    assert (list(view.columns), view.mode) == (["mark", "hours"], "lines")


def test_a_tree_takes_its_weights_from_the_file_or_the_folder(made):
    view, _ = made(COMMANDS[2], "-k", "2")
    assert (len(view.to_frame()), view.to_frame()["weight"].sum()) == (2, 27)
    view, _ = made("tree .")
    assert len(view.membership) == len(FILES) + 1


def test_labels_are_not_taken_for_clusters(made, folder):
    view, _ = made("groups topics.csv --set selected=[0]")
    assert view.membership.tolist() == pytest.approx([0.8, 0.1, 0.3, 0.1])
    (folder / "pets.csv").write_text("pet,age,a,b\nRex,3,0.9,0.1\nTom,5,0.2,0.8\nKit,1,0.4,0.6\n")
    view, _ = made("groups pets.csv b a --set selected=[0]")
    assert view.selected_rows().index.tolist() == ["Tom", "Kit"]


def test_advice_and_warnings_name_the_flags(capsys):
    command = ["scatter", "days.csv", "day", "n", "-o", "page.html"]
    assert main(command) == 1
    assert "with --date-order dmy (day first)" in capsys.readouterr().err
    assert main([*command, "--date-order", "dmy"]) == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("perclust: warning: days.csv:")
    assert line.endswith("give --text n.")


@pytest.mark.parametrize(
    ("command", "status", "message"),
    [
        ("scatter mark.csv hours mark -o page.html", 1, "Did you mean 'marks.csv'"),
        ("scatter marks.csv hour mark -o page.html", 1, "Did you mean 'hours'"),
        ("scatter marks.csv name mark -o page.html", 1, "holds text"),
        ("scatter marks.csv hours mark -o page.html -k 0", 1, "--n-clusters must be"),
        ("scatter marks.csv hours mark -o page.html --set bta=1", 1, "Did you mean 'beta'"),
        ("scatter marks.csv hours mark -o page.docx", 1, "must end in"),
        ("scatter marks.csv hours mark -o no/page.html", 1, "no folder"),
        ("scatter marks.csv hours mark -o a.svg --beta 1,2", 2, "only for an .html page"),
        ("scatter marks.csv hours mark -o page.html --beta high", 2, "must be a number"),
        ("scatter marks.csv hours mark -o page.html --colour day", 2, "'--colour'"),
        ("scatter marks.csv hours mark", 2, "required: -o/--output"),
        ("scater marks.csv", 2, "invalid choice"),
        ("groups topics.csv cat -o page.html", 1, "Did you mean 'cats'"),
        ("tree . --sheet 1 -o page.html", 2, "--sheet does not apply"),
        ("tree budget.csv --id item --parent undr -o page.html", 1, "Did you mean 'under'"),
    ],
)
def test_a_failure_is_one_line_and_harms_no_file(command, status, message, folder, capsys):
    (folder / "page.html").write_text("before")
    assert main(command.split()) == status
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("perclust: error: ")
    assert message in line
    assert (folder / "page.html").read_text() == "before"


def test_control_characters_do_not_reach_the_terminal(capsys):
    assert main(["groups", "\x1b[2Jgone.csv", "-o", "page.html"]) == 1
    assert capsys.readouterr().err.startswith("perclust: error: \\x1b[2Jgone.csv")


def test_an_interrupt_has_no_traceback(monkeypatch, capsys):
    def interrupted(*arguments, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr(Exportable, "save", interrupted)
    assert main([*COMMANDS[0].split(), "-o", "page.html"]) == 130
    assert capsys.readouterr().err == "perclust: interrupted: nothing was saved.\n"


@pytest.mark.parametrize("view", ["scatter", "parallel", "tree", "groups"])
def test_each_view_has_help(view, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([view, "--help"])
    assert capsys.readouterr().out.startswith(f"usage: perclust {view} FILE")


def test_python_runs_it_as_a_module(request):
    def run(*arguments):
        command = [sys.executable, "-X", "importtime", "-m", "perclust_widget", *arguments]
        return subprocess.run(command, cwd=request.config.rootpath, capture_output=True, text=True)

    result = run("--version")
    assert (result.returncode, result.stdout) == (0, f"perclust {pc.__version__}\n")
    assert "numpy" not in result.stderr
    assert run("tree").returncode == 2
