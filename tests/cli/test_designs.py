"""Pairs, groups and joint tests in the command."""

import csv
import io
import json

import pytest
from reference import DESIGNS, SAMPLES

SLEEP, PLANTS = SAMPLES / "sleep.csv", SAMPLES / "plants.csv"


def test_pairs(command):
    status, output, _ = command("test", SLEEP, "--paired", "--zeros", "pratt", "--json")
    found = json.loads(output)["results"]
    assert status == 0
    assert [(r["test"], r["statistic"], r["pvalue"]) for r in found] == [
        ("signed-rank", 54, 2 / 512),
        ("sign", 9, 2 / 512),
    ]
    assert DESIGNS["pairs"]["sleep"]["estimate"].items() <= found[0]["estimate"].items()


def test_pairs_tested_as_two_samples_get_a_warning_and_their_result(command):
    status, output, notes = command("test", SLEEP)
    assert (status, "Mood's test" in output, "use --paired" in notes) == (0, True, True)


def test_json_says_which_pairs_were_left_out(command, tmp_path):
    (tmp_path / "gaps.csv").write_text("pre,post\n5,1\n,2\n7,3\n9,4\n")
    found = json.loads(command("test", tmp_path / "gaps.csv", "--paired", "--json")[1])
    assert "Left out 1 pair with a missing member." in found["notes"]


def test_groups_with_their_pairwise_tests(command):
    first = json.loads(command("test", PLANTS, "--all-groups", "--json")[1])["results"][0]
    known = DESIGNS["groups"]["plantgrowth"]["kruskal-wallis"]
    assert first["pvalue"] == known["at_least"] / known["arrangements"]
    assert first["chi_square_pvalue"] == pytest.approx(0.01842, abs=5e-6)  # as R prints it
    last = first["pairwise"][-1]
    assert (last["first"], last["second"], last["holm_pvalue"]) == (
        "trt1",
        "trt2",
        3 * last["pvalue"],
    )
    assert "Holm" not in command("test", PLANTS, "--all-groups", "--no-pairwise")[1]


def test_a_joint_test(command):
    output = command("test", SAMPLES / "coal.csv", "--test", "lepage", "--test", "cucconi")[1]
    assert ("20 of 252" in output, "16 of 252" in output) == (True, True)


@pytest.mark.parametrize(
    ("flags", "advice"),
    [
        ("", "--all-groups"),
        ("--test sign", "Use --paired"),
        ("--all-groups --alternative less", "has one tail"),
        ("--all-groups --zeros pratt", "does not apply to several groups"),
        ("--all-groups --test david", "no test for several groups"),
    ],
)
def test_a_wrong_design_is_named(command, flags, advice):
    status, output, error = command("test", PLANTS, *flags.split())
    assert (status, output, advice in error) == (2, "", True)


def rows(command, *flags):
    return list(csv.DictReader(io.StringIO(command("table", *flags)[1])))


def test_tables_have_the_textbook_critical_values(command):
    signed = rows(command, "--test", "signed-rank", "--max-size", 20)
    lower = {int(row["n"]): row["lower"] for row in signed if row["alpha"] == "0.025"}
    assert [float(lower[n]) for n in (6, 10, 15, 20)] == [0, 8, 25, 52]
    dealt = rows(command, "--test", "kruskal-wallis", "--max-size", 5)
    upper = {
        row["n1"] + row["n2"] + row["n3"]: row["upper"] for row in dealt if row["alpha"] == "0.05"
    }
    found = [float(upper[sizes]) for sizes in ("333", "444", "555")]
    assert found == pytest.approx([5.6, 5.692, 5.78], abs=5e-4)


def test_an_alternative_goes_to_the_tests_that_have_sides(command):
    flags = ["--all-groups", "--test", "kruskal-wallis", "--alternative", "greater", "--json"]
    found = json.loads(command("test", PLANTS, *flags, "--test", "jonckheere")[1])
    assert [each["alternative"] for each in found["results"]] == ["two-sided", "greater"]
    assert "The Kruskal–Wallis test has no one-sided form." in found["notes"]
    assert command("test", PLANTS, *flags)[0] == 2
