"""Files in the forms that real ones take: the right samples, a question, or a clear error."""

import json

import numpy as np
import pytest
from files import lists, read, typed
from reference import DATA

import moodviz
from moodviz import ChoiceNeededError, InputError

AWKWARD = DATA / "awkward"
CASES = {case["file"]: case for case in json.loads((AWKWARD / "cases.json").read_text())}
MESSAGES = {
    "rownames_one_sample.csv": "There is only one column of numbers.",
    "non_detects.csv": '"<0.2" in row 2, column 1 .* any one value below the limit instead',
    "non_detects_first_row.csv": '"<0.2" in row 1, column 1 .* any one value below the limit',
}


@pytest.mark.parametrize("name", CASES)
def test_each_kind_of_awkward_file(name):
    case = CASES[name]
    files = [AWKWARD / case[key] for key in ("file", "second") if key in case]
    if "message" in case:
        with pytest.raises(InputError, match=MESSAGES[name]):
            moodviz.read_samples(*files)
        return
    samples = moodviz.read_samples(*files, **case.get("options", {}))
    assert lists(samples) == (case["x"], case["y"])
    assert "outside the samples" not in " ".join(samples.notes)
    if case.get("also_pasted_into_two_boxes"):
        assert lists(typed(*(file.read_text() for file in files))) == (case["x"], case["y"])


@pytest.mark.parametrize(
    ("name", "note"),
    [
        ("missing_code.csv", "-99 looks like a code for missing"),
        ("frequency_table.csv", "set layout to counts"),
        ("frequency_table_no_header.csv", "set layout to counts"),
        ("hidden_row.xlsx", "One row (4) is hidden in the workbook, and was included"),
        ("hidden_sheet.xlsx", "not the hidden"),
        ("all_percent.csv", 'Dropped "%" from every value of "B"'),
        ("summary_mean_sem.csv", '("SEM, 0.36, 0.77") as a summary'),
    ],
)
def test_without_options_a_note_says_what_to_know(name, note):
    assert note in " ".join(moodviz.read_samples(AWKWARD / name).notes)


X, Y = [4.1, 5.3, 4.8, 5.8], [6, 7.2, 9.1, 5.7]


def table(row, head="", tail="", names="1234"):
    rows = (row.format(n=n, x=x, y=y) for n, x, y in zip(names, X, Y, strict=True))
    return head + "\n".join(rows) + "\n" + tail


