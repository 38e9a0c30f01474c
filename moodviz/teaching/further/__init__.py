"""A design's own lesson on when its curve is adequate. Each module here registers one."""

from moodviz.basics.discovery import import_every_module
from moodviz.teaching.further.lesson import FURTHER, Further

import_every_module(__name__, __path__)

__all__ = ["FURTHER", "Further"]
