"""The pictures of data. Each form of data names a module here: `draw`, `SHOWS`, `most_points`.

One whose values are not drawn as dots in a paper has `for_a_paper` too.
"""

from importlib import import_module
from types import ModuleType

from moodviz.reading import Data


def picture_of(data: Data) -> ModuleType:
    return import_module(f"{__name__}.{data.picture}")
