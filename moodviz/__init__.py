"""Exact permutation tests and their distributions, above all Mood's test of dispersion."""

from moodviz._moved import old_module as __getattr__  # noqa: F401
from moodviz.basics.cache import clear_cache
from moodviz.distribution.adequacy import normal_size
from moodviz.distribution.counts import count_distribution
from moodviz.distribution.critical_values import (
    CriticalValues,
    critical_value_table,
    critical_values,
)
from moodviz.distribution.untied import (
    Distribution,
    association_distribution,
    block_distribution,
    k_sample_distribution,
    null_distribution,
    paired_distribution,
)
from moodviz.engines.exchanges import Arrangement, exchanges
from moodviz.errors import InputError, TooLargeError
from moodviz.estimation import Estimate, estimate, paired_estimate
from moodviz.estimation import beside as _beside  # noqa: F401 (it gives `for_a_paper` estimates)
from moodviz.estimation.association import association_estimate
from moodviz.estimation.odds import count_estimate
from moodviz.exports.plotting import plot
from moodviz.inference.association import association_test
from moodviz.inference.batch import ManyResults, two_sample_tests
from moodviz.inference.blocks import BlockResult, block_test
from moodviz.inference.calls import design_test
from moodviz.inference.counts import CountResult, count_test
from moodviz.inference.k_sample import KSampleResult, k_sample_test
from moodviz.inference.paired import PairedResult, paired_test
from moodviz.inference.results import PValue, Result, TwoSampleResult
from moodviz.inference.two_sample import two_sample_test
from moodviz.inference.working import Working
from moodviz.reading import (
    Blocks,
    ChoiceNeededError,
    Counts,
    Groups,
    Pairs,
    Samples,
    Variables,
    read_association,
    read_blocks,
    read_counts,
    read_groups,
    read_pairs,
    read_samples,
)
from moodviz.statistics.effects import EffectSize
from moodviz.teaching.power import PowerStudy, simulate_power
from moodviz.teaching.power_curves import PowerCurve
from moodviz.teaching.shift_power import ShiftPowerStudy, simulate_shift_power

__version__ = "0.2.0"

__all__ = [
    "Arrangement",
    "BlockResult",
    "Blocks",
    "ChoiceNeededError",
    "CountResult",
    "Counts",
    "CriticalValues",
    "Distribution",
    "EffectSize",
    "Estimate",
    "Groups",
    "InputError",
    "KSampleResult",
    "ManyResults",
    "PValue",
    "PairedResult",
    "Pairs",
    "PowerCurve",
    "PowerStudy",
    "Result",
    "Samples",
    "ShiftPowerStudy",
    "TooLargeError",
    "TwoSampleResult",
    "Variables",
    "Working",
    "association_distribution",
    "association_estimate",
    "association_test",
    "block_distribution",
    "block_test",
    "clear_cache",
    "count_distribution",
    "count_estimate",
    "count_test",
    "critical_value_table",
    "critical_values",
    "design_test",
    "estimate",
    "exchanges",
    "k_sample_distribution",
    "k_sample_test",
    "normal_size",
    "null_distribution",
    "paired_distribution",
    "paired_estimate",
    "paired_test",
    "plot",
    "read_association",
    "read_blocks",
    "read_counts",
    "read_groups",
    "read_pairs",
    "read_samples",
    "simulate_power",
    "simulate_shift_power",
    "two_sample_test",
    "two_sample_tests",
]
