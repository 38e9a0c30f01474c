"""Tries one seed after another until the time is up, then far tails. Exits with 1 on a finding."""

import argparse
import itertools
import sys
import time
import warnings
from collections import Counter

from scripts.soak import far_tails, tables
from scripts.soak.cases import case_from
from scripts.soak.course import CourseTrials, course_case_from
from scripts.soak.trials import Trials

_SECONDS_AN_ENGINE = 2.0
_MOST_BYTES = 6 * 2**30


def _limit_memory() -> None:
    """So that a runaway is a finding with a seed, and not the end of the process."""
    if sys.platform == "linux":
        import resource

        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        if hard == resource.RLIM_INFINITY:
            resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, hard))


def _far_tails_are_held(count: int) -> bool:
    held = True
    for method in ("auto", "quick"):
        tried = list(itertools.islice(far_tails.trials(method), count))
        print(f"method={method!r}", far_tails.table(tried).text(), sep="\n", flush=True)
        held &= sum(trial.is_held for trial in tried) >= far_tails.LEAST_COVERAGE * count
    return held


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=20, help="0 tries one seed")
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    parser.add_argument("--far-tails", type=int, help="how many; 350, or none with one seed")
    given = parser.parse_args()
    _limit_memory()
    warnings.simplefilter("error", RuntimeWarning)
    tally: Counter[str] = Counter()
    deadline = time.monotonic() + 60 * given.minutes
    for seed in itertools.count(given.seed):
        for trials, case in ((Trials, case_from(seed)), (CourseTrials, course_case_from(seed))):
            findings = trials(case, _SECONDS_AN_ENGINE, tally).findings()
            for finding in findings:
                print(f"{case}: {finding}", flush=True)
            tally.update(cases=1, findings=len(findings))
        for finding in tables.findings_for(seed, tally):
            print(finding, flush=True)
            tally.update(findings=1)
        if time.monotonic() > deadline:
            break
    print(f"Seeds {given.seed} to {seed}:", ", ".join(f"{name} {n:,}" for name, n in tally.items()))
    count = given.far_tails if given.far_tails is not None else 350 * bool(given.minutes)
    is_missed = count > 0 and not _far_tails_are_held(count)
    return int(tally["findings"] > 0 or is_missed)


if __name__ == "__main__":
    raise SystemExit(main())
