"""Each way to count tables, against a list of them all."""

import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from reference_tables import chi_square, every_table, probability
from scipy import stats

from moodviz.engines.counting import tables as counting
from moodviz.engines.counting import whole_table
from moodviz.engines.problems.tables import ChiSquareProblem, CornerProblem, ProbabilityProblem
from scripts.soak import tables as soak

MARGINS = [
    ([3, 4], [2, 2, 3]),
    ([5, 1, 4], [3, 7]),
    ([4, 4, 4], [4, 4, 4]),
    ([2, 6, 3], [1, 5, 2, 3]),
    ([3, 2, 2, 3], [4, 1, 3, 2]),
    ([9, 8], [1, 2, 3, 4, 5, 2]),
]


@pytest.mark.parametrize("is_turned", [False, True])
@pytest.mark.parametrize("plan", [counting._plan_whole, counting._plan_halves])
@pytest.mark.parametrize("kind", [ChiSquareProblem, ProbabilityProblem])
@pytest.mark.parametrize(("rows", "columns"), MARGINS, ids=str)
def test_every_tail_is_that_of_the_list(rows, columns, kind, plan, is_turned):
    problem, every = kind.of(np.array(rows), np.array(columns)), every_table(rows, columns)
    law = plan(counting._Filling(problem, is_turned)).build()
    chances = [probability(table) for table in every]
    extremity = list(map(chi_square, every)) if kind is ChiSquareProblem else [-p for p in chances]
    keys = problem.keys_of_tables(np.moveaxis(every, 0, -1))
    assert law.mass_and_mean(1)[0] == pytest.approx(1)
    for level, key in dict(zip(extremity, keys.tolist(), strict=True)).items():
        upper = sum(p for p, each in zip(chances, extremity, strict=True) if each >= level)
        lower = sum(p for p, each in zip(chances, extremity, strict=True) if each <= level)
        assert law.at_least(key - problem.slack) == pytest.approx(float(upper), rel=1e-10)
        assert law.at_most(key + problem.slack) == pytest.approx(float(lower), rel=1e-10)


@pytest.mark.parametrize(("m", "n", "k"), [(4, 4, 4), (7, 14, 6), (300, 5, 9), (4000, 6000, 3000)])
def test_the_corner_is_hypergeometric(m, n, k):
    problem = CornerProblem(np.array([m, n]), np.array([k, m + n - k]))
    table, theirs = whole_table(problem), stats.hypergeom(m + n, m, k)
    shown = table.probabilities > 1e-300
    assert table.probabilities[shown] == pytest.approx(theirs.pmf(table.keys[shown]), rel=1e-9)
    assert theirs.pmf([table.keys[0] - 1, table.keys[-1] + 1]).max() < 1e-300
    assert [*map(float, problem.moments), *problem.shape()] == pytest.approx(theirs.stats("mvsk"))


def test_the_opposite_corners_are_those_that_are_no_more_probable():
    for m, n, k in np.ndindex(8, 8, 15):
        if not (m and n and 0 < k < m + n):
            continue
        problem = CornerProblem(np.array([m, n]), np.array([k, m + n - k]))
        corners = range(problem.bounds[0], problem.bounds[1] + 1)
        ways = {a: math.comb(m, a) * math.comb(n, k - a) for a in corners}
        for a in corners:
            low, high = sorted([Fraction(a), problem.opposite(a)])
            assert {b for b in corners if not low < b < high} == {
                b for b in corners if ways[b] <= ways[a]
            }
            assert {b for b in corners if not low <= b <= high} == {
                b for b in corners if ways[b] < ways[a]
            }


@pytest.mark.parametrize("seed", range(14))
def test_a_little_of_the_soak(seed):
    tally = Counter()
    assert list(soak.findings_for(seed, tally)) == []
    assert tally["tables"] == 2
