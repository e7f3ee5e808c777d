"""Simple-span values are those of published tables or of statics; others are stepped through."""

import numpy as np
import pytest

from bridgecal.cases import Member
from bridgecal.context import Context
from bridgecal.errors import InputError
from bridgecal.units import FOOT, KIP

US, SI = Context(units="US"), Context()


def pier(spans):
    return Member.on_beam(spans, spans[0], "moment", sense=-1)


def absolute_maximum(code, span, context):
    """The largest static moment at any section; it lies within 2 m of midspan."""
    places = span / 2 - np.linspace(0, min(2, span / 4), 81)
    return max(
        code.lane_effect(Member.on_beam([span], x, "moment"), context).static for x in places
    )


def stepped(member, axles, gaps):
    x = np.arange(-sum(gaps), member.line.length + sum(gaps), 0.01)[:, None]
    behind = np.cumsum([0, *gaps])
    return max((np.maximum(member.line(x + way * behind), 0) @ axles).max() for way in (1, -1))


@pytest.mark.parametrize(
    ("span", "moment", "moment_with_impact", "shear", "shear_with_impact"),
    [
        (20, 232, 298.0, 51.4, 66.2),
        (30, 397, 504.3, 59.2, 75.6),
        (40, 578, 726.5, 68.0, 86.2),
        (60, 1088, 1352.0, 80.0, 100.1),
        (80, 1672, 2054.8, 89.2, 110.2),
        (100, 2320, 2821.6, 97.3, 118.8),
        (120, 3032, 3652.4, 104.8, 126.7),
        (160, 4648, 5506.0, 119.0, 141.4),
        (200, 6520, 7615.6, 132.6, 155.3),
    ],
)
def test_hl93_on_simple_spans(code, span, moment, moment_with_impact, shear, shear_with_impact):
    lrfd, length = code("aashto-lrfd"), span * FOOT
    m = lrfd.lane_effect(Member.on_beam([length], length / 2, "moment"), US)
    v = lrfd.lane_effect(Member.on_beam([length], 0, "shear"), US)
    found = [m.static / FOOT, m.total / FOOT, v.static, v.total]
    expected = [moment, moment_with_impact, shear, shear_with_impact]
    assert np.array(found) / KIP == pytest.approx(expected, abs=0.051)


def test_the_edition_follows_the_units_unless_it_is_stated(code):
    member = Member.on_beam([30], 15, "moment")
    si = 2050.5 + 9.3 * 30**2 / 8
    assert code("aashto-lrfd").lane_effect(member, SI).static == pytest.approx(si)
    assert code("aashto-lrfd", edition="SI").lane_effect(member, US).static == pytest.approx(si)
    assert code("aashto-lrfd").lane_effect(member, US).static != pytest.approx(si, rel=1e-4)


def test_two_trucks_govern_hogging_at_a_pier(code):
    member, truck = pier([40, 40]), [35, 145, 145]
    gaps = np.arange(15, 40, 0.25)
    trucks = max(stepped(member, truck * 2, [4.3, 4.3, gap, 4.3, 4.3]) for gap in gaps)
    expected = 0.9 * (1.33 * trucks + 9.3 * 40**2 / 8)
    assert code("aashto-lrfd").lane_effect(member, SI).total == pytest.approx(expected, rel=1e-4)


def test_the_rear_axle_moves_back_to_straddle_a_short_pier(code):
    member = pier([9, 9])
    truck = max(stepped(member, [35, 145, 145], [4.3, gap]) for gap in np.arange(4.3, 9.01, 0.05))
    assert truck > 1.1 * stepped(member, [35, 145, 145], [4.3, 4.3])
    found = code("aashto-lrfd").lane_effect(member, SI).static
    assert found == pytest.approx(truck + 9.3 * 9**2 / 8, rel=1e-4)


@pytest.mark.parametrize(
    ("at", "effect", "sense", "side", "applies"),
    [
        (60, "moment", -1, None, True),
        (46, "moment", -1, None, True),  # contraflexure is at 45 m
        (44, "moment", -1, None, False),
        (24, "moment", 1, None, False),
        (60, "shear", -1, "left", False),
        (60, "reaction", 1, None, True),
        (0, "reaction", 1, None, False),
    ],
)
def test_two_trucks_apply_only_where_the_code_says(code, at, effect, sense, side, applies):
    member = Member.on_beam([60, 60], at, effect, sense=sense, side=side)
    single = code("aashto-lrfd", live_loads=[{"vehicle": "truck", "lane_load": "lane"}])
    ratio = code("aashto-lrfd").lane_effect(member, SI).total / single.lane_effect(member, SI).total
    assert (ratio > 1.0001) == applies


def test_the_lane_load_is_patterned(code):
    lane = code("aashto-lrfd", live_loads=[{"lane_load": "lane"}])
    found = lane.lane_effect(Member.on_beam([20, 20], 8, "moment"), SI).total
    assert found == pytest.approx(0.095 * 9.3 * 20**2)  # one span loaded, at 0.4 L


