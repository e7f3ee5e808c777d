import attrs
import numpy as np
import pytest

import bridgecal
from bridgecal.traffic import Trucks, write_trucks


def month_of_semis(month, scale=1.0, count=3000):
    """Steering axles of 45 kN, tandems of 1.3 m, and gross weights around 140 and 340 kN."""
    rng = np.random.default_rng(month)
    gvw = rng.normal(np.where(np.arange(count) % 3, 340, 140), 10)
    weights = np.column_stack([np.full(count, 45.0), *[(gvw - 45) / 4] * 4])
    start = np.datetime64(f"2024-{month:02}-01", "s").astype(float)
    seconds = start + np.sort(rng.uniform(0, 28 * 86_400, count))
    return Trucks.from_lists(
        scale * weights, [[5, 1.3, 10, 1.2]] * count, seconds=seconds, speed=25
    )


def check(folder, chunks, units="SI", **options):
    write_trucks(chunks, folder / "a.parquet")
    sites = {"a": {"files": str(folder / "a.parquet")}}
    analysis = {"use": "traffic-checks", "sites": sites, **options}
    results = bridgecal.run({"units": units, "analyses": {"checks": analysis}})
    return results, results["checks"].set_index("check")


def test_a_sound_site_passes_with_the_values_that_it_was_built_from(tmp_path):
    _, checks = check(tmp_path, [month_of_semis(1), month_of_semis(2)])
    assert set(checks["result"]) == {"pass"}
    assert checks["value"][["steering_axle", "tandem_spacing"]].tolist() == pytest.approx([45, 1.3])
    assert checks["value"][["empty_peak", "loaded_peak"]].tolist() == pytest.approx(
        [140, 340], abs=2
    )


def test_a_scale_that_drifts_by_a_tenth_is_caught_in_its_month(tmp_path):
    results, checks = check(
        tmp_path, [month_of_semis(1), month_of_semis(2), month_of_semis(3, 1.1)]
    )
    assert checks["value"]["steering_axle_drift"] == pytest.approx(0.1 / (3.1 / 3))
    assert set(checks["result"][["steering_axle_drift", "loaded_peak_drift"]]) == {"fail"}
    assert results["checks.months"]["loaded_peak"].tolist() == pytest.approx([340, 340, 374], abs=2)
    assert any("steering axle drift" in warning for warning in results.warnings)


def test_ranges_can_be_stated_and_results_are_in_the_units_of_the_study(tmp_path):
    options = {"steering_axle": [11, 13], "tandem_axle": 4, "tandem_spacing": ["1.1 m", "1.25 m"]}
    _, checks = check(tmp_path, [month_of_semis(1)], "US", **options)
    steering = checks.loc["steering_axle", ["value", "low", "unit", "result"]].tolist()
    assert steering == [pytest.approx(10.1164, abs=1e-4), 11, "kip", "fail"]
    assert checks["value"]["tandem_spacing"] == pytest.approx(1.2 / 0.3048)
    assert checks["result"]["loaded_peak_drift"] == "not checked"


def test_a_missing_peak_fails(tmp_path):
    trucks = month_of_semis(1)
    _, checks = check(tmp_path, [trucks.take(np.arange(len(trucks)) % 3 > 0)])
    assert checks["result"][["empty_peak", "loaded_peak"]].tolist() == ["fail", "pass"]


def test_a_site_without_trucks_of_the_class_is_not_passed(tmp_path):
    trucks = attrs.evolve(month_of_semis(1), vehicle_class=np.full(3000, 11))
    results, checks = check(tmp_path, [trucks], classes=9)
    assert set(checks["result"]) == {"not checked"}
    assert any("too few to check" in warning for warning in results.warnings)


def test_the_default_fleet_passes_and_is_taken_from_the_wim_load():
    load = {"use": "wim", "sites": {"a": {"simulate": {"adtt": 1000, "days": 60}}}}
    results = bridgecal.run({"loads": {"LL": load}, "analyses": {"checks": "traffic-checks"}})
    assert set(results["checks"]["result"]) == {"pass"}
