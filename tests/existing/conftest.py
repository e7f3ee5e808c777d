import pytest

import bridgecal
from bridgecal.context import Context
from bridgecal.documents import build
from bridgecal.protocols import CaseSet


@pytest.fixture
def table(tmp_path):
    """Writes lines as a CSV file, and returns its path."""

    def write(*lines):
        path = tmp_path / f"table-{len(list(tmp_path.iterdir()))}.csv"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return str(path)

    return write


@pytest.fixture
def rate(table):
    """Rates an inventory in US units, and returns the results."""

    def run(lines, method="lfr", cases=(), then=(), **options):
        return bridgecal.run(
            {
                "units": "US",
                "code": "aashto-lrfd" if method == "lrfr" else "aashto-lfd",
                "cases": {"use": "inventory", "file": table(*lines), **dict(cases)},
                "analyses": {"rated": {"use": "rating", "method": method, **options}, **dict(then)},
            }
        )

    return run


@pytest.fixture
def inventory(table):
    """The cases of an inventory."""

    def read(*lines, units="SI", context=None, **options):
        plugin = build(CaseSet, {"use": "inventory", "file": table(*lines), **options}, units=units)
        return plugin.cases(["DC", "DW", "LL"], context or Context(units=units))

    return read
