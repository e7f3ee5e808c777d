import pytest

import bridgecal


@pytest.fixture(scope="module")
def sentvid(wim_data):
    records = {
        "sites": {"sentvid": {"files": str(wim_data / "sentvid")}},
        "filter": "michigan-2016",
    }
    analyses = {
        "together": {"use": "multiple-presence", **records},
        "checks": {"use": "traffic-checks", **records},
    }
    return bridgecal.run({"analyses": analyses})


def test_the_michigan_filter_keeps_the_independently_counted_trucks_of_sentvid(sentvid):
    assert set(sentvid["together"]["trucks"]) == {22_878}


def test_a_european_fleet_is_told_that_the_default_ranges_do_not_suit_it(sentvid):
    assert any("may not suit this fleet" in warning for warning in sentvid.warnings)
