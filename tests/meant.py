"""Files that are easily tested for the wrong question: what their authors mean, and its answer."""

from dataclasses import dataclass, field

from reference import DATA


@dataclass(frozen=True)
class Meant:
    name: str
    design: str
    test: str
    statistic: float
    pvalue: float  # two-sided, by brute force
    said: dict = field(default_factory=dict)  # the author's answer to each question, in turn
    where: dict = field(default_factory=dict)
    slope: float | None = None

    @property
    def file(self):
        return DATA / "meant" / f"{self.name}.csv"

    def __str__(self):
        return self.name


LONG, LEVELS = {"layout": "groups"}, ["none", "mild", "moderate", "severe"]
OVENS = {"group": "oven", "replicates": "mean"}
FONTS = LONG | {"group": "font", "value": "speed", "replicates": "mean"}
CASES = [
    Meant("order_groups", "groups", "jonckheere", 27, 0.001190, LONG),
    Meant("order_blocks", "blocks", "page", 56, 0.001543, LONG),
    Meant("replicates", "blocks", "friedman", 2, 0.4306, OVENS),
    Meant("trials", "blocks", "friedman", 2, 0.4306, FONTS),
    Meant(
        "year_dropped", "association", "kendall", 0.8571, 0.001736, {"columns": ["year", "flow"]}
    ),
    Meant("dates", "association", "kendall", 0.8095, 0.01071, slope=0.438),
    Meant("subset", "association", "kendall", 0.8667, 0.01667, {}, {"station": "north"}, 0.3),
    Meant("words", "association", "kendall", 0.9258, 0.003175, {"levels": LEVELS}),
    Meant("named_n", "blocks", "page", 53.5, 0.06173, {"group": "N"}),
    Meant("rownames", "association", "kendall", 0.7333, 0.05556),
    Meant("gain_first", "groups", "kruskal-wallis", 0.9231, 0.3939, {"columns": ["old", "new"]}),
]
