"""Tables of trucks: forms, headers, units and layouts."""

import datetime as dt
import re
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from bridgecal import InputError
from bridgecal.beams import influence_line
from bridgecal.effects import event_effects
from bridgecal.traffic import Filter, Layout
from input.truck_forms import (
    FT,
    KG,
    KIP,
    MPH,
    assert_same,
    delimited,
    fleet,
    native,
    native_rows,
    padded,
    read,
    saved,
    times_of,
)

TRUCKS = fleet()
TEXT, ROWS = native(TRUCKS), native_rows(TRUCKS)
HEADER = TEXT.partition("\n")[0]
HS_DATA = Path(__file__).parents[2] / "examples/layouts/hs-data.yaml"

FORMS = {
    "semicolons and decimal commas": delimited(ROWS, ";").replace(".", ","),
    "tabs": delimited(ROWS, "\t"),
    "pipes with spaces": delimited(ROWS, " | "),
    "quoted": delimited([[f'"{cell}"' for cell in row] for row in ROWS]),
    "quoted decimal commas": delimited([[f'"{c}"'.replace(".", ",") for c in r] for r in ROWS]),
    "capitals": TEXT.upper(),
    "title rows": f"Site 4, by lane and time\n,,,\n\nExported 2024-01-05\n{TEXT}",
    "sep line": "sep=;\n" + delimited(ROWS, ";"),
    "row of units": TEXT.replace("\n", "\n,,km/h" + ",kN" * 9 + ",m" * 8 + "\n", 1),
    "blank rows": TEXT.replace("\n", "\n" + "," * 19 + "\n"),
    "ragged": re.sub(",+\n", "\n", TEXT),
    "trailing commas": TEXT.replace("\n", ",,\n"),
    "zero padding": native(TRUCKS, pad=0),
    "NA padding": native(TRUCKS, pad="NA"),
    "old Mac newlines": TEXT.replace("\n", "\r"),
    "date beside the full time": delimited(
        [["date", *ROWS[0]], *([r[0][:10], *r] for r in ROWS[1:])]
    ),
    "spacings named by both axles": re.sub(r"s(\d)", lambda m: f"s{m[1]}{int(m[1]) + 1}", TEXT),
    "lanes with a word": delimited([ROWS[0], *([r[0], f"Lane {r[1]}", *r[2:]] for r in ROWS[1:])]),
    "totals": f"{TEXT}Total,,,3100\n",
    "joined files": native(TRUCKS[:9]) + native(TRUCKS[9:]),
    "columns reversed": delimited([row[::-1] for row in ROWS]),
    "note on two lines": delimited([[*ROWS[0], "note"], [*ROWS[1], '"a,\nb"'], *ROWS[2:]]),
    "stray quotes": delimited([[*ROWS[0], "note"], *([*row, '"wide'] for row in ROWS[1:])]),
    "cp949": f"서울 교량 계측\n{TEXT}".encode("cp949"),
    "gbk": f"大樟桥\n{TEXT}".encode("gbk"),
    "cp1252": f"Brücke Süd\n{TEXT}".encode("cp1252"),
    "utf-16 without a mark": TEXT.encode("utf-16-be"),
    "day first": native(TRUCKS, stamp=lambda t: t.strftime("%d/%m/%Y %H:%M:%S.%f")),
    "month first": native(TRUCKS, stamp=lambda t: t.strftime("%m/%d/%Y %I:%M:%S.%f %p")),
    "offset": native(TRUCKS, stamp=lambda t: f"{t.isoformat()}+09:00"),
    "unix": native(TRUCKS, stamp=lambda t: t.replace(tzinfo=dt.UTC).timestamp()),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_the_native_table_gives_the_same_trucks(tmp_path, form):
    found, log, _ = read(saved(tmp_path, FORMS[form]))
    assert_same(found, TRUCKS)
    assert log.unreadable == 0


def test_xlsx_is_read_from_the_sheet_that_holds_trucks(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About", "this workbook"])
    sheet = book.create_sheet("Trucks")
    for row in [["Site 4"], [], *native_rows(TRUCKS, stamp=lambda time: time, pad=None)]:
        sheet.append(row)
    book.save(tmp_path / "trucks.xlsx")
    assert_same(read(tmp_path / "trucks.xlsx")[0], TRUCKS)
    book.copy_worksheet(sheet)
    book.save(tmp_path / "trucks.xlsx")
    with pytest.raises(InputError, match="set `sheet`"):
        read(tmp_path / "trucks.xlsx")
    assert_same(read(tmp_path / "trucks.xlsx", sheet="trucks")[0], TRUCKS)


@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame,
        lambda frame: frame.assign(time=frame.time.map(str), lane=frame.lane.astype("category")),
        lambda frame: frame.assign(time=frame.time.dt.tz_localize("Asia/Seoul")),
        lambda frame: frame.astype({"w1": "float32", "time": "datetime64[ns]"}).assign(w10=None),
    ],
)
def test_parquet_from_pandas_is_read(tmp_path, change):
    header, *rows = native_rows(TRUCKS, stamp=lambda time: time, pad=np.nan)
    change(pd.DataFrame(rows, columns=header)).to_parquet(tmp_path / "trucks")
    assert_same(read(tmp_path / "trucks")[0], TRUCKS)


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ("time,lane,speed,w1\n2024-01-01T00:00:00,1,72,100\n", [100]),
        ("time,lane,speed,w1,w2,s1\n2024-01-01 08:00,1,3.6,1,1,40", [1, 1]),
        (f"{HEADER}\n2024-01-01T00:00:01,1,80{',400' * 9}{',1.2' * 8}", [400] * 9),
    ],
)
def test_tiny_native_files_are_taken_as_they_are(tmp_path, text, weights):
    assert read(saved(tmp_path, text))[0].weights.tolist() == weights


