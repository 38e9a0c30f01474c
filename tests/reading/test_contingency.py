"""Tables of counts as people type, paste and save them; and columns of labels."""

import io
import pickle

import openpyxl
import pandas as pd
import pytest

from moodviz import ChoiceNeededError, InputError, count_test, read_counts

TABLE = [[2, 8, 6], [8, 2, 4]]
NAMED = ("Yes", "No"), ("A", "B", "C")
UNNAMED = ("row 1", "row 2"), ("column 1", "column 2", "column 3")


def read(text, **options):
    return read_counts(io.BytesIO(text.encode()), **options)


def found(counts):
    return counts.table.tolist(), (counts.names, counts.column_names)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("2 8 6\n8 2 4", UNNAMED),
        ("2,8,6\n8,2,4\n", UNNAMED),
        ("2, 8, 6, 16\n8, 2, 4, 14\n10, 10, 10, 30", UNNAMED),
        ("[[2, 8, 6], [8, 2, 4]]", UNNAMED),
        ("     [,1] [,2] [,3]\n[1,]    2    8    6\n[2,]    8    2    4", UNNAMED),
        ("Yes: 2 8 6\nNo: 8 2 4", (NAMED[0], UNNAMED[1])),
        ("Yes: 2, 8, 6\nNo: 8, 2, 4", (NAMED[0], UNNAMED[1])),
        ("A B C\n2 8 6\n8 2 4", (UNNAMED[0], NAMED[1])),
        ("A B C\nYes 2 8 6\nNo 8 2 4", NAMED),
        ("     treatment\nresult A B C\n   Yes 2 8 6\n   No  8 2 4", NAMED),
        ("arm  A  B  C\nresult\nYes  2  8  6\nNo   8  2  4", NAMED),
        ('"A","B","C"\n"Yes",2,8,6\n"No",8,2,4', NAMED),
        ("\tA\tB\tC\r\nYes\t2\t8\t6\r\nNo\t8\t2\t4\r\n", NAMED),
        ("\ufeffTable 3;;;\r;;;\r;A;B;C\rYes;2,0;8;6\rNo;8;2;4\rSource: made up;;;", NAMED),
        (
            "Trial 4, in 2020\n\nResult,A,B,C,Total\nYes,2,8,6,16\nNo,8,2,4,14\nTotal,10,10,10,30",
            NAMED,
        ),
        (",A,B,C\n,n,n,n\nYes,2,8,6\nNo,8,2,4", NAMED),
        (",A,B,C,Remark\nYes,2,8,6,as planned\nNo,8,2,4,some were late", NAMED),
        (",Total,A,B,C\nYes,16,2,8,6\nNo,14,8,2,4", NAMED),
        (",,A,B,C\n,Yes,2,8,6\n,No,8,2,4\n,Unsure,0,0,0", NAMED),
        ("| | A | B | C |\n|---|---|---|---|\n| Yes | 2 | 8 | 6 |\n| No | 8 | 2 | 4 |", NAMED),
        (
            "           Drug A  Drug B  No drug\nGot better      2       8        6\n"
            "Day 2           8       2        4",
            (("Got better", "Day 2"), ("Drug A", "Drug B", "No drug")),
        ),
        ("   1 2 3\n 0 2 8 6\n 1 8 2 4", (("0", "1"), ("1", "2", "3"))),
        (",2019,2020,2021\nYes,2,8,6\nNo,8,2,4", (NAMED[0], ("2019", "2020", "2021"))),
        ("dose,1,2,3+\nYes,2,8,6\nNo,8,2,4", (NAMED[0], ("1", "2", "3+"))),
    ],
)
def test_the_usual_ways_to_write_a_table(text, names):
    assert found(read(text)) == (TABLE, names)


def test_thousands_may_be_marked():
    for text in (
        "1,200 3,400\n560 7,800",
        'a,"1,200","3,400"\nb,560,"7,800"',
        "1 200;3 400\n560;7 800",
    ):
        assert read(text).table.tolist() == [[1200, 3400], [560, 7800]]


def test_a_workbook_with_a_title_and_a_margin():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in (
        ["Trial"],
        [],
        [None, "Result/Arm", *"ABC"],
        *([None, n, *r] for n, r in zip(NAMED[0], TABLE, strict=True)),
    ):
        book.active.append(row)
    book.save(saved)
    counts = read_counts(io.BytesIO(saved.getvalue()))
    assert (found(counts), counts.headings) == ((TABLE, NAMED), ("Result", "Arm"))


