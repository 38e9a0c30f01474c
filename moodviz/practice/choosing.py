"""The second kind of exercise: which test suits a described study, and why."""

from dataclasses import dataclass

from moodviz.basics.options import Alternative
from moodviz.practice.data import KINDS_OF_DATA
from moodviz.practice.dice import Dice
from moodviz.practice.marking import Mark, Task
from moodviz.practice.problems import LARGEST_SEED, whole_between
from moodviz.practice.stories import STORIES, claim
from moodviz.practice.tasks import choice
from moodviz.statistics import DESIGNS, Aspect, Statistic

_QUESTIONS = {
    Aspect.LOCATION: "whether values tend to be larger or smaller",
    Aspect.SPREAD: "whether the spreads differ",
    Aspect.ANY: "whether the distributions differ in any way",
    Aspect.TREND: "whether there is a trend, in an order named beforehand",
    Aspect.CORRELATION: "whether they rise and fall together",
}
_MEDIANS_ALIKE = " Earlier work has shown that the two medians are the same."
_MEDIANS_DIFFER = " There are 25 values of each, and the two medians clearly differ."
_ABOUT_MEDIANS = {
    "mood": "Mood's test needs equal medians, because a shift distorts it.",
    "brown-forsythe": (
        "The Brown–Forsythe test allows for unequal medians, at the price of being approximate."
    ),
}


@dataclass(frozen=True)
class Study:
    text: str
    task: Task


def _tests() -> list[Statistic]:
    """One for each question. Seeds are printed on handouts, so this list stays as it is."""
    names = {
        "two-samples": ("mann-whitney-u", "mood", "brown-forsythe", "kolmogorov-smirnov"),
        "pairs": ("signed-rank",),
        "groups": ("kruskal-wallis", "jonckheere"),
        "blocks": ("friedman", "page"),
        "association": ("spearman",),
    }
    return [DESIGNS[design].tests[name] for design in names for name in names[design]]


def _why_not(chosen: Statistic, right: Statistic) -> str:
    if chosen.design != right.design:
        return (
            f"{chosen.title} is for {KINDS_OF_DATA[chosen.design]}. How were these data collected?"
        )
    if chosen.compares is not right.compares:
        return f"{chosen.title} suits these data, but it asks {_QUESTIONS[chosen.compares]}."
    return _ABOUT_MEDIANS[chosen.name]


def study(seed: object) -> Study:
    dice = Dice("study", whole_between("seed", seed, 0, LARGEST_SEED))
    right = dice.pick(_tests())
    story, aspect = dice.pick(STORIES[right.design]), right.compares
    sides: list[Alternative] = ["less", "greater", "two-sided"]
    side = dice.pick(sides[:2] if aspect is Aspect.TREND else sides)
    asked = claim(story, aspect, "two-sided" if right.one_tailed else side)
    medians = {"mood": _MEDIANS_ALIKE, "brown-forsythe": _MEDIANS_DIFFER}.get(right.name, "")
    why = f"There are {KINDS_OF_DATA[right.design]}, and the question is {_QUESTIONS[aspect]}."
    why = f"{why} {_ABOUT_MEDIANS.get(right.name, '')}".strip()
    marks = {
        each.label: Mark(True, why) if each is right else Mark(False, _why_not(each, right))
        for each in _tests()
    }
    text = f"{story.setting}{medians} The question is whether {asked}."
    return Study(text, choice("The test", "Which suits this study best?", marks))
