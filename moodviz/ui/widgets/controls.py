"""The controls that several pages share. The same key carries a choice from page to page."""

import re
from collections.abc import Iterable, Mapping
from typing import Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from moodviz.basics.formatting import quoted
from moodviz.basics.options import COMMON_ALPHAS, Alternative
from moodviz.distribution.null import Null
from moodviz.errors import InputError
from moodviz.inference.results import direction
from moodviz.statistics import (
    DESIGNS,
    GROUPS,
    PAIRS,
    TWO_SAMPLES,
    Design,
    Sizes,
    Statistic,
)
from moodviz.ui.widgets import settings

LARGEST_SAMPLE = 1000
_MOST_GROUPS, _LARGEST_GROUP = 10, 200
_DEFAULT_SIZE = TWO_SAMPLES.first_sizes[0]
_M, _N = "m, the size of x", "n, the size of y"


def row() -> DeltaGenerator:
    """Controls side by side, wrapping on a narrow screen."""
    return st.container(horizontal=True, vertical_alignment="bottom")


def labels(names: Iterable[str], design: Design = TWO_SAMPLES) -> dict[str, str]:
    return {name: design.tests[name].label for name in names}


def switch_design(name: str) -> None:
    """Each design starts with its own usual tests."""
    settings.choose(design=name, test="", tests="", focus="", value="")


def which_design() -> Design:
    options = {name: design.label for name, design in DESIGNS.items()}
    look = {"label_visibility": "collapsed", "width": 165}
    return DESIGNS[
        settings.menu("design", "Design", options, TWO_SAMPLES.name, then=switch_design, **look)
    ]


def curve(design: Design) -> str:
    """That of the chosen test, for a title that comes before its menu."""
    usual = next(iter(design.tests))
    return design.tests[settings.stored_choice("test", design.rank_tests, usual)].curve


def which_test(
    design: Design, names: Iterable[str] | None = None, default: str | None = None
) -> Statistic:
    options = labels(names or design.rank_tests, design)
    default = default or next(iter(options))
    return design.tests[settings.menu("test", "Test", options, default, width=175)]


def sample_count(design: Design) -> int:
    """A control only where the design leaves it open."""
    if design is not GROUPS:
        return len(design.first_sizes)
    return settings.whole("k", "k, the groups", 2, _MOST_GROUPS, len(design.first_sizes), width=135)


def _typed_sizes(text: str) -> Sizes:
    words = re.split(r"[ ,;+]+", text.strip(" ,;+"))
    sizes = tuple(int(word) if word.isascii() and word.isdecimal() else 0 for word in words)
    if not (2 <= len(sizes) <= _MOST_GROUPS and all(1 <= size <= _LARGEST_GROUP for size in sizes)):
        settings.keep_out_of_address("groups")
        raise InputError(
            f"{quoted(text)} is not a list of 2 to {_MOST_GROUPS} sizes from 1 to "
            f"{_LARGEST_GROUP}, such as 5 4 3."
        )
    return sizes


def _group_sizes() -> Sizes:
    place = st.container(horizontal=True, vertical_alignment="bottom", width="content")
    unequal = settings.switch("unequal", "Unequal", False)
    with place:
        if unequal:
            return _typed_sizes(
                settings.text("groups", "The size of each group", "5 4 3", width=200)
            )
        count, first = sample_count(GROUPS), GROUPS.first_sizes[0]
        return (settings.whole("each", "n, in each", 1, _LARGEST_GROUP, first, width=135),) * count


def which_null(statistic: Statistic) -> Null:
    """The size controls of its design."""
    if statistic.design == PAIRS.name:
        pairs = settings.whole(
            "pairs", "n, the pairs", 1, LARGEST_SAMPLE, PAIRS.first_sizes[0], width=135
        )
        return Null.of(statistic, (pairs,))
    of_groups = statistic.design == GROUPS.name
    return Null.of(statistic, _group_sizes() if of_groups else _two_sizes(statistic))


def first_size(design: Design) -> int:
    """As its control last had it."""
    key = {TWO_SAMPLES: "m", PAIRS: "pairs", GROUPS: "each"}[design]
    return settings.stored(key, design.first_sizes[0], settings.whole_in(1, LARGEST_SAMPLE))


def _two_sizes(statistic: Statistic) -> tuple[int, int]:
    in_range = settings.whole_in(1, LARGEST_SAMPLE)
    if settings.stored("m", _DEFAULT_SIZE, in_range) < statistic.smallest_m:
        settings.choose(m=statistic.smallest_m)
        st.toast(f"{statistic.title} needs at least {statistic.smallest_m} values in x.")
    m = settings.stored("m", _DEFAULT_SIZE, in_range)
    # An address that gives two different sizes means them, whether or not it mentions the switch.
    same = settings.stored("n", m, in_range) == m
    linked = same and settings.stored_switch("equal", True)

    def set_sizes(new_m: int, new_n: int, equal: bool) -> None:
        settings.choose(m=new_m, n=new_n, equal="yes" if equal else "no")

    size = {"low": 1, "high": LARGEST_SAMPLE, "width": 135}
    settings.whole(
        "m",
        _M,
        default=_DEFAULT_SIZE,
        then=lambda new: set_sizes(new, new if linked else n, linked),
        **size | {"low": statistic.smallest_m},
    )
    n = settings.whole(
        "n",
        _N,
        default=m,
        then=lambda new: set_sizes(m, new, linked and new == m),
        **size,
    )
    settings.choose(equal="yes" if linked else "no")
    settings.switch("equal", "m = n", True, then=lambda on: set_sizes(m, m if on else n, on))
    return m, n


def separate_sizes(low: int, high: int, default: int) -> tuple[int, int]:
    """Without the switch. As in an address, n is m until it is given."""
    m = settings.whole("m", _M, low, high, default, then=lambda _: settings.choose(n=n), width=135)
    n = settings.whole("n", _N, low, high, m, width=135)
    return m, n


def alpha() -> float:
    tip = "The chance of rejecting a true null hypothesis. A two-sided test puts half in each tail."
    return float(
        settings.menu(
            "alpha", "Level α", {str(a): str(a) for a in COMMON_ALPHAS}, "0.05", help=tip, width=105
        )
    )


def alternative(statistic: Statistic | None) -> Alternative:
    """Without a statistic, the words fit tests of spread and of location alike."""
    if statistic and statistic.one_tailed:
        return "two-sided"
    options: dict[Alternative, str] = {
        "two-sided": "Two-sided",
        "less": "x less",
        "greater": "x greater",
    }
    if statistic:
        options["less"] = f"x {direction(statistic.name, 'less')}"
        options["greater"] = f"x {direction(statistic.name, 'greater')}"
    tip = (
        "One-sided, greater means that x is more spread out than y, "
        "or larger in a test of location."
    )
    return settings.menu("sides", "Alternative", options, "two-sided", help=tip, width=180)


def try_this(
    prompts: Mapping[str, Mapping[str, object]], width: Literal["content", "stretch"] = "stretch"
) -> None:
    """Buttons that set the controls."""
    with st.container(horizontal=True, vertical_alignment="center", key="try-this", width=width):
        st.markdown("Try this:", width="content")
        for prompt, choices in prompts.items():
            st.button(prompt, on_click=settings.choose, kwargs=dict(choices))
