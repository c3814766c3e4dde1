"""The weighted tree."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np

from ...internal import internal
from ..alignment import require_aligned
from ..checks import check_flag, check_integer, counted, suggests_keywords
from ..inputs import as_table
from ..table import Table, TableLike
from ..warning import warn_user
from .arrays import linkage_nodes, parent_nodes
from .disk import directory_nodes
from .full_paths import full_paths
from .grouping import Grouping
from .keys import usual
from .levels import level_nodes
from .nested import nested_nodes
from .newick import newick_nodes
from .nodes import COMMON_ROOT, Nodes, Unit, brief
from .paths import likely_separator, path_nodes
from .shape import Shape
from .tables import Roles, table_nodes
from .tidy import grouped_nodes

#: Whatever ``as_tree`` takes.
TreeLike: TypeAlias = Any
TreeFormat = Literal["table", "json", "newick", "du", "folded", "paths"]


def _frozen(values: np.ndarray) -> np.ndarray:
    values.flags.writeable = False
    return values


class Tree:
    """A rooted tree whose nodes have names and weights. Make one with ``read`` or a ``from_``.

    A node is known by its position in the input. Nodes that the input only implies, such as the
    common root of a forest, come after the others and weigh nothing.

    Attributes
    ----------
    parents : ndarray
        Each node's parent; -1 for the root.
    weights : ndarray
        Each node's own weight, without its descendants'.
    names : tuple of str
        Each node's name; "" if it has none.
    n_unreadable : int
        The folders that could not be read, for a tree of files.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> tree = pc.Tree.from_paths({"src/a.py": 30, "src/b.py": 10, "notes.txt": 5})
    >>> tree.names
    ('a.py', 'b.py', 'notes.txt', 'src', '(all)')
    >>> tree.totals.tolist()
    [30.0, 10.0, 5.0, 40.0, 45.0]
    """

    _unit: Unit | None = None
    _grouping: Grouping | None = None
    _separator = "/"
    _folder: str | None = None
    _n_repeated_links = 0

    def __init__(self, nodes: Nodes) -> None:
        if not isinstance(nodes, Nodes):
            raise TypeError("Make a Tree with Tree.read, Tree.from_frame or another Tree.from_*.")
        for doubt in nodes.doubts:  # first, since one may be the cause of a refusal
            warn_user(doubt)
        if not nodes.names:
            raise ValueError("The tree is empty; at least one node is needed.")
        if len(roots := np.flatnonzero(nodes.parents < 0)) > 1:
            common = nodes.add(COMMON_ROOT)
            nodes.parents[roots] = common
        self._shape: Shape = nodes.shape()
        nodes.check_weights()
        if not nodes.weights.any():
            raise ValueError("All weights are zero; at least one node needs a positive weight.")
        with np.errstate(over="ignore"):
            if nodes.weights.sum() > 1e308:
                raise ValueError("The weights add up to more than 1e308; use a larger unit.")
        self.parents = _frozen(nodes.parents)
        self.weights = _frozen(nodes.weights)
        self.names = tuple(nodes.names)
        self.n_unreadable = nodes.n_unreadable
        self._table = nodes.table
        self._grouping = nodes.grouping
        self._unit = nodes.unit
        self._separator = nodes.separator
        self._folder = nodes.folder
        self._n_repeated_links = nodes.n_repeated_links
        if self.n_unreadable:
            unread = counted(self.n_unreadable, "folder")
            warn_user(f"{unread} could not be read; their contents are missing.")

    @classmethod
    @suggests_keywords
    def from_parents(cls, parents: Any, weights: Any = None, names: Any = None) -> "Tree":
        """From the position of each node's parent, -1 for a root. Weights are 1 by default.

        Parameters
        ----------
        parents : array of int
            Each node's parent.
        weights : array, optional
            Each node's own weight.
        names : list of str, optional
            Each node's name.
        """
        _require_aligned("parents", parents, weights=weights, names=names)
        return cls(parent_nodes(parents, weights, names))

    @classmethod
    @suggests_keywords
    def from_frame(
        cls,
        data: TableLike,
        id: Hashable | None = None,
        parent: Hashable | None = None,
        weight: Hashable | None = None,
        name: Hashable | None = None,
        *,
        cumulative: bool = False,
        path_separator: str | None = None,
    ) -> "Tree":
        """From a table with a row for each node, in any order.

        Parameters
        ----------
        data : table
            Any table, or a list of records.
        id, parent, weight, name : column name, optional
            Columns; None finds each by its usual names. With no parents, the ids are paths. With no
            weights, or ``weight=False``, every row weighs 1.
        cumulative : bool, default False
            A node's weight includes those of its descendants.
        path_separator : str, optional
            The mark between the parts of ids that are paths; None finds it.
        """
        if isinstance(data, list | tuple) and data and all(isinstance(r, Mapping) for r in data):
            keys = dict.fromkeys(key for record in data for key in record)
            data = {key: np.fromiter((r.get(key) for r in data), object) for key in keys}
        roles, cumulative = Roles(id, parent, weight, name), check_flag("cumulative", cumulative)
        return cls(table_nodes(as_table(data).snapshot(), roles, cumulative, path_separator))

    @classmethod
    @suggests_keywords
    def from_levels(
        cls, data: TableLike, levels: Hashable | Iterable[Hashable], weight: Hashable | None = None
    ) -> "Tree":
        """From a table with a column for each level. Rows with the same path are added up.

        A missing or blank value becomes a node such as "(missing country)". A lazy table is
        grouped in its engine.

        Parameters
        ----------
        data : table
            Any table, a lazy one, or the path of a file.
        levels : column name or list of them
            The columns, from the top level down.
        weight : column name, optional
            The column to add up. By default, rows are counted. Rows in which it is missing are
            left out, with a warning.

        Examples
        --------
        >>> import perclust_widget as pc
        >>> sales = {"shop": ["A", "A", "B"], "item": ["tea", "tea", None], "euros": [2, 3, 4]}
        >>> tree = pc.Tree.from_levels(sales, ["shop", "item"], "euros")
        >>> dict(zip(tree.names, tree.totals.tolist()))
        {'A': 5.0, 'B': 4.0, 'tea': 5.0, '(missing item)': 4.0, '(all)': 9.0}
        """
        return cls(grouped_nodes(as_table(data).snapshot(), levels, weight))

    @classmethod
    @suggests_keywords
    def from_paths(
        cls, paths: Any, weights: Any = None, *, separator: str = "/", cumulative: bool = False
    ) -> "Tree":
        """From a path for each node: text, a ``Path`` or a tuple; or a dict of paths' weights.

        Parameters
        ----------
        paths : list, dict, series or table
            The paths, or their weights by path. In a table each column is a level, and rows with
            the same path are added up.
        weights : array, optional
            Each path's weight; 1 by default.
        separator : str, default "/"
            The mark between the parts of a path that is text.
        cumulative : bool, default False
            Whether a node's weight includes those of its descendants.
        """
        cumulative = check_flag("cumulative", cumulative)
        _require_aligned("paths", paths, weights=weights)
        if hasattr(paths, "columns"):
            table = as_table(paths).snapshot()
            nodes = level_nodes(table, table.names, weights, cumulative)
        elif weights is None and _weighs_its_index(paths):
            nodes = path_nodes(paths.index, paths.to_numpy(), separator, cumulative)
        else:
            nodes = path_nodes(paths, weights, separator, cumulative)
        nodes.settle_weights(cumulative)
        return cls(nodes)

    @classmethod
    @suggests_keywords
    def from_nested(
        cls,
        data: Any,
        *,
        children: str = "children",
        name: Hashable | None = None,
        weight: Hashable | None = None,
        cumulative: bool = False,
    ) -> "Tree":
        """From ``{"a": {"b": 3}}``, or d3's ``{"name": "a", "children": [...]}``.

        Parameters
        ----------
        data : dict or list
            The nested nodes.
        children : str, default "children"
            The key of a node's children, in d3's form.
        name : str, optional
            The key of a node's name. By default, the usual ones are tried.
        weight : str, optional
            The key of a node's weight. By default, the usual ones are tried.
        cumulative : bool, default False
            Whether a node's weight includes those of its descendants.
        """
        return cls(nested_nodes(data, children, name, weight, check_flag("cumulative", cumulative)))

    @classmethod
    @suggests_keywords
    def from_linkage(cls, linkage: Any, weights: Any = None, names: Any = None) -> "Tree":
        """From a SciPy linkage matrix, with its numbering. Weights and names are the leaves'.

        Parameters
        ----------
        linkage : array
            The matrix of mergers.
        weights : array, optional
            Each leaf's weight; 1 by default.
        names : list of str, optional
            Each leaf's name.
        """
        return cls(linkage_nodes(linkage, weights, names))

    @classmethod
    @suggests_keywords
    def from_directory(
        cls,
        path: str | os.PathLike[str],
        *,
        weight: Literal["bytes", "files"] = "bytes",
        hard_links: Literal["once", "each"] = "once",
    ) -> "Tree":
        """From a folder, weighed in "bytes" or "files". Symbolic links are not followed.

        Parameters
        ----------
        path : str or path
            The folder.
        weight : {"bytes", "files"}, default "bytes"
            What a file weighs: its size, or 1.
        hard_links : {"once", "each"}, default "once"
            A file with several names takes its bytes once, so as in ``du`` only the first name
            that is met weighs them. With "each", every name does.
        """
        return cls(directory_nodes(path, weight, hard_links))

    @classmethod
    def read(
        cls, path: str | os.PathLike[str], *, format: TreeFormat | None = None, **options: Any
    ) -> "Tree":
        """From a file: a table, JSON, Newick, the output of ``du``, folded stacks or paths.

        Parameters
        ----------
        path : str or path
            A file, which may be gzipped.
        format : {"table", "json", "newick", "du", "folded", "paths"}, optional
            The kind of file. None goes by the name and the content.
        **options
            ``encoding``; for a table, those of ``from_frame`` and ``read_table``; for nested JSON,
            those of ``from_nested``; for Newick, ``weight="length"`` to weigh branches rather than
            count leaves, and ``index`` to pick one of several trees.
        """
        from ..files.source import reading
        from .reading import check_options, file_nodes

        nodes = file_nodes(path, format, check_options(options))
        with reading(path):
            return cls(nodes)

    def __getstate__(self) -> dict[str, Any]:
        """A lazy table stays behind, since it may hold an open connection."""
        is_lazy = self._table is not None and self._table.lazy
        return {**vars(self), "_table": None, "_grouping": None} if is_lazy else vars(self)

    def __len__(self) -> int:
        return len(self.names)

    def __repr__(self) -> str:
        nodes, levels = counted(len(self), "node"), counted(int(self.depths.max()) + 1, "level")
        return f"<Tree of {nodes} on {levels}, total weight {self.weights.sum():,.10g}>"

    @property
    def root(self) -> int:
        """The root's position."""
        return self._shape.root

    @property
    @internal
    def topology(self) -> Shape:
        """The structure alone, with sums along its branches."""
        return self._shape

    @property
    @internal
    def source_table(self) -> Table | None:
        """The table that the tree came from. With no ``grouping``, its rows are the first nodes."""
        return self._table

    @property
    @internal
    def grouping(self) -> Grouping | None:
        """Where the table's rows went, for a tree of levels."""
        return self._grouping

    @property
    @internal
    def weight_unit(self) -> Unit | None:
        """What the weights count, if the input tells."""
        return self._unit

    @property
    @internal
    def path_separator(self) -> str:
        """What joins names into a path."""
        return self._separator

    @property
    @internal
    def n_repeated_links(self) -> int:
        """How many files weigh nothing, as they are hard links to one that is counted."""
        return self._n_repeated_links

    @property
    @internal
    def is_folder(self) -> bool:
        """Whether the tree was read from a disk."""
        return self._folder is not None

    @property
    def depths(self) -> np.ndarray:
        """Each node's level; 0 for the root."""
        return _frozen(self._shape.depths)

    @cached_property
    def totals(self) -> np.ndarray:
        """Each node's weight with those of all its descendants."""
        return _frozen(self._shape.over_subtrees(self.weights))

    def path(self, node: int) -> tuple[str, ...]:
        """The names from the root down to a node.

        Parameters
        ----------
        node : int
            The node's position.
        """
        line = self._shape.lineage(check_integer("node", node, 0, len(self) - 1))
        return tuple(self.names[step] for step in line)

    @internal
    def paths_of(self, nodes: np.ndarray) -> np.ndarray:
        """The paths of these nodes, as text."""
        return full_paths(self._shape, self.names, nodes, self._separator, self._folder)

    def to_frame(self, *, paths: bool = False) -> Any:
        """A pandas data frame with a row for each node: name, parent, weight, total and depth.

        Parameters
        ----------
        paths : bool, default False
            Add a column ``path``, which joins the names from the root down. For a folder, it is
            each file's absolute path.

        Examples
        --------
        >>> import perclust_widget as pc
        >>> tree = pc.Tree.from_nested({"src": {"a.py": 30, "b.py": 10}})
        >>> tree.to_frame(paths=True).nlargest(1, "weight")["path"].tolist()
        ['src/a.py']
        """
        import pandas as pd

        columns = {"name": pd.Series(self.names, dtype=object), "parent": self.parents}
        columns |= {"weight": self.weights, "total": self.totals, "depth": self.depths}
        if check_flag("paths", paths):
            columns["path"] = pd.Series(self.paths_of(np.arange(len(self))), dtype=object)
        return pd.DataFrame(columns).rename_axis("node")


