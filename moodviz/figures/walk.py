"""One arrangement above the histogram of all the arrangements so far."""

import numpy as np

from moodviz.basics.arrays import Ints
from moodviz.basics.formatting import number, probability
from moodviz.distribution.bins import Bins
from moodviz.engines import monte_carlo
from moodviz.figures import player
from moodviz.figures.template import (
    EXACT,
    NEUTRAL,
    TAIL,
    TAIL_MARKER,
    Spec,
    axis,
    band,
    bars,
    dots,
    figure,
    hover,
    line,
    note,
    sample_marker,
    upright,
)
from moodviz.teaching.walkthrough import Walk

MOST_FRAMES = 1000
_MOST_FRAME_CELLS = 30_000
_MOST_BARS = 120
_MOST_LABELLED = 24  # observations
_MOST_STAGE_BUTTONS = 15
_TOP = {"xaxis": "x2", "yaxis": "y2"}


class _Scene:
    """What stays the same from one arrangement to the next."""

    def __init__(self, walk: Walk) -> None:
        self.walk, pooled = walk, walk.pooled
        self.scores = walk.statistic.group_scores(pooled, walk.ties)[pooled.group]
        self.order = np.argsort(pooled.group, kind="stable")
        self.position = np.argsort(self.order)
        self.lanes = walk.design.lanes(pooled)
        problem = walk.scored.problem
        keys = np.union1d(walk.keys, [walk.scored.observed])
        # A few uneven values show best as they are, where their lattice is coarse enough.
        bins = Bins.for_keys(keys, evenly_spaced=True, most_bars=_MOST_BARS)
        self.binned, self.width = bins.width > 1, float(problem.step * bins.width)
        self.bar = bins.index(walk.keys)
        self.centres = problem.values(bins.edges[:-1]) + float(problem.step * (bins.width - 1) / 2)
        ends = self.centres[0], self.centres[-1]
        self.span = [ends[0] - 1.5 * self.width, ends[1] + 1.5 * self.width]

    def _worked_out(self, row: int) -> str:
        walk = self.walk
        working = walk.statistic.working(self.scores[self.order], walk.labels[row][self.order])
        return f"{working} = <b>{number(walk.scored.problem.value(int(walk.keys[row])), 6)}</b>"

    def traces(self, row: int) -> list[Spec]:
        """The parts that change, for the arrangement in `row` and all before it."""
        labels, seen = self.walk.labels[row], self.bar[: row + 1]
        extreme = self.walk.extreme[: row + 1]
        moved, lanes = labels != self.walk.pooled.labels, len(self.lanes) - 1 - labels
        counts = np.bincount(seen, minlength=len(self.centres))
        return [
            *(
                {
                    "type": "scatter",
                    "x": self.position[labels == j].tolist() or [None],
                    "y": lanes[labels == j].tolist() or [None],
                }
                for j in range(len(self.lanes))
            ),
            {
                "type": "scatter",
                "x": self.position[moved].tolist() or [None],
                "y": lanes[moved].tolist() or [None],
            },
            {"type": "bar", "y": counts.tolist()},
            {"type": "bar", "y": np.bincount(seen[extreme], minlength=len(self.centres)).tolist()},
            {"type": "scatter", "x": [float(self.centres[seen[-1]])], "y": [int(counts[seen[-1]])]},
        ]

    def annotations(self, row: int) -> list[Spec]:
        walk = self.walk
        hits = int(walk.extreme[: row + 1].sum())
        which = f"Shuffle {row + 1:,}"
        if walk.exhaustive:
            which = (
                f"Number {row + 1:,}, stage {walk.stages[row]}" if row else "Number 1, as observed"
            )
        text = f"{self._worked_out(row)}<br>{which}. Tail: <b>{hits:,} of {row + 1:,}</b>"
        return [
            note(
                text,
                0,
                0.545,
                xanchor="left",
                yanchor="middle",
                align="left",
                xshift=-44,
                font={"size": 14},
            )
        ]

    def _ticks(self) -> Spec:
        pooled = self.walk.pooled
        if pooled.total > _MOST_LABELLED:
            return {"showticklabels": False}
        groups = pooled.group[self.order]
        lines = [[number(value, 6) for value in pooled.values[groups]]]
        if self.walk.statistic.on_ranks:
            lines.append([number(rank) for rank in pooled.midranks[groups]])
        if self.walk.statistic.has_one_score:
            lines.append([number(score, 3) for score in self.scores[self.order]])
        first = self.walk.design.headings[1].lower()
        if self.walk.statistic.on_distances:
            first = "distance"
        legend = "<br>".join([first, "rank", "score"][: len(lines)])
        texts = ["<br>".join(cells) for cells in zip(*lines, strict=True)]
        return {
            "tickvals": list(range(-1, pooled.total)),
            "ticktext": [f"<i>{legend}</i>", *texts],
            "tickangle": 0,
            "tickfont": {"size": 12 if pooled.total <= 12 else 10},
        }

    def figure(
        self, row: int, title: str, frames: list[Spec] | None = None, **layout: object
    ) -> Spec:
        walk, total = self.walk, self.walk.pooled.total
        count = len(self.lanes)
        size = 8 if total > _MOST_LABELLED or count > 3 else 17 if count == 2 else 13

        def marks(name: str, marker: Spec, **more: object) -> Spec:
            return dots([], [], name, marker, cliponaxis=False, **more)

        tail = (
            "As far from the mean"
            if walk.both_tails
            else f"{walk.statistic.symbol} {'≥' if walk.upper else '≤'} {number(walk.observed, 6)}"
        )
        styles = [
            *(
                marks(
                    name,
                    sample_marker(i, size),
                    showlegend=False,
                    **_TOP,
                )
                for i, name in enumerate(self.lanes)
            ),
            marks(
                walk.design.moved,
                {
                    "symbol": "circle-open",
                    "size": size + 10,
                    "color": NEUTRAL,
                    "line": {"width": 2},
                },
                **_TOP,
            ),
            bars(
                self.centres,
                [],
                "Arrangements",
                width=0.85 * self.width,
                hoverinfo="x+y",
                showlegend=False,
            ),
            bars(self.centres, [], tail, TAIL_MARKER, width=0.85 * self.width),
            marks("This one", {"symbol": "triangle-down", "size": 14, "color": NEUTRAL}),
        ]
        observed = upright(walk.observed, {"color": NEUTRAL, "dash": "dot"})
        traces = [style | trace for style, trace in zip(styles, self.traces(row), strict=True)]
        if walk.exhaustive:
            faint = {"color": EXACT, "opacity": 0.22, "line": {"width": 0}}
            finished = np.bincount(self.bar, minlength=len(self.centres))
            traces.append(
                bars(
                    self.centres,
                    finished,
                    "When finished",
                    faint,
                    width=0.85 * self.width,
                    zorder=-1,
                )
            )
        bins = f", in bins {number(self.width, 3)} wide" if self.binned else ""
        return figure(
            traces,
            title,
            505 if frames else 430,
            frames,
            xaxis=axis(
                f"{walk.statistic.symbol}{bins} (dotted: observed)", range=self.span, anchor="y"
            ),
            yaxis=axis(
                "Count",
                domain=[0, 0.46],
                range=[0, 1.15 * np.bincount(self.bar).max() + 0.5],
                nticks=4,
                tickformat=",d",
            ),
            xaxis2=axis(range=[-1.1, total - 0.4], anchor="y2", showgrid=False, automargin=False)
            | self._ticks(),
            yaxis2=axis(
                domain=[0.81, 1],
                range=[-0.8, count - 0.2],
                tickvals=list(range(count))[::-1],
                ticktext=self.lanes,
                anchor="x2",
            ),
            annotations=self.annotations(row),
            shapes=[observed],
            **layout,
        )


