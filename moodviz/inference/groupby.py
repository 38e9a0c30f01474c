"""The groups of a pandas `groupby`, or of a Polars `group_by` as pandas would give them."""

from typing import Any

import numpy as np

from moodviz.basics.formatting import counted
from moodviz.errors import InputError
from moodviz.reading import Choices, order
from moodviz.samples.containers import as_pandas, categorical_of, ranks_by_order
from moodviz.samples.conversion import Sample
from moodviz.statistics import Statistic

Key = tuple[Any, ...]  # a group's label in each column that was grouped by
Part = tuple[Key, Any]  # and its rows


def _of_pandas(grouped: Any) -> tuple[list[Part], Any, int]:
    """The groups, the first column of their labels, and the number of rows that have none."""
    parts = [(key if isinstance(key, tuple) else (key,), part) for key, part in grouped]
    sizes = grouped.size()
    labels = sizes.index if sizes.ndim == 1 else sizes.iloc[:, 0]
    return parts, labels, len(grouped.obj) - sum(len(part) for _, part in parts)


def _of_polars(grouped: Any) -> tuple[list[Part], Any, int]:
    """The same. Polars gives its groups in random order, and one for the rows without a label."""
    keys = grouped.len()[:, :-1]
    if not grouped.maintain_order:
        keys = keys.sort(keys.columns)
    by_key = dict(iter(grouped))
    labelled = keys.fill_nan(None).drop_nulls().rows()
    parts = [(key, as_pandas(by_key.pop(key))) for key in labelled]
    return parts, as_pandas(keys[:, 0]), sum(map(len, by_key.values()))


def _values(parts: list[Part]) -> list[Sample]:
    if not parts or np.ndim(parts[0][1]) == 1:
        return [part for _, part in parts]
    values = [
        name
        for name in parts[0][1].columns
        if not all({*part[name].dropna()} <= {*key} for key, part in parts)  # else it is the key
    ]
    if len(values) != 1:
        raise InputError("Say which column has the values, as in frame.groupby('group')['value'].")
    return [part[values[0]] for _, part in parts]


def _trend_order(names: list[str], keys: list[Key], labels: Any) -> order.Order:
    if len(keys[0]) == 1 and ranks_by_order(categorical := categorical_of(labels)):
        return order.by_keys(names, categorical.categories.get_indexer([key for (key,) in keys]))
    if labels.dtype.kind == "m":  # durations
        return order.by_keys(names, keys)
    return order.by_labels(names, names, Choices())


def from_groupby(
    grouped: Any, statistic: Statistic, notes: list[str]
) -> tuple[list[str], list[Sample]]:
    """Their names and their values, in the order in which that test takes them."""
    parts, labels, lost = (_of_pandas if hasattr(grouped, "obj") else _of_polars)(grouped)
    if lost:
        notes.append(f"Left out {counted(lost, 'row')} without a group.")
    names, samples = [" ".join(map(str, key)) for key, _ in parts], _values(parts)
    if not (statistic.is_of_trend and parts):
        return names, samples
    found = _trend_order(names, [key for key, _ in parts], labels)
    if found.doubt:
        raise InputError(f"{found.doubt} Convert the labels to dates first.")
    notes += [found.note] if found.note else []
    return [names[j] for j in found.places], [samples[j] for j in found.places]
