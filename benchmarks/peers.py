"""The fastest other software for each job, timed on the same data as moodviz."""

import shutil
import subprocess
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy import stats

import moodviz
from benchmarks.cases import normal, normal_samples
from benchmarks.course import drawn
from moodviz.basics.arrays import Floats
from moodviz.basics.table_formats import Cell, Tabular

# coin can exhaust a machine's memory, so R runs within these.
_LIMITS = 'ulimit -v 8000000; exec timeout 300 "$@"'
_PACKAGES = {"base R": "stats"} | {name: name for name in ("exactRankTests", "coin", "kSamples")}


def _mood_by_enumeration(x: object, y: object, alternative: str) -> object:
    ranks = stats.rankdata(np.r_[x, y])
    scores = np.split((ranks - ranks.mean()) ** 2, 2)
    return stats.permutation_test(
        scores, lambda x, y, axis: x.sum(axis), n_resamples=np.inf, alternative=alternative
    )


_SCIPY: dict[str, Callable[..., object]] = {
    "mannwhitneyu": partial(stats.mannwhitneyu, method="exact"),
    "ansari": stats.ansari,
    "permutation_test": _mood_by_enumeration,
}


@dataclass(frozen=True)
class Job:
    test: str
    size: int
    software: str
    function: str
    places: int | None = None  # of decimals, for ties
    target: int | None = None  # times faster


JOBS = [
    *(
        Job(test, size, software, function)
        for test, peers in {
            "wilcoxon": {"base R": "wilcox.test", "SciPy": "mannwhitneyu"},
            "ansari-bradley": {"base R": "ansari.test", "SciPy": "ansari"},
        }.items()
        for size in (5, 20, 49)
        for software, function in peers.items()
    ),
    Job("wilcoxon", 200, "SciPy", "mannwhitneyu"),
    *(Job("wilcoxon", size, "exactRankTests", "wilcox.exact", 1) for size in (10, 50)),
    Job("wilcoxon", 50, "coin", "wilcox_test", 1),
    *(Job("ansari-bradley", size, "exactRankTests", "ansari.exact", 1) for size in (10, 50)),
    Job("mood", 10, "SciPy", "permutation_test"),
    *(Job("mood", size, "exactRankTests", "perm.test") for size in (10, 50)),
    Job("mood", 50, "coin", "mood_test", target=1000),
    Job("mood", 75, "coin", "independence_test", target=15),
]


def _once(work: Callable[[], object]) -> tuple[Any, float]:
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def timed(work: Callable[[], object]) -> tuple[float, float]:
    """The p-value, and the best of a few times with an empty cache."""
    times: list[float] = []
    while len(times) < 7 and sum(times) < 1.5:
        moodviz.clear_cache()
        # SciPy keeps its last table for each thread, so every run gets a new one.
        with ThreadPoolExecutor(1) as thread:
            result, seconds = thread.submit(_once, work).result()
        times.append(seconds)
    return float(np.mean(result.pvalue)), min(times)


def r_has(package: str) -> bool:
    if not (shutil.which("Rscript") and shutil.which("timeout")):
        return False
    command = ["Rscript", "-e", f"library({package})"]
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def in_r(samples: Sequence[Floats], function: str) -> tuple[float, float]:
    with TemporaryDirectory() as folder:
        file = Path(folder) / "data.csv"
        rows = [
            f"{g},{v!r}" for g, each in zip("xyz", samples, strict=False) for v in each.tolist()
        ]
        file.write_text("\n".join(["group,value", *rows, ""]))
        script = Path(__file__).with_suffix(".R")
        command = ["sh", "-c", _LIMITS, "sh", "Rscript", str(script), str(file), function]
        pvalue, seconds = map(float, subprocess.check_output(command, text=True).split())
    return pvalue, seconds


def row(
    work: str,
    peer: str,
    ours: tuple[float, float],
    theirs: tuple[float, float],
    target: float | None,
) -> list[Cell]:
    ratio, difference = theirs[1] / ours[1], abs(theirs[0] / ours[0] - 1)
    outcome = (
        f"{ratio:,.{int(ratio < 10)}f} × faster" if ratio >= 1 else f"{1 / ratio:.1f} × slower"
    )
    met = ratio >= (target or 0) and difference < (
        1e-6 if peer == "SciPy ansari" else 1e-9
    )  # it counts in float32
    times = [
        f"{1000 * seconds:,.3g} ms" if seconds < 1 else f"{seconds:.3g} s"
        for _, seconds in (theirs, ours)
    ]
    return [
        work,
        peer,
        *times,
        outcome,
        f"{target:,} ×" if target else "",
        f"{difference:.0e}",
        "met" if met else "MISSED",
    ]


def _job(job: Job) -> list[Cell]:
    samples = normal(job.size, job.size, job.places)
    ours = timed(partial(moodviz.two_sample_test, *samples, job.test, alternative="less"))
    if job.software == "SciPy":
        theirs = timed(partial(_SCIPY[job.function], *samples, alternative="less"))
    else:
        theirs = in_r(samples, job.function)
    work = f"{job.test}, {job.size} + {job.size}{', tied' if job.places else ''}"
    return row(work, f"{job.software} {job.function}", ours, theirs, job.target)


def _groups() -> list[Cell]:
    samples = normal_samples([6, 6, 6], None)
    ours, theirs = timed(partial(moodviz.k_sample_test, samples)), in_r(samples, "qn.test")
    return row("kruskal-wallis, 6 + 6 + 6", "kSamples qn.test", ours, theirs, 100)


