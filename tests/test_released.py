"""What was written against a release, or stored with it, keeps working."""

import importlib
import json
import pickle

import pytest
from reference import DATA, ROOT

import moodviz
from moodviz._moved import MOVED
from scripts.dashboard import PATHS
from scripts.record_calls import CALLS, call
from scripts.record_release import objects, public_face

RELEASES = sorted(path.stem for path in (DATA / "released").glob("*.json"))


@pytest.fixture(params=RELEASES)
def release(request):
    return DATA / "released" / request.param


@pytest.fixture
def faces(release):
    return json.loads(release.with_name(f"{release.name}.json").read_text()), public_face()


def test_every_name_takes_the_arguments_that_it_took(faces):
    then, now = (face["names"] for face in faces)
    assert {"two_sample_test", "Distribution.cdf", "statistics.RankStatistic"} <= then.keys()
    for name, old in then.items():
        new = now[name]
        by_position = [parameter for parameter in old if parameter[1] != "KEYWORD_ONLY"]
        assert new[: len(by_position)] == by_position, name
        assert [parameter for parameter in old if parameter not in new] == [], name
        added = [p for p in new if p not in old and p[1] != "VAR_KEYWORD"]
        assert [p for p in added if p[2] == "required"] == [], name


def test_every_flag_keeps_its_choices_and_the_json_its_keys(faces):
    then, now = faces
    for flag, choices in then["flags"].items():
        # A flag without a list of choices parses its value, as --center does.
        assert set(choices) <= set(now["flags"][flag] or choices), flag
    assert set(then["json"]) <= set(now["json"])


def test_the_pages_keep_their_addresses():
    scripts = {path.stem.partition("_")[2] for path in (ROOT / "pages").glob("*.py")}
    released = {"Critical_values", "Calculator", "Permutations", "Normal_approximation", "Power"}
    assert released <= scripts == set(PATHS) - {""}


def test_pickled_objects_load_whole(release):
    then, now = pickle.loads(release.with_name(f"{release.name}.pickle").read_bytes()), objects()
    assert {name: type(now[name]) for name in then} == {n: type(o) for n, o in then.items()}
    for name in ("exact", "critical", "arrangement"):
        assert then[name] == now[name]
    assert (then["sampled"].u, "Monte Carlo" in str(then["sampled"])) == (31, True)
    moodviz.clear_cache()
    assert then["sum"].cdf(39.25) == pytest.approx(110 / 252)
    assert then["variance"].support.tolist() == now["variance"].support.tolist()
    assert then["power"].curve("mood").size == now["power"].curve("mood").size
    assert (then["samples"].x.tolist(), then["samples"].names) == ([1, 4, 9], ("a", "b"))
    assert then["question"].choices == ["a", "b"]


def test_pickled_objects_of_every_design_still_print_tabulate_and_plot():
    then, now = pickle.loads((DATA / "released" / "2-cb5d74b.pickle").read_bytes()), objects()
    results = ("centred", "joint", "paired", "one sample", "k-sample", "shift", "ratio", "centre")
    for name in (*results, "function", "many"):
        assert str(then[name]) == str(now[name])
    assert then["smoothed"].pvalue == pytest.approx(now["smoothed"].pvalue)
    for name in (*results, "function", "many", "pairwise", "signs", "deals", "table", "pairs"):
        assert then[name].to_frame().equals(now[name].to_frame()), name
    for name in (*results, "signs", "deals", "pairs", "groups", "power"):
        assert moodviz.plot(then[name]).to_json() == moodviz.plot(now[name]).to_json(), name
    assert then["k-sample"].pairwise() == now["pairwise"]


def test_pickled_blocks_trends_and_slopes_still_print_tabulate_and_plot():
    then, now = pickle.loads((DATA / "released" / "3-77ca4ec.pickle").read_bytes()), objects()
    results = ("friedman", "page", "jonckheere", "kendall")
    for name in (*results, "cdfs", "slope", "working", "effect"):
        assert str(then[name]) == str(now[name]), name
    for name in results:
        assert str(then[name].working()) == str(now[name].working()), name
    for name in (*results, "slope", "orders", "pairings", "shift power", "blocks", "variables"):
        known = then[name].to_frame().dropna(axis=1)  # an old slope has no intercept
        assert known.equals(now[name].to_frame()[known.columns]), name
        assert moodviz.plot(then[name]).to_json() == moodviz.plot(now[name]).to_json(), name
    assert then["friedman"].pairwise() == then["treatments"] == now["treatments"]
    assert moodviz.block_test(then["blocks"], "page") == moodviz.block_test(now["blocks"], "page")


def test_every_module_can_still_be_imported(faces):
    for name in faces[0].get("modules", ["moodviz"]):
        assert importlib.import_module(name).__name__.startswith("moodviz")


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_an_old_module_name_gives_the_new_module(old, new):
    assert importlib.import_module(old) is importlib.import_module(new)


def test_an_old_module_is_an_attribute_of_the_package():
    assert moodviz.__getattr__("power").simulate_power is moodviz.simulate_power
    assert not hasattr(moodviz, "nonesuch")


@pytest.mark.parametrize("first", range(0, CALLS, 100))
def test_a_thousand_random_calls_give_what_they_gave(first):
    lines = (DATA / "released" / "3-77ca4ec.calls").read_text().splitlines()
    for seed in range(first, first + 100):
        old, new = json.loads(lines[seed]), call(seed)
        if old[5:6] in (["monte-carlo"], ["normal"]) and len(old) == 8 and new != old:
            # A better way may answer now, but within the error of the fewest draws.
            assert new[3] == pytest.approx(old[3], abs=4 * (old[3] / 1999) ** 0.5), seed
            old, new = ([*each[:3], each[4]] for each in (old, new))
        if seed in (208, 254, 518, 712):  # the working's critical value was rough, and is counted
            old, new = old[:-1], new[:-1]
        expected = [
            each if isinstance(each, str) else pytest.approx(each, 1e-9, 1e-13, nan_ok=True)
            for each in old
        ]
        assert new == expected, seed
