"""Fisher's test of tables, beside R and SciPy. Run as a module, it measures one table."""

import json
import math
import resource
import shutil
import subprocess
import sys
import time

import moodviz
from moodviz.basics.table_formats import Cell, Tabular

_SECONDS, _MEGABYTES = 2, 350
# Even margins give the most tables.
TABLES = [
    [[3, 1], [1, 3]],
    [[250_000, 250_000], [245_000, 255_000]],
    [[26, 22, 20, 17, 15], [14, 18, 20, 23, 25]],
    [[30, 20, 17], [22, 25, 20], [15, 21, 30]],
    [[12, 9, 7, 5], [8, 10, 8, 7], [5, 6, 10, 13]],
    [[6, 3, 2, 1], [3, 5, 2, 3], [2, 2, 6, 3], [1, 3, 2, 6]],
]
_IN_R = """x <- matrix(c({cells}), {rows}, byrow = TRUE)
run <- function() fisher.test(x, workspace = 2e7, conf.int = FALSE)$p.value
once <- system.time(p <- run())[["elapsed"]]
times <- if (once < 0.05) 20 else 1
cat(sprintf("%.17g %.7f", p, system.time(for (i in 1:times) run())[["elapsed"]] / times))"""


def _ours(table: list[list[int]]) -> dict[str, object]:
    """The slower of its two tests, after SciPy's functions have been imported."""
    moodviz.count_test([[1, 2, 3], [3, 2, 1]])
    times, results = [], []
    for test in ("fisher", "chi-square"):
        moodviz.clear_cache()
        start = time.perf_counter()
        results.append(moodviz.count_test(table, test))
        times.append(time.perf_counter() - start)
    return {
        "p": results[0].pvalue,
        "is_exact": all(each.method == "exact" for each in results),
        "seconds": max(times),
        "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    }


def _in_r(table: list[list[int]]) -> tuple[float, float] | None:
    if not shutil.which("Rscript"):
        return None
    script = _IN_R.format(cells=", ".join(str(n) for row in table for n in row), rows=len(table))
    p, seconds = subprocess.check_output(["Rscript", "-e", script], text=True).split()
    return float(p), float(seconds)


def _in_scipy(table: list[list[int]]) -> tuple[float, float] | None:
    """It is exact only for 2 × 2."""
    from scipy import stats

    if len(table) != 2 or len(table[0]) != 2:
        return None
    start = time.perf_counter()
    return float(stats.fisher_exact(table).pvalue), time.perf_counter() - start


def table() -> Tabular:
    command = [sys.executable, "-m", "benchmarks.counts"]
    measured = [json.loads(subprocess.check_output([*command, str(i)])) for i in range(len(TABLES))]
    rows: list[list[Cell]] = []
    for counts, ours in zip(TABLES, measured, strict=True):
        others = _in_r(counts), _in_scipy(counts)
        agree = all(math.isclose(each[0], ours["p"], rel_tol=1e-6) for each in others if each)
        is_met = ours["seconds"] <= _SECONDS and ours["megabytes"] <= _MEGABYTES
        rows.append(
            [
                f"{len(counts)} × {len(counts[0])} of {sum(map(sum, counts)):,}",
                f"{ours['p']:.4g}",
                f"{ours['seconds']:.2g} s",
                f"{ours['megabytes']:.0f} MB",
                *(f"{each[1]:.2g} s" if each else "" for each in others),
                "met" if is_met and agree and ours["is_exact"] else "MISSED",
            ]
        )
    return Tabular(["Table", "p", "Ours", "Peak memory", "R", "SciPy", ""], rows)


if __name__ == "__main__":
    print(json.dumps(_ours(TABLES[int(sys.argv[1])])))
