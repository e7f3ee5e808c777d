"""Tabulated loads, roll-up and decks."""

import math

import attrs
import numpy as np
import pytest

import bridgecal
from bridgecal.context import Context
from bridgecal.documents import build
from bridgecal.errors import InputError
from bridgecal.limit_states import OK
from bridgecal.model import Model
from bridgecal.protocols import Analysis, CaseSet, DesignCode, LoadModel, ResistanceModel, Solver
from bridgecal.units import FOOT, KIP


def live_load(file, spans=60, **options):
    """The variables of a tabulated load on girders that carry half a lane, in US units."""
    shares = {"one_lane": 0.5, "two_lanes": 0.7, "design": 0.8}
    girders = {"type": "composite-steel", "span": spans, "spacing": 6, "effect": "moment"}
    context = Context(units="US")
    cases = build(CaseSet, {"use": "girders", "shares": shares, **girders}, units="US")
    code = build(DesignCode, "aashto-lrfd")
    model = Model(given_cases=cases.cases([], context), code=code, context=context)
    load = build(LoadModel, {"use": "tabulated", "file": file, "share": "one-lane", **options})
    (scenario,) = load.scenarios("LL", model.cases, context)
    return [
        (
            v.coefficient * v.distribution.mean / (KIP * FOOT),
            v.distribution.std / v.distribution.mean,
        )
        for v in scenario.effect.variables
    ]


def test_factors_multiply_the_mean_and_their_covs_add_in_squares(table):
    factors = {
        "share_bias": {"mean": 0.9, "cov": 0.13},
        "dynamic_factor": {"mean": 1.3, "cov": 0.1},
    }
    ((mean, cov),) = live_load(table("span,mean,std", "60,1000,50"), **factors)
    assert mean == pytest.approx(1000 * 0.5 * 0.9 * 1.3)
    assert cov == pytest.approx(math.hypot(0.05, 0.13, 0.1))


@pytest.mark.parametrize(("basis", "hl93"), [("static", 1088), ("total", 1352)])
def test_a_bias_multiplies_the_design_lane_load(table, basis, hl93):
    ((mean, _),) = live_load(table("span,bias", "60,1.5"), cov=0.1, bias_on=basis, share="design")
    assert mean == pytest.approx(1.5 * hl93 * 0.8)


def test_the_dynamic_part_can_be_its_own_variable(table):
    dynamic = {"distribution": "normal", "bias": 0.15, "cov": 0.8}
    found = live_load(table("span,mean,cov", "60,1000,0.1"), dynamic_load=dynamic)
    assert np.ravel(found) == pytest.approx([500, 0.1, 75, 0.8])


def test_spans_are_interpolated_within_the_chosen_site(table):
    file = table("site,span (m),mean", "a,30.48,3000", "a,15.24,1000", "b,15.24,9", "b,30.48,9")
    ((mean, _),) = live_load(file, [50, 60], cov=0.1, where={"site": "A"}, interpolate="span")
    assert mean == pytest.approx([500, 700])


@pytest.mark.parametrize(
    ("lines", "options", "cause"),
    [
        (["span,mean,std", "50,1,0", "70,1,0"], {}, "no row has"),
        (["span,mean,std", "30,1,0", "50,1,0"], {"interpolate": "span"}, "not extrapolated"),
        (["span,mean,std", "60,1,0", "60,2,0"], {}, "same cases"),
        (["site,mean,std", "a,1,0"], {}, "no such label"),
        (["span,mean,std", "60,-1,0"], {}, "negative"),
        (["span,mean,cov", "60,1,18"], {}, "percentage"),
        (["span,mean", "60,1"], {}, "scatter"),
        (["span,mean,std", "60,1,0"], {"share": None}, "how much"),
        (["span,mean,std", "60,1,0"], {"dynamic_factor": 0.3}, "at least 1"),
    ],
)
def test_a_table_that_does_not_fit_the_cases_is_refused(table, lines, options, cause):
    with pytest.raises(InputError, match=cause):
        live_load(table(*lines), **options)


@pytest.fixture
def roll_up(inventory):
    """Rolls up sections whose β is the capacity less 10, under a fixed load of 10."""
    rows = ["A,steel,m15,14", "A,steel,m13,13", "B,steel,m15,15", "C,rc-t,m15,16"]
    cases = inventory(
        "bridge,type,section,as_designed,spans,share,DC,LL", *(f"{row},20,1,5,5" for row in rows)
    )

    def run(solver):
        loads = {"DC": (5, 0.2), "LL": (5, 0)}
        model = Model(
            given_cases=cases,
            loads={
                name: build(LoadModel, {"distribution": "normal", "bias": 1, "cov": cov})
                for name, (_, cov) in loads.items()
            },
            resistance=build(ResistanceModel, {"distribution": "normal", "bias": 1, "cov": 0}),
            solver=solver,
        )
        return build(Analysis, "roll-up").run(model)

    return run


