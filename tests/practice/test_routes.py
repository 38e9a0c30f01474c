"""Students with different textbooks, each followed from the statistic to the conclusion.

Their numbers come from the books' formulas, SciPy's curves and a table for untied data.
"""

import math
from dataclasses import dataclass

import numpy as np
import pytest
from on_ranks import TESTS
from scipy import stats

from moodviz.engines.counting import whole_table
from moodviz.practice.problems import exercise, exercises
from moodviz.practice.tasks import tasks_of

ON_CHI_SQUARE = [name for name, test in TESTS.items() if test.curve == "chi-square"]
WITH_SIDES = [name for name, test in TESTS.items() if not test.one_tailed]


@dataclass
class Book:
    """Its statistic is `slope` × T + `offset`, for the T of the table."""

    symbol: str
    value: float
    slope: float = 1
    offset: float = 0


def books(problem):
    samples, ours = [np.array(each) for each in problem.samples], problem.result.statistic
    n, k = len(samples[0]), len(samples)
    yield Book(problem.statistic.symbol, ours)
    match problem.test:
        case "wilcoxon" | "mann-whitney-u":
            u, pairs = stats.mannwhitneyu(*samples).statistic, n * len(samples[1])
            yield Book("U", u, 1, u - ours)
            if 2 * u != pairs:
                yield Book("U", pairs - u, -1, pairs - u + ours)
        case "signed-rank" | "sign":
            d = np.count_nonzero((samples[0] - samples[1]).round(6))
            total = d if problem.test == "sign" else d * (d + 1) / 2
            if total - ours < ours:
                yield Book("T", total - ours, -1, total)
        case "kruskal-wallis":
            ties = stats.tiecorrect(stats.rankdata(np.concatenate(samples)))
            yield Book("H", stats.kruskal(*samples).statistic * ties)
        case "friedman":
            totals = stats.rankdata(samples, axis=0).sum(axis=1)
            yield Book("Q", 12 * (totals @ totals) / (n * k * (k + 1)) - 3 * n * (k + 1))
        case "spearman":
            d = stats.rankdata(samples[0]) - stats.rankdata(samples[1])
            yield Book("r_s", 1 - 6 * (d @ d) / (n**3 - n))
        case "kendall":
            x, y = (np.sign(np.subtract.outer(each, each)) for each in samples)
            yield Book("τ", (x * y).sum() / (n * (n - 1)))
            if (x * y).sum():
                yield Book("S", (x * y).sum() / 2, math.comb(n, 2))


def tails_used(problem, book):
    """Whether the lower and the upper tail of the book's statistic speak for the alternative."""
    if problem.statistic.one_tailed:
        return False, True
    if problem.alternative == "two-sided":
        return True, True
    upper = (problem.alternative == "greater") == problem.statistic.rises_with_x
    return (upper != (book.slope > 0)), (upper == (book.slope > 0))


def printed_table(problem, book):
    table = whole_table(problem.untied())
    values = (book.slope * problem.untied().values(table.keys) + book.offset).round(9)
    return values, np.diff(table.below)


def table_rules(problem, book, used):
    """The rule at the last values that reject, and strictly beyond the first that do not."""
    values, chances = printed_table(problem, book)
    level, at, beyond, rejects = problem.alpha / sum(used), [], [], False
    for sign in np.array([-1, 1])[list(used)]:
        order = np.argsort(-sign * values)
        inside = int((chances[order].cumsum() <= level + 1e-12).sum())
        if inside:
            last, kept = values[order][inside - 1 : inside + 1]
            at.append(f"{book.symbol} {'≥' if sign > 0 else '≤'} {last:.4f}")
            beyond.append(f"{book.symbol} {'>' if sign > 0 else '<'} {kept:.4f}")
            rejects |= sign * book.value >= sign * last - 1e-9
    return [(" or ".join(each), "", rejects) for each in (at, beyond) if each]


def p_of(lower, upper, used):
    return min(1, 2 * min(lower, upper)) if all(used) else upper if used[1] else lower


