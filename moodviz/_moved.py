"""The names that modules had in an earlier release, for its pickles and its imports."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "moodviz.adequacy": "moodviz.distribution.adequacy",
    "moodviz.analysis": "moodviz.inference.analysis",
    "moodviz.arrays": "moodviz.basics.arrays",
    "moodviz.cache": "moodviz.basics.cache",
    "moodviz.conventions": "moodviz.inference.conventions",
    "moodviz.decimals": "moodviz.samples.decimals",
    "moodviz.engines.budget": "moodviz.engines.choice",
    "moodviz.engines.choose": "moodviz.engines.exact",
    "moodviz.engines.dealing": "moodviz.engines.counting.dealing",
    "moodviz.engines.dealt_problem": "moodviz.engines.problems.deals",
    "moodviz.engines.enumeration": "moodviz.engines.exchanges",
    "moodviz.engines.function": "moodviz.statistics.functions",
    "moodviz.engines.groups": "moodviz.engines.counting.tie_groups",
    "moodviz.engines.lattice": "moodviz.engines.counting.lattice",
    "moodviz.engines.lookup": "moodviz.engines.choice",
    "moodviz.engines.plan": "moodviz.engines.counting.plan",
    "moodviz.engines.sign_problem": "moodviz.engines.problems.signs",
    "moodviz.engines.signs": "moodviz.engines.counting.signs",
    "moodviz.engines.subset_problems": "moodviz.engines.problems.subsets",
    "moodviz.engines.variance": "moodviz.engines.counting.variance",
    "moodviz.engines.variance_grid": "moodviz.engines.counting.variance_grid",
    "moodviz.engines.variance_halves": "moodviz.engines.counting.variance_halves",
    "moodviz.engines.whole_law": "moodviz.engines.table",
    "moodviz.enumeration": "moodviz.engines.exchanges",
    "moodviz.examples": "moodviz.statistics.designs",
    "moodviz.exports.table_formats": "moodviz.basics.table_formats",
    "moodviz.exports.tabular": "moodviz.basics.table_formats",
    "moodviz.figures.growth": "moodviz.figures.sizes",
    "moodviz.figures.walk": "moodviz.figures.player",
    "moodviz.formatting": "moodviz.basics.formatting",
    "moodviz.histogram": "moodviz.distribution.histogram",
    "moodviz.inference.outcomes": "moodviz.inference.pipeline",
    "moodviz.inference.reporting": "moodviz.inference.cautions",
    "moodviz.lookup": "moodviz.inference.from_statistic",
    "moodviz.median_table": "moodviz.inference.median_table",
    "moodviz.memory": "moodviz.basics.memory",
    "moodviz.multiplicity": "moodviz.inference.multiplicity",
    "moodviz.options": "moodviz.basics.options",
    "moodviz.populations": "moodviz.teaching.populations",
    "moodviz.power": "moodviz.teaching.power",
    "moodviz.problems": "moodviz.engines.problems.subsets",
    "moodviz.pvalues": "moodviz.inference.pvalues",
    "moodviz.quantiles": "moodviz.engines.quantiles",
    "moodviz.reading.columns": "moodviz.reading.table.columns",
    "moodviz.reading.groups": "moodviz.reading.table.groups",
    "moodviz.reading.header": "moodviz.reading.table.header",
    "moodviz.reading.layout": "moodviz.reading.table.layout",
    "moodviz.reading.lines": "moodviz.reading.text.lines",
    "moodviz.reading.lists": "moodviz.reading.text.lists",
    "moodviz.reading.rivals": "moodviz.reading.pairing",
    "moodviz.reading.separators": "moodviz.reading.text.separators",
    "moodviz.reading.sheets": "moodviz.reading.workbooks.xlsx",
    "moodviz.reading.spaces": "moodviz.reading.text.spaces",
    "moodviz.reading.workbook": "moodviz.reading.workbooks.sheet",
    "moodviz.results": "moodviz.inference.results",
    "moodviz.scoring": "moodviz.statistics.scoring",
    "moodviz.statistics.other_definitions": "moodviz.statistics.designs",
    "moodviz.statistics.registry": "moodviz.statistics.designs.registry",
    "moodviz.survey": "moodviz.teaching.true_sizes",
    "moodviz.tables": "moodviz.distribution.critical_values",
    "moodviz.teaching.examples": "moodviz.statistics.designs",
    "moodviz.ui.approximation": "moodviz.ui.pages.approximation",
    "moodviz.ui.calculator": "moodviz.ui.pages.calculator",
    "moodviz.ui.critical": "moodviz.ui.pages.critical",
    "moodviz.ui.distribution": "moodviz.ui.pages.distribution",
    "moodviz.ui.pages.lessons": "moodviz.teaching.spread_lessons",
    "moodviz.ui.pages.shift_lessons": "moodviz.teaching.shift_lessons",
    "moodviz.ui.permutations": "moodviz.ui.pages.permutations",
    "moodviz.ui.power": "moodviz.ui.pages.power",
    "moodviz.ui.rejection": "moodviz.teaching.rejection",
    "moodviz.walkthrough": "moodviz.teaching.walkthrough",
}


class _Forwarder(MetaPathFinder, Loader):
    """Importing an old name gives the very module that has the new one, and not before."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])


sys.meta_path.append(_Forwarder())


def old_module(name: str) -> ModuleType:
    """For `moodviz.power` and the like, after a bare `import moodviz`."""
    if f"moodviz.{name}" not in MOVED:
        raise AttributeError(f"module 'moodviz' has no attribute {name!r}")
    return import_module(f"moodviz.{name}")
