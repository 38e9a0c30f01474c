"""Usual names. They add to the evidence of a table's shape and arithmetic, which needs none."""

import re
import unicodedata
from collections.abc import Sequence

_ROW_NUMBERS = r"#|№|idx|row|row[ _.]?(id|names?)|unnamed: 0|\.\.\.1"  # as programs write them
_SUBJECTS = r"(.*[ _.])?id|subject|participant|respondent"
_BLOCKS = r"block|judge|rater|subject|patient|participant|person"
_NUMBERINGS = r"n|no|num|number|i|index|obs"
INDEX_NAME = re.compile(
    rf"({_ROW_NUMBERS}|{_SUBJECTS}|{_NUMBERINGS}|nr|observation|case|patient|unit|rep|replicate)\.?"
    r"|.*[ _.](no|nr|number)\.?",
    re.IGNORECASE,
)
SURE_INDEX_NAME = re.compile(_SUBJECTS, re.IGNORECASE)
NO_VARIABLE = re.compile(f"{_ROW_NUMBERS}|{_SUBJECTS}", re.IGNORECASE)
ALSO_A_VARIABLE = re.compile(_NUMBERINGS, re.IGNORECASE)  # N is nitrogen too, and NO is a gas
BLOCK_NAME = re.compile(rf"({_BLOCKS})( ?\d+| [a-z]+)?", re.IGNORECASE)
_NUMBERED = r"([ _.]?(id|no|nr|num|number|code|name))?\.?"
PERSON_NAME = re.compile(rf"(subj|subject|participant|respondent|patient|person){_NUMBERED}", re.I)
SUBJECT_NAME = re.compile(
    rf"{_SUBJECTS}|{PERSON_NAME.pattern}|({_BLOCKS}|volunteer|child|pupil|student|animal|mouse|rat"
    rf"|plant|plot|pair|chick|bird|fish|pig|cow|sheep|dog|rabbit|tree|individual){_NUMBERED}",
    re.IGNORECASE,
)
# Where subjects belong. Each may number its own from 1.
PLACE_NAME = re.compile(
    r"(site|cent(er|re)|hospital|clinic|ward|school|class|lab|study|experiment|cohort|batch|group"
    r"|arm|team|family|household|cage|litter|farm|field|location|region|country|city|strain|species"
    rf"|sex|gender){_NUMBERED}",
    re.IGNORECASE,
)
TRIAL_NAME = re.compile(
    r"(trial|rep|replicate|replication|repeat|repetition|run|attempt|reading|measurement)"
    + _NUMBERED,
    re.IGNORECASE,
)
GROUP_NAME = re.compile(
    r"(group|grp|gruppe|groupe|grupo|g|sample|treatment|trt|condition|cond|method|class|category"
    r"|arm|sex|gender|label|code|factor|type|batch|cohort|site|ind|variable)"
    r"([ _.]?(id|no|nr|code))?",
    re.IGNORECASE,
)
SUMMARY = re.compile(
    r"((grand|sub) ?)?(totals?|sum|summe|gesamt|mean|average|avg|median|sd|std|stdev|variance"
    r"|min|max|count|mittelwert|moyenne|somme|media|promedio|suma|soma|totale|totaal|ø):?",
    re.IGNORECASE,
)
ALSO_NAMES = {"min", "max", "sd"}  # of people and states
UNIT = re.compile(r"[\[(<{].*[\])>}]|[-–—%]+|[kmµμcdn]?(g|m|l|s|mol)|\S{1,5}/\S{1,5}|°.|units?")

_PAIRS = [{"x", "y"}, {"a", "b"}, {"first", "second"}, {"before", "after"}, {"pre", "post"}]
BASELINES = {"control", "controls", "ctrl", "ctl", "placebo", "reference", "sham", "untreated"}


def spelling_aside(label: str) -> str:
    """What two labels share if one may be a slip for the other."""
    return unicodedata.normalize("NFKC", label).casefold().rstrip(".")


def named_alike(given: Sequence[str]) -> bool:
    """Whether columns are called something like x and y, or Mine 1 and Mine 2."""
    names = {name.casefold() for name in given}
    stems = {re.sub(r"[ _.]?\d+$|[ _.][a-z]$", "", name) for name in names}
    one_stem = len(stems) == 1 and stems not in ({"v"}, {"var"}, {"x"})  # not R's V1 and V2
    return names in _PAIRS or one_stem or (len(names) == 2 and bool(names & BASELINES))