def by_a_curve(problem, book, used):
    """Each as the critical value, the p-value, and whether it rejects."""
    alpha, level, typed = problem.alpha, problem.alpha / sum(used), round(book.value, 3)
    if problem.statistic.curve == "kolmogorov":
        return
    if problem.statistic.curve == "chi-square":
        freedom = 2 if len(problem.samples) == 2 else len(problem.samples) - 1
        typed *= 2 if problem.test == "cucconi" else 1
        p, limit = stats.chi2.sf(typed, freedom), stats.chi2.isf(alpha, freedom)
        yield "", f"{p:#.3g}", p <= alpha
        yield f"{limit:.3f} (df = {freedom})", "", p <= alpha
        yield f"χ²({freedom}) > {limit:.2f}", "", p <= alpha
        return
    values, chances = printed_table(problem, book)
    mean = values @ chances
    scores = [("z", (typed - mean) / math.sqrt((values - mean) ** 2 @ chances), stats.norm())]
    if problem.test == "spearman" and abs(typed) < 1:
        freedom = len(problem.samples[0]) - 2
        scores.append(("t", typed * math.sqrt(freedom / (1 - typed**2)), stats.t(freedom)))
    for symbol, score, curve in scores:
        p, limit = p_of(curve.cdf(score), curve.sf(score), used), curve.isf(level)
        rules = np.array([f"{symbol} < {-limit:.3f}", f"{symbol} > {limit:.3f}"])[list(used)]
        yield "", f"{p:#.3g}", p <= alpha
        yield " or ".join(rules), "", p <= alpha


def answers(problem, book):
    used = tails_used(problem, book)
    yield from by_a_curve(problem, book, used)
    if problem.statistic.evenly_spaced or problem.test in ("kruskal-wallis", "friedman"):
        yield from table_rules(problem, book, used)
        values, chances = printed_table(problem, book)
        value = round(book.value, 9)
        p = p_of(chances[values <= value].sum(), chances[values >= value].sum(), used)
        yield "", f"{p:#.3g}", p <= problem.alpha


def after(problem, book):
    typed = f"{book.symbol} = {round(book.value, 3):.3f}"
    mark = tasks_of(problem)[2].mark([typed])
    assert mark.is_right, (problem, typed)
    return mark.route


def some(test, ties):
    return [each for seed in (1, 2, 3) for each in exercises(test, seed, 4, ties)]


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("ties", [False, True])
def test_each_route_is_accepted_from_its_first_step_to_its_last(test, ties):
    for problem in some(test, ties):
        for book in books(problem):
            route = after(problem, book)
            evidence = tasks_of(problem, route)[3]
            for limit, p, rejects in answers(problem, book):
                mark = evidence.mark([limit, p])
                assert mark.is_right, (problem, book, limit, p, mark.text)
                conclusion = tasks_of(problem, mark.route)[4]
                assert conclusion.mark([conclusion.options[0 if rejects else 1]]).is_right


@pytest.mark.parametrize("test", WITH_SIDES)
@pytest.mark.parametrize("ties", [False, True])
def test_each_inequality_in_the_wrong_tail_is_refused(test, ties):
    one_sided = [each for each in some(test, ties) if each.alternative != "two-sided"]
    assert one_sided
    for problem in one_sided:
        for book in books(problem):
            evidence = tasks_of(problem, after(problem, book))[3]
            wrong = tails_used(problem, book)[::-1]
            rules = [
                *by_a_curve(problem, book, wrong),
                (f"|z| > {stats.norm.isf(problem.alpha):.3f}",),
            ]
            if problem.statistic.evenly_spaced:
                rules += table_rules(problem, book, wrong)
            for rule in filter(None, (each[0] for each in rules)):
                mark = evidence.mark([rule, ""])
                assert (mark.is_right, mark.slip) == (False, "wrong tail"), (problem, book, rule)


def test_the_hint_for_a_lower_tail_does_not_lead_to_the_upper():
    evidence = tasks_of(exercise("mood", 1, 4))[3]  # varies less, at 0.1
    for rule in ("z > 1.282", "z < 1.282"):
        assert "Small values of z" in evidence.mark([rule, ""]).text
    assert evidence.mark(["z < -1.282", ""]).is_right
    assert "reject if z ≤ -1.282" in evidence.mark(["1.282", ""]).text


