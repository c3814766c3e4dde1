"""Scenes as the browser receives them: JSON, with arrays as binary buffers."""

import dataclasses
import math
import zlib
from typing import Any

import numpy as np

_DTYPES = {"uint8", "int8", "uint16", "int16", "uint32", "int32", "float32", "float64"}


def to_wire(value: Any) -> Any:
    """Records become dicts, arrays ``{dtype, shape, buffer}``, and NaN or infinity null."""
    if dataclasses.is_dataclass(value):
        return {f.name: to_wire(getattr(value, f.name)) for f in dataclasses.fields(value)}
    if isinstance(value, np.ndarray):
        if value.dtype.name not in _DTYPES:
            raise TypeError(
                f"A browser has no array of {value.dtype}; use one of {sorted(_DTYPES)}."
            )
        little_endian = value.astype(value.dtype.newbyteorder("<"), copy=False)
        return {
            "dtype": value.dtype.name,
            "shape": list(value.shape),
            "buffer": little_endian.tobytes(),
        }
    if isinstance(value, np.generic):
        return to_wire(value.item())
    if isinstance(value, dict):
        return {str(key): to_wire(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [to_wire(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if value is None or isinstance(value, bool | int | float | str):
        return value
    return str(value)


def fingerprint(*parts: Any) -> int:
    """A number that tells the browser whether a fit belongs to the marks that it has."""
    digest = 0
    for part in parts:
        content = part.tobytes() if isinstance(part, np.ndarray) else repr(part).encode()
        digest = zlib.crc32(content, digest)
    return digest


def quantized(shares: np.ndarray, dtype: Any = np.uint16) -> np.ndarray:
    """Values on 0..1 as whole numbers over the type's range."""
    return (np.clip(shares, 0, 1) * np.iinfo(dtype).max + 0.5).astype(dtype)
