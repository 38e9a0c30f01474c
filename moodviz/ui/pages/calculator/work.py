"""The Calculator's tests, one at a time, so that no answer waits for another."""

from collections.abc import Iterator
from dataclasses import replace

from moodviz.basics.options import EXACT_METHODS
from moodviz.estimation import Estimate
from moodviz.estimation.beside import arguments_for, estimate_beside
from moodviz.inference.analysis import Analysis, Settings, assembled, outcome_of
from moodviz.inference.results import Result
from moodviz.reading import Data
from moodviz.statistics import DESIGNS
from moodviz.ui.server import worker
from moodviz.ui.server.session import remembered


class Work:
    """Under the automatic method, each test gets its quick answer first."""

    def __init__(self, samples: Data, tests: list[str], settings: Settings) -> None:
        self.samples, self.tests, self.settings = samples, tests, settings
        self.design = DESIGNS[settings.design or samples.design]
        self._known: dict[object, Result | str] = remembered("outcomes", samples, dict)
        self._outcomes: dict[str, Result | str] = {}
        self._estimates: dict[object, Estimate | str | None] = remembered(
            "estimates", samples, dict
        )
        self.estimate: Estimate | str | None = None  # for the chosen test, or why it has none
        self.unfinished = set(tests)

    def _key(self, test: str, settings: Settings) -> object:
        return self.design.name, test, tuple(settings.arguments(self.design.tests[test]).items())

    def _run(self, test: str, settings: Settings) -> Result | str:
        if (key := self._key(test, settings)) not in self._known:
            arguments = settings.arguments(self.design.tests[test])
            self._known[key] = worker.on_samples(
                self.samples, outcome_of, self.samples, self.design.name, test, arguments
            )
        self._outcomes[test] = self._known[key]
        return self._known[key]

    def finish(self, test: str) -> None:
        self._run(test, self.settings)
        self.unfinished.discard(test)

    def start(self, test: str) -> None:
        if self.settings.method != "auto" or self._key(test, self.settings) in self._known:
            self.finish(test)
            return
        quick = self._run(test, replace(self.settings, method="quick"))
        if isinstance(quick, str) or quick.method in EXACT_METHODS:
            self.unfinished.discard(test)

    def outcome(self, test: str) -> Result | str:
        return self._outcomes[test]

    def others_in_turn(self, done: str) -> Iterator[str]:
        """Starts the other tests and then finishes them, and names each that has a new answer."""
        for test in self.tests:
            if test != done:
                # For large data a second process costs more than the quick answer gains.
                (self.finish if worker.is_large(self.samples) else self.start)(test)
                yield test
        for test in sorted(self.unfinished):
            self.finish(test)
            yield test

    def find_estimate(self, test: str) -> None:
        result = self._outcomes[test]
        if isinstance(result, str):
            return
        level, samples = self.settings.confidence_level, self.samples
        key = test, result.round_to, tuple(arguments_for(result, level).items())
        if key not in self._estimates:
            self._estimates[key] = worker.on_samples(
                samples, estimate_beside, samples, result, level
            )
        self.estimate = self._estimates[key]

    def so_far(self) -> Analysis:
        outcomes = [self._outcomes[test] for test in self.tests if test in self._outcomes]
        return assembled(self.samples, self.settings, outcomes)
