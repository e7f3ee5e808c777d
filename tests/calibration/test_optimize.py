import itertools

import numpy as np
import pytest
from scipy import optimize

import bridgecal
import own_numbers as own
from bridgecal.documents import build
from bridgecal.protocols import CaseSet

FREE = ["DC", "LL", "phi.steel"]


@pytest.fixture
def run(tmp_path):
    study = own.write_study(tmp_path)

    def optimised(later=None, **options):
        analyses = {
            "best": {"use": "optimize", "free": FREE, "target": 3.5, **options},
            **(later or {}),
        }
        return bridgecal.run(study, set=own.ALL_NORMAL | {"analyses": analyses})

    return optimised


def beta(x):
    return own.normal_beta(own.resistance(dc=x[0], ll=x[1], steel=x[2]))


def misfit(x, penalty=1.0):
    error = beta(x) - 3.5
    return np.average(np.where(error < 0, penalty, 1) * error**2, weights=own.WEIGHT)


def searched(function, start=(1.25, 1.75, 1.0), **options):
    tight = {"xatol": 1e-8, "fatol": 1e-14, "maxfev": 5000}
    return optimize.minimize(function, start, method="Nelder-Mead", options=tight, **options).x


@pytest.mark.parametrize("penalty", [1, 10])
def test_the_optimum_is_that_of_a_direct_search(run, penalty):
    table = run(penalty=penalty)["best"]
    assert table.name.tolist() == FREE
    assert table.value.tolist() == pytest.approx(searched(lambda x: misfit(x, penalty)), abs=1e-5)


def test_a_bound_holds_and_the_rest_adapt(run):
    results = run(bounds={"LL": [None, 1.6]})
    table = results["best"]
    assert "At a bound: LL." in results.answers["best"]
    dc, steel = searched(lambda x: misfit([x[0], 1.6, x[1]]), (1.25, 1))
    assert table.value.tolist() == pytest.approx([dc, 1.6, steel], abs=1e-5)
    assert table.at_bound.tolist() == [False, True, False]


def test_a_floor_holds_at_the_least_cost(run):
    found = run(floor=3.48)["best"].value.to_numpy()
    floor = {"type": "ineq", "fun": lambda x: beta(x) - 3.48}
    expected = optimize.minimize(
        misfit, [1.4, 2.2, 0.9], method="COBYLA", constraints=floor, tol=1e-9
    )
    assert beta(searched(misfit)).min() < 3.48
    assert beta(found).min() == pytest.approx(3.48, abs=1e-6)
    assert found == pytest.approx(expected.x, abs=1e-4)


def test_a_floor_out_of_reach_gives_no_factors(run):
    results = run(
        free="LL",
        bounds={"LL": [1, 1.8]},
        floor=3.5,
        later={"next": {"use": "reliability", "after": "best"}},
    )
    assert list(results) == []
    assert "keep every β above the floor" in results.failures[0]
    assert "was not run" in results.failures[1]


@pytest.mark.parametrize("floor", [None, 3.45])
def test_rounding_picks_the_best_neighbour(run, floor):
    results = run(round={"gamma": 0.05, "phi": 0.01}, floor=floor)
    table, summary = results["best"], results["best.summary"].set_index("factors")
    ends = [
        (np.floor(v / s) * s, np.ceil(v / s) * s)
        for v, s in zip(table.value, [0.05, 0.05, 0.01], strict=True)
    ]
    best = min((x for x in itertools.product(*ends) if beta(x).min() >= (floor or 0)), key=misfit)
    assert table.rounded.tolist() == pytest.approx(best)
    assert summary.min_beta["rounded"] == pytest.approx(beta(best).min())
    assert summary.objective["current"] == pytest.approx(misfit([1.25, 1.75, 1]))


def test_each_group_gets_its_own_factor_beside_a_common_one(run):
    table = run(free=["DC", "LL"], by="material", common="DC")["best"]
    steel = own.MATERIAL == "steel"
    expected = searched(lambda x: misfit([x[0], np.where(steel, x[1], x[2]), 1]), (1.25, 2, 2))
    assert table.material.tolist() == ["all", "steel", "rc"]
    assert table.value.tolist() == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"free": [*FREE, "DW", "phi.rc"]}, "identified.*Fix one of them, such as phi.steel"),
        ({"free": ["DC", "DW", "LL", "phi"]}, "cannot be identified"),
        ({"free": ["DC", "LL"], "where": {"case": "a"}}, "DC, LL cannot be identified"),
        ({"free": ["phi", "phi.rc"]}, "overlap"),
        ({"fixed": {"LL": 2}}, "overlap"),
        ({"bounds": {"DW": [1, 2]}}, "unknown free factor 'DW'"),
    ],
)
def test_an_ill_posed_problem_says_what_to_fix(run, options, message):
    with pytest.raises(bridgecal.InputError, match=message):
        run(**options)


def test_a_later_stage_takes_over_adopted_rounded_and_fixed_factors(run):
    later = {"next": {"use": "reliability", "after": "best", "factors": {"phi.steel": 0.8}}}
    results = run(round=0.05, adopt={"LL": 2.5}, fixed={"DW": 1.4}, later=later)
    nominal = own.resistance(dc=results["best"].rounded[0], dw=1.4, ll=2.5, steel=0.8)
    assert results["next"].beta.tolist() == pytest.approx(own.normal_beta(nominal))


