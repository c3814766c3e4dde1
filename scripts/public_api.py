"""The public names, found by inspection.

`python -m scripts.public_api` writes docs/api.md, and adds new names to tests/public_names.txt.
"""

import argparse
import dataclasses
import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import traitlets

import perclust_widget as pc
from perclust_widget.cli.arguments import build_parser
from perclust_widget.internal import is_internal
from perclust_widget.views.base.options import Option

ROOT = Path(__file__).parents[1]
RECORD = ROOT / "tests" / "public_names.txt"
REFERENCE = ROOT / "docs" / "api.md"
SECTIONS = {
    "Views": "explore Scatter Parallel SummaryTree GroupMap RateDistortion Studio link",
    "Clustering": "SoftClustering HardClustering KMedians anneal",
    "Samples": "representative_sample score_sample",
    "Explaining": "explain",
    "Bundling": "bundle_lines",
    "Trees": "Tree summarize_tree",
    "Groups": "GroupEmbedding HistogramClustering PairwiseClustering gabor_histograms sammon",
    "Channels": "Distortion channels",
    "Information": "info",
    "Data": "read_table datasets",
}
#: Classes whose objects come from functions; their constructors are not promised.
NOT_CONSTRUCTED = {"Tree", "info.RateDistortionPoint"}
ROWS = np.array([[1.0, 2], [2, 1], [8, 9], [9, 7]])


def results() -> dict[str, Any]:
    """An example of each kind of object that a public function returns."""
    summaries = pc.summarize_tree(pc.Tree.from_parents([-1, 0, 0]), 2)
    explanation = pc.explain({"x": np.arange(99)}, np.arange(99) < 50)
    return {
        "explore()": pc.explore(ROWS),
        "explain()": explanation,
        "explain().rule": explanation.rule,
        "anneal()": pc.anneal(ROWS, [1]),
        "bundle_lines()": pc.bundle_lines(ROWS),
        "representative_sample()": pc.representative_sample(ROWS, 2),
        "score_sample()": pc.score_sample(ROWS, [0], n_random=1),
        "link()": pc.link(pc.Scatter(ROWS, 0, 1), pc.Scatter(ROWS, 1, 0)),
        "summarize_tree()": summaries,
        "summarize_tree()[k]": summaries[2],
        "summarize_tree()[k].nodes[i]": summaries[2].nodes[0],
    }


def instances() -> dict[str, Any]:
    """Objects whose attributes exist only once they are made or fitted."""
    rows = {"x": ROWS[:, 0], "y": ROWS[:, 1]}
    fitted = "SoftClustering", "HardClustering", "KMedians", "HistogramClustering"
    return {
        **{name: getattr(pc, name)(2).fit(rows) for name in fitted},
        "PairwiseClustering": pc.PairwiseClustering(2).fit(1 - np.eye(4)),
        "GroupEmbedding": pc.GroupEmbedding().fit(ROWS / ROWS.sum(axis=1, keepdims=True)),
        "Tree": pc.Tree.from_parents([-1, 0]),
        "Studio": pc.Studio(rows),
        **results(),
    }


def entries(names: list[str]) -> Iterator[tuple[str, Any]]:
    for name in names:
        value = getattr(pc, name)
        if inspect.ismodule(value):
            yield from ((f"{name}.{inner}", getattr(value, inner)) for inner in value.__all__)
        else:
            yield name, value


def members(kind: type) -> dict[str, Any]:
    """What this package's classes define; what ipywidgets and Python give is theirs to promise."""
    found: dict[str, Any] = {}
    for base in kind.__mro__:
        if base.__module__.startswith("perclust_widget."):
            found = {**vars(base), **found}
    inherited = {"set_state"}
    return {
        n: v
        for n, v in found.items()
        if not (n.startswith("_") or n in inherited or is_internal(v))
    }


def signature_of(value: Any) -> list[inspect.Parameter]:
    function = value.__init__ if inspect.isclass(value) else getattr(value, "__func__", value)
    return [
        p for p in inspect.signature(function).parameters.values() if p.name not in ("self", "cls")
    ]


def is_method(value: Any) -> bool:
    return inspect.isfunction(getattr(value, "__func__", value))


def argument_lines(name: str, value: Any) -> Iterator[str]:
    for position, p in enumerate(signature_of(value)):
        place = f" at {position}" if p.kind is p.POSITIONAL_OR_KEYWORD else ""
        default = "" if p.default is p.empty else f"={p.default!r}"
        stars = {p.VAR_POSITIONAL: "*", p.VAR_KEYWORD: "**"}.get(p.kind, "")
        yield f"{name}({stars}{p.name}{default}){place}"


