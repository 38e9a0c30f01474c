"""Right answers are accepted, and a slip is named only where it gives another number."""

import numpy as np
import pytest
from on_ranks import TESTS
from scipy import stats

from moodviz import InputError
from moodviz.practice import decision
from moodviz.practice.choosing import study
from moodviz.practice.problems import Exercise, exercise, exercises
from moodviz.practice.ranking import ranks_of
from moodviz.practice.statistic import known_statistics
from moodviz.practice.stories import STORIES
from moodviz.practice.tasks import tasks_of
from moodviz.practice.typed import numbers_in


def typed(rows):
    return [" ".join(f"{value:g}" for value in row) for row in rows]


def own_ranks(problem):
    samples, design = [np.array(each) for each in problem.samples], problem.design.name
    if design == "pairs":
        d = (samples[0] - samples[1]).round(6)
        return [d if problem.test == "sign" else stats.rankdata(abs(d[d != 0]))]
    if design in ("blocks", "association"):
        return stats.rankdata(samples, axis=0 if design == "blocks" else 1)
    return np.split(stats.rankdata(np.concatenate(samples)), np.cumsum([*map(len, samples)])[:-1])


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("ties", [False, True])
def test_right_answers_are_accepted_and_slips_are_named(test, ties):
    for problem in exercises(test, 1, 6, ties):
        hypotheses, ranks, statistic, evidence, conclusion = tasks_of(problem)
        result = problem.result
        for task in (hypotheses, conclusion):
            assert [task.mark([each]).is_right for each in task.options].count(True) == 1
        assert conclusion.answer.startswith("Reject") == problem.rejects
        assert ranks.mark(typed(own_ranks(problem))).is_right
        assert ranks.mark([each.replace(".", ",") for each in typed(own_ranks(problem))]).is_right
        assert statistic.mark([f"{result.statistic:.3f}".replace(".", ",")]).is_right
        assert not statistic.mark([f"{result.statistic + 1000:g}"]).is_right
        for p in (result.pvalue, result.curve_pvalue):
            assert evidence.mark(["", f"p = {p:#.3g}"]).is_right
        assert evidence.mark([decision.region(problem), ""]).is_right

        for slip, _, rows in ranks_of(problem).slips:
            mark, right = ranks.mark(typed(rows)), own_ranks(problem)
            differs = [sorted(row) for row in rows] != [sorted(row) for row in right]
            assert not differs or (mark.slip and not mark.is_right), slip


def made(test, x, y, alternative="two-sided"):
    story = STORIES[TESTS[test].design][0]
    return tasks_of(Exercise(test, story, (x, y), alternative, 0.05))[1:4]


# In order: 1, 2, 4, 4, 6, 7, 8, 9, 11, 12. x has the ranks 1, 2, 3.5, 5 and 8.
X, Y = (1, 2, 4, 6, 9), (4, 7, 8, 11, 12)
# The differences are 5, -2, 0, 2, 7, 9, -1, 8, 11.
AFTER, BEFORE = (15, 8, 10, 12, 17, 19, 9, 18, 21), (10,) * 9


