import attrs
import numpy as np
import pytest

from bridgecal.errors import InputError
from bridgecal.traffic import Presence, Simulation, Trucks

HOUR, DAY = 3_600_000_000, 86_400_000_000


def hourly_stamps(adtt, day, second_lane):
    """A day as a US weight record gives it: whole hours, and no speeds."""
    trucks = Simulation(adtt=adtt, second_lane=second_lane).day(day, 1)
    return attrs.evolve(trucks, time=trucks.time // HOUR * HOUR, speed=trucks.speed * np.nan)


def arranged(presence, adtt, days, second_lane=0.1):
    rng = np.random.default_rng(5)
    recorded = [hourly_stamps(adtt, day, second_lane) for day in range(days)]
    return Trucks.concatenate([presence.arrange(day, adtt=adtt, rng=rng) for day in recorded])


def distances(trucks):
    """For each truck, the headway to the one before in another lane, or the gap in its own."""
    headway = np.diff(trucks.time) / 1e6 * trucks.speed[:-1]
    gap = headway - np.add.reduceat(trucks.gaps, trucks.offsets[:-1])[:-1]
    same = np.diff(trucks.lane) == 0
    return np.where(same, np.inf, headway), np.where(same, gap, np.inf)


@pytest.mark.parametrize("second_lane", [0, 0.01, 0.5])
def test_stated_shares_are_achieved_and_all_other_trucks_are_alone(second_lane):
    presence = Presence(side_by_side=0.07, headway=10, following=0.12, gap=40)
    trucks = arranged(presence, 3000, 3, second_lane)
    headway, gap = distances(trucks)
    assert np.mean(headway <= 10.001) == pytest.approx(0.07, abs=4e-4)
    assert np.mean(gap <= 40.001) == pytest.approx(0.12, abs=4e-4)
    assert np.mean(np.minimum(headway, gap) < 2000) == pytest.approx(0.19, abs=8e-4)
    assert gap.min() >= 4.999


def test_shares_by_adtt_are_those_of_eamons_tables_3_and_4():
    headway, gap = distances(arranged(Presence(), 4000, 28))
    beside = [100 * np.mean(headway <= h + 0.001) for h in (3, 6, 12, 24, 48)]
    following = [100 * np.mean(gap <= span + 0.001) for span in (6, 18, 31, 55, 122)]
    assert beside == pytest.approx([0.40, 0.55, 0.93, 1.73, 3.13], abs=0.08)
    assert following == pytest.approx([1.61, 2.38, 3.21, 4.06, 4.72], abs=0.1)


def test_shares_hold_on_days_with_less_than_one_pair():
    headway, _ = distances(arranged(Presence(side_by_side=0.02, following=0), 20, 600))
    assert np.mean(headway <= 18.001) == pytest.approx(0.02, rel=0.15)


@pytest.mark.parametrize("adtt", [3, 30_000])
def test_every_truck_stays_within_its_day(adtt):
    recorded = hourly_stamps(adtt, 2, 0.1)
    trucks = Presence().arrange(recorded, adtt=adtt, rng=np.random.default_rng(1))
    assert set(trucks.time // DAY) == set(recorded.time // DAY)
    assert (np.diff(trucks.time) >= 0).all()
    sums = np.add.reduceat(trucks.weights, trucks.offsets[:-1])
    assert np.sort(sums) == pytest.approx(np.sort(recorded.gvw))
    assert (trucks.lane[np.argsort(trucks.gvw)] == recorded.lane[np.argsort(recorded.gvw)]).all()


def test_the_same_seed_gives_the_same_arrangement():
    assert (arranged(Presence(), 6000, 1).time == arranged(Presence(), 6000, 1).time).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [({"side_by_side": 0.3, "following": 0.3}, "0.5 at most"), ({"headway": 5}, "no effect")],
)
def test_shares_that_cannot_be_met_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        Presence(**options)