def as_tree(data: Any) -> Tree:
    """A Tree from anything that plainly is one."""
    if isinstance(data, Tree):
        return data
    if isinstance(data, str) and data.lstrip()[:1] in "([" and data.rstrip().endswith(";"):
        return Tree(newick_nodes(data))
    if isinstance(data, str | os.PathLike):
        is_folder = os.path.isdir(os.path.expanduser(data))
        return Tree.from_directory(data) if is_folder else Tree.read(data)
    if isinstance(data, Mapping):
        return _from_mapping(data)
    if hasattr(data, "columns"):
        return Tree.from_frame(data)
    if _weighs_its_index(data):
        return Tree.from_paths(data)
    if getattr(data, "ndim", 1) == 2:
        return Tree.from_linkage(data)
    if isinstance(data, Sequence) or hasattr(data, "__array__"):
        return _from_items(data if isinstance(data, Sequence) else np.asarray(data))
    raise TypeError(
        "tree must be a Tree, a path, a table of ids and parents, nested dicts, a list of paths "
        f"or of parents, a linkage matrix or Newick text; found {brief(data)}."
    )


def _require_aligned(argument: str, nodes: Any, **others: Any) -> None:
    for name, values in others.items():
        require_aligned(name, values, nodes.index if hasattr(nodes, "iloc") else None, argument)


def _weighs_its_index(data: Any) -> bool:
    """Whether this is a series of numbers by path, as a grouped sum is."""
    kinds = (
        getattr(getattr(part, "dtype", None), "kind", "")
        for part in (data, getattr(data, "index", None))
    )
    return tuple(kinds) in (("i", "O"), ("u", "O"), ("f", "O"))


def _from_mapping(data: Mapping[Any, Any]) -> Tree:
    values = list(data.values())
    is_column = [hasattr(v, "__len__") and not isinstance(v, str | Mapping) for v in values]
    if all(is_column) and usual("id", list(data)) is not None:
        return Tree.from_frame(data)
    if all(isinstance(v, int | float) for v in values) and any("/" in str(key) for key in data):
        return Tree.from_paths(data)
    return Tree.from_nested(data)


def _from_items(items: Any) -> Tree:
    from .reading import is_flat

    first = items[0] if len(items) else None
    if isinstance(first, Mapping):
        return Tree.from_frame(items) if is_flat(items) else Tree.from_nested(items)
    if isinstance(first, str | os.PathLike | tuple):
        return Tree.from_paths(items, separator=likely_separator(items) or "/")
    return Tree.from_linkage(items) if isinstance(first, list) else Tree.from_parents(items)
