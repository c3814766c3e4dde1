"""The command's arguments. Each flag is the Python option of the same name."""

import argparse
import ast
from collections.abc import Callable
from typing import Any, NoReturn

from .. import __version__

_EXAMPLES = """examples:
  perclust explore sales.csv
  perclust scatter marks.xlsx hours mark -o marks.html --beta 10,30,100
  perclust parallel cars.csv -o cars.svg -k 5
  perclust tree budget.csv -o budget.html --weight euros
  perclust tree sales.csv -o sales.html --levels region,shop --weight euros --style treemap
  perclust groups topics.csv -o topics.html

A page needs no network and no Python, and contains the data that it draws.
Run perclust VIEW --help for a view's options."""
_SCALES = ("linear", "log", "symlog")
_SEVERAL = "; several, such as {}, give the page a slider"


class UsageError(Exception):
    """The command was mistyped."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}. See {self.prog} --help.")


class _Group:
    """Flags whose values are gathered in one dict, which holds only those given."""

    def __init__(self, parser: argparse.ArgumentParser, title: str, prefix: str) -> None:
        self._group, self._prefix = parser.add_argument_group(title), prefix

    def add(self, name: str, value: Any, words: str, *short: str, **how: Any) -> None:
        """``value`` is a placeholder for the help, a tuple of choices, or None for a switch."""
        if value is None:
            how["action"] = "store_true"
        else:
            how["choices" if isinstance(value, tuple) else "metavar"] = value
        flag = "--" + name.replace("_", "-")
        dest = f"{self._prefix}.{name}"
        self._group.add_argument(
            *short, flag, dest=dest, default=argparse.SUPPRESS, help=words, **how
        )


def gathered(arguments: argparse.Namespace, prefix: str) -> dict[str, Any]:
    pairs = ((key.partition("."), value) for key, value in vars(arguments).items())
    return {name: value for (group, _, name), value in pairs if name and group == prefix}


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="perclust",
        description="Summarise a file as an interactive page or a figure.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"perclust {__version__}")
    views = parser.add_subparsers(dest="view", required=True, title="views", metavar="VIEW")
    for name, about, operands, add_options in (
        ("explore", "linked views of a table, with the columns chosen", "", _explore),
        ("scatter", "a scatterplot summarised by centroids", "X Y", _scatter),
        ("parallel", "parallel coordinates, as bands, lines or bundles", "[COLUMN ...]", _parallel),
        ("tree", "a large tree in a few nodes", "", _tree),
        ("groups", "a map of a soft clustering's memberships", "[COLUMN ...]", _groups),
    ):
        has_default = name == "explore"
        output = "[-o OUTPUT]" if has_default else "-o OUTPUT"
        command = views.add_parser(
            name,
            prog=f"perclust {name}",
            help=about,
            description=f"Save {about}.",
            usage=" ".join(f"%(prog)s FILE {operands} {output} [options]".split()),
            allow_abbrev=False,
        )
        kinds = "CSV, TSV, .xlsx, Parquet or JSON"
        more = ", Newick, the output of du -a, or a folder" if name == "tree" else ""
        command.add_argument("file", metavar="FILE", help=kinds + more)
        words = "a .html, .svg, .png or .pdf" + " (default: FILE's name, as .html)" * has_default
        command.add_argument("-o", "--output", required=not has_default, help=words)
        view, file = _Group(command, "the view", "view"), _Group(command, "the file", "file")
        add_options(command, view, file)
        _any_view(view)
        _any_file(file)
    return parser


def _explore(_command: argparse.ArgumentParser, view: _Group, file: _Group) -> None:
    view.add("x", "COLUMN", "the column across")
    view.add("y", "COLUMN", "the column up")
    view.add("color", "COLUMN", "shown as color")
    _n_clusters(view)
    _hover(view)
    _text(file)


def _scatter(command: argparse.ArgumentParser, view: _Group, file: _Group) -> None:
    command.add_argument("view.x", metavar="X", help="the column across")
    command.add_argument("view.y", metavar="Y", help="the column up")
    _n_clusters(view)
    beta = "from soft (low) to hard (high)" + _SEVERAL.format("10,30,100")
    view.add("beta", "B", beta, type=_several(float))
    view.add("hard", None, "give each row to its nearest centre alone")
    view.add("weight", "COLUMN", "the rows' weights")
    for channel in ("color", "size", "shape"):
        view.add(channel, "COLUMN", f"shown as {channel}, and clustered by")
    view.add("facet", "COLUMN", "compare the groups that this column makes")
    view.add("facet_style", ("panels", "differences"), "a panel for each group, or one in all")
    view.add("facet_group", "VALUE", "the group in the panel of differences")
    view.add("x_scale", _SCALES, "the scale across")
    view.add("y_scale", _SCALES, "the scale up")
    view.add("aspect", "RATIO", "width over height, or 'equal' for maps", type=_literal)
    _hover(view)
    _text(file)


def _parallel(command: argparse.ArgumentParser, view: _Group, file: _Group) -> None:
    _columns(command, "the axes, from left to right (default: all but free text)")
    _n_clusters(view)
    view.add("mode", ("bands", "lines", "bundles"), "what is drawn")
    view.add("order", ("auto",), "put related axes side by side")
    view.add("color", "COLUMN", "colour the lines by this")
    _hover(view)
    _text(file)


def _tree(_command: argparse.ArgumentParser, view: _Group, file: _Group) -> None:
    words = "group a table's rows by these columns, from the top down; or as A,B,C"
    view.add("levels", "COLUMN", words, nargs="+")
    view.add("style", ("tree", "icicle", "treemap"), "how the summary is drawn")
    view.add("unit", "WORD", "what the weights count, such as bytes or $")
    view.add("n_nodes", "N", "the number of nodes shown at first", "-k", type=int)
    view.add("max_nodes", "N", "the end of the slider", type=int)
    view.add("criterion", ("entropy", "hamming", "depth"), "what makes a summary good")
    view.add("beta", "B", "the price of distortion", type=_several(float))
    view.add("root", "NAME", "summarise only this node's subtree")
    file.add("format", ("table", "json", "newick", "du"), "if the file does not show it")
    file.add("id", "COLUMN", "the nodes' ids, or their paths")
    file.add("parent", "COLUMN", "their parents' ids")
    file.add("weight", "COLUMN", "the weights; for Newick, 'length' weighs branches")
    file.add("name", "COLUMN", "their names")
    file.add("cumulative", None, "a node's weight includes those below it")
    file.add("path_separator", "MARK", "what separates the steps of a path")
    file.add("children", "KEY", "the key of the children in nested JSON")
    file.add("index", "N", "which of several Newick trees, counted from 0", type=int)


def _groups(command: argparse.ArgumentParser, view: _Group, file: _Group) -> None:
    _columns(command, "one for each cluster (default: all numbers but the rows' labels)")
    view.add("truth", "COLUMN", "each row's true class: mark the errors, and join confused classes")
    _hover(view)
    view.add("n_components", (2, 3), "the map's dimensions", type=int)
    view.add("show_misfits", None, "ring the rows that the map fits poorly")
    _text(file)


def _columns(command: argparse.ArgumentParser, words: str) -> None:
    command.add_argument("columns", nargs="*", default=[], metavar="COLUMN", help=words)


def _n_clusters(view: _Group) -> None:
    words = "the number of clusters" + _SEVERAL.format("3,5,8")
    view.add("n_clusters", "N", words, "-k", type=_several(int))


def _hover(view: _Group) -> None:
    view.add("hover", "COLUMN", "add to the tooltip; may be repeated", action="append")


def _text(file: _Group) -> None:
    file.add("text", "COLUMN", "keep as written; may be repeated", action="append")


def _any_view(view: _Group) -> None:
    view.add("title", "TEXT", "a heading")
    view.add("height", "PIXELS", "the plot's height", type=int)
    words = "any other option, as in Python, such as 'selected=[0]'; may be repeated"
    view.add("set", "NAME=VALUE", words, action="append", type=_assignment)


def _any_file(file: _Group) -> None:
    file.add("sheet", "NAME", "the workbook's sheet, or its number from 1")
    file.add("header_row", "N", "the row of names, from 1, or 'none'", type=_header_row)
    file.add("separator", "MARK", "the character between fields, or 'tab'", type=_separator)
    file.add("decimal", "MARK", "the decimal mark: . or ,")
    file.add("date_order", ("dmy", "mdy", "ymd"), "for dates such as 03/04/2024")
    file.add("missing", "WORD", "also means 'missing'; may be repeated", action="append")
    file.add("encoding", "NAME", "the code page, such as cp1251")


def _several(kind: type) -> Callable[[str], tuple[Any, ...]]:
    def values(text: str) -> tuple[Any, ...]:
        try:
            return tuple(kind(part) for part in text.split(","))
        except ValueError:
            wanted = "a whole number" if kind is int else "a number"
            raise argparse.ArgumentTypeError(
                f"must be {wanted}, or several with commas between; found {text!r}"
            ) from None

    return values


def _literal(text: str) -> Any:
    """A Python literal, or else the text itself."""
    try:
        return ast.literal_eval(text)
    except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
        return text


def _assignment(text: str) -> tuple[str, Any]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"must be NAME=VALUE; found {text!r}")
    return name.strip().replace("-", "_"), _literal(value)


def _header_row(text: str) -> int:
    if text.lower() in ("none", "false"):
        return False
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a number from 1, or 'none'; found {text!r}")
    return int(text)


def _separator(text: str) -> str:
    return "\t" if text in ("tab", "\\t") else text
