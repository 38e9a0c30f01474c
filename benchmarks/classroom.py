"""make bench-class: thirty visitors on one server, on loopback. Exits 1 on a missed target."""

import asyncio
import re
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import psutil

from benchmarks.cases import LATTICE_TESTS, normal
from benchmarks.visitor import View, ask, connection, view
from moodviz.basics.options import COMMON_ALPHAS
from moodviz.basics.table_formats import Cell, Tabular
from moodviz.statistics import STATISTICS
from moodviz.teaching.populations import POPULATIONS
from scripts.dashboard import PATHS, Server, serving

VISITORS, RESTLESS = 30, 5
MORE_ROUNDS = 10
_MARK = re.compile(rb"visitor-(\d+)-data")
_TIME_LIMIT = 1800  # seconds, for the whole benchmark


def _own_settings(rng: np.random.Generator) -> dict[str, dict[str, object]]:
    shared = {
        "test": rng.choice(LATTICE_TESTS),
        "alpha": rng.choice([0.1, 0.05, 0.01]),
        "sides": rng.choice(["two-sided", "less", "greater"]),
    }
    sizes = {"m": rng.integers(3, 101), "n": rng.integers(3, 101)}
    power = {
        "m": rng.integers(5, 19),
        "n": rng.integers(5, 19),
        "population": rng.choice(list(POPULATIONS)),
        "shift": rng.choice([0, 0.5, 1]),
    }
    own = [
        sizes,
        {},
        sizes,
        {},
        {"mode": rng.choice(["exchange", "shuffle"])},
        {"band": rng.integers(5, 21)},
        power,
        {"seed": rng.integers(1000)},
    ]
    return {page: {**shared, **more} for page, more in zip(PATHS, own, strict=True)}


def _typed(number: int, boxes: list[str], samples: tuple[np.ndarray, np.ndarray]) -> dict[str, str]:
    texts = (
        f"visitor-{number}-data\n" + "\n".join(map(str, sample.tolist())) for sample in samples
    )
    return dict(zip(boxes, texts, strict=True))


def _checked(number: int, views: list[View]) -> list[View]:
    marks = {int(mark) for seen in views for mark in _MARK.findall(seen.received)}
    if marks != {number}:
        views[0].errors.append(f"visitor {number} saw the data of {marks}")
    for seen in views:
        seen.received = b""
    return views


async def _student(port: int, number: int) -> list[View]:
    rng, views = np.random.default_rng(number), []
    async with connection(port) as socket:
        for page, settings in _own_settings(rng).items():
            views.append(await view(socket, page, settings))
            if boxes := views[-1].boxes:
                x, y = (rng.normal(size=rng.integers(5, 21)).round(1) for _ in boxes)
                views.append(await view(socket, page, settings, _typed(number, boxes, (x, y))))
    return _checked(number, views)


async def _heaviest(port: int, under_way: asyncio.Event) -> list[View]:
    """A million values through all the tests of `STATISTICS`."""
    settings: dict[str, object] = {"tests": ",".join(STATISTICS)}
    async with connection(port) as socket:
        first = await view(socket, "Calculator", settings)
        typed = _typed(0, first.boxes, normal(500_000, 500_000, 9))
        under_way.set()
        return _checked(0, [await view(socket, "Calculator", settings, typed)])


async def _restless(port: int, number: int) -> None:
    """Clicks through the heaviest settings without waiting for any, and leaves."""
    rng = np.random.default_rng(number)
    async with connection(port) as socket:
        boxes = (await view(socket, "Calculator", {})).boxes
        every_test: dict[str, object] = {"tests": ",".join(STATISTICS)}
        for size in (40 + number, 20_000, 28):
            slow: dict[str, object] = {
                "test": rng.choice(["david", "klotz"]),
                "alpha": rng.choice(COMMON_ALPHAS),
            }
            sizes = {"m": rng.integers(10, 40), "n": 1000}
            data = rng.normal(size=size), rng.normal(size=size)
            for page, settings, typed in (
                ("Normal_approximation", slow, None),
                ("", slow | sizes, None),
                ("Playground", slow | {"m": 8}, None),
                ("Power", slow | {"m": 100, "n": 100 - number, "replicates": 20_000}, None),
                ("Calculator", every_test, _typed(0, boxes, data)),
            ):
                await ask(socket, page, settings, typed)
                with suppress(TimeoutError):
                    async with asyncio.timeout(0.5):
                        async for _ in socket:
                            pass