def test_factors_by_range_equal_separate_optimisations():
    def values(xi, **options):
        study = {
            "code": "khbdc",
            "cases": {
                "use": "load-ratios",
                "xi": dict(zip(("from", "to"), xi, strict=True)),
                "eta": [0.5, 0.9],
            },
            "loads": dict.fromkeys(["DC", "DW", "LL"], "kim-2018"),
            "resistance": "kim-2018",
            "analyses": {"best": {"use": "optimize", "free": ["DC", "LL"], **options}},
        }
        return bridgecal.run(study)["best"].value.to_numpy()

    separate = np.transpose([values((0.4, 0.6)), values((0.6, 0.9))]).ravel()
    assert values((0.4, 0.9), by={"xi": 0.6}) == pytest.approx(separate, abs=1e-6)


def test_load_ratio_weights_integrate_exactly():
    options = {"use": "load-ratios", "xi": {"from": -1, "to": 2}, "eta": [0.5, 0.7]}
    cases = build(CaseSet, options).cases([], bridgecal.Context())
    assert cases.weight @ cases.labels["xi"] ** 8 == pytest.approx((2**9 + 1) / 9 / 3)
    assert cases.weight @ cases.nominal["DW"] == pytest.approx(0.5 * 0.4)
    assert sum(cases.nominal.values()) == pytest.approx(1)


def girder_study(analyses, code="aashto-lrfd", resistance="nowak-1999", **cases):
    live = {"distribution": "gumbel", "bias": 0.85, "cov": 0.15}
    return {
        "code": code,
        "cases": {"use": "girders", "spacing": 2.4, "effect": "moment", **cases},
        "loads": {"DC": "nowak-1999", "DW": "nowak-1999", "LL": live},
        "resistance": resistance,
        "analyses": analyses,
    }


def test_the_search_leaves_a_plateau_of_beta():
    # With this much steel, weak concrete decides β, and a little less steel changes nothing.
    analyses = {"needed": "required-factor", "best": {"use": "optimize", "free": "LL"}}
    code = {"use": "aashto-lrfd", "factors": {"LL": 2.2}}
    results = bridgecal.run(girder_study(analyses, code, "rc-t-girder", type="rc-t", span=15))
    assert results["best"].value[0] == pytest.approx(results["needed"].factor[0], abs=1e-5)


ENVELOPE = {"use": "aashto-lrfd", "combination": ["strength-i", "strength-iv"]}


def test_girders_are_optimised_under_an_envelope():
    analyses = {"needed": "required-factor", "best": {"use": "optimize", "free": "LL"}}
    results = bridgecal.run(girder_study(analyses, ENVELOPE, type="composite-steel", span=20))
    assert results["best"].value[0] == pytest.approx(results["needed"].factor[0], abs=1e-6)


def test_a_factor_whose_combination_stops_governing_is_not_passed_off_as_found(run):
    results = run(code=ENVELOPE, free=["LL", "strength-iv.DC"], bounds={"LL": [4, 5]})
    assert any("strength-iv.DC enters. So the value is not" in w for w in results.warnings)


def test_a_phi_in_capitals_is_rounded_as_a_phi(run):
    table = run(free=["DC", "LL", "Phi.Steel"], round={"gamma": 0.25, "phi": 0.001})["best"]
    assert table.rounded[2] == pytest.approx(table.value[2], abs=0.001)


def test_cases_of_a_table_are_grouped_by_their_load_ratio(run):
    results = run(free="LL", by={"xi": 0.6})
    table = results["best"]
    assert "LL (xi up to 0.6)" in results.answers["best"]
    heavy = (own.DC + own.DW) / (own.DC + own.DW + own.LL) > 0.6
    expected = searched(lambda x: misfit([1.25, np.where(heavy, x[1], x[0]), 1]), (2, 2))
    assert table.xi.tolist() == ["up to 0.6", "over 0.6"]
    assert table.value.tolist() == pytest.approx(expected, abs=1e-5)


def test_girders_are_grouped_by_their_load_ratio():
    best = {"use": "optimize", "free": "LL", "by": {"xi": 0.5}}
    analyses = {"needed": "required-factor", "best": best}
    results = bridgecal.run(girder_study(analyses, type="prestressed-i", span=[10, 50]))
    assert results["best"].value.tolist() == pytest.approx(results["needed"].factor, abs=1e-6)


def test_a_column_of_numbers_in_a_table_has_ranges(tmp_path):
    cases = "case,material,DC,DW,LL,year\na,steel,1,2,3,1970\nb,steel,1,2,3,1990\n"
    study = own.write_study(tmp_path, "where: {year: {from: 1980}}", cases)
    assert bridgecal.run(study)["today"].case.tolist() == ["b"]


def test_each_analysis_keeps_the_table_of_its_own_design():
    analyses = {"today": "reliability", "needed": "required-factor"}
    results = bridgecal.run(girder_study(analyses, resistance="rc-t-girder", type="rc-t", span=15))
    assert results["R.design"].designed_for[0] == results["today"].nominal_R[0]
    assert results["needed.R.design"].designed_for[0] == results["needed"].required_R[0]
