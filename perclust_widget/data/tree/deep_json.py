"""JSON that is nested too deeply for Python's own reader, which recurses."""

import json
import re
from typing import Any

from .nodes import MAX_NESTING, brief, place

_NEXT = re.compile(r"\s*(.?)", re.DOTALL)
_CLOSERS = {"{": "}", "[": "]"}


class _Reader:
    def __init__(self, text: str) -> None:
        self.text, self.at = text, 0
        self._decoder = json.JSONDecoder(strict=False)

    def peek(self) -> str:
        match = _NEXT.match(self.text, self.at)
        assert match is not None
        self.at = match.start(1)
        return match[1]

    def take(self, mark: str) -> bool:
        found = self.peek() == mark
        self.at += found
        return found

    def fault(self, reason: str) -> ValueError:
        return ValueError(f"{place(self.text, self.at)} is not valid JSON: {reason}.")

    def scalar(self) -> Any:
        try:
            value, self.at = self._decoder.raw_decode(self.text, self.at)
        except json.JSONDecodeError as error:
            self.at = error.pos
            raise self.fault(error.msg) from None
        return value

    def key(self, within: dict[str, Any]) -> str:
        if self.peek() != '"':
            raise self.fault("expected a name in double quotes")
        key = self.scalar()
        if key in within:
            raise self.fault(f"the key {brief(key)} is given twice")
        if not self.take(":"):
            raise self.fault("expected ':'")
        return key


def parse_deep_json(text: str) -> Any:
    """The value, or a list if there are several, as in JSON Lines."""
    reader = _Reader(text)
    values: list[Any] = []
    stack: list[Any] = [values]
    while len(stack) > 1 or reader.peek():
        within = stack[-1]
        key = reader.key(within) if isinstance(within, dict) else None
        mark = reader.peek()
        value = {} if mark == "{" else [] if mark == "[" else reader.scalar()
        if key is None:
            within.append(value)
        else:
            within[key] = value
        if mark in _CLOSERS:
            if len(stack) > MAX_NESTING:
                where = place(text, reader.at)
                raise ValueError(f"{where} is nested too deeply; the limit is {MAX_NESTING:,}.")
            reader.at += 1
            if not reader.take(_CLOSERS[mark]):
                stack.append(value)
                continue
        while len(stack) > 1 and not reader.take(","):
            closer = "}" if isinstance(stack.pop(), dict) else "]"
            if not reader.take(closer):
                raise reader.fault(f"expected ',' or '{closer}'")
    return values[0] if len(values) == 1 else values
