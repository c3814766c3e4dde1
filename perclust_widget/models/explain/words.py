"""The words of a column of free text, and those that tell a selection apart."""

import re
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from ...data.column import Column
from .chance import surprises
from .coding import some_of
from .contrast import Contrast

#: Of a longer table, the words of this many rows are counted.
MAX_READ_ROWS = 50_000
#: A telling word is in this share of the selection, and this many times rarer outside it.
_LEAST_SHARE = 0.1
_LEAST_LIFT = 3
N_TELLING = 3
#: Text with more values than this, and so many words in each, is no list of categories.
_FEW_VALUES = 64
_SENTENCE_WORDS = 3
#: Thai, Lao, kana and Han are written without spaces; pairs of characters stand for words.
_UNSPACED = "\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff"
#: Letters, with the marks that Indic scripts and loose accents add to them.
_WORD = re.compile(rf"[{_UNSPACED}]+|(?:[^\W\d_{_UNSPACED}]|[\u0300-\u036f\u0900-\u0dff]){{2,}}")
_IS_UNSPACED = re.compile(f"[{_UNSPACED}]")
_COMMON = """
a about after all also an and any are as at be been before being between both but by can could did
do does each for from given had has have he her his how if in into is it its may more most my no
not of on one only or other our out over she should so some such than that the their them then
there these they this those through to two under up us use used using very was we were what when
where whether which while who will with would you your
aber als am auch auf aus bei das dem den der des ein eine einer für im ist mit nicht sich sie und
von zu au aux ce dans de du en est et il la le les ne par pas pour que qui se sur un une al como
con del el es las lo los para por su una
"""
_COMMON_WORDS = frozenset(_COMMON.split())


def words_of(text: str) -> set[str]:
    """In lower case, without the words that any text in the language has."""
    found: set[str] = set()
    for run in _WORD.findall(text.lower()):
        if _IS_UNSPACED.match(run):
            found.update(run[i : i + 2] for i in range(max(len(run) - 1, 1)))
        else:
            found.add(run)
    return found - _COMMON_WORDS


def is_free_text(column: Column) -> bool:
    if column.kind != "text" or len(column.categories) <= 2:
        return False
    if 2 * len(column.categories) > np.count_nonzero(~np.isnan(column.values)):
        return True
    some = column.categories[:: len(column.categories) // 100 + 1]
    n_words = np.mean([len(str(text).split()) for text in some])
    return len(column.categories) > _FEW_VALUES and bool(n_words >= _SENTENCE_WORDS)


@dataclass(frozen=True, eq=False)
class Words:
    """``has`` says which of the read ``rows`` hold each word: words by rows."""

    column: Column
    rows: np.ndarray
    words: list[str]
    has: sparse.csr_array

    @classmethod
    def of(cls, column: Column) -> Self:
        rows = np.unique(some_of(np.arange(len(column.values)), MAX_READ_ROWS))
        used, text_of_row = np.unique(
            np.nan_to_num(column.values[rows], nan=-1), return_inverse=True
        )
        texts = ["" if code < 0 else str(column.categories[int(code)]) for code in used.tolist()]
        numbers: dict[str, int] = {}
        held = [
            [numbers.setdefault(word, len(numbers)) for word in sorted(words_of(text))]
            for text in texts
        ]
        flat = np.array([number for words in held for number in words], np.intp)
        starts = np.cumsum([0, *map(len, held)])
        shape = len(texts), len(numbers)
        has = sparse.csr_array((np.ones(len(flat)), flat, starts), shape)[text_of_row].T.tocsr()
        recurring = np.flatnonzero(np.diff(has.indptr) > 1)
        words = list(numbers)
        return cls(column, rows, [words[number] for number in recurring], has[recurring])

    def telling(
        self, read: Contrast, level: float, counts: np.ndarray | None = None
    ) -> tuple[list[str], np.ndarray]:
        """The best words beyond chance, and the table of rows with and without any of them.

        ``read`` is at the read rows. ``counts`` has each word's weight on both sides, if known.
        """
        sides = np.array([read.n_inside, read.n_outside])
        if not sides.all() or not self.words:
            return [], np.zeros((2, 2))
        if counts is None:
            counts = np.array([self.has @ read.inside, self.has @ read.outside])
        inside, outside = counts / sides[:, None]
        found = np.flatnonzero((inside >= _LEAST_SHARE) & (inside >= _LEAST_LIFT * outside))
        found = found[surprises(counts[:, found], sides) > np.log(len(self.words) / level)]
        if not len(found):
            return [], np.zeros((2, 2))
        overall = counts.sum(axis=0)[found] / sides.sum()
        scores = inside[found] * np.log2(inside[found] / overall)
        best = found[np.argsort(-scores, kind="stable")[:N_TELLING]]
        has_any = self.has[best].sum(axis=0) > 0
        holding = np.array([read.inside @ has_any, read.outside @ has_any])
        table = np.column_stack([holding, np.maximum(sides - holding, 0)])
        return [self.words[number] for number in best], table
