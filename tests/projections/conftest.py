import numpy as np
import pandas as pd
import pytest
from scipy import stats


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """Makes a site of 20 days and 4,000 single axles, whose weights are exactly normal.

    The first `beside` of every 100 have a `companion` of so many kN at their side in lane 2.
    """

    def make(mean=200.0, beside=0, companion=50.0, parent=None, seed=0):
        rng = np.random.default_rng(seed)
        weights = (parent or stats.norm(mean, 20)).ppf(np.arange(1, 4001) / 4001)
        seconds = np.arange(4000) * 432 + rng.integers(1, 1000, 4000) / 1000
        time = pd.Timestamp("2024-01-01") + pd.to_timedelta(seconds, "s")
        trucks = pd.DataFrame({"time": time, "lane": 1, "speed": 80})
        trucks = trucks.assign(w1=rng.permutation(weights), w2=0.001, s1=4.0)
        companions = trucks[trucks.index % 100 < beside].assign(lane=2, w1=companion)
        path = tmp_path_factory.mktemp("site") / "trucks.csv"
        pd.concat([trucks, companions]).sort_values("time").to_csv(path, index=False)
        return {"files": str(path), "recording_period": "20 days"}

    return make


@pytest.fixture(scope="session")
def study():
    """Makes a study of one 20 m girder, whose midspan moment is 5 m times an axle's weight."""

    def make(analyses=None, **wim):
        return {
            "code": "aashto-lrfd",
            "cases": {
                "use": "girders",
                "type": "composite-steel",
                "span": 20,
                "spacing": 2.4,
                "effect": "moment",
                "shares": {"one_lane": 0.4, "two_lanes": 0.7, "design": 0.7},
            },
            "loads": {
                "DC": "nowak-1999",
                "DW": "nowak-1999",
                "LL": {"use": "wim", "projection": "normal-tail", **wim},
            },
            "resistance": "nowak-1999",
            "solver": "form",
            "analyses": analyses or {"today": {"use": "reliability"}},
        }

    return make
