"""Exercises with a table of counts, worked as a student with SciPy would."""

import numpy as np
import pytest
from apptest import opened, text
from scipy import stats

from moodviz.practice.problems import exercises
from moodviz.practice.tasks import tasks_of


def typed(rows):
    return [" ".join(f"{value:.2f}" for value in row) for row in rows]


def concludes(problem, statistic, limit, p, rejects):
    first = tasks_of(problem)[2].mark([statistic])
    second = tasks_of(problem, first.route)[3].mark([limit, p])
    last = tasks_of(problem, second.route)[4]
    return first.is_right and second.is_right and last.mark([last.options[not rejects]]).is_right


@pytest.mark.parametrize("seed", range(4))
def test_chi_square_with_and_without_yates(seed):
    sheet = exercises("chi-square", seed, 6)
    assert sum(each.rejects for each in sheet) == 3
    for problem in sheet:
        for yates in (False, True):
            value, p, freedom, expected = stats.chi2_contingency(problem.samples, yates)
            limit, rejects = stats.chi2.isf(problem.alpha, freedom), p <= problem.alpha
            assert rejects == problem.rejects
            assert concludes(problem, f"{value:.3f}", f"{limit:.3f} (df = {freedom})", "", rejects)
            assert concludes(problem, f"{value:.3f}", "", f"{p:#.3g}", rejects)
        assert expected.min() >= 5
        assert tasks_of(problem)[1].mark(typed(expected)).is_right
        assert not tasks_of(problem)[1].mark(typed(expected + 0.5)).is_right


@pytest.mark.parametrize("seed", range(4))
def test_fishers_test(seed):
    for problem in exercises("fisher", seed, 6):
        table = np.array(problem.samples, int)
        p = stats.fisher_exact(table, problem.alternative).pvalue
        assert tasks_of(problem)[1].mark(typed([table.sum(1), table.sum(0)])).is_right
        assert concludes(problem, str(table[0, 0]), "", f"{p:#.3g}", p <= problem.alpha)
        alone = stats.hypergeom(table.sum(), table[0].sum(), table[:, 0].sum()).pmf(table[0, 0])
        if abs(alone - p) > 1e-9:
            assert tasks_of(problem)[3].mark(["", f"{alone:#.4g}"]).slip


def test_the_usual_slips_are_named():
    problem = next(
        p for p in exercises("chi-square", 1, 12) if np.all(p.samples) and p.story.columns[2:]
    )
    table, (_, expected_counts, statistic, evidence, _) = (
        np.array(problem.samples),
        tasks_of(problem),
    )
    squares = (table - stats.contingency.expected_freq(table)) ** 2
    assert expected_counts.mark(typed(np.full(table.shape, table.mean()))).slip == "even shares"
    assert statistic.mark([f"{squares.sum():.3f}"]).slip == "not divided"
    assert statistic.mark([f"{(squares / table).sum():.3f}"]).slip == "by observed"
    said = evidence.mark([f"{stats.chi2.isf(problem.alpha, 5):.3f}", ""]).text
    assert "df = 5. It has (rows − 1) × (columns − 1)" in said


@pytest.mark.parametrize("test", ["fisher", "chi-square"])
def test_the_page_offers_no_ties(test):
    app = opened("Practice", f"test={test}")
    assert "Step 1 of 5" in text(app)
    assert not app.toggle
