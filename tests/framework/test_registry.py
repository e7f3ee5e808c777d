import json

import pytest

import bridgecal
from bridgecal._registry import installed
from own_numbers import write_study

PLUGIN = """
import attrs, bridgecal
from bridgecal_plugins.solvers.fosm import Fosm

@bridgecal.hookimpl
def %s():
    return {"%s": Fosm}
"""
HOOK = "bridgecal_reliability_solvers"


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Installs a module under the package name `stranger`."""

    def write(source):
        module = f"stranger_{tmp_path.name}"
        (tmp_path / f"{module}.py").write_text(source)
        info = tmp_path / "stranger-1.0.dist-info"
        info.mkdir()
        (info / "METADATA").write_text("Metadata-Version: 2.1\nName: stranger\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text(f"[bridgecal]\nmine = {module}\n")
        monkeypatch.syspath_prepend(tmp_path)
        installed.cache_clear()

    yield write
    installed.cache_clear()


def test_an_installed_plugin_is_listed_used_and_in_the_schema(install, cli, tmp_path):
    install(PLUGIN % (HOOK, "theirs"))
    listed = json.loads(cli("plugins", "--json").out)
    assert {"kind": "solver", "name": "theirs", "package": "stranger"} in listed
    results = bridgecal.run(write_study(tmp_path), set={"solver": "theirs"})
    assert results.manifest["versions"]["stranger"] == "1.0"
    assert '"theirs"' in cli("schema").out


def test_a_name_claimed_twice_names_both_packages(install, cli, tmp_path):
    install(PLUGIN % (HOOK, "form"))
    for done in (cli("check", write_study(tmp_path)), cli("plugins")):
        assert done.status == 2
        assert "bridgecal" in done.err.split("claimed by")[1] and "stranger" in done.err


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("import a_missing_library", "a_missing_library"),
        ("raise SystemExit(3)", "SystemExit"),
        (PLUGIN % ("bridgecal_reliability_solver", "x"), "unknown hook"),
        (PLUGIN % ("bridgecal_analyses", "x"), "methods of Analysis"),
    ],
    ids=["import", "exit", "misspelt", "protocol"],
)
def test_a_broken_plugin_is_reported_and_stops_only_its_users(
    install, cli, tmp_path, source, cause
):
    install(source)
    study = write_study(tmp_path)
    results = bridgecal.run(study)
    assert results.ok
    assert "stranger" in results.warnings[0] and cause in results.warnings[0]
    assert cause in cli("plugins").err
    with pytest.raises(bridgecal.PluginError, match=cause):
        bridgecal.run(study, set={"solver": "x"})


def test_a_local_plugin_runs_only_with_the_flag(cli, tmp_path):
    marker = tmp_path / "ran"
    (tmp_path / "mine.py").write_text(
        PLUGIN % (HOOK, "mine") + f"open({str(marker)!r}, 'w').close()"
    )
    arguments = ["check", write_study(tmp_path, "plugins: mine.py\n"), "--set", "solver=mine"]
    refused = cli(*arguments)
    assert (refused.status, marker.exists()) == (2, False)
    assert "--allow-local-plugins" in refused.err
    assert (cli(*arguments, "--allow-local-plugins").status, marker.exists()) == (0, True)


def test_one_plugins_options_are_shown(cli):
    shown = cli("plugins", "required-factor").out
    assert "target: number = 3.5" in shown
    assert "did you mean 'form'" in cli("plugins", "from").err
