"""make bench: the `cases`, each in its own process; `ordinary` data; `exploring`; `counts`;
`far-tails`; `peers`.

Exits with status 1 if a target is missed or a p-value disagrees. Naming parts runs those alone,
and `--each` prints every case.
"""

import json
import math
import subprocess
import sys
from collections import Counter, defaultdict
from typing import Any

from benchmarks.cases import CASES
from moodviz.basics.table_formats import Cell, Tabular

Measured = dict[str, Any]


def _measure_all() -> dict[str, list[Measured]]:
    groups = defaultdict(list)
    for index, case in enumerate(CASES):
        output = subprocess.check_output([sys.executable, "-m", "benchmarks.cases", str(index)])
        found = json.loads(output) | {"target": case.seconds}
        found["met"] = (
            found["seconds"] <= (case.seconds or math.inf)
            and found["megabytes"] <= case.megabytes
            and (case.methods is None or found["method"] in case.methods)
        )
        groups[case.group].append(found)
        if "--each" in sys.argv or not found["met"]:
            print(f"{case.group}: {case.name}: {found}", file=sys.stderr, flush=True)
    return groups


def _row(group: str, cases: list[Measured]) -> list[Cell]:
    methods = ", ".join(sorted({case["method"] for case in cases} - {None}))
    return [
        group,
        f"{max(case['seconds'] for case in cases):.3g} s",
        f"{cases[0]['target']} s" if cases[0]["target"] else "",
        f"{max(case['megabytes'] for case in cases):.0f} MB",
        methods,
        "met" if all(case["met"] for case in cases) else "MISSED",
    ]


def _ordinary() -> Tabular:
    groups = defaultdict(list)
    for case in json.loads(subprocess.check_output([sys.executable, "-m", "benchmarks.ordinary"])):
        groups[case["group"]].append(case)
    rows: list[list[Cell]] = []
    for group, cases in groups.items():
        slowest = max(cases, key=lambda case: case["seconds"])
        methods = Counter(case["method"] for case in cases)
        repeatable = 1 - (methods["monte-carlo"] + methods["normal"]) / len(cases)
        megabytes = max(case["megabytes"] for case in cases)
        met = (
            slowest["seconds"] <= 1
            and megabytes <= 350
            and (repeatable >= 0.95 or "picture" in group)
        )
        found = ", ".join(f"{count} {method}" for method, count in methods.most_common())
        rows.append(
            [
                group,
                f"{slowest['seconds']:.2f} s",
                slowest["name"],
                f"{megabytes:.0f} MB",
                found,
                "met" if met else "MISSED",
            ]
        )
    return Tabular(["Work", "Slowest", "Which", "Peak memory", "Found by", ""], rows)


def _cases() -> Tabular:
    rows = [_row(group, cases) for group, cases in _measure_all().items()]
    return Tabular(["Work", "Slowest", "Target", "Peak memory", "Found by", ""], rows)


def _exploring() -> Tabular:
    from benchmarks import exploring

    return exploring.table()


def _counts() -> Tabular:
    from benchmarks import counts

    return counts.table()


def _far_tails() -> Tabular:
    from benchmarks import far_tails

    return far_tails.table()


def _peers() -> Tabular:
    from benchmarks import peers  # late, because each case inherits this process's peak memory

    return peers.table()


def main() -> int:
    parts = {
        "cases": _cases,
        "ordinary": _ordinary,
        "counts": _counts,
        "exploring": _exploring,
        "far-tails": _far_tails,
        "peers": _peers,
    }
    missed = False
    for name in [name for name in parts if name in sys.argv] or parts:
        table = parts[name]()
        print(table.text(), flush=True)
        missed |= any(row[-1] == "MISSED" for row in table.rows)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
