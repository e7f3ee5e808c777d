import hashlib
import json

import pandas as pd
import pytest

import bridgecal
from own_numbers import CASES, STUDY, write_study


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "solver: form",
            "solvr: form",
            "study.yaml:10: solvr: unknown key 'solvr'; did you mean 'solver'",
        ),
        (
            "solver: form",
            "solver: from",
            "study.yaml:10: solver: unknown solver 'from'; did you mean 'form'",
        ),
        (
            "cov: 0.25",
            "cv: 0.25",
            "study.yaml:5: loads.DW.cv: unknown key 'cv'; did you mean 'cov'",
        ),
        ("cov: 0.13", "cov: -1", "study.yaml:9: resistance.rc.cov: must be at least 0"),
        ("cases.csv", "case.csv", "study.yaml:2: cases.file: no file matches 'case.csv'"),
        ("  rc: {d", "  wood: {d", "study.yaml:7: resistance: there is no model for case 'b'"),
        (
            ", rc: 0.9}",
            "}",
            "study.yaml:1: code: the code has no resistance factor (phi) for the material rc",
        ),
        ("DW: 1.5, ", "", "no factor for the load DW"),
        ("  DW: {distribution: normal, bias: 1.00, cov: 0.25}\n", "", "the cases carry DW"),
        ("  DW: {d", "  WS: {d", "loads.WS: unknown load for these cases 'WS'"),
        ("today:", "../x:", "analyses.../x: name an analysis"),
        ("today:", "expect:", "another table is named"),
        ("use: reliability", "use: required-factor, factor: L", "did you mean 'LL'"),
        (
            "use: reliability",
            "use: reliability, factors: {phi.stel: 1}",
            "did you mean 'phi.steel'",
        ),
        ("use: reliability", "use: reliability, after: best", "unknown earlier analysis 'best'"),
        (
            "use: reliability",
            "use: reliability, where: {material: wood}",
            "unknown material 'wood'",
        ),
        ("use: reliability", "use: overload, rating: today", "unknown earlier rating analysis"),
        ("solver: form", "format_version: 2", "upgrade bridgecal"),
        ("solver: form", "extends: study.yaml", "extend each other"),
        ("solver: form", "compare: {solvr: [form]}", "did you mean 'solver'"),
        (
            "solver: form",
            "expect: {table: tody, rows: {beta: 1}, tolerance: {beta: 1}}",
            "did you mean 'today'",
        ),
    ],
)
@pytest.mark.parametrize("command", ["check", "run"])
def test_a_mistake_exits_2_with_its_place_and_writes_nothing(
    cli, tmp_path, command, old, new, message
):
    assert old in STUDY
    study = write_study(tmp_path, study=STUDY.replace(old, new))
    done = cli(command, study, *(["--out", tmp_path / "out"] if command == "run" else []))
    assert (done.status, done.out) == (2, "")
    assert message in done.err
    assert not (tmp_path / "out").exists()


def test_check_lists_every_mistake(cli, tmp_path):
    text = STUDY.replace("cov: 0.25", "cov: wide").replace("reliability", "reliabilty")
    done = cli("check", write_study(tmp_path, "unit: US\n", study=text))
    assert [word in done.err for word in ("3 mistakes", "'wide'", "'reliabilty'", "'unit'")] == [
        True
    ] * 4


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("a,steel,100", "a,steel,ten", "cases.csv:2"),
        ("b,rc,300", "b,rc,", "cases.csv:3"),
        ("b,rc,300", "b,,300", "cases.csv:3: the column 'material' is blank"),
        ("b,rc,300,30,120,2", "a,steel,300,30,120,2", "is there already"),
        ("120,2", "120,-2", "cases.csv:3: the weight is negative"),
        ("50,0,200", "0,0,0", "cases.csv:5: every load is 0"),
        ("50,0,200", "-500,0,200", "need no strength in case 'd'"),
    ],
)
def test_a_bad_case_is_named(tmp_path, old, new, message):
    with pytest.raises(bridgecal.InputError, match=message):
        bridgecal.run(write_study(tmp_path, cases=CASES.replace(old, new)))


def test_a_column_that_looks_like_a_load_is_not_dropped_in_silence(tmp_path):
    study = write_study(tmp_path, cases=CASES.replace("weight", "WS"))
    assert "WS is only a label" in bridgecal.check(study)[0]


