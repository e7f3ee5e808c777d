import itertools

import numpy as np
import pytest
from scipy import optimize, stats

from bridgecal import Context, InputError, project
from bridgecal.projecting import project_sample
from bridgecal.samples import Exposure, Sample

METHODS = ["normal-tail", "probability-paper", "power", "gumbel", "gev", "gpd"]
MONDAY = np.datetime64("2024-01-01")


def draw(parent, size, seed=0):
    return parent.rvs(size, random_state=np.random.default_rng(seed))


def quantiles(parent, size):
    """A sample that lies exactly on its probability paper."""
    return parent.ppf(np.arange(1, size + 1) / (size + 1))


def headings(result):
    return [warning.partition(":")[0] for warning in result.warnings]


def by_day(maxima, events):
    """Dated values with these daily maxima and numbers of events."""
    events = np.broadcast_to(events, len(maxima))
    values = np.zeros(events.sum())
    values[np.cumsum(events) - 1] = maxima
    return values, MONDAY + np.repeat(np.arange(len(maxima)), events)


def test_normal_tail_follows_eamons_equations():
    values = np.round(draw(stats.lognorm(0.2, scale=1000), 4000))  # rounding makes ties
    line = stats.linregress(np.sort(values)[-200:], quantiles(stats.norm, 4000)[-200:])
    mean, std, root = -line.intercept / line.slope, 1 / line.slope, np.sqrt(2 * np.log(1e7))
    mode = mean + std * (root - (np.log(np.log(1e7)) + np.log(4 * np.pi)) / (2 * root))
    result = project(values, "normal-tail", events=1e7)
    assert result.mean == pytest.approx(mode + 0.5772157 * std / root)
    assert result.std == pytest.approx(np.pi * std / (np.sqrt(6) * root))
    assert result.diagnostics["r_squared"] == pytest.approx(line.rvalue**2)


@pytest.mark.parametrize(("events", "z"), [(20e6, 5.33), (1.5e6, 4.83), (1e4, 3.71), (1e3, 3.09)])
def test_probability_paper_reads_the_line_at_the_z_of_parks_table(events, z):
    result = project(quantiles(stats.norm(500, 40), 2000), "probability-paper", events=events)
    assert result.diagnostics["z"] == pytest.approx(z, abs=0.01)
    assert result.mean == pytest.approx(500 + 40 * stats.norm.isf(1 / events))


def test_power_is_the_maximum_over_every_possible_draw():
    values = [1.0, 2.0, 2.0, 5.0, 9.0]
    maxima = [max(three) for three in itertools.product(values, repeat=3)]
    result = project(values, "power", events=3)
    assert (result.mean, result.std) == pytest.approx((np.mean(maxima), np.std(maxima)))
    assert project(values, "power", events=3, centre="median").mean == pytest.approx(5)


def test_power_warns_when_pinned_at_the_largest_observation():
    values = draw(stats.norm(100, 10), 5000)
    assert project(values, "power", events=100).warnings == ()
    pinned = project(values, "power", events=1e7)
    assert (pinned.mean, pinned.std) == (values.max(), 0)
    assert headings(pinned) == ["pinned at the largest observation"]


def test_power_can_take_the_exponent_of_report_rc_1413():
    values = draw(stats.norm(100, 10), 5000)
    literal = project(values, "power", events=5000 * 200, exponent="periods")
    assert literal.mean == project(values, "power", events=200).mean
    assert "not the maximum of the period" in headings(literal)


def test_gumbel_matches_scipy_on_daily_maxima():
    maxima = draw(stats.gumbel_r(1000, 80), 60)
    values, times = by_day(maxima, 50)
    location, scale = stats.gumbel_r.fit(maxima)
    expected = stats.gumbel_r(location + scale * np.log(27_375), scale)
    result = project(values, "gumbel", events=50 * 27_375, times=times)
    assert (result.mean, result.std) == pytest.approx((expected.mean(), expected.std()))


