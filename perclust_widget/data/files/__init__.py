"""Read tables and text from files as people save them."""

import gzip
import io
import os
from collections.abc import Sequence
from typing import Any

__all__ = ["read_table", "read_text"]


def read_text(path: str | os.PathLike[str], encoding: str | None = None) -> str:
    """The text of a file, which may be gzipped, with its lines ended by a line feed."""
    with open(path, "rb") as file:
        data = file.read()
    if data.startswith(b"\x1f\x8b"):
        data = gzip.decompress(data)
    marked = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    return data.decode(encoding or marked).replace("\r\n", "\n").replace("\r", "\n")


def read_table(
    path: str | os.PathLike[str],
    *,
    text: bool | Sequence[str] = False,
    encoding: str | None = None,
) -> Any:
    """A file as a pandas data frame; ``text`` names the columns to keep as written."""
    import pandas as pd

    content = read_text(path, encoding)
    kinds: Any = str if text is True else dict.fromkeys(text or (), str)
    if content.lstrip().startswith("["):
        return pd.read_json(io.StringIO(content), dtype=kinds)
    return pd.read_csv(io.StringIO(content), sep=None, engine="python", dtype=kinds)
