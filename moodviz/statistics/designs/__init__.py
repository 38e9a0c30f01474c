"""The designs, a folder each. `base` says what a design declares.

Every folder here is imported, and registers its design.
"""

from moodviz.basics.discovery import import_every_module
from moodviz.statistics.designs.base import Design, Sizes
from moodviz.statistics.designs.controls import Example, SizeControl
from moodviz.statistics.designs.registry import DESIGNS
from moodviz.statistics.designs.two_samples import TWO_SAMPLES

# isort: off
# The menus list them in this order, and then the others.
from moodviz.statistics.designs.pairs import PAIRS, SIGN, SIGNED_RANK
from moodviz.statistics.designs.groups import GROUPS
from moodviz.statistics.designs.blocks import BLOCKS
from moodviz.statistics.designs.association import ASSOCIATION
from moodviz.statistics.designs.counts import COUNTS, PAIRED_COUNTS

import_every_module(__name__, __path__)

__all__ = [
    "ASSOCIATION", "BLOCKS", "COUNTS", "DESIGNS", "GROUPS", "PAIRED_COUNTS", "PAIRS", "SIGN",
    "SIGNED_RANK", "TWO_SAMPLES", "Design", "Example", "SizeControl", "Sizes",
]  # fmt: skip
