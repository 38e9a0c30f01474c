"""Tables of counts against R, SciPy and a list of all the tables."""

import math
import pickle

import numpy as np
import pytest
from reference_tables import chi_square, every_table, margins, probability, upper_tail
from scipy import stats

import moodviz
from moodviz import InputError, count_test
from moodviz.inference.verdict import verdict
from moodviz.teaching.rejection import Rejection

TEA = [[3, 1], [1, 3]]
# R 4.2's fisher.test. The job satisfaction is from Agresti, by way of R's manual.
FROM_R = [
    (TEA, 0.485714285714),
    ([[0, 7], [6, 8]], 0.0608875128999),
    ([[1, 3, 10, 6], [2, 3, 10, 7], [1, 6, 14, 12], [0, 1, 9, 11]], 0.782684938966),
    ([[30, 20, 14], [22, 25, 22], [15, 21, 31]], 0.0175845439246),
    ([[12, 9, 6, 4], [8, 10, 9, 8], [5, 6, 10, 13]], 0.142205713868),
    ([[6, 3, 2, 1], [3, 5, 2, 3], [2, 2, 6, 3], [1, 3, 2, 6]], 0.197140860918),
    ([[26, 22, 20, 17, 13], [14, 18, 20, 23, 27]], 0.0456224494392),
]


def seeded_table(seed, shape=None, most=4):
    rng = np.random.default_rng(seed)
    while True:
        table = rng.integers(0, most, size=shape or rng.choice([(2, 3), (3, 2), (3, 3), (2, 4)]))
        if table.any(axis=0).all() and table.any(axis=1).all():
            return table.tolist()


@pytest.mark.parametrize(("table", "p"), FROM_R, ids=str)
def test_fishers_pvalue_is_that_of_r(table, p):
    result = count_test(table)
    assert (result.pvalue, result.method) == (pytest.approx(p, rel=1e-10), "exact")


@pytest.mark.parametrize("seed", range(40))
def test_two_by_two_agrees_with_scipy_in_every_direction(seed):
    table = seeded_table(seed, (2, 2), most=[4, 12, 300][seed % 3])
    for side in ("two-sided", "less", "greater"):
        result = count_test(table, alternative=side)
        assert result.pvalue == pytest.approx(stats.fisher_exact(table, side).pvalue, rel=1e-9)
        assert result.statistic == table[0][0]
        if changes := table[0][1] + table[1][0]:
            theirs = stats.binomtest(table[0][1], changes, alternative=side).pvalue
            assert count_test(table, "mcnemar", side).pvalue == pytest.approx(theirs, rel=1e-9)
    for yates in (False, True):
        ours, theirs = (
            count_test(table, "chi-square", continuity=yates),
            stats.chi2_contingency(table, yates),
        )
        assert ours.curve_pvalue == pytest.approx(theirs.pvalue, rel=1e-6)
        assert ours.expected == pytest.approx(theirs.expected_freq)
        assert ours.continuity == yates


@pytest.mark.parametrize("seed", range(30))
def test_small_tables_agree_with_the_list_of_all(seed):
    table = seeded_table(seed, (2, 2) if seed < 8 else None)
    fisher, pearson = count_test(table), count_test(table, "chi-square")
    assert fisher.pvalue == pytest.approx(upper_tail(table, lambda each: -probability(each)))
    assert pearson.pvalue == pytest.approx(upper_tail(table, chi_square))
    assert pearson.statistic == pytest.approx(float(chi_square(table)), abs=1e-12)
    assert pearson.effect_size.value == pytest.approx(stats.contingency.association(table))
    assert count_test(np.transpose(table)).pvalue == pytest.approx(fisher.pvalue)
    as_probable = (t for t in every_table(*margins(table)) if probability(t) == probability(table))
    mid_p = fisher.pvalue - float(sum(map(probability, as_probable))) / 2
    assert count_test(table, mid_p=True).pvalue == pytest.approx(mid_p)


@pytest.mark.parametrize(
    "table", [[[250_000, 250_000], [245_000, 255_000]], [[40, 960], [500, 998_500]]], ids=str
)
def test_a_million_is_right_in_the_far_tail(table):
    (a, b), (c, d) = table
    theirs = stats.hypergeom(a + b + c + d, a + b, a + c).sf(a - 1)
    assert theirs < 1e-20
    assert count_test(table, alternative="greater").pvalue == pytest.approx(theirs, rel=1e-7)
    assert count_test(table).pvalue == pytest.approx(stats.fisher_exact(table).pvalue, rel=1e-7)
    assert count_test(table, "chi-square").method == "exact"


