"""The real load here is a known vehicle with a lane load, so the best design load is known too."""

import copy
from pathlib import Path

import numpy as np
import pytest
import yaml

import bridgecal
from bridgecal.errors import InputError

SPANS = [6, 9, 12, 16, 22, 30, 45]


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    path = tmp_path_factory.mktemp("design-load") / "real.csv"
    # Two 200 kN axles 2 m apart and 5 kN/m, by statics.
    rows = [f"{s},moment,{200 * (s / 2 - 1) + 5 * s**2 / 8}" for s in SPANS]
    rows += [f"{s},shear,{200 * (2 - 2 / s) + 5 * s / 2}" for s in SPANS]
    path.write_text("\n".join(["span,effect,mean", *rows]))
    weightless = {
        "girder_weight": 1e-4,
        "concrete": 1e-6,
        "asphalt": 1e-6,
        "barriers": 0,
        "extra": 0,
    }
    return {
        "code": {"use": "aashto-lrfd", "impact": 0, "phi": 0.95},
        "cases": {
            "use": "girders",
            "type": "composite-steel",
            "span": SPANS,
            "spacing": 2,
            "sizing": weightless,
            "shares": {"one_lane": 0.5, "two_lanes": 0.7, "design": 0.7},
        },
        "loads": {
            "DC": "nowak-1999",
            "DW": {"distribution": "normal", "bias": 1, "cov": 0.25},
            "LL": {"use": "tabulated", "file": str(path), "cov": 0.15, "share": "one-lane"},
        },
        "resistance": {"distribution": "lognormal", "bias": 1.1, "cov": 0.1},
        "solver": "form",
        "analyses": {
            "best": {"use": "design-load", "target": 3.5, "axles": 2, "hold_out": {"span": [9, 22]}}
        },
    }


@pytest.fixture(scope="module")
def results(study, tmp_path_factory):
    out = tmp_path_factory.mktemp("out") / "results"
    return bridgecal.run(study, out=out), out


def test_it_finds_the_shape_of_the_real_load(results):
    first, second, gap, lane = results[0]["best.load"]["value"]
    # Simple spans feel only the total, and the lighter axle's moment about the heavier one.
    total = first + second
    assert (min(first, second) * gap / total, lane / total) == pytest.approx((1, 5 / 400), rel=0.01)


def test_beta_becomes_uniform_on_spans_that_were_not_fitted(results):
    cases, summary = results[0]["best.cases"], results[0]["best"].set_index("set")
    held_out = cases[cases["span"].isin([9, 22])]
    assert not held_out["fitted"].any()
    assert held_out["beta_after"].to_numpy() == pytest.approx(3.5, abs=0.005)
    assert summary.loc["held-out", "spread_before"] == pytest.approx(
        np.std(held_out["beta_before"])
    )
    assert summary.loc["held-out", "spread_floor"] == pytest.approx(0, abs=1e-6)


def test_the_baseline_is_the_codes_load_at_its_best_factor(study, results):
    fitted = {"span": [6, 12, 16, 30, 45]}
    optimum = {"use": "optimize", "free": ["LL"], "target": 3.5, "where": fitted}
    factor = bridgecal.run({**study, "analyses": {"one": optimum}})["one"]["value"].iloc[0]
    assert results[0]["best"]["factor_before"].iloc[0] == pytest.approx(factor, abs=1e-3)


def test_another_study_gets_the_same_beta_from_the_written_code(study, results):
    found, out = results
    other = {**study, "code": str(out / "best.code.yaml"), "analyses": {"b": "reliability"}}
    beta = bridgecal.run(other)["b"]["beta"].to_numpy()
    assert beta == pytest.approx(found["best.cases"]["beta_after"].to_numpy(), abs=1e-9)


def test_the_search_keeps_within_its_bounds_and_repeats_with_its_seed(study):
    tight = copy.deepcopy(study)
    tight["analyses"]["best"] |= {"axle_load": [[20, 100], [20, 300]], "gap": [3, 3]}
    first, again = (bridgecal.run(tight)["best.load"] for _ in range(2))
    assert first.equals(again)
    assert first["value"][0] <= 100
    assert first["value"][2] == 3


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"loads.LL": {"distribution": "normal", "bias": 1.2, "cov": 0.18}},
            "scales with the design",
        ),
        ({"analyses.best.gap": [5, 2]}, r"\[least, most\]"),
        ({"analyses.best.axle_load": [[1, 2]] * 3}, "one pair of bounds, or 2"),
        ({"analyses.best.hold_out": {"span": SPANS}}, "no case .* left to fit"),
        ({"code.combination": "strength-iv"}, "leaves out LL"),
    ],
)
def test_a_question_with_no_answer_is_refused(study, changes, message):
    with pytest.raises(InputError, match=message):
        bridgecal.run(study, set=changes)


def test_on_sentvid_the_spread_halves_on_spans_that_were_not_fitted(wim_data):
    example = Path(__file__).parents[2] / "examples" / "design-load" / "study.yaml"
    site = {"files": str(wim_data / "sentvid" / "*.xml")}
    found = bridgecal.run(example, set={"loads.LL.sites.site": site, "cases.continuity": "simple"})
    assert found["notional"].set_index("set").loc["held-out", "spread_ratio"] <= 0.5


def test_the_written_code_needs_none_of_the_files_that_the_study_had(study, tmp_path):
    files = {
        "lender.yaml": "units: US\nextends: aashto-lrfd\ndistribution:\n  rc-t:\n"
        "    moment: {two_lanes: [0.1, {of: spacing, over: 11 ft}], range: {count: [4, null]}}",
        "base.yaml": "units: US\nimpact: {numerator: 50, offset: 125}\nvehicles: {a: {axles: 40}}\n"
        "live_loads: [{vehicle: a}]\ndistribution_from: lender.yaml\n"
        "factors: {DC: 1.2, DW: 1.4, LL: 1.6}\nphi: {steel: 0.95, rc: 0.9}",
        "mine.yaml": "extends: base.yaml\nfactors: {DC: 1.3}",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    cases = {"use": "girders", "type": ["composite-steel", "rc-t"], "span": [9, 22], "spacing": 2}
    analyses = {"best": {"use": "design-load", "target": 3.5, "axles": 1}}
    own = {**study, "code": str(tmp_path / "mine.yaml"), "cases": cases, "analyses": analyses}
    found = bridgecal.run(own, out=tmp_path / "out")["best.cases"]
    load = {
        key: value
        for key, value in yaml.safe_load((tmp_path / "out" / "best.code.yaml").read_text()).items()
        if key in ("vehicles", "lane_loads", "live_loads", "factors")
    }

    def beta(code):
        return bridgecal.run({**own, "code": code, "analyses": {"b": "reliability"}})["b"]["beta"]

    by_files = beta({"use": "custom", "file": own["code"], **load})
    for name in files:
        (tmp_path / name).unlink()
    assert beta(str(tmp_path / "out" / "best.code.yaml")).tolist() == pytest.approx(list(by_files))
    assert found["beta_after"].tolist() == pytest.approx(list(by_files))


def test_the_answer_gives_the_lowest_beta_since_uniform_is_not_safe(results):
    lowest = results[0]["best.cases"]["beta_after"].min()
    assert results[0].sections[-1].answers[0].endswith(f"new load is {lowest:.2f}.")