@pytest.mark.parametrize("shape", [-0.3, 0.0, 0.25])
def test_gev_matches_scipy_on_daily_maxima(shape):
    maxima = draw(stats.genextreme(-shape, 10, 1), 200)
    values, times = by_day(maxima, 5)
    fitted = stats.genextreme.fit(maxima, -shape, loc=10, scale=1)
    result = project(values, "gev", events=5 * 1000, times=times)
    assert result.diagnostics["shape"] == pytest.approx(-fitted[0], abs=2e-4)
    assert result.median == pytest.approx(stats.genextreme.ppf(0.5**0.001, *fitted), rel=1e-3)


@pytest.mark.parametrize("shape", [-0.3, 0.0, 0.25])
def test_gpd_matches_scipy_on_the_excesses(shape):
    values = np.sort(draw(stats.genpareto(shape), 10_000))
    threshold = values[-501:-499].mean()
    fitted = stats.genpareto.fit(values[-500:] - threshold, floc=0)
    result = project(values, "gpd", events=1e6)
    assert result.diagnostics["shape"] == pytest.approx(fitted[0], abs=2e-4)
    expected = threshold + stats.genpareto.isf(np.log(2) / 50_000, *fitted)
    assert result.median == pytest.approx(expected, rel=2e-3)


def test_each_block_enters_with_its_own_number_of_events():
    events = np.tile([100, 300, 160], 20)
    maxima = draw(stats.gumbel_r(500 + 50 * np.log(events), 50), 60)

    def cost(p):
        return -stats.gumbel_r.logpdf(maxima, p[0] + p[1] * np.log(events), p[1]).sum()

    location, scale = optimize.minimize(cost, [500, 50], method="Nelder-Mead").x
    values, times = by_day(maxima, events)
    result = project(values, "gumbel", events=1e6, times=times)
    assert result.mean == pytest.approx(location + scale * (np.log(1e6) + np.euler_gamma), rel=1e-5)


def test_an_incomplete_day_joins_its_neighbour_with_its_maximum():
    maxima = np.append(draw(stats.gumbel_r(1000, 80), 30), 1500)
    values, times = by_day(maxima, [100] * 30 + [3])
    result = project(values, "gumbel", events=1e6, times=times)
    assert (result.diagnostics["blocks"], result.diagnostics["joined_blocks"]) == (30, 1)
    values, times = by_day(np.append(maxima[:29], 1500), [100] * 29 + [103])
    assert result.mean == project(values, "gumbel", events=1e6, times=times).mean


@pytest.mark.parametrize(("block", "count"), [("day", 364), ("week", 52), ("month", 12)])
def test_blocks_follow_the_calendar(block, count):
    values, times = by_day(draw(stats.gumbel_r(1000, 80), 364), 2)
    result = project(values, "gumbel", events=1e6, times=times, block=block)
    assert (result.diagnostics["blocks"], result.diagnostics["joined_blocks"]) == (count, 0)


