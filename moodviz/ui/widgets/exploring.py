"""Which distribution a page without data is about: its test or scores, its ties and its curves."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import counted, first_of, listed
from moodviz.distribution.approximations import as_a_heading, in_a_sentence
from moodviz.distribution.family import PATTERNS, Family, TiePattern
from moodviz.distribution.null import Null
from moodviz.errors import InputError
from moodviz.samples.pooled import Pooled
from moodviz.statistics import Design, Sizes, Statistic
from moodviz.statistics.own_scores import OWN_SCORES, sum_of
from moodviz.ui.widgets import controls, settings, show, typed_lists

# The settings, as a prompt clears them.
START = dict.fromkeys(("scores", "pattern", "tie_sizes", "curve", "also", "bins"), "")
_TIES = {
    "none": "None",
    **{
        name: pattern.words.removeprefix("data that are ").capitalize()
        for name, pattern in PATTERNS.items()
    },
    "typed": "Tie sizes that I type",
    "data": "Those of the Calculator's data",
}
_ABOUT_CURVES = (
    "The first is the textbook's. Edgeworth's series corrects the normal curve for skewness and "
    "kurtosis, and the saddlepoint is fitted anew at each value. Both have the continuity "
    "correction built in. Student's t and F are what other software often uses."
)
_MOST_FILLED_IN = 200  # values, for which an empty box is given a list to start from


@dataclass(frozen=True)
class Explored:
    design: Design
    family: Family
    further_curves: tuple[str, ...] = ()
    tied_total: int | None = None  # of tie sizes that were typed
    data_sizes: Sizes = ()  # if the ties are those of the Calculator's data
    mistake: InputError | None = None  # in a typed list; it is told once all controls are drawn

    @property
    def statistic(self) -> Statistic:
        return self.family.statistic

    @property
    def total(self) -> int | None:
        """How many values a typed list is for."""
        return len(self.family.scores) or self.tied_total

    @property
    def is_fixed(self) -> bool:
        return bool(self.total or self.data_sizes)

    def ask_for_sizes(self, with_switch: bool = True) -> Sizes:
        if self.data_sizes:
            st.caption(f"The Calculator's data have {self.design.describe(self.data_sizes)}.")
            sizes = self.data_sizes
        elif self.total and not self.design.count_control:
            sizes = controls.sizes_adding_up_to(self.design, self.total)
        else:
            sizes = controls.which_null(self.design, self.statistic, with_switch).sizes
        st.session_state["explored-total"] = sum(sizes)
        return sizes

    def check(self) -> None:
        if self.mistake:
            raise self.mistake

    def at(self, sizes: Sizes) -> Null | None:
        """None, after an error that says why, if a typed list does not fit those sizes."""
        self.check()
        held, scores = sum(sizes), len(self.family.scores)
        if scores and scores != held:
            problem = f"There must be a score for each of the {held} ranks, and there are {scores}."
        elif self.tied_total and self.tied_total != held:
            problem = (
                f"The tie sizes add up to {self.tied_total:,}, but the samples hold {held:,} "
                "values. Count a value without a tie as 1."
            )
        else:
            return self.family.at(sizes)
        show.error(problem)
        if self.total and self.total != held and not self.data_sizes:
            controls.offer_sizes(self.design, self.total, len(sizes))
        return None


def keep_ties(
    design: Design, samples: Sequence[Floats], example: str, as_tested: Pooled | None = None
) -> None:
    """Those of the Calculator's data, for these pages. They stay out of the address.

    `example` is its label, or empty for the visitor's own data.
    """
    kept = None
    if design.takes_ties and samples and max(map(len, samples)) <= design.size_controls[0].largest:
        pooled = as_tested or Pooled.of(*samples)
        kept = pooled.sizes, tuple(pooled.counts.tolist()), example
    st.session_state[f"ties-of-{design.name}"] = kept


def _first_test(design: Design) -> str | None:
    return design.first_tests.get(st.session_state.get("page", ""))


def curve_name(design: Design) -> str:
    """That of the chosen curve, for a title that comes before the menus."""
    statistic = design.tests.get(settings.peek("test"))
    statistic = statistic if statistic and statistic.is_distribution_free else None
    curves = (statistic or design.tests[_first_test(design) or next(iter(design.tests))]).curves
    return in_a_sentence(chosen if (chosen := settings.peek("curve")) in curves else curves[0])


def _fill_in(key: str, numbers: Sizes) -> None:
    if not settings.peek(key):
        settings.choose(**{key: " ".join(map(str, numbers))})


def _last_total() -> int:
    return min(st.session_state.get("explored-total", 10), _MOST_FILLED_IN)


def _test(design: Design) -> Explored:
    if not design.takes_scores:
        return Explored(design, Family(controls.which_test(design, default=_first_test(design))))

    def begin(name: str) -> None:
        if name == OWN_SCORES:
            _fill_in("scores", tuple(range(1, _last_total() + 1)))

    if settings.peek("scores") and not settings.peek("test"):  # as in an address
        settings.adjust(test=OWN_SCORES)
    options = controls.labels(design.rank_tests, design) | {OWN_SCORES: "Scores that I type"}
    name = settings.menu("test", "Test", options, design.rank_tests[0], then=begin)
    if name != OWN_SCORES:
        return Explored(design, Family(design.tests[name]))
    text = settings.text("scores", "A score for each rank, lowest first", "", settings.LONGEST)
    try:
        scores = typed_lists.scores(text)
    except InputError as error:
        return Explored(design, Family(sum_of(())), mistake=error)
    return Explored(design, Family(sum_of(scores), scores=scores))


def _with_typed_ties(so_far: Explored) -> Explored:
    tip = "How many share the least value, the next, and so on. A value without a tie counts as 1."
    text = settings.text("tie_sizes", "Tie sizes", "", settings.LONGEST, help=tip)
    try:
        sizes = typed_lists.tie_sizes(text)
    except InputError as error:
        return replace(so_far, mistake=so_far.mistake or error)
    ties = TiePattern(f"ties in the proportions {listed(first_of(sizes, 8))}", sizes)
    return replace(so_far, family=replace(so_far.family, ties=ties), tied_total=sum(sizes))


def _with_the_ties_of_the_data(so_far: Explored) -> Explored:
    if not (kept := st.session_state.get(f"ties-of-{so_far.design.name}")):
        largest = so_far.design.size_controls[0].largest
        mistake = InputError(
            f"The Calculator holds no data of this design with at most {largest:,} values in a "
            "sample. Put yours there first, or choose other ties. A reload forgets the data."
        )
        return replace(so_far, mistake=mistake)
    sizes, tie_sizes, example = kept
    whose = "the Calculator's example" if example else "your data"
    words = f"the {counted(len(tie_sizes), 'distinct value')} of {whose}, each keeping its share"
    if example:
        st.caption(f"The Calculator holds an example, not data of yours: {example}.")
    ties = TiePattern(words, tie_sizes) if max(tie_sizes) > 1 else None
    if not ties:
        st.caption("Those data have no ties.")
    return replace(so_far, family=replace(so_far.family, ties=ties), data_sizes=sizes)


def _with_ties(so_far: Explored) -> Explored:
    def begin(name: str) -> None:
        if name == "typed":
            _fill_in("tie_sizes", PATTERNS["ratings-3"].tie_sizes(_last_total()))

    if settings.peek("tie_sizes") and not settings.peek("pattern"):  # as in an address
        settings.adjust(pattern="typed")
    tip = "Tied values share their mid-rank, and the curve has the variance that allows for ties."
    name = settings.menu("pattern", "Ties", _TIES, "none", then=begin, help=tip)
    if name == "typed":
        return _with_typed_ties(so_far)
    if name == "data":
        return _with_the_ties_of_the_data(so_far)
    if (ties := PATTERNS.get(name)) and not ties.untied:
        shares = [f"{100 * share / sum(ties.shares):.0f}" for share in ties.shares]
        st.caption(f"They hold {listed(shares)}% of the values.")
    return replace(so_far, family=replace(so_far.family, ties=ties))


def _drop_a_curve_that_does_not_apply(statistic: Statistic) -> None:
    if (curve := settings.peek("curve")) and curve not in statistic.curves:
        names = listed([in_a_sentence(name) for name in statistic.curves])
        show.error(
            f"The {in_a_sentence(curve[:20])} curve does not apply to "
            f"{statistic.title_in_a_sentence}, which has: {names}. This is the textbook's."
        )
        settings.adjust(curve="")


def _with_curves(so_far: Explored, can_lay_over: bool) -> Explored:
    usual, names = so_far.statistic.curve, {c: as_a_heading(c) for c in so_far.statistic.curves}

    def follow_the_test(curve: str) -> None:
        """The textbook's stays chosen, whichever that is for the next test."""
        if curve == usual:
            settings.choose(curve="")

    curve = settings.menu("curve", "Curve", names, usual, then=follow_the_test, help=_ABOUT_CURVES)
    others = {name: label for name, label in names.items() if name != curve}
    further: list[str] = []
    if can_lay_over:
        further = settings.several("also", "Lay over it", others, (), placeholder="No other curve")
    family = replace(so_far.family, other_curve="" if curve == usual else curve)
    return replace(so_far, family=family, further_curves=tuple(further))


def _fold(topics: list[str]) -> DeltaGenerator:
    """It opens when one of its controls is in use, and then stays so."""
    is_used = any(settings.peek(key) for key in START)
    is_open = st.session_state["has-explored"] = is_used or st.session_state.get("has-explored")
    return st.expander(listed(topics).capitalize(), bool(is_open))


def ask(
    design: Design, top: DeltaGenerator, below: DeltaGenerator, has_bars: bool = False
) -> tuple[Explored, DeltaGenerator]:
    """The test here, and the rest in a fold `below`, which is returned. Errors go to the `top`."""
    explored = _test(design)
    with top:
        _drop_a_curve_that_does_not_apply(explored.statistic)
    has = {"ties": design.takes_ties, "curves": explored.statistic.other_curves, "bins": has_bars}
    if not (topics := [topic for topic, is_there in has.items() if is_there]):
        return explored, below
    with below, (fold := _fold(topics)):
        if has["ties"]:
            explored = _with_ties(explored)
        if has["curves"]:
            explored = _with_curves(explored, can_lay_over=has_bars)
    return explored, fold