def frame_rows(walk: Walk) -> Ints:
    """Every arrangement, or else the first ones, the start of each stage and an even spread."""
    count, most = len(walk.keys), min(MOST_FRAMES, _MOST_FRAME_CELLS // walk.pooled.total)
    if count <= most:
        return np.arange(count)
    stages = np.flatnonzero(np.diff(walk.stages)) + 1
    spread = np.linspace(0, count - 1, most // 3).round().astype(int)
    return np.unique(np.concatenate([np.arange(most // 6), stages, spread]))


def animation(walk: Walk) -> Spec:
    scene, rows = _Scene(walk), frame_rows(walk)
    last = len(rows) - 1
    starts = np.transpose(np.unique(walk.stages[rows], return_index=True)).tolist()
    stages = player.button_row(
        [player.go_to(str(i or "Stage 0"), frame) for i, frame in starts][:_MOST_STAGE_BUTTONS]
    )

    ends = [player.go_to("Start", 0), *player.play_and_pause(120), player.go_to("End", last)]

    def steps(frame: int) -> Spec:
        """Back and Step lead somewhere else from each frame, so each frame brings its own."""
        back, step = max(frame - 1, 0), min(frame + 1, last)
        return {"buttons": [player.go_to("Back", back), player.go_to("Step", step)]}

    frames = [
        {
            "name": str(frame),
            "data": scene.traces(row),
            "layout": {
                "annotations": [{"text": scene.annotations(row)[0]["text"]}],
                "updatemenus": [steps(frame)],
            },
        }
        for frame, row in enumerate(rows.tolist())
    ]
    title = f"{walk.statistic.label}: all {len(walk.keys):,} arrangements"
    margin = {"l": 66, "r": 10, "t": 106, "b": 96}
    return scene.figure(
        0,
        title,
        frames,
        updatemenus=[
            player.button_row(steps(0)["buttons"], 40),
            player.button_row(ends, 40, 122),
            stages,
        ],
        margin=margin,
    )


def latest_shuffle(walk: Walk) -> Spec:
    title = f"{walk.statistic.label}: random arrangements"
    return _Scene(walk).figure(
        len(walk.keys) - 1, title, margin={"l": 56, "r": 10, "t": 40, "b": 10}
    )


def closing_in(walk: Walk, target: float, target_name: str, times: int = 1) -> Spec:
    """The estimate after each shuffle, in the band where 95% of such estimates fall.

    The p-value is `times` the tail that the walk counts.
    """
    shuffles = np.unique(np.geomspace(1, len(walk.keys), 300).round().astype(int))
    hits = np.cumsum(walk.extreme)[shuffles - 1]
    estimates, tail = np.minimum(1, times * (hits + 1) / (shuffles + 1)), target / times
    grid = np.geomspace(1, max(1000, len(walk.keys)), 60)
    centre, margin = (
        (grid * tail + 1) / (grid + 1),
        1.96 * np.sqrt(grid * tail * (1 - tail)) / (grid + 1),
    )
    low, high = (np.clip(times * edge, 0, 1) for edge in (centre - margin, centre + margin))
    ends = np.minimum(1, times * np.array([*map(monte_carlo.interval, hits, shuffles)])).tolist()
    texts = [
        f"after {count:,}: {probability(p, tuple(interval))}"
        for count, p, interval in zip(shuffles.tolist(), estimates.tolist(), ends, strict=True)
    ]
    traces = [
        band(grid, low, high, "About 95% of runs"),
        line(
            grid[[0, -1]], [target] * 2, target_name, {"color": EXACT, "width": 3, "dash": "dash"}
        ),
        line(
            shuffles,
            estimates,
            "Estimate",
            {"color": TAIL, "width": 2.5},
            mode="lines+markers",
            marker={"size": 4},
            **hover(texts),
        ),
    ]
    horizontal = axis("Shuffles", type="log", dtick=1, tickformat=",d")
    return figure(
        traces,
        "The estimate closes in",
        430,
        xaxis=horizontal,
        yaxis=axis("p-value", range=[0, 1.02]),
    )
