"""A short run of `make soak`."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import moodviz
from moodviz.engines.counting import dealing, tie_groups
from scripts.soak.cases import case_from
from scripts.soak.course import CourseTrials, course_case_from
from scripts.soak.trials import Trials


def findings(seeds, tally):
    moodviz.clear_cache()
    cases = (case_from(seed, most=6000) for seed in seeds)
    return [f"{case}: {found}" for case in cases for found in Trials(case, 0.03, tally).findings()]


def test_random_problems_give_no_finding():
    tally = Counter()
    assert findings(range(48), tally) == []
    for engine in (
        "lattice",
        "lattice in halves",
        "groups",
        "groups in halves",
        "inversion",
        "smoothing",
        "signs",
        "dealing",
    ):
        assert tally[engine] > 0


def test_random_problems_of_the_other_designs_give_no_finding():
    tally, cases = Counter(), map(course_case_from, range(36))
    assert [found for case in cases for found in CourseTrials(case, 0.03, tally).findings()] == []
    assert tally["shuffling"] > 18


def test_an_error_in_the_seventh_digit_is_found(monkeypatch):
    at_most = tie_groups.Halves.at_most
    monkeypatch.setattr(tie_groups.Halves, "at_most", lambda *given: at_most(*given) * (1 - 1e-7))
    assert any("the engines disagree" in finding for finding in findings(range(8), Counter()))


@pytest.mark.parametrize(
    ("seed", "problem"),
    [
        pytest.param(40322, "cucconi, 64 + 64", id="a tail of 0"),
        pytest.param(40698, "siegel-tukey, 5248 + 4407", id="seven tie groups"),
        pytest.param(50338, "mean-difference, 581 + 580", id="a tilt past far outliers"),
        pytest.param(50922, "mean-difference, 10979 + 13", id="a tilt to one atom"),
        pytest.param(60500, "mean-difference, 95 + 5", id="a bracket beside a wild value"),
        pytest.param(70074, "mean-difference, 8371 + 4421", id="a tilt whose weights underflow"),
        pytest.param(400825, "paired-mean, 16 + 16", id="a law that two outliers split"),
    ],
)
def test_problems_that_gave_a_finding(seed, problem):
    case = case_from(seed)
    assert problem in str(case)
    assert list(Trials(case, 2.0).engines_agree()) == []


def test_a_count_that_outgrows_its_memory_steps_aside_and_is_no_finding(monkeypatch):
    monkeypatch.setattr(dealing, "_MOST_BYTES", 1000)
    moodviz.clear_cache()
    case = replace(case_from(51007), samples=tuple(np.arange(9.0).reshape(3, 3)))
    trials = Trials(case, 2.0)
    assert trials.findings() == []
    assert trials.tally["out of memory"] == 1


@pytest.mark.parametrize("seed", [638, 1990, 2369, 7289])
def test_a_bracket_allows_for_a_lattice_that_outliers_put_out_of_reach(seed):
    case = case_from(seed, most=200)
    assert case.shape == "outliers"
    assert list(Trials(case, 2.0).a_nudge_drops_the_ties()) == []


def test_smoothing_lays_out_no_more_nodes_than_fit_in_memory(monkeypatch):
    arange = np.arange

    def modest(*ends, **more):
        assert abs(np.subtract(*[*ends, 0][:2])) < 10**7
        return arange(*ends, **more)

    case = case_from(400360)
    assert "david, 2324 + 2" in str(case)
    monkeypatch.setattr(np, "arange", modest)
    assert list(Trials(case, 2.0).engines_agree()) == []
