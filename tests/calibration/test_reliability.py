import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import bridgecal
import own_numbers as own
from bridgecal.cases import Cases
from bridgecal.distributions import Lognormal, Normal
from bridgecal.documents import build
from bridgecal.limit_states import Expression, Nonlinear, Scenario, Variable
from bridgecal.model import Model
from bridgecal.protocols import DesignCode, LoadModel, ResistanceModel, Solver


@pytest.fixture
def study(tmp_path):
    return own.write_study(tmp_path, "  needed: {use: required-factor, factor: LL, target: 3.5}\n")


def test_beta_is_exact_for_normal_variables(study):
    table = bridgecal.run(study, set=own.ALL_NORMAL)["today"]
    assert table.beta.tolist() == pytest.approx(own.normal_beta(own.resistance()), abs=1e-9)
    assert table.pf.tolist() == pytest.approx(stats.norm.sf(table.beta))


def test_beta_is_the_distance_that_a_general_optimiser_finds(study):
    expected = [own.nearest_failure(nominal, row) for row, nominal in enumerate(own.resistance())]
    assert bridgecal.run(study)["today"].beta.tolist() == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(("factor", "keyword"), [("LL", "ll"), ("DC", "dc"), ("phi.rc", "rc")])
def test_the_required_factor_gives_the_target(study, factor, keyword):
    found = bridgecal.run(study, set={"analyses.needed.factor": factor})["needed"].factor.to_numpy()
    rows = np.flatnonzero(np.isfinite(found))
    assert len(rows) == (3 if factor == "phi.rc" else 6)
    nominal = own.resistance(**{keyword: found})
    assert [own.nearest_failure(nominal[row], row) for row in rows] == pytest.approx(
        [3.5] * len(rows), abs=1e-6
    )


def test_a_target_that_no_resistance_reaches_is_a_failure(study):
    # With normal resistance, β stays below 1 / COV: 10 for steel and 7.7 for rc.
    results = bridgecal.run(study, set=own.ALL_NORMAL | {"analyses.needed.target": 8})
    assert results["needed"].factor.isna().tolist() == (own.MATERIAL == "rc").tolist()
    assert "no factor for case 'b'" in results.failures[0]


def test_a_relieving_load_takes_the_minimum_factor(study):
    table = bridgecal.run(study, set={"code.factors.DW.min": 0.65})["today"]
    assert table.nominal_R[[0, 2]].tolist() == pytest.approx([417.5, 625 - 13 + 175])


def test_the_largest_combination_governs(study):
    code = {"use": "aashto-lrfd", "combination": ["strength-i", "strength-iv"]}
    table = bridgecal.run(study, set={"code": code})["today"]
    assert table.nominal_R[[0, 4]].tolist() == pytest.approx([417.5, 1.5 * 700 + 1.5 * 100])


def test_a_hogging_case_is_checked_in_its_own_direction(tmp_path):
    cases = "case,material,DC,DW,LL\nsag,rc,300,30,120\nhog,rc,-300,-30,-120\n"
    beta = bridgecal.run(own.write_study(tmp_path, cases=cases))["today"].beta
    assert beta[0] == beta[1]


def test_a_given_capacity_replaces_the_design(tmp_path):
    cases = "case,material,DC,DW,LL,capacity\na,steel,100,20,150,600\nb,rc,300,30,120,\n"
    table = bridgecal.run(own.write_study(tmp_path, cases=cases))["today"]
    expected = [own.nearest_failure(600, 0), own.nearest_failure(700, 1)]
    assert table.beta.tolist() == pytest.approx(expected, abs=1e-6)


def test_correlated_loads_add_their_covariance(study):
    pair = {"correlations": {"between": ["DC", "LL"], "rho": 0.5}}
    nominal = own.resistance()
    mean = own.BIAS * nominal - 1.03 * own.DC - own.DW - 1.2 * own.LL
    variance = (mean / own.normal_beta(nominal)) ** 2 + 0.0824 * own.DC * 0.216 * own.LL
    beta = bridgecal.run(study, set=own.ALL_NORMAL | pair)["today"].beta
    assert beta.tolist() == pytest.approx(mean / np.sqrt(variance), abs=1e-7)


