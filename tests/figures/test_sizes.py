"""What the sliders and the pointer look up, against brute force and SciPy."""

import json
import re
from itertools import combinations

import numpy as np
import plotly.graph_objects as go
import pytest
from apptest import unpacked
from scipy import stats

import moodviz
from moodviz.distribution.null import Null
from moodviz.exports.offline import offline_page
from moodviz.figures.encoding import plain
from moodviz.figures.sizes import Look, Sliders
from moodviz.statistics import DESIGNS, GROUPS, MOOD, PAIRS, TWO_SAMPLES
from moodviz.ui.pages.playground import beside


def frame(test, sizes, design=TWO_SAMPLES, **look):
    sliders = Sliders(design, Null(test, sizes, design.name), Look(**look), is_linked=True)
    return unpacked(sliders.frame(sliders.values))


def test_each_value_has_its_tail_and_both_p_values():
    every = np.array([((np.array(x) - 5) ** 2).sum() for x in combinations(range(1, 10), 3)])
    tails = frame("mood", (3, 6))["tails"]
    assert list(map(float, tails["value"])) == sorted(set(every)) == tails["at"]
    for i, value in enumerate(tails["at"]):
        counts = (every <= value).sum(), (every >= value).sum()
        side = int(i >= tails["firstUpper"])
        assert tails["count"][i] == counts[side] == min(counts)
        z = (value - every.mean()) / every.std()
        expected = [counts[side] / 84, stats.norm.cdf(-z if side else z)]
        expected += [min(1, 2 * min(counts) / 84), 2 * stats.norm.sf(abs(z))]
        found = [float(column[i]) for row in tails["rows"] for column in row[1:]]
        assert found == pytest.approx(expected, rel=6e-4)


def test_a_bin_has_the_exact_tail_at_its_inner_edge():
    tails, exact = frame("mood", (25, 24))["tails"], moodviz.null_distribution(25, 24)
    for i in (0, 100, -100, -1):
        value = float(tails["value"][i])
        tail = exact.cdf(value) if i >= 0 else 1 - exact.cdf(value - 0.1)
        assert float(tails["rows"][0][1][i]) == pytest.approx(tail, rel=6e-4)


def test_one_tail_has_one_p_value_and_an_estimate_is_named():
    tails = frame("kruskal-wallis", (2, 2, 2), GROUPS)["tails"]
    assert [[row[0], row[1][-1]] for row in tails["rows"]] == [["p", "0.06667"]]
    assert float(tails["rows"][0][2][-1]) == pytest.approx(stats.chi2.sf(32 / 7, 2), rel=1e-3)
    assert frame("klotz", (30, 30))["tails"]["heading"][1] == "Smoothed"


@pytest.mark.parametrize("look", [{}, {"view": "cdf"}, {"log": True}, {"view": "p-values"}])
@pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)
def test_every_test_has_valid_frames_at_both_ends_of_its_slider(design, look):
    for test in design.rank_tests:
        for size in (max(1, design.tests[test].smallest_m), 8 if design.takes_many else 30):
            found = frame(test, (size,) * len(design.first_sizes), design, **look)
            assert found["answer"].count("**") % 2 == 0
            assert "spec" not in found or go.Figure(found["spec"]).layout.title.text


def test_only_frames_that_a_slider_reaches_are_made():
    sliders = Sliders(TWO_SAMPLES, Null("david", (5, 200)), Look())
    asked = [(30, 30), (7, 200), (1, 5), (31, 5), (5, 10**9), (5,)]
    assert [each for each in asked if sliders.reaches(each)] == [(30, 30), (7, 200)]


def test_json_has_no_nan_and_no_arrays():
    mixed = {"a": np.array([1.5, np.nan, np.inf]), "b": (np.int64(2), [np.array([[True]])])}
    assert json.dumps(plain(mixed)) == '{"a": [1.5, null, null], "b": [2, [[[true]]]]}'


def saved(design, null):
    page = offline_page(Sliders(design, null, Look(), True), beside(MOOD, 0.05, "two-sided"))
    return json.loads(re.search(r'"application/json">(.*?)</script>', page)[1])


def test_a_saved_file_holds_every_size_that_its_sliders_reach():
    data = saved(PAIRS, Null("sign", (80,), "pairs"))
    assert (data["values"], list(data["frames"])) == ([30], [str(n) for n in range(1, 31)])
    data = saved(TWO_SAMPLES, Null("median", (4, 90)))
    assert (data["values"], len(data["frames"])) == ([4, 30], 900)


def test_a_saved_file_has_one_slider_for_a_slow_test():
    data = saved(TWO_SAMPLES, Null("david", (7, 3)))
    assert ([each["label"] for each in data["sliders"]], data["values"]) == (["m = n"], [7])
    assert unpacked(data["frames"]["9"])["spec"]["layout"]["title"]["text"].endswith("9, n = 9")
