import numpy as np
import pytest

from bridgecal.cases import Cases
from bridgecal.context import Context
from bridgecal.design import Design
from bridgecal.errors import InputError


def one_case(material="steel", effect="moment", factory_made=None, **loads):
    parts = {"factory-made": factory_made, "cast-in-place": 1 - (factory_made or 0)}
    return Cases(
        labels={"case": np.array(["a"])},
        material=np.array([material]),
        effect=np.array([effect]),
        nominal={load: np.array([float(value)]) for load, value in loads.items()},
        parts={"DC": {k: np.array([v]) for k, v in parts.items()}} if factory_made else {},
    )


def required(code, **case):
    return Design.by_code(one_case(**case), code).required_resistance()[0]


def test_custom_needs_only_factors(code):
    custom = code("custom", factors={"DC": 1.25, "DC.min": 0.9, "LL": 1.75}, phi={"rc": 0.9})
    assert required(custom, material="rc", DC=10, LL=20) == pytest.approx(47.5 / 0.9)
    assert required(custom, material="rc", DC=-10, LL=20) == pytest.approx(26 / 0.9)


@pytest.mark.parametrize(
    "phi",
    [0.8, {"rc": 0.8}, {"shear": 0.8}, {"rc": 1, "rc.shear": 0.8}, {"RC": {"shear": 0.8}}],
)
@pytest.mark.parametrize("effect", ["shear", "reaction"])
def test_each_form_of_phi_reaches_shear_and_reactions(code, phi, effect):
    for built in (code("custom", factors={"LL": 1.75}, phi=phi), code("aashto-lrfd", phi=phi)):
        assert required(built, material="rc", effect=effect, LL=8) == pytest.approx(17.5)


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("aashto-lrfd", {}, 1.25 * 100 + 1.5 * 10 + 1.75),
        ("aashto-lrfd", {"combination": "Strength-II"}, 1.25 * 100 + 1.5 * 10 + 1.35),
        ("aashto-lrfd", {"combination": ["strength-i", "strength-iv"]}, 1.5 * 110),
        ("aashto-lrfd", {"factors": {"ll": 2, "phi.steel": 0.5}}, (125 + 15 + 2) / 0.5),
        ("aashto-lfd", {}, 1.3 * 110 + 2.17),
        ("khbdc", {}, 125 + 15 + 1.8),
        ("khbdc", {"edition": "cable-supported"}, 1.15 * 40 + 1.2 * 60 + 12.5 + 1.8),
        ("khbdc", {"edition": "cable-supported", "combination": "uls-iv"}, 125 + 13.5),
        ("khbdc", {"edition": "cable-supported", "factors": {"DC": 1}}, 100 + 12.5 + 1.8),
    ],
)
def test_combinations(code, name, options, expected):
    found = required(code(name, **options), factory_made=0.4, DC=100, DW=10, LL=1)
    assert found == pytest.approx(expected)


@pytest.mark.parametrize(
    ("edition", "expected"),
    [("general", -0.9 * 10 + 1.5 * 5 + 1.4 * 20), ("cable-supported", -8.5 + 1.25 * 5 + 1.7 * 20)],
)
def test_a_relieving_dead_load_takes_its_minimum_and_a_transient_one_none(code, edition, expected):
    uls_v = code("khbdc", edition=edition, combination="uls-v")
    assert required(uls_v, DC=-10, DW=5, LL=-7, WS=20) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"factors": {"LLL": 2}}, "factors.LLL: unknown load 'LLL'; did you mean 'LL'"),
        ({"phi": {"stel": 0.9}}, "did you mean 'steel'"),
        ({"phi": {"steel.sheer": 0.9}}, "did you mean 'shear'"),
        ({"phi": 0}, "above 0"),
        ({"combination": "strength-1"}, "combination: unknown combination"),
        ({"vehicles": {"truk": {"axles": 100}}}, "vehicles.truk: no entry of 'live_loads' uses"),
        ({"combinations": {"strength-1": {"LL": 2}}}, "did you mean 'strength-i'"),
        ({"distribution": {"spread-boxes": "lever-rule"}}, "did you mean 'spread-box'"),
        ({"impact": 33}, "below 1"),
    ],
)
def test_an_override_that_would_do_nothing_or_nonsense_is_refused(code, options, message):
    with pytest.raises(InputError, match=message):
        code("aashto-lrfd", **options)


@pytest.mark.parametrize(
    ("options", "warns"),
    [
        ({}, False),
        ({"combination": "strength-iv"}, True),
        ({"combination": "strength-iv", "factors": {"DC": 1.5}}, False),
    ],
)
def test_an_unconfirmed_value_warns_while_it_is_in_use_and_not_restated(code, options, warns):
    context = Context()
    code("aashto-lrfd", **options).check(one_case(DC=1), context)
    assert bool(context.notes.warnings) == warns
    assert any("Unconfirmed" in note.topic for note in context.notes.assumptions) == warns


def test_a_factor_that_fits_no_case_is_reported(code):
    with pytest.raises(InputError, match="unknown part of DC 'max'"):
        code("aashto-lrfd", factors={"DC.max": 1.3}).check(one_case(DC=1), Context())
    context = Context()
    code("aashto-lrfd", phi={"concrete": 0.8}).check(one_case("rc", DC=1), context)
    assert any("concrete, which is not used" in warning for warning in context.notes.warnings)


@pytest.mark.parametrize("material", ["steel", "prestressed"])
def test_lfd_notes_a_resistance_factor_on_which_its_sources_differ(code, material):
    for options, warns in (({}, True), ({"phi": {material: 1.0}}, False)):
        context = Context()
        code("aashto-lfd", **options).check(one_case(material, DC=1), context)
        assert bool(context.notes.warnings) == warns