def in_units(header, weight=1.0, spacing=1.0, speed=1.0, number=repr):
    return [header] + [
        [
            *(t.time, t.lane, t.speed / speed),
            *padded([number(w / weight) for w in t.weights], 9),
            *padded([s / spacing for s in t.spacings], 8),
        ]
        for t in TRUCKS
    ]


def names(time, lane, speed, weight, spacing):
    spacings = [spacing.format(k, k + 1) for k in range(1, 9)]
    return [time, lane, speed, *(weight.format(k) for k in range(1, 10)), *spacings]


@pytest.mark.parametrize(
    ("header", "units"),
    [
        (("Time", "Lane#", "Speed (mph)", "AW{} (kips)", "AS{} (ft)"), (KIP, FT, MPH)),
        (("timestamp", "lane_no", "speed_kmh", "weight_{}_kg", "spacing_{}_mm"), (KG, 0.001, 1)),
        (
            ("Date Time", "Lane", "V [m/s]", "Axle {} load [t]", "W{}-{} [cm]"),
            (KG * 1000, 0.01, 3.6),
        ),
    ],
)
def test_common_headers_are_read_in_their_own_units(tmp_path, header, units):
    path = saved(tmp_path, delimited(in_units(names(*header), *units)))
    assert_same(read(path)[0], TRUCKS, weight=1e-5)


def test_thousands_separators_are_read(tmp_path):
    header = names("time", "lane", "speed", "w{} (kg)", "s{}")
    rows = in_units(header, KG, number=lambda kg: f'"{kg:,.0f}"')
    assert_same(read(saved(tmp_path, delimited(rows)))[0], TRUCKS, weight=KG)


@pytest.mark.parametrize("delimiter", [";", "\t", "|"])
@pytest.mark.parametrize("mark", [".", ","])
@pytest.mark.parametrize("unit", ["m", "mm"])
def test_magnitudes_tell_decimals_from_thousands(tmp_path, delimiter, mark, unit):
    header = ["time", "lane", "w1", "w2", f"s1 ({unit})"]
    rows = [header, ["2024-01-31 08:00", 1, 50, 110, f"4{mark}250"]]
    found, _, warnings = read(saved(tmp_path, delimited(rows, delimiter)))
    assert found.gaps[1] == pytest.approx(4.25)
    assert "decimal mark" in warnings


def test_other_headers_need_units_and_the_likely_ones_are_suggested(tmp_path):
    path = saved(
        tmp_path, delimited(in_units(names("Time", "Lane", "Speed", "AW{}", "AS{}"), KG, FT))
    )
    with pytest.raises(InputError, match=r"(?s)weight_unit.* kg.*spacing_unit.* ft.*speed_unit"):
        read(path)
    layout = Layout(weight_unit="kg", spacing_unit="feet", speed_unit="km/h")
    assert_same(read(path, layout=layout)[0], TRUCKS)


