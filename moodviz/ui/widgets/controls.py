"""The controls that several pages share. The same key carries a choice from page to page."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from moodviz.basics.formatting import quoted
from moodviz.basics.options import ALTERNATIVES, COMMON_ALPHAS, Alternative
from moodviz.distribution.null import Null
from moodviz.errors import InputError
from moodviz.statistics import DESIGNS, Design, SizeControl, Sizes, Statistic
from moodviz.statistics.designs.controls import Prompts
from moodviz.statistics.designs.registry import usual_design
from moodviz.statistics.options import SHARED_OPTIONS, Option
from moodviz.ui.widgets import predict, settings

_WIDTH = 146  # of a size's box: two fit side by side
_OF_A_DESIGN = ("test", "tests", "focus", "value", "shift", "round")  # settings


def row() -> DeltaGenerator:
    """Controls side by side, wrapping on a narrow screen."""
    return st.container(horizontal=True, vertical_alignment="bottom")


def labels(names: Iterable[str], design: Design) -> dict[str, str]:
    return {name: design.tests[name].label for name in names}


def _designs() -> dict[str, Design]:
    """The menu's entries, by their names in an address."""
    every: dict[str, Design] = {}
    for name, design in DESIGNS.items():
        every |= {name: design, **design.special_cases}
    return every


def switch_design(name: str) -> None:
    """A design starts with its usual tests, and has its last ones again when it is returned to."""
    kept = st.session_state.setdefault("tests-by-design", {})
    kept[st.session_state.get("last-design")] = {key: settings.peek(key) for key in _OF_A_DESIGN}
    settings.choose(design=name, **kept.get(name, dict.fromkeys(_OF_A_DESIGN, "")))


def _explained(design: Design) -> str:
    return f"{design.label}: {design.for_what_data}" if design.for_what_data else design.label


def which_design(explains: bool = False) -> Design:
    options = {
        name: _explained(design) if explains else design.label
        for name, design in _designs().items()
    }
    look = {"label_visibility": "collapsed", "width": 390 if explains else 165}
    name = settings.menu(
        "design", "Design", options, usual_design().name, then=switch_design, **look
    )
    st.session_state["last-design"] = name
    return _designs()[name]


def which_test(
    design: Design, names: Iterable[str] | None = None, default: str | None = None
) -> Statistic:
    if not (options := labels(names or design.rank_tests, design)):
        raise InputError(
            "The tests of this design need the values themselves, and have no distribution without "
            "data. The Calculator and Permutations show them."
        )
    default = default or next(iter(options))
    return design.tests[settings.menu("test", "Test", options, default)]


def sample_count(design: Design) -> int:
    """A control only where the design leaves it open."""
    usual, control = len(design.first_sizes), design.count_control
    if control is None:
        return usual
    return settings.whole(control.key, control.label, 2, control.largest, usual, width=_WIDTH)


def _size(control: SizeControl, default: int, least: int = 1, **more: Any) -> int:
    least = max(least, control.least)
    return settings.whole(
        control.key, control.label, least, control.largest, default, width=_WIDTH, **more
    )


def _stored_size(control: SizeControl, default: int) -> int:
    return settings.stored(control.key, default, settings.whole_in(1, control.largest))


def _any_number_of_sizes(design: Design, count: SizeControl) -> Sizes:
    place = row()
    (each,) = design.size_controls
    unequal = bool(design.list_key) and settings.switch("unequal", "Unequal", False)
    with place:
        if not unequal:
            return sample_count(design) * (_size(each, design.first_sizes[0]),)
        text = settings.text(design.list_key, "The size of each group", "5 4 3")
    words = re.split(r"[ ,;+]+", text.strip(" ,;+"))
    sizes = tuple(int(word) if word.isascii() and word.isdecimal() else 0 for word in words)
    if not (2 <= len(sizes) <= count.largest and all(1 <= size <= each.largest for size in sizes)):
        settings.keep_out_of_address(design.list_key)
        raise InputError(
            f"{quoted(text)} is not a list of 2 to {count.largest} sizes from 1 to "
            f"{each.largest}, such as 5 4 3."
        )
    return sizes


def _linked_sizes(design: Design, statistic: Statistic, with_switch: bool) -> Sizes:
    """Two that stay equal until the switch is turned off, or the second is changed."""
    (first, second), usual = design.size_controls, design.first_sizes[0]
    if _stored_size(first, usual) < statistic.smallest_m:
        settings.adjust(**{first.key: statistic.smallest_m})
        st.toast(f"{statistic.title} needs at least {statistic.smallest_m} values in x.")
    m = _stored_size(first, usual)
    n = _stored_size(second, m)
    # An address that gives two different sizes means them, whether or not it mentions the switch.
    linked = n == m and settings.stored_switch("equal", True)

    def set_sizes(new_m: int, new_n: int, equal: bool) -> None:
        settings.choose(**{first.key: new_m, second.key: new_n}, equal="yes" if equal else "no")

    with row():
        _size(
            first,
            usual,
            statistic.smallest_m,
            then=lambda new: set_sizes(new, new if linked else n, linked),
        )
        _size(second, m, then=lambda new: set_sizes(m, new, linked and new == m))
    settings.adjust(equal="yes" if linked else "no")
    label = f"{first.symbol} = {second.symbol}"
    if with_switch:
        settings.switch("equal", label, True, then=lambda on: set_sizes(m, m if on else n, on))
    return m, n


