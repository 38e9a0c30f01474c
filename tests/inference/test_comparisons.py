"""Dunn's comparisons, those with a control, and one-sided ones."""

import json
import pickle
from itertools import permutations, product

import numpy as np
import pytest
from apptest import opened, ran, text, unfolded, widget
from scipy import stats

from moodviz import InputError, block_test, k_sample_test
from moodviz.exports.sentences import which_differ
from moodviz.inference.multiplicity import holm
from scripts import comparisons

GROUPS = {
    "placebo": [2.9, 3.0, 2.5, 2.6, 3.2],
    "low": [3.8, 2.7, 4.0, 2.4, 3.0],
    "middle": [2.8, 3.4, 3.7, 2.2, 2.0, 3.0],
    "high": [4.1, 4.4, 3.8, 5.0],
}
PULSE = np.transpose(
    [
        [72, 96, 88, 92, 74, 76, 82],
        [120, 120, 132, 120, 101, 96, 112],
        [76, 95, 104, 96, 84, 72, 76],
    ]
)
APART = {name: np.arange(4) + 10 * i for i, name in enumerate("abcde")}


def test_dunn_for_tied_groups_is_that_of_scikit_posthocs():
    """posthoc_dunn, in version 0.19."""
    found = k_sample_test(GROUPS).pairwise(procedure="dunn")
    plain = [
        0.5032323265,
        0.9925619232,
        0.009145690126,
        0.4902845853,
        0.04821921454,
        0.006932467038,
    ]
    assert [each.result.pvalue for each in found] == pytest.approx(plain)
    adjusted = [1, 1, 0.04572845063, 1, 0.1928768582, 0.04159480223]
    assert found.to_frame().holm_pvalue.tolist() == pytest.approx(adjusted)
    assert set(found.to_frame().method) == {"normal"}
    assert "normal approximation" in str(pickle.loads(pickle.dumps(found))[0].result)


def test_dunn_for_blocks_is_that_of_scikit_posthocs():
    """posthoc_siegel_friedman, in version 0.19."""
    found = block_test(PULSE).pairwise(procedure="dunn")
    assert [a.holm.value for a in found] == pytest.approx(
        [0.009850382958, 0.7892680261, 0.01505263033]
    )


def test_in_tied_blocks_z_has_the_variance_1_over_the_arrangements():
    blocks = [[1, 1, 2], [3, 5, 4], [2, 7, 7]]
    z = [
        block_test(table, method="normal").pairwise(procedure="dunn")[0].result.z
        for table in product(*map(permutations, blocks))
    ]
    assert (np.mean(z), np.var(z)) == pytest.approx((0, 1))


@pytest.mark.parametrize("side", ["two-sided", "less", "greater"])
def test_with_a_control_in_each_direction(side):
    untied = {name: np.add(each, i / 100) for i, (name, each) in enumerate(GROUPS.items())}
    result = k_sample_test(untied)
    found = result.pairwise(control="low", alternative=side)
    assert [(a.first, a.second) for a in found] == [
        (n, "low") for n in ("placebo", "middle", "high")
    ]
    theirs = [
        stats.mannwhitneyu(untied[a.first], untied["low"], alternative=side).pvalue for a in found
    ]
    assert [each.holm.value for each in found] == pytest.approx(holm(theirs))

    z = {(a.first, a.second): a.result.z for a in result.pairwise(procedure="dunn")}
    for each in result.pairwise(procedure="dunn", control="low", alternative=side):
        own = z.get((each.first, "low")) or -z["low", each.first]
        tails = {"less": stats.norm.cdf(own), "greater": stats.norm.sf(own)}
        assert each.result.pvalue == pytest.approx(tails.get(side, 2 * min(tails.values())))


def test_blocks_take_a_control_and_a_side():
    table = np.array(PULSE) + np.arange(21).reshape(7, 3) ** 2 / 1000
    found = block_test(table, names=[0, 10, 20]).pairwise(control=0, alternative="greater")
    theirs = [
        stats.wilcoxon(table[:, j], table[:, 0], alternative="greater").pvalue for j in (1, 2)
    ]
    assert [each.result.pvalue for each in found] == pytest.approx(theirs)


def test_the_sentence_names_the_groups_and_the_direction():
    result = k_sample_test(APART, rng=0, method="quick")
    assert "no pair can reach" in which_differ(result.pairwise(), 0.05)
    said = which_differ(result.pairwise(procedure="dunn"), 0.05)
    assert said.endswith('3 of 10 pairs: "d" is higher than "a"; "e" is higher than "a" and "b".')
    wide = {
        "narrow": np.arange(-5, 6) / 10,
        "wide": np.r_[-16:-10, 10:16],
        "too": np.arange(-5, 6) / 9,
    }
    assert '"wide" is more spread out than "narrow" and "too"' in which_differ(
        k_sample_test(wide, "mood", method="normal").pairwise(), 0.05
    )


@pytest.mark.parametrize(
    ("test", "options", "cause"),
    [
        ("kruskal-wallis", {"control": "none"}, 'no "none" to be the control. Choose "placebo"'),
        ("kruskal-wallis", {"procedure": "tukey"}, "Choose from 'by-pair', 'dunn'"),
        ("kruskal-wallis", {"alternative": "up"}, "alternative cannot be"),
        ("kruskal-wallis", {"procedure": "dunn", "method": "exact"}, "normal curve"),
        ("mood", {"procedure": "dunn"}, "of location"),
    ],
)
def test_what_does_not_apply_is_refused(test, options, cause):
    with pytest.raises(InputError, match=cause):
        k_sample_test(GROUPS, test, method="normal").pairwise(**options)


def test_the_command(command, tmp_path):
    (file := tmp_path / "doses.txt").write_text("\n".join(f"{k}: {v}" for k, v in GROUPS.items()))
    flags = "--all-groups", "--procedure", "dunn", "--alternative", "greater", "--control"
    printed = json.loads(
        command("test", file, *flags, "placebo", "--json", "--method", "normal")[1]
    )
    last = printed["results"][0]["pairwise"][-1]
    assert (last["first"], last["second"], last["test"]) == ("high", "placebo", "dunn")
    assert last["holm_pvalue"] == pytest.approx(3 * 0.009145690126 / 2)
    assert "to be the control" in command("test", file, *flags, "none", "--method", "normal")[2]


def test_the_calculator_offers_them_and_its_script_follows():
    app = opened("Calculator", "design=groups&focus=kruskal-wallis")
    ran(app.text_area[0].set_value("\n".join(f"{k}: {v.tolist()}" for k, v in APART.items())))
    assert "have more room" in text(app)
    ran(widget(app, "Comparisons").set_value("dunn"))
    ran(widget(app, "Control").set_value("b"))
    assert '1 of 4 pairs: "e" is higher than "b"' in text(app)
    assert "b" not in app.query_params.values()
    assert "pairwise(procedure='dunn', control='b')" in unfolded(app, "working").code[0].value


def test_the_advice_on_which_to_use_holds():
    def found(setting):
        return [comparisons.rates(setting, each, 100) for each in ("by-pair", "dunn")]

    (_, by_pair), (_, by_dunn) = found(comparisons.Setting("", 4, 3))
    assert by_pair == 0 < by_dunn
    (alarms, by_pair), (_, by_dunn) = found(comparisons.Setting("", 10, 6, second_shift=1.5))
    assert by_pair > by_dunn
    assert alarms <= 0.08