def _mean_time(run: Callable[..., Any], size: int) -> tuple[float, float]:
    """Sizes that it has seen before, as in a simulation: the mean of 200 tests."""
    data = np.random.default_rng(1).normal(size=(200, 2, size))
    found = [_once(lambda: [run(x, y).pvalue for x, y in data]) for _ in range(7)]
    return float(np.mean(found[0][0])), min(seconds for _, seconds in found) / len(data)


def _new_data(test: str, function: str, size: int) -> list[Cell]:
    ours = _mean_time(partial(moodviz.two_sample_test, test=test, alternative="less"), size)
    theirs = _mean_time(partial(_SCIPY[function], alternative="less"), size)
    return row(f"{test}, {size} + {size}, new data", f"SciPy {function}", ours, theirs, 1)


_COURSE: dict[str, tuple[Callable[..., Any], Callable[..., Any]]] = {
    "spearman": (
        partial(moodviz.association_test, alternative="less"),
        lambda x, y: stats.permutation_test(
            (stats.rankdata(x),),
            lambda ranks, axis: ranks @ stats.rankdata(y),
            permutation_type="pairings",
            n_resamples=np.inf,
            alternative="less",
        ),
    ),
    "kendall": (
        partial(moodviz.association_test, test="kendall", alternative="less"),
        partial(stats.kendalltau, method="exact", alternative="less"),
    ),
    "ks.test": (
        partial(moodviz.two_sample_test, test="kolmogorov-smirnov", alternative="less"),
        partial(stats.ks_2samp, method="exact", alternative="greater"),
    ),
}


def _course(with_r: bool) -> list[list[Cell]]:
    """Up to 100 values, Kendall's and Smirnov's tests may take twice as long as SciPy's."""
    rows = []
    sizes = {"spearman": (9,), "kendall": (10, 49, 100), "ks.test": (10, 50, 1000)}
    for name, (ours, theirs) in _COURSE.items():
        for size in sizes[name]:
            data, work = normal(size, size), f"{name.removesuffix('.test')}, {size}"
            found = timed(partial(ours, *data))
            target = 0.5 if name != "spearman" and size <= 100 else None
            rows.append(row(work, "SciPy", found, timed(partial(theirs, *data)), target))
            if target:
                again = _mean_time(ours, size), _mean_time(theirs, size)
                rows.append(row(f"{work}, new data", "SciPy", *again, target))
            if with_r and size < 1000:
                rows.append(row(work, "base R", found, in_r(data, name), None))
    table = drawn((50, 8), None)
    page = timed(partial(moodviz.block_test, table, "page", "greater"))
    theirs_too = timed(partial(stats.page_trend_test, table, method="exact"))
    return [*rows, row("page, 8 × 50", "SciPy", page, theirs_too, None)]


def _slowest_quick() -> list[Cell]:
    """The slowest of 20 data sets. The two answer different questions, so only times compare."""
    tied = [np.random.default_rng(seed).normal(size=210).round(1) for seed in range(20)]
    ours = max(
        timed(partial(moodviz.two_sample_test, v[:120], v[120:], "siegel-tukey", method="quick"))[1]
        for v in tied
    )
    ranks = stats.rankdata(np.concatenate(normal(100, 100)))
    scores = np.split((ranks - ranks.mean()) ** 2, 2)
    shuffles = partial(
        stats.permutation_test, scores, lambda x, y, axis: x.sum(axis), n_resamples=99_999
    )
    work, peer = "siegel-tukey, 120 + 90, tied, quick", "SciPy, 99,999 shuffles of 100 + 100"
    return row(work, peer, (1, ours), (1, timed(shuffles)[1]), 2)


def _many() -> list[list[Cell]]:
    x, y = np.random.default_rng(1).normal(size=(2, 10_000, 10))
    theirs = (
        timed(partial(stats.mannwhitneyu, x, y, axis=1, method="exact"))[0],
        timed(partial(stats.mannwhitneyu, x, y, axis=1))[1],
    )
    untied = timed(partial(moodviz.two_sample_tests, x, y, "wilcoxon"))
    x, y = x[:1000].round(1), y[:1000].round(1)
    tied = timed(partial(moodviz.two_sample_tests, x, y, "wilcoxon"))
    loop = timed(
        lambda: SimpleNamespace(
            pvalue=[
                moodviz.two_sample_test(*pair, "wilcoxon").pvalue for pair in zip(x, y, strict=True)
            ]
        )
    )
    return [
        row("10,000 tests of 10 + 10", "SciPy mannwhitneyu, not exact", untied, theirs, 1),
        row("1,000 tests of 10 + 10, tied", "a loop of two_sample_test", tied, loop, None),
    ]


def table() -> Tabular:
    absent = [name for name, package in _PACKAGES.items() if not r_has(package)]
    if absent:
        print(f"Skipped {', '.join(absent)}: see docs/performance.md for what to install.\n")
    rows = [_job(job) for job in JOBS if job.software not in absent]
    rows += [
        _new_data(test, function, size)
        for test, function in (("wilcoxon", "mannwhitneyu"), ("ansari-bradley", "ansari"))
        for size in (5, 49)
    ]
    rows += [_slowest_quick(), *_course("base R" not in absent)]
    rows += ([] if "kSamples" in absent else [_groups()]) + _many()
    return Tabular(
        ["Work", "Peer", "Its time", "Ours", "We are", "Target", "p differs by", ""], rows
    )
