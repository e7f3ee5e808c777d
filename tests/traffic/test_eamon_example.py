from pathlib import Path

import numpy as np
import pytest

import bridgecal

EXAMPLE = Path(__file__).parents[2] / "examples" / "eamon-2016"


def test_the_largest_factors_from_table_8_are_where_the_paper_finds_them():
    results = bridgecal.run(EXAMPLE / "study.yaml", set={"analyses.sampled.solver": "form"})
    needed = results["needed"]
    assert not results.failures
    assert len(needed) == 340
    for _, rows in needed.groupby("type"):
        worst = rows.loc[rows["factor"].idxmax(), ["effect", "continuity", "span", "spacing"]]
        assert worst.tolist() == ["shear", "simple", 200, rows["spacing"].min()]


def test_a_long_span_scheme_is_no_higher_than_its_neediest_case_rounded_up():
    results = bridgecal.run(EXAMPLE / "long-spans.yaml")
    largest = results["needed"].groupby(["effect", "material"])["factor"].max()
    scheme = results["scheme"].set_index(["effect", "material"]).loc[largest.index]
    assert (scheme["factor"] <= np.ceil(10 * largest) / 10).all()
    assert (scheme["mean_beta"] >= 3.5).all()
    assert (scheme["min_beta"] >= 3.0).all()


def test_the_closed_form_takes_the_same_governing_lanes_as_the_root_finder():
    sites = ("rural", "trunk", "interstate", "urban")
    smaller = {f"loads.LL.sites.{name}.simulate.days": 10 for name in sites}
    changes = {"cases.span": [20, 100], "cases.spacing": 8, "cases.continuity": "simple", **smaller}
    changes["analyses.root"] = {"use": "required-factor", "target": 3.5}
    results = bridgecal.run(EXAMPLE / "simulated.yaml", set=changes)
    closed, root = results["needed"], results["root"]
    assert not results.failures
    assert closed["factor"].tolist() == pytest.approx(root["factor"].tolist(), abs=1e-7)
    assert closed["governing"].tolist() == root["governing"].tolist()
    assert set(closed["governing"]) == {"one-lane", "two-lane"}
