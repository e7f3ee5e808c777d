import attrs
import numpy as np
import pytest

import bridgecal
from bridgecal.errors import InputError
from bridgecal.traffic import Simulation, Trucks, write_trucks

HEADWAYS, SPANS = (3, 12, 48), (6, 31, 122)


def count(site, **options):
    analysis = {"use": "multiple-presence", "sites": {"a": site}, **options}
    return bridgecal.run({"analyses": {"together": analysis}})


def brute_force(trucks):
    """Look at every earlier truck, as each one arrives."""
    lengths = np.add.reduceat(trucks.gaps, trucks.offsets[:-1])
    found = []
    for i in range(len(trucks)):
        front = trucks.speed[:i] * (trucks.time[i] - trucks.time[:i]) / 1e6
        own, beside = trucks.lane[:i] == trucks.lane[i], abs(trucks.lane[:i] - trucks.lane[i]) == 1
        on = [front - lengths[:i] <= span for span in SPANS]
        crowded = [
            any(
                (there & (trucks.lane[:i] == lane)).any()
                and (there & (own | (trucks.lane[:i] == lane))).sum() >= 2
                for lane in (trucks.lane[i] - 1, trucks.lane[i] + 1)
            )
            for there in on
        ]
        found.append(
            [
                *((beside & (front <= headway)).any() for headway in HEADWAYS),
                (beside & (front <= lengths[:i] / 2)).any(),
                *((own & there).any() for there in on),
                *crowded,
            ]
        )
    return np.sum(found, axis=0)


def test_counts_in_three_lanes_across_midnight_agree_with_brute_force(tmp_path):
    rng = np.random.default_rng(3)
    lanes = [
        Trucks.from_lists(
            [[50, 90, 90]] * 400,
            rng.uniform(2, 9, (400, 2)).round(2),
            seconds=(1.7e9 // 86_400 * 86_400 - 900 + np.cumsum(0.9 + rng.exponential(4, 400))),
            speed=speed,
            lane=lane,
        )
        for lane, speed in ((1, 20), (2, 25), (3, 30))
    ]
    trucks = Trucks.concatenate(lanes)
    trucks = trucks.take(np.argsort(trucks.time))
    write_trucks([trucks], tmp_path / "a.parquet")
    table = count({"files": str(tmp_path / "a.parquet")}, headways=HEADWAYS, spans=SPANS)[
        "together"
    ]
    expected = brute_force(trucks)
    assert expected.min() > 0
    assert table["count"].tolist() == expected.tolist()
    assert table["share"].tolist() == pytest.approx(expected / 1200)


@pytest.mark.parametrize(
    ("adtt", "table_3"), [(1750, [0.17, 0.32, 0.97]), (3750, [0.4, 0.93, 3.13])]
)
def test_simulated_trucks_are_side_by_side_about_as_often_as_in_michigan(adtt, table_3):
    table = count({"simulate": {"adtt": adtt, "days": 21}}, headways=HEADWAYS)["together"]
    beside = table[table["kind"] == "side-by-side"]
    assert (100 * beside["michigan"]).tolist() == pytest.approx(table_3)
    assert (beside["share"] / beside["michigan"]).between(0.5, 2).all()


def test_whole_second_stamps_give_a_warning_and_no_figures(tmp_path):
    trucks = Simulation(adtt=3000).day(0, 1)
    write_trucks([attrs.evolve(trucks, time=trucks.time // 10**6 * 10**6)], tmp_path / "a.csv")
    results = count({"files": str(tmp_path / "a.csv")})
    assert results["together"]["share"].isna().all()
    assert any("cannot be counted" in warning for warning in results.warnings)


def test_one_recorded_lane_says_nothing_of_side_by_side_trucks():
    table = count({"simulate": {"adtt": 3000, "days": 2, "second_lane": 0}})["together"]
    assert set(table["kind"][table["share"].notna()]) == {"following"}


def test_opposing_lanes_meet_at_the_middle_of_the_road(tmp_path):
    seconds, lanes = [0.01, 0.05, 60.01, 60.05, 120.01, 120.05], [2, 12, 2, 12, 1, 11]
    trucks = Trucks.from_lists([[50, 90]] * 6, [[5]] * 6, seconds=seconds, speed=25, lane=lanes)
    write_trucks([trucks], tmp_path / "a.parquet")
    assert count({"files": str(tmp_path / "a.parquet")})["together"]["count"][0] == 2


def test_an_analysis_with_no_sites_anywhere_is_refused():
    with pytest.raises(InputError, match="needs 'sites:'"):
        bridgecal.run({"analyses": {"together": "multiple-presence"}})