def test_a_pvalue_below_any_float_is_a_bound():
    for test in ("fisher", "chi-square"):
        assert count_test([[10**7, 5], [7, 10**7]], test).pvalue_is_bound


def test_the_statistic_of_a_larger_table_is_near_chi_square():
    table = [[300, 310, 280], [290, 260, 330]]
    assert count_test(table).statistic == pytest.approx(float(chi_square(table)), rel=0.005)


@pytest.mark.parametrize("test", ["fisher", "chi-square"])
def test_random_tables_answer_beyond_counting(test):
    table = np.random.default_rng(1).poisson(40, (6, 6))
    result = count_test(table, test, rng=0)
    assert (result.method, result.draws) == ("monte-carlo", 99_999)
    assert result.pvalue == pytest.approx(result.curve_pvalue, abs=0.01)
    assert "Monte Carlo" in str(result)
    with pytest.raises(moodviz.TooLargeError):
        count_test(table, test, method="exact")


@pytest.mark.parametrize("test", ["fisher", "chi-square", "mcnemar"])
def test_monte_carlo_by_name_estimates_the_same_pvalue(test):
    low, high = count_test([[0, 7], [6, 8]], test, method="monte-carlo", rng=0).pvalue_interval
    assert low <= count_test([[0, 7], [6, 8]], test).pvalue <= high


def test_mcnemars_curve_is_that_of_r():
    """mcnemar.test gives 16.818 with its correction, and 17.356 without."""
    for corrected, theirs in ((True, 16.818), (False, 17.356)):
        result = count_test([[794, 150], [86, 570]], "mcnemar", continuity=corrected)
        assert result.z**2 == pytest.approx(theirs, abs=5e-4)
        assert result.curve_pvalue == pytest.approx(stats.chi2.sf(theirs, 1), rel=1e-3)


def test_paired_answers_may_have_an_empty_row_or_no_change():
    assert count_test([[10, 5], [0, 0]], "mcnemar").pvalue == 2 / 32
    unchanged = count_test([[10, 0], [0, 4]], "mcnemar")
    assert "no subject gave two different answers" in verdict(unchanged, 0.05)


def test_an_empty_row_or_column_is_left_out_with_a_note():
    result = count_test({"a": [3, 0, 1], "b": [0, 0, 0], "c": [1, 0, 3]})
    assert (result.table.tolist(), result.names) == (TEA, ("a", "c"))
    assert result.notes == ('Left out "b" and column 2: all counts there are 0.',)
    assert moodviz.design_test("counts", [[3, 1], [0, 0], [1, 3]]).pvalue == 34 / 70


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ([[3, -1], [1, 3]], {}, "-1 in row 1, column 2 is not a count"),
        ([[3, 1], [1.5, 3]], {}, "1.5 in row 2, column 1 is not a count"),
        ([[3, 1], [math.nan, 3]], {}, "nan in row 2"),
        ([[3, 1], ["1", 3]], {}, "'1' in row 2"),
        ([[3, 1], [1]], {}, "Row 2 has 1 counts"),
        ([3, 1, 1, 3], {}, "list of rows"),
        (np.array(3), {}, "list of rows"),
        ([[3, 1]], {}, "at least two rows"),
        ([[0, 0], [0, 0]], {}, "Every count is 0"),
        ([[0, 0], [1, 3]], {}, "A row of this 2 × 2 table is empty"),
        ([[0, 0, 0], [1, 3, 2]], {}, "Only one row"),
        ([[10**9, 1], [1, 3]], {}, "limit"),
        ([[3, 1, 2], [1, 3, 2]], {"alternative": "less"}, "Only Fisher's test of a 2 × 2"),
        (TEA, {"test": "chi-square", "alternative": "less"}, "Only Fisher's test of a 2 × 2"),
        ([[3, 1, 2], [1, 3, 2]], {"test": "mcnemar"}, "needs a 2 × 2 table"),
        (TEA, {"test": "mood"}, "Choose from 'fisher'"),
        (TEA, {"test": sum}, "no function"),
        (TEA, {"names": ["a"]}, "list of 2 names"),
    ],
)
def test_bad_input_names_its_cause(table, options, cause):
    with pytest.raises((InputError, moodviz.TooLargeError), match=cause):
        count_test(table, **options)


def test_the_sentences_have_the_users_names():
    result = count_test({"Drug": [9, 1], "Placebo": [2, 8]})
    assert 'the share of column 1 is higher for "Drug" than for "Placebo"' in verdict(result, 0.05)
    assert '9 of 10 (90%) for "Drug"' in result.for_a_paper()
    assert str(pickle.loads(pickle.dumps(result))) == str(result)