def member_lines(name: str, kind: type) -> Iterator[str]:
    for member, value in members(kind).items():
        yield f"{name}.{member}" + (f"={value.initial!r}" if isinstance(value, Option) else "")
        if is_method(value):
            yield from argument_lines(f"{name}.{member}", value)


def flag_lines(parser: argparse.ArgumentParser, name: str) -> Iterator[str]:
    for action in parser._actions:
        yield from (f"{name} {flag}" for flag in action.option_strings)
        if isinstance(action, argparse._SubParsersAction):
            for command, inner in action.choices.items():
                yield from flag_lines(inner, f"{name} {command}")


def surface() -> set[str]:
    """One line for each name, argument, default, trait and flag that a program may rely on."""
    lines = set(flag_lines(build_parser(), "perclust"))
    for name, value in entries(pc.__all__):
        lines |= {name} if name in NOT_CONSTRUCTED else {name, *argument_lines(name, value)}
        if inspect.isclass(value):
            lines |= set(member_lines(name, value))
    for name, instance in instances().items():
        held = (
            [f.name for f in dataclasses.fields(instance)]
            if dataclasses.is_dataclass(instance)
            else vars(instance)
        )
        lines |= {f"{name}.{attribute}" for attribute in held if not attribute.startswith("_")}
        lines |= set(member_lines(name, type(instance)))
    return lines


def call_text(name: str, value: Any) -> str:
    bare = [p.replace(annotation=p.empty) for p in signature_of(value)]
    return f"{name}{inspect.Signature(bare)}"


def prose(value: Any) -> str:
    """A NumPy-style docstring as Markdown."""
    text = inspect.getdoc(value) or ""
    first, *rest = re.split(r"^(\w[\w ]*)\n-{3,}\n", text, flags=re.MULTILINE)
    first, prompt, example = first.partition(">>>")
    parts = [first.strip().replace("``", "`")]
    sections = [
        *zip(rest[::2], rest[1::2], strict=True),
        *([("Examples", prompt + example)] if prompt else []),
    ]
    for heading, body in sections:
        if heading == "Examples":
            parts.append(f"```pycon\n{body.strip()}\n```")
            continue
        items = []
        for item in re.split(r"\n(?=\S)", body.strip().replace("``", "`")):
            head, _, more = item.partition("\n")
            names, colon, kind = head.partition(" : ")
            label = f"`{names}` ({kind})" if colon else f"`{names}`"
            items.append(f"- {label}: {' '.join(more.split())}")
        parts.append(f"{heading}:\n\n" + "\n".join(items))
    return "\n\n".join(part for part in parts if part)


def member_list(kind: type) -> str:
    items = []
    for name, value in sorted(members(kind).items()):
        if is_method(value) or isinstance(value, property | cached_property):
            told = (inspect.getdoc(getattr(kind, name)) or "").split("\n\n")[0].replace("``", "`")
            label = call_text(name, value) if is_method(value) else name
            items.append(f"- `{label}`: {' '.join(told.split())}".removesuffix(": "))
    traits = [n for n, v in members(kind).items() if isinstance(v, traitlets.TraitType)]
    listed = (
        ["Traits: " + ", ".join(f"`{name}`" for name in sorted(traits)) + "."] if traits else []
    )
    return "\n\n".join([*listed, *(["Members:\n\n" + "\n".join(items)] if items else [])])


def reference() -> str:
    assert sorted(" ".join(SECTIONS.values()).split()) == sorted(pc.__all__)
    parts = [
        "# API reference",
        "Made from the docstrings by `python -m scripts.public_api`. "
        "Every name is reached through `import perclust_widget as pc`.",
    ]
    for title, names in SECTIONS.items():
        parts.append(f"## {title}")
        for name, value in entries(names.split()):
            call = "" if name in NOT_CONSTRUCTED else f"`{call_text(f'pc.{name}', value)}`"
            parts += [f"### {name}", call, prose(value)]
            parts.append(member_list(value) if inspect.isclass(value) else "")
    parts.append("## Results")
    for name, result in results().items():
        parts += [f"### `{name}`", prose(type(result)), member_list(type(result))]
    return "\n\n".join(part for part in parts if part) + "\n"


if __name__ == "__main__":
    REFERENCE.write_text(reference(), encoding="utf-8")
    # Lines are only ever added: a name that has been released stays promised.
    recorded = RECORD.read_text(encoding="utf-8").splitlines() if RECORD.exists() else []
    RECORD.write_text("\n".join(sorted({*recorded, *surface()})) + "\n", encoding="utf-8")
