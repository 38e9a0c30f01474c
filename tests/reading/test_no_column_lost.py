"""No column of numbers is dropped or hidden on a guess."""

import pytest
from files import as_file

from moodviz import ChoiceNeededError, read_association, read_blocks, read_groups, read_samples

FLOWS = "2001,14.2,0.5 / 2002,15.1,0.3 / 2003,14.9,0.6 / 2004,16.4,0.2 / 2005,17.3,0.7"


def asked(read, text, **options):
    with pytest.raises(ChoiceNeededError) as raised:
        read(as_file(text), **options)
    return raised.value.option, list(raised.value.choices)


def test_years_are_a_variable_even_without_a_name():
    assert asked(read_association, FLOWS) == ("columns", ["Column 1", "Column 2", "Column 3"])
    samples = read_samples(as_file(f"year,north,south / {FLOWS}"))
    assert samples.notes == ("Took column 1 as years, which label the rows.",)


@pytest.mark.parametrize(
    "text",
    [
        f"# year,flow,error / {FLOWS}",
        f"#year,flow,error / {FLOWS}",
        f"# Annual means / # / # year   flow   error / # / {FLOWS.replace(',', '   ')}",
    ],
)
def test_the_last_comment_names_the_columns(text):
    assert asked(read_association, text) == ("columns", ["year", "flow", "error"])
    for picks in (["year", "flow"], ["Column 1", "Column 2"]):
        assert read_association(as_file(text), columns=picks).y[0] == 14.2


def test_a_comment_is_no_header_if_it_does_not_fit_or_there_is_one():
    assert asked(read_association, f"# flow, by year / {FLOWS}")[1][0] == "Column 1"
    assert asked(read_association, f"# a,b,c / year,flow,error / {FLOWS}")[1][0] == "year"


@pytest.mark.parametrize("others", [2, 3])
def test_a_last_column_is_a_summary_only_if_its_name_says_so(others):
    rows = [[3.5, 2.5, 7], [1.25, 3, 2.5], [6, 8.25, 9], [2.75, 7.5, 4], [4.5, 2, 8.5]]
    body = " / ".join(",".join(map(str, [*row[:others], sum(row[:others])])) for row in rows)
    names = ["a", "b", "c"][:others]
    assert asked(read_groups, f"{','.join(names)},new / {body}") == ("columns", [*names, "new"])
    for name in ("Sum", "Total score"):
        assert list(read_groups(as_file(f"{','.join(names)},{name} / {body}")).names) == names


def long_table(header, treatments):
    cells = [(block, each) for block in "ABC" for each in treatments]
    return " / ".join([header, *(f"{a},{b},{7 * i % 11}.5" for i, (a, b) in enumerate(cells))])


@pytest.mark.parametrize("treatments", [[1, 2, 3, 4], [0, 50, 100], ["0t", "1t", "2t"]])
@pytest.mark.parametrize("name", ["N", "week"])
def test_treatments_are_not_taken_for_the_numbers_of_blocks(name, treatments):
    text = long_table(f"field,{name},harvest", treatments)
    assert asked(read_blocks, text, value="harvest") == ("group", ["field", name])
    text = long_table(f"subject,{name},harvest", treatments)
    assert read_blocks(as_file(text), value="harvest").table.shape == (3, len(treatments))


@pytest.mark.parametrize("name", ["N", "number", "index", "case"])
def test_a_question_offers_a_column_whose_name_could_be_that_of_row_numbers(name):
    text = f"id,{name},a,b / 1,3,4.5,1 / 2,7,5.5,9 / 3,12,4.9,2.5 / 4,20,7.1,3"
    assert {*asked(read_association, text.replace("id", "c"))[1]} >= {name, "a", "b"}
    assert "id" not in asked(read_samples, f"{text.replace(',b', ',b,c')},8")[1]
