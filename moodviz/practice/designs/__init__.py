"""A module for each design's exercises, which registers its stories and its recipe for data."""

from moodviz.basics.discovery import import_every_module

import_every_module(__name__, __path__)