SAME_SAMPLES = {
    "summaries in German": table("{n};{x};{y}", "Maus;WT;KO\n", "Mittelwert;5;7\nSA;0.73;1.54"),
    "in Japanese, under patterned labels": table("m{n},{x},{y}", "個体,WT,KO\n", "平均,5.00,7.00"),
    "under names": table(
        "{n},{x},{y}", "who,WT,KO\n", "moy.,5,7\né.-t.,0.726,1.54", ["Al", "Bea", "Cy", "Di"]
    ),
    "unlabelled": table("{x},{y}", "WT,KO\n", "5,7\n0.726,1.543\n4,4"),
    "labelled in an empty column": table(",{x},{y}", ",WT,KO\n", "\nkeskiarvo,5,7"),
    "labelled on the right": table("{x},{y},", "WT,KO,\n", "5,7,media\n20,28,suma"),
    "an unknown summary after a known one": table("{n},{x},{y}", "i,WT,KO\n", "x̄,5,7\nCI,1.2,2.5"),
    "a summary on top": table("{n},{x},{y}", "Rep,WT,KO\nśrednia,5,7\n"),
    "summaries above patterned labels": table("m{n},{x},{y}", "id,WT,KO\nMw,5,7\nSA,0.73,1.54\n"),
    "a heading above the summaries": table("{x},{y}", "WT,KO\n", "Media,Media\n5,7\n0.726,1.543"),
    "summaries with ±": table("m{n},{x},{y}", "id,WT,KO\n", "mean±sd,5±0.7,7±1.5"),
    "two Series": table("{n}    {x}", tail="Name: a, dtype: float64\n", names="0358")
    + table("{n}    {y}", tail="dtype: float64"),
    "records": json.dumps([{"a": x, "b": y} for x, y in zip(X, Y, strict=True)]),
    "labels with sizes": "WT (n=4): 4.1, 5.3, 4.8, 5.8\nKO (n=4): 6, 7.2, 9.1, 5.7",
    "a footnote": table("{x},{y}", "WT,KO\n", "Source: the lab book"),
    "subtotals": "g,rep,v\na,1,4.1\na,2,5.3\na,3,4.8\na,4,5.8\na,Mittel,5\nb,1,6\nb,2,7.2\nb,3,9.1\nb,4,5.7\nb,Mittel,7",
    "summaries beside rows": "g,r1,r2,r3,r4,Moyenne,ET\nWT,4.1,5.3,4.8,5.8,5,0.73\nKO,6,7.2,9.1,5.7,7,1.54",
    "an identifier": table("10{n},{x},{y}", "Tier,WT,KO\n"),
    "years as groups": "w,year\n" + "".join(f"{v},{2019 + (i > 3)}\n" for i, v in enumerate(X + Y)),
    "doses as groups": "d,w\n"
    + "".join(f"{10 + 10 * (i > 3)} mg,{v}\n" for i, v in enumerate(X + Y)),
    "age classes": "age,w\n" + "".join(f"{'<≥'[i > 3]}60,{v}\n" for i, v in enumerate(X + Y)),
    "a diet called ND": table("{x},{y}", "ND,HFD\n"),
    "a preamble": table("{x}\t{y}", "Run\t12\nGain\t3.5\nBy\tthe lab\n2024\n\nWT\tKO\n"),
    "currency": table('"${x}",{y} $', "A,B\n"),
    "units and decimal commas": table("{x} mg/l;{y} mg/l", "A;B\n").replace(".", ","),
    "per cent among spaces": table("{x}% {y}%", "A B\n"),
    "labels with units": table("{n}h,{x},{y}", "time,A,B\n"),
    "a printed frame": table("Fiat {n}28 {x:4} {y:4}", "> cars\n           WT   KO\n"),
    "a printed matrix": table("[{n},] {x:4} {y:4}", "     [,1] [,2]\n"),
    "a frame from knitr": table("## {n} {x:4} {y:4}", "##     WT   KO\n", names="2579"),
    "a frame without its indent": table("{n} {x} {y}", "WT KO\n", names="9275"),
    "a tibble": table("{n} {x:5} {y:5}", "# A tibble: 4 × 2\n     WT    KO\n  <dbl> <dbl>\n"),
    "pandas": table("{n}  {x:3}  {y:3}", "    WT   KO\n", "\n[4 rows x 2 columns]", "0358"),
    "write.table with commas": table('"{n}",{x},{y}', '"WT","KO"\n', names="7358"),
    "write.table without quotes": table("{n},{x},{y},", "WT,KO,\n", names="7358"),
    "a label full of units": "4 ℃, 45 µm, 10 ㎡\t4.1\t5.3\t4.8\t5.8\nKO\t6\t7.2\t9.1\t5.7",
    "R code": "library(coin)\n> wt <- c(4.1, 5.3,\n+ 4.8, 5.8) # n = 4\nko = c(6L, 7.2, 9.1, 5.7)\nmood.test(wt, ko, conf.level = 0.9)",
    "a call": "wilcox.test(c(4.1, 5.3, 4.8, 5.8), c(6, 7.2, 9.1, 5.7))",
    "dput": 'structure(list(v = c(4.1, 5.3, 4.8, 5.8, 6, 7.2, 9.1, 5.7), g = c("a", "a", "a", "a", "b", "b", "b", "b")), class = "data.frame", row.names = c(NA, -8L))',
    "NumPy code": f"import numpy as np\na = np.array({X}, dtype=np.float64)\nb = np.array({Y})",
    "NumPy output": "[4.1 5.3 4.8 5.8]\n[6.  7.2 9.1 5.7]",
    "NumPy scalars": "\n".join(f"[{', '.join(f'np.float64({v})' for v in s)}]" for s in (X, Y)),
    "JSON": json.dumps({"wild type": X, "knock-out": [*Y, None]}, indent=1),
    "nested rows": str([X, Y]),
    "pairs": str(list(zip(X, Y, strict=True))),
    "R output": "> wt\n[1] 4.1 5.3\n[3] 4.8 5.8\n> ko\n[1] 6.0 7.2 9.1 5.7",
    "labels above lists": "Weights\nGroup 1:\n4.1\n5.3\n4.8\n5.8\n\nGroup 2:\n6\n7.2\n9.1\n5.7",
    "labels with decimal commas": "A = 4,1; 5,3; 4,8; 5,8\nB = 6; 7,2; 9,1; 5,7",
    "two numbered lists": table("{n}) {x}", "WT\n") + table("{n}) {y}", "KO\n"),
    "numbered rows": table("{n}. {x} {y}"),
    "rows with colons": table("{n}: {x} {y}", names="abcd"),
}


