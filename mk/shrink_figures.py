"""Usage: shrink_figures.py FOLDER FILE...  Copies PNG files with 256 colours, for the manual."""

import sys
from pathlib import Path

from PIL import Image

for source in map(Path, sys.argv[2:]):
    image = Image.open(source).convert("RGB")
    image = image.quantize(256, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE)
    image.save(Path(sys.argv[1]) / source.name, optimize=True)