def test_nowaks_dead_loads_follow_the_construction_and_the_asphalt():
    cases = Cases(
        labels={},
        material=np.array(["steel"]),
        effect=np.array(["moment"]),
        nominal={"DC": np.array([100.0]), "DW": np.array([10.0])},
        parts={"DC": {"factory-made": np.array([0.25]), "cast-in-place": np.array([0.75])}},
        data={"wearing_surface": np.array([0.05])},
    )
    moments = [
        (v.coefficient[0] * v.distribution.mean[0], v.coefficient[0] * v.distribution.std[0])
        for load in ("DC", "DW")
        for v in build(LoadModel, "nowak-1999")
        .scenarios(load, cases, bridgecal.Context())[0]
        .effect.variables
    ]
    assert np.ravel(moments) == pytest.approx([25.75, 2.06, 78.75, 7.875, 17.8, 4.45])


def test_published_resistance_does_not_guess_the_effect(study):
    with pytest.raises(bridgecal.InputError, match="the effect is not stated"):
        bridgecal.check(study, set={"resistance": "nowak-1999"})
    by_name = bridgecal.run(study, set={"resistance": {"use": "nowak-1999", "effect": "moment"}})
    assert by_name["today"].beta.tolist() == pytest.approx(
        bridgecal.run(study)["today"].beta.tolist()
    )


def model_of(dc, ll, family="gamma", solver="form", **parts):
    cases = Cases(
        labels={},
        material=np.array(["steel"]),
        effect=np.array(["moment"]),
        nominal={"DC": np.array([dc]), "LL": np.array([ll])},
    )
    defaults = {
        "loads": {
            "DC": build(LoadModel, {"distribution": "normal", "bias": 1.05, "cov": 0.1}),
            "LL": build(LoadModel, {"distribution": family, "bias": 1.1, "cov": 0.2}),
        },
        "resistance": build(ResistanceModel, "nowak-1999"),
    }
    code = build(DesignCode, {"use": "custom", "factors": {"DC": 1.25, "LL": 1.75}, "phi": 0.95})
    return Model(given_cases=cases, code=code, solver=build(Solver, solver), **defaults | parts)


families = st.sampled_from(["normal", "lognormal", "gamma", "gumbel"])
dead_loads = st.sampled_from([0.0]) | st.floats(0.01, 8) | st.floats(-0.6, -0.01)


@settings(max_examples=25)
@given(dead_loads, families, st.floats(1e-6, 1e9))
def test_beta_does_not_change_with_scale_and_rises_with_resistance(dc, family, scale):
    model = model_of(dc, 1.0, family)
    beta = model.reliability().beta
    assert model_of(dc * scale, scale, family).reliability().beta == pytest.approx(beta, abs=1e-8)
    assert model.reliability(model.nominal_resistance() * 1.01).beta > beta


@settings(max_examples=25)
@given(dead_loads, families, st.floats(1, 9))
def test_a_required_factor_put_back_gives_the_target(dc, family, target):
    model = model_of(dc, 1.0, family)
    factor = model.design.factor_for("LL", model.resistance_for(target))
    nominal = model.nominal_resistance(model.design.with_factors({"LL": factor}))
    assert model.reliability(nominal).beta == pytest.approx(target, abs=1e-8)


def test_beta_does_not_change_with_the_units(study):
    si, us = (bridgecal.run(study, set={"units": units})["today"] for units in ("SI", "US"))
    assert us.beta.tolist() == pytest.approx(si.beta.tolist(), abs=1e-10)
    assert us.nominal_DC.tolist() == own.DC.tolist()


