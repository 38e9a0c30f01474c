"""What the player of arrangements shows at each of its stops. `browser/player.js` plays them."""

from typing import Any

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.basics.formatting import number, one_line, rounded, shortened
from moodviz.figures.tally import Tally
from moodviz.figures.template import Spec, bars
from moodviz.teaching.walkthrough import Walk

_MOST_STOPS, _MOST_CELLS = 1000, 30_000
_MOST_LABELLED = 24  # observations
_MOST_STAGE_BUTTONS = 15


def stops_of(walk: Walk) -> Ints:
    """The arrangements that are shown. Those in between are only counted."""
    count = len(walk.keys)
    if not walk.exhaustive:
        # A button adds 1, 10, 100 or 1,000. The last ten are shown, and about twenty of more.
        back = np.r_[0:11, 10:101:10, 100:1001:100]
        return np.unique(count - 1 - back[back < count])
    if count <= (most := min(_MOST_STOPS, _MOST_CELLS // walk.pooled.total)):
        return np.arange(count)
    stages = np.flatnonzero(np.diff(walk.stages)) + 1
    spread = np.linspace(0, count - 1, most // 3).round().astype(int)
    return np.unique(np.concatenate([np.arange(most // 6), stages, spread]))


class _Scene:
    """The observations stand in ascending order, and only their labels change."""

    def __init__(self, walk: Walk) -> None:
        self.walk, pooled = walk, walk.pooled
        self.order = np.argsort(pooled.group, kind="stable")
        self.groups = pooled.group[self.order]
        self.scores = walk.statistic.group_scores(pooled, walk.ties)[self.groups]
        self.tally = Tally(walk.scored.problem, np.union1d(walk.keys, self._usual_keys()))
        self.bar = self.tally.bins.index(walk.keys)

    def _usual_keys(self) -> Ints:
        """Shuffles are drawn on the bars of those to come, so that the axis stays still."""
        walk = self.walk
        return np.append(walk.keys if walk.exhaustive else walk.foreseen, walk.scored.observed)

    def text(self, labels: Ints) -> str:
        return (labels[self.order] + ord("0")).astype(np.uint8).tobytes().decode()

    def working(self, labels: Ints, value: float) -> str:
        return (
            f"{self.walk.statistic.working(self.scores, labels[self.order])} = **{rounded(value)}**"
        )

    def stop(self, row: int, since: int) -> dict[str, Any]:
        walk, new = self.walk, slice(since, row + 1)
        value = walk.scored.problem.value(int(walk.keys[row]))
        counts, in_tail = np.bincount(self.bar[new]), np.bincount(self.bar[new], walk.extreme[new])
        filled = np.flatnonzero(counts)
        which = f"Shuffle {row + 1:,}"
        if walk.exhaustive:
            which = f"Number {row + 1:,}, {f'stage {walk.stages[row]}' if row else 'as observed'}"
        hits = int(walk.extreme[: row + 1].sum())
        return {
            "count": row + 1,
            "labels": self.text(walk.labels[row]),
            "working": self.working(walk.labels[row], value),
            "progress": f"{which}. In the tail so far: **{hits:,} of {row + 1:,}**",
            "value": rounded(value),
            "bar": int(self.bar[row]),
            "isExtreme": bool(walk.extreme[row]),
            "added": np.column_stack([filled, counts[filled], in_tail[filled]]).astype(int),
        }

    def rows(self) -> list[tuple[str, list[str]]]:
        """What is written under the dots."""
        pooled, statistic = self.walk.pooled, self.walk.statistic
        if pooled.total > _MOST_LABELLED:
            return []
        first = "distance" if statistic.on_distances else self.walk.design.headings[1].lower()
        names = shortened(self.walk.value_names, 6) or [number(v, 6) for v in pooled.values]
        rows = [(first, [names[group] for group in self.groups])]
        if pooled.blocks is not None:
            rows.insert(0, ("block", [str(block + 1) for block in pooled.blocks[self.order]]))
        if statistic.on_ranks:
            rows.append(("rank", [number(rank) for rank in pooled.midranks[self.groups]]))
        if statistic.has_one_score:
            rows.append(("score", [number(score, 3) for score in self.scores]))
        return rows

    def figure(self) -> Spec:
        walk, tally, symbol = self.walk, self.tally, self.walk.statistic.symbol
        tail = f"{symbol} {'≥' if walk.upper else '≤'} {rounded(walk.observed)}"
        both = "No more probable" if walk.statistic.two_sided_rule else "As far from the mean"
        which = "every arrangement" if walk.exhaustive else "random arrangements"
        finished = np.bincount(self.bar, minlength=len(tally.centres))
        spec = tally.figure(
            f"{walk.statistic.label}: a count of {which}",
            symbol,
            both if walk.both_tails else tail,
            walk.observed,
            max(4, int(finished.max())),
        )
        if walk.exhaustive:
            faint = {"color": "#848b96", "opacity": 0.55, "line": {"width": 0}}
            look = {"width": spec["data"][0]["width"]}
            spec["data"].append(bars(tally.centres, finished, "When finished", faint, **look))
        return spec


def player_data(walk: Walk) -> dict[str, Any]:
    scene, rows = _Scene(walk), stops_of(walk).tolist()
    data: dict[str, Any] = {
        "view": "player",
        "lanes": [one_line(each, 16) for each in walk.lanes or walk.design.lanes(walk.pooled)],
        "rows": scene.rows(),
        "apart": None if walk.pooled.blocks is None else len(walk.pooled.sizes),
        "observed": scene.text(walk.pooled.labels),
        "start": f"As observed: {scene.working(walk.pooled.labels, walk.observed)}",
        "stops": [scene.stop(row, last + 1) for row, last in zip(rows, [-1, *rows], strict=False)],
        "spec": scene.figure(),
        "description": f"The histogram of {walk.statistic.symbol} in the arrangements so far",
    }
    if walk.exhaustive:
        starts = np.transpose(np.unique(walk.stages[rows], return_index=True))
        data["stages"] = starts[:_MOST_STAGE_BUTTONS]
    return data
