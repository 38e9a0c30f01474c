"""Bytes in, two samples out. This package knows nothing about tests."""

from moodviz.reading.choices import ChoiceNeededError, Choices
from moodviz.reading.reader import Samples, read_samples, read_sources
from moodviz.reading.source import Source

__all__ = ["ChoiceNeededError", "Choices", "Samples", "Source", "read_samples", "read_sources"]
