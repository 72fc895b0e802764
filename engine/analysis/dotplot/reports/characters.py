"""Turning a raster into characters. Each comes with its kind, for the caller to colour."""

from typing import Literal

import numpy as np

from engine.analysis.dotplot.raster import CHAIN, FORWARD, PATH, REVERSE, Pixels, overlay

__all__ = ["PIXELS_PER_CHARACTER", "Kind", "Style", "draw", "overlay", "symbol"]

Style = Literal["braille", "blocks", "ascii"]
Kind = Literal["empty", "forward", "reverse", "both", "chain", "path"]

# The bit that each pixel of a character sets in the number of its shape.
_BITS: dict[Style, list[list[int]]] = {
    "braille": [[1, 8], [2, 16], [4, 32], [64, 128]],
    "blocks": [[1, 2], [4, 8]],
    "ascii": [[1]],
}
_SHAPES: dict[Style, str] = {
    "braille": " " + "".join(chr(0x2800 + dots) for dots in range(1, 256)),
    "blocks": " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█",
    "ascii": " \\",
}
# Signs that tell the kinds apart without colour. Braille gives that up for its finer dots.
_SIGNS: dict[Style, dict[Kind, str]] = {
    "braille": {},
    "blocks": {"reverse": "╱", "both": "╳", "chain": "▒", "path": "•"},
    "ascii": {"reverse": "/", "both": "X", "chain": "#", "path": "o"},
}
_DIAGONAL: dict[Style, str] = {"braille": "⢣", "blocks": "▚", "ascii": "\\"}
_STRANDS: tuple[Kind, ...] = ("empty", "forward", "reverse", "both")
_KINDS: tuple[Kind, ...] = tuple(
    "path" if flags & PATH else "chain" if flags & CHAIN else _STRANDS[flags & (FORWARD | REVERSE)]
    for flags in range(2 * PATH)
)

PIXELS_PER_CHARACTER: dict[Style, tuple[int, int]] = {style: (len(bits), len(bits[0])) for style, bits in _BITS.items()}
"""How many pixels high and wide a character is."""


def draw(pixels: Pixels, style: Style) -> list[list[tuple[str, Kind]]]:
    """Rows of (character, kind). Where kinds share a character, the path wins and then the chain."""
    high, wide = PIXELS_PER_CHARACTER[style]
    padded = np.pad(pixels, ((0, -pixels.shape[0] % high), (0, -pixels.shape[1] % wide)))
    cells = padded.reshape(padded.shape[0] // high, high, padded.shape[1] // wide, wide)
    shapes = ((cells > 0) * np.array(_BITS[style])[:, None, :]).sum(axis=(1, 3))
    flags = np.bitwise_or.reduce(cells, axis=(1, 3))
    signs, characters = _SIGNS[style], _SHAPES[style]
    return [
        [(signs.get(_KINDS[flag]) or characters[shape], _KINDS[flag]) for shape, flag in zip(*row, strict=True)]
        for row in zip(shapes.tolist(), flags.tolist(), strict=True)
    ]


def symbol(kind: Kind, style: Style) -> str:
    """What stands for a kind in a legend."""
    return _SIGNS[style].get(kind) or ("⡜" if kind == "reverse" else _DIAGONAL[style])
