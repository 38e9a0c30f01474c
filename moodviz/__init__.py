"""Exact permutation distributions of two-sample tests, above all Mood's test of dispersion."""

from moodviz.adequacy import normal_size
from moodviz.cache import clear_cache
from moodviz.distribution import Distribution, null_distribution
from moodviz.enumeration import Arrangement, exchanges
from moodviz.errors import InputError, TooLargeError
from moodviz.inference import two_sample_test
from moodviz.results import PValue, TwoSampleResult
from moodviz.tables import CriticalValues, critical_value_table, critical_values

__version__ = "0.1.0"