@pytest.mark.parametrize(
    ("text", "option", "answers"),
    [
        ("3 1 4\n1 3 4", "totals", {True: [[3, 1], [1, 3]], False: [[3, 1, 4], [1, 3, 4]]}),
        (
            "Grade,1,2,3\nYes,2,8,6\nNo,8,2,4",
            "header",
            {True: TABLE, False: [[1, 2, 3], *TABLE]},
        ),
        (
            "mg,yes,no\n0,1,9\n10,4,6\n20,8,2",
            "identifier",
            {"mg": [[1, 9], [4, 6], [8, 2]], "none": [[0, 1, 9], [10, 4, 6], [20, 8, 2]]},
        ),
        (
            "Group,Events,N\nDrug,18,25\nPlacebo,9,25",
            "totals",
            {True: [[18, 7], [9, 16]], False: [[18, 25], [9, 25]]},
        ),
        (",Men,Women\nAML,3,1\nALL,4,5", "totals", {False: [[3, 1], [4, 5]]}),
        (
            "arm,outcome,patients\nA,No,7\nA,Yes,18\nB,No,16\nB,Yes,9",
            "frequencies",
            {"patients": [[7, 18], [16, 9]]},
        ),
        ("1 1 7\n1 2 18\n2 1 16\n2 2 9", "frequencies", {3: [[7, 18], [16, 9]]}),
        (
            "arm,outcome,size\nA,No,7\nA,No,3\nA,Yes,18\nB,No,16\nB,Yes,9",
            "frequencies",
            {"size": [[10, 18], [16, 9]]},
        ),
        ("1.200;5\n7;2.000", "decimal", {"comma": [[1200, 5], [7, 2000]]}),
    ],
)
def test_what_could_be_read_in_two_ways_is_asked(text, option, answers):
    with pytest.raises(ChoiceNeededError) as asked:
        read(text)
    assert asked.value.option == option
    for answer, table in answers.items():
        assert read(text, **{option: answer}).table.tolist() == table


CARS = [[3, 8], [4, 3], [12, 2]], (("4", "6", "8"), ("0", "1"))
PRINTED = {
    "R": "   am\ncyl  0  1\n  4  3  8\n  6  4  3\n  8 12  2",
    "R, with margins": "> addmargins(t)\n     am\ncyl    0  1 Sum\n  4    3  8  11\n"
    "  6    4  3   7\n  8   12  2  14\n  Sum 19 13  32",
    "pandas": "am    0  1\ncyl       \n4     3  8\n6     4  3\n8    12  2",
    "pandas, with margins": "am    0   1  All\ncyl\n4     3   8   11\n6     4   3    7\n"
    "8    12   2   14\nAll  19  13   32",
    "R, long": "  cyl am Freq\n1   4  0    3\n2   6  0    4\n3   8  0   12\n4   4  1    8\n"
    "5   6  1    3\n6   8  1    2",
    "long, with a total": "cyl,am,n\n4,0,3\n6,0,4\n8,0,12\n4,1,8\n6,1,3\n8,1,2\nTotal,,32",
}


@pytest.mark.parametrize("text", PRINTED.values(), ids=PRINTED)
def test_numbers_that_are_labels_in_printed_and_long_tables(text):
    counts = read(text)
    assert (found(counts), counts.headings) == (CARS, ("cyl", "am"))


def test_printed_names_may_be_one_space_apart_and_have_spaces():
    counts = read(
        "         result\narm       Got better No change\n  Drug A          18         7\n"
        "  No drug          9        16"
    )
    assert found(counts) == (
        [[18, 7], [9, 16]],
        (("Drug A", "No drug"), ("Got better", "No change")),
    )


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (",Yes,Total\nDrug,18,25\nPlacebo,9,25", '"Total" less "Yes"'),
        (",Yes,No,% yes\nDrug,18,7,72\nPlacebo,9,16,36.0", 'percentages: "% yes"'),
        (",Y,N\nDrug,18,7\nPlacebo,9,16\nPercent,54,46", 'percentages: "Percent"'),
        (",<50%,≥50%\nAML,18,7\nALL,9,16", ""),
    ],
)
def test_a_denominator_or_a_percentage_is_no_count(text, said):
    assert read(text).table.tolist() == [[18, 7], [9, 16]]
    assert said in "".join(read(text).notes)


def test_a_sum_under_another_name_is_counts():
    assert read(",A,B,C\nYes,3,1,4\nNo,1,3,4").table.shape == (2, 3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            ",A,B,Total\nYes,2,8,11\nNo,8,2,10",
            'column "Total" has 11 where the counts add up to 10',
        ),
        (",A,B\nYes,2,-8\nNo,8,2", '"-8" in row 2, column 3 is not a count'),
        (",A,B\nYes,0.2,0.8\nNo,0.8,0.2", '"0.2" in row 2, column 2 is not a count'),
        (",A,B,C\nYes,2,,6\nNo,8,2,4", "no count in row 2, column 3"),
        (",A,B\nYes,2,8\nNo,8,2\nUnsure,l,O", '"l" in row 4, column 2 is not a count'),
        (",A,B\nYes,2,8\nNo,8,2\nUnsure,1,", "no count in row 4, column 3"),
        (",A,B\nUnsure,1,\nYes,2,8\nNo,8,2", "no count in row 2, column 3"),
        (",A,B\nYes,2 (20%),8 (80%)\nNo,8 (80%),2 (20%)", "is not a count"),
        ("2 8 6\n8 2", "no count in row 2, column 3"),
        (",Yes,Total\nA,12,10\nB,3,10", '"Total" has 10 where the counts add up to 12'),
        (",% yes,% no\nA,20,80\nB,50,50", 'percentages in "% yes" and "% no"'),
        ("a,b,Freq\nx,u,n/a\nx,v,2\ny,u,3\ny,v,4", '"n/a" in row 2, column 3 is not a count'),
        ("a,b,Freq\nx,u,1\nx,v,2\ny,u,3\ny,v,4\nTotal,,11", "is not the sum of all"),
        ("id,arm\n1,A\n2,B\n3,A\n4,B", "not two columns of labels"),
        (", , z = 1\n\n   y\nx   a b\n  a 1 2\n  b 3 4\n\n, , z = 2\n", "These are 2 tables"),
        ("3 1 1 3", "each row on a line of its own"),
    ],
)
def test_a_bad_table_names_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


