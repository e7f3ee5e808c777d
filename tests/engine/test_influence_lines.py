import csv
from pathlib import Path

import numpy as np
import pytest

from bridgecal import InputError
from bridgecal.beams import InfluenceLine, influence_line
from bridgecal.effects import event_effects
from bridgecal.traffic import Trucks

BEAMS = Path(__file__).parents[1] / "reference" / "beams.csv"
X = np.linspace(0.01, 19.99, 50)


@pytest.mark.parametrize(
    "case", list(csv.DictReader(BEAMS.read_text().splitlines())), ids=lambda case: case["case"]
)
def test_one_truck_agrees_with_pycba(case):
    spans, weights, spacings = (
        [float(x) for x in case[name].split()] for name in ("spans", "weights", "spacings")
    )
    line = influence_line(spans, float(case["at"]), case["effect"], case["side"] or None)
    truck = Trucks.from_lists([weights], [spacings], seconds=0, speed=20)
    found = event_effects(truck, line, both_directions=True)
    assert found.max[0] == pytest.approx(float(case["max"]), abs=0.002)
    assert found.min[0] == pytest.approx(float(case["min"]), abs=0.002)


def test_simple_span_lines_are_the_textbook_ones():
    moment, shear = (influence_line([20], 5, effect) for effect in ("moment", "shear"))
    assert moment(X) == pytest.approx(np.where(X < 5, X * 15 / 20, 5 * (20 - X) / 20))
    assert shear(X) == pytest.approx(np.where(X < 5, -X / 20, 1 - X / 20))


def test_two_equal_spans_have_the_closed_form_support_moment_and_reaction():
    t = X / 20
    assert influence_line([20, 20], 20, "moment")(X) == pytest.approx(-20 * t * (1 - t**2) / 4)
    assert influence_line([20, 20], 20, "reaction")(X) == pytest.approx(t * (3 - t**2) / 2)


def test_three_equal_spans_under_uniform_load_give_the_tabulated_coefficients():
    assert influence_line([10] * 3, 10, "moment").area() == pytest.approx(-0.1 * 10**2)
    assert influence_line([10] * 3, 10, "reaction").area() == pytest.approx(1.1 * 10)
    assert influence_line([10] * 3, 10, "shear", "left").area() == pytest.approx(-0.6 * 10)


def test_reactions_balance_the_load_on_unequal_spans():
    spans, supports = [7, 19, 11, 3], np.array([0, 7, 26, 37, 40])
    reactions = np.array([influence_line(spans, at, "reaction")(2 * X) for at in supports])
    assert reactions.sum(axis=0) == pytest.approx(1)
    assert supports @ reactions == pytest.approx(2 * X)


def test_a_repeated_position_is_a_jump():
    line = InfluenceLine.from_points([0, 4, 4, 10], [0, -0.4, 0.6, 0])
    assert line(X / 2) == pytest.approx(influence_line([10], 4, "shear")(X / 2))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([20, 20], 20, "shear"), "which side"),
        (([20], 21, "moment"), "off the beam"),
        (([20], 5, "reaction"), "no support"),
        (([20, 0], 5, "moment"), "above 0"),
    ],
)
def test_a_section_that_makes_no_sense_is_refused(arguments, words):
    with pytest.raises(InputError, match=words):
        influence_line(*arguments)
