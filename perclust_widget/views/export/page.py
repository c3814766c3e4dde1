"""A view as one HTML file that needs no network and no Python. js/src/page/ reads it."""

import base64
import html
import json
import struct
import zlib
from pathlib import Path
from typing import Any

# The browser itself then refuses any request that would leave the file.
_POLICY = "default-src 'unsafe-inline' 'unsafe-eval' blob: data:"

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="generator" content="perclust_widget">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{style}</style>
</head>
<body>
<main>
<h1 class="perclust-unseen">{title}</h1>
<noscript>{fallback}</noscript>
</main>
{blobs}
<script type="application/json" id="perclust-contents">{contents}</script>
<script type="module">{script}</script>
</body>
</html>
"""


def is_our_page(path: Path) -> bool:
    with path.open("rb") as file:
        return b'<meta name="generator" content="perclust_widget">' in file.read(len(_PAGE))


def pack(value: Any) -> bytes:
    """A wire value as deflated bytes: the length of its JSON, the JSON, then its buffers."""
    buffers: list[bytes] = []
    size = 0

    def refer(buffer: Any) -> dict[str, list[int]]:
        nonlocal size
        buffers.append(bytes(memoryview(buffer)))
        size += len(buffers[-1])
        return {"$bytes": [size - len(buffers[-1]), size]}

    text = json.dumps(value, default=refer, separators=(",", ":"), allow_nan=False).encode()
    return zlib.compress(b"".join([struct.pack("<I", len(text)), text, *buffers]))


def page_size(packed: bytes) -> int:
    """The bytes that a packed value takes in a page."""
    return 4 * len(packed) // 3


class BlobStore:
    """The packed values of a page, by number. Equal ones are kept once."""

    def __init__(self) -> None:
        self._numbers: dict[bytes, int] = {}
        self.size = 0

    def add(self, packed: bytes) -> int:
        if packed not in self._numbers:
            self._numbers[packed] = len(self._numbers)
            self.size += page_size(packed)
        return self._numbers[packed]

    def markup(self) -> str:
        return "\n".join(
            f'<script type="application/octet-stream" id="perclust-blob-{number}">'
            f"{base64.b64encode(packed).decode()}</script>"
            for packed, number in self._numbers.items()
        )


def page_bytes(
    title: str, fallback: str, script: str, style: str, blobs: BlobStore, contents: dict[str, Any]
) -> bytes:
    """``fallback`` is markup, for a reader without scripts; ``contents`` holds blob numbers."""
    page = _PAGE.format(
        policy=_POLICY,
        title=html.escape(title),
        style=style,
        fallback=fallback,
        blobs=blobs.markup(),
        contents=json.dumps(contents).replace("<", "\\u003c"),
        script=script,
    )
    return page.encode(errors="replace")
