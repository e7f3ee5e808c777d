"""Fixed-width and SiWIM formats."""

import datetime as dt
from functools import partial

import numpy as np
import pytest

from bridgecal import InputError
from bridgecal.beams import influence_line
from bridgecal.context import Context
from bridgecal.effects import event_effects
from bridgecal.testing import check_traffic_reader
from bridgecal.traffic import Source
from input import truck_forms as forms
from input.truck_forms import FT, KG, LB, Truck, assert_same, fleet, read, saved, times_of

TRUCKS = fleet()
EXACT, HUNDRED_KG = (1e-9, 1e-9, 1e-9), (50.1 * KG, 0.0501, 0.181)
# Each format with half of its step in weight, spacing and speed.
FORMATS = {
    "mon": (forms.mon, (0.51 * KG, 0.0005, 1e-9)),
    "mon padded": (partial(forms.mon, width=200), (0.51 * KG, 0.0005, 1e-9)),
    "castor": (forms.castor, HUNDRED_KG),
    "bedit": (forms.bedit, HUNDRED_KG),
    "ditis": (forms.ditis, HUNDRED_KG),
    "nswd": (forms.nswd, EXACT),
    "nswd in Norway": (lambda t: forms.nswd(t).replace("\t", ";").replace(".", ","), EXACT),
    "xml": (forms.siwim_xml, EXACT),
    "xml on one line": (lambda t: forms.siwim_xml(t).replace("\n", ""), EXACT),
    "native": (forms.native, EXACT),
}
SAVINGS = {
    "plain": str.encode,
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16, no final newline": lambda text: text.rstrip("\n").encode("utf-16"),
    "blank lines": lambda text: text.replace("\n", "\n\n").encode(),
}


def reader(name, **options):
    return Context().plugins("traffic-reader")[name](**options)


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", FORMATS)
def test_each_format_is_known_by_content_and_gives_the_same_trucks(tmp_path, name, saving):
    write, steps = FORMATS[name]
    found, log, _ = read(saved(tmp_path, SAVINGS[saving](write(TRUCKS)), "records"))
    assert_same(found, TRUCKS, *steps)
    assert (log.records, log.unreadable) == (len(TRUCKS), 0)
    assert (found.direction == 1).all()


@pytest.mark.parametrize("name", FORMATS)
def test_each_format_gives_the_same_effects_within_its_rounding(tmp_path, name):
    write, (weight, spacing, _) = FORMATS[name]
    found, _, _ = read(saved(tmp_path, write(TRUCKS)))
    peaks = event_effects(found, influence_line([30], 15, "moment"), each_vehicle=True).max
    for truck, peak in zip(TRUCKS, peaks, strict=True):
        at = np.cumsum([0, *truck.spacings])
        ordinates = np.clip(7.5 - np.abs(at - at[:, None]) / 2, 0, None)
        rounding = len(at) * (7.5 * weight + sum(truck.weights) * spacing / 2)
        assert peak == pytest.approx((ordinates @ truck.weights).max(), abs=rounding + 1e-6)


@pytest.mark.parametrize("name", FORMATS)
def test_one_truck_is_enough_to_know_the_format(tmp_path, name):
    write, steps = FORMATS[name]
    assert_same(read(saved(tmp_path, write(TRUCKS[:1])))[0], TRUCKS[:1], *steps)


@pytest.mark.parametrize("piped", [False, True])
@pytest.mark.parametrize(("edition", "steps"), [(2001, HUNDRED_KG), (2016, (0.51 * LB, FT / 19))])
def test_tmg_records_have_hours_and_no_speed(tmp_path, edition, steps, piped):
    found, log, _ = read(saved(tmp_path, forms.tmg(TRUCKS, edition, piped)))
    assert_same(found, TRUCKS, *steps, times=False)
    assert times_of(found) == [t.time.replace(minute=0, second=0, microsecond=0) for t in TRUCKS]
    assert np.isnan(found.speed).all()
    assert set(found.vehicle_class) == {9}
    assert log.resolution == 3600


def test_a_piped_tmg_year_needs_no_leading_zero(tmp_path):
    found, _, _ = read(saved(tmp_path, "W|26|123|1|1|5|1|2|3|5||130|2|50|36|80"))
    assert str(found.time.astype("datetime64[us]")[0]).startswith("2005-01-02T03")
    assert found.gaps[1] == pytest.approx(3.6)


def test_tmg_marks_of_empty_hours_are_counted_and_are_no_trucks(tmp_path):
    marks = "W26000A17112024010103 m\nW26000A17112024010104 d\n"
    found, log, _ = read(saved(tmp_path, forms.tmg(TRUCKS, 2016) + marks))
    assert (len(found), log.unreadable, sum(log.counts.values())) == (len(TRUCKS), 0, 2)


@pytest.mark.parametrize("piped", [False, True])
def test_tmg_stations_are_not_mixed(tmp_path, piped):
    text = forms.tmg(TRUCKS[:30], 2016, piped) + forms.tmg(TRUCKS[30:], 2016, piped, "000042")
    path = saved(tmp_path, text)
    with pytest.raises(InputError, match="several stations, 42, A17"):
        read(path)
    found, log, _ = read(path, format=reader("tmg-2016", station=42))
    assert len(found) == 10
    assert log.counts == {"records of other stations": 30}


@pytest.mark.parametrize(
    "text",
    [forms.mon(TRUCKS, direction=1), forms.tmg(TRUCKS, 2016, direction=5)],
    ids=["mon", "tmg"],
)
def test_lanes_of_the_opposite_direction_are_other_lanes(tmp_path, text):
    found, _, _ = read(saved(tmp_path, text))
    assert set(found.lane) == {11, 12}
    assert set(found.direction) == {-1}


