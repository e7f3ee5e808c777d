import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, special, stats

from bridgecal import Context
from bridgecal.distributions import Gev
from bridgecal.limit_states import Nonlinear
from solvers.margins import log_moments, lognormal_pair, solve, states

SAMPLERS = [("monte-carlo", 20_000), ("importance-sampling", 2000)]


def parabola(beta, curvature):
    bend = Nonlinear(np.square, ("V",), curvature / 2)
    return states([bend], R=("normal", beta, 1, 1), V=("normal", 0, 1, 0))


def two_heavy_loads():
    load = ("lognormal", 1, 0.6, -1)
    return states(R=("normal", 14, 0, 1), A=load, B=load)


def test_fosm_uses_moments_and_correlation_alone():
    margin = states((), {("R", "Q"): 0.5}, R=("lognormal", 10, 2, 1), Q=("gumbel", 2, 1, -2))
    assert solve(margin, "fosm").beta == pytest.approx(6 / np.sqrt(4 + 4 - 4))
    assert solve(margin, "fosm", correction=1.07).beta == pytest.approx(1.07 * 3)


def test_fosm_linearises_a_product_at_the_means():
    margin = states(
        [Nonlinear(np.multiply, ("A", "B"), 1.0)],
        A=("normal", 2, 0.1, 0),
        B=("gamma", 3, 0.2, 0),
        Q=("normal", 4, 0, -1),
    )
    assert solve(margin, "fosm").beta == pytest.approx(2 / 0.5)


@pytest.mark.parametrize("solver", ["fosm", "lognormal"])
def test_moment_methods_give_no_number_without_moments(solver):
    solution = solve(states(R=("normal", 9, 1, 1), Q=(Gev(1, 0.1, 0.7), -1)), solver)
    assert "no finite mean or variance" in solution.status[0]


def test_lognormal_counts_a_relieving_load_as_load():
    margin = states(R=("normal", 8, 0.8, 1), L=("normal", 5, 0.8, -1), D=("normal", 1, 0.6, 1))
    assert solve(margin, "lognormal").beta == pytest.approx(np.log(2) / np.hypot(0.1, 0.25))


def test_lognormal_goes_by_signs_where_no_strength_is_named():
    margin = states(A=("normal", 4, 1, -1), B=("normal", 8, 0.8, 1))
    assert solve(margin, "lognormal").beta == pytest.approx(np.log(2) / np.hypot(0.1, 0.25))


def test_lognormal_needs_a_positive_load():
    solution = solve(states(R=("normal", 8, 1, 1), D=("normal", 1, 0.1, 1)), "lognormal")
    assert solution.status.tolist() == ["the mean load is not positive"]


@pytest.mark.parametrize("curvature", [-0.15, 0.4])
def test_sorm_is_breitungs_formula_on_a_parabola(curvature):
    expected = special.ndtr(-3) / np.sqrt(1 + 3 * curvature)
    assert solve(parabola(3, curvature), "sorm").pf == pytest.approx(expected)


def test_below_zero_sorm_corrects_the_safe_side():
    survival = special.ndtr(-2) / np.sqrt(1 - 2 * 0.2)
    assert solve(parabola(-2, 0.2), "sorm").pf == pytest.approx(1 - survival)


@pytest.mark.parametrize(("beta", "curvature"), [(3, -1 / 3), (0.2, -4.5)])
def test_sorm_says_when_breitungs_formula_does_not_apply(beta, curvature):
    solution = solve(parabola(beta, curvature), "sorm")
    assert solution.status.tolist() == ["Breitung's formula does not apply"]
    assert np.isnan(solution.beta)


def test_sorm_warns_of_a_second_design_point():
    context = Context()
    solve(two_heavy_loads(), "sorm", context)
    assert any("second design point" in warning for warning in context.notes.warnings)


@pytest.mark.parametrize(("solver", "samples"), SAMPLERS)
def test_samplers_are_unbiased_and_state_their_true_error(solver, samples):
    exact = np.array([-1.5, 0.5, 2.5])
    margin = lognormal_pair(exact)
    runs = [solve(margin, solver, Context(seed=seed), samples=samples) for seed in range(250)]
    scores = np.array([(run.beta - exact) / run.extras["beta_error"] for run in runs])
    assert (np.abs(scores.mean(axis=0)) < 3 / np.sqrt(250)).all()
    assert_allclose(scores.std(axis=0), 1, atol=0.15)


