"""The work that the speed benchmark times. Run as a module, it measures one case."""

import io
import json
import resource
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import moodviz
from benchmarks import course
from moodviz.basics.arrays import Floats
from moodviz.cli import main
from moodviz.distribution.family import Family
from moodviz.statistics import STATISTICS
from moodviz.teaching.survey import survey

Pair = tuple[Floats, Floats]
LATTICE_TESTS = ("mood", "ansari-bradley", "siegel-tukey", "wilcoxon")
_ESTIMATED = (*LATTICE_TESTS, "klotz")
EXACT = ("exact", "inversion")


@dataclass(frozen=True)
class Case:
    group: str  # cases of one group share a row, which reports the worst
    name: str
    prepare: Callable[[], Callable[[], object]]  # makes the data, and returns the work to time
    seconds: float | None = None
    methods: tuple[str, ...] | None = None
    megabytes: int = 1024


def _as_it_is(work: Callable[[], object]) -> Callable[[], object]:
    return work


def normal(m: int, n: int, places: int | None = None) -> Pair:
    rng = np.random.default_rng(1)
    x, y = rng.normal(size=m), rng.normal(size=n)
    return (x, y) if places is None else (x.round(places), y.round(places))


def ratings(m: int, n: int) -> Pair:
    rng = np.random.default_rng(1)
    return rng.integers(1, 6, size=m).astype(float), rng.integers(1, 6, size=n).astype(float)


def _with_an_effect() -> Pair:
    x, y = normal(1000, 1000)
    return (1.3 * x + 0.3).round(3), y.round(3)


def _tests(
    group: str,
    tests: tuple[str, ...],
    data: dict[str, Callable[[], Pair]],
    seconds: float | None,
    methods: tuple[str, ...] | None,
) -> list[Case]:
    def prepare(test: str, make: Callable[[], Pair]) -> Callable[[], object]:
        return partial(moodviz.two_sample_test, *make(), test, rng=0)

    return [
        Case(group, f"{test}, {name}", partial(prepare, test, make), seconds, methods)
        for test in tests
        for name, make in data.items()
    ]


def _tied_and_not(size: int, places: int) -> dict[str, Callable[[], Pair]]:
    return {
        "untied": partial(normal, size, size),
        f"{places} decimals": partial(normal, size, size, places),
    }


def _five_groups() -> Callable[[], object]:
    """Reading the file, both default tests and all their pairwise tests."""
    folder = TemporaryDirectory()
    values = np.random.default_rng(1).normal(size=(200_000, 5))
    np.savetxt(Path(folder.name, "data.csv"), values, "%.6f", ",", header="a,b,c,d,e", comments="")

    def run() -> None:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            assert main(["test", str(Path(folder.name, "data.csv")), "--all-groups"]) == 0

    return run


def _reading(layout: str) -> Callable[[], object]:
    x, y = normal(500_000, 500_000)
    if layout == "xlsx":
        import openpyxl

        book, file = openpyxl.Workbook(write_only=True), io.BytesIO()
        sheet = book.create_sheet()
        for row in zip(x.round(3).tolist(), y.round(3).tolist(), strict=True):
            sheet.append(row)
        book.save(file)
        data = file.getvalue()
    elif layout == "columns":
        data = ("A,B\n" + "".join(f"{a},{b}\n" for a, b in zip(x, y, strict=True))).encode()
    elif layout == "rows":
        data = "".join(
            f"{name} {' '.join(map(str, s))}\n" for name, s in (("A", x), ("B", y))
        ).encode()
    else:
        rows = (f"{i};{'AB'[i % 2]};{value:.6f}\n" for i, value in enumerate(np.r_[x, y], start=1))
        data = ("id;group;value\n" + "".join(rows)).replace(".", ",").encode()
    return lambda: moodviz.read_samples(io.BytesIO(data))


def _estimates(
    group: str, tests: Sequence[str], size: int, places: Sequence[int | None], seconds: float
) -> list[Case]:
    def prepare(test: str, decimals: int | None) -> Callable[[], object]:
        return partial(moodviz.estimate, *normal(size, size, decimals), test)

    return [
        Case(group, f"{t}, {size}, {p}", partial(prepare, t, p), seconds)
        for t in tests
        for p in places
    ]


def normal_samples(sizes: Sequence[int], places: int | None) -> list[Floats]:
    values = np.random.default_rng(1).normal(size=sum(sizes))
    return np.split(values if places is None else values.round(places), np.cumsum(sizes[:-1]))


def _designs(
    group: str,
    function: Callable[..., object],
    tests: Sequence[str],
    sizes: Sequence[Sequence[int]],
    seconds: float = 1,
    methods: tuple[str, ...] | None = ("exact",),
) -> list[Case]:
    """Untied, with a few ties, and with many."""

    def prepare(test: str, each: Sequence[int], places: int | None) -> Callable[[], object]:
        samples = normal_samples(each, places)
        given = [samples] if function is moodviz.k_sample_test else samples
        return partial(function, *given, test=test)

    return [
        Case(group, f"{t}, {len(s)} × {s[0]}, {p}", partial(prepare, t, s, p), seconds, methods)
        for t in tests
        for s in sizes
        for p in (None, 2, 1)
    ]


def _work(name: str, work: Callable[[], object], seconds: float) -> Case:
    return Case(name, name, lambda: work, seconds)


_ANYTHING: dict[str, Callable[[], Pair]] = {
    "4 + 8,000": partial(normal, 4, 8000),
    "4 + 999,996": partial(normal, 4, 999_996),
    "20 + 2,000, tied": partial(normal, 20, 2000, 2),
    "1,000 + 1,000, tied": partial(normal, 1000, 1000, 2),
    "100,000 + 100,000": partial(normal, 100_000, 100_000),
    "500,000 + 500,000": partial(normal, 500_000, 500_000),
    "500,000 + 500,000 ratings": partial(ratings, 500_000, 500_000),
}


