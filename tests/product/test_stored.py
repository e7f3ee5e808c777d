"""What a release stored still opens. The files in tests/stored are never edited."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

import bridgecal
from bridgecal.cases import Member
from bridgecal.documents import build
from bridgecal.protocols import DesignCode

V1 = Path(__file__).parents[1] / "stored/v1"


@pytest.mark.parametrize("source", ["study", "manifest"])
def test_a_stored_study_gives_its_stored_tables(source):
    manifest = json.loads((V1 / "results/manifest.json").read_text("utf-8"))
    results = bridgecal.run(V1 / "study.yaml" if source == "study" else manifest["study"])
    for name in ("today", "needed"):
        stored = pd.read_csv(V1 / f"results/{name}.csv")
        pd.testing.assert_frame_equal(results[name][stored.columns], stored, check_dtype=False)


def test_a_stored_results_folder_is_known_as_ours(tmp_path):
    out = shutil.copytree(V1 / "results", tmp_path / "results")
    bridgecal.run(V1 / "study.yaml", set={"analyses": {"again": "reliability"}}, out=out)
    assert [path.name for path in out.glob("*.csv")] == ["again.csv"]


def test_a_stored_code_gives_its_moment():
    code = build(DesignCode, str(V1 / "code.yaml"))
    truck = 190 * 7.5 + (190 + 50) * (15 - 4.3) / 2
    effect = code.lane_effect(Member.on_beam([30], 15, "moment"), bridgecal.Context())
    assert effect.total == pytest.approx(1.25 * truck + 10 * 30**2 / 8)
    assert code.load_factors()["strength-i"]["LL"] == 1.6
