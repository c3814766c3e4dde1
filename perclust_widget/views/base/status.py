"""The status line. Its text is written once, here in Python, for the browser and for exports."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ...data.checks import counted


@dataclass(frozen=True)
class Remedy:
    """One click that gives a better picture: the button's words, and the options that it sets."""

    label: str
    options: dict[str, Any]


@dataclass(frozen=True)
class Caution:
    """A whole sentence or two on why the picture cannot be taken as it looks."""

    text: str
    remedies: list[Remedy] = field(default_factory=list)


@dataclass(frozen=True)
class Status:
    """The numbers that matter, and notes on what a reader might otherwise miss.

    ``warnings`` stand apart from the line, in amber.
    """

    facts: list[str]
    notes: list[str] = field(default_factory=list)
    warnings: list[Caution] = field(default_factory=list)


def brief(value: float) -> str:
    """Three significant digits, in exponent form only at the extremes."""
    size = abs(value)
    if size and not 1e-4 <= size < 1e7:
        digits, power = f"{value:.2e}".split("e")
        return f"{float(digits):g}e{int(power):+d}"
    return f"{value:,.0f}" if size >= 1000 else f"{float(f'{value:.3g}'):g}"


def clusters_fact(remaining: int, n_clusters: int) -> str:
    clusters = counted(n_clusters, "cluster")
    return f"{remaining} of {clusters} remain" if remaining < n_clusters else clusters


def fit_facts(rate: float, distortion: float) -> list[str]:
    return [f"information kept {rate:.2f} bits", f"visual error {brief(distortion)}"]


def set_aside_note(reasons: Mapping[str, int]) -> list[str]:
    """The note on rows that are not drawn, from their count for each reason."""
    why = [f"{n:,} {reason}" if len(reasons) > 1 else reason for reason, n in reasons.items()]
    total = counted(sum(reasons.values()), "row")
    return [f"{total} set aside ({', '.join(why)})"] if reasons else []
