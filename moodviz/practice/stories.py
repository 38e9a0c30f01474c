"""Made-up settings for the exercises, and the question that each kind of test asks of them."""

from dataclasses import dataclass

from moodviz.basics.options import Alternative
from moodviz.statistics import Aspect


@dataclass(frozen=True)
class Story:
    setting: str
    measure: str  # what the values are, as a question has it
    names: tuple[str, ...]  # of the samples; where there are more than two, in a natural order
    centre: int  # of the values, in their last digit
    decimals: int = 0
    row: str = ""  # what holds a value of each sample, if anything does
    several: str = ""  # what the samples stand for, if they are more than two or are rows
    columns: tuple[str, ...] = ()  # of a table of counts, whose rows are the samples


STORIES: dict[str, tuple[Story, ...]] = {}  # by design; `designs/` has them


def claim(story: Story, aspect: Aspect, side: Alternative) -> str:
    """What the question asks for evidence of."""
    what, first, last = story.measure, story.names[0], story.names[-1]
    if aspect is Aspect.CORRELATION:
        if side == "two-sided":
            return f"{first} and {last} are related"
        return f"{last} {'rises' if side == 'greater' else 'falls'} as {first} rises"
    if aspect is Aspect.ASSOCIATION:
        if side == "two-sided":
            return f"{what} is related to {story.several}"
        more = "higher" if side == "greater" else "lower"
        return f"the share of “{story.columns[0]}” is {more} for “{first}” than for “{last}”"
    if aspect is Aspect.TREND:
        verb = {"greater": "rises", "less": "falls", "two-sided": "rises or falls steadily"}[side]
        return f"{what} {verb} from “{first}” to “{last}”"
    between = f"between {first} and {last}"
    if len(story.names) > 2:
        between = f"among the {story.several}"
    if side == "two-sided":
        return {
            Aspect.LOCATION: f"{what} tends to differ {between}",
            Aspect.SPREAD: f"the spread of {what} differs {between}",
            Aspect.BOTH: f"{what} differs {between}, in location or in spread",
            Aspect.ANY: f"the distribution of {what} differs {between} in any way",
        }[aspect]
    if aspect is Aspect.SPREAD:
        return (
            f"{what} varies {'more' if side == 'greater' else 'less'} for {first} than for {last}"
        )
    more = "higher" if side == "greater" else "lower"
    return f"{what} tends to be {more} for {first} than for {last}"
