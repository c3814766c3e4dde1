"""Scenes as the browser receives them: JSON, with arrays as binary buffers."""

import dataclasses
import math
import zlib
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

# The types of the arrays in records. `python -m scripts.scene_types` reads them.
Uint8 = NDArray[np.uint8]
Int8 = NDArray[np.int8]
Uint16 = NDArray[np.uint16]
Int16 = NDArray[np.int16]
Uint32 = NDArray[np.uint32]
Int32 = NDArray[np.int32]
Float32 = NDArray[np.float32]
Float64 = NDArray[np.float64]

_DTYPES = {"uint8", "int8", "uint16", "int16", "uint32", "int32", "float32", "float64"}


def to_wire(value: object) -> Any:
    """Records become dicts, arrays ``{dtype, shape, buffer}``, and NaN or infinity null."""
    return _encoded(value, _as_buffer)


def to_json(value: object) -> Any:
    """As ``to_wire``, but arrays become flat lists. Answers to questions travel so."""
    return _encoded(value, lambda array: to_json(array.ravel().tolist()))


def _as_buffer(array: np.ndarray) -> dict[str, Any]:
    if array.dtype.name not in _DTYPES:
        raise TypeError(f"A browser has no array of {array.dtype}; use one of {sorted(_DTYPES)}.")
    little_endian = array.astype(array.dtype.newbyteorder("<"), copy=False)
    return {
        "dtype": array.dtype.name,
        "shape": list(array.shape),
        "buffer": little_endian.tobytes(),
    }


def _encoded(value: object, encode_array: Callable[[np.ndarray], Any]) -> Any:
    if isinstance(value, np.ndarray):
        return encode_array(value)
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if dataclasses.is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if isinstance(value, dict):
        return {str(key): _encoded(item, encode_array) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_encoded(item, encode_array) for item in value]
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
