"""The answer to "what is this selection?"."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import TYPE_CHECKING, NamedTuple

from ...data.checks import counted, listing
from ...internal import internal
from .rule import Rule

if TYPE_CHECKING:
    import pandas as pd

#: A notebook shows so many of the columns.
_MAX_SHOWN = 8


class Difference(NamedTuple):
    """How much a column tells, and what it holds inside and outside the selection."""

    column: Hashable
    bits: float
    inside: str
    outside: str


@dataclass(frozen=True, eq=False, repr=False)
class Explanation:
    """What sets a selection apart. It reports only what is beyond chance.

    Attributes
    ----------
    n_rows : int
        The size of the selection: the sum of its weights, rounded.
    name : str or None
        A few words that are typical of it; None if there is only a weak name. A name that is a
        range is rough, so its column and its ends may differ from the rule's.
    rule : Rule or None
        Conditions that pick it out; None if no rule beats chance.
    """

    n_rows: int
    name: str | None
    rule: Rule | None
    _differences: tuple[Difference, ...]
    #: Why there is nothing to say, or "".
    _remark: str = ""
    #: What it was made from, if not from all rows.
    _basis: str = ""
    #: Which columns were not tried, where that may be why nothing was found.
    _omission: str = ""
    _gist: str | None = None

    @internal
    def from_sample(self, n_rows: int, n_sampled: int) -> "Explanation":
        """As made from a sample, for a selection that has ``n_rows`` in the whole table."""
        remark = (
            "The sample holds none of these rows." if n_rows and not self.n_rows else self._remark
        )
        basis = f"From a sample of {counted(n_sampled, 'row')}."
        return replace(self, n_rows=n_rows, _remark=remark, _basis=basis)

    @internal
    def among_some(self, n_matching: int) -> "Explanation":
        """For a rule that also matches rows that were not compared."""
        basis = (
            "Precision counts only the compared rows. In the whole table, the rule matches "
            f"{counted(n_matching, 'row')}."
        )
        return replace(self, _basis=basis)

    @internal
    def leaving_out(self, columns: Sequence[Hashable]) -> "Explanation":
        return replace(self, _omission=f"That leaves out {listing(columns)}, which chose them.")

    @property
    @internal
    def gist(self) -> str | None:
        """The name, with a word on how many of the rows it fits."""
        return self._gist

    @property
    @internal
    def differences(self) -> tuple[Difference, ...]:
        return self._differences

    @property
    @internal
    def remarks(self) -> list[str]:
        """Why there is no rule, and what the explanation was made from."""
        no_rule = [] if self.rule else [self._remark or "No short rule picks these rows out."]
        return [*no_rule, *filter(None, [self._basis, self._omission])]

    @property
    def columns(self) -> "pd.DataFrame":
        """The columns that beat chance, best first: column, bits, inside and outside.

        ``bits`` is the mutual information between the column and being selected. The other two
        give a median with its quartiles, or the share of a category or of some words.
        """
        import pandas as pd

        frame = pd.DataFrame(list(self._differences), columns=list(Difference._fields))
        return frame.astype({"bits": float})

    def __repr__(self) -> str:
        shown = [
            f"  {each.column} ({each.bits:.2g} bits): {each.inside}, against {each.outside}"
            for each in self._differences[:_MAX_SHOWN]
        ]
        return "\n".join([self._heading(), *self._sentences(), *shown, *self._rest()])

    def _repr_html_(self) -> str:
        parts = [f"<p><b>{escape(self._heading())}</b></p>"]
        parts += [f"<p>{escape(sentence)}</p>" for sentence in self._sentences()]
        if self._differences:
            parts.append(self._table())
        parts += [f"<p>{escape(sentence)}</p>" for sentence in self._rest()]
        # These classes keep a notebook from reading dollar signs as mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'

    def _heading(self) -> str:
        rows = counted(self.n_rows, "row")
        return f"{rows}, {self._gist}" if self._gist else rows

    def _sentences(self) -> list[str]:
        if self.rule is None:
            return self.remarks
        return [
            f"Rule: {self.rule}",
            f"It finds {self.rule.recall:.0%} of the selection (recall), and "
            f"{self.rule.precision:.0%} of what it finds is selected (precision).",
            *self.remarks,
        ]

    def _rest(self) -> list[str]:
        n_more = len(self._differences) - _MAX_SHOWN
        return [f"… and {counted(n_more, 'more column')}, in .columns"] if n_more > 0 else []

    def _table(self) -> str:
        def row(tag: str, *cells: str) -> str:
            opening = f'<{tag} style="text-align:left">'
            return f"<tr>{''.join(f'{opening}{cell}</{tag}>' for cell in cells)}</tr>"

        rows = [row("th", "Column", "What it tells", "In the selection", "In the others")]
        for each in self._differences[:_MAX_SHOWN]:
            width = 60 * each.bits / (self._differences[0].bits or 1)
            style = f"display:inline-block;width:{width:.0f}px;height:.7em;background:currentColor"
            bar = f'<span style="{style};opacity:.5"></span> {each.bits:.2g} bits'
            rows.append(
                row("td", escape(str(each.column)), bar, escape(each.inside), escape(each.outside))
            )
        return f"<table>{''.join(rows)}</table>"
