"""Which column is which: the questions reach the reading that the table's author meant."""

import io
import json
from itertools import combinations, permutations

import numpy as np
import pandas as pd
import pytest
from reference import DATA

import moodviz
from moodviz import ChoiceNeededError, InputError, read_groups, read_pairs, read_samples

TRIALS = 50
TABLES = DATA / "tables"
CASES = {case["file"]: case for case in json.loads((TABLES / "cases.json").read_text())}


def file(text):
    return io.BytesIO(text.replace(" / ", "\n").encode())


def values(data):
    return [sample.tolist() for sample in data.samples]


def answers(asked):
    """Every answer that the error offers."""
    if asked.option == "header":
        return [True, False]
    if asked.option not in ("columns", "groups"):
        return asked.choices
    if not asked.or_more:
        return list(permutations(asked.choices, asked.count))
    sizes = range(asked.count, len(asked.choices) + 1)
    return [picks for size in sizes for picks in combinations(asked.choices, size)]


def readings(read, options):
    try:
        yield values(read(**options))
    except ChoiceNeededError as asked:
        for answer in answers(asked) if asked.option not in options else ():
            yield from readings(read, options | {asked.option: answer})
    except InputError:
        return


@pytest.mark.parametrize("name", CASES)
def test_each_kind_of_table(name):
    case = CASES[name]
    read, options = getattr(moodviz, case["call"]), case.get("options", {})
    if "never" in case:
        with pytest.raises(ChoiceNeededError):
            read(TABLES / name, **options)
    elif case.get("ask"):
        assert case["samples"] in readings(lambda **given: read(TABLES / name, **given), options)
    else:
        assert values(read(TABLES / name, **options)) == case["samples"]


def test_names_of_two_words_and_a_preamble_with_spaces():
    assert read_samples(TABLES / "two_word_names.dat").names == ("No Varnish", "With Varnish")
    with pytest.raises(ChoiceNeededError) as asked:
        read_groups(TABLES / "plate_reader_preamble.txt")
    assert asked.value.previews[0].rows[1][1].text == "Software Version"


def study(rng, design):
    """A table with spare columns in any order; the samples that are meant; the author's answers."""
    rows, count = int(rng.integers(6, 13)), int(rng.integers(2, 5))
    digits = int(rng.integers(0, 3))
    data = rng.normal(50, 9, (count, rows)).round(digits)
    names = [str(name) for name in rng.permutation(["Low", "Mid", "High", "Sham"])[:count]]
    used = list(range(count)) if design == "groups" else rng.permutation(count)[:2].tolist()
    wanted, is_long = [names[j] for j in used], rng.random() < 0.5
    spare = {
        str(rng.choice(["id", "Subject", "animal"])): rng.permutation(rows) + rng.choice([1, 101]),
        "who": [f"{'BCDFGHJKLMNP'[i]}o" for i in range(rows)],
        "sex": np.resize(["F", "M"], rows),
        "cage": np.resize([1, 1, 2, 2, 3, 3], rows),
        "age": rng.uniform(2, 9, rows).round(digits + 1),
    }
    subject = next(iter(spare))
    spare = {name: each for name, each in spare.items() if rng.random() < 0.5}
    frame = pd.DataFrame(spare | dict(zip(names, data, strict=True)))
    said = {"layout": "columns", "columns": wanted, "identifier": "none", "header": True}
    if is_long:
        frame = frame.melt(list(spare), var_name="time", value_name="score")
        if rng.random() < 0.4:
            codes = dict(zip(names, ["5", "10", "20", "40"], strict=False))
            frame["time"], wanted = frame["time"].map(codes), [codes[name] for name in wanted]
        identifier = next((name for name in (subject, "who") if name in spare), "none")
        said = {"layout": "groups", "group": "time", "value": "score", "groups": wanted}
        said |= {"identifier": identifier, "header": True}
    elif rng.random() < 0.3:
        frame["change"] = (data[1] - data[0]).round(digits)
    order = [*rng.permutation([c for c in frame if c not in names])]
    for name in (name for name in names if name in frame):  # the samples keep their order
        order.insert(
            max(
                rng.integers(len(order) + 1), *[order.index(n) + 1 for n in names if n in order], 0
            ),
            name,
        )
    meant = data[used if count > 2 else sorted(used)].tolist()
    return frame[order].to_csv(index=False), meant, said | {"rows": f"1-{len(frame) + 1}"}