SUBJECTS = pd.DataFrame(
    [
        {"result": result, "arm": arm}
        for result, row in zip(NAMED[0], TABLE, strict=True)
        for arm, count in zip(NAMED[1], row, strict=True)
        for _ in range(count)
    ]
).sample(frac=1, random_state=0)
SORTED = TABLE[::-1], (("No", "Yes"), NAMED[1])


@pytest.mark.parametrize(
    "text",
    [
        SUBJECTS.to_csv(index=False),
        SUBJECTS.to_csv(),
        "A trial\n\n" + SUBJECTS.to_csv(sep="\t", index=False),
        SUBJECTS.to_csv(sep=";", index=False, header=False),
        SUBJECTS.to_csv(sep=" ", index_label=False),
        SUBJECTS.assign(id=[f"P{i}" for i in range(30)]).to_csv(index=False),
        SUBJECTS.value_counts().to_csv(),
        SUBJECTS.rename(index="Car {}".format).to_csv(),
        SUBJECTS.value_counts().reset_index(name="Freq").to_csv(),
    ],
    ids=range(9),
)
def test_two_columns_of_labels_are_counted(text):
    assert found(read(text)) == SORTED


def test_codes_are_labels_and_not_counts():
    coded = SUBJECTS.assign(result=SUBJECTS.result.eq("Yes") * 1, arm=SUBJECTS.arm.map("ABC".index))
    counts = read(coded.to_csv(index=False))
    assert found(counts) == (TABLE[::-1], (("0", "1"), ("0", "1", "2")))
    assert 'Counted 30 subjects by "result"' in counts.notes[0]


def test_among_more_columns_the_two_are_asked_for_and_rows_can_be_chosen():
    wide = SUBJECTS.assign(site=["north", "south"] * 15, age=range(40, 70))
    with pytest.raises(ChoiceNeededError, match="Which two columns") as asked:
        read(wide.to_csv(index=False))
    assert str(pickle.loads(pickle.dumps(asked.value))) == str(asked.value)
    counts = read_counts(wide, columns=["arm", "result"], where={"site": "north"})
    north = wide[wide.site == "north"]
    assert counts.table.tolist() == pd.crosstab(north.arm, north.result).to_numpy().tolist()


def test_a_column_that_only_seems_to_hold_frequencies_can_be_passed_over():
    text = SUBJECTS.assign(size=[2, 3, 5] * 10).to_csv(index=False)
    assert found(read(text, columns=["result", "arm"], frequencies="none")) == SORTED


def test_frequencies_are_added_over_a_column_that_is_not_picked():
    tabulated = SUBJECTS.assign(site=["n", "s"] * 15).value_counts().reset_index(name="Freq")
    assert found(read(tabulated.to_csv(index=False), columns=["result", "arm"])) == SORTED


def test_a_subject_without_a_label_is_left_out_with_a_note():
    text = SUBJECTS.to_csv(index=False) + "Yes,\nNA,B\n"
    assert found(read(text)) == SORTED
    assert "Left out 2 subjects without a label." in read(text).notes
    with pytest.raises(InputError, match="Row 32 lacks a label"):
        read(text, nan_policy="raise")


def test_a_crosstab_with_margins_is_tested_without_them():
    result = count_test(pd.crosstab(SUBJECTS.result, SUBJECTS.arm, margins=True))
    assert (found(result.counts), result.counts.headings) == (SORTED, ("result", "arm"))
    assert "totals" in result.notes[0]
    coded = SUBJECTS.apply(lambda column: column.factorize()[0])
    for frame in (SUBJECTS, coded, pd.DataFrame({"Events": [18, 9], "N": [25, 25]})):
        with pytest.raises(InputError, match="use read_counts"):
            count_test(frame)


def test_paired_answers_are_matched_by_their_names():
    crossed = count_test(read(",No,Yes\nYes,1,6\nNo,6,7"), "mcnemar")
    assert (crossed.statistic, crossed.pvalue) == (1, 18 / 256)
    assert "swapped" in crossed.notes[0]
    all_no_before = read("before,after\n" + "No,Yes\n" * 5 + "No,No\n" * 3)
    assert count_test(all_no_before, "mcnemar").pvalue == 2 / 32
