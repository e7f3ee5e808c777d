import pytest

from bridgecal import documents
from bridgecal.protocols import DesignCode


@pytest.fixture
def code():
    """Builds a code as a study would: `code("khbdc", edition="general")`."""

    def build(use, units="SI", **options):
        return documents.build(DesignCode, {"use": str(use), **options}, units=units)

    return build