def test_a_bare_speed_is_not_taken_as_metric_beside_kips(tmp_path):
    header = names("time", "lane", "speed", "w{} (kip)", "s{} (ft)")
    with pytest.raises(InputError, match="speed_unit"):
        read(saved(tmp_path, delimited(in_units(header, KIP, FT, MPH))))


@pytest.mark.parametrize(
    ("units", "suggested"),
    [
        ((KG, 1, 1), "suggest kg"),
        ((KG * 1000, 1, 1), "suggest t"),
        ((KIP, FT, MPH), "suggest (kip|ft)"),
        ((1, 0.001, 1), "suggest mm"),
        ((1, 1, 0.1), "suggest 0.1 km/h"),
    ],
)
def test_implausible_magnitudes_stop_the_run_and_suggest_the_unit(tmp_path, units, suggested):
    with pytest.raises(InputError, match=suggested):
        read(saved(tmp_path, delimited(in_units(ROWS[0], *units))))


@pytest.mark.parametrize(
    ("axles", "suggested"),
    [("5,8,8,7,7,3.6,1.3,6.5,1.3", "suggest t"), ("53,80,80,70,70,12,4.3,30,4.3", "suggest ft")],
)
def test_five_long_trucks_show_tonnes_and_feet(tmp_path, axles, suggested):
    rows = "".join(f"2024-01-31T08:0{n}:00,1,{axles}\n" for n in range(5))
    with pytest.raises(InputError, match=suggested):
        read(saved(tmp_path, f"time,lane,w1,w2,w3,w4,w5,s1,s2,s3,s4\n{rows}"))


def test_road_trains_with_tandems_are_not_taken_for_feet(tmp_path):
    rows = "".join(f"2024-01-31T08:{n:02}:00,1,60,90,90,90,90,12,1.3,14,14\n" for n in range(30))
    found, _, _ = read(saved(tmp_path, f"time,lane,w1,w2,w3,w4,w5,s1,s2,s3,s4\n{rows}"))
    assert found.totals(found.gaps) == pytest.approx([41.3] * 30)


def test_a_layout_can_vouch_for_odd_magnitudes(tmp_path):
    path = saved(tmp_path, delimited(in_units(ROWS[0], weight=10)))
    assert read(path, layout=Layout(check_units=False))[0].weights.max() < 12


def test_a_layout_maps_wheels_and_separate_date_and_time(tmp_path):
    header = ["日期", "时间", "车道", "方向", "车速"]
    header += [f"{side}{k}" for side in "左右" for k in range(1, 10)] + [
        f"距{k}" for k in range(1, 10)
    ]
    rows = [
        [
            *(t.time.strftime("%Y年%m月%d日"), t.time.time(), t.lane, "上下"[t.lane - 1], t.speed),
            *(kg for part in (0.4, 0.6) for kg in padded([part * w / KG for w in t.weights], 9, 0)),
            *padded([0, *(10 * s for s in t.spacings)], 9, 0),
        ]
        for t in TRUCKS
    ]
    layout = saved(
        tmp_path,
        "time: [日期, 时间]\nlane: 3\ndirection: 方向\nreverse: 下\nspeed: 车速\nleft_wheels: 左*\n"
        "right_wheels: 右*\nspacings: 距*\nweight_unit: kg\nspacing_unit: 0.1 m\nspeed_unit: km/h",
        "layout.yaml",
    )
    found, _, _ = read(saved(tmp_path, delimited([header, *rows]).encode("gbk")), layout=layout)
    assert_same(found, TRUCKS)
    assert found.direction.tolist() == [3 - 2 * t.lane for t in TRUCKS]


def test_a_layout_reads_a_table_without_a_header_by_column_numbers(tmp_path):
    rows = native_rows(TRUCKS, stamp=lambda time: time.strftime("%m,%d,%y,%H,%M,%S.%f"))[1:]
    layout = Layout(
        header=False,
        time=(3, 1, 2, 4, 5, 6),
        lane=7,
        speed=8,
        weights=tuple(range(9, 18)),
        spacings=tuple(range(18, 26)),
        weight_unit="kN",
        spacing_unit="m",
    )
    assert_same(read(saved(tmp_path, delimited(rows)), layout=layout)[0], TRUCKS)


@pytest.mark.parametrize("date", ["20240131", "45322", "2024-01-31 00:00:00"])
def test_dates_and_times_of_day_as_a_spreadsheet_leaves_them(tmp_path, date):
    text = f"date,time,lane,w1\n{date},512,1,90\n{date},130005,1,90"
    expected = [dt.datetime(2024, 1, 31, 0, 5, 12), dt.datetime(2024, 1, 31, 13, 0, 5)]
    assert times_of(read(saved(tmp_path, text))[0]) == expected


