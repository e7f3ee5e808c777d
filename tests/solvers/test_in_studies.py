import numpy as np
import pytest

import bridgecal

SOLVERS = ["form", "fosm", "lognormal", "sorm", "monte-carlo", "importance-sampling"]


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_required_factor_put_back_gives_the_target(solver, tmp_path):
    (tmp_path / "cases.csv").write_text("case,material,DC,LL\na,steel,100,150\n")
    study = {
        "code": {"use": "custom", "factors": {"DC": 1.25, "LL": 1.75}, "phi": {"steel": 1.0}},
        "cases": {"use": "table", "file": str(tmp_path / "cases.csv")},
        "loads": {
            "DC": {"distribution": "normal", "bias": 1.03, "cov": 0.08},
            "LL": {"distribution": "gumbel", "bias": 1.2, "cov": 0.18},
        },
        "resistance": {"distribution": "lognormal", "bias": 1.12, "cov": 0.1},
        "solver": solver,
        "analyses": {"needed": {"use": "required-factor", "factor": "LL", "target": 3.0}},
    }
    factor = float(bridgecal.run(study)["needed"]["factor"][0])
    study["analyses"] = {"back": {"use": "reliability", "factors": {"LL": factor}}}
    back = bridgecal.run(study)["back"]
    tolerance = np.max(back.get("beta_error", 0)) / 10 + 1e-7
    assert back["beta"][0] == pytest.approx(3.0, abs=tolerance)