class CurvedStrength:
    def strength(self, cases, nominal, context):
        variables = [Variable("R.a", Lognormal(1.1, 0.1), 0), Variable("R.b", Normal(1, 0.1), 0)]
        term = Nonlinear(
            lambda a, b, r: r * a * (1 - 0.02 * r * a / b), ("R.a", "R.b"), 1, (nominal,)
        )
        return Expression(variables, (term,))


@pytest.mark.parametrize("name", ["DC", "LL", "phi"])
@pytest.mark.parametrize(
    "parts", [{}, {"solver": "sorm"}, {"solver": "lognormal"}, {"resistance": CurvedStrength()}]
)
def test_sensitivities_agree_with_finite_differences(name, parts):
    model = model_of(1.5, 1.0, **parts)
    design, step = model.design, 1e-3
    above, below = (
        model.reliability(
            design.with_factors({name: design.factor(name) + h}).required_resistance()
        )
        for h in (step, -step)
    )
    rate = model.reliability(rates=True).rate * design.rate(name)
    assert rate == pytest.approx((above.beta - below.beta) / (2 * step), rel=1e-4)


class TwoScenarios:
    def scenarios(self, load, cases, context):
        return [
            Scenario(Expression([Variable(load, Normal(mean, std), 1)]), name)
            for name, mean, std in [("heavy", 1.3, 0.01), ("scattered", 0.7, 0.3)]
        ]


@pytest.mark.parametrize(("nominal", "governing"), [(1.3, "heavy"), (2.5, "scattered")])
def test_the_least_safe_scenario_governs(nominal, governing):
    normal = {"distribution": "normal", "bias": 1, "cov": 0.05}
    loads = {"DC": build(LoadModel, normal), "LL": TwoScenarios()}
    model = model_of(0.0, 1.0, loads=loads, resistance=build(ResistanceModel, normal))
    result = model.reliability(np.array([nominal]))
    exact = [(nominal - m) / np.hypot(0.05 * nominal, s) for m, s in [(1.3, 0.01), (0.7, 0.3)]]
    assert (result.beta[0], result.scenario[0]) == (pytest.approx(min(exact), abs=1e-9), governing)


def test_a_required_factor_that_another_combination_overrules_is_marked(study):
    code = {"use": "aashto-lrfd", "combination": ["strength-i", "strength-iv"]}
    results = bridgecal.run(study, set={"code": code, "analyses.needed.target": 2.5})
    table = results["needed"]
    phi = np.where(own.MATERIAL == "steel", 1.0, 0.9)
    fourth = (1.5 * own.DC + np.where(own.DW < 0, 0.65, 1.5) * own.DW) / phi
    assert table.other_combination_governs.tolist() == (fourth > table.required_R).tolist()
    assert any("another combination governs case 'e'" in text for text in results.warnings)


def test_a_phi_of_one_material_skips_the_others_without_a_warning(study):
    assert not bridgecal.run(study, set={"analyses.needed.factor": "phi.rc"}).warnings


def test_a_cov_in_percent_gives_a_warning(study):
    results = bridgecal.run(study, set={"loads.DW.cov": 25})
    assert results.warnings == ("Load DW: the COV is 25. For 25 %, write 0.25.",)


def test_a_later_factor_replaces_one_that_was_named_with_its_combination(study):
    later = {"use": "reliability", "factors": {"LL": 2.0}}
    changes = {"code": "aashto-lrfd", "factors": {"strength-i.LL": 1.0}, "analyses.today": later}
    assert bridgecal.run(study, set=changes)["today"].nominal_R[0] == pytest.approx(125 + 30 + 300)


def test_a_reaction_takes_the_resistance_statistics_of_shear(study):
    (study.parent / "cases.csv").write_text(
        "case,material,effect,DC,DW,LL\na,steel,shear,90,9,99\nb,steel,reaction,90,9,99\n"
    )
    beta = bridgecal.run(study, set={"resistance": "nowak-1999"})["today"].beta
    assert beta[0] == beta[1]
