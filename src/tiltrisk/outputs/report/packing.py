"""Bytes and arrays as compact text inside the page. assets/unpack.js is the other half."""

import base64
from typing import Any

import numpy as np
from isal import igzip
from numpy.typing import ArrayLike

_MISSING = np.iinfo(np.int32).min


def as_base64(data: bytes) -> str:
    return base64.b64encode(data).decode("ascii")


def packed_bytes(data: bytes) -> str:
    return as_base64(igzip.compress(data, compresslevel=2, mtime=0))


def packed_numbers(values: ArrayLike, decimals: int = 0) -> dict[str, Any]:
    """The values in C order, rounded to the decimals that the page shows. NaN survives."""
    scaled = np.rint(np.asarray(values, float).ravel() * 10**decimals)
    whole = np.where(np.abs(scaled) < -float(_MISSING), scaled, _MISSING).astype("<i4")
    # All the first bytes, then all the second: the high ones barely vary, and so compress away.
    by_byte = whole.view(np.uint8).reshape(-1, 4).T
    return {"decimals": decimals, "bytes": packed_bytes(by_byte.tobytes())}
