import numpy as np
import pytest

from moodviz import Samples
from moodviz.basics.formatting import one_line, quoted
from moodviz.basics.table_formats import markdown_text
from moodviz.figures.data import data_figure


def test_right_to_left_text_is_isolated_even_when_a_message_is_cut():
    assert quoted("קבוצה 1") == '"\u2068קבוצה 1\u2069"'
    assert "\u2068קבוצה 1\u2069" in markdown_text(f"x is {quoted('קבוצה 1')}, 3 values")
    assert one_line(quoted("קבוצה ארוכה"), 6) == '"\u2068קבו…\u2069'
    assert quoted("group 1") == '"group 1"'


def test_joiners_survive_and_overrides_do_not():
    assert one_line("می\u200cخواهم क्\u200dष") == "می\u200cخواهم क्\u200dष"
    assert one_line("a\u202eb\u2069c\x1b") == "a bc "


@pytest.mark.parametrize(
    ("names", "differences"),
    [
        ([f"Serum iron concentration, method {m}, fasting" for m in "AB"], ["d A", "d B"]),
        (["x" * 80 + "left", "x" * 80 + "right"], ["left", "right"]),
    ],
)
def test_two_long_names_stay_distinct_in_a_figure(names, differences):
    labels = data_figure(Samples(np.ones(2), np.zeros(2), names, ()))["layout"]["yaxis"]["ticktext"]
    assert all(part in label for part, label in zip(differences, labels, strict=True))
    assert max(map(len, labels)) <= 27
