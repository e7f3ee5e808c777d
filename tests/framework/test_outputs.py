import csv
import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import attrs
import openpyxl
import pandas as pd
import pytest

import bridgecal
from bridgecal.outcomes import Table
from bridgecal.results import Section
from own_numbers import CASES, write_study


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """Two results without figures, which are slow to draw: one has a table that the other lacks."""
    study = write_study(tmp_path_factory.mktemp("study"))
    runs = (
        bridgecal.run(study, set={"analyses.more": "reliability"}),
        bridgecal.run(study, set={"factors.LL": 2}),
    )
    return [
        attrs.evolve(run, sections=tuple(attrs.evolve(s, charts={}) for s in run.sections))
        for run in runs
    ]


@pytest.fixture(params=["only ours", "shared"])
def out(request, tmp_path, results):
    folder = tmp_path / "out"
    results[0].save(folder)
    if request.param == "shared":
        (folder / "notes.csv").write_text("mine")
    return folder


def content(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_a_second_run_leaves_no_stale_table_and_keeps_other_files(out, results):
    before = content(out)
    results[1].save(out)
    after = content(out)
    assert set(before) - set(after) == {"more.csv"}
    assert after["today.csv"] != before["today.csv"]
    assert after.get("notes.csv") == before.get("notes.csv")
    assert [path.name for path in out.parent.iterdir()] == ["out"]


@pytest.mark.parametrize("name", ["today.csv", "report.html", "manifest.json"])
def test_a_file_of_the_users_is_never_overwritten(tmp_path, results, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(bridgecal.InputError, match=f"{name} would be overwritten"):
        results[0].save(tmp_path)
    assert content(tmp_path) == {name: b"mine"}


def test_a_result_that_the_user_edited_is_theirs(out, results):
    (out / "more.csv").write_text("edited")
    results[1].save(out)
    assert (out / "more.csv").read_text() == "edited"


def test_a_manifest_cannot_claim_a_file_outside_its_folder(out, results):
    outside = out.parent / "copy.csv"
    outside.write_bytes((out / "more.csv").read_bytes())
    manifest = json.loads((out / "manifest.json").read_text("utf-8"))
    manifest["outputs"] |= dict.fromkeys(
        ["../copy.csv", str(outside)], manifest["outputs"]["more.csv"]
    )
    (out / "manifest.json").write_text(json.dumps(manifest))
    results[1].save(out)
    assert outside.exists()


@pytest.mark.parametrize(
    "fault", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()]
)
def test_a_fault_while_writing_leaves_earlier_results_whole(out, results, monkeypatch, fault):
    before = content(out.parent)

    def fail(descriptor):
        raise fault

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(bridgecal.InputError if isinstance(fault, OSError) else KeyboardInterrupt):
        results[1].save(out)
    assert content(out.parent) == before


@pytest.mark.parametrize("moves", range(7))
def test_an_interrupt_between_renames_is_undone(tmp_path, results, monkeypatch, moves):
    results[0].save(tmp_path)
    (tmp_path / "notes.csv").write_text("mine")
    before, replace, calls = content(tmp_path), Path.replace, []

    def interrupted(source, target):
        calls.append(source)
        if len(calls) == moves + 1:
            raise KeyboardInterrupt
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        results[1].save(tmp_path)
    assert content(tmp_path) == before


def test_a_kill_leaves_earlier_results_whole_and_the_next_run_tidies_up(out, results):
    before = content(out)
    script = (
        "import os, sys, pathlib; from bridgecal._output.folder import publish;"
        "os.fsync = lambda _: os._exit(9); publish(pathlib.Path(sys.argv[1]), {'today.csv': b'x'})"
    )
    assert subprocess.run([sys.executable, "-c", script, out]).returncode == 9
    assert before.items() <= content(out).items()
    results[1].save(out)
    assert not list(out.parent.rglob(".bridgecal*"))


def test_users_text_stays_text(tmp_path):
    labels = ["=1+1", "<script>alert(1)</script>", "한강교", "大樟桥", "$x^$", "-5"]
    cases = CASES
    for old, new in zip("abcdef", labels, strict=True):
        cases = cases.replace(f"\n{old},", f"\n{new},")
    out = tmp_path / "out"
    bridgecal.run(write_study(tmp_path, "title: <b>T</b>\n", cases), out=out, xlsx=True)

    with (out / "today.csv").open(encoding="utf-8") as file:
        assert [row["case"] for row in csv.DictReader(file)] == ["'=1+1", *labels[1:]]
    cells = openpyxl.load_workbook(out / "results.xlsx")["today"]["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(label, "s") for label in labels]
    page = (out / "report.html").read_text("utf-8")
    assert "<script>alert" not in page and "<b>T" not in page
    assert "한강교" in page and "大樟桥" in (out / "figures/today.svg").read_text("utf-8")


def test_a_wide_table_states_its_constant_columns_once(tmp_path):
    cases = "case,material,DC,DW,LL\n" + "".join(f"c{n},steel,{n + 1},7,9\n" for n in range(30))
    results = bridgecal.run(write_study(tmp_path, cases=cases))
    page = results.save(tmp_path / "out").read_text("utf-8")
    assert "In every row: material steel; converged yes; status ok; weight 1;" in page
    assert "<td>steel" not in page and "<td>c29" in page


def test_the_report_has_no_empty_section_and_no_falsely_exact_number(results, tmp_path):
    long = Table("Long", pd.DataFrame({"factor": [1.25] * 30 + [28138795767424.73]}))
    sections = (Section("Loads", (), {"LL.long": long}), *results[0].sections[1:])
    page = attrs.evolve(results[0], sections=sections).save(tmp_path / "o").read_text("utf-8")
    assert "<h2>Loads</h2>" not in page
    assert ">2.8e+13<" in page
