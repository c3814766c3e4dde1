"""The Newick format of phylogenetics."""

import re
from collections.abc import Iterator

import numpy as np

from ..checks import check_choice, check_integer, counted
from .nodes import MAX_NESTING, Nodes, brief, check_count, place

# A label with no quotes may hold spaces and apostrophes, as many programs write it.
_TOKEN = re.compile(
    r"""\s*(?:([(),:;])|'([^']*(?:''[^']*)*)'|"([^"]*)"|([^\s()\[\],:;'"][^()\[\],:;\n]*)|(\S))"""
)
_BRACKET = re.compile(r"[\[\]]")
_QUOTED_OR_COMMENT = re.compile(r"'[^']*'|\[[^\[\]]*\]")
_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?")
_LABEL = "label"


def _fault(text: str, offset: int, reason: str) -> ValueError:
    return ValueError(f"{place(text, offset)} is not valid Newick: {reason}.")


def _tokens(text: str) -> Iterator[tuple[str, str, int]]:
    """Each mark or label: its kind, its text and where it starts. Comments are left out."""
    at, text = 0, text.rstrip()
    while match := _TOKEN.match(text, at):
        at, group = match.end(), match.lastindex or 0
        found, start = match[group], match.start(group)
        if group == 1:
            yield found, found, start
        elif group == 4:
            yield _LABEL, found.rstrip(), start
        elif group < 4:
            yield _LABEL, found.replace("''", "'") if group == 2 else found, start - 1
        elif found == "[":
            depth = 0
            for bracket in _BRACKET.finditer(text, start):
                depth, at = depth + (1 if bracket[0] == "[" else -1), bracket.end()
                if not depth:
                    break
            if depth:
                raise _fault(text, start, "this comment is never closed")
        else:
            reason = "']' closes no comment" if found == "]" else "this quote is never closed"
            raise _fault(text, start, reason)


def _parse(text: str) -> tuple[list[int], list[str], list[float]]:
    parents: list[int] = []
    names: list[str] = []
    lengths: list[float] = []
    unclosed: list[tuple[int, int]] = []
    # A node is read in stages: not begun, after its children, its label, its colon, its length.
    node, stage = -1, 0
    for kind, found, at in _tokens(text):
        if stage == 0:
            if kind == ";" and not unclosed:
                continue
            node, stage = len(parents), 1
            parents.append(unclosed[-1][0] if unclosed else -1)
            names.append("")
            lengths.append(0.0)
            if kind == "(":
                if len(unclosed) >= MAX_NESTING:
                    raise _fault(text, at, f"it is nested too deeply; the limit is {MAX_NESTING:,}")
                unclosed.append((node, at))
                stage = 0
                continue
        if stage == 3:
            if kind != _LABEL or not _NUMBER.fullmatch(found):
                raise _fault(text, at, f"expected a branch length, but found {brief(found)}")
            lengths[node], stage = float(found), 4
        elif kind == _LABEL and stage == 1:
            names[node], stage = found, 2
        elif kind == ":" and stage < 3:
            stage = 3
        elif kind == ")" and unclosed:
            node, stage = unclosed.pop()[0], 1
        elif kind == ("," if unclosed else ";"):
            stage = 0
        elif kind == ";":
            raise _fault(text, at, f"the '(' at {place(text, unclosed[-1][1])} is not closed")
        else:
            expected = "',' or ')'" if unclosed else "';'"
            raise _fault(text, at, f"expected {expected}, but found {brief(found)}")
    if unclosed:
        raise _fault(text, unclosed[-1][1], "this '(' is never closed")
    if stage == 3:
        raise _fault(text, len(text.rstrip()), "expected a branch length, but found the end")
    return parents, names, lengths


def newick_nodes(text: str, weight: str | None = None, index: int | None = None) -> Nodes:
    """Each leaf weighs 1, or each node its branch's length. ``index`` picks one of the trees."""
    check_choice("weight", weight, (None, "leaves", "length"))
    if text.lstrip()[:6].upper() == "#NEXUS":
        raise ValueError("this is NEXUS, which is not read. Export its trees as Newick.")
    try:
        check_count(sum(map(text.count, "(,;")))
    except ValueError:  # unless the marks are in labels and comments
        check_count(sum(map(_QUOTED_OR_COMMENT.sub("", text).count, "(,;")))
    found, names, lengths = _parse(text)
    parents, weights = np.array(found, np.intp), np.array(lengths)
    if weight != "length":
        weights = (np.bincount(parents + 1, minlength=len(parents) + 1)[1:] == 0).astype(float)
    if index is None:
        return _without_negatives(Nodes(parents, names, weights))
    starts = [*np.flatnonzero(parents < 0).tolist(), len(parents)]
    if check_integer("index", index, 0) >= len(starts) - 1:
        raise ValueError(f"index is {index}, but there are {counted(len(starts) - 1, 'tree')}.")
    one = slice(starts[index], starts[index + 1])
    own_parents = np.maximum(parents[one] - one.start, -1)
    return _without_negatives(Nodes(own_parents, names[one], weights[one]))


def _without_negatives(nodes: Nodes) -> Nodes:
    """Neighbour joining gives some branches a negative length, which stands for none."""
    if (negative := nodes.weights < 0).any():
        nodes.doubts.append(
            f"{counted(int(negative.sum()), 'negative branch length')} counted as 0, the first "
            f"at {nodes.describe(int(negative.argmax()))}."
        )
        nodes.weights[negative] = 0
    return nodes
