"""The player's stops add up to the walk that they show."""

from collections import Counter

import numpy as np
import pytest

from moodviz.figures.player import player_data
from moodviz.samples.pooled import Pooled
from moodviz.statistics import WILCOXON
from moodviz.teaching.walkthrough import random_walk, whole_walk


def pooled(m, n):
    return Pooled.of(*np.split(np.random.default_rng(m).normal(size=m + n), [m]))


def filled(data):
    counts, in_tail = Counter(), 0
    for bar, count, extreme in np.concatenate([stop["added"] for stop in data["stops"]]).tolist():
        counts[data["spec"]["data"][0]["x"][bar]] += count
        in_tail += extreme
    return counts, in_tail


@pytest.mark.parametrize(
    "walk",
    [
        whole_walk(WILCOXON, pooled(3, 4)),
        whole_walk(WILCOXON, pooled(8, 8)),
        random_walk(WILCOXON, pooled(5, 6), 2345, seed=1),
    ],
)
def test_each_stop_shows_its_own_statistic_and_together_they_count_all(walk):
    data, ranks = player_data(walk), walk.pooled.midranks[walk.pooled.group]
    sums = (walk.labels == 0) @ ranks
    assert filled(data) == (Counter(sums.tolist()), walk.extreme.sum())
    assert len(data["stops"]) <= 1000
    for stop in data["stops"]:
        shown = sum(rank for rank, lane in enumerate(stop["labels"], start=1) if lane == "0")
        assert shown == float(stop["value"]) == sums[stop["count"] - 1]


def test_more_shuffles_keep_the_axis_and_stop_where_the_last_ended():
    datas = {
        n: player_data(random_walk(WILCOXON, pooled(4, 4), n, 0)) for n in (0, 1, 11, 111, 1111)
    }
    assert len({str(data["spec"]["layout"]["xaxis"]["range"]) for data in datas.values()}) == 1
    assert datas[0]["stops"] == []
    for before, after in ((1, 11), (11, 111), (111, 1111)):
        assert before in [stop["count"] for stop in datas[after]["stops"]]
