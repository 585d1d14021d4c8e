"""A figure's PNG from its PDF, which takes a tenth of the time of drawing it again."""

import struct
from collections.abc import Mapping
from contextlib import closing
from io import BytesIO

import numpy as np
import pypdfium2
from isal import isal_zlib
from PIL.PngImagePlugin import PngInfo, putchunk

from tiltrisk.outputs.figures.style import DPI

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_BITS, _RGB, _METRE = 8, 2, 1  # as PNG numbers them


def as_png(pdf: bytes, texts: Mapping[str, str]) -> bytes:
    """Pillow would try five filters on each row: ten times the work, and no smaller for a chart."""
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        scale = DPI / 72 * (1 - 1e-6)  # the size is rounded up
        pixels = document[0].render(scale, rev_byteorder=True, no_smoothimage=True).to_numpy()
        height, width = pixels.shape[:2]
        rows = np.zeros((height, 1 + 3 * width), np.uint8)  # each begins with its filter: none
        rows[:, 1:] = pixels[..., :3].reshape(height, -1)
    about, png = PngInfo(), BytesIO()
    for key, text in texts.items():
        about.add_text(key, text)
    to_the_metre = round(DPI / 0.0254)
    png.write(_SIGNATURE)
    putchunk(png, b"IHDR", struct.pack(">IIBB3x", width, height, _BITS, _RGB))
    putchunk(png, b"pHYs", struct.pack(">IIB", to_the_metre, to_the_metre, _METRE))
    for kind, content, _ in about.chunks:
        putchunk(png, kind, content)
    putchunk(png, b"IDAT", isal_zlib.compress(rows.data, 2))
    putchunk(png, b"IEND")
    return png.getvalue()