def test_the_working_lists_the_tables_that_make_the_pvalue():
    result = count_test([[0, 7], [6, 8]])
    listed = next(step for step in result.working() if step.title.startswith("The tables"))
    extreme = [float(row[4]) for row in listed.table.rows if row[5]]
    assert sum(extreme) == pytest.approx(result.pvalue, rel=1e-3)
    assert "χ² = 0.5 + 0.5 + 0.5 + 0.5 = 2" in str(count_test(TEA, "chi-square").working())


@pytest.mark.parametrize("alpha", [0.05, 0.1])
@pytest.mark.parametrize(("m", "n", "k"), [(7, 14, 6), (3, 3, 3), (4, 4, 4), (5, 25, 6), (9, 4, 7)])
def test_the_critical_values_reject_what_the_pvalue_does(m, n, k, alpha):
    for table in every_table([m, n], [k, m + n - k]):
        result = count_test(table)
        found = Rejection.of(result.null, alpha, "two-sided").values
        is_low = found.lower is not None and result.statistic <= found.lower
        is_high = found.upper is not None and result.statistic >= found.upper
        assert (is_low or is_high) == (result.pvalue <= alpha)


@pytest.mark.parametrize("seed", range(24))
def test_the_odds_ratio_is_that_of_scipy(seed):
    table = seeded_table(seed, (2, 2), most=[4, 12, 300][seed % 3])
    theirs = stats.contingency.odds_ratio(table)
    for side, level in (("two-sided", 0.95), ("less", 0.9), ("greater", 0.99)):
        ours = moodviz.count_estimate(table, confidence_level=level, alternative=side)
        expected = theirs.statistic, *theirs.confidence_interval(level, side)
        assert (ours.value, ours.low, ours.high) == pytest.approx(expected, rel=1e-7)
        assert ours.is_exact
        assert str(pickle.loads(pickle.dumps(ours))) == str(ours)
        assert moodviz.plot(ours).layout.xaxis.title.text == "Supposed odds ratio"
        assert "interval" in str(ours.working())


def test_the_odds_ratio_of_a_large_table_is_near_woolfs():
    found = moodviz.count_estimate([[300_000, 200_000], [200_000, 300_000]])
    error = 1.959964 * math.sqrt(2 / 300_000 + 2 / 200_000)
    assert (found.low, found.high) == pytest.approx(2.25 * np.exp([-error, error]), rel=2e-5)


def test_the_paired_odds_ratio_has_the_binomial_interval():
    found = moodviz.count_estimate([[794, 150], [86, 570]], "mcnemar")
    shares = np.array([150 / 236, *stats.binomtest(150, 236).proportion_ci()])
    assert (found.value, found.low, found.high) == pytest.approx(shares / (1 - shares))


def test_only_two_by_two_has_an_odds_ratio():
    with pytest.raises(InputError, match="Only a 2 × 2"):
        moodviz.count_estimate([[2, 8, 6], [8, 2, 4]])
    assert "odds ratio" in count_test(TEA).for_a_paper()
    assert "odds ratio" not in count_test([[2, 8, 6], [8, 2, 4]], "chi-square").for_a_paper()


def test_the_distribution_of_chi_square_is_that_of_the_list():
    rows, columns, listed = [4, 3, 5], [6, 2, 4], {}
    for table in every_table(rows, columns):
        listed[chi_square(table)] = listed.get(chi_square(table), 0) + probability(table)
    found = moodviz.count_distribution(rows, columns, "chi-square")
    assert found.support == pytest.approx(list(map(float, sorted(listed))))
    assert found.probabilities == pytest.approx([float(listed[each]) for each in sorted(listed)])
    assert found.mean() == pytest.approx(4 * 12 / 11)
    observed = count_test([[4, 0, 0], [1, 1, 1], [1, 1, 3]])
    at_least = moodviz.count_distribution(rows, columns).at_least(observed.statistic)
    assert at_least == pytest.approx(observed.pvalue)
    with pytest.raises(InputError, match="rows add up to 12, but the columns to 8"):
        moodviz.count_distribution(rows, [4, 4])


def test_a_strong_association_in_a_large_table_gets_a_pvalue():
    table = np.full((4, 4), 3000) + 200 * np.eye(4, dtype=int)
    result = count_test(table, "chi-square", rng=0)
    assert result.curve_pvalue < 1e-4
    assert result.pvalue == pytest.approx(result.curve_pvalue, rel=0.4)
