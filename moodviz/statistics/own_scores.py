"""The sum of a user's own scores, one for each rank."""

from collections.abc import Iterable, Mapping, Set
from functools import lru_cache
from numbers import Real
from typing import cast

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.formatting import counted
from moodviz.errors import InputError
from moodviz.statistics.kinds import Aspect, RankStatistic, TieRule

OWN_SCORES = "scores"  # the name of its test
_LARGEST = 1e100


def checked_scores(given: object, total: int) -> tuple[float, ...]:
    if isinstance(given, str | bytes | Set | Mapping) or not isinstance(given, Iterable):
        raise InputError(f"scores takes a list of numbers, one for each rank; not {given!r:.60}.")
    scores = list(given)
    for rank, score in enumerate(scores, start=1):
        if not (isinstance(score, Real) and abs(cast(float, score)) < _LARGEST):
            raise InputError(f"The score of rank {rank}, {score!r:.40}, is not a finite number.")
    if len(scores) != total:
        raise InputError(
            f"There must be one score for each of the m + n = {total} ranks, and there "
            f"{'is' if len(scores) == 1 else 'are'} {counted(len(scores), 'score')}."
        )
    return tuple(map(float, scores))


@lru_cache(maxsize=32)
def sum_of(scores: tuple[float, ...]) -> RankStatistic:
    def score(ranks: Floats, total: int) -> Floats:
        return np.array(scores)[ranks.astype(np.int64) - 1]

    return RankStatistic(
        name=OWN_SCORES,
        label="Your scores",
        title="The test of your scores",
        symbol="S",
        formula=r"S = \sum_{i \in x} a(r_i)",
        meaning="the scores of the ranks of x, added up",
        where="$a(r)$ is the score that you gave to rank $r$",
        compares=Aspect.ANY,
        rises_with_x=True,
        claims=("S is small", "S is large"),
        finds="that x and y differ",
        score=score,
        tie_rule=TieRule.AVERAGE,
        has_estimate=False,
        evenly_spaced=all((4 * each).is_integer() for each in scores),
    )