async def _until_idle(server: psutil.Process) -> float:
    start = time.monotonic()
    while True:
        waited = time.monotonic() - start
        server.cpu_percent()
        await asyncio.sleep(0.25)
        if server.cpu_percent() < 10 and not server.children():
            return waited


async def _alone(port: int) -> dict[str, float]:
    seconds = {}
    for page in PATHS:
        async with connection(port) as socket:
            seconds[page or "Distribution"] = (await view(socket, page, {})).seconds
    return seconds


async def _class(port: int, first: int, visitors: int = VISITORS) -> list[View]:
    students = await asyncio.gather(*(_student(port, first + i) for i in range(visitors)))
    return [seen for views in students for seen in views]


def _megabytes(server: psutil.Process) -> float:
    """Of the server and of its worker."""
    total = server.memory_info().rss
    for worker in server.children():
        with suppress(psutil.NoSuchProcess):
            # Between fork and exec a child reports the server's own memory.
            total += worker.memory_info().rss * ("moodviz.ui.server.worker" in worker.cmdline())
    return float(total / 2**20)


async def _run(server: Server) -> list[list[Cell]]:
    process, port, memory = psutil.Process(server.process.pid), server.port, [0.0]

    async def watch() -> None:
        while True:
            memory.append(_megabytes(process))
            await asyncio.sleep(0.05)

    watcher = asyncio.create_task(watch())
    cold = await _alone(port)
    warm = [await _alone(port) for _ in range(5)]
    slowest_warm = max(float(np.median([run[page] for run in warm])) for page in cold)

    first = await _class(port, 1 + VISITORS * (MORE_ROUNDS + 1))
    under_way = asyncio.Event()
    heavy = asyncio.create_task(_heaviest(port, under_way))
    await under_way.wait()
    busy = await _class(port, 1)
    heaviest = await heavy

    leaving = asyncio.gather(*(_restless(port, number) for number in range(RESTLESS)))
    others = await _class(port, 1 + VISITORS * (MORE_ROUNDS + 2), VISITORS - RESTLESS)
    await leaving
    await asyncio.gather(*(_restless(port, RESTLESS + number) for number in range(RESTLESS)))
    idle = await _until_idle(process)

    later, levels = [], []
    for round_number in range(1, MORE_ROUNDS + 1):
        start = len(memory)
        later += await _class(port, 1 + round_number * VISITORS)
        levels.append(float(np.median(memory[start:])))
    watcher.cancel()
    print("Median memory of each later round, MB:", *(f"{level:.0f}" for level in levels))
    errors = [error for seen in first + busy + heaviest + others + later for error in seen.errors]
    print(*errors[:10], sep="\n")

    def row(name: str, value: float, unit: str, target: float | None = None) -> list[Cell]:
        outcome = "" if target is None else "met" if value <= target else "MISSED"
        return [
            name,
            f"{value:.3g} {unit}",
            "" if target is None else f"{target:g} {unit}",
            outcome,
        ]

    def percentile(views: list[View]) -> float:
        return float(np.percentile([seen.seconds for seen in views], 95))

    return [
        row("Errors, or sights of another's data", len(errors), "", 0),
        row("First view of the first page, cold", cold["Distribution"], "s"),
        row("First view of Normal approximation, cold", cold["Normal_approximation"], "s"),
        row("Slowest default view, one visitor, warm", slowest_warm, "s", 0.3),
        row("95% of views, the first 30 visitors, cold", percentile(first), "s"),
        row("95% of views, 30 visitors and the heaviest work", percentile(busy), "s", 5),
        row("95% of views, 25 visitors and 5 restless ones", percentile(others), "s", 5),
        row("The slowest of those views", max(seen.seconds for seen in others), "s"),
        row("Until the server is idle, after 5 restless ones leave", idle, "s", 2),
        row("95% of views in ten more rounds", percentile(later), "s", 5),
        row("The heaviest work itself", heaviest[0].seconds, "s"),
        row("Peak memory", max(memory), "MB", 1024),
        row(
            "Growth from rounds 3-5 to rounds 8-10",
            100 * (sum(levels[-3:]) / sum(levels[2:5]) - 1),
            "%",
            10,
        ),
    ]


def main() -> int:
    with TemporaryDirectory() as folder, serving(Path(folder) / "log") as server:
        rows = asyncio.run(asyncio.wait_for(_run(server), _TIME_LIMIT))
    print(Tabular(["Measure", "Found", "Target", ""], rows).text())
    return int(any(row[-1] == "MISSED" for row in rows))


if __name__ == "__main__":
    sys.exit(main())