@pytest.mark.parametrize(
    ("header", "cells", "unit", "expected", "step"),
    [
        ("Hour", "5", None, dt.time(5), 3600),
        ("Hour", "05:12:07", None, dt.time(5, 12, 7), None),
        ("Hour,Min", "5,12", None, dt.time(5, 12), 60),
        ("Hour,Minute,Second", "5,12,7.25", None, dt.time(5, 12, 7, 250_000), None),
        ("Time (hhmm)", "512", None, dt.time(5, 12), 60),
        ("Time", "13", "h", dt.time(13), 3600),
        ("Time", "1305", "hhmm", dt.time(13, 5), 60),
        ("Time", "1305", "hhmmss", dt.time(0, 13, 5), None),
    ],
)
def test_a_date_takes_the_numbers_of_its_clock(tmp_path, header, cells, unit, expected, step):
    path = saved(tmp_path, f"Date,{header},lane,w1\n31/01/2024,{cells},1,90")
    found, log, _ = read(path, layout=Layout(time_unit=unit))
    assert times_of(found) == [dt.datetime.combine(dt.date(2024, 1, 31), expected)]
    assert log.resolution == step


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("date,time,w1\n2024-01-31,1305,90", {}, "may hold hours, hhmm or hhmmss"),
        (TEXT, {"layout": Layout(time_unit="h")}, "needs `time"),
        (TEXT.replace("w3", "x"), {}, "a column is missing among the weights"),
        (TEXT.replace("w3", "w2"), {}, "several columns"),
        (TEXT.replace("time", "when"), {}, "no column of time"),
        (TEXT.replace("w1", "w1 (stone)"), {}, "unknown unit"),
        (TEXT, {"layout": Layout(lane="lanes")}, "did you mean 'lane'"),
        (native(TRUCKS, stamp=lambda time: time.minute), {}, "time_unit"),
        (f"{','.join(f'w{k}' for k in range(1, 102))},time\n", {}, "limit is 100 axles"),
    ],
)
def test_a_table_that_does_not_fit_says_why(tmp_path, text, options, message):
    with pytest.raises(InputError, match=message):
        read(saved(tmp_path, text), **options)


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("2024-02-30T00:00:00,1,80,50", "is not a date"),
        ("2024-01-01T00:00:00Z,1,80,50", "has a UTC offset"),
        ("2024-01-01T00:00:00,1.5,80,50", "lane: '1.5'"),
        ("2024-01-01T00:00:00,1,80,5o", "w1: '5o' is not a number"),
        ("2024-01-01T00:00:00,1,inf,50" + "," * 16, "speed: 'inf' is not a number"),
        ("2024-01-01T00:00:00,1,80,50,60" + "," * 15, "no spacing"),
        ("2024-01-01T00:00:00,1,80,50,,60,,,,,,,3,4", "no weight"),
        ("2024-01-01T00:00:00,1,80" + ",5" * 18, "21 cells"),
    ],
)
def test_a_bad_row_is_listed_by_line_and_costs_only_itself(tmp_path, row, reason):
    lines = TEXT.splitlines()
    found, log, _ = read(saved(tmp_path, "\n".join([*lines[:5], row, *lines[5:]])))
    assert_same(found, TRUCKS)
    [(_, line, why, text)] = log.lines
    assert (line, text) == (6, row)
    assert reason in why


def test_directions_are_signs_or_words(tmp_path):
    text = "time,lane,w1,direction\n" + "".join(
        f"2024-01-01T00:00:00,1,50,{word}\n" for word in ["1", "-1", "", "2", "NB", "Reverse"]
    )
    assert read(saved(tmp_path, text))[0].direction.tolist() == [1, -1, 1, -1, 1, -1]


def test_dazhang_through_its_layout_meets_the_independent_figures(wim_data):
    found, _, warnings = read(wim_data / "dazhang", layout=HS_DATA)
    kept = found.take(Filter(use="michigan-2016").apply(found)[0])
    peaks = event_effects(kept, influence_line([30], 15, "moment"), each_vehicle=True).max
    assert (len(found), len(kept)) == (80_349, 22_922)
    assert peaks.max() == pytest.approx(6025.43, abs=0.01)
    assert "influence_lines.csv" in warnings
