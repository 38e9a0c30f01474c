"""Many two-sample tests at once. Rows with the same ties share one null distribution."""

from __future__ import annotations  # so that help() shows the types by their names

import math
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from moodviz.basics.arrays import Bools, Floats, Ints
from moodviz.basics.formatting import counted
from moodviz.basics.frames import Tabulated
from moodviz.basics.options import generator
from moodviz.engines.counting import counting_seconds, whole_table
from moodviz.engines.exact import QUICK_SECONDS
from moodviz.engines.null import TabledTails
from moodviz.errors import MoodvizError, NoValuesError
from moodviz.inference import pvalues
from moodviz.inference.locations import warnings_for_rank_sums
from moodviz.inference.normal import Standardised
from moodviz.inference.results import TwoSampleResult
from moodviz.inference.two_sample import two_sample_test
from moodviz.samples.batches import rows_of
from moodviz.samples.pooled import Pooled
from moodviz.statistics import Aspect
from moodviz.statistics.functions import Function

_NOISE = 1e-8  # values this close, for their size, may need the note that a single test gives
_SECONDS_A_TEST = 5e-4
_FIGURES = ("statistic", "pvalue", "z", "normal_pvalue")
_SHARED_OPTIONS = {
    "alternative",
    "ties",
    "two_sided",
    "method",
    "median_rule",
    "mid_p",
    "nan_policy",
    "rng",
}


@dataclass(frozen=True, eq=False)
class ManyResults(Tabulated):
    """Arrays with one entry for each pair of samples."""

    test: str
    statistic: Floats
    pvalue: Floats
    method: NDArray[np.str_]
    z: Floats
    normal_pvalue: Floats
    pvalue_low: Floats  # with `pvalue_high`: the interval or bracket, or the exact p-value twice
    pvalue_high: Floats
    notes: dict[str, tuple[int, ...]] = field(repr=False)  # with the flat positions they are about

    def _columns(self) -> dict[str, Any]:
        names = (*_FIGURES, "method", "pvalue_low", "pvalue_high")
        return {name: getattr(self, name).ravel() for name in names}

    def __str__(self) -> str:
        methods, sizes = np.unique(self.method, return_counts=True)
        found = ", ".join(f"{size:,} {method}" for method, size in zip(methods, sizes, strict=True))
        return f"{counted(self.pvalue.size, 'test')} ({self.test}): {found}."


def _by_ties(x: Any, y: Any) -> tuple[list[tuple[Bools, Ints]], Bools]:
    """Groups of rows, each with where its sorted values differ; and which of those are of x."""
    plain = {type(x), type(y)} == {np.ndarray} and x.dtype.kind in "fiu" and x.dtype == y.dtype
    if not plain:
        return [], np.zeros(0, bool)
    pooled = np.concatenate([x, y], axis=1)
    # A line for each rank, because numpy is slow along short rows.
    in_x, ordered = pooled.argsort(axis=1) < x.shape[1], np.sort(pooled, axis=1).T.copy()
    differ = ordered[1:] != ordered[:-1]
    sound = np.ones(len(pooled), bool)
    if pooled.dtype.kind == "f":
        with np.errstate(all="ignore"):
            size = np.maximum(-ordered[0], ordered[-1])
            clear = np.diff(ordered, axis=0) > _NOISE * size  # and false beside NaN or infinity
        sound = (clear == differ).all(axis=0) & np.isfinite(size)
    untied = differ.all(axis=0)
    patterns = defaultdict(list)
    for row in np.flatnonzero(sound & ~untied).tolist():
        patterns[differ[:, row].tobytes()].append(row)
    groups = [np.flatnonzero(sound & untied), *map(np.array, patterns.values())]
    return [(differ[:, rows[0]], rows) for rows in groups if len(rows) > 1], in_x


def _in_order(differ: Bools, model: TwoSampleResult) -> Pooled:
    """The ties that some rows share, as if their values were sorted."""
    group = np.append(0, np.cumsum(differ))
    counts = np.bincount(group)
    return Pooled(np.arange(float(len(counts))), counts, group, (model.m, model.n))