@pytest.mark.parametrize("form", SAME_SAMPLES)
def test_the_samples_are_found(form):
    samples = read(SAME_SAMPLES[form])
    assert lists(samples) == (X, Y)
    assert "outside the samples" not in " ".join(samples.notes)


@pytest.mark.parametrize(
    "text",
    [
        "4.1 kg 5.3 kg 4.8 kg 5.8 kg",
        "4,1%\n5,3%\n4,8%\n5,8%",
        "€4.1, €5.3, €4.8, €5.8",
        "x <- c(4.1,5.3,4.8,5.8)",
        "Out[3]: array([4.1, 5.3, 4.8, 5.8], dtype=float32)",
        "#> [1] 4.1 5.3 4.8 5.8",
        "0    4.1\n1    5.3\n2    4.8\n3    5.8\nName: w, dtype: float64",
        "1. 4.1, 2. 5.3, 3. 4.8, 4. 5.8",
        "4.1 5.3 4.8 5.8 5 0.7257 0.3629",
        "(1) 4.1\n(2) 5.3\n(3) 4.8\n(4) 5.8",
    ],
)
def test_one_sample_is_found_in_a_box(text):
    assert typed(text).x.tolist() == X


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x <- log(c(1, 2, 3))\ny <- c(4, 5, 6)", "Row 1.*code is not run"),
        ("x <- c(1, 2, 3)\ny <- c(4, 5, 6) * 10", "Row 2.*code is not run"),
        ("x <- c(1, 2, 3)\ny <- -c(4, 5, 6)", "Row 2.*code is not run"),
        ("x <- c(1:3, 7)\ny <- c(4, 5, 6)", "code is not run"),
        ("x <- rep(c(1, 2), 3)\ny <- c(4, 5, 6)", "code is not run"),
        ("x <- rnorm(10, 0, 1)\ny <- rnorm(10, 0, 2)", "code is not run"),
        ("x = [1, 2, 3]\ny = [4, 5, 6]\nx.append(9)", "Row 3.*code is not run"),
        ("x = [1, 2, 3] + [9]\ny = [4, 5, 6]", "code is not run"),
        ("x = [1, 2, 3][:2]\ny = [4, 5, 6]", "code is not run"),
        ("x <- c(1, 2, 3)[-1]\ny <- c(4, 5, 6)", "code is not run"),
        ("Subject,Score\n1043,5\n1007,7\n1022,6\n1015,9", "only one column"),
        ("<40 y,>60 y\n1,2\n3,4", "set header to yes"),
        ("x = [1, 2, 1O]\ny = [4, 5, 6]", '"1O" in place 3 of "x"'),
        ("[1 2 3 ... 7 8 9]\n[1 2 3 4]", "not printed"),
        ("    a  b\n0   1  2\n1   3  4\n.. .. ..\n99  5  6", "Row 4.*not printed"),
        ("# A tibble: 90 × 2\n  a b\n1 1 2\n2 3 4\n# ℹ 88 more rows", "not printed"),
        ("[1] 1 2\n[5] 3 4\n[1] 5 6", r"starts at \[5\]"),
        ("A,B\n5 kg,600 g\n6 kg,700 g", '"A" is in "kg", but "B" is in "g"'),
        ("A,B\n15%,1\n12%,2\n0.19,3", '"0.19" in row 4.* does not have the unit'),
        ("A,B\nND,3.4\nND,1.9\n<0.5,3.7\n<0.5,2", '"ND" in row 2.* below the limit'),
        ("A,B\n>60,3\n>60,1\n12,3.7\n>60,2", '">60" in row 2.* above the limit'),
        ("A,B\n1.5*,3\n1.5*,1\n12,3.7\n2.5*,2", r'"1.5\*" in row 2.* not a number'),
        (
            "Tier,Gewicht\n" + "".join(f"{i},{i * 7 % 5}.5\n" for i in range(1, 6)),
            "only one column",
        ),
    ],
)
def test_what_cannot_be_read_says_what_to_do(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "option", "answer", "y"),
    [
        (table("{n},{x},{y}", "Rep,WT,KO\n", "IQR*,1.3,2.2"), "rows", "1-5", Y),
        (table("{x},{y}", "WT,KO\n", "\nC,D\n1,2\n3,4\n5,6"), "rows", "7-10", [2, 4, 6]),
        (table("m{n},{x},{y}", "mouse,2019,2020\n"), "header", True, Y),
        (table("m{n},{x},{y}", "id,WT,KO\n", "p-value,0.002,"), "rows", "1-5", Y),
        (table("{n},{x},{y}", "state,A,B\n", names=["CA", "TX", "NY", "SD"]), "rows", "1-5", Y),
        ("0,1\n12,18\n15,16\n9,21\n14,27", "header", True, [18, 16, 21, 27]),
        (
            "C,,D,\n1,2,3,4\n5,6,7,9\n2,2,8,1",
            "columns",
            ["C (all 2 columns)", "D (all 2 columns)"],
            [3, 7, 8, 4, 9, 1],
        ),
        (table("{x},{y}", "50,100\n"), "header", True, Y),
        (
            "d,w\n" + "".join(f"{5 + i % 2 * 5},{i}.5\n" for i in range(8)),
            "layout",
            "groups",
            [1.5, 3.5, 5.5, 7.5],
        ),
        ("a = [1, 2]\nb = [3, 4, 9]\nc = [5, 6]", "columns", ["a", "c"], [5, 6]),
    ],
)
def test_a_doubt_is_asked_about(text, option, answer, y):
    with pytest.raises(ChoiceNeededError) as asked:
        read(text)
    assert asked.value.option == option
    assert read(text, **{option: answer}).y.tolist() == y


