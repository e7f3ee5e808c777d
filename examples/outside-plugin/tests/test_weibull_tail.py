import numpy as np
import pytest
from bridgecal_weibull_tail import WeibullTail

from bridgecal.samples import Exposure, Sample
from bridgecal.testing import check_projection


def test_it_conforms():
    check_projection(WeibullTail())


def test_it_finds_the_median_maximum_of_a_weibull_parent():
    peaks = 500 * np.random.default_rng(1).weibull(3, 200_000)
    projected = WeibullTail().project(Sample.from_values(peaks), Exposure(events=1e7))
    exact = 500 * (-np.log(1 - 0.5**1e-7)) ** (1 / 3)
    assert projected.median == pytest.approx(exact, rel=0.01)
