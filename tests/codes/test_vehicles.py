import csv
from pathlib import Path

import numpy as np
import pytest

from bridgecal.beams import InfluenceLine, influence_line
from bridgecal.errors import InputError
from bridgecal.vehicles import Range, Vehicle, adverse_part, largest_effects, largest_ordinates

STEP = 0.02
with (Path(__file__).parents[1] / "reference" / "beams.csv").open() as file:
    PYCBA = list(csv.DictReader(file))


def stepped(line, axles, gaps):
    x = np.arange(-sum(gaps) - 1, line.length + sum(gaps) + 1, STEP / 4)
    behind = np.cumsum([0, *gaps])
    return max((line(x[:, None] + way * behind) @ axles).max() for way in (1, -1))


def random_line(rng):
    spans = rng.uniform(4, 25, rng.integers(1, 4))
    at, effect = rng.uniform(0.02, 0.98) * spans.sum(), rng.choice(["moment", "shear"])
    return influence_line(spans, at, effect).scaled(rng.choice([-1, 1]))


def test_extremes_match_pycba():
    for row in PYCBA:
        spans, axles, gaps = (
            tuple(map(float, row[key].split())) for key in ("spans", "weights", "spacings")
        )
        line = influence_line(spans, float(row["at"]), row["effect"], row["side"] or None)
        vehicle = Vehicle(axles=axles, gaps=gaps)
        found = vehicle.largest_effect(line), -vehicle.largest_effect(line.scaled(-1))
        assert found == pytest.approx((float(row["max"]), float(row["min"])), abs=0.002), row


@pytest.mark.parametrize("seed", range(12))
def test_a_variable_gap_matches_stepping_through_its_range(seed):
    rng = np.random.default_rng(seed)
    line, axles = random_line(rng), rng.uniform(20, 200, 4)
    exact = Vehicle(axles=tuple(axles), gaps=(3, Range(from_=2, to=22), 1.3)).largest_effect(line)
    brute = max(stepped(line, axles, [3, gap, 1.3]) for gap in np.linspace(2, 22, 81))
    assert brute - 1e-9 <= exact <= brute * 1.004 + 1e-9


def test_an_unlimited_gap_puts_each_axle_on_a_peak_of_its_own():
    line = influence_line([40, 40], 40, "moment").scaled(-1)
    pair = Vehicle(axles=(100, 60), gaps=(Range(from_=5),))
    assert pair.largest_effect(line) == pytest.approx(160 * 40 / (6 * np.sqrt(3)), rel=1e-12)


def test_an_unlimited_gap_lets_a_relieving_axle_leave_the_bridge():
    line = InfluenceLine.from_points([0, 20, 21, 22, 42], [-1, -1, 2, -1, -1])
    assert Vehicle(axles=(10, 10), gaps=(Range(from_=3),)).largest_effect(line) == pytest.approx(20)


def test_a_batch_gives_each_vehicle_its_own_effect():
    rng = np.random.default_rng(0)
    line, axles, gaps = random_line(rng), rng.uniform(10, 99, (5, 3)), rng.uniform(1, 8, (5, 2))
    brute = [stepped(line, *vehicle) for vehicle in zip(axles, gaps, strict=True)]
    assert largest_effects(line, axles, gaps) == pytest.approx(brute, rel=2e-3)


def test_the_adverse_part_ends_where_the_line_changes_sign_inside_a_span():
    line = influence_line([20, 20], 18, "moment")  # beyond the fixed point, at 0.8 L
    x = np.linspace(0, 40, 400_001)
    for turned in (line, line.scaled(-1)):
        positive = np.maximum(turned(x), 0)
        np.testing.assert_allclose(adverse_part(turned)(x), positive, rtol=0, atol=1e-12)
        assert adverse_part(turned).area() == pytest.approx(np.trapezoid(positive, x), rel=1e-8)


def test_largest_ordinates_are_found_span_by_span():
    line = influence_line([10, 10], 10, "moment").scaled(-1)
    assert largest_ordinates(line, [10, 10]) == pytest.approx([10 / (6 * np.sqrt(3))] * 2)


@pytest.mark.parametrize(
    ("axles", "gaps", "message"),
    [
        ((1, 2), (), "2 axles need 1 gaps"),
        ((1, 2, 3), (Range(from_=1), Range(from_=1)), "only one gap"),
        ((1, 2), (0,), "above 0"),
        ((0,), (), "weighs nothing"),
    ],
)
def test_an_impossible_vehicle_is_refused(axles, gaps, message):
    with pytest.raises(InputError, match=message):
        Vehicle(axles=axles, gaps=gaps)
