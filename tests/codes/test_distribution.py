"""The LRFD check cases are regression values of WSDOT's WBFL library."""

import attrs
import pytest

from bridgecal.beams import InfluenceLine
from bridgecal.cases import Girder, Member
from bridgecal.context import Context
from bridgecal.errors import InputError
from bridgecal.units import FOOT, INCH

I_GIRDER = Girder(type="prestressed-i", spacing=2.0, slab=0.24, stiffness=1.0, count=5)
US_I = Girder(
    type="prestressed-i",
    spacing=8 * FOOT,
    slab=7.5 * INCH,
    stiffness=1.54 * (960_951.2 + 977.359 * 46.587**2) * INCH**4,
)
SI_I = attrs.evolve(I_GIRDER, stiffness=1.32 * (216.9e9 + 653_587 * 908**2) * 1e-12)
SPREAD = Girder(type="spread-box", spacing=8.57 * FOOT, depth=48 * INCH, count=5)
ADJACENT = Girder(
    type="adjacent-box",
    spacing=48 * INCH,
    width=48 * INCH,
    count=5,
    inertia=559_367.214 * INCH**4,
    torsion=33_064.695 * INCH**4,
)


def shares(code, girder, span=20.0, effect="moment", context=None):
    member = Member.on_beam([span], span / 2 if effect == "moment" else 0, effect, girder=girder)
    return code.lane_shares(member, context or Context())


@pytest.mark.parametrize(
    ("edition", "girder", "span", "expected", "tolerance"),
    [
        ("US", US_I, 151 * FOOT, (0.4575, 0.6767, 0.680, 0.8144), 0.001),
        ("SI", SI_I, 20, (0.480, 0.649, 0.623, 0.721), 0.001),
        ("US", SPREAD, 114 * FOOT, (0.3272, 0.5726, 0.6521, 0.8045), 0.001),
        ("US", ADJACENT, 115 * FOOT, (0.4114, 0.3616, 0.4869, 0.5138), 0.001),
        # The SI formulas have no check cases; they are the US ones with rounded constants.
        ("SI", SPREAD, 114 * FOOT, (0.3272, 0.5726, 0.6521, 0.8045), 0.005),
        ("SI", ADJACENT, 115 * FOOT, (0.4114, 0.3616, 0.4869, 0.5138), 0.007),
    ],
)
def test_lrfd_check_cases(code, edition, girder, span, expected, tolerance):
    lrfd = code("aashto-lrfd", edition=edition)
    moment, shear = (shares(lrfd, girder, span, effect) for effect in ("moment", "shear"))
    found = (1.2 * moment.one_lane, moment.two_lanes, 1.2 * shear.one_lane, shear.two_lanes)
    assert found == pytest.approx(expected, abs=tolerance)
    assert moment.design == pytest.approx(max(expected[:2]), abs=tolerance)


def test_a_pier_takes_the_mean_of_its_spans(code):
    lrfd = code("aashto-lrfd")
    member = Member.on_beam([20, 40], 20, "moment", sense=-1, girder=I_GIRDER)
    assert lrfd.lane_shares(member, Context()) == shares(lrfd, I_GIRDER, span=30.0)


def test_a_one_lane_bridge_is_designed_for_one_lane(code):
    found = shares(code("aashto-lrfd"), attrs.evolve(SI_I, lanes=1))
    assert found.design == pytest.approx(0.480, abs=0.001)
    assert found.two_lanes == found.one_lane


def test_leaving_the_range_warns_once_for_all_girders(code):
    lrfd, context = code("aashto-lrfd"), Context()
    for spacing in (1.1, 4.9):
        shares(lrfd, attrs.evolve(I_GIRDER, spacing=spacing), context=context)
    assert not context.notes.warnings
    for kind, spacing in (("rc-t", 5.0), ("steel", 6.0)):
        shares(lrfd, attrs.evolve(I_GIRDER, type=kind, spacing=spacing), context=context)
    (warning,) = context.notes.warnings
    assert "spacing 1100 mm to 4900 mm" in warning
    assert any("spacing is above 4900 mm" in note.text for note in context.notes.assumptions)


@pytest.mark.parametrize(
    ("kind", "spacing", "one_lane", "two_lanes"),
    [
        ("composite-steel", 7.7, 7.7 / 14, 7.7 / 11),
        ("rc-t", 6, 6 / 13, 6 / 12),
        ("composite-steel", 12, (1 + 6 / 12) / 2, 12 / 11),  # one lane by the lever rule
        ("prestressed-i", 16, (1 + 10 / 16) / 2, (16 + 10 + 12 + 6) / 16 / 2),
    ],
)
def test_lfd_takes_s_over_d_and_then_the_lever_rule(code, kind, spacing, one_lane, two_lanes):
    found = shares(code("aashto-lfd"), Girder(type=kind, spacing=spacing * FOOT))
    assert (found.one_lane, found.design) == pytest.approx((one_lane, two_lanes))


def test_lfd_box_beams(code):
    lfd = code("aashto-lfd")
    k = 0.07 * 5 * 8.57 - 2 * (0.10 * 2 - 0.26) - 0.20 * 5 - 0.12
    assert shares(lfd, SPREAD, 100 * FOOT).design == pytest.approx((4 / 5 + k * 8.57 / 100) / 2)
    c = (1.2 * 559_367.214 / 33_064.695) ** 0.5 * 20 / 100
    d = 5.75 - 0.5 * 2 + 0.7 * 2 * (1 - 0.2 * c) ** 2
    assert shares(lfd, ADJACENT, 100 * FOOT).design == pytest.approx(4 / d / 2)


def test_khbdc_borrows_the_formulas_but_keeps_its_own_presence_and_says_so(code):
    context = Context()
    found = shares(code("khbdc"), SI_I, context=context)
    assert found.design == pytest.approx(0.9 * 0.649, abs=0.001)
    assert any("AASHTO LRFD (SI) stand in" in warning for warning in context.notes.warnings)


@pytest.mark.parametrize(("name", "design"), [("aashto-lrfd", 2.0), ("khbdc", 1.8)])
def test_a_member_without_a_girder_carries_two_whole_lanes(code, name, design):
    found = shares(code(name), None)
    assert (found.one_lane, found.two_lanes, found.design) == (1, 2, design)


@pytest.mark.parametrize(("beside", "design"), [(0.1, 1.2), (0.6, 1.6)])
def test_own_lines_are_loaded_lane_by_lane(code, beside, design):
    line = InfluenceLine.from_points([0, 10, 20], [0, 2, 0])
    member = Member(line=line, next_line=line.scaled(beside), spans=(20,), at=10, effect="moment")
    assert code("aashto-lrfd").lane_shares(member, Context()).design == pytest.approx(design)


def test_a_missing_type_or_property_is_named(code):
    with pytest.raises(InputError, match="did you mean 'spread-box'"):
        shares(code("aashto-lrfd"), Girder(type="spread-boxes", spacing=2))
    with pytest.raises(InputError, match="needs the girder's 'stiffness'"):
        shares(code("aashto-lrfd"), Girder(type="steel", spacing=2, slab=0.2))


@pytest.mark.parametrize(("feet", "warns"), [(10, False), (11, True)])
def test_lfd_notes_its_unconfirmed_limit_on_spacing_once_that_is_passed(code, feet, warns):
    context, girder = Context(), Girder(type="prestressed-i", spacing=feet * FOOT)
    code("aashto-lfd").lane_shares(Member.on_beam([20], 10, "moment", girder=girder), context)
    assert bool(context.notes.warnings) == warns