def _many_pairs() -> Callable[[], object]:
    return moodviz.block_test(course.drawn((10_000, 100), None), method="normal").pairwise


def _slope(step: float | None, dated: bool) -> Callable[[], object]:
    x, noise = course.drawn((2, 100_000), step)
    days = np.datetime64("1750-01-01") + x.argsort().argsort()
    return partial(moodviz.association_estimate, days if dated else x, x + 3 * noise)


CASES = [
    _work(
        "Whole Mood distribution, 100 + 100",
        lambda: moodviz.null_distribution(100, 100).support,
        0.25,
    ),
    _work("The published table", lambda: moodviz.critical_value_table(rule="quantile"), 0.2),
    *_tests("Four lattice tests, 1,000 + 1,000", LATTICE_TESTS, _tied_and_not(1000, 4), 0.5, EXACT),
    *_tests(
        "Four lattice tests, 10,000 + 10,000", LATTICE_TESTS, _tied_and_not(10_000, 5), 5, EXACT
    ),
    *_tests(
        "The same, 1,000 + 1,000, three decimals and an effect",
        LATTICE_TESTS[1:],
        {"effect": _with_an_effect},
        1,
        EXACT,
    ),
    *_tests(
        "Five-point scale, 300 + 1,500",
        LATTICE_TESTS,
        {"ratings": partial(ratings, 300, 1500)},
        2,
        ("exact",),
    ),
    *_tests("David, 25 + 25", ("david",), _tied_and_not(25, 1), 1, ("exact",)),
    *_tests(
        "Klotz and mean difference, 20 + 20",
        ("klotz", "mean-difference"),
        _tied_and_not(20, 2),
        1,
        ("exact",),
    ),
    *_tests("Any test, up to 1,000,000 values", tuple(STATISTICS), _ANYTHING, 10, None),
    *_designs(
        "Sign and signed-rank, 1,000 pairs",
        moodviz.paired_test,
        ("sign", "signed-rank"),
        [(1000, 1000)],
    ),
    *_designs("The mean, 40 pairs", moodviz.paired_test, ("paired-mean",), [(40, 40)]),
    *_designs(
        "Kruskal–Wallis, 3 × 10 and 4 × 5",
        moodviz.k_sample_test,
        ("kruskal-wallis",),
        [(10,) * 3, (5,) * 4],
    ),
    *_designs("Mood, 3 × 7", moodviz.k_sample_test, ("mood",), [(7,) * 3]),
    *_designs(
        "Groups beyond that, up to 100 × 100",
        moodviz.k_sample_test,
        ("kruskal-wallis", "klotz"),
        [(13,) * 3, (8,) * 4, (30,) * 5, (1000,) * 3, (100,) * 100],
        3,
        ("exact", "monte-carlo"),
    ),
    *_designs(
        "Lepage and Cucconi, 20 + 20", moodviz.two_sample_test, ("lepage", "cucconi"), [(20, 20)]
    ),
    _work(
        "True sizes of Mood's test, all pairs",
        lambda: survey(Family(STATISTICS["mood"]), 2, 0.05, "two-sided"),
        2,
    ),
    *(
        _work(
            f"True sizes, all pairs, {t}",
            partial(survey, Family(STATISTICS[t]), 2, 0.05, "two-sided"),
            3,
        )
        for t in ("david", "klotz")
    ),
    *_estimates("A rank test's interval, 30 + 30", _ESTIMATED, 30, (None, 1), 1),
    *_estimates("A rank test's interval, 100 + 100", _ESTIMATED, 100, (None, 1, 2), 3),
    *(
        case
        for size in (500, 20_000, 500_000)
        for case in _estimates(
            "Any interval, up to 1,000,000 values",
            ("wilcoxon", "klotz", "mean-difference"),
            size,
            (None,),
            10,
        )
    ),
    *(
        Case(row, name, partial(_as_it_is, work), course.SECONDS, EXACT, course.MEGABYTES)
        for row, name, work in course.works()
    ),
    *(
        Case(
            "The slope, 100,000 pairs", str(each), partial(_slope, *each), 5, None, course.MEGABYTES
        )
        for each in ((None, False), (0.01, False), (1.0, False), (0.1, True))
    ),
    Case("Pairwise tests, 10,000 blocks of 100", "normal", _many_pairs, megabytes=course.MEGABYTES),
    _work("Power curves, 15 + 15", lambda: moodviz.simulate_power(15, 15), 2),
    *(
        Case("Reading 1,000,000 values as text", layout, partial(_reading, layout), 5)
        for layout in ("columns", "rows", "groups")
    ),
    Case("The command, five groups, 1,000,000 values", "--all-groups", _five_groups, 10),
    Case("Reading 1,000,000 values as xlsx", "xlsx", partial(_reading, "xlsx")),
]


def measure(case: Case) -> dict[str, object]:
    """The median of five runs, or one run if it is slow, each with an empty cache."""
    work = case.prepare()
    times: list[float] = []
    while len(times) < 5 and sum(times) < 1.5:
        moodviz.clear_cache()
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    kilobytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1024 if sys.platform == "darwin" else 1
    )
    return {
        "seconds": float(np.median(times)),
        "megabytes": kilobytes / 1024,
        "pvalue": getattr(result, "pvalue", None),
        "method": getattr(result, "method", None),
    }


if __name__ == "__main__":
    print(json.dumps(measure(CASES[int(sys.argv[1])])))
