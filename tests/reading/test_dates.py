"""Dates as a variable, against SciPy on their days."""

import io
import json

import numpy as np
import pandas as pd
import polars as pl
import pytest
from files import as_file, book
from reference import DATA
from scipy import signal, stats

from moodviz import (
    ChoiceNeededError,
    InputError,
    association_estimate,
    association_test,
    read_association,
)

FILE = DATA / "meant" / "dates.csv"
FRAME = pd.read_csv(FILE, parse_dates=["date"])
DAYS = (FRAME["date"] - FRAME["date"].min()).dt.days
LINE = stats.theilslopes(FRAME["nitrate"], DAYS / 365.25, method="joint")
SPELLINGS = [
    "%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d-%b-%y", "%d %B %Y", "%b %d, %Y", "%Y%m%d",
    "%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%SZ", "%m/%d/%Y %I:%M %p",
]  # fmt: skip


def check(x, y):
    found = association_estimate(x, y)
    assert (found.value, found.intercept) == pytest.approx((LINE.slope, LINE.intercept))
    assert (found.per, "0.438 a year" in str(found)) == ("year", True)
    theirs = stats.kendalltau(DAYS, FRAME["nitrate"])
    assert association_test(x, y, "kendall").pvalue == pytest.approx(theirs.pvalue)


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_dates_in_a_file(spelling):
    spelt = FRAME.assign(date=FRAME["date"].dt.strftime(spelling))
    for separator in ",;\t":
        for frame in (spelt, spelt[::-1]):
            check(*read_association(io.StringIO(frame.to_csv(index=False, sep=separator))).samples)
    boxes = [io.StringIO("\n".join([name, *map(str, spelt[name])])) for name in spelt]
    check(*read_association(*boxes).samples)


def test_dates_in_a_workbook_or_a_frame():
    workbook = io.BytesIO(book(one=[list(FRAME), *FRAME.to_numpy().tolist()]))
    polars = pl.from_pandas(FRAME).cast({"date": pl.Date})
    for given in (workbook, FRAME, FRAME.set_index("date"), FRAME[["nitrate", "date"]], polars):
        read = read_association(given)
        assert read.names == ("date", "nitrate")
        check(*read.samples)


def test_dates_in_python():
    dates = FRAME["date"]
    for given in (
        dates,
        dates.to_numpy("datetime64[D]"),
        dates.dt.date.tolist(),
        dates.dt.tz_localize("UTC"),
        dates.dt.to_period("D"),
        pd.DatetimeIndex(dates),
        pl.from_pandas(dates).cast(pl.Date),
    ):
        check(given, FRAME["nitrate"])
    gap = association_test(dates.where(DAYS > 0), FRAME["nitrate"], "pearson", nan_policy="omit")
    assert gap.statistic == pytest.approx(stats.pearsonr(DAYS[1:], FRAME["nitrate"][1:])[0])
    with pytest.raises(InputError, match="Value 2 of x is 5, among dates"):
        association_test([dates[0], 5], [1, 2])
    with pytest.raises(InputError, match="Rounding would merge dates"):
        association_test(dates, FRAME["nitrate"], round_to=1)


def test_day_and_month_are_asked_about_and_a_short_span_is_in_days():
    text = "when,y / 01/03/2020,1.5 / 02/03/2020,2 / 04/03/2020,3 / 08/03/2020,5"
    with pytest.raises(ChoiceNeededError, match="could be 1 March 2020 or 3 January 2020") as asked:
        read_association(as_file(text))
    by_day, by_month = (read_association(as_file(text), dates=each) for each in asked.value.choices)
    assert (by_day.x.tolist(), by_month.x.tolist()) == ([0, 1, 3, 7], [0, 31, 91, 213])
    assert "slope is 0.5 a day" in str(association_estimate(*by_day.samples))


@pytest.mark.parametrize(
    ("cell", "options", "message"),
    [
        ("31/02/2020", {}, '"31/02/2020" in row 3, column 1 .* is not a date'),
        ("02/25/2020", {}, '"25/01/2020" in row 2.* has its day first, but "02/25/2020" in row 3'),
        ("02/02/2020", {"dates": "month-first"}, '"25/01/2020" .* if dates are month-first'),
    ],
)
def test_a_date_that_cannot_be_read_is_named(cell, options, message):
    text = f"day,y / 25/01/2020,1.5 / {cell},2 / 04/03/2020,3 / 08/03/2020,5"
    with pytest.raises(InputError, match=message):
        read_association(as_file(text), **options)


def test_dates_beside_two_variables_are_pointed_out_and_beside_more_are_offered():
    wider = FRAME.assign(flow=np.arange(7) * 3 % 7 + 0.5)
    read = read_association(wider)
    assert (read.names, 'pick the dates in "date"' in read.notes[0]) == (("nitrate", "flow"), True)
    with pytest.raises(ChoiceNeededError, match='two of "date", "nitrate", "flow" and "rain"'):
        read_association(wider.assign(rain=wider["flow"] ** 2))


def test_the_command_gives_the_unit_and_the_intercept(command):
    found = json.loads(command("test", FILE, "--association", "--json")[1])["results"][1][
        "estimate"
    ]
    assert (found["per"], found["intercept"]) == ("year", pytest.approx(LINE.intercept))
    assert "its height on 2016-04-11, the first date" in found["notes"][-1]


@pytest.mark.parametrize(("name", "spelling"), [("Date", "%Y%m"), ("MESS_DATUM", "%Y%m%d")])
def test_dates_that_are_written_as_numbers(name, spelling):
    months = pd.date_range("2015-01", periods=36, freq="MS")
    frame = pd.DataFrame({name: months.strftime(spelling), "y": np.arange(36) / 100})
    read = read_association(io.StringIO(frame.to_csv(index=False)))
    assert association_estimate(*read.samples).value == pytest.approx(0.12, rel=2e-3)


def test_a_series_may_start_with_blank_values():
    rows = [f"2015-01-{day:02},{'' if day < 7 else day * day % 11}" for day in range(1, 14)]
    read = read_association(as_file(" / ".join(["date,no3", *rows])))
    assert (read.names, read.x[0], 'Left out 6 blank cells of "no3".' in read.notes) == (
        ("date", "no3"),
        6,
        True,
    )


def test_serial_correlation_is_pointed_out_where_it_raises_false_alarms():
    """And yearly means, which the note advises, bring them back to about 5%."""
    rng, days = np.random.default_rng(1), pd.date_range("2010-01-01", periods=3650)

    def rates(lag_one, yearly=False):
        found = []
        for _ in range(60):
            y = pd.Series(signal.lfilter([1], [1, -lag_one], rng.normal(size=len(days))), days)
            y = y.resample("YS").mean() if yearly else y
            result = association_test(y.index, y, "spearman", method="normal")
            found.append((result.pvalue <= 0.05, any("serial" in note for note in result.notes)))
        return np.mean(found, axis=0).tolist()

    assert rates(0) == [pytest.approx(0.05, abs=0.07), 0]
    assert rates(0.7) == [pytest.approx(0.42, abs=0.15), 1]
    assert rates(0.7, yearly=True)[0] <= 0.12
