import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import moodviz
from moodviz.basics.cache import CACHE, CAPACITY, Cache
from moodviz.basics.memory import MemoryGate
from moodviz.engines.counting import lattice

MEGABYTE = 2**20


def test_the_cache_is_bounded_in_bytes_and_drops_the_oldest():
    cache = Cache(8 * MEGABYTE)
    cache.get("small", lambda: 1)
    for key in range(20):
        cache.get(key, lambda: np.zeros(MEGABYTE // 8))
    assert 3 * MEGABYTE < cache.used <= 4 * MEGABYTE
    assert [key for key in range(20) if cache.peek(key) is not None] == [17, 18, 19]
    assert len(cache.get("huge", lambda: np.zeros(MEGABYTE))) == MEGABYTE
    assert (cache.peek("huge"), cache.peek("small")) == (None, 1)


def test_quick_results_do_not_push_out_a_slow_one(monkeypatch):
    cache = Cache(MEGABYTE)
    with monkeypatch.context() as patch:
        patch.setattr(time, "thread_time", iter([0.0, 1.0]).__next__)
        cache.get("slow", lambda: "kept")
    for key in range(2000):
        cache.get(key, lambda: "quick")
    assert (cache.peek("slow"), cache.peek(0), cache.peek(1999)) == ("kept", None, "quick")


def test_threads_that_want_one_entry_compute_it_once():
    cache, calls, together = Cache(MEGABYTE), [], threading.Barrier(8)

    def ask(_):
        together.wait()
        return cache.get("key", lambda: calls.append(np.sort(np.arange(10**6)[::-1])) or "value")

    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(ask, range(8))) == {"value"}
    assert len(calls) == 1


def test_a_failed_computation_does_not_block_the_next():
    cache = Cache(MEGABYTE)
    with pytest.raises(ZeroDivisionError):
        cache.get("key", lambda: 1 / 0)
    assert cache.get("key", lambda: 2) == 2


def test_the_gate_makes_large_work_wait_and_lets_a_holder_continue():
    gate, entered = MemoryGate(100 * MEGABYTE), threading.Event()

    def second():
        with gate.reserve(60 * MEGABYTE):
            entered.set()

    with gate.reserve(60 * MEGABYTE), gate.reserve(60 * MEGABYTE):
        threading.Thread(target=second).start()
        assert not entered.wait(0.1)
    assert entered.wait(30)


def test_many_visitors_get_the_answers_that_one_would():
    sizes = [(m, 90 - m) for m in range(20, 70, 7)] * 3 + [(500, 400)] * 3
    alone = [moodviz.critical_values(*pair) for pair in sizes]
    moodviz.clear_cache()
    with ThreadPoolExecutor(12) as pool:
        assert list(pool.map(lambda pair: moodviz.critical_values(*pair), sizes)) == alone
    assert 0 < CACHE.used <= CAPACITY


def test_a_long_count_holds_up_no_other(monkeypatch):
    begun, released, rows = threading.Event(), threading.Event(), lattice._Count.rows

    def stuck(count, *arguments):
        if len(count.scores) > 7:
            begun.set()
            released.wait()
        return rows(count, *arguments)

    monkeypatch.setattr(lattice._Count, "rows", stuck)
    moodviz.clear_cache()
    with ThreadPoolExecutor(2) as pool:
        try:
            pool.submit(moodviz.critical_values, 30, 31)
            assert begun.wait(30)
            small = pool.submit(moodviz.two_sample_test, [1, 2, 3], [4, 5, 6, 7], "wilcoxon")
            assert small.result(30).pvalue == 2 / 35
        finally:
            released.set()
