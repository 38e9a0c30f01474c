"""The error rates of the pairwise tests that docs/choosing-a-test.md quotes.

Run it as `python -m scripts.comparisons`. The data are normal, and α is 0.05.
"""

from dataclasses import dataclass

import numpy as np

import moodviz
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.inference.pairwise import PROCEDURES

ALPHA, STUDIES, GROUPS = 0.05, 2000, 5


@dataclass(frozen=True)
class Setting:
    """The last of five groups is the one that may differ. A control is the first."""

    words: str
    size: int
    shift: float = 0.0
    scale: float = 1.0
    in_blocks: bool = False
    control: str | None = None
    second_shift: float = 0.0  # of the last but one


def rates(setting: Setting, procedure: str, studies: int = STUDIES) -> tuple[float, float]:
    """How often any pair that is alike is called different; and the share of the others found."""
    rng, alarms, found = np.random.default_rng(1), 0, []
    centres = dict(zip("abcde", [0, 0, 0, setting.second_shift, setting.shift], strict=True))
    scales = np.array([1] * (GROUPS - 1) + [setting.scale])
    test = moodviz.block_test if setting.in_blocks else moodviz.k_sample_test
    for _ in range(studies):
        table = rng.normal(size=(setting.size, GROUPS)) * scales + [*centres.values()]
        result = test(dict(zip(centres, table.T, strict=True)), method="normal")
        pairs = result.pairwise(procedure=procedure, control=setting.control)
        are_alike = np.array([centres[each.first] == centres[each.second] for each in pairs])
        rejects = np.array([each.holm.value <= ALPHA for each in pairs])
        alarms += rejects[are_alike].any()
        found += rejects[~are_alike].tolist()
    return alarms / studies, float(np.mean(found)) if found else 0.0


SETTINGS = [
    Setting("Groups of 10, all alike", 10),
    Setting("Groups of 10, one 1.5 SD higher", 10, 1.5),
    Setting("The same, with a control only", 10, 1.5, control="a"),
    Setting("Groups of 10, one 1.5 and one 6 SD higher", 10, 6, second_shift=1.5),
    Setting("Groups of 10, one 4 times as spread out", 10, scale=4),
    Setting("Groups of 6, one 3 SD higher", 6, 3),
    Setting("Groups of 4, one 3 SD higher", 4, 3),
    Setting("12 blocks, all alike", 12, in_blocks=True),
    Setting("12 blocks, one 2 SD higher", 12, 2, in_blocks=True),
    Setting("7 blocks, one 3 SD higher", 7, 3, in_blocks=True),
]


def main() -> None:
    rows: list[list[Cell]] = []
    for setting in SETTINGS:
        both = [rates(setting, procedure) for procedure in PROCEDURES]
        rows.append([setting.words, *(f"{each[i]:.1%}" for i in (0, 1) for each in both)])
    what = (f"{rate}, {name}" for rate in ("False alarms", "Found") for name in PROCEDURES)
    print(Tabular(["Five of them", *what], rows).text())


if __name__ == "__main__":
    main()
