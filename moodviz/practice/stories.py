"""Made-up settings for the exercises, and the question that each kind of test asks of them.

Seeds are printed on handouts. So a story is never added to a list, removed from it or moved.
"""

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
    several: str = ""  # what the samples stand for, if they are more than two


STORIES = {
    "two-samples": (
        Story(
            "Seedlings were grown in two kinds of compost, and their heights measured in cm.",
            "height", ("peat", "bark"), 180, 1,
        ),
        Story(
            "Two machines fill jars with honey. Some jars from each were weighed, in grams.",
            "weight", ("the new machine", "the old machine"), 450,
        ),
        Story(
            "Batteries of two brands were run in a torch until they failed. The times are in "
            "minutes.",
            "lifetime", ("brand A", "brand B"), 320,
        ),
        Story(
            "Some couriers take the river road and others the ring road. Their trips were timed, "
            "in minutes.",
            "travel time", ("the river road", "the ring road"), 260, 1,
        ),
    ),
    "pairs": (
        Story(
            "Each runner ran 800 m once in new shoes and once in old ones. The times are in "
            "seconds.",
            "running time", ("new shoes", "old shoes"), 170, row="Runner",
        ),
        Story(
            "Each water sample was halved, and two laboratories measured its nitrate, in mg/l.",
            "the reading", ("laboratory A", "laboratory B"), 210, 1, row="Sample",
        ),
        Story(
            "Each volunteer's reaction time was measured in the morning and in the evening, in ms.",
            "reaction time", ("the morning", "the evening"), 280, row="Volunteer",
        ),
    ),
    "groups": (
        Story(
            "Separate plots of beans got a low, a medium or a high dose of fertiliser. The yields "
            "are in kg.",
            "yield", ("low", "medium", "high"), 240, 1, several="doses",
        ),
        Story(
            "Loaves from one dough were baked in a cool, a warm or a hot oven. The heights are in "
            "mm.",
            "height", ("cool", "warm", "hot"), 140, several="ovens",
        ),
        Story(
            "Snails were collected on the lower, the middle and the upper shore. The lengths of "
            "their shells are in mm.",
            "length", ("lower", "middle", "upper"), 190, 1, several="parts of the shore",
        ),
    ),
    "blocks": (
        Story(
            "Each typist copied a page in silence, with soft music and with loud music, in a "
            "random order. The times are in seconds.",
            "typing time", ("silence", "soft", "loud"), 300, row="Typist", several="kinds of sound",
        ),
        Story(
            "Each field was divided into four strips, which were watered 1, 2, 3 or 4 times a "
            "week. The yields are in kg.",
            "yield", ("once", "twice", "3 times", "4 times"), 420, 1, row="Field",
            several="amounts of water",
        ),
        Story(
            "Each cyclist rode one hill with soft, medium and hard tyres, in a random order. The "
            "times are in seconds.",
            "climbing time", ("soft", "medium", "hard"), 210, row="Cyclist", several="tyres",
        ),
    ),
    "association": (
        Story(
            "In each of several ponds, the depth was measured in cm and the tadpoles were counted.",
            "", ("depth", "the number of tadpoles"), 130, row="Pond",
        ),
        Story(
            "For each of several days, a café noted the temperature in °C, and its sales of soup "
            "in litres.",
            "", ("temperature", "the sale of soup"), 160, 1, row="Day",
        ),
        Story(
            "Each student's minutes of revision and minutes in the exam were recorded.",
            "", ("revision time", "exam time"), 140, row="Student",
        ),
    ),
}  # fmt: skip


def claim(story: Story, aspect: Aspect, side: Alternative) -> str:
    """What the question asks for evidence of."""
    what, first, last = story.measure, story.names[0], story.names[-1]
    if aspect is Aspect.CORRELATION:
        if side == "two-sided":
            return f"{first} and {last} are related"
        return f"{last} {'rises' if side == 'greater' else 'falls'} as {first} rises"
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