def test_a_bridge_is_its_weakest_section_and_a_type_the_mean_of_its_bridges(roll_up):
    outcome = roll_up(build(Solver, "form"))
    bridges, types = outcome.table.frame, outcome.details["types"].frame
    assert bridges["section"].tolist() == ["m13", "m15", "m15"]
    assert bridges["beta"].tolist() == pytest.approx([3, 5, 6])
    assert bridges["under_target"].tolist() == [True, False, False]
    assert types["beta"].tolist() == pytest.approx([4, 6])
    assert types["bridges_under_target"].tolist() == [1, 0]


def test_a_section_without_a_beta_leaves_its_bridge_and_type_without_one(roll_up):
    class FailsTheFirst:
        def solve(self, states, context):
            solution = build(Solver, "form").solve(states, context)
            return attrs.evolve(solution, status=np.array(["did not converge", OK, OK, OK]))

    outcome = roll_up(FailsTheFirst())
    assert outcome.table.frame["beta"].isna().tolist() == [True, False, False]
    assert outcome.table.frame["under_target"].isna().tolist() == [True, False, False]
    assert outcome.details["types"].frame["beta"].isna().tolist() == [True, False]
    assert outcome.failures


def deck_study(table, row="A,9,1.5,4000", **cases):
    decks = table("bridge,thickness (in),cover (in),fc (psi)", row)
    wheels = table("road,mean,std", "FC11,35.7,1.47")
    return {
        "units": "US",
        "cases": {"use": "decks", "file": decks, "across": {"road": "FC11"}, **cases},
        "loads": {"LL": {"use": "tabulated", "file": wheels, "dynamic_factor": 1.3}},
        "resistance": "punching-shear",
        "solver": "lognormal",
        "analyses": {"decks": {"use": "roll-up"}},
    }


def test_deck_punching_by_hand(table):
    nominal = 3.6 * math.sqrt(4000) * (2 * 27.5 + 2 * 15.5) * 7.5 / 1000
    beta = math.log(1.55 * nominal / (1.3 * 35.7)) / math.hypot(0.23, 1.47 / 35.7)
    results = bridgecal.run(deck_study(table))
    assert results["decks.sections"]["resistance"][0] == pytest.approx(nominal)
    assert results["decks"]["beta"][0] == pytest.approx(beta)


def test_punching_stress_is_capped_under_a_square_tyre(table):
    results = bridgecal.run(deck_study(table, tyre=["10 in", "10 in"]))
    nominal = 4 * math.sqrt(4000) * 70 * 7.5 / 1000
    assert results["decks.sections"]["resistance"][0] == pytest.approx(nominal)


def test_concrete_strength_in_the_wrong_unit_is_refused(table):
    with pytest.raises(InputError, match="fc is outside"):
        bridgecal.run(deck_study(table, "A,9,1.5,4"))


def test_decks_take_wheel_loads_from_traffic(table):
    study = deck_study(table)
    site = {"simulate": {"adtt": 300, "days": 14}}
    study["loads"]["LL"] = {"use": "wim", "sites": {"a": site}, "events": "wheels"}
    results = bridgecal.run(study)
    load = results["LL.statistics"].iloc[0]
    strength = 1.55 * results["decks.sections"]["resistance"][0]
    assert 10 < load["mean"] < 60
    assert results["decks"]["beta"][0] == pytest.approx(
        math.log(strength / load["mean"]) / math.hypot(0.23, load["cov"])
    )


@pytest.mark.parametrize("label", ["section", "member"])
def test_the_cases_of_a_plain_table_roll_up_to_their_bridges(table, label):
    rows = ("a,A,x,1,steel,100,100", "b,A,x,2,steel,300,100", "c,B,x,1,steel,50,100")
    normal = {"distribution": "normal", "bias": 1, "cov": 0.1}
    results = bridgecal.run(
        {
            "code": {"use": "custom", "factors": {"DC": 1.25, "LL": 1.75}, "phi": 1},
            "cases": {
                "use": "table",
                "file": table(f"case,bridge,type,{label},material,DC,LL", *rows),
            },
            "loads": {"DC": normal, "LL": normal},
            "resistance": normal,
            "analyses": {"r": "roll-up"},
        }
    )
    betas = [150 / np.linalg.norm([55, 30, 10]), 87.5 / np.linalg.norm([23.75, 5, 10])]
    assert results["r"][["case", "rank"]].values.tolist() == [["b", 1], ["c", 2]]
    assert results["r.types"]["beta"].tolist() == pytest.approx([np.mean(betas)])