@pytest.mark.parametrize("read", [read_samples, read_pairs, read_groups])
def test_an_author_who_answers_the_questions_gets_the_samples_that_were_meant(read):
    design, rng, questions = read.__name__.removeprefix("read_"), np.random.default_rng(1), 0
    for _ in range(TRIALS):
        (text, meant, said), options = study(rng, design), {}
        while True:
            try:
                found = values(read(file(text), **options))
                break
            except ChoiceNeededError as asked:
                option, offered = asked.option, {*asked.choices, True}
            assert option in said.keys() - options.keys(), (option, text)
            picks = said[option] if isinstance(said[option], list) else [said[option]]
            assert set(picks) <= offered, (option, offered, text)
            options[option], questions = said[option], questions + 1
        assert sorted(found) == sorted(meant), (options, text)
    assert questions > TRIALS / 2


@pytest.mark.parametrize("columns", [2, 3, 6])
@pytest.mark.parametrize("digits", [0, 1, 3])
def test_a_plain_table_of_samples_reads_at_once(columns, digits):
    rng, names = np.random.default_rng(digits), ["Oak", "Elm", "Ash", "Fir", "Yew", "Box"]
    for _ in range(12):
        data = rng.normal(rng.uniform(40, 60, columns), 12, (rng.integers(7, 20), columns))
        text = pd.DataFrame(data.round(digits)).to_csv(index=False, header=names[:columns])
        assert values(read_groups(file(text))) == data.round(digits).T.tolist()


BLOCK = np.array([[12.1, 14.3, 9.8, 11.5, 13.2, 10.4], [11.0, 12.2, 9.9, 11.9, 10.1, 14.6]])


@pytest.mark.parametrize(
    ("name", "column", "reason"),
    [
        ("gain", BLOCK[1] - BLOCK[0], "follows from other columns"),
        ("ratio", BLOCK[1] / BLOCK[0], "follows from other columns"),
        ("per cent", 100 * (BLOCK[1] / BLOCK[0] - 1), "follows from other columns"),
        ("run", np.arange(11, 17), "counts upwards"),
        ("age", [14, 9, 17, 12, 11, 15], "unlike the other columns"),
        ("height", [171.5, 180.2, 165.1, 177.7, 169.3, 158.4], "unlike the other columns"),
        ("p", [0.03, *[np.nan] * 5], "unlike the other columns"),
    ],
)
def test_a_column_that_may_be_no_sample_is_asked_about(name, column, reason):
    frame = pd.DataFrame({"Oak": BLOCK[0], "Elm": BLOCK[1], name: np.round(column, 2)})
    with pytest.raises(ChoiceNeededError, match=f'"{name}" .*{reason}.* two or more of'):
        read_groups(file(frame.to_csv(index=False)))
    assert values(read_groups(frame, columns=["Oak", "Elm"])) == BLOCK.tolist()


def test_an_empty_column_of_values_is_named():
    for options in ({}, {"group": "arm"}, {"layout": "groups"}):
        with pytest.raises(InputError, match='"score" has no values'):
            read_samples(file("arm,score / a, / a,NA / b, / b, / 1,"), header=True, **options)


def test_a_group_with_no_values_is_left_out_with_a_note():
    for text in ("A,B,C / 1,NA,3 / 2,NA,4", "g,v / A,1 / A,2 / B,NA / B, / C,3 / C,4"):
        groups = read_groups(file(text))
        assert (groups.names, values(groups)) == (("A", "C"), [[1, 2], [3, 4]])
        assert 'Left out "B", which has no values.' in groups.notes