@pytest.mark.parametrize(
    ("test", "step", "given", "outcome"),
    [
        ("wilcoxon", 0, ["8 5 3,5 2 1", "3½; 6; 7; 9; 10"], True),
        ("wilcoxon", 0, ["1,2,3.5,5,8", "3.5, 6, 7, 9, 10"], True),
        ("wilcoxon", 0, ["1 2 3 4 5", "1 2 3 4 5"], "each by itself"),
        ("wilcoxon", 0, ["1 2 3 5 8", "4 6 7 9 10"], "mid-ranks"),
        ("wilcoxon", 0, ["1 2 3 5 8", "3 6 7 9 10"], "mid-ranks"),
        ("wilcoxon", 0, ["10 9 7.5 6 3", "7.5 5 4 2 1"], "downwards"),
        ("wilcoxon", 1, ["W = 19,5"], True),
        ("wilcoxon", 1, ["4.5"], True),
        ("wilcoxon", 1, ["20.5"], True),
        ("wilcoxon", 1, ["35.5"], "other sample"),
        ("wilcoxon", 1, ["15"], "each by itself"),
        ("wilcoxon", 1, ["19"], "mid-ranks"),
        ("mann-whitney-u", 1, ["20,5"], True),
        ("mann-whitney-u", 1, ["19.5"], "rank sum"),
        ("mann-whitney-u", 2, ["2", ""], True),  # the printed table, at 5 + 5
        ("mann-whitney-u", 2, ["±1,96", ""], True),
        ("mann-whitney-u", 2, ["1.645", ""], "not doubled"),
        ("mann-whitney-u", 2, ["", "28/252"], True),
        ("mann-whitney-u", 2, ["", "11,1 %"], True),
        ("mann-whitney-u", 2, ["", "0.0556"], "not doubled"),
        ("mann-whitney-u", 1, ["4"], "ties in U"),
        ("mann-whitney-u", 2, ["U <= 2", ""], True),
        ("mann-whitney-u", 2, ["2 ≥ U", ""], True),
        ("mann-whitney-u", 2, ["U < 3", ""], True),  # a table of quantiles
        ("mann-whitney-u", 2, ["U < 2", ""], "strict"),
        ("mann-whitney-u", 2, ["Reject H0 if U<=2, U>=23", ""], True),
        ("mann-whitney-u", 2, ["z_crit = ±1.96 (α = 0.05)", ""], True),
        ("mann-whitney-u", 2, ["U > 1.96", ""], ""),
        ("mann-whitney-u", 2, ["", "p = 0.111 > 0.05"], True),
        ("mann-whitney-u", 2, ["|z| > 1.96", ""], True),
        ("mann-whitney-u", 2, ["z < −1.96 or z > 1.96", ""], True),
        ("mann-whitney-u", 2, ["U >= 2", ""], "turned round"),
        ("mann-whitney-u", 2, ["z < 1.96", ""], "turned round"),
        ("mann-whitney-u", 2, ["", "p > 0.05"], True),
        ("mann-whitney-u", 2, ["", "0,05<p<0,2"], True),
        ("mann-whitney-u", 2, ["", "p < 0.05"], ""),  # false
        ("mann-whitney-u", 2, ["", "p < 0.2"], ""),  # true, but it decides nothing
        ("ansari-bradley", 0, ["1 2 3.5 5 3", "3.5 5 4 2 1"], "scores"),
        ("kendall", 1, ["10"], True),
        ("spearman", 2, ["t > 3.182", ""], True),
        ("signed-rank", 0, ["4 2.5 - 2.5 5 7 1 6 8"], True),
        ("mood", 1, ["43"], True),  # 4.5² + 3.5² + 2² + 0.5² + 2.5²
        ("mood", 1, ["43.25"], True),  # with the scores of ranks 3 and 4 averaged
        ("signed-rank", 0, ["4 -2.5 2.5 5 7 -1 6 8"], True),
        ("signed-rank", 0, ["4 2.5 -2.5 5 7 -1 6 8"], "signs"),
        ("signed-rank", 0, ["-4 2.5 -2.5 -5 -7 1 -6 -8"], "signs"),
        ("signed-rank", 0, ["+4 +2.5 +2.5 +5 +7 +1 +6 +8"], "signs"),
        ("signed-rank", 0, ["4 2.5 0 2.5 5 7 1 6 8"], True),
        ("signed-rank", 0, ["5 3.5 1 3.5 6 8 2 7 9"], "zeros"),
        ("signed-rank", 1, ["32.5"], True),
        ("signed-rank", 1, ["3.5"], True),
        ("signed-rank", 1, ["38.5"], "zeros"),
        ("signed-rank", 2, ["3", ""], True),  # the printed table, at n = 8
        ("sign", 0, ["-5 2 0 -2 -7 -9 1 -8 -11"], "other sample"),
        ("sign", 2, ["", "0.289"], True),
        ("sign", 2, ["", "0.508"], "zeros"),
    ],
)
def test_answers_worked_out_by_hand(test, step, given, outcome):
    samples = (AFTER, BEFORE) if TESTS[test].design == "pairs" else (X, Y)
    mark = made(test, *samples)[step].mark(given)
    assert mark.is_right if outcome is True else (mark.is_right, mark.slip) == (False, outcome)


