import attrs
import numpy as np
import pytest

from bridgecal.documents import build
from bridgecal.errors import InputError
from bridgecal.traffic import Filter, Simulation, Trucks

DAY = 86_400_000_000
ONE_TYPE = {"rigid": {"class": 5, "spacings": 5, "empty": [40, 40], "loaded": [40, 160]}}


def simulate(seed=1, **options):
    simulation = build(Simulation, options)
    return Trucks.concatenate([simulation.day(index, seed) for index in range(simulation.days)])


def test_a_day_depends_on_its_index_and_seed_alone():
    short, long = Simulation(adtt=300, days=5), Simulation(adtt=300, days=50)
    for one, other in zip(*(attrs.astuple(s.day(3, 7)) for s in (short, long)), strict=True):
        np.testing.assert_array_equal(one, other)
    assert short.day(3, 7).weights[0] not in (
        short.day(3, 8).weights[0],
        short.day(4, 7).weights[0],
    )


def test_traffic_has_the_stated_volume_rhythm_and_lanes():
    hourly = [0] * 6 + [1] * 6 + [3] * 6 + [0] * 6
    weekly = [2, 1, 1, 1, 1, 1, 0]
    trucks = simulate(
        adtt=2000, days=28, start="2023-02-26", hourly=hourly, weekly=weekly, second_lane=0.2
    )
    assert len(trucks) == pytest.approx(56_000, rel=0.015)
    assert (np.diff(trucks.time) >= 0).all()
    assert str(trucks.time[0].astype("datetime64[us]")).startswith("2023-02-27T06")  # a Monday
    weekdays = np.bincount((trucks.time // DAY + 3) % 7, minlength=7)
    assert weekdays / len(trucks) == pytest.approx(np.array(weekly) / 7, abs=0.006)
    assert np.mean(trucks.time % DAY < DAY / 2) == pytest.approx(0.25, abs=0.006)
    assert np.mean(trucks.lane == 2) == pytest.approx(0.2, abs=0.006)
    assert np.mean(trucks.time % 1_000_000 == 0) < 0.001


def test_loads_follow_the_stated_modes():
    shares = {"empty": 0.3, "part_loaded": 0.2, "overloaded": 0.1, "overload": 0.5}
    trucks = simulate(adtt=5000, days=14, trucks=ONE_TYPE, weight_scale=2, **shares)
    payload = 0.2 / 2 + 0.4 + 0.1 * 1.5
    assert trucks.gvw.mean() == pytest.approx(2 * (80 + 120 * payload), rel=0.005)
    assert trucks.gvw == pytest.approx(trucks.weights.reshape(-1, 2).sum(axis=1))
    assert trucks.gaps.reshape(-1, 2).mean(axis=0) == pytest.approx([0, 5], abs=0.005)
    assert set(trucks.vehicle_class) == {5}


@pytest.mark.parametrize("bridge", [0, 300, 2000])
def test_trucks_in_a_lane_keep_their_distance_even_in_a_rush_at_midnight(bridge):
    trucks = simulate(adtt=6000, days=3, hourly=[9] + [1] * 22 + [9], overtaking=0.5)
    for lane in (1, 2):
        ours = trucks.take(trucks.lane == lane)
        passing = (ours.time - ours.time[0]) / 1e6 + bridge / ours.speed
        clear = (
            np.diff(passing) * ours.speed[:-1] - np.add.reduceat(ours.gaps, ours.offsets[:-1])[:-1]
        )
        assert clear.min() >= 8 - 1e-3
    assert 22.5 - 1e-6 <= trucks.speed.min() < trucks.speed.max() <= 27.5 + 1e-6


def test_two_way_traffic_enters_lane_2_from_the_right():
    trucks = simulate(adtt=2000, days=7, direction="two-way")
    assert (trucks.direction == np.where(trucks.lane == 2, -1, 1)).all()
    assert np.mean(trucks.lane == 2) == pytest.approx(0.5, abs=0.02)


def test_the_default_fleet_passes_the_michigan_filter():
    trucks = simulate(adtt=2000, days=7)
    assert Filter(use="michigan-2016").apply(trucks)[0].mean() > 0.999


def test_a_quiet_road_has_empty_days():
    simulation = Simulation(adtt=0.5)
    assert {0, 1} <= {len(simulation.day(index, 1)) for index in range(30)}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weekly": [1, 1]}, "needs 7 numbers"),
        ({"empty": 0.9}, "more than 1"),
        ({"start": "1/2/2024"}, "expected a date"),
        ({"trucks": {"a": {"spacings": [4, 1], "loaded": [50, 90]}}}, "need 3 axle weights"),
        ({"adtt": 50_000, "speed": 10}, "do not fit"),
    ],
)
def test_impossible_traffic_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        simulate(**{"adtt": 100, "days": 1, **options})
