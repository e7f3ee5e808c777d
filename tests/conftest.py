import os
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

from bridgecal._cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BRIDGECAL_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def cli(capsys):
    """Runs a command in this process: `cli("run", path)` has `.status`, `.out` and `.err`."""

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code or 0, out=out, err=err)

    return run


@pytest.fixture(scope="session")
def wim_data():
    """The folder of measured records, which are not part of the project."""
    if not os.environ.get("BRIDGECAL_WIM_DATA"):
        pytest.skip("BRIDGECAL_WIM_DATA is not set")
    return Path(os.environ["BRIDGECAL_WIM_DATA"]).resolve()