def test_a_record_of_two_days_is_blocked_by_count_with_a_warning():
    values = draw(stats.expon(), 2000)
    result = project(values, "gumbel", events=1e6, times=MONDAY + np.arange(2000) // 1000)
    assert result.mean == project(values, "gumbel", events=1e6).mean
    assert "by count" in result.warnings[0]


def test_undated_blocks_are_all_the_possible_ones():
    values = draw(stats.norm(10, 1), 18)
    location, scale = stats.gumbel_r.fit([max(b) for b in itertools.combinations(values, 3)])
    result = project(values, "gumbel", events=300, block=3)
    assert result.mean == pytest.approx(location + scale * (np.log(100) + np.euler_gamma))


@pytest.mark.parametrize("method", ["gumbel", "gev", "gpd"])
@pytest.mark.parametrize("parent", [stats.gumbel_r(1000, 50), stats.expon(1000, 50)])
def test_undated_values_give_the_maximum_of_n_events(method, parent):
    result = project(parent.ppf((np.arange(20_000) + 0.5) / 20_000), method, events=1e5)
    assert result.mean == pytest.approx(1000 + 50 * (np.log(1e5) + np.euler_gamma), rel=0.015)
    assert result.warnings == ()


@pytest.mark.parametrize("method", METHODS)
def test_binned_values_are_fitted_by_their_counts(method):
    values = np.sort(draw(stats.norm(1000, 100), 300_000))
    binned = np.append(np.round(values[:-2000]), values[-2000:])
    exact, coarse = (project(each, method, events=1e6).mean for each in (values, binned))
    assert coarse == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_results_follow_the_units_of_the_values(method):
    values = draw(stats.gamma(9), 3000)
    plain, scaled = (project(each, method, events=2000) for each in (values, 1e6 * values - 5e7))
    assert scaled.mean == pytest.approx(1e6 * plain.mean - 5e7, rel=1e-6)
    assert scaled.error == pytest.approx(1e6 * plain.error, rel=1e-3)


@pytest.mark.parametrize(
    ("method", "parent", "events"),
    [
        ("normal-tail", stats.norm(), 1e7),
        ("power", stats.norm(), 50),
        ("gumbel", stats.expon(), 1e7),
        ("gev", stats.expon(), 1e4),
        ("gpd", stats.expon(), 1e5),
    ],
)
def test_the_standard_error_is_the_scatter_between_records(method, parent, events):
    times = MONDAY + np.arange(5000) // 50
    results = [
        project(draw(parent, 5000, seed), method, events=events, times=times) for seed in range(80)
    ]
    scatter = np.std([result.median for result in results])
    assert np.mean([result.error for result in results]) == pytest.approx(scatter, rel=0.25)


def test_a_normal_sample_raises_no_doubt_about_a_normal_tail():
    assert project(draw(stats.norm(1000, 100), 50_000), "normal-tail", events=1e7).warnings == ()


def test_rare_overloads_spoil_the_normal_fit_and_make_it_implausible():
    values = np.append(draw(stats.norm(1000, 100), 20_000), [1900, 2100, 2400])
    result = project(values, "normal-tail", events=2e7)
    assert {"poor tail fit", "implausible projection"} <= set(headings(result))


@pytest.mark.parametrize("method", METHODS)
def test_a_small_sample_warns_of_too_little_data(method):
    assert "too little data" in headings(project(draw(stats.gamma(9), 25), method, events=1e6))


@pytest.mark.parametrize("method", ["gev", "gpd"])
@pytest.mark.parametrize(("shape", "has_mean"), [(0.75, True), (1.5, False)])
def test_moments_that_do_not_exist_are_not_finite(method, shape, has_mean):
    result = project(quantiles(stats.pareto(1 / shape), 20_000), method, events=1e6)
    assert (np.isfinite(result.mean), np.isfinite(result.std)) == (has_mean, False)
    assert "moments do not exist" in headings(result)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("values", "events", "words"),
    [
        ([5.0] * 1000, 1e6, "equal"),
        ([5.0], 1e6, "only one"),
        ([], 1e6, "no value"),
        ([1.0, np.nan], 1e6, "not finite"),
        (np.arange(1000), 1, "events"),
        (np.arange(1000), np.nan, "events"),
        (np.arange(1000), np.inf, "events"),
        (["a", "b"], 1e6, "numbers"),
    ],
)
def test_what_cannot_be_projected_is_refused(method, values, events, words):
    with pytest.raises(InputError, match=words):
        project(values, method, events=events)


@pytest.mark.parametrize("name", METHODS)
def test_awkward_samples_give_a_number_or_a_clear_error(name):
    method, rng, projected = Context().plugins("projection")[name](), np.random.default_rng(3), 0
    for size, kind in itertools.product([3, 6, 21, 60, 700], range(6)):
        values = [
            rng.integers(4, size=size),
            rng.uniform(size=size),
            rng.standard_cauchy(size),
            -rng.exponential(size=size),
            np.append(np.zeros(size), [1, 2, 1e9]),
            1e9 + rng.normal(size=size) * 1e-3,
        ][kind]
        try:
            result = project_sample(method, Sample.from_values(values), Exposure(events=1e8))
        except InputError:
            continue
        assert np.isfinite([result.median, result.error]).all()
        assert result.std >= 0
        projected += 1
    assert projected >= 12


@pytest.mark.parametrize("method", ["gumbel", "gev"])
def test_a_small_sample_that_stands_for_very_many_events_is_warned_of(method):
    values = stats.gumbel_r.ppf(np.arange(1, 101) / 101, 1000, 10)
    assert not project(values, method, events=1e4).warnings
    (warning,) = project(values, method, events=1e7).warnings
    assert warning == "too little data: only 100 values stand for 10,000,000 events"
