from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Literal

import attrs
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bridgecal import InputError
from bridgecal.documents import build, load, merge, parse_yaml, set_key, to_plain
from bridgecal.options import Duration, Force, Length, option


@attrs.frozen(kw_only=True)
class Sample:
    name: str = option("A name.", "")
    count: int = option("A count.", 1, at_least=1)
    share: float = option("A share.", 0.5, below=1)
    flag: bool = option("A flag.", True)
    spans: tuple[Length, ...] = option("Spans.", (), above=0)
    axle: Force | Literal["off"] = option("An axle.", "off")
    period: Duration | None = option("A period.", None)
    file: Path | None = option("A file.", None)
    by_name: Mapping[str, float] = option("Numbers by name.", attrs.Factory(dict))


def read(text, units="SI"):
    return build(Sample, parse_yaml(text, "s.yaml", numbered=True), units=units)


def test_yaml_traps_are_read_by_the_type_of_the_option():
    sample = read("name: no\ncount: 010\nshare: 1e-4\nflag: no\nby_name: {010: 1, on: 2}")
    assert (sample.name, sample.count, sample.share, sample.flag) == ("no", 10, 1e-4, False)
    assert sample.by_name == {"010": 1, "on": 2}


def test_bare_numbers_take_the_units_of_the_study():
    sample = read("spans: [100, 30 m, 6in]\naxle: 32\nperiod: 75 years", "US")
    assert sample.spans == pytest.approx((30.48, 30, 0.1524))
    assert sample.axle == pytest.approx(32 * 4.448222, rel=1e-6)
    assert sample.period == 27_375 * 86_400


def test_no_break_spaces_are_spaces():
    assert read("spans:\u00a0[30\u00a0m]").spans == (30,)


def test_one_item_may_stand_for_a_list():
    assert read("spans: 30").spans == (30,)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name: a\nspan: 3", r"s.yaml:2: span: unknown key 'span'; did you mean 'spans'"),
        ("name: a\n\nname: b", r"s.yaml:3: duplicate key 'name', first on line 1"),
        ("spans:\n  - 3\n  - 4 kN", r"s.yaml:3: spans.1: unknown unit of length 'kN'"),
        ("spans: [3, -1]", r"spans: must be above 0"),
        ("share: 0,5", r"decimals with a point"),
        ("share: .nan", r"expected a number"),
        ("share: 1e999", r"expected a number"),
        ("share:", r"s.yaml:1: share: needs a value"),
        ("count: 2.5", r"whole number"),
        ("axle: 10 tons", r"1,000 kg or 2,000 lb"),
        ("period: 75", r"needs its unit"),
        ("by_name:\n\ta: 1", r"s.yaml:2: .*tab"),
        ('file: "C:\\data\\x.csv"', r"Windows path"),
        ('file: "wim\\new.csv"', r"Windows path"),
        ("file: *.csv", r"single quotes"),
        ("name: !!python/object/apply:os.getcwd []", r"not allowed"),
        ("name: a\n---\nname: b", r"second YAML document"),
        ("name: &a [*a]", r"no finished anchor"),
        ("name: " + "[" * 50 + "]" * 50, r"nested past the limit"),
    ],
)
def test_a_mistake_names_its_place_and_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_all_mistakes_are_reported_together():
    with pytest.raises(InputError, match="3 mistakes"):
        read("count: 0\nshare: 2\nflag: perhaps")


def test_aliases_cannot_expand_without_limit():
    lines = ["a0: &a0 [x, x]", *(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]" for n in range(1, 35))]
    with pytest.raises(InputError, match="aliases, past the limit"):
        parse_yaml("\n".join(lines), "s.yaml")


def test_own_keys_win_over_merged_ones():
    tree = parse_yaml("a: &a {x: 1, y: 2}\nb: {y: 3, <<: [{x: 9}, *a]}", "s.yaml")
    assert tree["b"] == {"x": "9", "y": "3"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_reads_the_same(tmp_path, encoding):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "x.csv").touch()
    (tmp_path / "s.yaml").write_bytes("name: 한강교\r\nfile: data\\x.csv".encode(encoding))
    assert load(Sample, tmp_path / "s.yaml") == Sample(name="한강교", file=tmp_path / "data/x.csv")


def test_plain_data_reads_back_in_either_system():
    sample = read("spans: [12.5]\naxle: 100\nperiod: 2 weeks")
    assert build(Sample, to_plain(sample), units="US") == sample


def test_options_merge_unless_the_plugin_changes():
    assert merge({"use": "a", "x": 1}, {"y": 2}) == {"use": "a", "x": 1, "y": 2}
    assert merge("a", {"y": 2}) == {"use": "a", "y": 2}
    assert merge({"use": "a", "x": 1}, {"use": "b"}) == {"use": "b"}


def test_set_reaches_list_items_short_forms_and_dotted_factors():
    tree = {"spans": [1, 2], "code": "a"}
    assert set_key(tree, "spans.1", 5)["spans"] == [1, 5]
    assert set_key(tree, "code.factors.DC.min", 1)["code"] == {"use": "a", "factors": {"DC.min": 1}}
    assert tree == {"spans": [1, 2], "code": "a"}


PIECES = [
    "name",
    "spans",
    "axle",
    "file",
    "by_name",
    ": ",
    "\n",
    "  ",
    "- ",
    "[",
    "]",
    "{",
    "}",
    ", ",
]
PIECES += ["&a ", "*a", "<<", "1", "1e", "_", " ft", "~", "'", '"', "\t", "? ", "\0", "²", "!", "|"]


@pytest.mark.filterwarnings("ignore:.*is not UTF-8")
@given(st.binary(max_size=60) | st.lists(st.sampled_from(PIECES)).map("".join).map(str.encode))
def test_any_bytes_give_options_or_our_own_error(tmp_path_factory, content):
    path = tmp_path_factory.getbasetemp() / "any.yaml"
    path.write_bytes(content)
    with suppress(InputError):
        assert isinstance(load(Sample, path), Sample)