def test_the_btls_calendar_has_no_gap_after_the_25th_or_after_october(tmp_path):
    dates = [(2010, 1, 25), (2010, 2, 1), (2010, 10, 25), (2011, 1, 1)]
    path = saved(tmp_path, forms.mon([TRUCKS[0]._replace(time=dt.datetime(*d)) for d in dates]))
    found, _, _ = read(path, format=reader("mon", calendar="btls"))
    assert [(time - dt.datetime(2010, 1, 1)).days for time in times_of(found)] == [24, 25, 249, 250]
    found, _, warnings = read(path)
    assert times_of(found) == [dt.datetime(*date) for date in dates]
    assert "calendar: btls" in warnings


def test_real_dates_are_refused_in_the_btls_calendar(tmp_path):
    with pytest.raises(InputError, match="calendar: real"):
        read(saved(tmp_path, forms.mon(TRUCKS)), format=reader("mon", calendar="btls"))


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (lambda line: line[:62], "ends before its last axle"),
        (lambda line: line + line, "more after the last axle"),
        (lambda line: line[:52] + "x" + line[53:], "is no number"),
        (lambda line: line[:52] + " " + line[53:], "is no number"),
        (lambda line: line[:9] + "30 2" + line[13:], "no such date"),
    ],
)
def test_a_damaged_fixed_line_costs_only_itself(tmp_path, damage, reason):
    lines = forms.mon(TRUCKS).splitlines()
    lines[6] = damage(lines[6])
    found, log, _ = read(saved(tmp_path, "\n".join(lines)))
    assert_same(found, TRUCKS[:6] + TRUCKS[7:], *FORMATS["mon"][1])
    [(_, number, why, text)] = log.lines
    assert (number, text) == (7, lines[6])
    assert reason in why


@pytest.mark.parametrize("name", ["mon", "nswd", "xml", "native"])
def test_odd_values_are_left_to_the_filter(tmp_path, name):
    write, steps = FORMATS[name]
    trucks = [*TRUCKS, Truck(dt.datetime(2024, 1, 2), 1, 0, [60, -12.5, 0], [3.5, 1.3])]
    assert_same(read(saved(tmp_path, write(trucks)))[0], trucks, *steps)


@pytest.mark.parametrize("write", [forms.nswd, forms.siwim_xml])
def test_siwim_flags_are_hexadecimal(tmp_path, write):
    assert set(read(saved(tmp_path, write(TRUCKS, flags="00008010")))[0].flags) == {0x8010}


def test_an_nswd_line_without_its_wheelbase_is_not_misread(tmp_path):
    lines = forms.nswd(TRUCKS).splitlines()
    fields = lines[3].split("\t")
    del fields[11 + len(TRUCKS[3].weights)]
    lines[3] = "\t".join(fields)
    assert [line.line for line in read(saved(tmp_path, "\n".join(lines)))[1].lines] == [4]


def test_damaged_and_truncated_xml_costs_only_those_vehicles(tmp_path):
    lines = forms.siwim_xml(TRUCKS).split("\n")
    lines[4] = lines[4].replace("</vehicle>", "")
    lines[9] = f"<!-- {lines[9]} -->"
    found, log, warnings = read(saved(tmp_path, "\n".join(lines)[:-60]), max_unreadable=0.1)
    assert_same(found, TRUCKS[:2] + TRUCKS[3:7] + TRUCKS[8:-1])
    assert [line.line for line in log.lines] == [5, 42]
    assert "stops before its end" in warnings


def test_xml_entities_are_refused(tmp_path):
    text = forms.siwim_xml(TRUCKS).replace("<swd", '<!DOCTYPE swd [<!ENTITY a "1">]><swd')
    with pytest.raises(InputError, match="entities"):
        read(saved(tmp_path, text.replace("<lane>1", "<lane>&a;")))


@pytest.mark.parametrize("name", ["mon", "xml", "native"])
def test_records_and_line_numbers_run_on_across_blocks(tmp_path, monkeypatch, name):
    whole = Source.text
    monkeypatch.setattr(Source, "text", lambda source, size=0: whole(source, 257))
    write, steps = FORMATS[name]
    lines = write(TRUCKS).split("\n")
    top = {"mon": 0, "native": 1, "xml": 2}[name]
    lines[top + 30] = lines[top + 30][:70].replace("2024", "x")
    found, log, _ = read(saved(tmp_path, "\r\n".join(lines)))
    assert_same(found, TRUCKS[:30] + TRUCKS[31:], *steps)
    assert [line.line for line in log.lines] == [top + 31]


@pytest.mark.parametrize("name", Context().plugins("traffic-reader"))
def test_every_reader_keeps_the_contract_of_a_plugin(tmp_path, name):
    writers = {
        "table": forms.native,
        "siwim-xml": forms.siwim_xml,
        "siwim-nswd": forms.nswd,
        "tmg-2001": partial(forms.tmg, edition=2001),
        "tmg-2016": partial(forms.tmg, edition=2016),
    }
    write = writers.get(name) or getattr(forms, name)
    check_traffic_reader(reader(name), saved(tmp_path, write(TRUCKS)))


def test_all_of_sentvid_is_read(wim_data):
    found, log, _ = read(wim_data / "sentvid")
    assert (len(found), log.unreadable) == (36_439, 0)
    assert (np.minimum.reduceat(found.weights, found.offsets[:-1]) < 0).sum() == 613
