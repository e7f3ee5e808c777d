import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import bridgecal

REFERENCE = Path(__file__).parents[1] / "reference"
HEADER = "case,variable,distribution,mean,std,coefficient\n"


@pytest.fixture
def table(tmp_path):
    def write(rows, header=HEADER):
        (tmp_path / "states.csv").write_text(header + rows)
        return tmp_path / "states.csv"

    return write


def printed(result):
    return pd.read_csv(io.StringIO(result.out), dtype={"case": str})


@pytest.mark.parametrize(("solver", "tolerance"), [("form", 1e-6), ("sorm", 1e-4)])
def test_indices_match_openturns(cli, solver, tolerance):
    result = cli("beta", REFERENCE / "limit_states.csv", "--solver", solver)
    found, expected = printed(result), pd.read_csv(REFERENCE / "limit_states_beta.csv")
    assert result.status == 0
    assert list(found.columns) == ["case", "beta", "pf", "converged"]
    assert found["case"].astype(int).tolist() == expected["case"].tolist()
    assert_allclose(found["beta"], expected[solver], rtol=0, atol=tolerance)


def test_cases_keep_their_labels_and_order_and_may_differ_in_variables(cli, table):
    rows = "10,R,normal,10,3,1\n007,X,Normal,2,1,1\n10,Q,normal,2,2,-2\n1.0,Y,normal,3,1,-1\n"
    found = printed(cli("beta", table(rows)))
    assert found["case"].tolist() == ["10", "007", "1.0"]
    assert_allclose(found["beta"], [1.2, 2, -3])


def test_a_case_with_no_index_is_blank_and_exits_1(cli, table):
    result = cli("beta", table("a,R,lognormal,1,0.1,1\nb,R,normal,2,1,1\n"))
    assert result.status == 1
    assert printed(result)["converged"].tolist() == [False, True]
    assert np.isnan(printed(result)["beta"][0])
    assert "cannot fail (case a)" in result.err


def test_lognormal_knows_the_strength_by_name_in_any_row(table):
    rows = "a,D,normal,1,0.6,1\na,L,normal,5,0.8,-1\na,R,normal,8,0.8,1\n"
    rows += "b,S,normal,4,1,-1\nb,capacity,normal,8,0.8,1\n"
    assert_allclose(
        bridgecal.beta(table(rows), "lognormal")["beta"], np.log(2) / np.hypot(0.1, 0.25)
    )


def test_a_shape_column_serves_gev_and_scipy_families(table):
    rows = "a,R,normal,2,0,1,\na,Q,gev,1,0.2,-1,0\nb,R,normal,2,0,1,\nb,Q,gumbel_r,1,0.2,-1,\n"
    found = bridgecal.beta(table(rows, HEADER.replace("\n", ",shape\n")))
    assert_allclose(found["pf"], -np.expm1(-np.exp(-5 * np.pi / np.sqrt(6) - np.euler_gamma)))


def test_python_and_the_command_take_the_same_seed_and_options(cli, table):
    file = table("a,R,normal,1,1,1\n")
    found = printed(
        cli("beta", file, "--solver", "monte-carlo", "--seed", 4, "--set", "samples=500")
    )
    same = bridgecal.beta(file, "monte-carlo", seed=4, samples=500)
    assert found["pf"][0] == same["pf"][0]
    assert found["pf_error"][0] == pytest.approx(np.sqrt(same["pf"][0] * (1 - same["pf"][0]) / 500))


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("a,Q,gumble,1,0.1,-1", "did you mean 'gumbel'"),
        ("a,Q,Deterministic,1,0,-1", "write a constant as normal"),
        ("a,Q,normal,1,-0.1,-1", "0 or more"),
        ("a,Q,lognormal,-1,0.1,1", "put the sign in the coefficient"),
        ("a,Q,normal,one,0.1,-1", "column 'mean'"),
        ("a,Q,normal,1,0.1,", "column 'coefficient'"),
        ("a,Q,normal,1,0.1,inf", "column 'coefficient'"),
        (",Q,normal,1,0.1,-1", "column 'case'"),
        ("a,R,normal,1,0.1,-1", "already has a variable 'R'"),
    ],
)
def test_bad_rows_exit_2_with_their_line(cli, table, row, words):
    result = cli(
        "beta", table(f"a,R,lognormal,3,0.3,1\na,D,normal,1,0.1,-1\n{row}\nb,R,normal,1,1,1\n")
    )
    assert (result.status, result.out) == (2, "")
    assert "states.csv:4" in result.err
    assert words in result.err


def test_a_missing_column_is_named(cli, table):
    result = cli("beta", table("a,R,normal,3,0.3,1\n", HEADER.replace("std", "sd")))
    assert result.status == 2
    assert "'std'" in result.err
