"""The picture of the data: that of their form, unless the test has its own."""

from moodviz.figures.cdfs import two_cdfs
from moodviz.figures.pictures import picture_of
from moodviz.figures.template import (
    Spec,
)
from moodviz.figures.values import FITTED_LINE
from moodviz.inference.analysis import Analysis
from moodviz.inference.results import Result
from moodviz.reading import Data
from moodviz.statistics.gaps import LargestGap


def most_points(data: Data) -> int:
    """That are drawn of each sample."""
    return int(picture_of(data).most_points(data))


def data_figure(data: Data, with_estimate: bool = True) -> Spec:
    spec: Spec = picture_of(data).draw(data)
    shown = [each for each in spec["data"] if with_estimate or each["name"] != FITTED_LINE]
    return spec | {"data": shown}


def data_as_tested(analysis: Analysis, result: Result | None) -> tuple[Spec, str]:
    """The figure that suits that test, and what it shows."""
    data = analysis.samples
    if result and isinstance(statistic := result.definition, LargestGap):
        cdfs = statistic.cdfs(analysis.pooled(result))
        return two_cdfs(cdfs, data.names, result.statistic), "The two cdfs, and their largest gap"
    return data_figure(data), picture_of(data).SHOWS
