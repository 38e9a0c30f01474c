"""A new design that is made of the parts of others."""

from dataclasses import dataclass, replace
from math import nan

import pytest
from apptest import opened

import moodviz
from moodviz.statistics import DESIGNS, Design
from moodviz.statistics.designs.blocks.arrangements import BlockArrangements
from moodviz.statistics.designs.blocks.words import BlockWords
from moodviz.statistics.designs.controls import controls_in
from moodviz.statistics.functions import ANY_FUNCTION


@dataclass(frozen=True, eq=False, kw_only=True)
class Rises(BlockArrangements, BlockWords, Design):
    pass


@pytest.fixture(autouse=True)
def rises(monkeypatch, tmp_path):
    controls = tmp_path / "controls.toml"
    controls.write_text("samples = { least = 2 }\nfirst_sizes = [3, 3, 3]")
    test = replace(
        ANY_FUNCTION, name="rise", design="rises", function=lambda *each: sum(each[-1] - each[0])
    )
    design = Rises(
        name="rises", function="design_test", reads="blocks", tests={"rise": test},
        default_tests=("rise",), other_names={}, above={}, **controls_in(controls),
    )  # fmt: skip
    monkeypatch.setitem(DESIGNS, "rises", design)


def test_a_missing_value_removes_its_whole_block():
    columns = [[1, nan, 3, 4, 9], [2, 5, nan, 8, 10], [4, 6, 7, nan, 20]]
    found = moodviz.design_test("rises", columns, alternative="greater", nan_policy="omit")
    assert (found.sizes, found.pvalue) == ((2, 2, 2), pytest.approx(1 / 36))


@pytest.mark.parametrize("page", ["Distribution", "Critical values", "Normal approximation"])
def test_pages_without_data_say_that_it_has_no_rank_test(page):
    assert "no distribution without data" in opened(page, "design=rises").error[0].value