def test_a_spreadsheet_export_gives_the_same_result(tmp_path):
    clean = bridgecal.run(write_study(tmp_path))["today"]
    text = (
        CASES.replace(",", ";").replace(".", ",").replace("case;material;DC", " Case ;MATERIAL; dc")
    )
    text = "Girders\n\n" + text.replace("steel", " Steel").replace("\n", "\r\n").rstrip()
    (tmp_path / "cases.csv").write_bytes(text.encode("utf-16"))
    pd.testing.assert_frame_equal(bridgecal.run(tmp_path / "study.yaml")["today"], clean)


def test_set_changes_a_key_from_the_command_line(cli, tmp_path):
    study = write_study(tmp_path)
    assert cli("run", study, "--out", tmp_path / "o", "--set", "code.factors.LL=2").status == 0
    assert pd.read_csv(tmp_path / "o/today.csv").nominal_R[0] == 125 + 30 + 300


def test_a_base_study_keeps_its_own_units(tmp_path):
    (tmp_path / "base.yaml").write_text(
        "units: US\ncode: aashto-lrfd\nresistance: nowak-1999\nanalyses: {today: reliability}\n"
        "cases: {use: girders, type: composite-steel, span: 100, spacing: 8, effect: moment}\n"
        "loads: {DC: nowak-1999, DW: nowak-1999, LL: {distribution: normal, bias: 1, cov: 0.2}}"
    )
    table = bridgecal.run({"extends": tmp_path / "base.yaml", "units": "SI"})["today"]
    assert table.span.tolist() == pytest.approx([30.48])
    assert bridgecal.run(tmp_path / "base.yaml")["today"].span.tolist() == [100]


def test_the_manifest_repeats_the_run(tmp_path):
    more = "  other: {use: reliability, solver: fosm, factors: {LL: 2}}\nseed: 7\n"
    first = bridgecal.run(write_study(tmp_path, more), out=tmp_path / "o")
    manifest = json.loads((tmp_path / "o/manifest.json").read_text("utf-8"))
    assert (manifest["format_version"], manifest["seed"]) == (1, 7)
    assert manifest["versions"]["bridgecal"] == bridgecal.__version__
    hashes = {entry["sha256"] for entry in manifest["inputs"]}
    assert hashlib.sha256((tmp_path / "cases.csv").read_bytes()).hexdigest() in hashes
    again = bridgecal.run(manifest["study"])
    for name in first:
        pd.testing.assert_frame_equal(again[name], first[name])


EXPECT = "expect: {table: today, tolerance: {nominal_R: %s}, rows: [{case: a, nominal_R: 420}]}\n"


@pytest.mark.parametrize(("tolerance", "failed"), [("2.5", 0), ("2.4", 1), ("1 %", 0), ("0.5%", 1)])
def test_verify_counts_the_values_that_are_not_met(cli, tmp_path, tolerance, failed):
    study = write_study(tmp_path, EXPECT % tolerance)  # 1.25 × 100 + 1.5 × 20 + 1.75 × 150 = 417.5
    (tmp_path / "no-study.yaml").write_text("a: 1")
    done = cli("verify", tmp_path, "--json")
    assert json.loads(done.out) == [{"study": str(study), "checked": 1, "failed": failed}]
    assert done.status == failed


@pytest.mark.parametrize("key", ["case: z", "material: steel"])
def test_an_expectation_must_pick_exactly_one_row(tmp_path, key):
    results = bridgecal.run(write_study(tmp_path, (EXPECT % "1000").replace("case: a", key)))
    assert "rows with these keys" in results.failures[0]


def test_verify_does_not_pass_a_folder_with_nothing_to_check(cli, tmp_path):
    write_study(tmp_path)
    assert cli("verify", tmp_path).status == 2


def test_compare_equals_separate_runs(tmp_path):
    study = write_study(tmp_path, "  needed: required-factor\n")
    choices = {"solver": ["form", "fosm"], "loads.LL.bias": {"low": 1.0, "high": 1.4}}
    compared = bridgecal.run(study, set={"compare": choices})
    alone = bridgecal.run(study, set={"solver": "fosm", "loads.LL.bias": 1.4})

    def picked(table):
        return table[(table["solver"] == "fosm") & (table["loads.LL.bias"] == "high")]

    assert picked(compared["today"]).beta.tolist() == alone["today"].beta.tolist()
    summary = picked(compared["compare"]).set_index("quantity")
    assert summary.least["beta"] == alone["today"].beta.min()
    assert summary.greatest["factor"] == alone["needed"].factor.max()
    assert len(compared.plot("compare").axes) == 2


