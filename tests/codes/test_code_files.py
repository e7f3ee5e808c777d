from pathlib import Path

import pytest

import bridgecal
from bridgecal.cases import Girder, Member
from bridgecal.context import Context
from bridgecal.errors import InputError
from bridgecal.units import FOOT, KIP

EXAMPLES = Path(__file__).parents[2] / "examples" / "codes"
MIDSPAN = Member.on_beam([20], 10, "moment")
LOAD = "units: SI\nimpact: 0\nvehicles: {a: {axles: 100}}\nlive_loads: [{vehicle: a}]\n"


@pytest.fixture
def from_text(code, tmp_path):
    def build(text, **options):
        (tmp_path / "code.yaml").write_text(text, encoding="utf-8")
        return code(tmp_path / "code.yaml", **options)

    return build


def test_a_file_keeps_its_units_and_edition_in_any_study(code):
    michigan = code(EXAMPLES / "michigan-hl93-mod.yaml")
    member = Member.on_beam([20 * FOOT], 10 * FOOT, "moment")
    for units in ("SI", "US"):
        found = michigan.lane_effect(member, Context(units=units)).total / KIP / FOOT
        assert found == pytest.approx(1.2 * (1.33 * 60 * 20 / 4 + 0.64 * 20**2 / 8))


def test_eurocode_lanes_carry_different_loads(code):
    lm1 = code(EXAMPLES / "eurocode-lm1.yaml")
    first, second = (axle * (5 + 4.4) + lane * 50 for axle, lane in ((300, 27), (200, 7.5)))
    assert lm1.lane_effect(MIDSPAN, Context()).total == pytest.approx(first)
    assert lm1.lane_shares(MIDSPAN, Context()).design == pytest.approx(1 + second / first)


def test_csa_gives_fewer_axles_a_larger_allowance(code):
    csa = code(EXAMPLES / "csa-s6.yaml")
    short, tandem = (
        csa.lane_effect(Member.on_beam([span], span / 2, "moment"), Context()) for span in (2, 6)
    )
    assert short.total == pytest.approx(1.4 * 175 * 2 / 4)
    assert tandem.total == pytest.approx(1.3 * 125 * (1.5 + 0.9))


def test_files_extend_files_and_the_study_overrides_both(from_text, tmp_path):
    (tmp_path / "base").mkdir()
    (tmp_path / "base" / "root.yaml").write_text(LOAD + "factors: {DC: 1.2, LL: 1.6}\nscale: 2")
    (tmp_path / "base" / "middle.yaml").write_text("extends: root.yaml\nfactors: {DC: 1.3}")
    built = from_text("extends: base/middle.yaml\nscale: 1.5", factors={"LL": 1.9})
    assert built.load_factors() == {"strength": {"DC": 1.3, "LL": 1.9}}
    assert built.lane_effect(MIDSPAN, Context()).total == pytest.approx(3 * 100 * 5)


def test_formulas_add_multiply_and_clip(from_text):
    built = from_text(
        LOAD
        + """distribution:
  default:
    where: {Half: {of: spacing, over: [2, 100 cm]}}
    moment:
      two_lanes: [0.1, [0.5, {of: Half, power: 2}, {of: span, over: 10 m, at_most: 1.5}]]
"""
    )
    member = Member.on_beam([20], 0, "shear", girder=Girder(type="timber", spacing=3))
    assert built.lane_shares(member, Context()).design == pytest.approx(0.1 + 0.5 * 1.5**2 * 1.5)


FORMULA = "distribution:\n  steel:\n    moment:\n      two_lanes: "


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("factors: {LL: 1}\nimpcat: 0.3", "code.yaml:2: impcat: unknown key .* 'impact'"),
        ("format_version: 2\nnovelty: 1", "code.yaml:1: format_version: .* format 1, not 2"),
        ("extends: code.yaml", "extends itself"),
        ("extends: aashto-lrdf", "code.yaml:1: extends: .* did you mean 'aashto-lrfd'"),
        ("extends: khbdc\nlane_loads: {lane: 10}", "missing key 'units'"),
        ("extends: khbdc\nlive_loads:\n- vehicle: truk", "code.yaml:3: live_loads.0.vehicle"),
        (LOAD.replace("impact: 0\n", ""), "code.yaml:3: live_loads: give the dynamic allowance"),
        ("units: SI\nvehicles:\n  a: {axles: [1, 2]}", "code.yaml:3: vehicles.a.gaps: 2 axles"),
        (FORMULA + "{of: spacing, over: 2.9}", "code.yaml:4: .* length with its unit"),
        (FORMULA + "{of: spacng, over: 2.9 m}", "code.yaml:4: .* did you mean 'spacing'"),
        (FORMULA + "{of: K}", "code.yaml:4: .*two_lanes: unknown quantity 'K'"),
        (FORMULA + "0.075 + S/2900", "code.yaml:4: .* expected a number"),
        (FORMULA + "1\n      range: {span: [6, 70]}", "code.yaml:5: .* needs its unit"),
        ("unconfirmed: {impct: a guess}", "code.yaml:1: unconfirmed.impct: .* 'impact'"),
        ("- 1", "expected a design code"),
    ],
)
def test_a_mistake_gives_its_file_line_and_key(from_text, text, message):
    with pytest.raises(InputError, match=message):
        from_text(text)


def test_girders_under_a_code_with_no_live_load_say_what_to_add(code):
    with pytest.raises(InputError, match="extends: aashto-lrfd"):
        code("custom", factors={"LL": 1.75}).lane_effect(MIDSPAN, Context())


def test_a_truck_keeps_its_allowance_where_a_lane_load_without_one_governs(code):
    long = Member.on_beam([100], 50, "moment")
    effect = code(EXAMPLES / "csa-s6.yaml").lane_effect(long, Context())
    assert effect.total == effect.static
    assert effect.impact == 0.25


def test_the_example_study_designs_a_girder_by_each_of_its_six_codes():
    """End shear on 20 m at a spacing of 2.4 m, by statics."""
    results = bridgecal.run(EXAMPLES / "study.yaml")
    one, two = (0.36 + 2400 / 7600) / 1.2, 0.2 + 2400 / 3600 - (2400 / 10700) ** 2
    span, spacing = 20 / FOOT, 2.4 / FOOT
    hs20 = KIP * (72 - (32 * 14 + 8 * 28) / span)
    expected = [
        two * (1.33 * (325 - (145 * 4.3 + 35 * 8.6) / 20) + 93),
        spacing / 11 * hs20 * (1 + 50 / (span + 125)),
        0.9 * two * (0.75 * 1.25 * 375.9 + 127),
        (0.2 + spacing / 12 - (spacing / 35) ** 2) * 1.2 * (1.33 * hs20 + KIP * 0.32 * span),
        one * (300 * 1.94 + 270) + (two - one) * (200 * 1.94 + 75),
        0.9 * two * 1.25 * (575 - (125 * 1.2 + 175 * 7.8 + 150 * 14.4) / 20),
    ]
    found = results["today"].query("span == 20 and effect == 'shear'")
    assert found["nominal_LL"].tolist() == pytest.approx(expected, rel=1e-4)
    assert found["converged"].all()
    assert not any("impact 0 " in assumption.text for assumption in results.assumptions)