def test_the_wrong_tail_and_needless_doubling():
    *_, evidence = made("mood", (1, 2, 9, 10, 12), (4, 5, 6, 7, 8), "greater")
    p = stats.permutation_test(
        ([20.25, 12.25, 6.25, 12.25, 20.25], [6.25, 2.25, 0.25, 0.25, 2.25]),
        lambda x, y: sum(x),
        alternative="greater",
    ).pvalue
    assert evidence.mark(["65.25", f"{p:.4f}"]).is_right
    assert evidence.mark(["17.25", ""]).slip == "wrong tail"
    assert evidence.mark(["", "1"]).slip == "wrong tail"
    assert evidence.mark(["", f"{2 * p:.4f}"]).slip == "doubled"


def test_the_published_table_of_m_is_accepted_with_its_own_rule():
    evidence = tasks_of(exercise("mood", 1))[3]  # 7 + 5, two-sided at 0.1
    for given in ("51.75 113.75", "M < 51.75 or M > 113.75"):
        assert "strictly beyond" in evidence.mark([given, ""]).text
        assert evidence.mark([given, ""]).is_right
    assert not evidence.mark(["M ≤ 51.75", ""]).is_right


def test_a_one_sided_rank_sum_has_one_critical_value():
    evidence = tasks_of(exercise("wilcoxon", 1))[3]
    marks = [evidence.mark([given, ""]) for given in ("W ≥ 40", "U ≤ 5", "W <= 40", "W ≤ 20")]
    assert [mark.slip for mark in marks[2:]] == ["turned round", "wrong tail"]
    assert [mark.is_right for mark in marks] == [True, True, False, False]
    assert evidence.mark(["", "p < 0.01"]).is_right
    assert [evidence.mark([each, ""]).slip for each in ("W > 39", "W > 40", "W ≥ 39")] == [
        "", "strict", "one too far"
    ]  # fmt: skip


def test_a_slip_that_changes_nothing_is_not_named():
    _, statistic, _ = made("mood", (1, 2, 3, 4, 5), (6, 7, 8, 9, 10))
    assert statistic.mark(["41.25"]).is_right  # as it is for y, and for x ranked by itself
    problem = Exercise("mood", STORIES["two-samples"][0], ((1, 2, 3), (4, 5, 6)), "less", 0.05)
    assert [each.slip for each in known_statistics(problem) if each.slip] == []


def test_rounding_must_leave_enough():
    _, statistic, _ = tasks_of(problem := exercise("spearman", 1))[1:4]
    value = problem.result.statistic
    assert statistic.mark([f"{value:.2f}"]).is_right
    assert round(value, 1) != value
    assert "more digits" in statistic.mark([f"{value:.1f}"]).text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "you gave none"),
        ("1 2", "needs 3 numbers, and you gave 2"),
        ("1 two 3", '"two" is not'),
    ],
)
def test_what_cannot_be_read_is_named(text, cause):
    with pytest.raises(InputError, match=cause):
        numbers_in(text, [3])


def test_one_test_suits_each_study_and_every_choice_is_explained():
    answers = set()
    for task in (study(seed).task for seed in range(60)):
        marks = [task.mark([option]) for option in task.options]
        assert [mark.is_right for mark in marks].count(True) == 1
        assert all(len(mark.text) > 40 for mark in marks)
        answers.add(task.answer)
    assert answers == set(task.options)
