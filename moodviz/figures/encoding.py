"""What the browser gets: JSON, and the folder of the modules that draw it."""

import base64
import gzip
import json
import math
from pathlib import Path
from typing import Any

import numpy as np

from moodviz.basics.arrays import Floats

BROWSER = Path(__file__).with_name("browser")


def to_digits(values: Floats, digits: int) -> Floats:
    """Significant digits, which make JSON shorter. The tiniest values are left as they are."""
    size = np.abs(values)
    ordinary = np.isfinite(values) & (size > 1e-15)
    places = digits - 1 - np.floor(np.log10(np.where(ordinary, size, 1)))
    scale = 10.0 ** np.maximum(places, 0)
    return np.where(ordinary, np.rint(values * scale) / scale, values)


def plain(thing: Any) -> Any:
    """With lists for arrays, and None for what is not finite."""
    if isinstance(thing, np.ndarray | np.generic):
        is_safe = thing.dtype.kind in "biuU" or (
            thing.dtype.kind == "f" and np.isfinite(thing).all()
        )
        return thing.tolist() if is_safe else plain(thing.tolist())
    if isinstance(thing, dict):
        return {key: plain(value) for key, value in thing.items()}
    if isinstance(thing, list | tuple):
        return [each if type(each) in (str, int) else plain(each) for each in thing]
    return None if isinstance(thing, float) and not math.isfinite(thing) else thing


def packed(thing: Any) -> str:
    """As gzipped JSON in base 64, for what is kept by the hundred and read one at a time."""
    text = json.dumps(thing, separators=(",", ":"), allow_nan=False)
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=4, mtime=0)).decode()
