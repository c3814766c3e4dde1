"""Pixels as a PNG file, so that previews need no imaging library."""

import struct
import zlib

import numpy as np


def png_bytes(pixels: np.ndarray) -> bytes:
    """From 8-bit pixels, as rows by columns by one band (grey) or three (colour)."""
    height, width, bands = pixels.shape
    header = struct.pack(">IIBBBBB", width, height, 8, 2 if bands == 3 else 0, 0, 0, 0)
    lines = np.pad(
        pixels.reshape(height, -1), ((0, 0), (1, 0))
    )  # each begins with its filter: none
    chunks = (b"IHDR", header), (b"IDAT", zlib.compress(lines.tobytes(), 3)), (b"IEND", b"")
    return b"\x89PNG\r\n\x1a\n" + b"".join(_chunk(*chunk) for chunk in chunks)


def _chunk(kind: bytes, body: bytes) -> bytes:
    return struct.pack(f">I4s{len(body)}sI", len(body), kind, body, zlib.crc32(kind + body))
