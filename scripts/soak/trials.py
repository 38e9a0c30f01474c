"""What must hold for every case. Each trial yields its findings, in words."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from moodviz import TooLargeError
from moodviz.basics.arrays import Floats
from moodviz.basics.options import Alternative
from moodviz.engines import checks, counting, inversion, monte_carlo
from moodviz.engines.counting import lattice
from moodviz.engines.counting.plan import Plan
from moodviz.engines.effort import Effort
from moodviz.engines.exact import ExactTails
from moodviz.engines.problems.base import Problem
from moodviz.engines.problems.subsets import SumProblem
from moodviz.engines.smoothing.tails import SUM_ERROR, TINY, VARIANCE_ERROR, SmoothedTails
from moodviz.inference.calls import design_test
from moodviz.inference.pipeline import requested
from moodviz.inference.results import Result
from moodviz.statistics import PAIRS, Aspect
from moodviz.statistics.scoring import Scored
from scripts.soak.cases import Case
from scripts.soak.shuffling import shuffled

_SURPRISE = 1e-8  # a count of hits less likely than this is a finding
_DRAWS = 500
_MOST_NUDGED = 400  # values
_SWAPPED: dict[Alternative, Alternative] = {"less": "greater", "greater": "less"}

UNITS: dict[str, Callable[[Floats], Floats]] = {
    "a shift": lambda v: v + 1e12,
    "hundredths, shifted": lambda v: (v + 170_000_000_000) / 100,
    "thirds": lambda v: v / 3,
    "a huge unit": lambda v: v * math.pi * 1e200,
    "a tiny unit": lambda v: v * math.e * 1e-200,
}


def _differ(first: float, second: float) -> bool:
    return not math.isclose(first, second, rel_tol=2e-9, abs_tol=1e-300)


def _surprising(fewest: int, most: int, draws: int, p: float) -> bool:
    """Whether between `fewest` and `most` hits contradict a probability of p."""
    return bool(
        min(stats.binom.cdf(most, draws, p), stats.binom.sf(fewest - 1, draws, p)) < _SURPRISE
    )


@dataclass
class Trials:
    case: Case
    seconds: float  # the longest that an engine may be estimated to take
    tally: Counter[str] = field(default_factory=Counter)  # of the comparisons made

    def _scored(self) -> Scored:
        case = self.case
        own = {"zeros": case.zeros} if case.design is PAIRS else {}
        samples = case.design.tested(case.samples, *requested(case.design, case.test, **own))
        return case.statistic.scored(case.design.pooled(samples), case.ties)

    def _affordable(self, plan: Plan[Any] | None) -> bool:
        return bool(plan and plan.cost(8) <= self.seconds and plan.memory <= counting.BUDGET_BYTES)

    def _tails(self, problem: Problem, lower: int, upper: int) -> Iterator[tuple[str, bool, float]]:
        """P(K ≤ lower) and P(K ≥ upper) from every engine that applies, chosen or not."""
        for plan in filter(self._affordable, counting.tail_plans(problem)):
            assert plan is not None
            try:
                law = plan.build()
            except checks.OutgrownError:
                self.tally["out of memory"] += 1
                continue
            checks.check_law(law, problem)
            yield plan.engine, False, law.at_most(lower)
            yield plan.engine, True, law.at_least(upper)
        if not isinstance(problem, SumProblem):
            return
        mirror, pivot = problem.mirrored()
        for is_upper, side, key in ((False, problem, lower), (True, mirror, pivot - upper)):
            if key > side.moments[0] or key < side.bounds[0]:
                continue
            if (plan := lattice.plan_end(side, key)) and self._affordable(plan):
                law = plan.build()
                checks.check_law(law, side, complete=False)
                yield "lattice from one end", is_upper, law.at_most(key)
            if inversion.applies(side) and (self.seconds > 0.5 or side.scores[-1] < 10_000):
                p = inversion.LowerTail(side).probability(key, cumulative=True)
                if p is not None:
                    yield "inversion", is_upper, p

    def _smoothing_agrees(
        self, problem: Problem, key: int, upper: bool, exact: dict[str, float], hits: int
    ) -> Iterator[str]:
        try:
            key += problem.slack if upper else -problem.slack
            found = SmoothedTails(problem, Effort(self.seconds)).tail(key, upper)
        except TooLargeError:
            return
        self.tally["smoothing" if exact else "smoothing, against Monte Carlo alone"] += 1
        if _surprising(hits, hits, _DRAWS, found.value):
            yield f"smoothing gives {found}, but Monte Carlo hit {hits} of {_DRAWS}"
        error = SUM_ERROR if problem.is_linear else VARIANCE_ERROR
        for engine, p in list(exact.items())[:1]:
            outside = not found.low * (1 - 2e-9) <= p <= found.high * (1 + 2e-9) and p > 1e-300
            if outside or (p > TINY and abs(found.value / p - 1) > error):
                yield f"smoothing gives {found}, but {engine} gives {p}"

    def engines_agree(self) -> Iterator[str]:
        """At the observed value on its own side, and at a random depth on the other."""
        scored, rng = self._scored(), np.random.default_rng(self.case.seed)
        problem, mean = scored.problem, scored.problem.moments[0]
        far = int(rng.choice([1, 2, 4, 10, 30])) * problem.deviation
        lower, upper = (
            max(problem.bounds[0], int(mean - far)),
            min(problem.bounds[1], int(mean + far)),
        )
        lower, upper = (
            (scored.observed, upper) if scored.observed < mean else (lower, scored.observed)
        )
        lower, upper = lower + problem.slack, upper - problem.slack

        found = list(self._tails(problem, lower, upper))
        if found:
            with suppress(TooLargeError), ExactTails(problem) as tails:
                found += [("the chosen engine", False, tails.at_most(lower))]
                found += [("the chosen engine", True, tails.at_least(upper))]
        keys = monte_carlo.random_keys(problem, monte_carlo.quickest_sampler(problem), _DRAWS, rng)
        for is_upper, hits in ((False, (keys <= lower).sum()), (True, (keys >= upper).sum())):
            answers = {engine: p for engine, side, p in found if side == is_upper}
            self.tally.update(answers.keys())
            if answers and _differ(min(answers.values()), max(answers.values())):
                yield f"the engines disagree: {answers}"
            yield from self._smoothing_agrees(
                problem, upper if is_upper else lower, is_upper, answers, hits
            )
            for engine, p in answers.items():
                if _surprising(hits, hits, _DRAWS, checks.probability(p)):
                    yield f"{engine} gives {p}, but Monte Carlo hit {hits} of {_DRAWS}"

    def _run(self, samples: Sequence[Floats], exact: bool, **changes: Any) -> Result:
        """Exact if that is wanted and within reach; else normal, whose z can still be compared."""
        case = self.case
        every = vars(case) | {"two_sided": "distance"} | changes
        options = {name: every[name] for name in every.keys() & case.design.option_names}
        run = partial(design_test, case.design.name, samples, case.test, **options)
        with suppress(TooLargeError):
            if exact:
                return run(method="exact")
        return run(method="normal")

    def _is_exact(self) -> bool:
        """Whether this case is worth an exact p-value in the time allowed."""
        problem = self._scored().problem
        return self.seconds > 0.5 or counting.counting_seconds(problem, 2) <= self.seconds

    def shuffles(self) -> Floats:
        return shuffled(self.case)

    def _agrees_with_shuffling(self, result: Result) -> Iterator[str]:
        (observed,), values = np.split(self.shuffles(), [1])
        rounding = 1e-11 * float(np.abs(values).max())
        sides: dict[Alternative, Floats] = {"less": observed - values, "greater": values - observed}
        if result.definition.one_tailed:
            sides = {"two-sided": values - observed}
        for side, excess in sides.items():
            fewest, most = int((excess > rounding).sum()), int((excess >= -rounding).sum())
            if self.case.whole or result.definition.on_ranks:
                fewest = most  # else sums may differ by less than their rounding, and yet not tie
            p = result.pvalues[side].value
            if _surprising(fewest, most, len(values), p):
                yield f"{side}: p = {p}, but {most} of {len(values)} shuffles were as extreme"
        self.tally["shuffling"] += 1

    def _same(
        self, change: str, first: Result, second: Result, swapped: bool = False
    ) -> Iterator[str]:
        exact = not first.is_by_curve and not second.is_by_curve
        self.tally["unchanged p" if exact else "unchanged z"] += 1
        for side in first.pvalues:
            other = _SWAPPED.get(side, side) if swapped else side
            pairs = [(first.normal_pvalues[side], second.normal_pvalues[other], 1e-6)]
            if exact:
                pairs.append((first.pvalues[side].value, second.pvalues[other].value, 2e-9))
            for p, q, tolerance in pairs:
                if not math.isclose(p, q, rel_tol=tolerance, abs_tol=1e-300):
                    yield f"{change} turns {side} p = {p} into {q}"

    def p_is_right_and_stays(self) -> Iterator[str]:
        case, samples = self.case, self.case.samples
        result = self._run(samples, self._is_exact())
        exact = not result.is_by_curve
        if exact:
            yield from self._agrees_with_shuffling(result)
        if case.test != "david":  # the variance of x alone
            yield from self._same("swapping", result, self._run(samples[::-1], exact), swapped=True)
        if case.test != "siegel-tukey":  # which deals its first rank from below
            rule = "above" if case.median_rule == "below" else "below"
            mirrored = self._run([-each for each in samples], exact, median_rule=rule)
            location = result.definition.compares is Aspect.LOCATION
            yield from self._same("mirroring", result, mirrored, swapped=location)
        centred = self._run(samples, exact=False, center="median")
        for name, unit in UNITS.items() if case.whole else [("doubling", lambda v: 2 * v)]:
            changed = [unit(each) for each in samples]
            yield from self._same(name, result, self._run(changed, exact))
            again = self._run(changed, exact=False, center="median")
            yield from self._same(f"{name}, with centring,", centred, again)

    def a_nudge_drops_the_ties(self) -> Iterator[str]:
        """Whole numbers nudged apart lose each arrangement that tied with them, but their own.

        That checks smoothing on values that lie near a lattice, which no engine can count.
        """
        case, rng = self.case, np.random.default_rng(self.case.seed)
        total = sum(map(len, case.samples))
        if case.statistic.on_ranks or not case.whole or total > _MOST_NUDGED:
            return
        finer = round(10 ** rng.uniform(0, 3.5))
        x, y = (finer * each + rng.integers(finer, size=len(each)) for each in case.samples)
        whole, half = (self._run([x, y], self.seconds > 0.5, mid_p=mid) for mid in (False, True))
        if whole.is_by_curve or half.is_by_curve or np.ptp([*x, *y]) > 1e7:
            return
        tied_or_beyond = whole.pvalues["greater"].value
        arrangements = 2 ** len(x) if case.design is PAIRS else math.comb(total, len(x))
        right = 2 * half.pvalues["greater"].value - tied_or_beyond + 1 / arrangements
        up, down = (rng.uniform(1, 2, len(each)) / (1000 * total) for each in (x, y))
        found = design_test(case.design.name, [x + up, y - down], case.test, method="quick", rng=0)
        if found.method in ("exact", "smoothed"):
            self.tally[f"nudged, {found.method}"] += 1
            p = found.pvalues["greater"]
            low, high = p.interval or (p.value, p.value)
            if not low - 4e-9 * tied_or_beyond <= right <= high + 4e-9 * tied_or_beyond:
                yield f"a nudge gives {p}, not {right}"

    def findings(self) -> list[str]:
        trials = self.engines_agree, self.p_is_right_and_stays, self.a_nudge_drops_the_ties
        try:
            return [finding for trial in trials for finding in trial()]
        except Exception as error:  # a crash or a failed check is a finding like any other
            return [repr(error)]
