"""The user's own titles for columns. They are put into the finished records, so nothing refits."""

import dataclasses
import re
from collections.abc import Collection, Hashable, Mapping
from typing import Any, TypeVar

Record = TypeVar("Record")
Titles = dict[Hashable, str]
#: A list of records may begin with some None, but not with so many.
_N_GLANCED = 2_000


def check_titles(name: str, value: Any) -> Titles:
    if value is None:
        return {}
    if not isinstance(value, Mapping) or not all(isinstance(v, str) for v in value.values()):
        raise ValueError(
            f"{name} must map columns to text, such as {{'mass': 'Mass (g)'}}; found {value!r}."
        )
    return dict(value)


def check_caption(name: str, value: Any) -> bool | str:
    if not isinstance(value, bool | str):
        raise ValueError(f"{name} must be True, False or text; found {value!r}.")
    return value


def in_phrase(phrase: str, texts: Mapping[str, str]) -> str:
    """With other titles for the columns that a phrase tells of, as in "mass ≤ 4"."""
    if not texts:
        return phrase
    either = "|".join(map(re.escape, sorted(texts, key=len, reverse=True)))
    return re.sub(rf"(?<!\S)(?:{either})(?= )", lambda found: texts[found[0]], phrase)


def retitled(record: Record, texts: Mapping[str, str], fields: Collection[str]) -> Record:
    """With other texts in the fields of these names, at any depth. What has none is not copied."""
    if not texts:
        return record
    if isinstance(record, list | tuple):
        if not any(map(dataclasses.is_dataclass, record[:_N_GLANCED])):
            return record
        items = [retitled(item, texts, fields) for item in record]
        is_same = all(new is old for new, old in zip(items, record, strict=True))
        return record if is_same else type(record)(items)
    if not dataclasses.is_dataclass(record) or isinstance(record, type):
        return record
    changes = {}
    for field in dataclasses.fields(record):
        old = getattr(record, field.name)
        new = _replaced(old, texts) if field.name in fields else retitled(old, texts, fields)
        if new is not old:
            changes[field.name] = new
    return dataclasses.replace(record, **changes) if changes else record


def _replaced(value: Any, texts: Mapping[str, str]) -> Any:
    if isinstance(value, list | tuple):
        return type(value)(_replaced(item, texts) for item in value)
    if not isinstance(value, str):
        return value
    # A channel of several columns lists their titles.
    parts = [value] if value in texts else value.split(", ")
    return ", ".join(texts.get(part, part) for part in parts)
