"""An empty histogram of counted arrangements, which the browser fills in."""

from moodviz.basics.arrays import Ints
from moodviz.basics.formatting import number
from moodviz.distribution.bins import Bins
from moodviz.engines.problems.base import Problem
from moodviz.figures.template import NEUTRAL, TAIL_MARKER, Spec, axis, bars, figure, line

_MOST_BARS = 120


class Tally:
    def __init__(self, problem: Problem, keys: Ints) -> None:
        """Its bars cover those keys, which are distinct and ascending."""
        # A few uneven values show best as they are, where their lattice is coarse enough.
        self.bins = bins = Bins.for_keys(keys, evenly_spaced=True, most_bars=_MOST_BARS)
        self.width = float(problem.step * bins.width)
        self.centres = problem.values(bins.edges[:-1]) + float(problem.step * (bins.width - 1) / 2)

    def figure(self, title: str, symbol: str, tail: str, observed: float, tallest: int) -> Spec:
        """Its traces are all the arrangements, those in the tail, and the observed value."""
        width, ends = 0.85 * self.width, self.centres[[0, -1]].tolist()
        bins = f", in bins {number(self.width, 3)} wide" if self.bins.width > 1 else ""
        span = [ends[0] - 1.5 * self.width, ends[1] + 1.5 * self.width]
        top, dotted = 1.1 * tallest + 0.5, {"color": NEUTRAL, "dash": "dot", "width": 2.5}
        return figure(
            [
                bars(self.centres, [], "Arrangements", width=width, showlegend=False),
                bars(self.centres, [], tail, TAIL_MARKER, width=width),
                line([observed] * 2, [0, top], "Observed", dotted),
            ],
            title,
            400,
            xaxis=axis(f"{symbol}{bins}", range=span),
            yaxis=axis(range=[0, top], nticks=5, tickformat=",d"),
            margin={"l": 18 + 8 * len(f"{tallest:,}"), "r": 10, "t": 6, "b": 48},
            hovermode=False,
        )
