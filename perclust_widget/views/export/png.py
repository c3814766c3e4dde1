"""Pixels as a PNG file, so that previews and figures need no imaging library."""

import base64
import struct
import zlib

import numpy as np

#: PNG's colour types: by the number of bands, and for places in a palette.
_COLOR_TYPES = {1: 0, 3: 2, 4: 6}
_INDEXED = 3
_MAX_PALETTE = 256
#: How hard zlib tries: for a preview, and for a figure.
_QUICK = 3
_SMALL = 6


def png_bytes(pixels: np.ndarray, effort: int = _QUICK) -> bytes:
    """From 8-bit pixels, as rows by columns by one band (grey), three (colour) or four (RGBA)."""
    height, width, bands = pixels.shape
    color_type = _COLOR_TYPES[bands]
    tables = []
    if bands == 4:
        packed = np.ascontiguousarray(pixels).view(np.uint32)
        palette = np.union1d(packed[packed != 0], np.zeros(1, np.uint32))
        if len(palette) <= _MAX_PALETTE:
            color_type = _INDEXED
            pixels = np.searchsorted(palette, packed).astype(np.uint8)
            colors = palette.view(np.uint8).reshape(-1, 4)
            tables = [(b"PLTE", colors[:, :3].tobytes()), (b"tRNS", colors[:, 3].tobytes())]
    header = struct.pack(">IIBBBBB", width, height, 8, color_type, 0, 0, 0)
    # Each line begins with its filter: none.
    lines = np.pad(pixels.reshape(height, -1), ((0, 0), (1, 0)))
    body = zlib.compress(lines.tobytes(), effort)
    chunks = (b"IHDR", header), *tables, (b"IDAT", body), (b"IEND", b"")
    return b"\x89PNG\r\n\x1a\n" + b"".join(_chunk(*chunk) for chunk in chunks)


def png_address(pixels: np.ndarray) -> str:
    """A data URL."""
    return "data:image/png;base64," + base64.b64encode(png_bytes(pixels, _SMALL)).decode()


def _chunk(kind: bytes, body: bytes) -> bytes:
    return struct.pack(f">I4s{len(body)}sI", len(body), kind, body, zlib.crc32(kind + body))