def assert_within_error(solution, pf):
    assert (np.abs(solution.pf - pf) < 3.5 * solution.extras["pf_error"]).all()


@pytest.mark.parametrize("solver", ["monte-carlo", "importance-sampling"])
def test_samplers_meet_the_closed_form_of_a_sum_of_gammas(solver):
    loads = {name: ("gamma", shape, np.sqrt(shape), -1) for name, shape in [("A", 2), ("B", 12)]}
    solution = solve(states(R=("normal", 27, 0, 1), **loads), solver)
    assert_within_error(solution, stats.gamma(14).sf(27))


@pytest.mark.parametrize("solver", ["monte-carlo", "importance-sampling"])
def test_samplers_take_correlated_and_nonlinear_margins(solver):
    (a, sa), (b, sb) = log_moments(1, 0.2), log_moments(1, 0.4)
    margin = states(
        [Nonlinear(np.multiply, ("A", "B"), -1.0)],
        {("A", "B"): 0.5},
        R=("normal", 3.5, 0, 1),
        A=("lognormal", 1, 0.2, 0),
        B=("lognormal", 1, 0.4, 0),
    )
    spread = np.sqrt(sa**2 + sb**2 + 2 * np.log1p(0.5 * 0.2 * 0.4))
    assert_within_error(solve(margin, solver), special.ndtr((a + b - np.log(3.5)) / spread))


def test_importance_sampling_reaches_any_depth():
    exact = np.array([-9, 6, 12, 45])
    solution = solve(lognormal_pair(exact), "importance-sampling")
    assert (np.abs(solution.beta - exact) < 3.5 * solution.extras["beta_error"]).all()


def test_importance_sampling_covers_both_design_points():
    mean, spread = log_moments(1, 0.6)
    load = stats.lognorm(spread, scale=np.exp(mean))
    either = integrate.quad(lambda x: load.pdf(x) * load.sf(14 - x), 0, 7, epsabs=0)[0]
    solution = solve(two_heavy_loads(), "importance-sampling")
    assert_within_error(solution, 2 * either + load.sf(7) ** 2)
    assert solution.extras["pf_error"] < 0.03 * solution.pf


def test_no_failure_gives_a_bound_and_no_index():
    solution = solve(lognormal_pair([9, -9]), "monte-carlo", samples=10_000)
    bound = -special.ndtri(stats.beta(1, 10_000).ppf(0.95))  # Clopper and Pearson
    assert solution.status.tolist() == ["no sample failed", "every sample failed"]
    assert np.isnan(solution.beta).all()
    assert solution.extras["beta_at_least"][0] == pytest.approx(bound)
    assert solution.extras["beta_at_most"][1] == pytest.approx(-bound)


@pytest.mark.parametrize(("solver", "samples"), SAMPLERS)
def test_a_sampled_result_depends_on_the_seed_and_not_on_the_batch(solver, samples):
    def first(betas, seed):
        return solve(lognormal_pair(betas), solver, Context(seed=seed), samples=samples).beta[0]

    assert first([2], 1) == pytest.approx(first(np.linspace(2, 1, 40), 1), abs=1e-9)
    assert first([2], 1) != first([2], 2)


def test_screening_changes_no_count():
    variables = {
        "R": ("weibull", [1, 2, 3], 0.3, 1),
        "Q": ("gamma", 1, 0.5, -1),
        "D": ("normal", 1, 1, 0),
    }
    screened, direct = (
        solve(states(terms, **variables), "monte-carlo", samples=50_000).pf
        for terms in ([], [Nonlinear(np.zeros_like, ("R",), np.ones(3))])
    )
    assert screened.tolist() == direct.tolist()


@pytest.mark.parametrize(("solver", "samples"), SAMPLERS)
def test_an_undefined_margin_is_not_counted_as_safe(solver, samples):
    margin = states(
        [Nonlinear(np.sqrt, ("R",), 1.0)], R=("normal", 2, 1, 0), Q=("normal", 1, 0.1, -1)
    )
    assert "not a number" in solve(margin, solver, samples=samples).status[0]