def test_any_header_row_can_be_picked_from():
    text = "Control,,Treated,\nweight,length,weight,length\n1,2,3,4\n5,6,7,8\n9,1,2,3"
    samples = read(text, columns=["Control length", "Treated"])
    assert (lists(samples), samples.names[1]) == (([2, 6, 1], [3, 7, 2]), "Treated weight")
    assert read(text, columns=["weight", "weight (column 3)"]).y.tolist() == [3, 7, 2]


def test_rows_are_counted_as_in_the_file(tmp_path, command):
    text = 'a; "stray\n\n1;2;3\nA,B\n1,5\n2,-99\n3,.\n4,8\n9,9'
    assert lists(read(text, rows=(4, 8), missing=[-99, "."])) == ([1, 2, 3, 4], [5, 8])
    (tmp_path / "f.csv").write_text(text)
    flags = "--rows", "4", "8", "--missing", "-99", ".", "--json"
    assert json.loads(command("test", tmp_path / "f.csv", *flags)[1])["n"] == 2
    for rows in ((0, 3), (5, 2), "x", 3, (1.5, 2)):
        with pytest.raises(InputError, match="rows takes"):
            read(text, rows=rows)


def test_a_code_for_missing_is_not_a_value_that_looks_like_it():
    assert read("A,B\n-9.999,1\n-9999,2\n1.5,3", missing=-9999).x.tolist() == [-9.999, 1.5]
    assert read("A;B\n-99.9;1\n2,5;2\n1,5;3", missing=[-99.9]).x.tolist() == [2.5, 1.5]


def test_summaries_under_columns_of_unequal_length():
    text = (
        "A,B\n12.4,18.2\n15.1,16.5\n9.8,21.3\n14.3,17.8\n12.900,25.1\n2.357,19.4\n,19.717\n,3.095"
    )
    assert lists(read(text)) == ([12.4, 15.1, 9.8, 14.3], [18.2, 16.5, 21.3, 17.8, 25.1, 19.4])