def test_lrfd_neglects_an_axle_that_relieves(code):
    member = Member.on_beam([4, 6, 4], 7, "moment")
    only_truck = {"live_loads": [{"vehicle": "truck"}], "vehicles": {"truck": HEAVY_TRIPLE}}
    neglected = code("aashto-lrfd", **only_truck).lane_effect(member, SI).static
    counted = code("aashto-lrfd", relieving_axles="count", **only_truck).lane_effect(member, SI)
    assert neglected == pytest.approx(100 * member.line(7)[0])
    assert counted.static < 0.95 * neglected


HEAVY_TRIPLE = {"axles": [100, 100, 100], "gaps": [4.3, 4.3]}


@pytest.mark.parametrize(
    ("span", "moment", "shear"),
    [
        (20, 160.0, 41.6),
        (30, 282.1, 49.6),
        (40, 449.8, 55.2),
        (60, 806.5, 60.8),
        (80, 1164.9, 63.6),
        (100, 1523.9, 65.3),
        (120, 1883.3, 66.4),
        (140, 2242.8, 70.8),
        (160, 2768.0, 77.2),
        (200, 4100.0, 90.0),
        (300, 8550.0, 122.0),
    ],
)
def test_hs20_on_simple_spans(code, span, moment, shear):
    lfd = code("aashto-lfd")
    assert absolute_maximum(lfd, span * FOOT, US) / KIP / FOOT == pytest.approx(moment, abs=0.06)
    end = lfd.lane_effect(Member.on_beam([span * FOOT], 0, "shear"), US)
    assert end.static / KIP == pytest.approx(shear, abs=0.051)
    assert end.total / end.static == pytest.approx(1 + min(0.3, 50 / (span + 125)))


@pytest.mark.parametrize(("load", "kips"), [("HS25", 1.25 * 55.2), ("hs-15", 41.4), ("H20", 38.8)])
def test_h_and_hs_loads_scale(code, load, kips):
    end = code("aashto-lfd", load=load).lane_effect(Member.on_beam([40 * FOOT], 0, "shear"), US)
    assert end.static / KIP == pytest.approx(kips)


def test_an_unknown_loading_is_refused(code):
    with pytest.raises(InputError, match="load: expected H or HS"):
        code("aashto-lfd", load="HL93")


def test_lfd_hogging_takes_a_point_load_in_each_span(code):
    found = code("aashto-lfd").lane_effect(pier([100 * FOOT] * 2), US).static / KIP / FOOT
    assert found == pytest.approx(0.64 * 100**2 / 8 + 2 * 18 * 100 / (6 * np.sqrt(3)))


@pytest.mark.parametrize(
    ("at", "effect", "sense", "length"),
    [
        (100, "moment", -1, 150),
        (40, "moment", 1, 100),
        (200, "moment", 1, 200),
        (20, "shear", 1, 80),
    ],
)
def test_lfd_impact_uses_the_loaded_length(code, at, effect, sense, length):
    member = Member.on_beam([100 * FOOT, 200 * FOOT], at * FOOT, effect, sense=sense)
    assert code("aashto-lfd").lane_effect(member, US).impact == pytest.approx(50 / (length + 125))


@pytest.mark.parametrize(
    ("span", "moment", "shear"),
    [
        (10, 627.6, 284.5),
        (20, 1686.6, 375.9),
        (30, 2953.6, 420.6),
        (40, 4224.6, 443.0),
        (60, 6770.6, 465.3),
    ],
)
def test_the_kl510_truck_on_simple_spans(code, span, moment, shear):
    truck = code("khbdc", live_loads=[{"vehicle": "truck"}])
    assert absolute_maximum(truck, span, SI) == pytest.approx(moment, abs=0.06)
    end = truck.lane_effect(Member.on_beam([span], 0, "shear"), SI)
    assert end.static == pytest.approx(shear, abs=0.051)


def test_kl510_is_the_truck_or_three_quarters_of_it_with_the_lane(code):
    short, long = (
        code("khbdc").lane_effect(Member.on_beam([span], 0, "shear"), SI).total for span in (10, 60)
    )
    assert short == pytest.approx(1.25 * 284.5, abs=0.07)
    assert long == pytest.approx(0.75 * 1.25 * 465.3 + 12.7 * 30, abs=0.07)


@pytest.mark.parametrize(
    ("model", "intensity"),
    [
        ("model-1", 12.7 * (60 / 200) ** 0.10),
        ("model-2", 12.7 * (60 / 400) ** 0.15),
        ("proposed", 16.5 * (100 / 600) ** 0.28),
    ],
)
def test_each_lane_model_falls_with_its_own_length(code, model, intensity):
    lane = code("khbdc", lane_model=model, live_loads=[{"lane_load": "lane"}])
    found = lane.lane_effect(Member.on_beam([200] * 3, 80, "moment"), SI).total
    assert found == pytest.approx(intensity * 0.100 * 200**2)  # both end spans loaded, at 0.4 L