def test_a_conclusion_that_follows_only_from_an_approximation_says_so():
    problem = exercise("spearman", 1, 7, ties=True)
    *_, short = books(problem)
    evidence = tasks_of(problem, after(problem, short))[3]
    (limit, _, rejects), _ = table_rules(problem, short, tails_used(problem, short))
    assert rejects != problem.rejects
    conclusion = tasks_of(problem, evidence.mark([limit, ""]).route)[4]
    assert (
        "the exact test decides otherwise"
        in conclusion.mark([conclusion.options[not rejects]]).text
    )
    assert not tasks_of(problem)[4].mark([conclusion.options[not rejects]]).is_right


@pytest.mark.parametrize("test", WITH_SIDES)
def test_an_undoubled_p_never_passes_without_a_word(test):
    for problem in exercises(test, 1, 12):
        for p in (problem.result.pvalue, problem.result.curve_pvalue):
            if problem.alternative == "two-sided" and p < 1:
                text = tasks_of(problem)[3].mark(["", f"{p / 2:#.2g}"]).text
                assert "double it" in text or "more digits" in text, (problem, p)


@pytest.mark.parametrize("test", ON_CHI_SQUARE)
def test_the_slips_of_chi_square_are_named(test):
    problem = exercise(test, 1, 2)
    evidence, freedom = tasks_of(problem)[3], max(2, len(problem.samples) - 1)
    value, alpha = problem.result.statistic * (2 if test == "cucconi" else 1), problem.alpha
    right, wrong = stats.chi2(freedom), stats.chi2(freedom + 1)
    for slip, limit, p in (
        ("degrees of freedom", wrong.isf(alpha), wrong.sf(value)),
        ("wrong tail", right.ppf(alpha), right.cdf(value)),
        ("doubled", right.isf(alpha / 2), 2 * right.sf(value)),
    ):
        assert evidence.mark([f"{limit:.3f}", ""]).slip == slip
        assert evidence.mark(["", f"{p:#.4g}"]).slip == slip
    assert evidence.mark([f"{right.isf(alpha):.3f} with 7 df", ""]).slip == "degrees of freedom"


def test_a_books_own_formula_may_follow_a_statistic_that_was_shown():
    assert tasks_of(exercise("friedman", 1, ties=True))[3].mark(["", "0.0155"]).is_right


def test_the_wrong_box_is_named():
    problem = exercise("kruskal-wallis", 1)
    evidence, limit = tasks_of(problem)[3], f"{stats.chi2.isf(problem.alpha, 2):.3f}"
    text = evidence.mark([limit, "0.7777"]).text
    assert text.startswith("The critical value is right. The p-value: ")
    assert evidence.mark(["about", ""]).text == 'The critical value: "about" is not a number.'


def test_half_of_a_rule_is_refused_where_the_statistic_lies_in_the_other_half():
    problem = next(
        each for each in exercises("wilcoxon", 1, 20)
        if each.rejects and each.alternative == "two-sided" and each.result.z < 0
    )  # fmt: skip
    evidence, z = tasks_of(problem)[3], f"{stats.norm.isf(problem.alpha / 2):.3f}"
    assert evidence.mark([f"z > {z}", ""]).slip == "half a rule"
    assert evidence.mark([f"z < -{z}", ""]).is_right


def test_a_conclusion_against_the_students_own_statistic_is_told_so():
    problem = exercise("friedman", 15, 1, ties=True)
    route = tasks_of(problem)[2].mark(["6.125"]).route
    conclusion = tasks_of(problem, tasks_of(problem, route)[3].mark(["6.5", ""]).route)[4]
    assert "going on from your Q = 6.125" in conclusion.mark([conclusion.options[0]]).text


@pytest.mark.parametrize(
    ("problem", "limit", "p", "slip"),
    [
        (("mood", 11, 1), "", "0.370", "strictly beyond"),
        (("mann-whitney-u", 12, 1), "", "0.396", "strictly beyond"),
        (("spearman", 16, 2, True), "t = 2.447", "", "degrees of freedom"),
    ],
)
def test_a_tail_without_the_observed_value_and_a_miscounted_t_are_named(problem, limit, p, slip):
    assert tasks_of(exercise(*problem))[3].mark([limit, p]).slip == slip