def test_frequency_tables():
    assert lists(read("g,1,2,5\nA,2,0,1\nB,0,1,1", layout="counts")) == ([1, 1, 5], [2, 5])
    across = "g,low,mid,high\nA,2,0,1\nB,0,1,1"
    assert lists(read(across, layout="counts", columns=["B", "A"])) == ([2, 3], [1, 1, 3])
    text = "score;A;B\n0,5;2;\n1,5;1;3\nNA;4;0\nSumme;7;3"
    samples = read(text, layout="counts")
    assert lists(samples) == ([0.5, 0.5, 1.5], [1.5] * 3)
    assert 'Left out 4 NA cells of "A".' in samples.notes
    with pytest.raises(moodviz.TooLargeError, match="1,000,000"):
        read("v,A,B\n1,900000,1e300\n2,1,1", layout="counts")
    with pytest.raises(moodviz.TooLargeError, match="1,000,000"):
        read("v,A,B\n1,900000,900000\n2,1,1", layout="counts")
    for count in ("1.5", "-1", "NA", "Inf"):
        with pytest.raises(InputError, match=r"row 3, column 2.* not a count"):
            read(f"v,A,B\n1,2,3\n2,{count},1", layout="counts")


def test_each_cell_is_shown_as_what_it_was_taken_for():
    (preview,) = read("Trial 7\nRep,WT,KO\n1,4.1,6\n2,NA,7.2\n3,4.8,9\nMean,4.45,7.4").previews
    roles = {row: [cell.role for cell in cells.values()] for row, cells in preview.rows.items()}
    assert roles == {
        1: ["aside"],
        2: ["name"] * 3,
        3: ["aside", "x", "y"],
        4: ["aside", "aside", "y"],
        5: ["aside", "x", "y"],
        6: ["aside"] * 3,
    }
    assert [preview.rows[4][column].reason for column in (1, 2)] == ["row numbers", "missing"]
    (long,) = read("a,b\n" + "1.5,2\n" * 99).previews
    assert (list(long.rows)[-7:], long.cut_after) == ([12, *range(95, 101)], {12})


def test_a_numbered_row_that_happens_to_be_the_mean_is_asked_about():
    text = "id,a,b\n1,11.41,54.31\n2,10.37,51.07\n3,11.92,42.46\n4,10.74,65.16\n5,11.11,53.25\n"
    with pytest.raises(ChoiceNeededError, match="data or a summary"):
        read(text)
    assert read(text, rows="1-6").x.tolist() == [11.41, 10.37, 11.92, 10.74, 11.11]


def test_one_coincidence_is_not_counted_again_in_other_units():
    x, y = [11, 15, 13, 12, 16, 10, 14], [12, 16, 14, 13, 11, 10, 15]
    lines = [f"{a},{a * 1.8 + 32:.1f},{b},{b * 1.8 + 32:.1f}" for a, b in zip(x, y, strict=True)]
    found = read("\n".join(["a °C,a °F,b °C,b °F", *lines]), columns=[1, 3])
    assert (found.x.tolist(), found.y.tolist()) == (x, y)


@pytest.mark.parametrize(
    ("label", "summary", "last"),
    [("Mittel", np.mean, []), ("{} Average", np.mean, ["Grand Average,13.3"]), ("Σ {}", sum, [])],
)
def test_a_subtotal_after_each_group_is_no_group(label, summary, last):
    data = {"a": [12.4, 15.1, 9.8, 14.3], "b": [18.2, 16.5, 11.3, 8.8]}
    lines = ["g,v"]
    for name, values in data.items():
        lines += [f"{name},{value}" for value in values]
        lines.append(f"{label.format(name)},{summary(values):.2f}")
    assert lists(read("\n".join(lines + last))) == (data["a"], data["b"])


def test_a_lone_mean_under_a_shorter_column():
    text = "A,B\n12.4,18.2\n15.1,16.5\n9.8,21.3\n14.3,17.8\n11.1,25.1\n9.1,19.4\n,9.9\n11.96667,8.1"
    assert read(text).x.tolist() == [12.4, 15.1, 9.8, 14.3, 11.1, 9.1]
    kept = read(text, rows="1-9")
    assert (len(kept.x), "as data, not as a summary" in " ".join(kept.notes)) == (7, True)
    assert len(typed("100000 300000 500000 700000 400000").x) == 5