def _together(pooled: Pooled, in_x: Bools, model: TwoSampleResult) -> list[Floats] | None:
    """The `_FIGURES` of rows with the same ties; None if testing each is as quick."""
    statistic = model.definition
    scored = statistic.scored(pooled, model.ties)
    problem = scored.problem
    seconds = counting_seconds(problem) if problem.deviation else math.inf
    if seconds > _SECONDS_A_TEST * len(in_x) and not (
        seconds <= QUICK_SECONDS and seconds <= len(in_x) * counting_seconds(problem, 2)
    ):
        return None
    keys, place = np.unique(scored.keys(in_x), return_inverse=True)
    z, rule = problem.z_scores(keys), pvalues.Rule(model.two_sided, model.mid_p)

    def chosen(found: pvalues.PValues) -> float:
        return found.for_test(statistic)[model.alternative].value

    null = TabledTails(problem, whole_table(problem))
    exact = [chosen(pvalues.at(null, key, rule)) for key in keys.tolist()]
    normal = [chosen(pvalues.by_curve(*Standardised(each).tails, "normal")) for each in z.tolist()]
    return [np.asarray(each)[place] for each in (problem.values(keys), exact, z, normal)]


def two_sample_tests(
    X: ArrayLike, Y: ArrayLike, test: str | Function = "mood", axis: int = -1, **options: Any
) -> ManyResults:
    """Run `two_sample_test` on many pairs of samples.

    Rank tests on rows with the same ties share one count, which is much quicker than a loop.

    Parameters
    ----------
    X, Y : array_like
        The samples lie along `axis`. The other axes broadcast, so one Y can serve every X.
    test : str or callable, default "mood"
    axis : int, default -1
    **options
        Those of `two_sample_test`. With `nan_policy="omit"`, a sample that has no values left gets
        NaN, and the method "none".

    Returns
    -------
    ManyResults
        With arrays `statistic`, `pvalue`, `method` and `z`. Its `notes` map each note or warning
        to the positions that it is about.

    References
    ----------
    Those of `two_sample_test`. The axes work as in `scipy.stats.mannwhitneyu`.

    Examples
    --------
    >>> two_sample_tests([[1, 2, 3], [4, 5, 9]], [6, 7, 8], "wilcoxon").pvalue.tolist()
    [0.1, 0.7]
    """
    (x, y), shape = rows_of((X, Y), axis)
    figures, ends = np.empty((len(_FIGURES), len(x))), np.full((2, len(x)), np.nan)
    methods, notes = np.full(len(x), "", "U11"), defaultdict(list)
    options["rng"] = generator(options.get("rng"))

    def enter(row: int) -> TwoSampleResult | None:
        try:
            result = two_sample_test(x[row], y[row], test, **options)
        except MoodvizError as error:
            if isinstance(error, NoValuesError) and options.get("nan_policy") == "omit":
                figures[:, row], methods[row] = np.nan, "none"
                notes["A sample has no values, so there is no test."].append(row)
                return None
            place = ", ".join(map(str, np.unravel_index(row, shape)))
            raise type(error)(f"At [{place}]: {error}" if place else str(error)) from None
        figures[:, row], methods[row] = [getattr(result, name) for name in _FIGURES], result.method
        ends[:, row] = result.pvalue_interval or np.nan
        for note in filter(None, (*result.notes, result.warning)):
            notes[note].append(row)
        return result

    model = next(filter(None, map(enter, range(len(x)))), None)
    defaults = two_sample_test.__kwdefaults__ or {}
    shares = (
        model is not None
        and not callable(test)
        and model.definition.is_distribution_free
        and not model.definition.one_tailed
        and options.get("method", "auto") in ("auto", "exact", "quick")
        and all(
            name in _SHARED_OPTIONS or value == defaults[name] for name, value in options.items()
        )
    )
    groups, in_x = _by_ties(x, y) if shares else ([], np.zeros(0, bool))
    for differ, rows in groups:
        assert model
        pooled, rows = _in_order(differ, model), rows[methods[rows] == ""]
        if found := _together(pooled, in_x[rows], model):
            figures[:, rows], methods[rows], ends[:, rows] = found, "exact", np.nan
            if model.definition.compares is Aspect.SPREAD:
                rank_sums = in_x[rows] @ pooled.midranks[pooled.group]
                for i, note in warnings_for_rank_sums(pooled, rank_sums).items():
                    notes[note].append(int(rows[i]))
    for row in np.flatnonzero(methods == "").tolist():
        enter(row)
    statistic, pvalue, z, normal = figures.reshape(len(figures), *shape)
    low, high = np.where(np.isnan(ends), figures[1], ends).reshape(2, *shape)
    about = {note: tuple(sorted(rows)) for note, rows in notes.items()}
    return ManyResults(
        model.test if model else str(test),
        statistic,
        pvalue,
        methods.reshape(shape),
        z,
        normal,
        low,
        high,
        about,
    )
