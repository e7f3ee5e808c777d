"""Every variable is normal, so β has a closed form that brute force can search."""

import itertools

import numpy as np
import pandas as pd
import pytest

import bridgecal
from bridgecal.errors import InputError

CASES = pd.DataFrame(
    {
        "case": list("abcdefgh"),
        "material": ["steel"] * 5 + ["rc"] * 3,
        "road": ["main", "side"] * 4,
        "DC": [50, 200, 400, 900, 100, 300, 800, 150],
        "LL": [200, 220, 250, 300, 120, 260, 280, 400],
        "weight": [1, 2, 1, 3, 1, 1, 2, 1],
    }
)
STEEL, MAIN = (CASES["material"] == "steel").to_numpy(), (CASES["road"] == "main").to_numpy()
WEIGHT = CASES["weight"].to_numpy()
STEPS = np.arange(1, 200) * 0.05


def beta(live=1.75, phi=None):
    dead, load = CASES["DC"].to_numpy(), CASES["LL"].to_numpy()
    strength = 1.12 * (1.25 * dead + live * load) / (phi or np.where(STEEL, 1.0, 0.9))
    variance = (np.where(STEEL, 0.10, 0.15) * strength) ** 2 + (0.084 * dead) ** 2
    return (strength - 1.05 * dead - 1.3 * load) / np.sqrt(variance + (0.26 * load) ** 2)


def run(folder, cases=CASES, rc_cov=0.15, **analyses):
    cases.to_csv(folder / "cases.csv", index=False)

    def normal(bias, cov):
        return {"distribution": "normal", "bias": bias, "cov": cov}

    study = {
        "code": {
            "use": "custom",
            "factors": {"DC": 1.25, "LL": 1.75},
            "phi": {"steel": 1, "rc": 0.9},
        },
        "cases": {"use": "table", "file": str(folder / "cases.csv")},
        "loads": {"DC": normal(1.05, 0.08), "LL": normal(1.3, 0.2)},
        "resistance": {"steel": normal(1.12, 0.10), "rc": normal(1.12, rc_cov)},
        "solver": "form",
        "analyses": analyses,
    }
    return bridgecal.run(study)


def scheme(folder, **options):
    return run(folder, scheme={"use": "factor-scheme", **options})


def meets(betas, group, weights=WEIGHT, mean=3.5, floor=3.0):
    return np.average(betas[group], weights=weights[group]) >= mean and betas[group].min() >= floor


@pytest.mark.parametrize(("mean", "floor"), [(3.5, 3.0), (3.5, 3.45), (2.0, 1.5), (4.5, 3.0)])
def test_each_group_gets_the_smallest_step_that_meets_mean_and_floor(tmp_path, mean, floor):
    results = scheme(tmp_path, by="material", mean=mean, floor=floor)
    expected = [
        next(step for step in STEPS if meets(beta(step), group, WEIGHT, mean, floor))
        for group in (STEEL, ~STEEL)
    ]
    assert results["scheme"]["factor"].tolist() == pytest.approx(expected)
    assert results["scheme.cases"]["beta"].tolist() == pytest.approx(
        beta(np.where(STEEL, *expected))
    )


def test_with_no_mean_the_factor_is_the_largest_required_one_rounded_up(tmp_path):
    results = run(
        tmp_path,
        scheme={"use": "factor-scheme", "mean": "off", "floor": 3.5, "step": 0.1},
        needed={"use": "required-factor", "factor": "LL", "target": 3.5},
        then={"use": "reliability", "after": ["scheme"]},
    )
    largest = results["needed"]["factor"].max()
    assert results["scheme"]["unrounded"].item() == pytest.approx(largest, abs=1e-6)
    assert results["scheme"]["factor"].item() == pytest.approx(np.ceil(10 * largest) / 10)
    assert results["then"]["beta"].min() == pytest.approx(results["scheme"]["min_beta"].item())


def test_a_type_weighs_its_share_however_many_cases_it_has(tmp_path):
    table = scheme(tmp_path, floor="off", weights={"material": {"Steel": 1, "rc": 9}})["scheme"]
    weights = np.where(STEEL, 0.1 * WEIGHT / 8, 0.9 * WEIGHT / 4)
    expected = next(step for step in STEPS if weights @ beta(step) >= 3.5)
    assert table["factor"].item() == pytest.approx(expected)
    assert table["mean_beta"].item() == pytest.approx(weights @ beta(expected))