def are_linked(design: Design) -> bool:
    """Whether one control sets all the sizes. Call it after `which_null`."""
    if design.count_control:
        return not (design.list_key and settings.stored_switch("unequal", False))
    return len(design.size_controls) > 1 and settings.stored_switch("equal", True)


def which_null(design: Design, statistic: Statistic, with_switch: bool = True) -> Null:
    """The size controls that the design declares. Sliders bring their own switch to link them."""
    if design.count_control:
        sizes = _any_number_of_sizes(design, design.count_control)
    elif len(design.size_controls) == 2 and len(set(design.first_sizes)) == 1:
        sizes = _linked_sizes(design, statistic, with_switch)
    else:
        sizes = tuple(map(_size, design.size_controls, design.first_sizes))
        if len(sizes) > 2 and len(set(sizes)) > 1:
            settings.adjust(equal="no")
    return Null.of(statistic, sizes)


def separate_sizes(design: Design, largest: int, default: int, least: int = 2) -> tuple[int, int]:
    """Two, without the switch. As in an address, n is m until it is given."""
    first, second = (replace(control, largest=largest) for control in design.size_controls)
    n: int
    m = _size(first, default, least, then=lambda _: settings.choose(**{second.key: n}))
    n = _size(second, m, least)
    return m, n


def sizes_adding_up_to(design: Design, total: int) -> Sizes:
    """Two. A change of either moves the other."""
    first, second = design.size_controls

    def set_sizes(m: int, n: int) -> None:
        settings.choose(**{first.key: max(m, 1), second.key: max(n, 1)})

    is_given = bool(settings.peek(first.key))  # as in an address, n is then m until it is given too
    with row():
        m = _size(
            first,
            min(max(total // 2, 1), first.largest),
            then=lambda new: set_sizes(new, total - new),
        )
        rest = m if is_given else min(max(total - m, 1), second.largest)
        n = _size(second, rest, then=lambda new: set_sizes(total - new, new))
    return m, n


def offer_sizes(design: Design, total: int, count: int) -> None:
    """A button that shares so many values among the samples, as evenly as it can."""
    sizes = tuple((total + sample) // count for sample in range(count))
    if not 1 <= sizes[0] <= sizes[-1] <= design.size_controls[0].largest:
        return
    chosen: dict[str, object] = {"unequal": "yes", design.list_key: " ".join(map(str, sizes))}
    if not design.list_key:
        chosen = {each.key: size for each, size in zip(design.size_controls, sizes, strict=True)}
    st.button(f"Use {design.describe(sizes)}", on_click=settings.choose, kwargs=chosen)


def stored_option(option: Option) -> Any:
    if isinstance(option.default, bool):
        return settings.stored_switch(option.key, option.default)
    return settings.stored_choice(option.key, option.choices, option.default)


def option(option: Option) -> None:
    if isinstance(option.default, bool):
        settings.switch(option.key, option.label, option.default, help=option.help)
    else:
        settings.menu(option.key, option.label, option.choices, option.default, help=option.help)


def alpha() -> float:
    tip = "The chance of rejecting a true null hypothesis. A two-sided test puts half in each tail."
    return float(
        settings.menu(
            "alpha", "Level α", {str(a): str(a) for a in COMMON_ALPHAS}, "0.05", help=tip, width=100
        )
    )


def alternative(statistic: Statistic | None, of_data: bool = False, x: str = "x") -> Alternative:
    """Without a statistic, the words fit tests of spread and of location alike."""
    if statistic and statistic.one_tailed and not of_data:
        return "two-sided"
    usual = SHARED_OPTIONS["alternative"]
    options = {side: usual.choices[side] for side in ALTERNATIVES}
    if statistic:
        options |= {side: statistic.side(side, x) for side in ALTERNATIVES[1:]}
    tip = None if statistic and statistic.claims else usual.help
    return settings.menu("sides", "Alternative", options, "two-sided", help=tip, width=192)


def try_this(
    prompts: Prompts,
    start: Mapping[str, object] | None = None,
    key: str = "try-this",
) -> None:
    """Buttons that set the controls. Those that a prompt leaves out go back to `start`."""
    if not prompts or predict.is_on():  # their words give answers away
        return
    with st.container(horizontal=True, vertical_alignment="center", key=key):
        st.markdown("Try this:", width="content")
        for prompt, choices in prompts.items():
            st.button(prompt, on_click=settings.choose, kwargs={**(start or {}), **choices})
