"""The design for blocks: its parts, and how its data are prepared."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from moodviz.basics.arrays import Floats
from moodviz.samples import noise
from moodviz.samples.pooled import Pooled
from moodviz.statistics.designs.base import Design
from moodviz.statistics.designs.blocks.arrangements import BlockArrangements
from moodviz.statistics.designs.blocks.tests import FRIEDMAN, PAGE
from moodviz.statistics.designs.blocks.words import BlockWords
from moodviz.statistics.designs.controls import controls_in
from moodviz.statistics.designs.registry import register
from moodviz.statistics.options import Request


@dataclass(frozen=True, eq=False, kw_only=True)
class BlockDesign(BlockArrangements, BlockWords, Design):
    def result_fields(
        self, samples: Sequence[Floats], names: Sequence[str], pooled: Pooled, request: Request
    ) -> dict[str, Any]:
        kept = tuple(noise.each_rounded(samples, request.round_to))  # for the pairwise tests
        return self.size_fields(pooled.sizes) | {"names": tuple(names), "samples": kept}


BLOCKS = BlockDesign(
    name="blocks",
    function="block_test",
    tests={each.name: each for each in (FRIEDMAN, PAGE)},
    other_names={},
    above={},
    default_tests=("friedman",),
    reads="blocks",
    **controls_in(Path(__file__).with_name("controls.toml")),
)
register(BLOCKS)
