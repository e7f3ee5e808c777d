import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import bridgecal

CHANCES = np.arange(1, 3001) / 3001


@pytest.fixture
def peaks(tmp_path):
    path = tmp_path / "peaks.csv"
    frame = pd.DataFrame(
        {
            "time": pd.date_range("2024-01-01", periods=3000, freq="864s"),
            "moment": np.random.default_rng(0).permutation(stats.norm.ppf(CHANCES, 900, 70)),
            "wild": stats.pareto.ppf(CHANCES, 0.6),
        }
    )
    frame.to_csv(path, index=False)
    return path


def test_json_has_the_moments_of_the_maximum(cli, peaks):
    done = cli(
        "project", peaks, "--column=moment", "--method=normal-tail", "--events=1e6", "--json"
    )
    answer = json.loads(done.out)
    assert (done.status, answer["warnings"]) == (0, [])
    assert answer["mean"] == pytest.approx(900 + 70 * 4.8758, rel=1e-5)
    assert answer["std"] == pytest.approx(70 * 0.24399, rel=1e-4)
    same = bridgecal.project(peaks, "normal-tail", column="moment", events=1e6)
    assert same.mean == answer["mean"]


def test_missing_moments_are_null_in_json_and_named_in_text(cli, peaks):
    command = ["project", peaks, "--column=wild", "--method=gpd", "--events=1e6"]
    done = cli(*command, "--json")
    answer = json.loads(done.out, parse_constant=pytest.fail)
    assert (answer["mean"], answer["std"]) == (None, None)
    assert answer["warnings"][0] in done.err
    assert cli(*command).out.count("does not exist") == 2


def test_a_time_column_and_options_reach_the_method(cli, peaks):
    command = ["project", peaks, "--column=moment", "--events=1e6", "--time=time", "--json"]
    assert json.loads(cli(*command).out)["diagnostics"]["blocks"] == 30
    assert json.loads(cli(*command, "--set=block=20").out)["diagnostics"]["blocks"] == 150


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--column=momnet"], "moment"),
        ([], "which column"),
        (["--column=time"], "peaks.csv:2"),
        (["--column=moment", "--method=gumble"], "did you mean 'gumbel'"),
        (["--column=moment", "--method=gpd", "--set=fraction=2"], "at most 1"),
        (["--column=moment", "--set=block=week"], "dated"),
        (["--column=moment", "--events=1"], "events"),
    ],
)
def test_a_mistake_exits_2_with_its_cause(cli, peaks, arguments, words):
    done = cli("project", peaks, "--events=1e6", *arguments)
    assert (done.status, done.out) == (2, "")
    assert words in done.err
