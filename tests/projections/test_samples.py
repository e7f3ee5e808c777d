import numpy as np
import pytest

from bridgecal import InputError
from bridgecal.projecting import interval
from bridgecal.samples import Sample

DAYS = np.datetime64("2024-01-01") + np.array([0, 0, 1, 1, 1, 4])
VALUES = [3.0, 9.0, 1.0, 3.0, 5.0, 7.0]


def test_ranks_count_repeated_values():
    assert Sample.from_values(VALUES).at_rank([1, 2, 3, 4, 5, 6]).tolist() == [9, 7, 5, 3, 3, 1]


def test_a_long_tail_is_grouped_without_losing_events():
    values = np.random.default_rng(0).normal(size=200_000)
    tail = Sample.from_values(values).tail(100_000)
    assert len(tail.values) <= 20_000
    assert tail.count == 100_000
    top = np.sort(values)[100_000:]
    assert np.average(tail.values, weights=tail.weights) == pytest.approx(top.mean(), rel=1e-4)


def test_picked_days_bring_their_own_events():
    picked = Sample.from_dated(VALUES, DAYS).on_days(np.array([0, 2, 0]))
    assert np.repeat(picked.values, picked.counts).tolist() == [3, 3, 7, 9, 9]
    assert picked.days.maxima.tolist() == [9, 7, 9]
    assert picked.days.events.tolist() == [2, 1, 2]


@pytest.mark.parametrize("times", [DAYS[:3], np.arange(6), np.full(6, "NaT", "datetime64[D]")])
def test_every_value_needs_a_date(times):
    with pytest.raises(InputError):
        Sample.from_dated(VALUES, times)


def test_an_interval_cuts_equal_shares_from_both_ends():
    assert interval(np.arange(99.0, 0, -1), 0.9) == (5, 95)


def test_failed_trials_widen_an_interval_and_then_undo_it():
    trials = np.arange(1.0, 100)
    trials[50:52] = np.nan
    assert interval(trials, 0.9) == (3, 97)
    trials[50:55] = np.nan
    assert np.isnan(interval(trials, 0.9)).all()