def test_a_resistance_factor_is_rounded_down(tmp_path):
    table = scheme(tmp_path, factor="phi", by="material", step=0.05)["scheme"]
    expected = [max(s for s in STEPS if meets(beta(phi=s), group)) for group in (STEEL, ~STEEL)]
    assert table["factor"].tolist() == pytest.approx(expected)


def test_a_mean_over_all_cases_takes_the_least_mean_factor_that_brute_force_finds(tmp_path):
    table = scheme(tmp_path, by=["material", "road"], step=0.1, mean_over="all")["scheme"]
    group = 2 * ~STEEL + ~MAIN
    alone = scheme(tmp_path, by=["material", "road"], step=0.1)["scheme"]["factor"]
    everything = np.ones(8, dtype=bool)
    steps = np.arange(18, round(10 * alone.max()) + 1) / 10
    allowed = [[s for s in steps if beta(s)[group == g].min() >= 3] for g in range(4)]
    choices = np.array(list(itertools.product(*allowed)))[:, group]
    least = (choices @ WEIGHT)[beta(choices) @ WEIGHT >= 3.5 * WEIGHT.sum()].min()
    factors = table["factor"].to_numpy()[group]
    assert meets(beta(factors), everything)
    assert factors @ WEIGHT == pytest.approx(least)
    assert least < alone.to_numpy()[group] @ WEIGHT


def test_a_target_out_of_reach_is_a_failure_and_no_number(tmp_path):
    results = scheme(tmp_path, by="material", mean="off", floor=7)  # rc cannot pass 1 / 0.15
    assert results["scheme"]["factor"].isna().tolist() == [False, True]
    assert "'rc'" in results.failures[0]


def test_cases_that_the_factor_does_not_enter_are_left_out_with_a_warning(tmp_path):
    results = scheme(tmp_path, factor="phi.rc")
    assert results["scheme"]["cases"].item() == 3
    assert any("left out of the scheme" in warning for warning in results.warnings)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"by": "materiel"}, "did you mean 'material'"),
        ({"factor": "LLL"}, "did you mean 'LL'"),
        ({"weights": {"material": {"steel": 1}}}, "no weight is given for case 'f'"),
        ({"mean": "off", "floor": "off"}, "both be off"),
    ],
)
def test_a_mistaken_scheme_is_refused(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        scheme(tmp_path, **options)


@pytest.mark.parametrize("correction", [1, 1.07])
def test_the_closed_form_agrees_with_the_root_finder_and_with_beta(tmp_path, correction):
    target = 3.5 / correction
    results = run(
        tmp_path,
        closed={"use": "closed-form-factor", "correction": correction},
        root={"use": "required-factor", "factor": "LL", "target": target, "solver": "fosm"},
    )
    factors = results["closed"]["factor"].to_numpy()
    assert factors == pytest.approx(results["root"]["factor"].to_numpy(), abs=1e-7)
    assert beta(factors) == pytest.approx(target, abs=1e-10)


def test_the_closed_form_solves_equation_8_as_printed(tmp_path):
    t = run(tmp_path, closed="closed-form-factor")["closed"]
    r_l, r_d, q, v = t["r_l"], t["r_d"], t["load_mean"], 3.5 * t["resistance_cov"]
    a = r_l**2 - v**2 * r_l**2
    b = 2 * r_l * r_d - 2 * q * r_l - 2 * v**2 * r_l * r_d
    c = r_d**2 - 2 * q * r_d - v**2 * r_d**2 + q**2 - 3.5**2 * t["load_std"] ** 2
    assert t["factor"].tolist() == pytest.approx(list((-b + np.sqrt(b**2 - 4 * a * c)) / (2 * a)))
    assert r_l.tolist() == pytest.approx(list(1.12 * CASES["LL"] / np.where(STEEL, 1, 0.9)))


def test_the_closed_form_says_when_there_is_no_root(tmp_path):
    results = run(tmp_path, rc_cov=0.3, closed="closed-form-factor")
    assert results["closed"]["factor"].notna().tolist() == STEEL.tolist()
    assert "no root" in results.failures[0]
