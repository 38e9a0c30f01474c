"""Where NumPy's default integer has 32 bits, as in a browser, results are the same."""

import numpy as np
import pytest

import moodviz


def narrowed(function):
    def narrow(*given, **options):
        found = function(*given, **options)
        is_default = found.dtype == np.int64 and options.get("dtype") is None
        return found.astype(np.int32) if is_default else found

    return narrow


@pytest.mark.parametrize(
    ("test", "size", "places"),
    [
        ("mood", 3000, 15),
        ("mood", 3000, 3),
        ("mood", 60_000, 15),
        ("brown-forsythe", 60_000, 0),
        ("kolmogorov-smirnov", 60_000, 15),
    ],
)
def test_products_do_not_overflow(monkeypatch, test, size, places):
    x, y = np.random.default_rng(1).normal(size=(2, size + 1)).round(places)

    def found():
        moodviz.clear_cache()
        result = moodviz.two_sample_test(x, y[1:], test, method="quick", rng=0)
        return result.statistic, result.pvalue, result.method

    expected = found()
    for name in ("arange", "bincount"):
        monkeypatch.setattr(np, name, narrowed(getattr(np, name)))
    assert found() == expected
