"""Bytes in, samples out. This package knows nothing about tests."""

from moodviz.reading.choices import ChoiceNeededError, Choices
from moodviz.reading.contingency.data import Counts
from moodviz.reading.data import Blocks, Data, Groups, Pairs, Samples, Variables
from moodviz.reading.files import (
    read_association,
    read_blocks,
    read_counts,
    read_groups,
    read_pairs,
    read_samples,
)
from moodviz.reading.reader import read_sources
from moodviz.reading.source import Source

__all__ = [
    "Blocks",
    "ChoiceNeededError",
    "Choices",
    "Counts",
    "Data",
    "Groups",
    "Pairs",
    "Samples",
    "Source",
    "Variables",
    "read_association",
    "read_blocks",
    "read_counts",
    "read_groups",
    "read_pairs",
    "read_samples",
    "read_sources",
]
