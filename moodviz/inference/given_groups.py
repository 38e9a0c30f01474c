"""The groups that `k_sample_test` is given: in a list, a dictionary, a DataFrame or a groupby."""

import warnings
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

import numpy as np

from moodviz.basics import options
from moodviz.basics.formatting import quoted
from moodviz.errors import InputError, MoodvizError
from moodviz.inference.groupby import from_groupby
from moodviz.inference.ordering import as_taken_by
from moodviz.inference.pipeline import checked_names
from moodviz.reading import ChoiceNeededError, Groups
from moodviz.reading.files import read
from moodviz.samples.containers import as_pandas
from moodviz.samples.conversion import Sample, column_of
from moodviz.statistics import GROUPS, Statistic

_PROFILED = 500  # rows
_FOR_LONG_FRAMES = (
    "For a column of groups beside one of values, pass read_groups(frame). If each column is a "
    "sample, pass {name: frame[name] for name in frame.columns}."
)


def doubt_about_columns(frame: Any, form: options.DesignName, advice: str) -> str | None:
    """Codes of groups or subjects would be tested as one more sample, and give a tiny p-value."""
    try:
        (preview,) = read(form, [frame.iloc[:: 1 + len(frame) // _PROFILED]]).previews
    except ChoiceNeededError as asked:
        is_relevant = asked.option in ("layout", "columns", "group", "value", "identifier")
        return f"{asked.question} Every column was tested. {advice}" if is_relevant else None
    except MoodvizError:  # the test itself will say what is wrong
        return None
    roles, names = preview.roles or {}, [*map(str, frame.columns)]
    if roles.get("group") in names:
        raise InputError(f"{quoted(roles['group'])} holds groups, and no sample. {advice}")
    if labels := [name for name in names if name in preview.identifiers]:
        return f"{quoted(labels[0])} seems to number the rows, but was tested too. {advice}"
    return None


def _named(
    given: Any, statistic: Statistic, notes: list[str]
) -> tuple[list[str] | None, list[Sample]]:
    if isinstance(given, Groups):
        given, about_the_order = as_taken_by(statistic, given)
        notes += about_the_order
        return list(given.names), list(given.samples)
    if type(given).__name__.endswith("GroupBy") and isinstance(given, Iterable):
        return from_groupby(given, statistic, notes)
    is_a_frame = hasattr(given := as_pandas(given), "columns")
    if is_a_frame and (doubt := doubt_about_columns(given, "groups", _FOR_LONG_FRAMES)):
        warnings.warn(doubt, stacklevel=4)
        notes.append(doubt)
    if isinstance(given, Mapping) or is_a_frame:
        return [str(name) for name, _ in given.items()], [sample for _, sample in given.items()]
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        given = [0]
    samples = list(islice(given, options.MAX_VALUES))
    if any(np.isscalar(sample) for sample in samples):
        raise InputError("samples must be a list of samples, such as [[1, 2], [3, 4], [5, 6]].")
    return None, samples


def _is_empty(label: str, sample: Any, nan_policy: options.NanPolicy) -> bool:
    if not hasattr(sample, "__len__"):  # an iterator can be read only once
        return False
    return len(sample) == 0 or (
        nan_policy == "omit" and bool(np.isnan(column_of(label, sample).floats).all())
    )


def one_set_of_names(found: list[str] | None, given: Any, count: int) -> list[str] | None:
    """Samples with names may have been put in another order, which `given` would not follow."""
    if given is None:
        return found
    names = list(checked_names(given, count))
    if found is not None and found != names:
        raise InputError("These samples have names already. Leave out names, or pass plain lists.")
    return names


def labelled_groups(
    given: Any, statistic: Statistic, nan_policy: options.NanPolicy, own_names: Any = None
) -> tuple[dict[str, Sample], list[str] | None, list[str]]:
    """The samples by what notes call them; the user's names, if any; and notes."""
    notes: list[str] = []
    names, samples = _named(given, statistic, notes)
    options.check_groups(len(samples))
    names = one_set_of_names(names, own_names, len(samples))
    labels = GROUPS.called(len(samples), names)
    kept = [j for j, label in enumerate(labels) if not _is_empty(label, samples[j], nan_policy)]
    if len(kept) < 2:  # the test will name the one that is empty
        kept = list(range(len(labels)))
    notes += [f"Left out {a}, which has no values." for j, a in enumerate(labels) if j not in kept]
    return {labels[j]: samples[j] for j in kept}, names and [names[j] for j in kept], notes