def test_a_case_without_a_number_exits_1_and_stays_blank(cli, tmp_path):
    study = write_study(tmp_path)
    sets = ["--set", "solver={use: monte-carlo, samples: 1000}", "--set", "code.factors.LL=9"]
    done = cli("run", study, "--out", tmp_path / "o", *sets)
    table = pd.read_csv(tmp_path / "o/today.csv")
    assert done.status == 1
    assert "no β for case 'a'" in done.err
    assert table.beta.isna().tolist() == (~table.converged).tolist()
    assert not table.converged[0]


def test_a_compared_mean_is_weighted_and_skips_cases_that_the_factor_does_not_enter(tmp_path):
    more = "  needed: {use: required-factor, factor: phi.rc}\ncompare: {loads.LL.bias: [1.2, 1.3]}"
    results = bridgecal.run(write_study(tmp_path, more))
    rows = results["needed"].dropna(subset="factor").head(3)
    summary = results["compare"].set_index("quantity")["mean"]
    assert summary["factor"].iloc[0] == pytest.approx(rows.factor @ rows.weight / rows.weight.sum())
    assert "with bias 1.3" in results.answers["compare"]


def test_null_takes_out_what_a_study_would_inherit(tmp_path):
    write_study(tmp_path, "compare: {solver: [form, fosm]}")
    text = "extends: study.yaml\ncompare: null\nanalyses: {today: null, needed: required-factor}"
    (tmp_path / "other.yaml").write_text(text)
    assert list(bridgecal.run(tmp_path / "other.yaml")) == ["needed"]


def test_a_load_in_lower_case_is_the_codes_load(tmp_path):
    usual = bridgecal.run(write_study(tmp_path))["today"]
    lower = bridgecal.run(write_study(tmp_path, study=STUDY.replace("  LL:", "  ll:")))["today"]
    assert lower.beta.tolist() == usual.beta.tolist()


def test_a_model_for_a_load_that_the_cases_lack_is_named(tmp_path):
    study = write_study(tmp_path, cases="case,material,DC,LL\na,steel,1,3\n")
    with pytest.raises(bridgecal.InputError, match="carry only DC, LL; give them DW too"):
        bridgecal.check(study)


def test_cases_without_names_are_numbered(tmp_path):
    study = write_study(tmp_path, cases="material,DC,DW,LL\nsteel,1,2,3\nsteel,1,2,3\n")
    assert bridgecal.run(study)["today"].case.tolist() == ["1", "2"]


def test_an_empty_optional_block_is_as_if_left_out(tmp_path):
    study = write_study(tmp_path, "  best: {use: optimize, free: LL, bounds: null}\nexpect:\n")
    assert bridgecal.check(study) == []


def test_set_reaches_factors_with_dots_in_their_names(tmp_path):
    study = write_study(tmp_path, "  factors: {use: optimize, free: [LL, phi.steel]}\n")
    changes = {"analyses.factors.fixed.phi.rc": 0.8, "analyses.factors.round.phi.steel": 0.01}
    manifest = bridgecal.run(study, set=changes | {"code.phi.rc.shear": 0.7}).manifest["study"]
    assert manifest["analyses"]["factors"]["fixed"] == {"phi.rc": 0.8}
    assert manifest["code"]["phi"] == {"steel": 1.0, "rc": 0.9, "rc.shear": 0.7}


def test_check_finds_a_misspelt_correlated_variable(tmp_path):
    study = write_study(tmp_path, "correlations: [{between: [DC, LLL], rho: 0.2}]\n")
    with pytest.raises(bridgecal.InputError, match=r"13: correlations: .*did you mean 'LL'"):
        bridgecal.check(study)


def test_compare_spans_the_factors_of_all_groups(tmp_path):
    more = "  best: {use: optimize, free: LL, by: material}\ncompare: {solver: [form, fosm]}\n"
    results = bridgecal.run(write_study(tmp_path, more))
    by_solver = results["best"].groupby("solver", sort=False).value
    summary = results["compare"].query("analysis == 'best'")
    assert summary.least.tolist() == by_solver.min().tolist()
    assert summary.greatest.tolist() == by_solver.max().tolist()
